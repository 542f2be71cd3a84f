package resolve

import (
	"cmp"
	"net/http"
	"slices"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// typ resolves a type. Some keys, such as "as", are allowed only in certain
// positions; positional lists those that this position allows.
func (r *resolver) typ(declared *decl.Type, where decl.Where, positional ...string) *model.Type {
	where = where.At(declared.Site)
	if declared.Kind == 0 { // its mistake has been reported
		return brokenType()
	}
	keysFit := r.checkKeys(declared, where, positional)
	if !keysFit {
		return brokenType()
	}
	t := &model.Type{Kind: declared.Kind, Rules: declared.Rules, Doc: declared.Doc, Checks: checksOf(declared)}
	for _, link := range chain(declared) {
		t.Nullable = t.Nullable || link.Nullable
		t.DefaultOnNull = t.DefaultOnNull || link.DefaultOnNull
		t.ZeroIfNone = t.ZeroIfNone || link.ZeroIfNone
	}
	switch t.Kind {
	case model.Literal:
		t.Value = declared.Value
	case model.String:
		t.ViaParam = declared.ViaParam
	case model.Unknown:
		t.FloatNumbers = declared.FloatNumbers
	case model.DateTime:
		t.Precision = r.timePrecision
	case model.Object:
		r.object(t, declared, where)
	case model.Array, model.Record:
		t.Of = r.typ(declared.Of, where)
	case model.Union:
		r.union(t, declared, where)
	case model.Reference:
		t.Target = r.named[declared.Target]
	}
	rulesApply := r.checkRules(t, where)
	if !rulesApply {
		return brokenType()
	}
	r.values(t, declared, where)
	return t
}

func brokenType() *model.Type { return &model.Type{Kind: model.Unknown, Broken: true} }

// values gives a type its default and its example, and holds those and the values
// of its enum to the type.
func (r *resolver) values(t *model.Type, declared *decl.Type, where decl.Where) {
	if owner := declaring(declared, hasDefault); owner != nil {
		t.Default = r.sampleOf(owner.Default)
	} else if t.DefaultOnNull {
		r.mistakes.Add(where, "default_on_null needs a default")
		t.DefaultOnNull = false
	}
	r.checkSample("default", declared.Default, t, where)
	t.Example = r.checkSample("example", declared.Example, t, where)
	unlisted := *t
	unlisted.Enum = nil
	for _, value := range t.Enum {
		r.checkSample("enum value", value, &unlisted, where)
	}
}

func (r *resolver) object(t *model.Type, declared *decl.Type, where decl.Where) {
	for _, field := range declared.Fields {
		t.Fields = append(t.Fields, r.field(field, where, keysOfField...))
	}
	r.checkWireNames(t.Fields, where)
	if declared.Of == nil {
		t.IgnoreUnknown = r.ignoresUnknown(declared, where)
		return
	}
	t.Of = r.typ(declared.Of, where)
	if len(t.Fields) == 0 {
		t.Kind = model.Record
	}
}

func (r *resolver) ignoresUnknown(object *decl.Type, where decl.Where) bool {
	r.oneOf(where, `"unknown"`, object.Unknown, decl.Ignore, decl.Reject)
	return cmp.Or(object.Unknown, r.source.Unknown) == decl.Ignore
}

func (r *resolver) field(declared decl.Field, object decl.Where, positional ...string) *model.Field {
	if declared.Type.ReadOnly && declared.Type.WriteOnly {
		r.mistakes.Add(object.In("field", declared.Name).At(declared.Type.Site), "the field is both read-only and write-only; remove one")
	}
	return &model.Field{
		Name:     declared.Name,
		FormWire: declared.Type.FormAs,
		ReadOnly: declared.Type.ReadOnly, WriteOnly: declared.Type.WriteOnly,
		Wire:     cmp.Or(declared.Type.As, names.Format(declared.Name, r.source.KeyFormat)),
		Type:     r.typ(declared.Type, object.In("field", declared.Name), positional...),
		Optional: declaring(declared.Type, func(t *decl.Type) bool { return t.Optional }) != nil,

		MayLackDefault: r.source.OnlyDeclaredErrors && declared.Type.Optional,
	}
}

func (r *resolver) checkWireNames(fields []*model.Field, where decl.Where) {
	type placed struct {
		place model.Place
		wire  string
	}
	first := map[placed]*model.Field{}
	for _, field := range fields {
		key := placed{field.In, field.Wire}
		if field.In == model.Header {
			key.wire = http.CanonicalHeaderKey(field.Wire)
		}
		if other := first[key]; other != nil {
			r.mistakes.Add(where, "the fields %q and %q both have the wire name %q; rename one", other.Name, field.Name, field.Wire)
		}
		first[key] = field
	}
}

func (r *resolver) union(t *model.Type, declared *decl.Type, where decl.Where) {
	key := declared.Discriminator
	t.Exclusive = declared.Exclusive && key == ""
	if key != "" {
		t.Discriminator = &model.Field{Name: key, Wire: names.Format(key, r.source.KeyFormat)}
	}
	for i, source := range declared.Variants {
		where := whereVariant(where, i).At(source.Site)
		variant := &model.Variant{Type: r.typ(source, where, "tag")}
		if variant.Type.DefaultOnNull && key != "" {
			r.mistakes.Add(where, "a tagged variant can't have default_on_null; give the union that default")
		}
		switch {
		case key == "" && source.Tag != nil:
			r.mistakes.Add(where, "the variant has a tag, but its union has no discriminator")
		case key != "" && source.Tag == nil:
			r.mistakes.Add(where, "the variant needs a tag, its value for %q", key)
		case key != "":
			if slices.ContainsFunc(t.Variants, func(v *model.Variant) bool { return v.Tag == *source.Tag }) {
				r.mistakes.Add(where, "the tag %q is used twice; give each variant its own", *source.Tag)
			}
			variant.Tag = *source.Tag
			r.onceBuilt = append(r.onceBuilt, func() { variant.Tagged = r.tagged(variant, t.Discriminator, where) })
		}
		t.Variants = append(t.Variants, variant)
	}
}

// tagged returns the object of a variant with the discriminator among its fields.
func (r *resolver) tagged(variant *model.Variant, key *model.Field, where decl.Where) *model.Type {
	object := *variant.Type.Base()
	if object.Kind != model.Object {
		if !object.Broken {
			r.mistakes.Add(where, "the variant %q is a %s; a tagged variant must be an object", variant.Tag, object.Kind)
		}
		return brokenType()
	}
	tag := &model.Field{
		Name: key.Name, Wire: key.Wire, IsTag: true,
		Type: &model.Type{Kind: model.Literal, Value: jsontree.String(variant.Tag)},
	}
	if own := object.Field(key.Name); own != nil {
		isTagLiteral := tag.Type.Value.Equal(own.Type.Base().Value) && !own.Type.Nullable
		isAlwaysSent := own.Required(model.Input) && own.Required(model.Output)
		switch {
		case own.Wire != key.Wire:
			r.mistakes.Add(where, "the variant sends %q as %q, but its union sends it as %q", key.Name, own.Wire, key.Wire)
		case isTagLiteral && isAlwaysSent && !variant.Type.Nullable:
			return variant.Type
		}
		r.onceWhole = append(r.onceWhole, func() {
			if len(r.reader.Issues(own.Type, tag.Type.Value.Compact(), model.Input)) > 0 {
				r.mistakes.Add(where, "the variant's field %q cannot hold its tag %q; remove the field", key.Name, variant.Tag)
			}
		})
		object.Fields = slices.DeleteFunc(slices.Clone(object.Fields), func(f *model.Field) bool { return f == own })
	}
	object.Fields = append([]*model.Field{tag}, object.Fields...)
	object.Checks = variant.Type.Checks
	object.Nullable, object.DefaultOnNull = false, false // null has no tag
	object.Default, object.Example = nil, nil
	r.checkWireNames(object.Fields, where)
	return &object
}

// sampleOf returns the one sample that all uses of a declared value share.
func (r *resolver) sampleOf(value *jsontree.Value) *model.Sample {
	if r.samples[value] == nil {
		r.samples[value] = &model.Sample{Declared: value.Compact()}
	}
	return r.samples[value]
}

// checkSample holds a declared value, if there is one, against its own type,
// and finds its wire form.
func (r *resolver) checkSample(what string, value *jsontree.Value, t *model.Type, where decl.Where) *model.Sample {
	if value == nil {
		return nil
	}
	sample := r.sampleOf(value)
	r.onceWhole = append(r.onceWhole, func() {
		wire, err := r.reader.WireForm(t, sample)
		if err != nil {
			r.mistakes.Add(where, "the %s %s breaks its own type: %v", what, value, err)
			r.mistakes.Samples = append(r.mistakes.Samples, decl.BadSample{Value: value, Err: err})
		}
		sample.Wire = wire
	})
	return sample
}

// checkFinite finds named types that no finite value fits, because each value
// would have to contain another.
func (r *resolver) checkFinite() {
	depths := r.api.LeastDepths()
	for i, named := range r.api.Types {
		if _, finite := depths[named]; !finite {
			r.mistakes.Add(r.wheres[i], "every value would have to contain another without end; make a field optional or nullable")
		}
	}
}
