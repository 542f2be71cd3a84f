package endpoint

import (
	"net/http"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/auth"
	"github.com/stipule-go/stipule/internal/serving/request"
)

// A Failure is an error answer that is ready to send.
type Failure struct {
	Problem   *errors.Problem
	MediaType string
	header    http.Header // nil if it has none
	body      []byte      // nil if the body is the problem and nothing else
}

func (f *Failure) Error() string { return f.Problem.Error() }

// Unwrap returns the problem.
func (f *Failure) Unwrap() error { return f.Problem }

// Body returns the answer's JSON, on one line.
func (f *Failure) Body() []byte {
	if f.body != nil {
		return slices.Clip(f.body)
	}
	return problemJSON(f.Problem)
}

// SetHeaders sets those that the status or the error asks for, unless they are set.
func (f *Failure) SetHeaders(header http.Header) {
	for name, values := range f.header {
		if header[name] == nil {
			header[name] = values
		}
	}
}

// Send writes the answer.
func (f *Failure) Send(w http.ResponseWriter) {
	header := w.Header()
	f.SetHeaders(header)
	header["Content-Type"] = []string{f.MediaType}
	delete(header, "Content-Length")
	delete(header, "Content-Disposition")
	w.WriteHeader(f.Problem.Status)
	_, _ = w.Write(append(f.Body(), '\n')) // a client that has gone can't be told
}

func (f *Failure) addHeader(name string, values ...string) {
	if f.header == nil {
		f.header = http.Header{}
	}
	for _, value := range values {
		f.header.Add(name, value)
	}
}

func (b *binding) failure(r *http.Request, problem *errors.Problem) *Failure {
	return b.Server.failure(r, b, problem)
}

// failure words a problem that this package has made and may change. The binding
// is nil outside any action.
func (s *Server) failure(r *http.Request, b *binding, problem *errors.Problem) *Failure {
	if s.Reword != nil {
		s.Reword(r, problem)
	}
	if b == nil {
		_ = s.Registry.Prepare() // middleware can fail before any endpoint has had the API checked
	}
	f := &Failure{Problem: problem, MediaType: model.Problem}
	if bodies := s.bodies.bound.Load(); bodies != nil {
		s.logBroken(r, bodies.write(r, f))
	}
	if problem.Layer != errors.LayerContract {
		s.addStatusHeaders(r, b, f)
	}
	return f
}

func (s *Server) logBroken(r *http.Request, faults []string) {
	if faults != nil && s.Outputs != TrustOutput {
		s.Log().ErrorContext(r.Context(), "stipule: the error body breaks its contract", "issue", faults[0])
	}
}

// addStatusHeaders adds the headers that RFC 9110 asks of a status.
func (s *Server) addStatusHeaders(r *http.Request, b *binding, f *Failure) {
	var denial *auth.Denial
	switch status := f.Problem.Status; {
	case f.header.Get("WWW-Authenticate") != "":
	case errors.As(f.Problem, &denial):
		f.addHeader("WWW-Authenticate", denial.Challenges...)
	case status == http.StatusUnauthorized:
		f.addHeader("WWW-Authenticate", s.challenges(b)...)
	case errors.Is(f.Problem, request.ErrEncoding):
		f.addHeader("Accept-Encoding", request.AcceptedEncoding)
	case status == http.StatusMethodNotAllowed && f.header.Get("Allow") == "":
		f.addHeader("Allow", strings.Join(s.otherMethods(r), ", "))
	}
}

// challenges names the schemes of an action or, if it has none, those of the API.
func (s *Server) challenges(b *binding) []string {
	resolved, _ := s.Registry.Resolve()
	schemes := resolved.Model.Schemes
	if b != nil && b.action.Schemes() != nil {
		schemes = b.action.Schemes()
	}
	return auth.Challenges(resolved.Model.Title, schemes)
}

// Challenge sets the header of a 401 that the router itself will answer on a
// secured route, unless it is set.
func (e *Endpoint) Challenge(header http.Header) {
	b, _ := e.binding()
	if b != nil && b.action.Security != nil && header.Get("WWW-Authenticate") == "" {
		header["Www-Authenticate"] = e.challenges(b)
	}
}

// Methods lists the methods that routes commonly have.
func Methods() []string {
	return []string{
		http.MethodDelete, http.MethodGet, http.MethodHead, http.MethodOptions,
		http.MethodPatch, http.MethodPost, http.MethodPut, http.MethodTrace,
	}
}

// otherMethods returns those that the API has for a request's path, but the request's own.
func (s *Server) otherMethods(r *http.Request) []string {
	resolved, _ := s.Registry.Resolve()
	return slices.DeleteFunc(Methods(), func(method string) bool {
		act, _ := resolved.Model.MatchUnderBase(method, r.URL.EscapedPath())
		return act == nil || method == r.Method
	})
}
