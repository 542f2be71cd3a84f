// Package rules applies a type's constraints. JSON, text, defaults and outputs
// are all held to them by this one package. Each kind of constraint is compiled
// once from the model, and its Check method reports what breaks it.
package rules

import (
	"encoding/json"
	"strconv"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// A Length bounds the characters of a string, the bytes of a binary, the items
// of an array, or the keys of an object or record.
type Length struct {
	Least, Most int
	kind        model.Kind
}

// LengthOf returns the bounds of a base type.
func LengthOf(t *model.Type) Length {
	least, most := t.Lengths()
	return Length{least, most, t.Kind}
}

// Check reports whether a value may have this length.
func (l *Length) Check(r *report.Report, length int) bool {
	if length >= l.Least && length <= l.Most {
		return true
	}
	l.refuse(r, length)
	return false
}

func (l *Length) refuse(r *report.Report, length int) {
	short, long, unit := errors.ArrayTooSmall, errors.ArrayTooLarge, "key"
	switch l.kind {
	case model.String:
		short, long, unit = errors.StringTooShort, errors.StringTooLong, "character"
	case model.Binary:
		short, long, unit = errors.StringTooShort, errors.StringTooLong, "byte"
	case model.Array:
		unit = "item"
	default:
	}
	if length > l.Most {
		*r.Add(long, "Must have at most "+names.Count(l.Most, unit)) = errors.Meta{Actual: length, Max: json.Number(strconv.Itoa(l.Most))}
		return
	}
	*r.Add(short, "Must have at least "+names.Count(l.Least, unit)) = errors.Meta{Actual: length, Min: json.Number(strconv.Itoa(l.Least))}
}
