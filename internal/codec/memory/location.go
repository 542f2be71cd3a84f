package memory

import "reflect"

// A Location is where a field is in its struct. The zero Location is the struct itself.
type Location struct {
	hops   []hop // the embedded pointers on the way
	offset uintptr
}

type hop struct {
	offset uintptr
	target reflect.Type
}

// Locate follows a reflect index through a struct type.
func Locate(t reflect.Type, index []int) *Location {
	l := &Location{}
	for _, i := range index {
		if t.Kind() == reflect.Pointer {
			t = t.Elem()
			l.hops = append(l.hops, hop{l.offset, t})
			l.offset = 0
		}
		field := t.Field(i)
		l.offset += field.Offset
		t = field.Type
	}
	return l
}

// Offset returns the field's distance from the start of the struct. It reports
// false if there is none, because the field is behind an embedded pointer.
func (l *Location) Offset() (uintptr, bool) { return l.offset, l.hops == nil }

// Find returns the field of the struct at a, or nowhere if an embedded pointer
// on the way is nil.
func (l *Location) Find(a Address) Address {
	for _, h := range l.hops {
		a = a.Plus(h.offset).Follow()
		if !a.Exists() {
			return a
		}
	}
	return a.Plus(l.offset)
}

// Reach returns the field of the struct at a, and allocates the embedded
// structs on the way.
func (l *Location) Reach(a Address) Address {
	for _, h := range l.hops {
		pointer := At[Address](a.Plus(h.offset))
		if !pointer.Exists() {
			*pointer = New(h.target)
		}
		a = *pointer
	}
	return a.Plus(l.offset)
}
