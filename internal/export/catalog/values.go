package catalog

import (
	"math"
	"slices"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// This file settles which values an export gives a type, where that is not
// plain from the model.

// AddsNull reports whether an export must add null to what it writes for t's
// kind. A reference, a plain union and unknown may have it already.
func AddsNull(t *model.Type, direction model.Direction) bool {
	switch {
	case !t.NullOnWire(direction) || t.Kind == model.Unknown:
		return false
	case t.Kind == model.Reference:
		return !t.Target.Type.NullOnWire(direction)
	case t.Kind == model.Union && t.Discriminator == nil:
		return !slices.ContainsFunc(t.Variants, func(v *model.Variant) bool { return v.Type.NullOnWire(direction) })
	}
	return true
}

// Choice returns the type that an export writes for a variant of a union. The
// server settles null before it tries any variant, so a variant takes null only
// if its union does.
func Choice(union *model.Type, variant *model.Variant, direction model.Direction) *model.Type {
	choice := *variant.Value()
	if !union.NullOnWire(direction) {
		choice.Nullable, choice.DefaultOnNull = false, false
	}
	return &choice
}

// Bounds returns the ends of a numeric type, an enforced float's included.
func Bounds(t *model.Type) (lower, upper *model.Bound) {
	lower, upper = t.Bounds()
	if !t.EnforceFormat || t.Format != "float" {
		return lower, upper
	}
	if least := scalar.FromFloat(-math.MaxFloat32); lower == nil || lower.Value.Compare(least) < 0 {
		lower = &model.Bound{Value: least}
	}
	if greatest := scalar.FromFloat(math.MaxFloat32); upper == nil || upper.Value.Compare(greatest) > 0 {
		upper = &model.Bound{Value: greatest}
	}
	return lower, upper
}
