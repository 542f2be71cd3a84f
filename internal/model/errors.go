package model

import (
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/errors"
)

// An Error is a named error that an action raises.
type Error struct {
	Code   string
	Status int
	Detail string
	// Fields has the error's own headers and body fields, or is nil. Those of the
	// body stand beside the keys of the API's error body.
	Fields *Block
	// Whole is the error's answer if it has Fields: their headers, and as the
	// payload the API's error body with the body fields added.
	Whole *Block
	// GoType holds the values of Fields. It is nil in a document.
	GoType reflect.Type
}

// ErrorOf returns a named error as data, without any fields.
func ErrorOf(named *errors.Named) Error {
	return Error{Code: named.Code(), Status: named.Status(), Detail: named.Detail()}
}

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

// ErrorBlock returns the error answer as a block whose payload is its body.
func (a *API) ErrorBlock() *Block { return PayloadBlock(a.ErrorBody, a.ErrorMediaType) }

// ErrorBlockOf returns the answer of one named error.
func (a *API) ErrorBlockOf(raised Error) *Block {
	if raised.Whole != nil {
		return raised.Whole
	}
	return a.ErrorBlock()
}

// PayloadBlock returns a block that is nothing but a body of one type.
func PayloadBlock(body *Type, mediaType string) *Block {
	payload := &Field{Name: "(body)", Type: body, In: Payload}
	return &Block{Object: &Type{Kind: Object, Fields: []*Field{payload}}, Body: body, Payload: payload, MediaTypes: []string{mediaType}}
}
