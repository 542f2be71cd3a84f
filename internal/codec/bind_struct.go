package codec

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

func (b *binder) object(sh *shape) {
	var fields []field
	switch {
	case sh.held == inAny:
	case hasStringKeys(sh.goType) && sh.goType.Elem() == anyType && sh.goType.Key() == reflect.TypeFor[string]():
		sh.held = inMap
	case sh.goType.Kind() == reflect.Struct:
		sh.setFields(b.structFields(sh))
		return
	case sh.goType.Kind() == reflect.Pointer:
		b.wrongType(sh, sh.goType.Elem().String()+", without the *")
		return
	case sh.goType.Kind() == reflect.Slice && len(b.trail) == 0:
		b.wrongType(sh, "a struct or, for a body that is an array, one field with .In(contract.Payload)")
		return
	default:
		b.wrongType(sh, "a struct or a map[string]any")
		return
	}
	for _, declared := range sh.typ.Fields {
		b.within(fmt.Sprintf("field %q", declared.Name), func() {
			fields = append(fields, field{Field: declared, slot: b.slot(declared.Type, anyType)})
		})
	}
	sh.setFields(fields)
}

func (sh *shape) setFields(fields []field) {
	sh.fields, sh.byWire = fields, make(map[string]int, len(fields))
	for i := range fields {
		f := &fields[i]
		f.spelling, f.step = jsonscan.Quote(f.Wire)+":", f.Wire
		f.alwaysThere = f.location != nil && f.location.hops == nil && !f.slot.wrapped && !f.slot.nilIsNone &&
			!f.omitEmpty && !f.omitZero && f.Type.Base().Kind != model.Literal
		sh.byWire[f.Wire], sh.wireNames = i, append(sh.wireNames, f.Wire)
	}
}

func (b *binder) structFields(sh *shape) []field {
	spare := gotype.Fields(sh.goType)
	matches := make([]*gotype.Field, len(sh.typ.Fields))
	for _, fits := range nameMatchers {
		for i, declared := range sh.typ.Fields {
			if matches[i] == nil {
				matches[i] = take(&spare, func(f gotype.Field) bool { return fits(f, declared.Name, declared.Wire) })
			}
		}
	}
	sh.spareFields = len(spare)
	fields := make([]field, len(matches))
	for i, match := range matches {
		declared := sh.typ.Fields[i]
		if match == nil {
			if !declared.IsTag && (!b.partial || names.Nearest(declared.Name, goNames(spare)) != "") {
				b.mismatch("%s has no field for %q%s", sh.goType, declared.Name,
					cmp.Or(whySkipped(sh.goType, declared.Name), names.Suggest(declared.Name, goNames(spare)), "; add an exported one with that name or json tag"))
			}
			fields[i] = field{Field: declared, slot: b.slot(declared.Type, anyType)}
			continue
		}
		b.within(fmt.Sprintf("field %q (%s.%s)", declared.Name, sh.goType, match.GoName), func() {
			if match.Unsettable && b.direction == model.Input {
				b.mismatch("it is behind an unexported embedded pointer, which can't be set; embed the struct itself")
			}
			fields[i] = field{
				Field: declared, slot: b.slot(declared.Type, match.Type), location: locate(sh.goType, match.Index),
				omitEmpty: match.OmitEmpty, omitZero: match.OmitZero,
			}
		})
	}
	return fields
}

// whySkipped explains a struct field that has the name but can't be used, or returns "".
func whySkipped(t reflect.Type, name string) string {
	for f := range t.Fields() {
		switch {
		case names.Fold(f.Name) != names.Fold(name):
		case !f.IsExported():
			return "; its field " + f.Name + " is not exported"
		case f.Tag.Get("json") == "-":
			return "; its field " + f.Name + ` is tagged json:"-"`
		}
	}
	return ""
}

// nameMatchers say, best first, whether a Go field is meant for a declared one.
var nameMatchers = []func(f gotype.Field, name, wire string) bool{
	func(f gotype.Field, name, _ string) bool { return f.Name == name },
	func(f gotype.Field, _, wire string) bool { return f.Tagged && f.Name == wire },
	func(f gotype.Field, name, _ string) bool { return names.Fold(f.Name) == names.Fold(name) },
	func(f gotype.Field, name, _ string) bool { return names.Fold(f.GoName) == names.Fold(name) },
	func(f gotype.Field, name, _ string) bool {
		return names.Fold(f.GoName) == names.Fold(names.Pascal(name))
	},
}

// take removes and returns the first field that fits, or nil.
func take(fields *[]gotype.Field, fits func(gotype.Field) bool) *gotype.Field {
	i := slices.IndexFunc(*fields, fits)
	if i < 0 {
		return nil
	}
	taken := (*fields)[i]
	*fields = slices.Delete(*fields, i, i+1)
	return &taken
}

// takeNamed takes the field that is meant for a name. It must be of the kind,
// unless that is Invalid.
func takeNamed(fields *[]gotype.Field, name, wire string, kind reflect.Kind) *gotype.Field {
	for _, fits := range nameMatchers {
		if found := take(fields, func(f gotype.Field) bool {
			return (kind == reflect.Invalid || f.Type.Kind() == kind) && fits(f, name, wire)
		}); found != nil {
			return found
		}
	}
	return nil
}

func goNames(fields []gotype.Field) []string {
	all := make([]string, len(fields))
	for i, f := range fields {
		all[i] = f.GoName
	}
	return all
}

func (b *binder) union(sh *shape) {
	var spare []gotype.Field
	key := sh.typ.Discriminator
	if sh.held != inAny {
		if sh.goType.Kind() != reflect.Struct {
			b.wrongType(sh, "a struct with one pointer for each variant, or any")
			return
		}
		spare = slices.DeleteFunc(gotype.Fields(sh.goType), func(f gotype.Field) bool { return f.BehindPointer })
		if key != nil {
			if tag := takeNamed(&spare, key.Name, key.Wire, reflect.String); tag != nil {
				sh.tagField = locate(sh.goType, tag.Index)
			}
		} else if len(spare) != len(sh.typ.Variants) {
			b.mismatch("the union has %d variants, but %s has %d exported fields; give it one pointer for each, in order",
				len(sh.typ.Variants), sh.goType, len(spare))
			return
		}
	}
	sh.byTag = map[string]int{}
	for i, declared := range sh.typ.Variants {
		v, goType := variant{Variant: declared, kinds: jsonKinds(declared.Type)}, anyType
		if sh.held != inAny {
			var match *gotype.Field
			if key != nil {
				match = takeNamed(&spare, declared.Tag, declared.Tag, reflect.Pointer)
			} else if spare[i].Type.Kind() == reflect.Pointer {
				match = &spare[i]
			}
			if match == nil {
				b.mismatch("%s has no pointer field for the variant %s; add one, such as %s *T", sh.goType,
					cmp.Or(declared.Tag, fmt.Sprint(i+1)), cmp.Or(names.Pascal(declared.Tag), "Choice"))
				continue
			}
			v.location, goType = locate(sh.goType, match.Index), match.Type
		}
		b.within(strings.TrimSpace(fmt.Sprintf("variant %d %s", i+1, declared.Tag)), func() { v.slot = b.slot(declared.Value(), goType) })
		v.slot.wordIsNull, v.slot.emptyIsNull = false, false // null is the union's to read
		sh.byTag[declared.Tag] = len(sh.variants)
		sh.variants = append(sh.variants, v)
		sh.wireNames = append(sh.wireNames, declared.Tag)
	}
}

// jsonKinds returns a bit for each kind of JSON that a value of t can be.
func jsonKinds(t *model.Type) (kinds uint8) {
	for kind := jsonscan.Boolean; kind <= jsonscan.Object; kind++ {
		if t.Any(func(base *model.Type) bool { return base.Kind == model.Unknown || base.JSONKind() == kind }) {
			kinds |= 1 << kind
		}
	}
	return kinds
}
