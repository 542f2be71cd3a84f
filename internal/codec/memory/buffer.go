package memory

import (
	"reflect"
	"sync"
	"unsafe"
)

// A Buffer collects items of one type until their number is known, so that a
// handler gets one slice of the right size. Its unused items are always zero.
type Buffer struct {
	items    reflect.Value // a slice whose length is its capacity
	first    Address
	itemSize uintptr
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
		items: reflect.New(p.sliceType).Elem(), itemSize: p.sliceType.Elem().Size(),
		exact: exact.Elem(), exactAt: In(exact),
	}
}

// largestIdleBuffer is the size in bytes beyond which a buffer is not reused.
const largestIdleBuffer = 4 << 20

// Put takes a buffer back, and forgets its items.
func (p *BufferPool) Put(b *Buffer) {
	if uintptr(b.capacity)*b.itemSize > largestIdleBuffer {
		return
	}
	b.items.SetLen(b.length)
	b.items.Clear()
	b.length = 0
	p.idle.Put(b)
}

// Next adds a zero item, and returns its address. That is valid until the next call.
func (b *Buffer) Next() Address {
	if b.length == b.capacity {
		b.grow()
	}
	b.length++
	return b.first.Plus(uintptr(b.length-1) * b.itemSize)
}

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
func (b *Buffer) CopyTo(dst Address) {
	if b.length == 0 {
		*At[[]struct{}](dst) = []struct{}{}
		return
	}
	b.exact.Grow(b.length)
	b.exact.SetLen(b.length)
	reflect.Copy(b.exact, b.Items())
	exact := At[[]struct{}](b.exactAt)
	*At[[]struct{}](dst) = *exact
	*exact = nil
}

// Items returns the items of a buffer of T. They are valid until Put.
func Items[T any](b *Buffer) []T { return unsafe.Slice(At[T](b.first), b.length) }
