package derive

import (
	"fmt"
	"reflect"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
)

// structEntry derives a struct, with its rules if it is given any.
func (d *deriver) structEntry(goType reflect.Type, rules *structPlan) *entry {
	return d.entry(goType, rules.hasRules(), func() *decl.Type {
		object := &decl.Type{Kind: model.Object, Site: d.Site, Fields: []decl.Field{}}
		if d.readsTags {
			d.addTaggedFields(object, goType, rules)
		} else {
			d.addJSONFields(object, goType)
		}
		return object
	})
}

// overrideIn returns the override for a struct's field, if the struct is the root.
func (d *deriver) overrideIn(goType reflect.Type, name string) (decl.Field, bool) {
	field, found := d.override(name)
	return field, found && goType == d.root
}

func (d *deriver) addJSONFields(object *decl.Type, goType reflect.Type) {
	for _, f := range gotype.Fields(goType) {
		field, isOverridden := d.overrideIn(goType, f.Name)
		if !isOverridden {
			field = decl.Field{Name: f.Name, Type: d.position(f.Type, nil)}
			field.Type.Optional = mayBeOmitted(f) || gotype.IsOpt(f.Type)
			d.quote(field.Type, f)
		}
		object.Fields = append(object.Fields, field)
	}
}

// quote applies the json tag's string option, if the field has it.
func (d *deriver) quote(t *decl.Type, f gotype.Field) {
	// encoding/json applies the option through one pointer, and through no wrapper.
	h := holderOf(f.Type)
	if !f.Quoted || h.isWrapper() || len(h.layers) > 1 && !h.isOpt() {
		return
	}
	for _, variant := range t.Variants {
		d.quote(variant, f)
	}
	switch {
	case t.Kind.IsNumeric(), t.Kind == model.Boolean:
		t.Quoted = true
	case t.Kind == model.Literal:
		t.Mistakes = append(t.Mistakes, "a boolean with the string option can't be held to one value; remove the option or the rule")
	case t.Kind == model.String && !hasMethods(h.value):
		t.Mistakes = append(t.Mistakes, "the string option would put this string inside another, which no contract can describe; remove the option")
	}
}

func (d *deriver) addTaggedFields(object *decl.Type, goType reflect.Type, rules *structPlan) {
	var whyOnlyInput string
	if !writesItsFields(goType) {
		whyOnlyInput = fmt.Sprintf(notItsFields, goType)
	}
	for _, f := range taggedFields(goType) {
		f.tags.WhyOnlyInput = whyOnlyInput
		field, isOverridden := d.overrideIn(goType, f.name)
		if isOverridden {
			object.Fields = append(object.Fields, placedLike(field, f))
			continue
		}
		p := rules.planOf(f.name)
		t := d.taggedField(f, p)
		object.Fields = append(object.Fields, decl.Field{Name: f.name, Type: t})
		if p != nil {
			object.Checks = append(object.Checks, d.fieldChecks(goType, f, p)...)
		}
	}
}

// placedLike gives an override the tags of the field that it replaces, unless it
// has a place or a wire name of its own.
func placedLike(override decl.Field, f taggedField) decl.Field {
	if override.Type != nil && override.Type.In == "" && override.Type.As == "" {
		override.Type = new(*override.Type)
		override.Type.Tags = &f.tags
	}
	return override
}

func (d *deriver) taggedField(f taggedField, p *plan) *decl.Type {
	h := holderOf(f.Type)
	t := d.position(f.Type, p)
	if f.isReadAsParam() {
		t = d.paramField(f, p)
	}
	t.Tags, t.Description = &f.tags, f.Tag.Get("doc")
	t.Optional = t.ZeroIfNone && mayBeOmitted(f.Field) || f.BehindPointer || h.isOpt() && p.passesZero()
	d.quote(t, f.Field)
	readTimeFormat(t, f, h.value)
	d.readSamples(t, f)
	return t
}

// fieldChecks returns the checks on a struct that one of its fields needs.
func (d *deriver) fieldChecks(goType reflect.Type, f taggedField, p *plan) []model.Check {
	// The fields behind an embedded pointer are required only once one of them is sent.
	isUndeclared := d.exceedsConstraints(p) || f.BehindPointer && !p.passesZero() || f.isReadAsParam() && p.hasRules()
	switch {
	case isUndeclared:
		return []model.Check{fieldCheck(goType, fieldPlan{f, p}, allRules)}
	case p.hasRelations():
		return []model.Check{fieldCheck(goType, fieldPlan{f, p}, relations)}
	}
	return nil
}
