package contracttest

import (
	"bytes"
	"encoding/json"
	"math"
	"net/http"
	"net/url"
	"testing"
	"time"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/verify"
	"github.com/stipule-go/stipule/internal/tools/printable"
	"github.com/stipule-go/stipule/internal/tools/probe"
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
	if err := errors.Join(err, badTarget); err != nil {
		c.t.Fatalf("%s %s can't be sent: %v", method, target, err)
	}
	if body != nil {
		r.Header.Set("Content-Type", mediaType)
	}
	return c.Do(r)
}

// Do sends a request that the caller has made, such as one with a file. The
// request's own headers win over the client's.
//
// A stream that does not end is read for a second, or until the deadline of the
// request's context if it has one. The body then has the whole items so far, up to 4 MiB.
func (c *Client) Do(r *http.Request) *Response {
	c.t.Helper()
	r = r.Clone(r.Context())
	for name, values := range c.header {
		if r.Header[name] == nil {
			r.Header[name] = values
		}
	}
	label := r.Method + " " + r.URL.RequestURI()
	act, _ := c.api.MatchUnderBase(r.Method, r.URL.EscapedPath())
	if act == nil {
		c.t.Errorf("%s: no action of the API has this route", label)
	}
	answer, err := probe.Fetch(probe.HandlerTransport{Handler: c.handler}, r, act, termsFor(r))
	if err != nil {
		c.t.Fatalf("%s: %s", label, printable.Line(err.Error()))
	}
	if act != nil {
		for _, fault := range verify.New(c.api, act).Faults(answer) {
			c.t.Errorf("%s: the answer breaks the contract of %s: %s", label, act.ID(), printable.Line(fault))
		}
	}
	return &Response{Status: answer.Status, Header: answer.Header, Body: answer.Body, t: c.t, label: label, hasOwnErrors: c.api.CustomErrors || c.api.OnlyDeclaredErrors}
}

func termsFor(r *http.Request) probe.Terms {
	terms := probe.Terms{Listen: time.Second, LongestAnswer: math.MaxInt, LongestStream: 4 << 20}
	if deadline, isSet := r.Context().Deadline(); isSet {
		terms.Listen = time.Until(deadline)
	}
	return terms
}
