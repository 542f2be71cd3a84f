package derive

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/internal/codec/gotype"
)

// A planner parses the tags of a struct and of the structs inside it.
type planner struct {
	*Options
	root     reflect.Type
	structs  map[reflect.Type]*structPlan
	mistakes []string
}

// A site is the field whose tag is being parsed.
type site struct {
	outer  reflect.Type // the struct that is derived
	fields []taggedField
	field  taggedField
}

// parent returns the struct that declares the field, which may be embedded in
// the outer one. Rules name other fields from there.
func (s site) parent() reflect.Type {
	if len(s.field.Index) == 1 {
		return s.outer
	}
	return holderOf(s.outer.FieldByIndex(s.field.parentIndex()).Type).value
}

func (f taggedField) parentIndex() []int { return f.Index[:len(f.Index)-1] }

// planStruct returns the plan of a struct, and what is wrong with its tags.
func planStruct(root reflect.Type, options *Options) (*structPlan, []string) {
	p := planner{Options: options, root: root, structs: map[reflect.Type]*structPlan{}}
	for _, rule := range options.Rules {
		p.mistakes = append(p.mistakes, rule.mistakes()...)
	}
	return p.structPlan(root), p.mistakes
}

func (p *planner) mistake(at site, format string, args ...any) {
	owner := at.parent()
	name := at.field.GoName
	if owner.Name() != "" {
		name = owner.String() + "." + name
	}
	p.mistakes = append(p.mistakes, name+": "+fmt.Sprintf(format, args...))
}

func (p *planner) structPlan(t reflect.Type) *structPlan {
	if known := p.structs[t]; known != nil {
		return known
	}
	s := &structPlan{goType: t}
	p.structs[t] = s
	fields := taggedFields(t)
	for _, f := range fields {
		at, tag := site{t, fields, f}, rulesTag(f.Tag)
		_, isOverridden := p.override(f.name)
		isOverridden = isOverridden && t == p.root
		if tag != skipsRules && !isOverridden && p.isEntered(at) {
			s.fields = append(s.fields, fieldPlan{f, p.plan(at, f.Type, parseRules(tag))})
		}
	}
	return s
}

// isEntered reports whether the validator enters the embedded structs that lead to a field.
func (p *planner) isEntered(at site) bool {
	for depth := 1; depth < len(at.field.Index); depth++ {
		embedded := at.outer.FieldByIndex(at.field.Index[:depth])
		isPointer := embedded.Type.Kind() == reflect.Pointer
		switch tag := rulesTag(embedded.Tag); {
		case tag == skipsRules:
			return false
		case tag == "", isPointer && (tag == "omitempty" || tag == "omitnil"):
		case tag == "required" && !isPointer && p.refusesZero(embedded.Type):
		default:
			p.mistakes = append(p.mistakes, fmt.Sprintf("%s: the rules %q on the embedded %s have no field to apply to; move them to its fields", at.outer, tag, embedded.Name))
		}
	}
	return true
}

// refusesZero reports whether some field of a struct can't be left out.
func (p *planner) refusesZero(t reflect.Type) bool {
	return p.structPlan(t).judge(reflect.Zero(t)) != nil
}

func (p *planner) plan(at site, goType reflect.Type, choices []choice) *plan {
	made := &plan{holder: holderOf(goType), goType: goType}
	entersFields := p.isNestedStruct(made.value)
	if len(choices) > 0 && gotype.Implements[interface{ ValidatorValue() any }](made.value) {
		p.mistake(at, "the rules would judge what %s.ValidatorValue returns, whose type is not known; replace the field", made.value)
		return made
	}
	for i, c := range choices {
		if c.is("dive") {
			p.dive(at, made, choices[i+1:])
			break
		}
		if c.is("structonly") || c.is("nostructlevel") {
			entersFields = false
			made.steps = append(made.steps, step{allowed: everything(), name: c.name()}) // it still refuses nil
			break
		}
		s, err := p.step(at, made.holder, c)
		if err != nil {
			p.mistake(at, "the rule %q %v", c, err)
			continue
		}
		s.name = c.name()
		made.steps = append(made.steps, s)
	}
	if entersFields {
		made.fields = p.structPlan(made.value)
	}
	return made
}

func (p *planner) isNestedStruct(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && p.fixedKind(t) == 0 && !isTime(t)
}

// dive plans the items of a collection, and the keys of a map.
func (p *planner) dive(at site, made *plan, choices []choice) {
	if !isCollection(made.value) {
		p.mistake(at, `the rule "dive" needs a slice, an array or a map, not %s`, made.value)
		return
	}
	made.steps = append(made.steps, step{allowed: everything(), name: "dive"}) // it refuses a nil pointer
	if len(choices) > 0 && choices[0].is("keys") {
		end := slices.IndexFunc(choices, func(c choice) bool { return c.is("endkeys") })
		if end < 0 || made.value.Kind() != reflect.Map {
			p.mistake(at, `the rule "keys" needs a map, and "endkeys" after it`)
			return
		}
		made.keys = p.plan(at, made.value.Key(), choices[1:end])
		choices = choices[end+1:]
	}
	made.items = p.plan(at, made.value.Elem(), choices)
}

func (p *planner) step(at site, h holder, c choice) (step, error) {
	if g := gates[c[0].name]; g != 0 && c.is(c[0].name) {
		return step{gate: g}, nil
	}
	var options []step
	for _, rule := range c {
		s, err := p.single(at, h, rule)
		if err != nil {
			return step{}, err
		}
		options = append(options, s)
	}
	if len(options) == 1 {
		return options[0], nil
	}
	return anyOf(options)
}

// single returns the step for one rule. The app's own rules come first.
func (p *planner) single(at site, h holder, rule writtenRule) (step, error) {
	for _, own := range slices.Backward(p.Rules) {
		if own.Name == rule.name {
			return own.step(h.value, rule.param)
		}
	}
	if isRelation(rule.name) {
		r, err := p.relation(at, h, rule)
		return step{relation: r}, err
	}
	allowed, err := builtIn(h, rule)
	return step{allowed: allowed, isRequired: rule.name == "required", passesNil: rule.name == "isdefault"}, err
}

// anyOf returns the step that passes if one of several does.
func anyOf(options []step) (step, error) {
	var allowed set
	var related []*relation
	for _, s := range options {
		switch {
		case s.replacement != nil:
			return step{}, errors.New("has a type that can't be one of several choices; declare the field with builders")
		case s.relation != nil:
			related = append(related, s.relation)
		default:
			allowed = allowed.or(s.allowed)
		}
	}
	if related == nil {
		return step{allowed: allowed}, nil
	}
	return step{relation: eitherOf(allowed, related)}, nil
}
