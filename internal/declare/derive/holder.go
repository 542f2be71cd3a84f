package derive

import (
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/internal/codec/gotype"
)

// A holder is a Go type taken apart into a value and the layers around it that
// let it be null: pointers, Opts and nullable wrappers.
type holder struct {
	layers []reflect.Type // outermost first
	value  reflect.Type
}

// deepestHolder ends the look into a pointer type that leads back to itself.
const deepestHolder = 8

func holderOf(t reflect.Type) holder {
	h := holder{value: t}
	for range deepestHolder {
		inner := inside(h.value)
		if inner == nil {
			break
		}
		h.layers, h.value = append(h.layers, h.value), inner
	}
	return h
}

// inside returns what a layer holds, or nil if t is no layer.
func inside(t reflect.Type) reflect.Type {
	switch {
	case t.Kind() == reflect.Pointer:
		return t.Elem()
	case gotype.IsOpt(t):
		return t.Field(0).Type
	}
	return wrapped(t)
}

func (h holder) isNullable() bool { return len(h.layers) > 0 }

func (h holder) isOpt() bool { return h.isNullable() && gotype.IsOpt(h.layers[0]) }

// isPointer reports whether the validator takes a zero in this holder for a value.
func (h holder) isPointer() bool {
	isPointer := func(t reflect.Type) bool { return t.Kind() == reflect.Pointer }
	return h.value.Kind() == reflect.Interface || slices.ContainsFunc(h.layers, isPointer)
}

func (h holder) isWrapper() bool {
	return slices.ContainsFunc(h.layers, func(t reflect.Type) bool { return t.Kind() != reflect.Pointer && !gotype.IsOpt(t) })
}

// A content is what a holder has at run time.
type content struct {
	value    reflect.Value // the zero Value for null, nil or absent
	isAbsent bool          // an Opt that was not sent
}

func (c content) isNone() bool { return !c.value.IsValid() }

// isZero reports whether there is no value, or the zero one.
func (c content) isZero() bool { return c.isNone() || c.value.IsZero() }

// open looks through the layers of v.
func (h holder) open(v reflect.Value) content {
	for i, layer := range h.layers {
		switch {
		case layer.Kind() == reflect.Pointer:
			v = v.Elem()
		case !gotype.IsOpt(layer):
			v = unwrap(v, h.after(i))
		case !v.FieldByName("Present").Bool():
			return content{isAbsent: true}
		case v.FieldByName("Null").Bool():
			return content{}
		default:
			v = v.Field(0)
		}
		if !v.IsValid() {
			return content{}
		}
	}
	if v.Kind() == reflect.Interface && v.IsNil() {
		return content{}
	}
	return content{value: v}
}

// after returns the type inside the layer at a position.
func (h holder) after(i int) reflect.Type {
	if i+1 < len(h.layers) {
		return h.layers[i+1]
	}
	return h.value
}

// hasValue is the test of the validator's required: a pointer, slice or map is
// not nil, and anything else is not zero.
func (h holder) hasValue(c content) bool {
	return !c.isNone() && (h.zeroIsValue() || !c.value.IsZero())
}

// zeroIsValue reports whether required takes a zero that is sent.
func (h holder) zeroIsValue() bool {
	return (h.isPointer() || h.isWrapper()) && !canBeNil(h.value)
}

func canBeNil(t reflect.Type) bool { return t.Kind() == reflect.Slice || t.Kind() == reflect.Map }
