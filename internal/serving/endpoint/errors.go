package endpoint

import (
	"context"
	"net/http"

	"github.com/stipule-go/stipule/errors"
)

// An ErrorReader looks at one error, and not at those that it wraps. It returns
// the zero Verdict unless that is one of its router's.
type ErrorReader func(err error) Verdict

// A Verdict is what one error says about the answer.
type Verdict struct {
	// Status and Detail are those of a router's error.
	Status int
	Detail string
	// HasBody says that the app has given a router's error a body of its own.
	HasBody bool
	// Failure is set for an error that has been made ready to send.
	Failure *Failure
	// isOurs is set for one of package errors'.
	isOurs bool
}

func (s *Server) verdictOn(link error) Verdict {
	switch link := link.(type) { //nolint:errorlint // This looks at one link of a chain.
	case *Failure:
		return Verdict{Failure: link}
	case *errors.Problem, *errors.Named, *errors.Issue:
		return Verdict{isOurs: true}
	}
	if s.ReadError == nil {
		return Verdict{}
	}
	return s.ReadError(link)
}

// findLink returns the first error in err's tree, outermost first, for which test holds.
func findLink(err error, test func(link error) bool) error {
	if err == nil || test(err) {
		return err
	}
	switch wrapper := err.(type) { //nolint:errorlint // This is the walk over the tree of wrapped errors.
	case interface{ Unwrap() error }:
		return findLink(wrapper.Unwrap(), test)
	case interface{ Unwrap() []error }:
		for _, part := range wrapper.Unwrap() {
			if found := findLink(part, test); found != nil {
				return found
			}
		}
	}
	return nil
}

// decisive returns the verdict of the outermost error that has one. What that
// wraps is its cause, which is for the log and never for the client.
func (s *Server) decisive(err error) (verdict Verdict) {
	_ = findLink(err, func(link error) bool {
		verdict = s.verdictOn(link)
		return verdict != Verdict{}
	})
	return verdict
}

// IsOurs reports whether one of package errors' decides the answer to err.
func (s *Server) IsOurs(err error) bool {
	verdict := s.decisive(err)
	return verdict.isOurs || verdict.Failure != nil
}

// WrapsOurs reports whether err has one of package errors' anywhere in it.
func (s *Server) WrapsOurs(err error) bool {
	return findLink(err, func(link error) bool {
		verdict := s.verdictOn(link)
		return verdict.isOurs || verdict.Failure != nil
	}) != nil
}

// StatusOf returns the status of a router's own error, and else 0.
func (s *Server) StatusOf(err error) int { return s.decisive(err).Status }

func (s *Server) isSizeLimit(err error) bool {
	return s.StatusOf(err) == http.StatusRequestEntityTooLarge
}

// problemOf returns the problem for an error, and logs an unexpected one. It
// returns a failure instead if there is one already, and neither for a router's
// error that has a body of its own.
func (s *Server) problemOf(r *http.Request, err error) (*errors.Problem, *Failure) {
	switch verdict := s.decisive(err); {
	case verdict.Failure != nil || verdict.HasBody:
		return nil, verdict.Failure
	case verdict.Status != 0:
		problem := errors.ProblemOf(errors.ForStatus(verdict.Status).WithDetail(verdict.Detail))
		problem.Cause = err
		return problem, nil
	}
	problem := errors.ProblemOf(err)
	if problem.Status == http.StatusInternalServerError && !errors.Is(err, errors.InternalServerError) {
		s.logUnexpected(r, err)
	}
	return problem, nil
}

func (s *Server) logUnexpected(r *http.Request, err error) {
	if errors.Is(err, context.Canceled) && r.Context().Err() != nil {
		return // the client has left
	}
	s.Log().ErrorContext(r.Context(), "stipule: unexpected error", "method", r.Method, "path", r.URL.Path, "error", err)
}

// Fail returns the *Failure for any error. A router's error that has a body of
// its own is returned as it is.
func (s *Server) Fail(r *http.Request, err error) error { return s.fail(r, nil, err) }

// Fail is Server.Fail for an error on the endpoint's route.
func (e *Endpoint) Fail(r *http.Request, err error) error {
	b, _ := e.binding() // without one, the answer only lacks the action's challenges
	return e.fail(r, b, err)
}

func (s *Server) fail(r *http.Request, b *binding, err error) error {
	problem, known := s.problemOf(r, err)
	switch {
	case known != nil:
		return known
	case problem == nil:
		return err
	}
	return s.failure(r, b, problem)
}
