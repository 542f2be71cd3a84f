// Package probe tests a server against its contracts. It sends valid requests
// and requests that break one rule, judges each answer, and shrinks what fails.
package probe

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// A Prober tests one server, one action after another. It remembers what the
// server has answered, and so serves one run and one goroutine.
type Prober struct {
	API       *model.API
	Transport http.RoundTripper
	Base      string // the server's URL, without a slash at the end or a password
	// Header is added to every request, and is not shown in failures.
	Header http.Header
	// Known has values for fields, by declared name or by contract.action.name,
	// and for API keys that go in the query.
	Known map[string]*jsontree.Value
	Seed  uint64
	// Patience is how long one answer may take.
	Patience time.Duration
	// LongestWait is how long one request may be put off by answers of 429.
	LongestWait time.Duration

	fixtures fixtures
	server   serverState
}

// A Result is how one action fared.
type Result struct {
	Action    *model.Action
	Valid     int // requests sent that meet the contract
	Broken    int // and that break it
	Succeeded bool
	Statuses  []int // of the answers to valid requests
	Failures  []Failure
	// Stop says why no further action can be tested, or is nil.
	Stop error
}

// ErrNeverAnswered is in the Stop of a server that has not given one answer.
var ErrNeverAnswered = errors.New("the server can't be reached")

// A Failure is one way in which the server breaks the contract. Its texts are
// safe to print.
type Failure struct {
	Case  string // what was special about the request
	Fault string
	Curl  string // the smallest request found that shows it
	Seed  uint64
}

func (f Failure) String() string {
	return fmt.Sprintf("%s\n  found with: %s (seed %d)\n  smallest request: %s", f.Fault, f.Case, f.Seed, f.Curl)
}

// Action tests one action.
func (p *Prober) Action(ctx context.Context, action *model.Action) Result {
	if p.fixtures == nil {
		p.fixtures = fixtures{}
	}
	t := newTrial(p, action)
	t.run(ctx)
	slices.Sort(t.result.Statuses)
	t.result.Statuses = slices.Compact(t.result.Statuses)
	return t.result
}
