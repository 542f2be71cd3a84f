package derive

import (
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/pattern"
)

// A Rule is one of the app's own. It has a Type, or else a function on a GoType.
type Rule struct {
	Name   string
	Type   *decl.Type
	GoType reflect.Type
	Run    func(value reflect.Value, param string) error
}

func (r *Rule) mistakes() []string {
	var found []string
	isKeyword := gates[r.Name] != 0 || r.Name == "dive" || r.Name == "keys" || r.Name == "endkeys"
	if r.Name == "" || isKeyword || strings.ContainsAny(r.Name, ",|=") {
		found = append(found, fmt.Sprintf("%q can't be the name of a rule", r.Name))
	}
	if r.Type == nil && r.Run == nil {
		found = append(found, fmt.Sprintf("the function of the rule %q is nil", r.Name))
	}
	return found
}

// step returns what the rule means for a value of type t.
func (r *Rule) step(t reflect.Type, param string) (step, error) {
	switch {
	case r.Type == nil && r.Run == nil:
		return step{allowed: everything()}, nil // mistakes reports it
	case r.Type == nil:
		run, err := testOn(t, r.GoType, func(v reflect.Value) error { return r.Run(v, param) })
		return step{allowed: set{{tests: []test{run}}}}, err
	case param != "":
		return step{}, errors.New("stands for a type, which takes no parameter; use contract.RuleFunc")
	}
	if a, isScalar := alternativeOf(r.Type, t); isScalar {
		return step{allowed: set{a}}, nil
	}
	return step{replacement: r.Type}, nil
}

// testOn returns a function on the type wanted as a test on values of t.
func testOn(t, wanted reflect.Type, run func(reflect.Value) error) (test, error) {
	isWider := isInteger(t) && isInteger(wanted) && isUnsigned(t) == isUnsigned(wanted) && t.Bits() <= wanted.Bits()
	if !isWider && !t.AssignableTo(wanted) && (t.Kind() != wanted.Kind() || !t.ConvertibleTo(wanted)) {
		return nil, fmt.Errorf("has a function for %s, not for %s", wanted, t)
	}
	return func(v reflect.Value) error { return run(v.Convert(wanted)) }, nil
}

// alternativeOf returns the values of t that a declared type allows. It reports
// false unless that is t's own kind of string or number, with nothing but the
// constraints that an alternative has.
func alternativeOf(declared *decl.Type, t reflect.Type) (alternative, bool) {
	isOwnKind := !hasMethods(t) && declared.Kind == plainKind(t) || t == decimalType && declared.Kind == model.Decimal
	hasMore := declared.MultipleOf != nil || declared.Quoted || declared.Mistakes != nil || declared.Default != nil
	if !isOwnKind || hasMore || declared.Kind != model.String && !declared.Kind.IsNumeric() {
		return alternative{}, false
	}
	a := alternative{format: declared.Format}
	lower, upper := declared.Bounds()
	if lower != nil {
		a.lower = boundOn(t, *lower, 1)
	}
	if upper != nil {
		a.upper = boundOn(t, *upper, -1)
	}
	for _, value := range declared.Enum {
		a.listed = append(a.listed, value.Text)
	}
	if declared.Pattern != "" {
		if _, err := pattern.Compile(declared.Pattern); err != nil {
			return a, false // resolve reports it
		}
		a.matchers = append(a.matchers, newMatcher(declared.Pattern))
	}
	if declared.EnforceFormat && pattern.ForFormat(declared.Format) != "" {
		a.matchers = append(a.matchers, formatMatcher(declared.Format))
	}
	for _, check := range declared.Checks {
		run, err := testOn(t, check.GoType, check.Run)
		if err != nil {
			return a, false
		}
		a.tests = append(a.tests, run)
	}
	return a, true
}
