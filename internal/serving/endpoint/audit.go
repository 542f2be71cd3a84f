package endpoint

import (
	"slices"
	"sync"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
)

// A Served is a route of an app.
type Served struct {
	Host string // "" for every host that has no routes of its own
	model.Route
}

func (s Served) String() string { return s.Method + " " + s.Host + s.Path }

// A ledger knows which routes of the apps of one API are checked.
type ledger struct {
	mu sync.Mutex
	// handled has the routes whose handlers are behind an endpoint or an export.
	handled map[string]bool
	// attached has the routes that middleware checks. That sees every host.
	attached   map[string]bool
	operations []*Operations
}

func mark(set *map[string]bool, route Served) {
	if *set == nil {
		*set = map[string]bool{}
	}
	(*set)[route.String()] = true
}

// NoteHandled records that a route's own handler checks its requests, or needs no check.
func (s *Server) NoteHandled(route Served) {
	s.ledger.mu.Lock()
	defer s.ledger.mu.Unlock()
	mark(&s.ledger.handled, route)
}

// IsHandled reports whether NoteHandled has a route.
func (s *Server) IsHandled(route Served) bool {
	s.ledger.mu.Lock()
	defer s.ledger.mu.Unlock()
	return s.ledger.handled[route.String()]
}

// NoteAttached records that middleware checks a route.
func (s *Server) NoteAttached(route Served) {
	s.ledger.mu.Lock()
	defer s.ledger.mu.Unlock()
	mark(&s.ledger.attached, route)
}

// NoteOperations records that middleware checks every route that is like an operation.
func (s *Server) NoteOperations(o *Operations) {
	s.ledger.mu.Lock()
	defer s.ledger.mu.Unlock()
	if !slices.Contains(s.ledger.operations, o) {
		s.ledger.operations = append(s.ledger.operations, o)
	}
}

// covers reports whether a route is checked, and returns the declared routes that it serves.
func (l *ledger) covers(route Served) (isChecked bool, declared []string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, operations := range l.operations {
		for _, operation := range operations.like(route.Route) {
			declared = append(declared, operation.Endpoint.Route.String())
		}
	}
	return l.handled[route.String()] || l.isAttached(route) || declared != nil, declared
}

func (l *ledger) isAttached(route Served) bool {
	if l.attached[route.String()] || l.attached[route.Route.String()] {
		return true
	}
	isHead := route.Method == "HEAD"
	route.Method = "GET"
	return isHead && l.isAttached(route)
}

// Coverage lists the gaps between an app and its API.
type Coverage struct {
	Unguarded []string
	Missing   []string
}

// Audit compares the routes of an app with those of its API. It lists the routes
// after the API's Check, whose error it returns.
func Audit(api *action.API, routes func() []Served) (Coverage, error) {
	var gaps Coverage
	if err := api.Check(); err != nil {
		return gaps, err
	}
	declared, err := registry.Model(api)
	if err != nil {
		return gaps, err
	}
	ledger, isServed := &registry.Shared[shared](registry.Of(api)).ledger, map[string]bool{}
	for _, route := range routes() {
		isChecked, serves := ledger.covers(route)
		if !isChecked {
			gaps.Unguarded = append(gaps.Unguarded, route.String())
		}
		for _, key := range append(serves, route.Route.String()) {
			isServed[key] = true
		}
	}
	for _, act := range declared.Actions {
		if !isServed[act.Route.String()] {
			gaps.Missing = append(gaps.Missing, act.Route.String())
		}
	}
	slices.Sort(gaps.Unguarded)
	slices.Sort(gaps.Missing)
	gaps.Unguarded = slices.Compact(gaps.Unguarded)
	return gaps, nil
}
