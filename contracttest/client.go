package contracttest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/verify"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// A Client sends requests to a handler, and fails its test for each answer that
// breaks the contract.
type Client struct {
	t       testing.TB
	api     *model.API
	handler http.Handler
	header  http.Header
}

// NewClient returns a client for the handler that serves api.
func NewClient(t testing.TB, api *action.API, handler http.Handler, options ...Option) *Client {
	t.Helper()
	return &Client{t, checked(t, api), handler, settingsOf(options).header}
}

// Send sends a request to a target such as "/pets?page=2". The body is nil for
// none, url.Values for a form, a string or []byte for JSON as it stands, and
// else a value for encoding/json.
func (c *Client) Send(method, target string, body any) *Response {
	c.t.Helper()
	var (
		data      []byte
		err       error
		mediaType = model.JSON
	)
	switch body := body.(type) {
	case nil:
	case url.Values:
		data, mediaType = []byte(body.Encode()), model.Form
	case string:
		data = []byte(body)
	case []byte:
		data = body
	default:
		data, err = json.Marshal(body)
	}
	r, badTarget := http.NewRequest(method, base+target, bytes.NewReader(data))
	if err = errors.Join(err, badTarget); err != nil {
		c.t.Fatalf("%s %s can't be sent: %v", method, target, err)
	}
	if body != nil {
		r.Header.Set("Content-Type", mediaType)
	}
	return c.Do(r)
}

// Do sends a request that the caller has made, such as one with a file. The
// request's own headers win over the client's.
func (c *Client) Do(r *http.Request) *Response {
	c.t.Helper()
	r = r.Clone(r.Context())
	for name, values := range c.header {
		if _, own := r.Header[name]; !own {
			r.Header[name] = values
		}
	}
	label := r.Method + " " + r.URL.RequestURI()
	act := c.api.Match(r.Method, r.URL.EscapedPath())
	if act == nil {
		c.t.Errorf("%s: no action of the API has this route", label)
	}
	answer, err := serve(c.handler, r)
	if err != nil {
		c.t.Fatalf("%s: %v", label, err)
	}
	if act != nil {
		for _, fault := range verify.New(c.api, act).Faults(answer) {
			c.t.Errorf("%s: the answer breaks the contract of %s: %s", label, act.ID(), fault)
		}
	}
	return &Response{Status: answer.Status, Header: answer.Header, Body: answer.Body, t: c.t, label: label}
}

// A Response is an answer that has been checked against its contract.
type Response struct {
	Status int
	Header http.Header
	Body   []byte

	t     testing.TB
	label string
}

// WantStatus stops the test unless the answer has this status.
func (r *Response) WantStatus(status int) *Response {
	r.t.Helper()
	if r.Status != status {
		r.t.Fatalf("%s: got status %d, want %d: %s", r.label, r.Status, status, r.Body)
	}
	return r
}

// Issues returns the issues of a standard error answer, and else nil.
func (r *Response) Issues() []errors.Issue {
	if problem := (verify.Answer{Status: r.Status, Body: r.Body}).Problem(); problem != nil {
		return problem.Issues
	}
	return nil
}

// WantIssue fails the test unless the answer has an issue with this code at this
// pointer, such as "/lines/0/quantity". A named error's pointer is "".
func (r *Response) WantIssue(code, pointer string) *Response {
	r.t.Helper()
	issues := r.Issues()
	if !slices.ContainsFunc(issues, func(issue errors.Issue) bool { return issue.Code == code && issue.Pointer == pointer }) {
		var found strings.Builder
		for _, issue := range issues {
			fmt.Fprintf(&found, "\n  %s at %q: %s", issue.Code, issue.Pointer, issue.Detail)
		}
		r.t.Errorf("%s: want the issue %s at %q; got status %d with %s%s", r.label, code, pointer, r.Status, names.Count(len(issues), "issue"), &found)
	}
	return r
}

// Decode reads the JSON body into target, or stops the test.
func (r *Response) Decode(target any) {
	r.t.Helper()
	if err := json.Unmarshal(r.Body, target); err != nil {
		r.t.Fatalf("%s: the answer can't be read into %T: %v", r.label, target, err)
	}
}
