package endpoint

import (
	"fmt"
	"reflect"
	"sync"
	"sync/atomic"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/codec/read"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/auth"
	"github.com/stipule-go/stipule/internal/serving/rebind"
	"github.com/stipule-go/stipule/internal/serving/reply"
	"github.com/stipule-go/stipule/internal/serving/request"
	"github.com/stipule-go/stipule/internal/serving/verify"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// A Handler describes the function that an endpoint runs.
type Handler struct {
	// In and Out are those of a typed handler, and nil for an ordinary one.
	In, Out reflect.Type
	// Attached says that an ordinary handler was written before its contract.
	Attached bool
}

// HandlerFor describes a typed handler.
func HandlerFor[In, Out any]() Handler {
	return Handler{In: reflect.TypeFor[In](), Out: reflect.TypeFor[Out]()}
}

// An Endpoint is an action on a route, with its handler's types. It is declared
// while routes are added, and bound when its API is checked.
type Endpoint struct {
	*Server
	Route     model.Route
	handler   Handler
	ready     atomic.Pointer[binding]
	exchanges sync.Pool // of *exchange[In, Out]
}

// A binding is the start-up work of an endpoint. It never changes.
type binding struct {
	*Endpoint
	api      *model.API
	action   *model.Action
	gate     *auth.Gate // nil if there is no security to enforce
	splitter *request.Splitter
	reader   *codec.Reader
	verifier *verify.Verifier

	// For a typed handler.
	reply       *reply.Plan
	reusesInput bool // the memory that it is read into, that is

	// For an ordinary handler. The reader of its untyped values is made on first use.
	untyped func() *codec.Reader
	binder  *rebind.Binder
}

// NewEndpoint returns an endpoint that Declare has yet to put on a route.
func (s *Server) NewEndpoint(handler Handler) *Endpoint {
	return &Endpoint{Server: s, handler: handler}
}

// Declare adds the endpoint to its API.
func (e *Endpoint) Declare(route model.Route, act *action.Action) {
	site := decl.RouteCaller()
	e.Route = route
	if placed := e.Registry.Route(route, decl.Held(act), site); placed != nil {
		e.bindOnCheck(placed, site)
	}
}

func (e *Endpoint) bindOnCheck(placed *decl.Action, site decl.Site) {
	e.Registry.AddTask(func(resolved *registry.Resolved, mistakes *decl.Mistakes) registry.Commit {
		b := e.bind(resolved.Model, resolved.Action(placed), func(part string, found []string) {
			for _, text := range found {
				where := decl.Where{Site: site}.In("contract", placed.Contract.Name).In("action", placed.Name)
				mistakes.Add(where.Under(part), "%s", text)
			}
		})
		return registry.Commit{Publish: func() { e.ready.Store(b) }}
	})
}

func (e *Endpoint) bind(api *model.API, act *model.Action, report func(part string, mistakes []string)) *binding {
	b := &binding{Endpoint: e, api: api, action: act, verifier: verify.New(api, act)}
	var mistakes []string
	b.gate, mistakes = e.gate(api, act)
	report("security", mistakes)
	if e.isTyped() {
		b.bindTyped(report)
	} else {
		b.bindOrdinary(report)
	}
	b.splitter = request.NewSplitter(act, request.Options{
		KeepBody: !e.isTyped(), Streams: e.isTyped() && b.reader.Streams(), SpoolsRaw: b.reader.ChecksPayload(),
		InvalidStatus: api.InvalidStatus, TooLarge: e.isSizeLimit,
	})
	return b
}

// HasParams reports whether the route has any.
func (e *Endpoint) HasParams() bool { return len(e.Route.Segments) > 1 }

func (e *Endpoint) isTyped() bool { return e.handler.In != nil }

func (b *binding) bindTyped(report func(part string, mistakes []string)) {
	var mismatches []string
	b.reader, mismatches = codec.NewReader(b.action.Input, b.handler.In, model.Input)
	report("input", append(mismatches, unfilledParams(b.action, b.handler.In)...))
	b.reusesInput = !bind.MayPointIntoItself(b.handler.In)
	b.reply, mismatches = reply.NewPlan(b.action, b.handler.Out, b)
	report("output", mismatches)
}

func (b *binding) bindOrdinary(report func(part string, mistakes []string)) {
	var mismatches []string
	b.reader, mismatches = codec.NewGuard(b.action.Input, b.lookalikes())
	report("input", mismatches)
	b.binder = rebind.New(b.api, b.action)
	b.untyped = sync.OnceValue(func() *codec.Reader {
		reader, _ := codec.NewRereader(b.action.Input, reflect.TypeFor[any](), bind.Options{})
		return reader
	})
}

// lookalikes returns the keys that an ordinary handler could take for declared
// ones. A foreign API often has one name in two places, so there that is allowed.
func (b *binding) lookalikes() read.Lookalikes {
	switch {
	case b.SoleReader:
		return read.NoLookalikes
	case b.handler.Attached && !b.api.OnlyDeclaredErrors:
		return read.InOtherCaseOrPlace
	}
	return read.InOtherCase
}

// unfilledParams finds struct fields that are named like a route parameter, and
// would not get it because the input does not declare it.
func unfilledParams(act *model.Action, in reflect.Type) (mismatches []string) {
	if in.Kind() != reflect.Struct || act.Input.Payload != nil {
		return nil
	}
	for _, param := range act.Params() {
		if act.Input.WireField(model.Path, param) != nil {
			continue
		}
		for _, field := range gotype.Fields(in) {
			if names.Fold(field.Name) == names.Fold(param) {
				mismatches = append(mismatches, fmt.Sprintf("%s.%s would not get the route's parameter; declare a field named exactly %q", in, field.GoName, param))
			}
		}
	}
	return mismatches
}

// binding returns the start-up work, and does it now if the app has not.
func (e *Endpoint) binding() (*binding, error) {
	if b := e.ready.Load(); b != nil {
		return b, nil
	}
	err := e.Registry.Prepare()
	if b := e.ready.Load(); b != nil {
		return b, nil
	}
	return nil, fmt.Errorf("call the API's Check at start-up to see this before a request does: %w", err)
}
