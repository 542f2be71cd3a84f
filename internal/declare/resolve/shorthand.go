package resolve

import (
	"cmp"
	"maps"
	"slices"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// expand returns a copy of the declaration that a document can hold: lenient,
// extend, pick, omit, partial, struct tags and imports are replaced by their outcome.
func expand(declared *decl.API, mistakes *decl.Mistakes) *decl.API {
	api := copyAPI(declared)
	scopes := scopesOf(api)
	linkDerived(scopes)
	link(scopes, mistakes)
	for _, s := range scopes {
		if s.contract != nil && s.contract.Lenient {
			s.walk(func(t *decl.Type, _ decl.Where) { makeLenient(t) })
		}
	}
	f := flattener{mistakes: mistakes, done: map[*decl.Type]bool{}}
	for _, s := range scopes {
		for _, definition := range *s.types {
			f.flatten(definition.Type, s.where.In("type", definition.Name))
		}
		if s.own != nil {
			f.flatten(s.own, s.where)
		}
	}
	placeFields(api, scopes, mistakes)
	describeSchemes(api, mistakes)
	hoist(api)
	return api
}

func describeSchemes(api *decl.API, mistakes *decl.Mistakes) {
	api.Schemes = slices.Clone(api.Schemes)
	for _, name := range slices.Sorted(maps.Keys(api.SchemeDescriptions)) {
		i := slices.IndexFunc(api.Schemes, func(s model.Scheme) bool { return s.Name == name })
		if i < 0 {
			mistakes.Add(decl.Where{Site: api.Site}, "there is no security scheme %q to describe", name)
			continue
		}
		api.Schemes[i].Description = api.SchemeDescriptions[name]
	}
}

func makeLenient(object *decl.Type) {
	for i, field := range object.Fields {
		if field.Spread || field.Type.Required || field.Type.Tags != nil { // tags say exactly what is required
			continue
		}
		t := *field.Type
		t.Optional = true
		if !t.NotNull {
			t.Nullable = true
			if owner := declaring(&t, hasDefault); owner != nil && owner.Default.Kind != jsonscan.Null {
				t.DefaultOnNull = true
			}
		}
		object.Fields[i].Type = &t
	}
}

// A flattener replaces extended and derived objects by plain lists of fields.
// The objects that come of it share their fields' types with their sources.
type flattener struct {
	mistakes *decl.Mistakes
	done     map[*decl.Type]bool // false while a type is being flattened
}

// flatten reports false if t is needed in order to flatten itself.
func (f flattener) flatten(t *decl.Type, where decl.Where) bool {
	if done, seen := f.done[t]; seen {
		return done
	}
	f.done[t] = false
	where = where.At(t.Site)
	for i, variant := range t.Variants {
		f.flatten(variant, whereVariant(where, i))
	}
	if t.Of != nil {
		f.flatten(t.Of, where)
	}
	if t.Fields != nil {
		f.merge(t, where)
	}
	for _, step := range t.Steps {
		f.apply(step, t, where)
	}
	if t.Lenient {
		makeLenient(t)
	}
	f.done[t] = true
	return true
}

// merge replaces each extended object among the fields by that object's fields. A
// later field replaces an earlier one of its name, and keeps that one's position.
func (f flattener) merge(object *decl.Type, where decl.Where) {
	merged := []decl.Field{}
	position, own := map[string]int{}, map[string]bool{}
	add := func(field decl.Field) {
		if i, replaces := position[field.Name]; replaces {
			if merged[i].Type.ReadOnly {
				field.Type = new(*field.Type)
				field.Type.ReplacesReadOnly = true
			}
			merged[i] = field
			return
		}
		position[field.Name] = len(merged)
		merged = append(merged, field)
	}
	for _, field := range object.Fields {
		if !field.Spread {
			if own[field.Name] {
				f.mistakes.Add(where.In("field", field.Name).At(field.Type.Site), "the field is declared twice; remove one")
			}
			own[field.Name] = true
			f.flatten(field.Type, where.In("field", field.Name))
			add(field)
			continue
		}
		source := f.source(field.Type, where)
		if source == nil {
			object.Steps = nil
			continue
		}
		for _, inherited := range source.Fields {
			add(inherited)
		}
		inheritRules(object, source, checksOf(field.Type))
	}
	object.Fields = merged
}

// inheritRules gives an object the rules and the check functions of one that it
// extends or is derived from. Its own rules win.
func inheritRules(object, source *decl.Type, checks []model.Check) {
	object.Unknown = cmp.Or(object.Unknown, source.Unknown)
	object.Of = cmp.Or(object.Of, source.Of)
	object.Min, object.Max = cmp.Or(object.Min, source.Min), cmp.Or(object.Max, source.Max)
	object.KeyPattern = cmp.Or(object.KeyPattern, source.KeyPattern)
	if object.Steps != nil {
		// A function that may look at any field can't be trusted on fewer.
		checks = slices.DeleteFunc(checks, func(c model.Check) bool { return c.Fields == nil })
	}
	object.Checks = append(checks, object.Checks...)
}

// source returns the flattened object that is extended, or nil.
func (f flattener) source(extended *decl.Type, where decl.Where) *decl.Type {
	source := declaring(extended, isBase)
	if source.Kind == 0 { // its mistake has been reported
		return nil
	}
	if source.Kind != model.Object {
		f.mistakes.Add(where, "Extend, Pick, Omit and Partial need an object, not a %s; for a body of another type, use a field with .In(contract.Payload)", source.Kind)
		return nil
	}
	isFlat := f.flatten(source, where)
	if !isFlat {
		f.mistakes.Add(where, "the object is derived from a type that contains it; give the derived object a name with Define, and use Ref")
		return nil
	}
	return source
}

// apply carries out a Pick, an Omit or a Partial.
func (f flattener) apply(step decl.Step, object *decl.Type, where decl.Where) {
	var known []string
	for i, field := range object.Fields {
		known = append(known, field.Name)
		if step.Verb == decl.Partial {
			object.Fields[i].Type = f.withoutDefault(field.Type, where)
			object.Fields[i].Type.Optional = true
		}
	}
	isLost := func(name string) bool { return slices.Contains(step.Names, name) != (step.Verb == decl.Pick) }
	object.Checks = slices.DeleteFunc(slices.Clone(object.Checks), func(c model.Check) bool { return slices.ContainsFunc(c.Fields, isLost) })
	for i, check := range object.Checks {
		if step.Verb == decl.Partial && check.RunPartial != nil {
			object.Checks[i].Run = check.RunPartial
		}
	}
	for _, name := range step.Names {
		if !slices.Contains(known, name) {
			f.mistakes.Add(where, "%s names the field %q, which the object lacks%s", step.Verb, name, names.Suggest(name, known))
		}
	}
	object.Fields = slices.DeleteFunc(object.Fields, func(field decl.Field) bool { return isLost(field.Name) })
}

// withoutDefault returns a copy of t that has no default. A reference cannot
// drop the default of what it names, so that type is written out in its place.
func (f flattener) withoutDefault(t *decl.Type, where decl.Where) *decl.Type {
	use := *t
	use.Default = nil
	for declaring(&use, hasDefault) != nil {
		isFlat := f.flatten(use.Target.Type, where)
		if !isFlat {
			f.mistakes.Add(where, "Partial cannot drop the default of %q, which contains this object; give the field the default", use.To)
			break
		}
		named := *use.Target.Type
		named.Default, named.ExportAs = nil, ""
		named.Site, named.As, named.FormAs, named.In, named.Tags = use.Site, use.As, use.FormAs, use.In, use.Tags
		named.ReadOnly, named.WriteOnly = use.ReadOnly, use.WriteOnly
		named.Nullable, named.Deprecated = named.Nullable || use.Nullable, named.Deprecated || use.Deprecated
		named.Description, named.Example = cmp.Or(use.Description, named.Description), cmp.Or(use.Example, named.Example)
		named.Checks = slices.Concat(named.Checks, use.Checks)
		use = named
	}
	use.DefaultOnNull = false
	return &use
}
