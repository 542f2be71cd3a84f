package model

import (
	"slices"

	"github.com/stipule-go/stipule/errors"
)

// An Error is a named error that an action raises.
type Error struct {
	Code   string
	Status int
	Detail string
}

// ErrorOf returns a named error as data.
func ErrorOf(named *errors.Named) Error { return Error{named.Code(), named.Status(), named.Detail()} }

// Failures returns the named errors that an action may answer with: those that
// it raises, and those that refuse a body.
func (a *Action) Failures() []Error {
	failures := slices.Clone(a.Raises)
	for _, named := range []*errors.Named{errors.PayloadTooLarge, errors.UnsupportedMediaType} {
		if a.Input.Body != nil && !slices.Contains(failures, ErrorOf(named)) {
			failures = append(failures, ErrorOf(named))
		}
	}
	return failures
}

// ErrorStatuses returns, in order, every status with which an action may fail.
func (a *API) ErrorStatuses(action *Action) []int {
	statuses := []int{a.InvalidStatus}
	for _, failure := range action.Failures() {
		statuses = append(statuses, failure.Status)
	}
	slices.Sort(statuses)
	return slices.Compact(statuses)
}

// MayFailWith reports whether an action may answer with a named error.
func (a *Action) MayFailWith(code string, status int) bool {
	return slices.ContainsFunc(a.Failures(), func(e Error) bool { return e.Code == code && e.Status == status })
}

// ErrorBlock returns the error answer as an output whose payload is its body.
func (a *API) ErrorBlock() *Block {
	payload := &Field{Name: "(error body)", Type: a.ErrorBody, In: Payload}
	return &Block{
		Object: &Type{Kind: Object, Fields: []*Field{payload}}, Body: a.ErrorBody, Payload: payload,
		MediaTypes: []string{a.ErrorMediaType},
	}
}
