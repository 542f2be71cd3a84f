package codec

import (
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
)

// dynamic writes the value that is in an any.
func (e *encoder) dynamic(sh *shape, a address) {
	v := reflect.ValueOf(*at[any](a))
	switch binding := sh.bindDynamic(v.Type()); {
	case binding.slot == nil && sh.kind == model.Union:
		e.openUnion(sh, a)
	case binding.slot == nil:
		e.unwritable("Has the wrong Go type: " + binding.mismatch)
	case binding.slot.shape.held == inAny:
		e.unwritable("Is an any inside an any")
	default:
		e.value(binding.slot, copyOf(v))
	}
}

// copyOf gives an address to a value that has none.
func copyOf(v reflect.Value) address {
	pointer := reflect.New(v.Type())
	pointer.Elem().Set(v)
	return addressIn(pointer)
}

func (e *encoder) unionStruct(sh *shape, a address) {
	set := 0
	for i := range sh.variants {
		if pointer := sh.variants[i].location.in(a, false); pointer.follow().exists() {
			if set++; set == 1 {
				e.value(sh.variants[i].slot, pointer)
			}
			if sh.tagField != nil && !slices.Contains([]string{"", sh.variants[i].Tag}, *at[string](sh.tagField.in(a, false))) {
				e.add(errors.ValueInvalid, "Has a tag that is not that of the variant which is set")
			}
		}
	}
	switch {
	case set == 0 && sh.typ.HoldsNull():
		e.out = append(e.out, "null"...)
	case set == 0:
		e.unwritable("Has no variant set")
	case set > 1:
		e.add(errors.ValueInvalid, "Has more than one variant set")
	}
}

// A choice is to writing what a verdict is to reading.
type choice struct{ variant, issues int }

// A choiceKey is a union and the identity of what is in an any.
type choiceKey struct {
	union  *shape
	goType reflect.Type
	value  address
}

// lose counts what a write would add, drop or convert against the variant that is
// being tried. Else a variant would fit that the value was not meant as.
func (e *encoder) lose(count int) {
	if e.trying {
		e.count += count
	}
}

// openUnion writes a value that is one of a union's variants without saying
// which: the first that it fits, or else the one that it fits best.
func (e *encoder) openUnion(sh *shape, a address) {
	key := choiceKey{sh, reflect.TypeOf(*at[any](a)), a.boxed()}
	// A trial needs no more of a container than its count, and may meet it again.
	countsOnly := e.trying && !sh.typ.IsScalar()
	best, known := e.choices[key]
	if !known {
		if best = e.choose(sh, a); countsOnly {
			if e.choices == nil {
				e.choices = map[choiceKey]choice{}
			}
			e.choices[key] = best
		}
	}
	if countsOnly {
		e.count += best.issues
		return
	}
	e.value(sh.variants[best.variant].slot, a)
}

func (e *encoder) choose(sh *shape, a address) choice {
	best := choice{variant: -1}
	start, count, quiet, trying := len(e.out), e.count, e.quiet, e.trying
	e.quiet, e.trying = true, true
	for i := 0; i < len(sh.variants) && (best.variant < 0 || best.issues > 0); i++ {
		e.count = 0
		if e.value(sh.variants[i].slot, a); best.variant < 0 || e.count < best.issues {
			best = choice{i, e.count}
		}
		e.out = e.out[:start]
	}
	e.count, e.quiet, e.trying = count, quiet, trying
	return best
}
