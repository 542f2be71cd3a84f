package resolve

import (
	"cmp"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

func (r *resolver) actions() {
	contracts := map[string]bool{}
	for _, contract := range r.source.Contracts {
		if !contract.Unnamed {
			r.checkName(contract.Name, contracts, whereContract(contract))
		}
		r.mistakes.AddAll(whereContract(contract), contract.Mistakes)
		actions := map[string]bool{}
		for _, action := range contract.Actions {
			where := whereAction(contract, action)
			r.checkName(action.Name, actions, where)
			r.api.Actions = append(r.api.Actions, r.action(contract, action, where))
		}
	}
}

func (r *resolver) checkName(name string, taken map[string]bool, where decl.Where) {
	if name == "" {
		r.mistakes.Add(where, "the name is empty")
	} else if taken[name] {
		r.mistakes.Add(where, "the name is used twice; rename one")
	}
	taken[name] = true
}

func (r *resolver) action(contract *decl.Contract, declared *decl.Action, where decl.Where) *model.Action {
	action := &model.Action{
		Contract: contract.Name, Name: declared.Name, Route: declared.Route(), OperationID: declared.OperationID,
		Doc: declared.Doc, Summary: declared.Summary, Tags: declared.Tags,
		Limits: declared.Limits.Or(r.source.Limits).Or(model.DefaultLimits()),
	}
	r.mistakes.AddAll(where, declared.Mistakes)
	if other := r.operations[action.OperationID]; other != nil && action.OperationID != "" {
		r.mistakes.Add(where, "the operation ID %q is also that of %s; change one", action.OperationID, other.ID())
	}
	r.operations[action.OperationID] = action
	if slices.Contains(action.Tags, "") {
		r.mistakes.Add(where, "a tag is empty")
	}
	r.checkRoute(action, where.At(declared.RouteSite))
	r.checkLimits(declared.Limits, where)
	action.Security = r.requirements(declared.Security, where)
	action.Raises = r.raises(slices.Concat(declared.Raises, securityErrors(action)), where)
	action.Input = r.input(declared.Input, action.Route, where.Under("input"))
	action.Answers = r.answers(declared, where)
	return action
}

// raises returns the named errors that have these codes, each once.
func (r *resolver) raises(codes []string, where decl.Where) []model.Error {
	var all []model.Error
	for _, code := range codes {
		raised, known := r.errors[code]
		switch {
		case !known:
			advice := names.Suggest(code, slices.Sorted(maps.Keys(r.errors)))
			r.mistakes.Add(where, "raises has the unknown code %q%s", code, cmp.Or(advice, `; declare it in "errors"`))
		case !slices.Contains(all, raised):
			all = append(all, raised)
		}
	}
	return all
}

// plainBrace finds a brace that no backslash escapes.
var plainBrace = regexp.MustCompile(`[^\\][{}]`)

func (r *resolver) checkRoute(action *model.Action, where decl.Where) {
	r.oneOf(where, "the method", cmp.Or(action.Method, "missing"), http.MethodGet, http.MethodHead, http.MethodPost,
		http.MethodPut, http.MethodPatch, http.MethodDelete, http.MethodOptions, http.MethodTrace)
	params := action.Params()
	switch {
	case !strings.HasPrefix(action.Path, "/") || strings.ContainsAny(action.Path, "?#"):
		r.mistakes.Add(where, "the path %q must start with / and have no ? or #", action.Path)
	case plainBrace.MatchString(action.Path):
		r.mistakes.Add(where, "the path %q has braces; write a parameter as :name", action.Path)
	case slices.Contains(params, "") || len(slices.Compact(slices.Sorted(slices.Values(params)))) < len(params):
		r.mistakes.Add(where, "each parameter of the path %q needs a name of its own", action.Path)
	case strings.Contains(strings.Join(params, ""), "/"):
		r.mistakes.Add(where, "the * in the path %q must be in its last segment", action.Path)
	}
	if other := r.routes[action.Shape()]; other != nil {
		r.mistakes.Add(where, "the route %s is also that of %s; give one of them another", action.Route, other.ID())
	}
	r.routes[action.Shape()] = action
}
