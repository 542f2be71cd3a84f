package action

import (
	"net/http"
	"reflect"

	"github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
)

// About describes the API.
func About(text string) APIOption { return decl.OnAPI(func(api *decl.API) { api.Description = text }) }

// Server adds an address at which the API runs.
func Server(url, description string) APIOption {
	return decl.OnAPI(func(api *decl.API) {
		api.Servers = append(api.Servers, model.Server{URL: url, Description: description})
	})
}

// A Case is a way to spell names.
type Case string

// The key formats, each with its spelling of user_id.
const (
	CamelCase  Case = "camel"  // userId
	PascalCase Case = "pascal" // UserId
	KebabCase  Case = "kebab"  // user-id
	SnakeCase  Case = "snake"  // user_id
)

// KeyFormat respells declared names for clients, in bodies and queries. Without
// it names are kept as declared.
func KeyFormat(format Case) APIOption {
	return decl.OnAPI(func(api *decl.API) { api.KeyFormat = string(format) })
}

// BearerAuth declares a security scheme: a token in the Authorization header.
func BearerAuth(name string) APIOption { return scheme(model.Scheme{Name: name, Type: "bearer"}) }

// BasicAuth declares a security scheme: HTTP basic authentication.
func BasicAuth(name string) APIOption { return scheme(model.Scheme{Name: name, Type: "basic"}) }

// KeyAuth declares a security scheme: an API key in the header, cookie or query
// parameter that is called key.
func KeyAuth(name string, in contract.Place, key string) APIOption {
	return scheme(model.Scheme{Name: name, Type: "api_key", In: model.Place(in), Key: key})
}

func scheme(declared model.Scheme) APIOption {
	return decl.OnAPI(func(api *decl.API) { api.Schemes = append(api.Schemes, declared) })
}

// InvalidStatus replaces 400 as the status for a request that breaks its contract.
func InvalidStatus(code int) APIOption {
	return decl.OnAPI(func(api *decl.API) { api.InvalidStatus = code })
}

// ErrorBody replaces the standard error answer, in the exports too. What build
// returns is written as a value of t, with a JSON media type.
func ErrorBody[T any](mediaType string, t contract.Type, build func(*http.Request, *errors.Problem) T) APIOption {
	body := &decl.ErrorBody{MediaType: mediaType, Type: decl.Held(t), GoType: reflect.TypeFor[T]()}
	if build != nil {
		body.Build = func(r *http.Request, problem *errors.Problem) any { return new(build(r, problem)) }
	}
	return decl.OnAPI(func(api *decl.API) { api.ErrorBody = body })
}
