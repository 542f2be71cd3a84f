package middleware

import (
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/serving/verify"
)

// write sends what a typed handler has returned, given a pointer to it.
func (e *endpoint) write(b *binding, w http.ResponseWriter, r *http.Request, out any) error {
	output := b.action.Success()
	if output.Body == nil && len(output.Object.Fields) == 0 {
		w.WriteHeader(output.Status)
		return nil
	}
	answer := b.writer.Write(out)
	defer answer.Release()
	if answer.Err != nil {
		return fmt.Errorf("the output of %s can't be written: %w", b.action.ID(), answer.Err)
	}
	if len(answer.Issues) > 0 {
		faults := make([]string, len(answer.Issues))
		for i := range answer.Issues {
			faults[i] = answer.Issues[i].Error()
		}
		if problem := e.broken(b, r, faults); problem != nil {
			return problem
		}
	}
	header := w.Header()
	for name, values := range answer.Header {
		header[name] = append(header[name], values...)
	}
	if answer.MediaType != "" {
		header["Content-Type"] = []string{answer.MediaType}
	}
	if output.IsRaw() {
		header.Set("X-Content-Type-Options", "nosniff") // the bytes may be a client's
	}
	w.WriteHeader(output.Status)
	if answer.Content.Reader != nil {
		_, _ = io.Copy(w, answer.Content.Reader)
	}
	if len(answer.Body) > 0 {
		_, _ = w.Write(answer.Body) // a client that has gone can't be told
	}
	return nil
}

// broken deals with an answer that breaks its contract. It returns the problem
// to send instead, or nil to send the answer as it is.
func (e *endpoint) broken(b *binding, r *http.Request, faults []string) *errors.Problem {
	if e.outputs == TrustOutput || len(faults) == 0 {
		return nil
	}
	issues := strings.Join(faults, "; ")
	e.log().ErrorContext(r.Context(), "stipule: the answer breaks its contract",
		"action", b.action.ID(), "route", b.action.Route.String(), "issues", issues)
	if e.outputs != RefuseOutput {
		return nil
	}
	problem := errors.ProblemOf(errors.InternalServerError)
	problem.Cause = fmt.Errorf("%w: the answer of %s breaks its contract: %s", errors.InternalServerError, b.action.ID(), issues)
	return problem
}

// raised returns the answer for a handler's error, and checks it against raises.
func (e *endpoint) raised(b *binding, r *http.Request, err error) error {
	problem := e.problemOf(r, err)
	if problem == nil {
		return err
	}
	code := errors.UnprocessableEntity.Code()
	switch {
	case problem.Layer == errors.LayerDomain:
		b.locate(problem)
	case problem.Layer != errors.LayerHTTP || len(problem.Issues) == 0 || problem.Status == http.StatusInternalServerError:
		return problem
	default:
		code = problem.Issues[0].Code
	}
	if (b.writer != nil || b.verifier != nil) && !b.action.MayFailWith(code, problem.Status) {
		if instead := e.broken(b, r, []string{verify.NotRaised(code)}); instead != nil {
			return instead
		}
	}
	return problem
}

// locate gives a handler's own issues their place and their wire names.
func (b *binding) locate(problem *errors.Problem) {
	for i := range problem.Issues {
		if problem.Layer == errors.LayerDomain && problem.Issues[i].In == "" {
			report.Locate(b.action.Input, &problem.Issues[i])
		}
	}
}
