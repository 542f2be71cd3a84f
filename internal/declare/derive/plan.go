package derive

import (
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/internal/declare/decl"
)

// A plan is the parsed rules for one Go value and for what is inside it. A nil
// plan has no rules.
type plan struct {
	holder
	goType      reflect.Type
	steps       []step
	keys, items *plan       // after dive
	fields      *structPlan // of a struct that the validator enters
}

// A step is one choice of a tag. The steps run in order until one fails, or
// until a gate lets the value by. Only one of the first four fields is set.
type step struct {
	gate     gate
	allowed  set
	relation *relation
	// replacement is the type of an app's rule, if no set can describe it.
	replacement *decl.Type

	name       string // as the tag has it, without parameters
	isRequired bool   // allowed is that of the rule required
	passesNil  bool   // as the first step, it lets nil by
}

// A gate is a rule that skips the rules after it for some values.
type gate uint8

const (
	omitNil gate = iota + 1
	omitEmpty
	omitZero
)

var gates = map[string]gate{"omitnil": omitNil, "omitempty": omitEmpty, "omitzero": omitZero}

// skips reports whether the gate lets a content by.
func (g gate) skips(h holder, c content) bool {
	switch {
	case c.isNone():
		return true
	case canBeNil(h.value):
		return c.value.IsNil() || g == omitZero && c.value.Len() == 0
	}
	return g.skipsSentZero(h) && isZeroValue(c.value)
}

// skipsSentZero reports whether the gate lets a zero or an empty collection by.
func (g gate) skipsSentZero(h holder) bool {
	return g == omitZero || g == omitEmpty && !h.isPointer() && !canBeNil(h.value)
}

// A structPlan has the plans of a struct's fields.
type structPlan struct {
	goType reflect.Type
	fields []fieldPlan
}

type fieldPlan struct {
	taggedField
	plan *plan
}

// planOf returns the plan of the field with a declared name, or nil.
func (s *structPlan) planOf(name string) *plan {
	if s == nil {
		return nil
	}
	for _, f := range s.fields {
		if f.name == name {
			return f.plan
		}
	}
	return nil
}

// hasRules reports whether a rule applies anywhere in the struct.
func (s *structPlan) hasRules() bool { return (&plan{fields: s}).hasRules() }

func (p *plan) hasRules() bool { return p.hasStep(func(step) bool { return true }) }

// hasStep reports whether test holds for a step of p or of any plan inside it.
func (p *plan) hasStep(test func(step) bool) bool {
	seen := map[*structPlan]bool{}
	var search func(*plan) bool
	search = func(p *plan) bool {
		switch {
		case p == nil:
			return false
		case slices.ContainsFunc(p.steps, test), search(p.keys), search(p.items):
			return true
		case p.fields == nil || seen[p.fields]:
			return false
		}
		seen[p.fields] = true
		return slices.ContainsFunc(p.fields.fields, func(f fieldPlan) bool { return search(f.plan) })
	}
	return search(p)
}

// relations returns the relations of a field and its items, which all speak of
// the struct that has the field.
func (p *plan) relations() []*relation {
	if p == nil {
		return nil
	}
	var found []*relation
	for _, s := range p.steps {
		if s.relation != nil {
			found = append(found, s.relation)
		}
	}
	return slices.Concat(found, p.keys.relations(), p.items.relations())
}

func (p *plan) hasRelations() bool { return len(p.relations()) > 0 }

// passesZero reports whether the Go zero value, which a field has when it is
// left out, passes the rules that look at no other field.
func (p *plan) passesZero() bool {
	return p == nil || p.judge(reflect.Zero(p.goType), reflect.Value{}, ownRules) == nil
}

// hidesContents reports whether a gate lets a zero struct or array by although
// its fields or items would fail. No constraint on those can say so.
func (p *plan) hidesContents() bool {
	isGate := func(s step) bool { return s.gate.skipsSentZero(p.holder) }
	return slices.ContainsFunc(p.steps, isGate) && p.judgeContents(reflect.Zero(p.value), reflect.Value{}, ownRules) != nil
}

// declaredFields returns the plan of the fields, if constraints may be made of it.
func (p *plan) declaredFields() *structPlan {
	if p == nil || p.hidesContents() {
		return nil
	}
	return p.fields
}

// declaredItems returns the plan of the items, if constraints may be made of it.
func (p *plan) declaredItems() *plan {
	if p.hidesContents() {
		return nil
	}
	return p.items
}
