package resolve

import (
	"cmp"
	"slices"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// A copier makes a declaration that may be changed in place. Builders share
// their types between uses and between APIs, so the original never is.
type copier struct {
	api       *decl.API
	joined    map[*decl.Contract]*decl.Contract // the API's contracts, by their origin
	contracts map[*decl.Contract]*decl.Contract
	derived   map[derivedKey]*decl.Definition
	// lenient is the contract that is being copied, if it is lenient. The types
	// that are derived from its structs become its own, and so lenient too.
	lenient *decl.Contract
}

type derivedKey struct {
	decl.Derivation
	lenient *decl.Contract
}

// copyAPI also adds what the declaration only points at: imported contracts,
// and the definitions that were derived from structs.
func copyAPI(original *decl.API) *decl.API {
	api := *original
	api.Contracts, api.Types, api.Errors = nil, nil, nil
	c := copier{
		api: &api, joined: map[*decl.Contract]*decl.Contract{},
		contracts: map[*decl.Contract]*decl.Contract{}, derived: map[derivedKey]*decl.Definition{},
	}
	for _, contract := range original.Contracts {
		c.joined[contract.Origin] = contract
	}
	declared := c.definitions(original.Types)
	for _, contract := range original.Contracts {
		c.contract(contract)
	}
	if original.ErrorBody != nil {
		body := *original.ErrorBody
		body.Type = c.typ(body.Type)
		api.ErrorBody = &body
	}
	for _, raised := range original.Errors {
		e := *raised
		e.Fields = c.block(e.Fields)
		api.Errors = append(api.Errors, &e)
	}
	api.Types = append(declared, api.Types...)
	c.adoptDerived()
	nameDerived(&api)
	return &api
}

func (c copier) contract(original *decl.Contract) *decl.Contract {
	if known := c.contracts[original]; known != nil {
		return known
	}
	contract := *original
	contract.Types, contract.Actions = nil, nil
	c.contracts[original] = &contract
	c.api.Contracts = append(c.api.Contracts, &contract)
	c.lenient = nil
	if contract.Lenient {
		c.lenient = &contract
	}
	declared := c.definitions(original.Types)
	for _, action := range original.Actions {
		contract.Actions = append(contract.Actions, c.action(action))
	}
	contract.Types = append(declared, contract.Types...)
	return &contract
}

func (c copier) action(original *decl.Action) *decl.Action {
	action := *original
	action.Types = c.definitions(original.Types)
	action.Input = c.block(original.Input)
	action.Output = c.block(original.Output)
	action.Answers = nil
	for _, answer := range original.Answers {
		action.Answers = append(action.Answers, c.block(answer))
	}
	return &action
}

func (c copier) block(original *decl.Block) *decl.Block {
	if original == nil {
		return nil
	}
	block := *original
	block.Types, block.Object = c.definitions(block.Types), c.typ(block.Object)
	return &block
}

func (c copier) definitions(originals []*decl.Definition) []*decl.Definition {
	var copies []*decl.Definition
	for _, original := range originals {
		copies = append(copies, &decl.Definition{Name: original.Name, Type: c.typ(original.Type)})
	}
	return copies
}

func (c copier) typ(original *decl.Type) *decl.Type {
	if original == nil {
		return &decl.Type{Mistakes: []string{"the type is missing"}}
	}
	t := *original
	t.Fields, t.Variants = slices.Clone(t.Fields), slices.Clone(t.Variants)
	for i := range t.Fields {
		t.Fields[i].Type = c.typ(t.Fields[i].Type)
	}
	for i := range t.Variants {
		t.Variants[i] = c.typ(t.Variants[i])
	}
	if t.Of != nil {
		t.Of = c.typ(t.Of)
	}
	if t.Import != nil {
		t.Import = c.contract(cmp.Or(c.joined[t.Import], t.Import))
	}
	if t.Target != nil {
		t.Target = c.derivedDefinition(t.Target)
	}
	return &t
}

func (c copier) derivedDefinition(original *decl.Definition) *decl.Definition {
	key := derivedKey{original.Derivation, c.lenient}
	if known := c.derived[key]; known != nil {
		return known
	}
	definition := &decl.Definition{Name: original.Name, Derivation: original.Derivation}
	c.derived[key] = definition
	definition.Type = c.typ(original.Type)
	home := &c.api.Types
	if c.lenient != nil {
		home = &c.lenient.Types
	}
	*home = append(*home, definition)
	return definition
}

// nameDerived numbers a derived definition whose name is taken anywhere in the
// API, so that it never hides a type of the user's or changes its exported name.
func nameDerived(api *decl.API) {
	var derived []*decl.Definition
	taken := map[string]bool{}
	for _, s := range scopesOf(api) {
		for _, definition := range *s.types {
			if definition.Derivation.GoType != nil {
				derived = append(derived, definition)
			} else {
				taken[names.Fold(definition.Name)] = true
				taken[names.Fold(definition.Type.ExportAs)] = true
			}
		}
	}
	for _, definition := range derived {
		name := names.Unused(definition.Name, "_", func(name string) bool { return taken[names.Fold(name)] })
		if name != definition.Name {
			definition.Name, definition.Type.ExportAs = name, ""
		}
		taken[names.Fold(name)] = true
	}
}
