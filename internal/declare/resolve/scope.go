package resolve

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/stipule-go/stipule/internal/declare/decl"
)

// A scope is where names are defined: the API, a contract, an action, or a block.
type scope struct {
	parent   *scope
	path     []string
	where    decl.Where
	types    *[]*decl.Definition
	byName   map[string]*decl.Definition
	contract *decl.Contract // nil for the API
	action   *decl.Action   // of an action, input or output
	own      *decl.Type     // a block's object, or the API's error body
}

// scopesOf lists the scopes of api, outer ones first.
func scopesOf(api *decl.API) []*scope {
	var all []*scope
	open := func(s scope) *scope {
		s.byName = map[string]*decl.Definition{}
		for _, definition := range slices.Backward(*s.types) {
			s.byName[definition.Name] = definition
		}
		all = append(all, &s)
		return &s
	}
	inner := func(parent *scope, name string, where decl.Where, types *[]*decl.Definition) *scope {
		return open(scope{
			parent: parent, path: append(slices.Clip(parent.path), name), where: where, types: types,
			contract: parent.contract, action: parent.action,
		})
	}
	root := open(scope{types: &api.Types, where: decl.Where{Site: api.Site}})
	if api.ErrorBody != nil {
		root.own = api.ErrorBody.Type
	}
	openBlock := func(parent *scope, name string, where decl.Where, block *decl.Block) {
		if block != nil {
			inner(parent, name, where, &block.Types).own = block.Object
		}
	}
	for _, e := range api.Errors {
		openBlock(root, e.Code, whereError(api, e), e.Fields)
	}
	for _, contract := range api.Contracts {
		inContract := inner(root, contract.Name, whereContract(contract), &contract.Types)
		inContract.contract = contract
		for _, action := range contract.Actions {
			inAction := inner(inContract, action.Name, whereAction(contract, action), &action.Types)
			inAction.action = action
			openBlock(inAction, "input", inAction.where.Under("input"), action.Input)
			for _, answer := range action.AllAnswers() {
				openBlock(inAction, cmp.Or(answer.Name, "output"), whereAnswer(inAction.where, answer), answer)
			}
		}
	}
	return all
}

func whereError(api *decl.API, e *decl.Error) decl.Where {
	return decl.Where{Site: api.Site}.In("error", e.Code).At(e.Site)
}

func whereAnswer(action decl.Where, answer *decl.Block) decl.Where {
	if answer.Name == "" {
		return action.Under("output")
	}
	return action.In("answer", answer.Name)
}

func whereContract(contract *decl.Contract) decl.Where {
	if contract.Unnamed {
		return decl.Where{}
	}
	return decl.Where{Site: contract.Site}.In("contract", contract.Name)
}

func whereAction(contract *decl.Contract, action *decl.Action) decl.Where {
	return whereContract(contract).In("action", action.Name).At(action.Site)
}

// lookup returns the nearest definition of a name, or nil.
func (s *scope) lookup(name string) *decl.Definition {
	for ; s != nil; s = s.parent {
		if definition := s.byName[name]; definition != nil {
			return definition
		}
	}
	return nil
}

// visibleNames returns every name that lookup would find.
func (s *scope) visibleNames() []string {
	var visible []string
	for ; s != nil; s = s.parent {
		for _, definition := range *s.types {
			visible = append(visible, definition.Name)
		}
	}
	return visible
}

// walk visits each type that is written in the scope, outer types first.
func (s *scope) walk(visit func(*decl.Type, decl.Where)) {
	for _, definition := range *s.types {
		walkType(definition.Type, s.where.In("type", definition.Name), visit)
	}
	if s.own != nil {
		walkType(s.own, s.where, visit)
	}
}

func walkType(t *decl.Type, where decl.Where, visit func(*decl.Type, decl.Where)) {
	where = where.At(t.Site)
	visit(t, where)
	for _, field := range t.Fields {
		if field.Spread {
			walkType(field.Type, where, visit)
		} else {
			walkType(field.Type, where.In("field", field.Name), visit)
		}
	}
	for i, variant := range t.Variants {
		walkType(variant, whereVariant(where, i), visit)
	}
	if t.Of != nil {
		walkType(t.Of, where, visit)
	}
}

func whereVariant(union decl.Where, i int) decl.Where {
	return union.Under(fmt.Sprintf("variant %d", i+1))
}
