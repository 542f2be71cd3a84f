package resolve

import (
	"slices"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
)

// adoptDerived replaces each derived definition by the user's own, if the user
// has named exactly that derivation. One struct is then one type in the exports.
func (c copier) adoptDerived() {
	scopes, own := scopesOf(c.api), map[*decl.Definition]*decl.Definition{}
	for _, s := range scopes {
		key := derivedKey{}
		if s.contract != nil && s.contract.Lenient {
			key.lenient = s.contract
		}
		for _, definition := range *s.types {
			key.Derivation = definition.Type.Derivation
			if derived := c.derived[key]; derived != nil && own[derived] == nil {
				own[derived] = definition
			}
		}
	}
	if len(own) == 0 {
		return
	}
	for _, s := range scopes {
		*s.types = slices.DeleteFunc(*s.types, func(d *decl.Definition) bool { return own[d] != nil })
		s.walk(func(t *decl.Type, _ decl.Where) {
			if adopted := own[t.Target]; adopted != nil {
				t.Target = adopted
			}
		})
	}
}

// linkDerived links the references that overrides and the app's rules bring into
// derived definitions. Those stand in the API, but the references were written
// where the struct is used.
func linkDerived(scopes []*scope) {
	for _, s := range scopes {
		seen := map[*decl.Definition]bool{}
		var enter, inside func(*decl.Type, decl.Where)
		enter = func(t *decl.Type, where decl.Where) {
			if t.Target != nil && t.Target.Derivation.Custom != nil && !seen[t.Target] {
				seen[t.Target] = true
				walkType(t.Target.Type, where, inside)
			}
		}
		inside = func(t *decl.Type, where decl.Where) {
			enter(t, where)
			if t.Kind == model.Reference && t.Target == nil && t.Import == nil {
				t.Target = s.lookup(t.To)
			}
		}
		s.walk(enter)
	}
}
