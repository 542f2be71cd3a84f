package middleware

import (
	"bytes"
	"encoding/json"
	stderrors "errors"
	"net/http"
	"sync/atomic"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
)

// An envelope is an app's own error body, once its API has been checked.
type envelope struct{ bound atomic.Pointer[boundEnvelope] }

type boundEnvelope struct {
	build  func(*http.Request, *errors.Problem) any
	writer *codec.Writer
}

func (e *envelope) bind(resolved *registry.Resolved, mistakes *decl.Mistakes) registry.Commit {
	declared := resolved.Expanded.ErrorBody
	if declared == nil || declared.Build == nil {
		return registry.Commit{}
	}
	writer, mismatches := codec.NewWriter(resolved.Model.ErrorBlock(), declared.GoType)
	for _, mismatch := range mismatches {
		mistakes.Add(decl.Where{Site: resolved.Expanded.Site}.Under("error body"), "%s", mismatch)
	}
	return registry.Commit{Publish: func() { e.bound.Store(&boundEnvelope{declared.Build, writer}) }}
}

// isOurs reports whether err is, or wraps, one of package errors' own.
func isOurs(err error) bool {
	_, isProblem := stderrors.AsType[*errors.Problem](err)
	_, isNamed := stderrors.AsType[*errors.Named](err)
	_, isIssue := stderrors.AsType[*errors.Issue](err)
	return isProblem || isNamed || isIssue
}

// problemOf returns the problem for any error, and logs an unexpected one. It
// returns nil for an echo error that has a body of its own.
func (s *server) problemOf(r *http.Request, err error) *errors.Problem {
	named, hasBody := namedOfEcho(err)
	switch {
	case hasBody:
		return nil
	case named != nil && !isOurs(err):
		problem := errors.ProblemOf(named)
		problem.Cause = err
		return problem
	}
	problem := errors.ProblemOf(err)
	if problem.Status == http.StatusInternalServerError && !errors.Is(err, errors.InternalServerError) {
		s.log().ErrorContext(r.Context(), "stipule: unexpected error", "method", r.Method, "path", r.URL.Path, "error", err)
	}
	return problem
}

// A failure is an error answer that is ready to send.
type failure struct {
	problem   *errors.Problem
	mediaType string
	custom    json.RawMessage // the app's own body, if it has one
}

// failure words a problem that this package has made and may change.
func (s *server) failure(r *http.Request, problem *errors.Problem) failure {
	if s.reword != nil {
		s.reword(r, problem)
	}
	if problem.Layer != errors.LayerContract {
		_ = s.registry.Check() // middleware can fail before any endpoint has had the API checked
	}
	custom := s.envelope.bound.Load()
	if custom == nil {
		return failure{problem: problem, mediaType: model.Problem}
	}
	answer := custom.writer.Write(custom.build(r, problem))
	defer answer.Release()
	if len(answer.Issues) > 0 && s.outputs != TrustOutput {
		s.log().ErrorContext(r.Context(), "stipule: the error body breaks its contract", "issue", answer.Issues[0].Error())
	}
	if len(answer.Body) == 0 {
		return failure{problem: problem, mediaType: model.Problem}
	}
	return failure{problem, answer.MediaType, bytes.Clone(answer.Body)}
}

func (f failure) send(w http.ResponseWriter) {
	w.Header().Set("Content-Type", f.mediaType)
	w.WriteHeader(f.problem.Status)
	var body any = f.problem
	if f.custom != nil {
		body = f.custom
	}
	_ = json.NewEncoder(w).Encode(body) // a client that has gone can't be told
}
