package resolve

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/internal/declare/decl"
)

// A copier makes a declaration that may be changed in place. Builders share
// their types between uses and between APIs, so the original never is.
type copier struct {
	api       *decl.API
	joined    map[*decl.Contract]*decl.Contract // the API's contracts, by their origin
	contracts map[*decl.Contract]*decl.Contract
	derived   map[reflect.Type]*decl.Definition
}

// copyAPI also adds what the declaration only points at: imported contracts,
// and the definitions of recursive structs.
func copyAPI(original *decl.API) *decl.API {
	api := *original
	api.Contracts, api.Types = nil, nil
	c := copier{&api, map[*decl.Contract]*decl.Contract{}, map[*decl.Contract]*decl.Contract{}, map[reflect.Type]*decl.Definition{}}
	for _, contract := range original.Contracts {
		c.joined[contract.Origin] = contract
	}
	declared := c.definitions(original.Types)
	for _, contract := range original.Contracts {
		c.contract(contract)
	}
	if original.ErrorBody != nil {
		body := *original.ErrorBody
		body.Type, api.ErrorBody = c.typ(body.Type), &body
	}
	api.Types = append(declared, api.Types...)
	return &api
}

func (c copier) contract(original *decl.Contract) *decl.Contract {
	if known := c.contracts[original]; known != nil {
		return known
	}
	contract := *original
	c.contracts[original] = &contract
	c.api.Contracts = append(c.api.Contracts, &contract)
	contract.Types, contract.Actions = c.definitions(original.Types), nil
	for _, declared := range original.Actions {
		action := *declared
		action.Types, action.Input, action.Output = c.definitions(action.Types), c.block(action.Input), c.block(action.Output)
		contract.Actions = append(contract.Actions, &action)
	}
	return &contract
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
	definition := c.derived[original.GoType]
	if definition == nil {
		definition = &decl.Definition{Name: original.Name, GoType: original.GoType}
		c.derived[original.GoType] = definition
		definition.Type = c.typ(original.Type)
		c.api.Types = append(c.api.Types, definition)
	}
	return definition
}
