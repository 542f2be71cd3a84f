// Package registry is what an action.API is made of: a declaration that grows
// as routes are added, and its model, resolved when it is first needed.
package registry

import (
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/resolve"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// A Registry holds one API while it is set up and served. Every change drops the
// resolved model and the outcome of Check, and both are made again on demand.
// It is safe for concurrent use.
type Registry struct {
	mu        sync.Mutex
	declared  *decl.API
	early     *decl.Mistakes // found before resolving
	contracts map[*decl.Contract]*decl.Contract
	actions   map[use]*decl.Action
	uses      map[*decl.Action]int
	byID      map[string]*decl.Action
	tasks     []Task
	starters  []func()
	shared    map[reflect.Type]any // see Shared

	resolve func() *Resolved
	check   *check
}

// A use is an action on a route.
type use struct {
	action *decl.Action
	route  string
}

// Resolved is the outcome of resolving. It is whole even if there are mistakes.
type Resolved struct {
	Model    *model.API
	Expanded *decl.API
	byUse    map[[2]string]*model.Action
	mistakes *decl.Mistakes
}

// New returns the registry of a declaration, with the mistakes found so far.
func New(declared *decl.API, mistakes *decl.Mistakes) *Registry {
	r := &Registry{
		declared: declared, early: mistakes, contracts: map[*decl.Contract]*decl.Contract{},
		actions: map[use]*decl.Action{}, uses: map[*decl.Action]int{}, byID: map[string]*decl.Action{},
		shared: map[reflect.Type]any{},
	}
	for _, contract := range declared.Contracts {
		r.contracts[contract] = contract
		for _, action := range contract.Actions {
			action.Contract = contract
			r.index(action, action)
		}
	}
	r.changed()
	return r
}

// Of returns the registry inside an action.API.
func Of(api decl.Holding[Registry]) *Registry { return decl.Held(api) }

// Shared returns the API's one value of type T, which starts as zero. It is how
// the separate Routes of one API know of each other.
func Shared[T any](r *Registry) *T {
	r.mu.Lock()
	defer r.mu.Unlock()
	key := reflect.TypeFor[T]()
	if r.shared[key] == nil {
		r.shared[key] = new(T)
	}
	return r.shared[key].(*T)
}

func (r *Registry) changed() {
	r.resolve = sync.OnceValue(r.resolveNow)
	r.check = &check{}
}

// useOf is the same for all spellings of a route.
func useOf(action *decl.Action, route model.Route) use {
	return use{action, model.NewRoute(route.Method, route.Segments...).String()}
}

// index records that an action, as the user holds it, has been placed on a route.
func (r *Registry) index(action, placed *decl.Action) {
	r.actions[useOf(action, placed.Route())] = placed
	r.uses[action]++
	r.byID[model.ActionID(placed.Contract.Name, placed.Name)] = action
}

// Route puts an action on a route, unless it is there already. The result finds
// it in Resolved.Action, and is nil if the action is.
func (r *Registry) Route(route model.Route, action *decl.Action, site decl.Site) *decl.Action {
	if action == nil || action.Contract == nil {
		r.Mistake(route, site, "the action or its contract is nil; create them before the route")
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if known := r.actions[useOf(action, route)]; known != nil {
		return known
	}
	contract := r.join(action.Contract)
	placed := *action
	placed.Method, placed.Path, placed.RouteSite = route.Method, route.Path, site
	if r.uses[action] > 0 {
		placed.Name = names.Unused(action.Name, "_", func(name string) bool { return r.byID[model.ActionID(contract.Name, name)] != nil })
		if action.OperationID != "" {
			placed.OperationID += strings.TrimPrefix(placed.Name, action.Name)
		}
	}
	contract.Actions = append(contract.Actions, &placed)
	r.index(action, &placed)
	r.addErrors(action.Errors)
	r.changed()
	return &placed
}

// join returns the API's own copy of a builder's contract, to which actions can be added.
func (r *Registry) join(original *decl.Contract) *decl.Contract {
	if known := r.contracts[original]; known != nil {
		return known
	}
	if original.Unnamed {
		if i := slices.IndexFunc(r.declared.Contracts, func(c *decl.Contract) bool { return c.Unnamed }); i >= 0 {
			return r.declared.Contracts[i]
		}
	}
	joined := *original
	joined.Origin = original
	r.contracts[original] = &joined
	r.declared.Contracts = append(r.declared.Contracts, &joined)
	return &joined
}

func (r *Registry) addErrors(raised []*decl.Error) {
	for _, e := range raised {
		isSame := func(known *decl.Error) bool {
			return known.Code == e.Code && known.Status == e.Status && known.Fields == e.Fields
		}
		if !slices.ContainsFunc(r.declared.Errors, isSame) {
			r.declared.Errors = append(r.declared.Errors, e)
		}
	}
}

// Find returns the action with an ID of the form contract.action, or nil.
func (r *Registry) Find(id string) *decl.Action {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.byID[id]
}

// Placed returns every action that is on a route, in the form that Route returns.
func (r *Registry) Placed() []*decl.Action {
	r.mu.Lock()
	defer r.mu.Unlock()
	var placed []*decl.Action
	for _, contract := range r.declared.Contracts {
		placed = append(placed, contract.Actions...)
	}
	return placed
}

// Mistake records something that is wrong with the set-up of a route.
func (r *Registry) Mistake(route model.Route, site decl.Site, text string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.early.Add(decl.Where{Site: site}.In("route", route.String()), "%s", text)
	r.changed()
}

// Resolve returns the model, and an error that lists the definition's mistakes.
func (r *Registry) Resolve() (*Resolved, error) {
	r.mu.Lock()
	current := r.resolve
	r.mu.Unlock()
	resolved := current()
	return resolved, resolved.mistakes.Err()
}

// Model returns the model of an action.API whose definition has no mistakes.
func Model(api decl.Holding[Registry]) (*model.API, error) {
	resolved, err := Of(api).Resolve()
	if err != nil {
		return nil, err
	}
	return resolved.Model, nil
}

func (r *Registry) resolveNow() *Resolved {
	r.mu.Lock()
	defer r.mu.Unlock()
	resolved := &Resolved{mistakes: r.early.Clone(), byUse: map[[2]string]*model.Action{}}
	resolved.Model, resolved.Expanded = resolve.API(r.declared, resolved.mistakes)
	for _, action := range resolved.Model.Actions {
		resolved.byUse[[2]string{action.ID(), action.Route.String()}] = action
	}
	return resolved
}

// Action returns the model of what Registry.Route returned.
func (r *Resolved) Action(placed *decl.Action) *model.Action {
	return r.byUse[[2]string{model.ActionID(placed.Contract.Name, placed.Name), placed.Method + " " + placed.Path}]
}

// BadSamples returns the declared values that break their own types.
func (r *Resolved) BadSamples() []decl.BadSample { return r.mistakes.Samples }
