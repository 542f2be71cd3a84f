package endpoint

import (
	"net/http"
	"sync"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/serving/rebind"
	"github.com/stipule-go/stipule/internal/serving/request"
)

// An Admission is a request that has been let through to an ordinary handler.
// Checking it has stored no values. They are read from its parts when the handler
// asks for them, so the parts are its own and are never reused. A nil Admission
// has no values.
type Admission struct {
	binding *binding
	// isChecked is false for a refusal that was let through under ReportOnly.
	isChecked bool

	mu     sync.Mutex // the parts have the state of a reader
	parts  request.Parts
	values map[string]any
	fills  int // how often Fill has served
}

// unusedAdmissions has those of refused requests, which no handler has seen.
var unusedAdmissions = sync.Pool{New: func() any { return new(Admission) }}

// admit checks a request for an ordinary handler.
func (b *binding) admit(r *http.Request, params request.Params) (*Admission, error) {
	a := unusedAdmissions.Get().(*Admission)
	a.binding = b
	problem := b.read(r, params, &a.parts, nil)
	a.isChecked = problem == nil
	switch {
	case a.isChecked:
	case b.passesRefused():
		b.Log().WarnContext(r.Context(), "stipule: the request would have been refused",
			"action", b.action.ID(), "route", b.action.Route.String(), "problem", problem.Error())
	default:
		a.parts.Reset()
		unusedAdmissions.Put(a)
		return nil, b.failure(r, problem)
	}
	return a, nil
}

// leave frees what it can once the handler has returned. The values stay
// available, since outer middleware or a goroutine of the handler's may still ask.
func (a *Admission) leave() {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.parts.ShedQuery()
	a.parts.ShedDecoder()
}

// lock takes the parts for reading, with anything that leave has freed.
func (a *Admission) lock() {
	a.mu.Lock()
	a.binding.splitter.SplitQuery(&a.parts)
}

func (a *Admission) hasValues() bool { return a != nil && a.isChecked }

// Params returns the checked values by declared name.
func (a *Admission) Params() map[string]any {
	if !a.hasValues() {
		return nil
	}
	a.lock()
	defer a.mu.Unlock()
	if a.values == nil {
		var values any
		a.binding.untyped().Read(&a.parts.Message, &a.binding.action.Limits, &values)
		a.values = values.(map[string]any)
	}
	return a.values
}

// errFilled ends a correction that has turned out to be needless.
var errFilled = errors.New("the target has its checked values")

// Correct runs the app's own binder, and gives target the checked values where
// that has seen others.
func (a *Admission) Correct(r *http.Request, target any, own rebind.Func) error {
	if !a.hasValues() {
		return own(target)
	}
	a.lock()
	defer a.mu.Unlock()
	err := a.binding.binder.Correct(rebind.Request{HTTP: r, Message: &a.parts.Message}, target, func(target any) error {
		fills := a.fills
		err := a.unlocked(own, target)
		if err == nil && a.fills > fills {
			return errFilled // the app's binder has called ours
		}
		return err
	})
	if errors.Is(err, errFilled) {
		return nil
	}
	return err
}

// unlocked runs a binder of the app's, which may ask for the values itself.
func (a *Admission) unlocked(own rebind.Func, target any) error {
	a.mu.Unlock()
	defer a.lock()
	return own(target)
}

// Fill gives target all that a typed handler gets. It calls rest for what the
// contract leaves out of the request, and reports false if it can't fill target.
func (a *Admission) Fill(r *http.Request, target any, rest func(target any, withBody bool) error) (filled bool, err error) {
	if !a.hasValues() {
		return false, nil
	}
	a.lock()
	defer a.mu.Unlock()
	binder, checked := a.binding.binder, rebind.Request{HTTP: r, Message: &a.parts.Message}
	var bindRest rebind.Func
	if rest != nil {
		bindRest = func(target any) error { return rest(target, binder.HasUncheckedBody(checked)) }
	}
	filled, err = binder.Fill(checked, target, bindRest)
	if filled {
		a.fills++
	}
	return filled, err
}

// Fail is Server.Fail for an error of the admitted request's handler.
func (a *Admission) Fail(s *Server, r *http.Request, err error) *Failure {
	var b *binding
	if a != nil {
		b = a.binding
	}
	problem, known := s.problemOf(r, err)
	if known != nil {
		return known
	}
	if problem == nil {
		problem = errors.ProblemOf(err) // without its router, nothing sends an error's own body
	}
	if b != nil {
		b.locate(problem)
	}
	return s.failure(r, b, problem)
}
