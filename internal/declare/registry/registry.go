// Package registry is what an action.API is made of: a declaration that grows
// as routes are added, and its model, resolved when it is first needed.
package registry

import (
	"errors"
	"slices"
	"sync"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/resolve"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// A Registry is safe for concurrent use.
type Registry struct {
	mu        sync.Mutex
	declared  *decl.API
	early     *decl.Mistakes // found before resolving
	contracts map[*decl.Contract]*decl.Contract
	actions   map[use]*decl.Action
	uses      map[*decl.Action]int
	tasks     []Task
	guarded   map[model.Route]bool

	// Each change replaces these, so that results are kept exactly until then.
	resolve func() *Resolved
	check   func() error
}

// A use is an action on a route.
type use struct {
	action *decl.Action
	route  model.Route
}

// Resolved is the outcome of resolving. It is whole even if there are mistakes.
type Resolved struct {
	Model    *model.API
	Expanded *decl.API
	byID     map[[2]string]*model.Action
	mistakes *decl.Mistakes
}

// A Task is start-up work, such as binding a handler. It adds what is wrong to
// mistakes, and returns what is to be done if nothing in the whole API is.
type Task func(resolved *Resolved, mistakes *decl.Mistakes) (commit func() error)

// New returns the registry of a declaration, with the mistakes found so far.
func New(declared *decl.API, mistakes *decl.Mistakes) *Registry {
	r := &Registry{
		declared: declared, early: mistakes, contracts: map[*decl.Contract]*decl.Contract{},
		actions: map[use]*decl.Action{}, uses: map[*decl.Action]int{}, guarded: map[model.Route]bool{},
	}
	for _, contract := range declared.Contracts {
		r.contracts[contract] = contract
		for _, action := range contract.Actions {
			action.Contract = contract
			r.actions[use{action, action.Route}], r.uses[action] = action, 1
		}
	}
	r.changed()
	return r
}

// Of returns the registry inside an action.API.
func Of(api decl.Holding[Registry]) *Registry { return decl.Held(api) }

func (r *Registry) changed() {
	r.resolve, r.check = sync.OnceValue(r.resolveNow), sync.OnceValue(r.checkNow)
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
	if known := r.actions[use{action, route}]; known != nil {
		return known
	}
	contract := r.contracts[action.Contract]
	if contract == nil {
		joined := *action.Contract
		joined.Origin, contract = action.Contract, &joined
		r.contracts[action.Contract] = contract
		r.declared.Contracts = append(r.declared.Contracts, contract)
	}
	placed := *action
	placed.Route, placed.RouteSite = route, site
	if r.uses[action]++; r.uses[action] > 1 {
		placed.Name = names.Unused(action.Name, "_", func(name string) bool {
			return slices.ContainsFunc(contract.Actions, func(other *decl.Action) bool { return other.Name == name })
		})
	}
	contract.Actions, r.actions[use{action, route}] = append(contract.Actions, &placed), &placed
	for _, custom := range action.Errors {
		if !slices.ContainsFunc(r.declared.Errors, func(e model.Error) bool { return e.Code == custom.Code && e.Status == custom.Status }) {
			r.declared.Errors = append(r.declared.Errors, custom)
		}
	}
	r.changed()
	return &placed
}

// Find returns the action with an ID of the form contract.action, or nil.
func (r *Registry) Find(id string) *decl.Action {
	r.mu.Lock()
	defer r.mu.Unlock()
	for u, placed := range r.actions {
		if placed.Contract.Name+"."+placed.Name == id {
			return u.action
		}
	}
	return nil
}

// Mistake records something that is wrong with the set-up of a route.
func (r *Registry) Mistake(route model.Route, site decl.Site, text string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.early.Add(decl.Where{Site: site}.In("route", route.String()), "%s", text)
	r.changed()
}

// AddTask adds work for Check.
func (r *Registry) AddTask(task Task) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.tasks, r.check = append(r.tasks, task), sync.OnceValue(r.checkNow)
}

// Recheck makes Check run the tasks again, because what they look at has changed.
func (r *Registry) Recheck() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.check = sync.OnceValue(r.checkNow)
}

// Cover notes that a route is guarded, or serves an export.
func (r *Registry) Cover(route model.Route) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.guarded[route] = true
}

// Covers reports whether Cover was called for a route.
func (r *Registry) Covers(route model.Route) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.guarded[route]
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
	resolved := &Resolved{mistakes: r.early.Clone(), byID: map[[2]string]*model.Action{}}
	resolved.Model, resolved.Expanded = resolve.API(r.declared, resolved.mistakes)
	for _, action := range resolved.Model.Actions {
		resolved.byID[[2]string{action.ID(), action.Route.String()}] = action
	}
	return resolved
}

// Action returns the model of what Registry.Route returned.
func (r *Resolved) Action(placed *decl.Action) *model.Action {
	return r.byID[[2]string{placed.Contract.Name + "." + placed.Name, placed.Route.String()}]
}

// Check resolves the API and runs every task.
func (r *Registry) Check() error {
	r.mu.Lock()
	current := r.check
	r.mu.Unlock()
	return current()
}

func (r *Registry) checkNow() error {
	r.mu.Lock()
	tasks := slices.Clone(r.tasks)
	r.mu.Unlock()
	resolved, _ := r.Resolve()
	mistakes := resolved.mistakes.Clone()
	var commits []func() error
	for _, task := range tasks {
		if commit := task(resolved, mistakes); commit != nil {
			commits = append(commits, commit)
		}
	}
	if err := mistakes.Err(); err != nil {
		return err
	}
	var failures []error
	for _, commit := range commits {
		failures = append(failures, commit())
	}
	return errors.Join(failures...)
}
