package derive

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
)

// A conditional is a rule that requires or excludes a field, depending on others.
// It has one term for each field that it names.
type conditional struct {
	excludes bool
	// hasValues says that a term asks whether its field has a given value, and not
	// whether it has any.
	hasValues bool
	applies   func(met, terms int) bool
}

func ifAll(met, terms int) bool    { return met == terms }
func ifAny(met, _ int) bool        { return met > 0 }
func ifNone(met, _ int) bool       { return met == 0 }
func ifNotAll(met, terms int) bool { return met < terms }

var conditionals = map[string]conditional{
	"required_if":          {hasValues: true, applies: ifAll},
	"required_unless":      {hasValues: true, applies: ifNone},
	"required_with":        {applies: ifAny},
	"required_with_all":    {applies: ifAll},
	"required_without":     {applies: ifNotAll},
	"required_without_all": {applies: ifNone},
	"excluded_if":          {excludes: true, hasValues: true, applies: ifAll},
	"excluded_unless":      {excludes: true, hasValues: true, applies: ifNone},
	"excluded_with":        {excludes: true, applies: ifAny},
	"excluded_with_all":    {excludes: true, applies: ifAll},
	"excluded_without":     {excludes: true, applies: ifNotAll},
	"excluded_without_all": {excludes: true, applies: ifNone},
}

// A term is one question about another field.
type term struct {
	sibling
	isMet func(content) bool
}

func (c conditional) relation(at site, h holder, params []string) (*relation, error) {
	terms, err := c.terms(at, params)
	if err != nil {
		return nil, err
	}
	r := &relation{isConditional: true}
	for _, t := range terms {
		r.names = append(r.names, namesOf(t.sibling)...)
	}
	r.judge = func(own content, parent reflect.Value) error {
		met, _ := count(terms, parent)
		switch {
		case !c.applies(met, len(terms)) || h.hasValue(own) != c.excludes:
			return nil
		case c.excludes:
			return errInvalid("Must be left out")
		}
		return errMissing()
	}
	r.isUndecided = func(_ content, parent reflect.Value) bool {
		met, zero := count(terms, parent)
		return zero == len(terms) || !c.applies(min(met+zero, len(terms)), len(terms))
	}
	return r, nil
}

// count returns how many terms are met, and how many speak of a zero field.
func count(terms []term, parent reflect.Value) (met, zero int) {
	for _, t := range terms {
		theirs := t.in(parent)
		if t.isMet(theirs) {
			met++
		}
		if theirs.isZero() {
			zero++
		}
	}
	return met, zero
}

func (c conditional) terms(at site, params []string) ([]term, error) {
	size := 1
	if c.hasValues {
		size = 2
	}
	if len(params) == 0 {
		return nil, errors.New("names no field")
	}
	if len(params)%size != 0 {
		return nil, errors.New("needs a value after each field")
	}
	var terms []term
	for part := range slices.Chunk(params, size) {
		other, err := findSibling(at, part[0])
		t := term{other, other.hasValue}
		if err == nil && c.hasValues {
			t.isMet, err = hasGivenValue(other.value, part[1])
		}
		if err != nil {
			return nil, err
		}
		terms = append(terms, t)
	}
	return terms, nil
}

// hasGivenValue returns the test whether a field of type t has a value that a tag gives.
func hasGivenValue(t reflect.Type, text string) (func(content) bool, error) {
	var equals func(reflect.Value) bool
	switch n, err := parseBound(t, text); {
	case t.Kind() == reflect.String:
		equals = func(v reflect.Value) bool { return v.String() == text }
	case t.Kind() == reflect.Bool:
		equals = func(v reflect.Value) bool { return v.Bool() == (text == "true") }
	case text == "nil":
		equals = func(v reflect.Value) bool { return canBeNil(t) && v.IsNil() }
	case err == nil && (isNumeric(t) || isCollection(t)):
		equal := around(t, n, orders["eq"])
		equals = func(v reflect.Value) bool { return equal.judge(v) == nil }
	default:
		return nil, fmt.Errorf("compares a %s with %q, which the validator can't", t, text)
	}
	return func(c content) bool {
		if c.isNone() {
			return text == "nil"
		}
		return equals(c.value)
	}, nil
}
