package memory

import (
	"math"
	"reflect"
	"unsafe"
)

// Probes find which of up to 64 fields of a struct have their zero value, with
// one load each and no call or branch. The zero Probes has no field.
type Probes struct {
	words, bools []probe
}

type probe struct {
	offset uintptr
	mask   uintptr // the bits of the word that count
	bit    uint64  // stands for the field
}

// Add adds the field at an offset, which a bit is to stand for. It reports false,
// and does nothing, for a type that takes more than one load.
func (p *Probes) Add(t reflect.Type, offset uintptr, bit uint64) bool {
	const wordSize, allBits = unsafe.Sizeof(uintptr(0)), ^uintptr(0)
	switch kind, isWord := t.Kind(), t.Size() == wordSize; {
	case kind == reflect.Bool:
		p.bools = append(p.bools, probe{offset: offset, bit: bit})
	case kind == reflect.String:
		p.words = append(p.words, probe{offset + wordSize, allBits, bit}) // its length
	case kind == reflect.Float64 && isWord:
		p.words = append(p.words, probe{offset, math.MaxInt, bit}) // without the sign, since -0 is 0
	case kind == reflect.Pointer, kind == reflect.Slice, kind == reflect.Map, kind == reflect.Interface,
		kind >= reflect.Int && kind <= reflect.Uintptr && isWord:
		p.words = append(p.words, probe{offset, allBits, bit})
	default:
		return false
	}
	return true
}

// Zeros returns the bits of the fields that are zero in the struct at a.
func (p *Probes) Zeros(a Address) (zeros uint64) {
	for _, word := range p.words {
		zeros |= word.bit * oneIf(*At[uintptr](a.Plus(word.offset))&word.mask == 0)
	}
	for _, flag := range p.bools {
		zeros |= flag.bit * oneIf(!*At[bool](a.Plus(flag.offset)))
	}
	return zeros
}

// oneIf compiles to no branch.
func oneIf(condition bool) (one uint64) {
	if condition {
		one = 1
	}
	return one
}
