package resolve

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// link points each reference at its definition. Afterwards every chain of
// references and variants ends; one that would not is cut, as a broken type.
func link(scopes []*scope, mistakes *decl.Mistakes) {
	ofContract := map[*decl.Contract]*scope{}
	for _, s := range scopes {
		if s.contract != nil && s.action == nil {
			ofContract[s.contract] = s
		}
		for _, definition := range *s.types {
			where := s.where.In("type", definition.Name).At(definition.Type.Site)
			if definition.Name == "" {
				mistakes.Add(where, "the name is empty")
			}
			if s.byName[definition.Name] != definition {
				mistakes.Add(where, "the name is defined twice in one scope; rename or remove one")
			}
		}
	}
	for _, s := range scopes {
		s.walk(func(t *decl.Type, where decl.Where) {
			mistakes.AddAll(where, t.Mistakes)
			if t.Kind != model.Reference || t.Target != nil {
				return
			}
			from := s
			if t.Import != nil {
				from = ofContract[t.Import]
			}
			t.Target = from.lookup(t.To)
			if t.Target == nil {
				mistakes.Add(where, "%s", notInScope(t.To, from, scopes))
				t.Kind = 0
			}
		})
	}
	finished := map[*decl.Definition]bool{}
	for _, s := range scopes {
		for _, definition := range *s.types {
			cutCircles(definition.Type, []*decl.Definition{definition}, finished, func(circle string) {
				mistakes.Add(s.where.In("type", definition.Name).At(definition.Type.Site),
					"%s only leads back to itself; put an object, array or record in between", circle)
			})
		}
	}
}

func notInScope(name string, from *scope, scopes []*scope) string {
	if name == "" {
		return `a reference needs the name of a type in "to"`
	}
	text := fmt.Sprintf("the type %q is not in scope", name)
	for _, s := range scopes {
		if s.byName[name] != nil {
			where := s.where
			where.Site = 0
			return fmt.Sprintf("%s; it is defined in %s, so move it to a scope that both share", text, where)
		}
	}
	return text + cmp.Or(names.Suggest(name, from.visibleNames()), "; define it")
}

// cutCircles finds a type that leads back to itself through references and
// variants alone. Those consume no input, so reading it would never end. The trail
// has the definitions that led to t.
func cutCircles(t *decl.Type, trail []*decl.Definition, finished map[*decl.Definition]bool, report func(circle string)) {
	for _, variant := range t.Variants {
		cutCircles(variant, trail, finished, report)
	}
	if t.Kind != model.Reference || finished[t.Target] {
		return
	}
	trail = append(slices.Clip(trail), t.Target)
	if start := slices.Index(trail, t.Target); start < len(trail)-1 {
		var circle []string
		for _, definition := range trail[start:] {
			circle = append(circle, definition.Name)
		}
		report(strings.Join(circle, " → "))
		t.Kind = 0
		return
	}
	cutCircles(t.Target.Type, trail, finished, report)
	finished[t.Target] = true
}

// chain returns t and each type that it refers to, in order.
func chain(t *decl.Type) []*decl.Type {
	types := []*decl.Type{t}
	for t.Kind == model.Reference {
		t = t.Target.Type
		types = append(types, t)
	}
	return types
}

// declaring returns the first type of t's chain for which has holds, or nil.
func declaring(t *decl.Type, has func(*decl.Type) bool) *decl.Type {
	for _, link := range chain(t) {
		if has(link) {
			return link
		}
	}
	return nil
}

func hasDefault(t *decl.Type) bool { return t.Default != nil }

func isBase(t *decl.Type) bool { return t.Kind != model.Reference }

// checksOf returns the check functions of t's chain, the named types' first.
func checksOf(t *decl.Type) []model.Check {
	var checks []model.Check
	for _, link := range slices.Backward(chain(t)) {
		checks = append(checks, link.Checks...)
	}
	return checks
}

// hoist makes sure that each reference finds its target by name, as it must in a
// document. Extend and a contract's Ref can carry a reference out of its target's
// scope. That target is then moved to the API's scope, and renamed if another type
// has its name. Its own references may be lost by that, so the search is repeated.
func hoist(api *decl.API) {
	for moved := true; moved; {
		moved = false
		scopes := scopesOf(api)
		home, uses := map[*decl.Definition]*scope{}, map[string]int{}
		for _, s := range scopes {
			for _, definition := range *s.types {
				home[definition] = s
				uses[definition.Name]++
			}
		}
		var lost []*decl.Definition
		for _, s := range scopes {
			s.walk(func(t *decl.Type, _ decl.Where) {
				if t.Kind == model.Reference {
					t.To = t.Target.Name
					if s.lookup(t.To) != t.Target && !slices.Contains(lost, t.Target) {
						lost = append(lost, t.Target)
					}
				}
			})
		}
		for _, definition := range lost {
			from := home[definition]
			if uses[definition.Name] > 1 {
				uses[definition.Name]--
				stem := cmp.Or(strings.Join(from.path, "_"), "api") + "_" + definition.Name
				definition.Name = names.Unused(stem, "_", func(name string) bool { return uses[name] > 0 })
				uses[definition.Name]++
			}
			*from.types = slices.DeleteFunc(*from.types, func(d *decl.Definition) bool { return d == definition })
			api.Types = append(api.Types, definition)
			moved = true
		}
	}
}
