package probe

import (
	"context"
	"net/http"
	"reflect"

	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/request"
	"github.com/stipule-go/stipule/internal/serving/verify"
	"github.com/stipule-go/stipule/internal/tools/printable"
)

// A trial is the test of one action.
type trial struct {
	*Prober
	action   *model.Action
	input    *model.Type // the action's InputFields as one object
	splitter *request.Splitter
	reader   *codec.Reader
	verifier *verify.Verifier

	result   Result
	sent     map[string]bool // the requests so far, as curl lines
	reported map[string]bool // the kinds of fault so far
	success  *exchange       // the first that succeeded
}

func newTrial(p *Prober, action *model.Action) *trial {
	reader, _ := codec.NewReader(action.Input, reflect.TypeFor[any](), model.Input) // any input fits an any
	return &trial{
		Prober: p, action: action, input: Fields(InputFields(action)),
		splitter: request.NewSplitter(action, request.Options{TooLarge: func(error) bool { return false }}),
		reader:   reader, verifier: verify.New(p.API, action),
		result: Result{Action: action}, sent: map[string]bool{}, reported: map[string]bool{},
	}
}

// An exchange is a case with the answer that it got.
type exchange struct {
	testCase
	answer verify.Answer
}

// mostFailures ends an action's test, since more would mostly repeat the first.
const mostFailures = 5

func (t *trial) isOver(ctx context.Context) bool {
	return ctx.Err() != nil || t.result.Stop != nil || len(t.result.Failures) >= mostFailures
}

func (t *trial) run(ctx context.Context) {
	choices := t.fixtures.choicesFor(t.action)
	t.tryWithoutCredentials(ctx, choices[0])
	for _, c := range t.cases(t.findIDs(ctx, choices)) {
		t.try(ctx, c)
	}
	if t.success != nil {
		for _, c := range t.askingCases(*t.success) {
			t.try(ctx, c)
		}
	}
}

// findIDs returns the first choice of ids with which the action succeeds, or
// else the first. An earlier action may have renamed or used up a fixture.
func (t *trial) findIDs(ctx context.Context, choices []ids) ids {
	for _, choice := range choices {
		t.try(ctx, t.plainCase(choice))
		if t.result.Succeeded {
			return choice
		}
	}
	return choices[0]
}

// try sends a case, unless it is of no use or has been sent, and records the outcome.
// It returns the status of the answer, or 0.
func (t *trial) try(ctx context.Context, c testCase) int {
	if c.request == nil || t.isOver(ctx) {
		return 0
	}
	line := t.curl(c)
	if t.sent[line] {
		return 0
	}
	t.sent[line] = true
	answer, found := t.send(ctx, c)
	t.count(exchange{c, answer})
	if found.kind != "" && !t.reported[found.kind] {
		t.reported[found.kind] = true
		t.report(t.shrink(ctx, c, found))
	}
	return answer.Status
}

func (t *trial) count(e exchange) {
	if !e.valid || e.anonymous {
		t.result.Broken++
		return
	}
	t.result.Valid++
	if e.answer.Status != 0 {
		t.result.Statuses = append(t.result.Statuses, e.answer.Status)
	}
	if !isSuccess(t.action, e.answer.Status) {
		return
	}
	if t.success == nil {
		t.success, t.result.Succeeded = &e, true
	}
	// A change under a made-up id may have met data that is not the run's own.
	if t.action.Method == http.MethodPost || e.answer.Status == http.StatusCreated || e.request.hasPathOf(t.success.request) {
		t.fixtures.learn(t.API, t.action, e)
	}
}

// isSuccess reports whether a status shows that an action has done its work.
func isSuccess(action *model.Action, status int) bool {
	answer := action.AnswerFor(status)
	switch {
	case answer == nil || status < http.StatusOK || status >= http.StatusBadRequest:
		return false
	case answer.IsError() || status == http.StatusNotModified:
		return answer == action.Success()
	}
	return true
}

func (t *trial) report(c testCase, found fault) {
	t.result.Failures = append(t.result.Failures, t.failure(c, found.text))
}

func (t *trial) failure(c testCase, text string) Failure {
	return Failure{Case: printable.Line(c.name), Fault: printable.Line(t.withoutSecrets(text)), Curl: t.curl(c), Seed: t.Seed}
}
