package bind

import (
	"cmp"
	"fmt"
	"reflect"
	"strings"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// union binds a struct with one pointer for each variant, or else a Go type that
// can hold every variant by itself: an any, a string for a union of strings, or
// a struct that has the fields of all the variants.
func (b *Binder) union(p Pair) *Union {
	u := remember(b, &Union{Pair: p})
	if p.Boxed() {
		b.sharedVariants(u)
		return u
	}
	var mismatches []string
	if p.GoType.Kind() == reflect.Struct && !kinds.IsUsual(p.GoType) {
		mismatches = b.attempt(func() { b.pointerVariants(u) })
		if mismatches == nil {
			return u
		}
	}
	u.Tag = nil
	switch {
	case mismatches != nil && b.Partial: // any struct would hold all the variants
		b.mismatches = append(b.mismatches, mismatches...)
	case b.attempt(func() { b.sharedVariants(u) }) == nil:
	case mismatches != nil:
		b.mismatches = append(b.mismatches, mismatches...)
	default:
		b.wrongType(p, "a struct with one pointer for each variant, or any")
	}
	return u
}

// OpenUnion binds a union that is written from an interface whose value does not
// say which variant it is.
func (b *Binder) OpenUnion(d *Dynamic) *Union {
	u := &Union{Pair: d.Pair}
	b.sharedVariants(u)
	return u
}

func (b *Binder) sharedVariants(u *Union) {
	u.Variants = nil
	for i, declared := range u.Type.Variants {
		u.Variants = append(u.Variants, Variant{Variant: declared, Slot: b.variantSlot(i, declared, u.GoType)})
	}
}

func (b *Binder) variantSlot(i int, declared *model.Variant, goType reflect.Type) (slot *Slot) {
	b.within(func() string { return strings.TrimSpace(fmt.Sprintf("variant %d %s", i+1, declared.Tag)) }, func() {
		slot = b.slot(declared.Value(), goType)
	})
	return slot
}

func (b *Binder) pointerVariants(u *Union) {
	spare, key := ownFields(u.GoType), u.Type.Discriminator
	if key == nil && len(spare) != len(u.Type.Variants) {
		b.Mismatch("the union has %d variants, but %s has %d exported fields; give it one pointer for each, in order",
			len(u.Type.Variants), u.GoType, len(spare))
		return
	}
	if key != nil {
		if tag := spare.takeNamed(key.Name, key.Wire, reflect.String); tag != nil {
			u.Tag = memory.Locate(u.GoType, tag.Index)
		}
	}
	for i, declared := range u.Type.Variants {
		var match *gotype.Field
		if key != nil {
			match = spare.takeNamed(declared.Tag, declared.Tag, reflect.Pointer)
		} else if spare[i].Type.Kind() == reflect.Pointer {
			match = &spare[i]
		}
		if match == nil {
			b.Mismatch("%s has no pointer field for the variant %s; add one, such as %s *T", u.GoType,
				cmp.Or(declared.Tag, fmt.Sprint(i+1)), cmp.Or(names.Pascal(declared.Tag), "Choice"))
			continue
		}
		u.Variants = append(u.Variants, Variant{declared, b.variantSlot(i, declared, match.Type), memory.Locate(u.GoType, match.Index)})
	}
}
