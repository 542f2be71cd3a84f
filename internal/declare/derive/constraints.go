package derive

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// constrained returns t with the rules of a plan that look at no other field.
func (d *deriver) constrained(t *decl.Type, p *plan) *decl.Type {
	t.ZeroIfNone = t.ZeroIfNone && p.passesZero()
	t.Nullable = t.Nullable && p.passesNull()
	if canBeNil(p.value) && !p.isNullable() && t.ZeroIfNone && !p.passesEmpty() {
		t.Nullable = true // an answer can't have [] for nil
	}
	isReplacement := func(s step) bool { return s.replacement != nil }
	switch {
	case d.exceedsConstraints(p) && p.hasStep(isReplacement):
		return d.mistake("a rule that stands for a type can't be applied inside %s; use contract.RuleFunc", p.goType)
	case t.Kind == 0, t.Kind == model.Unknown:
		return t // a check on the struct judges it
	case slices.ContainsFunc(p.steps, isReplacement):
		return d.replaced(t, p)
	case !isPlain(p.value):
		return checked(t, p, p.sent())
	}
	allowed := simplified(possible(t).and(p.sent()), p.value)
	switch {
	case len(allowed) == 0:
		return d.mistake("no value passes all the rules")
	case len(allowed) == 1:
		return narrowed(t, p, allowed[0])
	case t.Kind != model.String && !t.Kind.IsNumeric():
		return checked(t, p, allowed)
	}
	var variants []*decl.Type
	for _, a := range allowed {
		variants = append(variants, narrowed(bare(t), p, a))
	}
	return unionOf(t, variants)
}

// isPlain reports whether constraints on the wire judge what rules on a Go type do.
func isPlain(t reflect.Type) bool {
	return t == decimalType || t != numberType && t.Kind() != reflect.Struct && !hasMethods(t)
}

// exceedsConstraints reports whether the types that are made of a field's plan
// leave out some of its rules, so that a check on the struct must run them all.
func (d *deriver) exceedsConstraints(p *plan) bool {
	if p == nil {
		return false
	}
	switch kind := d.kindOf(p.value); {
	case kind == model.Unknown: // it takes null, on which no check runs
		return p.hasRules()
	case kind != model.Object && kind != model.Array && kind != model.Record:
		return p.fields.hasRules() || p.items.hasRules()
	}
	return p.keys != nil || p.hidesContents() || d.exceedsConstraints(p.items)
}

// passesNull reports whether the rules let null by.
func (p *plan) passesNull() bool {
	null := reflect.New(p.goType).Elem()
	if p.isOpt() {
		null.FieldByName("Present").SetBool(true)
		null.FieldByName("Null").SetBool(true)
	}
	return p.judge(null, reflect.Value{}, ownRules) == nil
}

// passesEmpty reports whether the rules let an empty slice or map by.
func (p *plan) passesEmpty() bool {
	if p.value.Kind() == reflect.Map {
		return p.sent().judge(reflect.MakeMap(p.value)) == nil
	}
	return p.sent().judge(reflect.MakeSlice(p.value, 0, 0)) == nil
}

// sent returns the values other than null that pass the plan's own steps.
func (p *plan) sent() set {
	allowed := everything()
	for _, s := range slices.Backward(p.steps) {
		switch {
		case s.gate.skipsSentZero(p.holder) && !allowed.hasAllSent():
			allowed = allowed.or(zeros(p.value))
		case s.gate == 0 && s.relation == nil && s.replacement == nil:
			allowed = s.allowed.and(allowed)
		}
	}
	return allowed
}

// solePattern returns a pattern that every string which passes must match, or "".
func (p *plan) solePattern() string {
	if p == nil || !isPlain(p.value) {
		return ""
	}
	if allowed := p.sent(); len(allowed) == 1 && len(allowed[0].matchers) > 0 {
		return allowed[0].matchers[0].source
	}
	return ""
}

// possible returns the values that a type has before any rule.
func possible(t *decl.Type) set {
	lower, upper := t.Bounds()
	if lower == nil && !t.Kind.IsNumeric() && t.Kind != model.Boolean {
		lower = &model.Bound{Value: scalar.FromInt(0)}
	}
	return set{{lower: lower, upper: upper}}
}

// narrowed gives t, the type of a plan's plain value, the values of one alternative.
func narrowed(t *decl.Type, p *plan, a alternative) *decl.Type {
	rest := alternative{tests: a.tests}
	setBounds(t, a)
	setListed(t, a.listed)
	t.Format = a.format
	for _, m := range a.matchers {
		switch {
		case m.format != "" && !t.EnforceFormat:
			t.Format, t.EnforceFormat = m.format, true
		case t.Pattern == "":
			t.Pattern = m.source
		default:
			rest.matchers = append(rest.matchers, m) // a type has one pattern
		}
	}
	if a.isUnique {
		t.Unique = t.Kind == model.Array && hasPlainScalars(p.value)
		rest.isUnique = !t.Unique
	}
	if t.Unique && t.Of.ZeroIfNone {
		// The constraint may tell null from zero, which are one value in Go.
		rest = rest.and(tested(mustBeUnique, hasOneZeroAtMost)[0])
	}
	return checked(t, p, set{rest})
}

func hasOneZeroAtMost(list reflect.Value) bool {
	zeros := 0
	for i := range list.Len() {
		if list.Index(i).IsZero() {
			zeros++
		}
	}
	return zeros <= 1
}

func hasPlainScalars(collection reflect.Type) bool {
	item := collection.Elem()
	kind := plainKind(item)
	return !hasMethods(item) && (kind == model.String || kind == model.Integer || kind == model.Number || kind == model.Boolean)
}

func setBounds(t *decl.Type, a alternative) {
	t.Min, t.Max = nil, nil
	switch {
	case a.lower == nil, !t.Kind.IsNumeric() && a.lower.Value.Sign() == 0:
	case a.lower.Exclusive:
		t.ExclusiveMin = &a.lower.Value
	default:
		t.Min = &a.lower.Value
	}
	switch {
	case a.upper == nil:
	case a.upper.Exclusive:
		t.ExclusiveMax = &a.upper.Value
	default:
		t.Max = &a.upper.Value
	}
}

func setListed(t *decl.Type, listed []string) {
	if t.Kind == model.Boolean {
		if len(listed) == 1 {
			t.Kind, t.Value = model.Literal, jsontree.Bool(listed[0] == "true")
		}
		return
	}
	for _, text := range listed {
		value := jsontree.String(text)
		if t.Kind == model.Integer {
			value = jsontree.Number(text)
		}
		t.Enum = append(t.Enum, value)
	}
}

// checked gives t a check function for the values of a set.
func checked(t *decl.Type, p *plan, allowed set) *decl.Type {
	if !allowed.hasAllSent() {
		t.Checks = append(slices.Clip(t.Checks), p.valueCheck(allowed))
	}
	return t
}

// bare returns a copy of t that takes no null and needs a value.
func bare(t *decl.Type) *decl.Type {
	variant := *t
	variant.Nullable, variant.ZeroIfNone = false, false
	return &variant
}

// unionOf returns the union of variants that stands in t's place.
func unionOf(t *decl.Type, variants []*decl.Type) *decl.Type {
	return &decl.Type{Kind: model.Union, Site: t.Site, Variants: variants, Nullable: t.Nullable, ZeroIfNone: t.ZeroIfNone}
}

// replaced returns the type of the app's rule in place of t. The other rules become a check.
func (d *deriver) replaced(t *decl.Type, p *plan) *decl.Type {
	var replacement *decl.Type
	var isGated, takesZero bool
	for _, s := range p.steps {
		isGated = isGated || s.gate.skipsSentZero(p.holder)
		if s.replacement != nil && replacement != nil {
			return d.mistake("two rules stand for a type; keep one")
		}
		takesZero = takesZero || s.replacement != nil && isGated
		replacement = cmp.Or(replacement, s.replacement)
	}
	if p.items.hasRules() || p.fields.hasRules() {
		return d.mistake("a rule that stands for a type would drop the rules inside %s; use contract.RuleFunc", p.value)
	}
	own := checked(bare(replacement), p, p.sent())
	own.Mistakes = slices.Clip(own.Mistakes)
	if takesZero && isPlain(p.value) && (t.Kind == model.String || t.Kind.IsNumeric()) {
		return unionOf(t, []*decl.Type{own, narrowed(bare(t), p, zeros(p.value)[0])})
	}
	own.Nullable, own.ZeroIfNone = t.Nullable, t.ZeroIfNone
	return own
}
