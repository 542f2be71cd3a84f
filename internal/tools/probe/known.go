package probe

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// CheckKnown returns an error for a known value that no input has a use for,
// since a mistyped name would otherwise go unnoticed.
func (p *Prober) CheckKnown() error {
	if len(p.Known) == 0 {
		return nil
	}
	var usable []string
	for _, action := range p.API.Actions {
		for _, name := range fieldNames(action) {
			usable = append(usable, name, action.ID()+"."+name)
		}
	}
	for _, scheme := range p.API.Schemes {
		if scheme.In == model.Query {
			usable = append(usable, scheme.Key)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(p.Known)) {
		if !slices.Contains(usable, name) {
			return fmt.Errorf("no input has a field %q for the known value%s", name, names.Suggest(name, usable))
		}
	}
	return nil
}

// fieldNames returns the declared names of an input's fields, at any depth.
func fieldNames(action *model.Action) []string {
	var found []string
	seen := map[*model.Type]bool{}
	var visit func(t *model.Type)
	visit = func(t *model.Type) {
		base := t.Base()
		if seen[base] {
			return
		}
		seen[base] = true
		for _, field := range base.Fields {
			found = append(found, field.Name)
		}
		for _, child := range base.Children() {
			visit(child)
		}
	}
	visit(Fields(InputFields(action)))
	return found
}

// known returns the known values that apply to an action.
func (p *Prober) known(action *model.Action) map[string]*jsontree.Value {
	known := maps.Clone(p.Known)
	for key, value := range p.Known {
		if name, isOwn := strings.CutPrefix(key, action.ID()+"."); isOwn {
			known[name] = value
		}
	}
	return known
}
