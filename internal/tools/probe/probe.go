// Package probe tests a server against its contracts. It sends valid requests
// and requests that break one rule, judges each answer, and shrinks what fails.
package probe

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/verify"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// A Prober tests one server.
type Prober struct {
	API *model.API
	// Send delivers a request. Its error is a failure of the server.
	Send func(*http.Request) (verify.Answer, error)
	Base string // the server's URL, without a slash at the end
	// Header is added to every request, and is not shown in failures.
	Header http.Header
	// Known has values for fields, by declared name or by contract.action.name.
	Known map[string]*jsontree.Value
	Seed  uint64
}

// A Result is how one action fared.
type Result struct {
	Action    *model.Action
	Valid     int // requests sent that meet the contract
	Broken    int // and that break it
	Succeeded bool
	Statuses  []int // of the answers to valid requests
	Failures  []Failure
}

// A Failure is one way in which the server breaks the contract.
type Failure struct {
	Case  string // what was special about the request
	Fault string
	Curl  string // the smallest request found that shows it
	Seed  uint64
}

func (f Failure) String() string {
	return fmt.Sprintf("%s\n  found with: %s (seed %d)\n  smallest request: %s", f.Fault, f.Case, f.Seed, f.Curl)
}

// Actions returns the API's actions in the order to test them: deletions last,
// so that a known id lasts for the others.
func (p *Prober) Actions() []*model.Action {
	rank := func(a *model.Action) int { return map[string]int{http.MethodDelete: 1}[a.Method] }
	return slices.SortedStableFunc(slices.Values(p.API.Actions), func(a, b *model.Action) int { return rank(a) - rank(b) })
}

// mostFailures ends an action's test, since more would mostly repeat the first.
const mostFailures = 5

// Action tests one action.
func (p *Prober) Action(ctx context.Context, action *model.Action) Result {
	t := newTrial(p, action)
	result, seen := Result{Action: action}, map[string]bool{}
	for _, c := range t.cases() {
		if ctx.Err() != nil || len(result.Failures) == mostFailures {
			break
		}
		status, fault := t.send(ctx, c)
		if c.valid {
			result.Valid++
			result.Succeeded = result.Succeeded || status == action.Success().Status
			result.Statuses = append(result.Statuses, status)
		} else {
			result.Broken++
		}
		if fault.kind != "" && !seen[fault.kind] {
			seen[fault.kind] = true
			c, fault = t.shrink(ctx, c, fault)
			result.Failures = append(result.Failures, Failure{c.name, fault.text, p.curl(c.request), p.Seed})
		}
	}
	slices.Sort(result.Statuses)
	result.Statuses = slices.Compact(result.Statuses)
	return result
}

// curl leaves the values of the user's own headers out, as they are mostly secrets.
func (p *Prober) curl(request *Request) string {
	shown := *request
	shown.Header = request.Header.Clone()
	for name := range p.Header {
		shown.Header.Set(name, "…")
	}
	return shown.Curl(p.Base)
}

// CheckKnown returns an error for a known value that no input has a use for,
// since a mistyped name would otherwise go unnoticed.
func (p *Prober) CheckKnown() error {
	var usable []string
	for _, action := range p.API.Actions {
		seen := map[*model.Type]bool{}
		var visit func(t *model.Type)
		visit = func(t *model.Type) {
			if t = t.Base(); seen[t] {
				return
			}
			seen[t] = true
			for _, field := range t.Fields {
				usable = append(usable, field.Name, action.ID()+"."+field.Name)
			}
			for _, child := range t.Children() {
				visit(child)
			}
		}
		visit(Fields(InputFields(action)))
	}
	for _, name := range slices.Sorted(maps.Keys(p.Known)) {
		if !slices.Contains(usable, name) {
			return fmt.Errorf("no input has a field %q for the known value%s", name, names.Suggest(name, usable))
		}
	}
	return nil
}

// known returns the known values that apply to an action.
func (p *Prober) known(action *model.Action) map[string]*jsontree.Value {
	known := maps.Clone(p.Known)
	for key, value := range p.Known {
		if name, isOwn := strings.CutPrefix(key, action.ID()+"."); isOwn {
			known[name] = value
		}
	}
	return known
}

// Summary says what was sent, and which actions never gave their success answer.
func Summary(results []Result) string {
	var valid, broken, failed int
	var unreached []string
	for _, result := range results {
		valid, broken = valid+result.Valid, broken+result.Broken
		if len(result.Failures) > 0 {
			failed++
		}
		if !result.Succeeded {
			reason := fmt.Sprintf("it answered %v", result.Statuses)
			if result.Valid == 0 {
				reason = "no valid request could be made up; give it examples"
			}
			unreached = append(unreached, fmt.Sprintf("\n  %s (%s): %s", result.Action.ID(), result.Action.Route, reason))
		}
	}
	summary := fmt.Sprintf("%s, %d failed; %d valid and %d broken requests", names.Count(len(results), "action"), failed, valid, broken)
	if len(unreached) > 0 {
		summary += "\nThese never gave their success answer, and may need a header or a known value:" + strings.Join(unreached, "")
	}
	return summary
}
