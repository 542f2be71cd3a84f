// Package derive turns Go structs into declared types.
//
// [From] follows encoding/json alone. [FromTags] also reads the tags of echo's
// Bind and of go-playground/validator, in two stages. The planner first parses
// the rules into plans, which can judge any Go value as the validator does. The
// deriver then writes as much of each plan as it can as constraints, which
// exports show, and leaves the rest to check functions that run the plan.
package derive

import (
	"fmt"
	"maps"
	"mime/multipart"
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// Options are what a derivation needs besides the struct.
type Options struct {
	Site decl.Site
	// Kinds has the types of package contract that stand for a kind.
	Kinds map[reflect.Type]model.Kind
	// Overrides replace the struct's fields of the same names.
	Overrides []decl.Field
	Rules     []*Rule
}

func (o *Options) override(name string) (decl.Field, bool) {
	for _, field := range slices.Backward(o.Overrides) {
		if field.Name == name {
			return field, true
		}
	}
	return decl.Field{}, false
}

// From returns the object that encoding/json makes of a struct.
func From(goType reflect.Type, options Options) *decl.Type {
	return newDeriver("From", goType, options).object(nil)
}

// FromTags returns the object that Bind and the validator make of a struct.
func FromTags(goType reflect.Type, options Options) *decl.Type {
	d := newDeriver("FromTags", goType, options)
	d.readsTags = true
	d.Kinds = map[reflect.Type]model.Kind{reflect.TypeFor[multipart.FileHeader](): model.Binary}
	maps.Copy(d.Kinds, options.Kinds)
	if goType.Kind() != reflect.Struct {
		return d.object(nil)
	}
	var object *decl.Type
	err := guarded(func() error {
		object = d.taggedObject()
		return nil
	})
	if err != nil {
		return d.mistake("a rule's function failed on a zero or empty value: %v", err)
	}
	return object
}

func (d *deriver) taggedObject() *decl.Type {
	rules, mistakes := planStruct(d.root, &d.Options)
	object := d.object(rules)
	object.Mistakes = append(object.Mistakes, mistakes...)
	if readsOwnJSON(d.root) && rules.hasRules() {
		// The constraints judge what is sent, and this what the method makes of it.
		object.Checks = append(object.Checks, rules.wholeCheck())
	}
	return object
}

// A deriver derives one struct, the root, and the types inside it.
type deriver struct {
	Options
	caller    string // the public function, for mistakes
	root      reflect.Type
	readsTags bool
	entries   map[entryKey]*entry
}

func newDeriver(caller string, root reflect.Type, options Options) *deriver {
	return &deriver{Options: options, caller: caller, root: root, entries: map[entryKey]*entry{}}
}

const notItsFields = "%s marshals itself as something other than its fields; declare that with builders"

// object derives the root. It is written out even if it also has a definition.
func (d *deriver) object(rules *structPlan) *decl.Type {
	switch {
	case d.root.Kind() != reflect.Struct:
		return d.mistake("%s needs a struct, and %s is none", d.caller, d.root)
	case !writesItsFields(d.root) && (!d.readsTags || readsOwnJSON(d.root)):
		return d.mistake(notItsFields, d.root)
	}
	definition := d.structEntry(d.root, rules).definition
	object := *definition.Type
	object.Checks, object.Mistakes = slices.Clip(object.Checks), slices.Clip(object.Mistakes)
	object.Derivation = definition.Derivation

	var known []string
	for _, field := range object.Fields {
		known = append(known, field.Name)
	}
	for _, override := range d.Overrides {
		if !slices.Contains(known, override.Name) {
			text := fmt.Sprintf("%s has no field %q to override%s", d.root, override.Name, names.Suggest(override.Name, known))
			object.Mistakes = append(object.Mistakes, text)
		}
	}
	return &object
}

func (d *deriver) mistake(format string, args ...any) *decl.Type {
	return &decl.Type{Site: d.Site, Mistakes: []string{fmt.Sprintf(format, args...)}}
}
