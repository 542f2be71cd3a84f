package memory

import (
	"reflect"
	"sync"
)

// A Buffer collects items of one type until their number is known, so that a
// handler gets one slice of the right size. Its unused items are always zero.
type Buffer struct {
	pool     *BufferPool
	items    reflect.Value // a slice whose length is its capacity
	first    Address
	layout   Layout // of an item
	length   int
	capacity int
	// A result is made in exact and then moved, since reflect takes long to get
	// from an address to a value.
	exact   reflect.Value
	exactAt Address
}

// A BufferPool reuses the buffers of one slice type.
type BufferPool struct {
	sliceType reflect.Type
	idle      sync.Pool
}

// NewBufferPool returns the pool for a slice type.
func NewBufferPool(sliceType reflect.Type) *BufferPool { return &BufferPool{sliceType: sliceType} }

// Get returns an empty buffer.
func (p *BufferPool) Get() *Buffer {
	if b, isIdle := p.idle.Get().(*Buffer); isIdle {
		return b
	}
	exact := reflect.New(p.sliceType)
	return &Buffer{
		pool: p, items: reflect.New(p.sliceType).Elem(), layout: LayoutOf(p.sliceType.Elem()),
		exact: exact.Elem(), exactAt: In(exact),
	}
}

// largestIdleBuffer is the size in bytes beyond which a buffer is not reused. It is
// twice the default limit of a body, since a buffer grows by doubling.
const largestIdleBuffer = 8 << 20

// Put takes a buffer back, and forgets its items.
func (p *BufferPool) Put(b *Buffer) {
	if uintptr(b.capacity)*b.layout.size <= largestIdleBuffer {
		b.empty()
		p.idle.Put(b)
	}
}

func (b *Buffer) empty() {
	switch b.layout.class {
	case pointerless:
		clear(b.bytesAt(b.first))
	case text:
		clear(Items[string](b))
	default:
		b.Items().Clear()
	}
	b.length = 0
}

// A Shelf keeps the last buffer that one goroutine has used. Short arrays mostly
// come one after another, and a trip to the pool would cost as much as reading one.
// The zero Shelf is ready for use.
type Shelf struct{ last *Buffer }

// Get is BufferPool.Get.
func (s *Shelf) Get(p *BufferPool) *Buffer {
	b := s.last
	if b == nil || b.pool != p {
		return p.Get()
	}
	s.last = nil
	b.empty()
	return b
}

// Put is BufferPool.Put. Call Clear after the last.
func (s *Shelf) Put(b *Buffer) {
	s.Clear()
	s.last = b
}

// Clear gives the buffer back to its pool.
func (s *Shelf) Clear() {
	if s.last != nil {
		s.last.pool.Put(s.last)
		s.last = nil
	}
}

// Next adds a zero item, and returns its address. That is valid until the next call.
func (b *Buffer) Next() Address {
	if b.length == b.capacity {
		b.grow()
	}
	b.length++
	return b.first.Plus(uintptr(b.length-1) * b.layout.size)
}

// Spare returns the zero items that the buffer has room for, if there are any.
// Call Extend with the number of those that have been set.
func (b *Buffer) Spare() (first Address, count int) {
	if b.length == b.capacity {
		return Nowhere(), 0
	}
	return b.first.Plus(uintptr(b.length) * b.layout.size), b.capacity - b.length
}

// Extend adds items that Spare has given.
func (b *Buffer) Extend(count int) { b.length += count }

func (b *Buffer) grow() {
	b.items.SetLen(b.length)
	b.items.Grow(max(b.length, 4))
	b.first, b.capacity = In(b.items), b.items.Cap()
}

// Items returns the items as a slice, which is valid until Put.
func (b *Buffer) Items() reflect.Value {
	b.items.SetLen(b.length)
	return b.items
}

// CopyTo sets the slice at dst to a copy of the items, which is never nil.
func (b *Buffer) CopyTo(dst Address, arena *Arena) {
	result := At[[]struct{}](dst)
	switch {
	case b.length == 0:
		*result = []struct{}{}
	case b.layout.class == other:
		b.exact.Grow(b.length)
		b.exact.SetLen(b.length)
		reflect.Copy(b.exact, b.Items())
		exact := At[[]struct{}](b.exactAt)
		*result, *exact = *exact, nil
	default:
		first := arena.several(&b.layout, b.length)
		if b.layout.class == text {
			copy(Slice[string](first, b.length), Items[string](b))
		} else {
			copy(b.bytesAt(first), b.bytesAt(b.first))
		}
		*result = Slice[struct{}](first, b.length) // it has no room to grow into its neighbour
	}
}

// bytesAt returns the memory of as many items as the buffer has, which have no pointers.
func (b *Buffer) bytesAt(first Address) []byte {
	return Slice[byte](first, b.length*int(b.layout.size))
}

// Items returns the items of a buffer of T. They are valid until Put.
func Items[T any](b *Buffer) []T { return Slice[T](b.first, b.length) }
