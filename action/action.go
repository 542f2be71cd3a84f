// Package action declares what each route takes and returns, and gathers the
// routes into an [API].
//
//	var showPet = action.New(pets, "show",
//		action.Input(c.Field("id", c.UUID())),
//		action.Output(c.Field("pet", c.Ref("pet"))),
//		action.Raises(errors.NotFound),
//	)
//
// Package middleware puts an action on a route and gives it a handler.
package action

import (
	"github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/opaque"
	"github.com/stipule-go/stipule/internal/model"
)

// An Action is an input, an output and the errors in between. It never changes,
// and may serve several routes and APIs.
type Action struct{ actionHolder }

type actionHolder = decl.Holder[decl.Action]

// An Option is part of an action: one of this package's, or a
// [contract.Definition].
type Option interface{ decl.ActionPart }

// New returns an action of a contract. Without an [Output] it answers 204.
func New(of *contract.Contract, name string, options ...Option) *Action {
	return build(&decl.Action{Name: name, Site: decl.Caller(0), Contract: decl.Held(of)}, options)
}

// Define is [New] for an action that belongs to no contract. Its name is its ID.
func Define(name string, options ...Option) *Action {
	return build(&decl.Action{Name: name, Site: decl.Caller(0), Contract: &decl.Contract{Unnamed: true}}, options)
}

func build(declared *decl.Action, options []Option) *Action {
	for _, option := range options {
		declared.Apply(option)
	}
	return &Action{decl.Hold(declared)}
}

// Summary says in one line what the action does.
func Summary(text string) Option { return decl.OnAction(func(a *decl.Action) { a.Summary = text }) }

// Description says more than the summary.
func Description(text string) Option {
	return decl.OnAction(func(a *decl.Action) { a.Description = text })
}

// Tags groups the action in the docs. Without it the tag is the contract's name.
func Tags(tags ...string) Option {
	return decl.OnAction(func(a *decl.Action) { a.Tags = append(a.Tags, tags...) })
}

// Deprecated marks the action in every export.
func Deprecated() Option { return decl.OnAction(func(a *decl.Action) { a.Deprecated = true }) }

// OperationID sets the action's exact operationId in OpenAPI. The names of its
// types in exports start with it too.
func OperationID(id string) Option { return decl.OnAction(func(a *decl.Action) { a.OperationID = id }) }

// Raises lists the errors that the handler and the route's middleware return.
func Raises(raised ...*errors.Named) Option {
	return decl.OnAction(func(a *decl.Action) {
		for _, named := range raised {
			if named == nil {
				a.Mistakes = append(a.Mistakes, "Raises was given nil; define the error before the action")
				continue
			}
			a.Raises = append(a.Raises, named.Code())
			if withFields, has := opaque.Of(named).Declaration.(*decl.Error); has {
				a.Errors = append(a.Errors, withFields)
			} else if !errors.Is(named, errors.ForStatus(named.Status())) {
				a.Errors = append(a.Errors, &decl.Error{Code: named.Code(), Status: named.Status(), Detail: named.Detail()})
			}
		}
	})
}

// Limits bound the work that one request can cause. A field that is left zero
// keeps the API's setting, or else the default.
type Limits struct {
	Body      int // bytes of a JSON or form body, after inflating; 4 MiB
	Multipart int // bytes of a multipart or raw binary body; 32 MiB
	Keys      int // keys of a query or form, parts of a multipart body; 10,000
	Depth     int // levels of nesting; 64, and at most 1,000
	Issues    int // issues in one answer; 100
}

// A SharedOption may be given to an API and to an action.
type SharedOption interface {
	Option
	APIOption
}

// Limit sets limits for a whole API or for one action.
func Limit(limits Limits) SharedOption {
	return struct {
		decl.OnAPI
		decl.OnAction
	}{
		func(api *decl.API) { api.Limits = model.Limits(limits).Or(api.Limits) },
		func(a *decl.Action) { a.Limits = model.Limits(limits).Or(a.Limits) },
	}
}
