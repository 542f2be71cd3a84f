package memory

import (
	"reflect"
	"unsafe"
)

// An Arena makes the small values of one message out of shared blocks, which
// saves most of its allocations. No part of a block is given out twice, and a
// value that a handler keeps pins one block at most. The zero Arena is ready for use.
type Arena struct {
	text     block[byte]
	words    block[uint64] // for values that have no pointer in them
	strings  block[string]
	expected int
}

// Sizes in bytes. A value beyond largestShared gets an allocation of its own.
const (
	smallestText  = 64
	largestBlock  = 1024
	largestShared = largestBlock / 4
)

type block[T any] struct {
	items []T
	used  int
}

// take returns count zero items. Each new block is twice the last, so that a
// message with one small value pays for no more.
func (b *block[T]) take(count int) *T {
	if count > len(b.items)-b.used {
		var item T
		size := int(unsafe.Sizeof(item))
		if count*size > largestShared {
			return &make([]T, count)[0]
		}
		b.items, b.used = make([]T, max(count, min(2*len(b.items), largestBlock/size))), 0
	}
	b.used += count
	return &b.items[b.used-count]
}

// ExpectText gives a guess at how many bytes all the strings will need.
func (a *Arena) ExpectText(size int) { a.expected = size }

// Keep returns a copy of text.
func (a *Arena) Keep(text []byte) string {
	const piece = 32
	b := &a.text
	free := b.items[b.used:]
	switch {
	case len(text) == 0:
		return ""
	case len(text) <= piece && cap(text) >= piece && len(free) >= piece:
		// A copy of a fixed size takes no call. The next string overwrites the excess.
		*(*[piece]byte)(free) = [piece]byte(text[:piece])
	case len(text) <= len(free):
		copy(free, text)
	case len(text) > largestShared:
		return string(text)
	default:
		size := min(max(2*len(b.items), a.expected), largestBlock)
		free = make([]byte, max(size, smallestText, len(text)))
		b.items, b.used = free, 0
		copy(free, text)
	}
	b.used += len(text)
	return unsafe.String(&free[0], len(text))
}

// A Layout says how the values of a Go type can be allocated and copied.
type Layout struct {
	goType reflect.Type
	size   uintptr
	class  class
}

// A class is a set of Go types that look alike to the garbage collector.
type class uint8

const (
	other class = iota // only reflect can make these
	pointerless
	text
)

// LayoutOf returns the layout of a type.
func LayoutOf(t reflect.Type) Layout {
	l := Layout{goType: t, size: t.Size()}
	switch {
	case t.Kind() == reflect.String:
		l.class = text
	case l.size > 0 && !hasPointers(t):
		l.class = pointerless
	}
	return l
}

func hasPointers(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return hasPointers(t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			if hasPointers(field.Type) {
				return true
			}
		}
		return false
	default:
		return t.Kind() > reflect.Complex128 // the kinds up to that are numbers and bool
	}
}

// New returns the address of a new zero value.
func (a *Arena) New(l *Layout) Address {
	if l.class == other {
		return New(l.goType)
	}
	return a.several(l, 1)
}

// several returns the first of some zero values, whose class is not other.
func (a *Arena) several(l *Layout, count int) Address {
	if l.class == text {
		return Of(a.strings.take(count))
	}
	return Of(a.words.take((count*int(l.size) + 7) / 8))
}
