package action

import (
	"net/http"
	"reflect"
	"time"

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

// DefaultMediaTypes is [MediaTypes] for every input that lists none and has no
// binary payload. With "application/json" alone, the API takes no forms.
func DefaultMediaTypes(types ...string) APIOption {
	return decl.OnAPI(func(api *decl.API) { api.MediaTypes = append(api.MediaTypes, types...) })
}

// TimePrecision makes every datetime be written with a fixed number of digits
// after the second, and none finer. The unit is time.Second, Millisecond,
// Microsecond or Nanosecond.
func TimePrecision(unit time.Duration) APIOption {
	return decl.OnAPI(func(api *decl.API) { api.TimePrecision = unit.String() })
}

// OnlyDeclaredErrors says that the server may not be built with Stipule, so its
// error answers are only those that its actions declare with [Answer]. The
// exports and the contract tests then assume no others.
func OnlyDeclaredErrors() APIOption {
	return decl.OnAPI(func(api *decl.API) { api.OnlyDeclaredErrors = true })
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
