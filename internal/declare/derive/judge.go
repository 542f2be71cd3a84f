package derive

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/model"
)

// This file runs plans on Go values. Each function returns the first failure.

// A reach says which rules of a plan are run.
type reach struct {
	own       bool // those on the value alone, and all of a nested struct's
	relations bool // those that look at another field
	// isPartial says that any field may have been left out, as after Partial.
	isPartial bool
}

var (
	ownRules  = reach{own: true}
	relations = reach{relations: true}
	allRules  = reach{own: true, relations: true}
)

// judge judges v, which stands in the struct parent.
func (p *plan) judge(v, parent reflect.Value, r reach) error {
	if p == nil {
		return nil
	}
	c := p.open(v)
	for i, s := range p.steps {
		if s.gate != 0 && s.gate.skips(p.holder, c) || i == 0 && s.passesNil && c.isNone() {
			return nil
		}
		if err := s.judge(c, parent, r); err != nil {
			return s.blamed(err)
		}
	}
	if c.isNone() {
		return nil
	}
	return p.judgeContents(c.value, parent, r)
}

func (s step) judge(c content, parent reflect.Value, r reach) error {
	switch {
	case s.gate != 0:
		return nil
	case s.relation != nil && s.relation.isConditional:
		return s.relation.run(c, parent, r)
	case c.isAbsent && !s.isRequired:
		return nil
	case c.isNone() && r.own:
		return errMissing()
	case c.isNone():
		return nil
	case s.relation != nil:
		return s.relation.run(c, parent, r)
	case !r.own:
		return nil
	case s.replacement != nil && c.isZero():
		return errMissing() // nothing here can tell whether the type takes a zero
	case s.replacement != nil:
		return nil
	}
	return s.allowed.judge(c.value)
}

func (p *plan) judgeContents(v, parent reflect.Value, r reach) error {
	switch {
	case p.fields != nil && r.own:
		return p.fields.judge(v)
	case p.items == nil:
		return nil
	case v.Kind() == reflect.Map:
		return p.judgeEntries(v, parent, r)
	}
	for i := range v.Len() {
		if err := p.items.judge(v.Index(i), parent, r); err != nil {
			return under(i, err)
		}
	}
	return nil
}

// judgeEntries reports the failure with the least key, so that answers are stable.
func (p *plan) judgeEntries(v, parent reflect.Value, r reach) error {
	var least string
	var failure error
	for key, value := range v.Seq2() {
		err := p.keys.judge(key, parent, r)
		if err == nil {
			err = p.items.judge(value, parent, r)
		}
		if err == nil {
			continue
		}
		if text := fmt.Sprint(key); failure == nil || text < least {
			least, failure = text, err
		}
	}
	return under(least, failure)
}

func (s *structPlan) judge(v reflect.Value) error {
	for _, f := range s.fields {
		if err := f.judge(v, allRules); err != nil {
			return err
		}
	}
	return nil
}

// judge judges the field in its outer struct.
func (f fieldPlan) judge(outer reflect.Value, r reach) error {
	v, err := outer.FieldByIndexErr(f.Index)
	if err != nil {
		return nil // the validator does not enter a nil embedded pointer
	}
	if r.isPartial && v.IsZero() {
		r.own = false
	}
	parent := outer
	if len(f.Index) > 1 {
		parent = reflect.Indirect(outer.FieldByIndex(f.parentIndex()))
	}
	return under(f.name, f.plan.judge(v, parent, r))
}

// fieldCheck returns the check on a struct that judges one of its fields.
func fieldCheck(goType reflect.Type, f fieldPlan, r reach) model.Check {
	partial := r
	partial.isPartial = true
	names := []string{f.name}
	for _, related := range f.plan.relations() {
		names = append(names, related.names...)
	}
	return model.Check{
		GoType: goType, Fields: names,
		Run:        func(v reflect.Value) error { return f.judge(v, r) },
		RunPartial: func(v reflect.Value) error { return f.judge(v, partial) },
	}
}

// wholeCheck returns the check that runs all of a struct's rules.
func (s *structPlan) wholeCheck() model.Check { return model.Check{GoType: s.goType, Run: s.judge} }

func errMissing() error { return errors.Invalid(errors.FieldMissing, "Required") }

func errInvalid(detail string) error { return errors.Invalid(errors.ValueInvalid, detail) }

// under returns the issues of err, if there is one, one step further from the root.
func under(step any, err error) error {
	return changed(err, func(issue *errors.Issue) { issue.Path = slices.Concat(errors.Path{step}, issue.Path) })
}

// blamed returns the issues of err with the step's name.
func (s step) blamed(err error) error {
	return changed(err, func(issue *errors.Issue) { issue.Meta.Rule = s.name })
}

// changed returns changed copies of the issues that a check function reports by err.
func changed(err error, change func(*errors.Issue)) error {
	var copies []error
	for _, issue := range report.IssuesOf(err) {
		change(&issue)
		copies = append(copies, &issue)
	}
	return errors.Join(copies...)
}

// valueCheck returns the check on a value that is sent, for the part of the plan's
// own steps that a set has. The steps themselves then say what is wrong.
func (p *plan) valueCheck(allowed set) model.Check {
	return model.Check{GoType: p.value, Run: func(v reflect.Value) error {
		err := allowed.judge(v)
		if err == nil {
			return nil
		}
		for _, s := range p.steps {
			if s.allowed != nil && s.allowed.judge(v) != nil {
				return s.blamed(s.allowed.judge(v))
			}
		}
		return err
	}}
}
