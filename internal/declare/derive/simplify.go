package derive

import (
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/internal/model"
)

// simplified returns the same values of type t in as few alternatives as it finds.
func simplified(allowed set, t reflect.Type) set {
	var simple set
	for _, a := range allowed {
		a = withListAlone(a, t)
		i := slices.IndexFunc(simple, func(earlier alternative) bool {
			_, joins := joined(earlier, a, t)
			return joins
		})
		switch {
		case a.isEmpty():
		case i >= 0:
			simple[i], _ = joined(simple[i], a, t)
		default:
			simple = append(simple, a)
		}
	}
	return simple
}

// withListAlone drops the listed values that an alternative's other parts refuse,
// after which those have nothing more to say.
func withListAlone(a alternative, t reflect.Type) alternative {
	if a.listed == nil {
		return a
	}
	tests := a.tests
	a.tests = nil
	listed := slices.DeleteFunc(slices.Clone(a.listed), func(text string) bool {
		v, exists := spelled(t, text)
		return !exists || a.judge(v) != nil
	})
	return alternative{listed: listed, tests: tests}
}

// joined returns one alternative with the values of a and b, if there is one.
func joined(a, b alternative, t reflect.Type) (alternative, bool) {
	if a.tests != nil || b.tests != nil || b.isEmpty() {
		return a, false
	}
	only, isSingle := soleValue(b, t)
	switch {
	case isSingle && a.judge(only) == nil:
		return a, true
	case a.listed != nil && (b.listed != nil || isSingle):
		more := b.listed
		if isSingle {
			more = []string{spelling(only)}
		}
		isKnown := func(text string) bool { return slices.Contains(a.listed, text) }
		return alternative{listed: slices.Concat(a.listed, slices.DeleteFunc(slices.Clone(more), isKnown))}, true
	case isSingle && t.Kind() == reflect.String && only.Len() == 0:
		b = between(0, 0)[0]
	}
	if !a.isRange() || !b.isRange() || hasGap(a.upper, b.lower, t) || hasGap(b.upper, a.lower, t) {
		return a, false
	}
	return alternative{lower: looser(a.lower, b.lower, 1), upper: looser(a.upper, b.upper, -1), format: a.format}, true
}

// soleValue returns the one string, integer or boolean of an alternative that has no other.
func soleValue(a alternative, t reflect.Type) (reflect.Value, bool) {
	switch {
	case len(a.listed) == 1:
		return spelled(t, a.listed[0])
	case isInteger(t) && a.isRange() && a.lower != nil && a.upper != nil && a.lower.Value.Compare(a.upper.Value) == 0:
		return spelled(t, a.lower.Value.String())
	}
	return reflect.Value{}, false
}

// hasGap reports whether t has a measure above one range's end and below another's start.
func hasGap(end, start *model.Bound, t reflect.Type) bool {
	if end == nil || start == nil {
		return false
	}
	gap := alternative{
		lower: boundOn(t, model.Bound{Value: end.Value, Exclusive: !end.Exclusive}, 1),
		upper: boundOn(t, model.Bound{Value: start.Value, Exclusive: !start.Exclusive}, -1),
	}
	return !gap.isEmpty()
}

func looser(a, b *model.Bound, inwards int) *model.Bound {
	if a == nil || b == nil {
		return nil
	}
	if tighter(a, b, inwards) == a {
		return b
	}
	return a
}
