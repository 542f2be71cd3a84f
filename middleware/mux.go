package middleware

import (
	"context"
	"fmt"
	"net/http"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/request"
)

// A Mux puts an API's actions on the patterns of an http.ServeMux. Each pattern
// names its method, as in "GET /pets/{id}".
type Mux struct {
	server *server
	mux    *http.ServeMux
}

// NewMux returns the routes of api on a ServeMux.
func NewMux(mux *http.ServeMux, api *action.API, options ...Option) *Mux {
	return &Mux{newServer(api, options), mux}
}

// With returns the same routes with more options, for what is added through it.
func (m *Mux) With(options ...Option) *Mux { return &Mux{m.server.with(options), m.mux} }

// HandleMux is [Handle] for a ServeMux.
func HandleMux[In, Out any](
	mux *Mux, pattern string, act *action.Action,
	handler func(*http.Request, In) (Out, error), middleware ...func(http.Handler) http.Handler,
) {
	e, site := &endpoint{server: mux.server, in: reflect.TypeFor[In](), out: reflect.TypeFor[Out]()}, decl.Caller(0)
	params := e.declarePattern(pattern, act, site)
	var serve http.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if err := serveTyped(e, w, r, params(r), r, handler); err != nil {
			e.sendResult(w, r, err)
		}
	})
	for _, wrap := range slices.Backward(middleware) {
		serve = wrap(serve)
	}
	mux.register(pattern, serve, site)
}

// register turns the ServeMux's panic over a bad pattern into a mistake, so that
// it is reported with all the others.
func (m *Mux) register(pattern string, handler http.Handler, site decl.Site) {
	defer func() {
		if refused := recover(); refused != nil {
			m.server.registry.Mistake(routeOf(pattern), site, fmt.Sprint(refused))
		}
	}()
	m.mux.Handle(pattern, handler)
}

// Guard returns middleware that checks requests for an ordinary handler, which
// the app registers under the same pattern. The handler finds the checked
// values in [RequestParams], and can still read the body.
func (m *Mux) Guard(pattern string, act *action.Action) func(http.Handler) http.Handler {
	e := &endpoint{server: m.server}
	params := e.declarePattern(pattern, act, decl.Caller(0))
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			switch b, values, err := e.admit(r, params(r)); {
			case err != nil:
				e.sendResult(w, r, err)
			case b == nil:
				next.ServeHTTP(w, r)
			default:
				e.serveAdmitted(next, w, r.WithContext(context.WithValue(r.Context(), admissionKey{}, admission{b, values})), r)
			}
		})
	}
}

type admissionKey struct{}

// An admission is what Guard leaves in a request's context.
type admission struct {
	binding *binding
	values  map[string]any
}

func (e *endpoint) serveAdmitted(next http.Handler, w http.ResponseWriter, r, original *http.Request) {
	// net/http removes the temporary files of the request that it made, not of a copy.
	defer func() { original.MultipartForm = r.MultipartForm }()
	b := admissionOf(r).binding
	if b.verifier == nil {
		next.ServeHTTP(w, r)
		return
	}
	held := hold(w)
	next.ServeHTTP(held, r)
	if problem := e.settle(b, r, held); problem != nil {
		e.failure(r, problem).send(w)
	}
}

func admissionOf(r *http.Request) admission {
	admitted, _ := r.Context().Value(admissionKey{}).(admission)
	return admitted
}

// RequestParams is [Params] for a handler behind [Mux.Guard].
func RequestParams(r *http.Request) map[string]any { return admissionOf(r).values }

// Error answers with an error as a typed handler's is answered. It is for
// ordinary handlers and for middleware.
func (m *Mux) Error(w http.ResponseWriter, r *http.Request, err error) {
	problem := m.server.plainProblem(r, err)
	if b := admissionOf(r).binding; b != nil {
		b.locate(problem)
	}
	m.server.failure(r, problem).send(w)
}

func (s *server) plainProblem(r *http.Request, err error) *errors.Problem {
	if problem := s.problemOf(r, err); problem != nil {
		return problem
	}
	return errors.ProblemOf(err) // without echo, nothing sends an echo error's own body
}

// sendResult answers with what an endpoint returns, whose problems are final.
func (s *server) sendResult(w http.ResponseWriter, r *http.Request, err error) {
	problem, isFinal := err.(*errors.Problem) //nolint:errorlint // A wrapped one is not the endpoint's own.
	if !isFinal {
		problem = s.plainProblem(r, err)
	}
	s.failure(r, problem).send(w)
}

// declarePattern declares the endpoint, and returns how to get its parameters.
func (e *endpoint) declarePattern(pattern string, act *action.Action, site decl.Site) func(*http.Request) request.Params {
	route := routeOf(pattern)
	e.declare(route, act, site)
	names := route.Params()
	return func(r *http.Request) request.Params {
		values := make([]string, len(names))
		for i, name := range names {
			values[i] = r.PathValue(name)
		}
		return request.Params{Values: values}
	}
}

var (
	restWildcard    = regexp.MustCompile(`\{(\w+)\.\.\.\}`)
	segmentWildcard = regexp.MustCompile(`\{(\w+)\}`)
)

// routeOf respells a ServeMux pattern in echo's syntax, without its host.
func routeOf(pattern string) model.Route {
	front, path, _ := strings.Cut(pattern, "/")
	method, _, _ := strings.Cut(strings.ReplaceAll(front, "\t", " "), " ")
	path = strings.ReplaceAll(strings.TrimSuffix(path, "{$}"), ":", `\:`)
	return model.ParseRoute(method, "/"+segmentWildcard.ReplaceAllString(restWildcard.ReplaceAllString(path, "*$1"), ":$1"))
}
