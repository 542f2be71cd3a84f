package derive

import (
	"cmp"
	"encoding/json"
	"reflect"
	"regexp"
	"slices"
	"sync"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/pattern"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// A set is the values that some rules allow: those that fit one of its cases.
// Every rule is written as a set once, and both its verdict and its constraints
// are read from that. For example, on an int:
//
//	required                is  {≥ 1} or {≤ -1}
//	required,min=0          is  {≥ 1}
//	omitempty,min=5,max=9   is  {5 to 9} or {0 to 0}
type set []alternative

// An alternative is the values that meet all its parts. The zero one has every value.
type alternative struct {
	// lower and upper bound a number or a length. They are exclusive only for
	// numbers that may have a fraction.
	lower, upper *model.Bound
	listed       []string // the spellings of the only values, unless it is nil
	matchers     []*matcher
	format       string // a hint for exports
	isUnique     bool
	// needsSending refuses the Go zero value of a type for which nothing that is
	// sent gives that value: a nil slice or map, or a decimal that was never set.
	needsSending bool
	tests        []test
}

// A test is a rule that no constraint can express.
type test func(reflect.Value) error

// A matcher is a pattern that is compiled when it is first needed.
type matcher struct {
	source   string
	format   string // set if the pattern is that of an enforced format
	compiled func() *regexp.Regexp
}

// newMatcher returns the matcher for a pattern that is known to compile.
func newMatcher(source string) *matcher {
	return &matcher{source: source, compiled: sync.OnceValue(func() *regexp.Regexp {
		compiled, _ := pattern.Compile(source)
		return compiled
	})}
}

func formatMatcher(format string) *matcher {
	m := newMatcher(pattern.ForFormat(format))
	m.format = format
	return m
}

func everything() set { return set{{}} }

// tested returns the set of the values for which holds is true.
func tested(detail string, holds func(reflect.Value) bool) set {
	return set{{tests: []test{func(v reflect.Value) error {
		if holds(v) {
			return nil
		}
		return errInvalid(detail)
	}}}}
}

func (s set) or(other set) set { return slices.Concat(s, other) }

func (s set) and(other set) set {
	var both set
	for _, a := range s {
		for _, b := range other {
			if merged := a.and(b); !merged.isEmpty() {
				both = append(both, merged)
			}
		}
	}
	return both
}

func (a alternative) and(b alternative) alternative {
	both := alternative{
		lower: tighter(a.lower, b.lower, 1), upper: tighter(a.upper, b.upper, -1),
		listed: a.listed, format: cmp.Or(a.format, b.format),
		isUnique: a.isUnique || b.isUnique, needsSending: a.needsSending || b.needsSending,
		matchers: slices.Concat(a.matchers, b.matchers), tests: slices.Concat(a.tests, b.tests),
	}
	if a.listed == nil {
		both.listed = b.listed
	} else if b.listed != nil {
		both.listed = slices.DeleteFunc(slices.Clone(a.listed), func(text string) bool { return !slices.Contains(b.listed, text) })
	}
	return both
}

// tighter returns the bound that lies further inwards, where inwards is 1 for
// lower bounds and -1 for upper ones.
func tighter(a, b *model.Bound, inwards int) *model.Bound {
	if a == nil || b == nil {
		return cmp.Or(a, b)
	}
	if order := a.Value.Compare(b.Value) * inwards; order > 0 || order == 0 && a.Exclusive {
		return a
	}
	return b
}

func (a alternative) isEmpty() bool {
	if a.listed != nil && len(a.listed) == 0 {
		return true
	}
	return a.lower != nil && a.upper != nil && (isOutside(a.lower.Value, a.upper, -1) || isOutside(a.upper.Value, a.lower, 1))
}

func isOutside(n scalar.Number, bound *model.Bound, inwards int) bool {
	if bound == nil {
		return false
	}
	order := n.Compare(bound.Value) * inwards
	return order < 0 || order == 0 && bound.Exclusive
}

// isRange reports whether the alternative has nothing but bounds.
func (a alternative) isRange() bool {
	return a.listed == nil && a.matchers == nil && a.tests == nil && !a.isUnique
}

// hasAllSent reports whether the set has every value that can be sent.
func (s set) hasAllSent() bool {
	return slices.ContainsFunc(s, func(a alternative) bool { return a.isRange() && a.lower == nil && a.upper == nil })
}

// judge returns nil for a value of the set, and else why its first case lacks it.
func (s set) judge(v reflect.Value) error {
	var first error
	for _, a := range s {
		err := a.judge(v)
		if err == nil {
			return nil
		}
		if first == nil {
			first = err
		}
	}
	if first == nil {
		return errInvalid("Is not a valid value")
	}
	return first
}

func (a alternative) judge(v reflect.Value) error {
	switch {
	case a.needsSending && v.IsZero():
		return errMissing()
	case a.listed != nil && !slices.Contains(a.listed, spelling(v)):
		return errInvalid("Must be one of the listed values")
	case a.isUnique && hasRepeats(v, nil):
		return errInvalid(mustBeUnique)
	}
	if err := a.judgeBounds(v); err != nil {
		return err
	}
	for _, m := range a.matchers {
		if !m.compiled().MatchString(v.String()) {
			return &errors.Issue{Code: errors.ValueInvalid, Detail: "Must match the pattern", Meta: errors.Meta{Expected: m.source}}
		}
	}
	for _, run := range a.tests {
		if err := run(v); err != nil {
			return err
		}
	}
	return nil
}

func (a alternative) judgeBounds(v reflect.Value) error {
	if a.lower == nil && a.upper == nil {
		return nil
	}
	tooSmall, tooLarge, subject := errors.NumberTooSmall, errors.NumberTooLarge, "Must be "
	if v.Kind() == reflect.String {
		tooSmall, tooLarge, subject = errors.StringTooShort, errors.StringTooLong, "Must have a length of "
	} else if isCollection(v.Type()) {
		tooSmall, tooLarge, subject = errors.ArrayTooSmall, errors.ArrayTooLarge, "Must have a length of "
	}
	n, isFinite := measure(v)
	switch {
	case !isFinite:
		return errInvalid("Must be a finite number")
	case isOutside(n, a.lower, 1):
		limit := json.Number(a.lower.Value.String())
		return &errors.Issue{Code: tooSmall, Detail: subject + describe(a.lower, "at least ", "greater than "), Meta: errors.Meta{Min: limit}}
	case isOutside(n, a.upper, -1):
		limit := json.Number(a.upper.Value.String())
		return &errors.Issue{Code: tooLarge, Detail: subject + describe(a.upper, "at most ", "less than "), Meta: errors.Meta{Max: limit}}
	}
	return nil
}

func describe(bound *model.Bound, inclusive, exclusive string) string {
	if bound.Exclusive {
		return exclusive + bound.Value.String()
	}
	return inclusive + bound.Value.String()
}
