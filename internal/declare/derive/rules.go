package derive

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// An order is the outcomes of a comparison that a rule allows.
type order struct{ less, equal, greater bool }

func (o order) allows(comparison int) bool {
	return comparison < 0 && o.less || comparison == 0 && o.equal || comparison > 0 && o.greater
}

func (o order) isEquality() bool { return o.less == o.greater }

var orders = map[string]order{
	"eq": {equal: true}, "len": {equal: true}, "ne": {less: true, greater: true},
	"gt": {greater: true}, "gte": {equal: true, greater: true}, "min": {equal: true, greater: true},
	"lt": {less: true}, "lte": {less: true, equal: true}, "max": {less: true, equal: true},
}

var errUnknownRule = errors.New("is not known; give FromTags a contract.Rule or a contract.RuleFunc for it")

func errNotFor(t reflect.Type) error { return fmt.Errorf("does not apply to %s", t) }

// builtIn returns the values that one of the validator's rules allows.
func builtIn(h holder, rule writtenRule) (set, error) {
	t := h.value
	if o, found := orders[rule.name]; found {
		return compared(t, rule, o)
	}
	switch rule.name {
	case "required":
		return required(h), nil
	case "isdefault":
		return tested("Must be left out", func(v reflect.Value) bool { return !h.hasValue(content{value: v}) }), nil
	case "oneof":
		return oneOf(t, words(rule.param))
	case "noneof":
		listed, err := oneOf(t, words(rule.param))
		return tested("Must not be one of "+rule.param, func(v reflect.Value) bool { return listed.judge(v) != nil }), err
	case "unique":
		return unique(t, rule.param)
	}
	if allowed := numericFormat(t, rule.name); allowed != nil {
		return allowed, nil
	}
	return textRule(t, rule)
}

func required(h holder) set {
	switch t := h.value; {
	case h.zeroIsValue():
		return everything()
	case canBeNil(t), t == decimalType:
		return set{{needsSending: true}}
	case t.Kind() == reflect.String:
		return around(t, scalar.FromInt(0), orders["gt"])
	case t.Kind() == reflect.Bool:
		return set{{listed: []string{"true"}}}
	case isNumeric(t):
		return around(t, scalar.FromInt(0), orders["ne"])
	}
	return tested("Must not be empty", func(v reflect.Value) bool { return !v.IsZero() })
}

// zeros returns the set of a type's zero or empty values.
func zeros(t reflect.Type) set {
	switch {
	case t.Kind() == reflect.String, t.Kind() == reflect.Bool:
		return set{{listed: []string{spelling(reflect.Zero(t))}}}
	case isNumeric(t), canBeNil(t):
		return around(t, scalar.FromInt(0), orders["eq"])
	}
	return tested("Must be empty", isZeroValue)
}

// compared returns the values of a rule such as min or eq.
func compared(t reflect.Type, rule writtenRule, o order) (set, error) {
	isEquality := rule.name == "eq" || rule.name == "ne"
	switch {
	case isEquality && t.Kind() == reflect.Bool:
		value, err := strconv.ParseBool(rule.param)
		if err != nil {
			return nil, errors.New("needs true or false")
		}
		return set{{listed: []string{strconv.FormatBool(value == o.equal)}}}, nil
	case rule.name == "eq" && t.Kind() == reflect.String:
		return set{{listed: []string{rule.param}}}, nil
	case rule.name == "ne" && t.Kind() == reflect.String:
		return tested("Must not be "+strconv.Quote(rule.param), func(v reflect.Value) bool { return v.String() != rule.param }), nil
	case isTime(t) && !o.isEquality() && rule.param == "":
		return comparedWithNow(o), nil
	case !isNumeric(t) && !hasLength(t):
		return nil, errNotFor(t)
	}
	n, err := parseBound(t, rule.param)
	if err != nil {
		return nil, fmt.Errorf("needs a number that suits %s", t)
	}
	return around(t, n, o), nil
}

func comparedWithNow(o order) set {
	detail := "Must be in the future"
	if o.less {
		detail = "Must be in the past"
	}
	return tested(detail, func(v reflect.Value) bool { return o.allows(timeOf(v).Compare(time.Now())) })
}

// parseBound reads a parameter as the validator does for a type.
func parseBound(t reflect.Type, param string) (scalar.Number, error) {
	if duration, err := time.ParseDuration(param); err == nil && t == durationType {
		return scalar.FromInt(int64(duration)), nil
	}
	switch {
	case t == decimalType:
		return scalar.ParseNumber([]byte(param))
	case isFloat(t):
		f, err := strconv.ParseFloat(param, t.Bits())
		n, isFinite := shortest(f, t.Bits())
		if !isFinite {
			return n, scalar.ErrNotNumber
		}
		return n, err
	case isUnsigned(t):
		u, err := strconv.ParseUint(param, 0, 64)
		return scalar.FromUint(u), err
	}
	i, err := strconv.ParseInt(param, 0, 64)
	return scalar.FromInt(i), err
}

// around returns the values of t whose measure has some order to n.
func around(t reflect.Type, n scalar.Number, o order) set {
	end := func(inwards int64) *model.Bound {
		return boundOn(t, model.Bound{Value: n, Exclusive: !o.equal}, inwards)
	}
	var allowed set
	if o.greater {
		allowed = append(allowed, alternative{lower: end(1)})
	}
	if o.less {
		allowed = append(allowed, alternative{upper: end(-1)})
	}
	if allowed == nil {
		allowed = set{{lower: end(1), upper: end(-1)}}
	}
	return allowed
}

// boundOn makes a bound inclusive if the measures of t are whole.
func boundOn(t reflect.Type, bound model.Bound, inwards int64) *model.Bound {
	if bound.Exclusive && !isFloat(t) && t != decimalType {
		return &model.Bound{Value: scalar.FromDecimal(bound.Value.Decimal().Add(decimal.NewFromInt(inwards)))}
	}
	return &bound
}

func between(least, greatest int64) set {
	return set{{lower: &model.Bound{Value: scalar.FromInt(least)}, upper: &model.Bound{Value: scalar.FromInt(greatest)}}}
}

func oneOf(t reflect.Type, values []string) (set, error) {
	if t.Kind() != reflect.String && !isInteger(t) {
		return nil, errNotFor(t)
	}
	if len(values) == 0 {
		return nil, errors.New("lists no values")
	}
	var listed []string
	for _, text := range values {
		if _, exists := spelled(t, text); !exists {
			return nil, fmt.Errorf("lists %q, which is no %s", text, t)
		}
		if !slices.Contains(listed, text) {
			listed = append(listed, text)
		}
	}
	return set{{listed: listed}}, nil
}

// numericFormat returns what a format allows of a number or boolean, or nil if
// it is not for that type.
func numericFormat(t reflect.Type, name string) set {
	switch {
	case name == "boolean" && t.Kind() == reflect.Bool:
		return everything()
	case !isNumeric(t):
		return nil
	case name == "number", name == "numeric":
		return everything()
	case name == "latitude":
		return between(-90, 90)
	case name == "longitude":
		return between(-180, 180)
	case name == "port" && isInteger(t):
		return between(1, 65535)
	}
	return nil
}

const mustBeUnique = "Must not have the same item twice"

// unique returns the collections whose items differ, or differ in one field.
func unique(t reflect.Type, field string) (set, error) {
	if !isCollection(t) {
		return nil, errNotFor(t)
	}
	compared := pointee(t.Elem())
	var index []int
	if field != "" {
		if compared.Kind() != reflect.Struct || t.Kind() == reflect.Map {
			return nil, errors.New("needs a slice of structs")
		}
		found, exists := compared.FieldByName(field)
		if !exists || !found.IsExported() {
			return nil, fmt.Errorf("names no exported field of %s", compared)
		}
		compared, index = pointee(found.Type), found.Index
	}
	if !compared.Comparable() {
		return nil, fmt.Errorf("can't compare values of %s", compared)
	}
	if index == nil {
		return set{{isUnique: true}}, nil
	}
	return tested("Must not have two items with the same "+strings.ToLower(field), func(v reflect.Value) bool { return !hasRepeats(v, index) }), nil
}

func pointee(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Pointer {
		return t.Elem()
	}
	return t
}

// hasRepeats reports whether two items of a collection are equal, or have equal
// fields at an index. Items that == can't compare count as equal, so the rule fails closed.
func hasRepeats(collection reflect.Value, index []int) bool {
	seen := make(map[any]bool, collection.Len())
	for _, item := range collection.Seq2() {
		item = reflect.Indirect(item)
		if item.IsValid() && index != nil {
			field, _ := item.FieldByIndexErr(index)
			item = reflect.Indirect(field)
		}
		var key any
		if item.IsValid() && !item.Comparable() {
			return true
		}
		if item.IsValid() {
			key = item.Interface()
		}
		if seen[key] {
			return true
		}
		seen[key] = true
	}
	return false
}
