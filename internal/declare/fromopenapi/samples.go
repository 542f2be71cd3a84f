package fromopenapi

import (
	"cmp"
	"slices"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// A sample is a default, an example or a value of an enum. Only the resolved type
// can say whether it fits.
type sample struct {
	what string
	at   *node
}

// newSample returns a copy of a value whose address stands for this one use.
func (c *converter) newSample(what string, at, value *node) *jsontree.Value {
	c.spendOnValue(value)
	use := new(*value)
	c.samples[use] = sample{what, at}
	return use
}

func (c *converter) setDefault(t *decl.Type, value *node) {
	t.Default = c.newSample("default", value, value)
}

func (c *converter) setExample(t *decl.Type, value *node) {
	t.Example = c.newSample("example", value, value)
}

// withoutUndeclaredKeys drops from a sample what an open object drops from a
// request. In a contract's sample, such a key is taken for a slip.
func (c *converter) withoutUndeclaredKeys(value *node, t *decl.Type) *node {
	if !kindOf(value).has(objects | arrays) {
		return value
	}
	holder, tagKey := c.holderOf(value, t)
	if holder == nil {
		return value
	}
	kept := &node{Kind: value.Kind}
	for _, item := range value.Items {
		kept.Items = append(kept.Items, c.withoutUndeclaredKeys(item, holder.Of))
	}
	for _, member := range value.Members {
		i := slices.IndexFunc(holder.Fields, func(f decl.Field) bool { return f.Name == member.Key })
		switch {
		case i >= 0:
			kept.Add(member.Key, c.withoutUndeclaredKeys(member.Value, holder.Fields[i].Type))
		case holder.Of != nil:
			kept.Add(member.Key, c.withoutUndeclaredKeys(member.Value, holder.Of))
		case holder.Unknown == decl.Reject || member.Key == tagKey:
			kept.Add(member.Key, member.Value)
		}
	}
	return kept
}

// holderOf returns the array, record or object within t that a value is most
// likely meant for, or nil, and the discriminator that picked it.
func (c *converter) holderOf(value *node, t *decl.Type) (holder *decl.Type, tagKey string) {
	base := c.definitions.base(t)
	for _, variant := range base.Variants {
		if variant.Tag != nil && *variant.Tag != textOf(value.Get(base.Discriminator)) {
			continue
		}
		if holder, tagKey = c.holderOf(value, variant); holder != nil {
			return holder, cmp.Or(base.Discriminator, tagKey)
		}
	}
	isMissing := func(f decl.Field) bool { return !f.Type.Optional && value.Get(f.Name) == nil }
	hasKeys := base.Kind == model.Record || base.Kind == model.Object && !slices.ContainsFunc(base.Fields, isMissing)
	if hasKeys && kindOf(value) == objects || base.Kind == model.Array && kindOf(value) == arrays {
		return base, ""
	}
	return nil, ""
}

// resolve returns the API without the samples that break their own types.
func (c *converter) resolve() (*registry.Registry, error) {
	for {
		api := registry.New(c.api, &decl.Mistakes{})
		resolved, err := api.Resolve()
		if err == nil {
			return api, nil
		}
		if !c.dropSamples(resolved.BadSamples()) {
			return nil, err
		}
	}
}

// dropSamples reports whether any of the bad samples was the document's.
func (c *converter) dropSamples(bad []decl.BadSample) bool {
	isDropped := map[*jsontree.Value]bool{}
	for _, b := range bad {
		s, isOurs := c.samples[b.Value]
		if !isOurs {
			continue
		}
		delete(c.samples, b.Value)
		isDropped[b.Value] = true
		c.note(s.at, "the %s does not fit its schema, and is left out: %s", s.what, printable(b.Err.Error()))
	}
	types := c.allTypes()
	for _, t := range types {
		if isDropped[t.Default] {
			t.Default = nil
		}
		if isDropped[t.Example] {
			t.Example = nil
		}
		c.dropEnumValues(t, isDropped)
	}
	c.relaxOneOfs(types)
	return len(isDropped) > 0
}

func (c *converter) dropEnumValues(t *decl.Type, isDropped map[*jsontree.Value]bool) {
	if t.Enum == nil {
		return
	}
	t.Enum = slices.DeleteFunc(slices.Clone(t.Enum), func(v *jsontree.Value) bool { return isDropped[v] })
	if len(t.Enum) == 0 {
		t.Enum, c.loose[t] = nil, true
	}
}
