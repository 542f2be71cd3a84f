package errors

import (
	"encoding/json"
	"net/http"
	"slices"
	"strconv"
	"strings"
)

// The layers that a problem comes from.
const (
	LayerContract = "contract" // the request breaks its contract
	LayerDomain   = "domain"   // the handler's own field issues
	LayerHTTP     = "http"     // a named error
)

// A Problem is the error answer, sent as application/problem+json (RFC 9457).
// An echo error handler or logger finds it with [As].
type Problem struct {
	Title  string  `json:"title"`
	Status int     `json:"status"`
	Layer  string  `json:"layer"`
	Issues []Issue `json:"issues"`
	// Truncated says that the request has more issues than the answer lists.
	Truncated bool `json:"truncated,omitempty"`
	// Cause is the error that the problem stands for. Clients never see it.
	Cause error `json:"-"`
}

// ProblemOf returns the answer for a non-nil error: the status of a [Named]
// error, a 422 for one or more issues, and else a 500 that reveals nothing.
// The result is the caller's to change.
func ProblemOf(err error) *Problem {
	var (
		given *Problem
		named *Named
	)
	problem := &Problem{Cause: err}
	switch issues := issuesIn(err); {
	case As(err, &given):
		*problem = *given
		problem.Issues = slices.Clone(given.Issues)
	case !As(err, &named) && issues != nil:
		problem.Status, problem.Layer, problem.Issues = http.StatusUnprocessableEntity, LayerDomain, issues
	default:
		if named == nil {
			named = InternalServerError
		}
		problem.Status, problem.Layer = named.status, LayerHTTP
		problem.Issues = []Issue{{Code: named.code, Detail: named.detail}}
	}
	if problem.Title == "" {
		problem.Title = titleOf(problem.Status)
	}
	for i := range problem.Issues {
		issue := &problem.Issues[i]
		issue.Path = append(Path{}, issue.Path...)
		issue.Pointer = issue.Path.Pointer()
		issue.Meta.copyLists()
	}
	return problem
}

func (m *Meta) copyLists() {
	m.Allowed = slices.Clone(m.Allowed)
	switch list := m.Expected.(type) {
	case []string:
		m.Expected = slices.Clone(list)
	case []json.Number:
		m.Expected = slices.Clone(list)
	case []any:
		m.Expected = slices.Clone(list)
	}
}

// issuesIn returns the issues that err is made of. It returns nil if any part
// of err is something else, so that a real failure is never taken for the
// client's mistake.
func issuesIn(err error) []Issue {
	switch err := err.(type) { //nolint:errorlint // This is the walk over the tree of wrapped errors.
	case *Issue:
		return []Issue{*err}
	case interface{ Unwrap() error }:
		return issuesIn(err.Unwrap())
	case interface{ Unwrap() []error }:
		var all []Issue
		for _, part := range err.Unwrap() {
			issues := issuesIn(part)
			if issues == nil {
				return nil
			}
			all = append(all, issues...)
		}
		return all
	}
	return nil
}

// Error describes the problem for a log, with its cause.
func (p *Problem) Error() string {
	heading := strconv.Itoa(p.Status) + " " + p.Title + ": "
	if p.Cause != nil {
		return heading + p.Cause.Error()
	}
	issues := make([]string, len(p.Issues))
	for i := range p.Issues {
		issues[i] = p.Issues[i].Error()
	}
	return heading + strings.Join(issues, "; ")
}

// Unwrap returns the cause.
func (p *Problem) Unwrap() error { return p.Cause }
