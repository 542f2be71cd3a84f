package contracttest

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/serving/verify"
	"github.com/stipule-go/stipule/internal/syntax/names"
	"github.com/stipule-go/stipule/internal/tools/printable"
)

// A Response is an answer that has been checked against its contract.
type Response struct {
	Status int
	Header http.Header
	Body   []byte

	t            testing.TB
	label        string
	hasOwnErrors bool // the API's error body is not the standard one
}

func (r *Response) excerpt() string { return printable.Excerpt(r.Body, 2000) }

// WantStatus stops the test unless the answer has this status.
func (r *Response) WantStatus(status int) *Response {
	r.t.Helper()
	if r.Status != status {
		r.t.Fatalf("%s: got status %d, want %d: %s", r.label, r.Status, status, r.excerpt())
	}
	return r
}

// Issues returns the issues of an error answer, and else nil. In an API's own
// error body, an issue is any object with a string under "code". Its place is
// taken from "pointer", "path" or "field", and its detail from "detail" or "message".
func (r *Response) Issues() []errors.Issue {
	if problem := (verify.Answer{Status: r.Status, Body: r.Body}).Problem(); problem != nil && len(problem.Issues) > 0 {
		return problem.Issues
	}
	if !r.hasOwnErrors || r.Status < http.StatusBadRequest {
		return nil
	}
	return issuesInOwnBody(r.Body)
}

// WantIssue fails the test unless [Response.Issues] has one with this code at this
// pointer, such as "/lines/0/quantity". A named error's pointer is "".
func (r *Response) WantIssue(code, pointer string) *Response {
	r.t.Helper()
	issues := r.Issues()
	if slices.ContainsFunc(issues, func(issue errors.Issue) bool { return issue.Code == code && issue.Pointer == pointer }) {
		return r
	}
	var found strings.Builder
	for _, issue := range issues {
		found.WriteString("\n  " + printable.Line(fmt.Sprintf("%s at %q: %s", issue.Code, issue.Pointer, issue.Detail)))
	}
	if r.hasOwnErrors && r.Status >= http.StatusBadRequest {
		found.WriteString("\nThe API has its own error body, in which WantIssue finds only objects with a \"code\", and a \"pointer\", \"path\" or \"field\"." +
			" For another shape use Decode. The body is: " + r.excerpt())
	}
	r.t.Errorf("%s: want the issue %s at %q; got status %d with %s%s", r.label, code, pointer, r.Status, names.Count(len(issues), "issue"), &found)
	return r
}

// Decode reads the JSON body into target, or stops the test.
func (r *Response) Decode(target any) {
	r.t.Helper()
	if err := json.Unmarshal(r.Body, target); err != nil {
		r.t.Fatalf("%s: the answer can't be read into %T: %s", r.label, target, printable.Line(err.Error()))
	}
}
