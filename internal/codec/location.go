package codec

import "reflect"

// A location is where a field is in its struct.
type location struct {
	hops   []hop // the embedded pointers on the way
	offset uintptr
}

type hop struct {
	offset uintptr
	target reflect.Type
}

// locate follows a reflect index through a struct type.
func locate(t reflect.Type, index []int) *location {
	l := &location{}
	for _, i := range index {
		if t.Kind() == reflect.Pointer {
			t = t.Elem()
			l.hops, l.offset = append(l.hops, hop{l.offset, t}), 0
		}
		l.offset, t = l.offset+t.Field(i).Offset, t.Field(i).Type
	}
	return l
}

// in returns the field of the struct at a. Behind a nil embedded pointer it is
// nowhere, unless create is set.
func (l *location) in(a address, create bool) address {
	for _, h := range l.hops {
		pointer := at[address](a.plus(h.offset))
		if !pointer.exists() {
			if !create {
				return nowhere
			}
			*pointer = allocate(h.target)
		}
		a = *pointer
	}
	return a.plus(l.offset)
}

// optFlags is what follows Value in every contract.Opt.
type optFlags struct{ present, null bool }
