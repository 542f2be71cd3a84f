package catalog

import (
	"math"
	"time"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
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
		// If two variants take null, "exactly one" would refuse it; the server does not.
		takers := nullTakers(t, direction)
		return takers == 0 || t.Exclusive && takers > 1
	}
	return true
}

func nullTakers(union *model.Type, direction model.Direction) int {
	count := 0
	for _, variant := range union.Variants {
		if variant.Type.NullOnWire(direction) {
			count++
		}
	}
	return count
}

// Spelled returns t as exports write it. That is t itself, but for a scalar that
// an input may have with or without quotes: it becomes the union of the two.
func Spelled(t *model.Type, direction model.Direction) *model.Type {
	if !t.QuotesOptional || direction == model.Output {
		return t
	}
	union := &model.Type{Kind: model.Union, Doc: t.Doc, Nullable: t.NullOnWire(direction), Default: t.Default, Example: t.Example}
	for _, quoted := range []bool{t.Quoted, !t.Quoted} {
		spelling := &model.Type{Kind: t.Kind, Rules: t.Rules}
		spelling.Quoted, spelling.QuotesOptional = quoted, false
		union.Variants = append(union.Variants, &model.Variant{Type: spelling})
	}
	return union
}

// Listed returns the values that an export lists for a scalar: those of an enum,
// or the two texts of a quoted boolean. It is nil for any other type.
func Listed(t *model.Type) []*jsontree.Value {
	if t.Kind == model.Boolean && t.Quoted {
		return t.Listed()
	}
	return t.WireEnum()
}

// Choice returns the type that an export writes for a variant of a union. The
// server settles null before it tries any variant, so a variant takes null only
// if its union does.
func Choice(union *model.Type, variant *model.Variant, direction model.Direction) *model.Type {
	choice := *variant.Value()
	if !union.NullOnWire(direction) {
		choice.Nullable, choice.DefaultOnNull, choice.ZeroIfNone = false, false, false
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

// FractionDigits returns how many digits follow the second in what is written
// for a datetime that has a precision.
func FractionDigits(t *model.Type) int {
	digits := 0
	for unit := time.Second; unit > t.Precision; unit /= 10 {
		digits++
	}
	return digits
}
