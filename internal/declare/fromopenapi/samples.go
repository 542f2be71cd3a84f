package fromopenapi

import (
	"slices"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/registry"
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
