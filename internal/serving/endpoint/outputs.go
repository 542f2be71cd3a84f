package endpoint

import (
	"fmt"
	"net/http"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/serving/verify"
)

// broken deals with an answer that breaks its contract. It returns the problem
// to send instead, or nil to send the answer as it is.
func (b *binding) broken(r *http.Request, faults []string) *errors.Problem {
	if b.Outputs == TrustOutput || len(faults) == 0 {
		return nil
	}
	issues := strings.Join(faults, "; ")
	b.Log().ErrorContext(r.Context(), "stipule: the answer breaks its contract",
		"action", b.action.ID(), "route", b.action.Route.String(), "issues", issues)
	if b.Outputs != RefuseOutput {
		return nil
	}
	problem := errors.ProblemOf(errors.InternalServerError)
	problem.Cause = fmt.Errorf("%w: the answer of %s breaks its contract: %s", errors.InternalServerError, b.action.ID(), issues)
	return problem
}

// Judge implements reply.Policy.
func (b *binding) Judge(r *http.Request, issues []errors.Issue) error {
	faults := make([]string, len(issues))
	for i := range issues {
		faults[i] = issues[i].Error()
	}
	if problem := b.broken(r, faults); problem != nil {
		return problem
	}
	return nil
}

// Interrupted implements reply.Policy.
func (b *binding) Interrupted(r *http.Request, err error) []byte {
	return (&Admission{binding: b}).Fail(b.Server, r, err).Body()
}

// raised returns the answer for a handler's error, and checks it against raises.
func (b *binding) raised(r *http.Request, err error) error {
	problem, known := b.problemOf(r, err)
	switch {
	case known != nil:
		return known
	case problem == nil:
		return b.checkStatus(r, err)
	}
	b.locate(problem)
	if code, isChecked := raisedCode(problem); isChecked && b.checksErrors() && !b.mayFailWith(code, problem.Status) {
		if instead := b.broken(r, []string{verify.NotRaised(code)}); instead != nil {
			problem = instead
		}
	}
	return b.failure(r, problem)
}

func (b *binding) checksErrors() bool { return b.isTyped() || b.checksOrdinary() }

// raisedCode returns the code under which an action must declare a problem. It
// reports false for one that any action may have.
func raisedCode(problem *errors.Problem) (code string, isChecked bool) {
	switch {
	case problem.Layer == errors.LayerDomain:
		return errors.UnprocessableEntity.Code(), true
	case problem.Layer != errors.LayerHTTP || len(problem.Issues) == 0 || problem.Status == http.StatusInternalServerError:
		return "", false
	}
	return problem.Issues[0].Code, true
}

func (b *binding) mayFailWith(code string, status int) bool {
	return b.action.MayFailWith(code, status) || b.api.OnlyDeclaredErrors && b.action.AnswerFor(status) != nil
}

// ordinaryError is raised for an ordinary handler, whose error may be nil or may
// be for the app to answer.
func (b *binding) ordinaryError(r *http.Request, err error, owns func(error) bool) error {
	switch {
	case err == nil:
		return nil
	case owns(err):
		return b.raised(r, err)
	}
	return b.checkStatus(r, err)
}

// checkStatus holds the status of an error that the router will answer against
// the action. It returns that error, or the failure to send instead.
func (b *binding) checkStatus(r *http.Request, err error) error {
	status := b.decisive(err).Status
	if status == 0 || status == http.StatusInternalServerError || !b.checksErrors() || b.action.AnswerFor(status) != nil {
		return err
	}
	for _, declared := range b.api.ErrorStatuses(b.action) {
		if status == declared {
			return err
		}
	}
	if instead := b.broken(r, []string{verify.NotRaised(errors.ForStatus(status).Code())}); instead != nil {
		return b.failure(r, instead)
	}
	return err
}

// locate gives a handler's own issues their place and their wire names.
func (b *binding) locate(problem *errors.Problem) {
	for i := range problem.Issues {
		if problem.Layer == errors.LayerDomain && problem.Issues[i].In == "" {
			report.Locate(b.action.Input, &problem.Issues[i])
		}
	}
}
