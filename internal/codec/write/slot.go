package write

import (
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/model"
)

// A slot writes one use of a type. It looks into the Go wrappers, and knows what
// stands for no value.
type slot struct {
	// plain is the shape's codec if the Go value is always a scalar.
	plain kinds.Codec
	// container is the shape if the Go value is always an object or an array. The
	// hot loops try these two first, which saves three calls.
	container shape

	shape    shape
	wrappers []bind.Wrapper
	use      *model.Type
	// nilIsNull says that a nil slice or map is no value. Else it is an empty one.
	nilIsNull bool
	holdsNull bool
	fallback  []byte // the default, as it is written
}

func (c *Compiler) slot(bound *bind.Slot) *slot {
	use := bound.Use
	s := &slot{shape: c.shape(bound.Shape), wrappers: bound.Wrappers, use: use, holdsNull: use.HoldsNull()}
	_, isConverted := bound.Shape.(*bind.Converted)
	s.nilIsNull = use.Nullable && s.wrappers == nil && bind.CanBeNil(bound.GoType) && !isConverted
	if s.wrappers == nil && !s.nilIsNull {
		switch shape := s.shape.(type) {
		case *scalar:
			s.plain = shape.codec
		case *object, *list:
			s.container = shape
		}
	}
	if use.Default != nil {
		s.fallback = c.written(use, use.Default)
	}
	return s
}

func (c *Compiler) written(t *model.Type, sample *model.Sample) []byte {
	switch {
	case sample.Wire == nil || c.options.DeclaredNames: // the former while defaults are being resolved
		return sample.Declared
	case c.options.AllFields:
		return sample.Wire.Compact()
	}
	return declaredOnly(t, sample.Wire).Compact()
}

// unwrap returns the value inside the wrappers, if they have one.
func (s *slot) unwrap(src memory.Address) (memory.Address, bind.Presence) {
	if !src.Exists() {
		return src, bind.IsAbsent
	}
	for _, wrapper := range s.wrappers {
		var presence bind.Presence
		src, presence = wrapper.Get(src)
		if presence != bind.HasValue {
			return src, presence
		}
	}
	if s.nilIsNull && !src.Follow().Exists() {
		return memory.Nowhere(), bind.IsNil
	}
	return src, bind.HasValue
}

func (s *slot) append(out []byte, e *encoder, src memory.Address) ([]byte, bind.Presence) {
	value, presence := s.unwrap(src)
	if presence != bind.HasValue {
		return out, presence
	}
	return s.shape.append(out, e, value)
}

// appendOrNull is for where a value can't be left out.
func (s *slot) appendOrNull(out []byte, e *encoder, src memory.Address) []byte {
	out, presence := s.append(out, e, src)
	if presence == bind.HasValue {
		return out
	}
	return s.appendNull(out, e)
}

func (s *slot) appendNull(out []byte, e *encoder) []byte {
	if s.use.DefaultOnNull {
		return append(out, s.fallback...)
	}
	if !s.holdsNull {
		e.Null(s.use)
	}
	return append(out, "null"...)
}
