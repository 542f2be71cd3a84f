package action

import (
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/document"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
)

// An API maps routes to actions. Every export, mock and contract test is made
// from one. It is safe for concurrent use.
type API struct{ apiHolder }

type apiHolder = decl.Holder[registry.Registry]

// An APIOption is part of an API: one of this package's, or a
// [contract.Definition].
type APIOption interface{ decl.APIPart }

// NewAPI returns an API without routes.
func NewAPI(title, version string, options ...APIOption) *API {
	declared := &decl.API{Info: model.Info{Title: title, Version: version}, Site: decl.Caller(0)}
	for _, option := range options {
		declared.Apply(option)
	}
	return &API{decl.Hold(registry.New(declared, &decl.Mistakes{}))}
}

// Route declares an action on a route without serving it, for a program that
// only exports. The path is in echo's syntax, as in /pets/:id, where a backslash
// makes the next character plain text. Package middleware declares the routes
// that it serves.
func (api *API) Route(method, path string, action *Action) {
	registry.Of(api).Route(model.ParseRoute(method, path), decl.Held(action), decl.Caller(0))
}

// Action returns the action with an ID such as "pets.show", or nil. It is how a
// handler is given to an API that was read from a document.
func (api *API) Action(id string) *Action {
	if declared := registry.Of(api).Find(id); declared != nil {
		return &Action{decl.Hold(declared)}
	}
	return nil
}

// Check returns one error that lists every mistake in the API: in its
// definitions, in how handlers' types fit them, and in the exports it serves.
// Call it once all routes are added and before serving. An API that was not
// checked is checked by its first request, and answers 500 if it has a mistake.
func (api *API) Check() error { return registry.Of(api).Check() }

// Document returns the API's contract document: all that it declares, as JSON,
// but for its Go functions. The same API always gives the same bytes.
func Document(api *API) ([]byte, error) {
	resolved, err := registry.Of(api).Resolve()
	if err != nil {
		return nil, err
	}
	return document.Write(resolved.Expanded), nil
}

// ReadDocument returns the API of a contract document, or an error that lists
// every mistake in it.
func ReadDocument(data []byte) (*API, error) {
	mistakes := &decl.Mistakes{}
	declared, err := document.Read(data, mistakes)
	if err != nil {
		return nil, err
	}
	api := &API{decl.Hold(registry.New(declared, mistakes))}
	if err := api.Check(); err != nil {
		return nil, err
	}
	return api, nil
}
