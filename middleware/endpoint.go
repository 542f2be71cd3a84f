package middleware

import (
	"fmt"
	"net/http"
	"reflect"
	"sync"
	"sync/atomic"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/codec/read"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/request"
	"github.com/stipule-go/stipule/internal/serving/verify"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// A server is what Routes and Mux share: an API, and how it is served.
type server struct {
	settings
	api      *action.API
	registry *registry.Registry
	envelope *envelope
}

func newServer(api *action.API, options []Option) *server {
	s := &server{settings: settings{}.with(options), api: api, registry: registry.Of(api), envelope: &envelope{}}
	s.registry.AddTask(s.envelope.bind)
	return s
}

func (s *server) with(options []Option) *server {
	return &server{s.settings.with(options), s.api, s.registry, s.envelope}
}

// An endpoint is an action on a route with a handler's types. It knows neither
// echo nor ServeMux.
type endpoint struct {
	*server
	in, out  reflect.Type // nil for an ordinary handler
	attached bool         // the handler is the app's old one, and binds the request itself
	ready    atomic.Pointer[binding]
	scratch  sync.Pool // of *exchange
}

// A binding is an endpoint's start-up work, done.
type binding struct {
	api      *model.API
	action   *model.Action
	splitter *request.Splitter
	reader   *codec.Reader
	writer   *codec.Writer    // for a typed handler
	verifier *verify.Verifier // for an ordinary one whose answers are checked
}

// declare adds the endpoint to its API, which binds it when it is checked.
func (e *endpoint) declare(route model.Route, act *action.Action, site decl.Site) {
	placed := e.registry.Route(route, decl.Held(act), site)
	if placed == nil {
		return
	}
	e.registry.AddTask(func(resolved *registry.Resolved, mistakes *decl.Mistakes) registry.Commit {
		where := decl.Where{Site: site}.In("contract", placed.Contract.Name).In("action", placed.Name)
		b := e.bind(resolved.Model, resolved.Action(placed), func(block string, mismatches []string) {
			for _, mismatch := range mismatches {
				mistakes.Add(where.Under(block), "%s", mismatch)
			}
		})
		return registry.Commit{Publish: func() { e.ready.Store(b) }}
	})
}

func (e *endpoint) bind(api *model.API, act *model.Action, report func(block string, mismatches []string)) *binding {
	b := &binding{api: api, action: act}
	b.splitter = request.NewSplitter(act, request.Options{KeepBody: e.in == nil, TooLarge: isEchoSizeLimit})
	in, mismatches := e.in, []string(nil)
	if e.in == nil {
		in = reflect.TypeFor[any]()
	} else {
		b.writer, mismatches = codec.NewWriter(act.Success().Block, e.out)
		defer report("output", mismatches)
	}
	if e.in == nil && e.checkOrdinary && e.outputs != TrustOutput {
		b.verifier = verify.New(api, act)
	}
	if e.attached {
		b.reader, mismatches = codec.NewGuard(act.Input, read.InOtherCaseOrPlace)
	} else {
		b.reader, mismatches = codec.NewReader(act.Input, in, model.Input)
	}
	report("input", append(mismatches, unfilledParams(act, in)...))
	return b
}

// unfilledParams finds struct fields that are named like a route parameter, and
// would not get it because the input does not declare it.
func unfilledParams(act *model.Action, in reflect.Type) (mismatches []string) {
	if in.Kind() != reflect.Struct || act.Input.Payload != nil {
		return nil
	}
	for _, param := range act.Params() {
		for _, field := range gotype.Fields(in) {
			if act.Input.WireField(model.Path, param) == nil && names.Fold(field.Name) == names.Fold(param) {
				mismatches = append(mismatches, fmt.Sprintf("%s.%s would not get the route's parameter; declare a field named exactly %q", in, field.GoName, param))
			}
		}
	}
	return mismatches
}

// binding returns the start-up work, doing it now if the app has not.
func (e *endpoint) binding() (*binding, error) {
	if b := e.ready.Load(); b != nil {
		return b, nil
	}
	err := e.registry.Check()
	if b := e.ready.Load(); b != nil {
		return b, nil
	}
	return nil, fmt.Errorf("call the API's Check at start-up to see this before a request does: %w", err)
}

// read fills what dst points at from a request, or returns why the request is refused.
func (e *endpoint) read(b *binding, r *http.Request, params request.Params, dst any) *errors.Problem {
	parts, problem := b.splitter.Split(r, params)
	if problem == nil {
		issues, truncated := b.reader.Read(&parts.Message, &b.action.Limits, dst)
		if parts.Release(); issues == nil {
			return nil
		}
		status := b.api.InvalidStatus
		problem = &errors.Problem{Title: http.StatusText(status), Status: status, Layer: errors.LayerContract, Issues: issues, Truncated: truncated}
	}
	if e.onRefusal != nil {
		e.onRefusal(r, Refusal{Action: b.action.ID(), Route: b.action.Route.String(), Problem: problem, Passed: e.passesRefused()})
	}
	return problem
}

func (e *endpoint) passesRefused() bool { return e.reportOnly && e.in == nil }

// serveTyped answers a request with a typed handler, or returns its problem.
func serveTyped[Context, In, Out any](
	e *endpoint, w http.ResponseWriter, r *http.Request, params request.Params,
	ctx Context, handler func(Context, In) (Out, error),
) error {
	b, err := e.binding()
	if err != nil {
		return err
	}
	values, _ := e.scratch.Get().(*exchange[In, Out])
	if values == nil {
		values = new(exchange[In, Out])
	}
	if problem := e.read(b, r, params, &values.in); problem != nil {
		err = problem
	} else if values.out, err = handler(ctx, values.in); err != nil {
		err = e.raised(b, r, err)
	} else if !isAnswered(w) {
		err = e.write(b, w, r, &values.out)
	}
	*values = exchange[In, Out]{}
	e.scratch.Put(values)
	return err
}

// An exchange gives a handler's input and output an address. The handler only
// ever has copies, so it can be used again.
type exchange[In, Out any] struct {
	in  In
	out Out
}

// admit checks a request for an ordinary handler. It returns no values for one
// that goes on unchecked: a CORS preflight, or a refusal under ReportOnly.
func (e *endpoint) admit(r *http.Request, params request.Params) (*binding, map[string]any, error) {
	b, err := e.binding()
	if err != nil || r.Method == http.MethodOptions && r.Header.Get("Access-Control-Request-Method") != "" {
		return nil, nil, err
	}
	var values any
	problem := e.read(b, r, params, &values)
	switch {
	case problem == nil:
		return b, values.(map[string]any), nil
	case !e.passesRefused():
		return nil, nil, problem
	}
	e.log().WarnContext(r.Context(), "stipule: the request would have been refused",
		"action", b.action.ID(), "route", b.action.Route.String(), "problem", problem.Error())
	return b, nil, nil
}
