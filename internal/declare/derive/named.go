package derive

import (
	"cmp"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// The ways to read a Go type. The validator enters the structs in a slice or a
// map only after dive, so one struct may be needed with its rules and without.
const (
	byJSON         = "json"
	byTags         = "tags"
	byTagsAndRules = "tags and rules"
)

type entryKey struct {
	goType reflect.Type
	way    string
}

// An entry is a composite Go type that is derived, or is being derived.
type entry struct {
	definition  *decl.Definition // its Type is nil until the derivation ends
	isRecursive bool
}

// entry returns the entry of a Go type, calling build the first time.
func (d *deriver) entry(goType reflect.Type, hasRules bool, build func() *decl.Type) *entry {
	key := entryKey{goType, byJSON}
	if hasRules {
		key.way = byTagsAndRules
	} else if d.readsTags {
		key.way = byTags
	}
	if known := d.entries[key]; known != nil {
		known.isRecursive = known.isRecursive || known.definition.Type == nil
		return known
	}
	derivation := decl.Derivation{GoType: goType, Way: key.way, Custom: d.customOf(goType)}
	e := &entry{definition: &decl.Definition{Name: definitionName(goType), Derivation: derivation}}
	d.entries[key] = e
	e.definition.Type = build()
	return e
}

// use returns a type that the caller may change: a reference to a struct that
// has a name or to any type that contains itself, and else the type written out.
func (d *deriver) use(e *entry) *decl.Type {
	goType := e.definition.Derivation.GoType
	if e.isRecursive || goType.Kind() == reflect.Struct && goType.Name() != "" {
		return &decl.Type{Kind: model.Reference, Site: d.Site, Target: e.definition}
	}
	t := *e.definition.Type
	t.Checks, t.Mistakes = slices.Clip(t.Checks), slices.Clip(t.Mistakes)
	return &t
}

// qualifier matches what reflect adds to the name of a type argument: its
// package, and the number of a type that is declared in a function.
var qualifier = regexp.MustCompile(`[^\[\],* ]*\.|·\d+`)

// definitionName returns a Go type's name in snake case: page_item for Page[shop.Item].
func definitionName(goType reflect.Type) string {
	name := qualifier.ReplaceAllString(goType.Name(), "")
	name = strings.ReplaceAll(name, "[]", " list ")
	return cmp.Or(strings.Join(names.Words(name), "_"), "nested")
}

// A ruleList is a list of rules that == compares item by item.
type ruleList struct {
	first *Rule
	rest  any
}

// customOf returns a value that stands for the options which change how a Go type
// is derived, or nil if none does. Calls share the definitions for which it is equal.
func (d *deriver) customOf(goType reflect.Type) any {
	if len(d.Overrides)+len(d.Rules) == 0 {
		return nil
	}
	inside, used := map[reflect.Type]bool{}, map[string]bool{}
	survey(goType, inside, used)
	if len(d.Overrides) > 0 && inside[d.root] {
		return d
	}
	var list any
	for _, rule := range d.Rules {
		if used[rule.Name] {
			list = ruleList{rule, list}
		}
	}
	return list
}

// survey notes the types that t is made of, and the rules that their tags name.
func survey(t reflect.Type, types map[reflect.Type]bool, rules map[string]bool) {
	if types[t] {
		return
	}
	types[t] = true
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
		survey(t.Elem(), types, rules)
	case reflect.Struct:
		for field := range t.Fields() {
			for _, written := range slices.Concat(parseRules(rulesTag(field.Tag))...) {
				rules[written.name] = true
			}
			survey(field.Type, types, rules)
		}
	}
}
