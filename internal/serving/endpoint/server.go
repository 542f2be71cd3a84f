// Package endpoint is the serving core under every router. An Endpoint is an
// action on a route, and stages.go runs a request through it. A router's package
// only translates: its patterns, its path values, its context and its errors.
package endpoint

import (
	"fmt"
	"log/slog"
	"maps"
	"net/http"
	"slices"
	"sync"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/auth"
	"github.com/stipule-go/stipule/internal/serving/reply"
)

// Settings are what the options of package serve set. That package describes them.
type Settings struct {
	Logger         *slog.Logger
	ReportOnly     bool
	Outputs        OutputCheck
	CheckOrdinary  bool
	RouterErrors   bool
	OnRefusal      func(*http.Request, Refusal)
	Reword         func(*http.Request, *errors.Problem)
	Authenticators map[string]auth.Authenticator // by the name of the scheme
	// SoleReader says that ordinary handlers take their values from Params alone,
	// as the mock's do, so that no key can be mistaken for another.
	SoleReader bool
	// Mistakes are those in the options themselves.
	Mistakes []string
	// ReadError knows the router's own errors. It may be nil.
	ReadError ErrorReader
}

// With returns the settings with options applied to a copy.
func With[Option ~func(*Settings)](s Settings, options []Option) Settings {
	s.Authenticators, s.Mistakes = maps.Clone(s.Authenticators), nil
	if s.Authenticators == nil {
		s.Authenticators = map[string]auth.Authenticator{}
	}
	for _, option := range options {
		option(&s)
	}
	return s
}

// An OutputCheck says what becomes of an answer that breaks its contract.
type OutputCheck uint8

// The output checks.
const (
	LogOutput OutputCheck = iota
	RefuseOutput
	TrustOutput
)

// A Refusal is a request that did not meet its contract.
type Refusal struct {
	Action  string
	Route   string
	Problem *errors.Problem
	Passed  bool
}

// A Server is an API with the settings by which it is served.
type Server struct {
	Settings
	API      *action.API
	Registry *registry.Registry
	*shared
}

// shared is the state that all the servers of one API have in common.
type shared struct {
	once      sync.Once
	bodies    errorBodies
	shutdowns reply.Shutdowns
	ledger    ledger

	mu sync.Mutex
	// authenticators has the first function that was given for each scheme. It
	// serves the routes that were given none, so that none is open by an oversight.
	authenticators map[string]auth.Authenticator
}

// NewServer returns a server of an API.
func NewServer(api *action.API, settings Settings) *Server {
	r := registry.Of(api)
	s := &Server{Settings: settings, API: api, Registry: r, shared: registry.Shared[shared](r)}
	s.once.Do(func() { r.AddTask(s.bodies.bind) })
	if len(settings.Authenticators) > 0 || settings.Mistakes != nil {
		s.declareAuthenticators(decl.RouteCaller())
	}
	return s
}

// Log returns the logger.
func (s *Server) Log() *slog.Logger {
	if s.Logger != nil {
		return s.Logger
	}
	return slog.Default()
}

func (s *Server) declareAuthenticators(site decl.Site) {
	s.mu.Lock()
	if s.authenticators == nil {
		s.authenticators = map[string]auth.Authenticator{}
	}
	for name, given := range s.Authenticators {
		if _, isKnown := s.authenticators[name]; !isKnown && given.Verify != nil {
			s.authenticators[name] = given
		}
	}
	s.mu.Unlock()
	s.Registry.AddTask(func(resolved *registry.Resolved, mistakes *decl.Mistakes) registry.Commit {
		found := slices.Clone(s.Mistakes)
		for _, name := range slices.Sorted(maps.Keys(s.Authenticators)) {
			if !slices.ContainsFunc(resolved.Model.Schemes, func(scheme model.Scheme) bool { return scheme.Name == name }) {
				found = append(found, fmt.Sprintf("the API has no security scheme %q; declare it on the API", name))
			}
		}
		for _, text := range found {
			mistakes.Add(decl.Where{Site: site}.Under("options"), "%s", text)
		}
		return registry.Commit{}
	})
}

// gate returns what enforces an action's security, or nil. Security only
// documents until the API has its first function.
func (s *Server) gate(api *model.API, act *model.Action) (*auth.Gate, []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.authenticators) == 0 || act.Security == nil {
		return nil, nil
	}
	functions := maps.Clone(s.authenticators)
	maps.Copy(functions, s.Authenticators)
	return auth.NewGate(api, act, functions)
}
