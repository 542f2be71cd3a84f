package fromopenapi

import (
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// kinds is a set of kinds of JSON value. Numbers are two kinds, so that what both
// "integer" and "number" allow is an intersection like any other.
type kinds uint8

const (
	objects kinds = 1 << iota
	arrays
	integers
	fractions
	texts
	booleans
	null

	numbers  = integers | fractions
	anyValue = objects | arrays | numbers | texts | booleans
	anything = anyValue | null
)

var kindsOfType = map[string]kinds{
	"object": objects, "array": arrays, "integer": integers, "number": numbers,
	"string": texts, "boolean": booleans, "null": null, "file": texts,
}

func (k kinds) has(some kinds) bool { return k&some != 0 }

func kindOf(v *node) kinds {
	if v.Kind != jsonscan.Number {
		return kindsOfType[v.Kind.String()]
	}
	if n, err := scalar.ParseNumber([]byte(v.Text)); err == nil && n.IsWhole() {
		return integers
	}
	return fractions
}

func kindsOf(values []*node) (all kinds) {
	for _, v := range values {
		all |= kindOf(v)
	}
	return all
}

// identity returns text that is the same exactly for equal scalars.
func identity(v *node) string {
	if v.Kind != jsonscan.Number {
		return v.String()
	}
	n, _ := scalar.ParseNumber([]byte(v.Text))
	return string(n.AppendIdentity(nil))
}
