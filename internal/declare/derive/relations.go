package derive

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/model"
)

// A relation is a rule that looks at other fields of the struct.
type relation struct {
	names []string // of those fields, as declared
	// isConditional marks a rule such as required_if, which also judges nil.
	isConditional bool
	judge         func(own content, parent reflect.Value) error
	// isUndecided reports whether the verdict hangs on a field that a partial
	// update may have left out.
	isUndecided func(own content, parent reflect.Value) bool
}

func (r *relation) run(own content, parent reflect.Value, within reach) error {
	if !within.relations || within.isPartial && r.isUndecided(own, parent) {
		return nil
	}
	return r.judge(own, parent)
}

// eitherOf returns the relation that passes if a value is allowed or meets one of several.
func eitherOf(allowed set, related []*relation) *relation {
	either := &relation{isConditional: related[0].isConditional && allowed == nil}
	for _, r := range related {
		either.names = append(either.names, r.names...)
	}
	either.judge = func(own content, parent reflect.Value) error {
		passes := func(r *relation) bool { return (r.isConditional || !own.isNone()) && r.judge(own, parent) == nil }
		if slices.ContainsFunc(related, passes) || !own.isNone() && allowed.judge(own.value) == nil {
			return nil
		}
		return related[0].judge(own, parent)
	}
	either.isUndecided = func(own content, parent reflect.Value) bool {
		return slices.ContainsFunc(related, func(r *relation) bool { return r.isUndecided(own, parent) })
	}
	return either
}

// A sibling is the field that a rule names, such as Start or Address.Country.
type sibling struct {
	holder
	path  []hop
	name  string // of the outer struct's field that has it, or "" if that is not declared
	label string // for issues
}

// A hop leads from a struct to the content of one of its fields.
type hop struct {
	index []int
	holder
}

func (s sibling) in(parent reflect.Value) content {
	c := content{value: parent}
	for _, next := range s.path {
		if c.isNone() {
			return c
		}
		field, err := c.value.FieldByIndexErr(next.index)
		if err != nil {
			return content{}
		}
		c = next.open(field)
	}
	return c
}

func findSibling(at site, path string) (sibling, error) {
	s := sibling{holder: holder{value: at.parent()}, label: path}
	index := slices.Clone(at.field.parentIndex())
	for name := range strings.SplitSeq(path, ".") {
		var field reflect.StructField
		if s.value.Kind() == reflect.Struct {
			field, _ = s.value.FieldByName(name)
		}
		if field.Index == nil || !field.IsExported() && !field.Anonymous {
			return s, fmt.Errorf("names %q, which is no exported field of %s", name, s.value)
		}
		s.holder = holderOf(field.Type)
		s.path, index = append(s.path, hop{field.Index, s.holder}), append(index, field.Index...)
	}
	for _, f := range at.fields {
		if len(f.Index) <= len(index) && slices.Equal(f.Index, index[:len(f.Index)]) {
			s.name = f.name
		}
		if slices.Equal(f.Index, index) {
			s.label = f.name
		}
	}
	return s, nil
}

func namesOf(siblings ...sibling) []string {
	var declared []string
	for _, s := range siblings {
		if s.name != "" {
			declared = append(declared, s.name)
		}
	}
	return declared
}

// fieldOrder reads the name of a rule such as gtfield or eqcsfield.
func fieldOrder(name string) (o order, isCrossStruct, found bool) {
	stem, isComparison := strings.CutSuffix(name, "field")
	stem, isCrossStruct = strings.CutSuffix(stem, "cs")
	o, found = orders[stem]
	return o, isCrossStruct, found && isComparison && stem != "min" && stem != "max" && stem != "len"
}

func isRelation(name string) bool {
	_, _, isComparison := fieldOrder(name)
	_, isConditional := conditionals[name]
	return isComparison || isConditional || name == "fieldcontains" || name == "fieldexcludes"
}

func (p *planner) relation(at site, h holder, rule writtenRule) (*relation, error) {
	if c, found := conditionals[rule.name]; found {
		return c.relation(at, h, words(rule.param))
	}
	other, err := findSibling(at, rule.param)
	if err != nil {
		return nil, err
	}
	if other.value.Kind() != h.value.Kind() {
		return nil, fmt.Errorf("compares %s with %s, which the validator can't", h.value, other.value)
	}
	o, isCrossStruct, isComparison := fieldOrder(rule.name)
	if !isComparison {
		return containing(other, rule.name == "fieldcontains")
	}
	compare := p.comparer(h.value, other.value, o, isCrossStruct)
	if compare == nil {
		return nil, errNotFor(h.value)
	}
	return comparison(other, o, compare), nil
}

// comparer returns how the validator orders two fields, or nil if it does not.
func (p *planner) comparer(t, other reflect.Type, o order, isCrossStruct bool) func(a, b reflect.Value) int {
	byText := func(a, b reflect.Value) int { return cmp.Compare(spelling(a), spelling(b)) }
	isString := t.Kind() == reflect.String
	switch {
	case isTime(t) && isTime(other):
		return func(a, b reflect.Value) int { return timeOf(a).Compare(timeOf(b)) }
	case t == other && (p.fixedKind(t) == model.Date || p.fixedKind(t) == model.Time):
		return func(a, b reflect.Value) int { return cmp.Compare(fmt.Sprint(a), fmt.Sprint(b)) }
	case isString && (o.isEquality() || isCrossStruct), t.Kind() == reflect.Bool && o.isEquality():
		return byText
	case isString:
		return func(a, b reflect.Value) int { return cmp.Compare(a.Len(), b.Len()) }
	case isFloat(t):
		return func(a, b reflect.Value) int { return cmp.Compare(a.Float(), b.Float()) }
	case isNumeric(t) && isNumeric(other), canBeNil(t) && (o.isEquality() || isCrossStruct):
		return compareMeasures
	}
	return nil
}

func compareMeasures(a, b reflect.Value) int {
	m, _ := measure(a)
	n, _ := measure(b)
	return m.Compare(n)
}

var orderWords = map[order]string{
	orders["eq"]: "equal ", orders["ne"]: "differ from ",
	orders["gt"]: "be greater than ", orders["gte"]: "be at least ",
	orders["lt"]: "be less than ", orders["lte"]: "be at most ",
}

func comparison(other sibling, o order, compare func(a, b reflect.Value) int) *relation {
	mustEqual, mustDiffer := o == orders["eq"], o == orders["ne"]
	holds := func(own, theirs content) bool {
		if own.isNone() || theirs.isNone() {
			return mustDiffer || theirs.isAbsent && !mustEqual
		}
		return o.allows(compare(own.value, theirs.value))
	}
	return &relation{
		names: namesOf(other),
		judge: func(own content, parent reflect.Value) error {
			if holds(own, other.in(parent)) {
				return nil
			}
			return errInvalid("Must " + orderWords[o] + other.label)
		},
		isUndecided: func(own content, parent reflect.Value) bool {
			if mustEqual { // a password must not change without its confirmation
				return own.isZero() && other.in(parent).isZero()
			}
			return own.isZero() || other.in(parent).isZero()
		},
	}
}

func containing(other sibling, mustContain bool) (*relation, error) {
	if other.value.Kind() != reflect.String {
		return nil, errors.New("needs two strings")
	}
	detail := "Must not contain " + other.label
	if mustContain {
		detail = "Must contain " + other.label
	}
	return &relation{
		names: namesOf(other),
		judge: func(own content, parent reflect.Value) error {
			theirs := other.in(parent)
			contains := !own.isNone() && !theirs.isNone() && strings.Contains(own.value.String(), theirs.value.String())
			if contains == mustContain {
				return nil
			}
			return errInvalid(detail)
		},
		isUndecided: func(own content, parent reflect.Value) bool { return own.isZero() || other.in(parent).isZero() },
	}, nil
}
