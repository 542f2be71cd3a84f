package action

import (
	"maps"
	"slices"

	"github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
)

// BearerAuth declares a security scheme: a token in the Authorization header.
func BearerAuth(name string) APIOption { return scheme(model.Scheme{Name: name, Type: model.Bearer}) }

// BasicAuth declares a security scheme: HTTP basic authentication.
func BasicAuth(name string) APIOption { return scheme(model.Scheme{Name: name, Type: model.Basic}) }

// KeyAuth declares a security scheme: an API key in the header, cookie or query
// parameter that is called key.
func KeyAuth(name string, in contract.Place, key string) APIOption {
	return scheme(model.Scheme{Name: name, Type: model.APIKey, In: model.Place(in), Key: key})
}

// A Flow is one way in which a client gets an OAuth2 token.
type Flow struct {
	// Grant is authorization_code, client_credentials, implicit or password.
	Grant                                  string
	AuthorizationURL, TokenURL, RefreshURL string
	Scopes                                 map[string]string // what each allows, by name
}

// OAuth2 declares a security scheme: a bearer token from one of these flows.
func OAuth2(name string, flows ...Flow) APIOption {
	declared := model.Scheme{Name: name, Type: model.OAuth2}
	for _, given := range flows {
		flow := model.Flow{Grant: given.Grant, AuthorizationURL: given.AuthorizationURL, TokenURL: given.TokenURL, RefreshURL: given.RefreshURL}
		for _, scope := range slices.Sorted(maps.Keys(given.Scopes)) {
			flow.Scopes = append(flow.Scopes, model.Scope{Name: scope, Description: given.Scopes[scope]})
		}
		declared.Flows = append(declared.Flows, flow)
	}
	return scheme(declared)
}

// OpenIDConnect declares a security scheme: a bearer token from the provider
// whose discovery document is at a URL.
func OpenIDConnect(name, discoveryURL string) APIOption {
	return scheme(model.Scheme{Name: name, Type: model.OpenIDConnect, URL: discoveryURL})
}

func scheme(declared model.Scheme) APIOption {
	return decl.OnAPI(func(api *decl.API) { api.Schemes = append(api.Schemes, declared) })
}

// DescribeAuth says, for the docs, how to get a credential for a security scheme.
func DescribeAuth(scheme, text string) APIOption {
	return decl.OnAPI(func(api *decl.API) {
		if api.SchemeDescriptions == nil {
			api.SchemeDescriptions = map[string]string{}
		}
		api.SchemeDescriptions[scheme] = text
	})
}

// Security names the API's security schemes, any one of which admits a request,
// and so raises errors.Unauthorized. It is enforced for a scheme that has a
// function, from middleware.Authenticate, and else only documented.
func Security(schemes ...string) Option {
	return decl.OnAction(func(a *decl.Action) {
		for _, name := range schemes {
			needOf(a, name)
		}
	})
}

// Scopes is Security for one scheme whose credential must also have all these
// scopes. It raises errors.Forbidden too.
func Scopes(scheme string, scopes ...string) Option {
	return decl.OnAction(func(a *decl.Action) {
		need := needOf(a, scheme)
		need.Scopes = append(need.Scopes, scopes...)
	})
}

// needOf returns the need of the requirement that has nothing but one scheme,
// adding it if there is none. Two such requirements would let the weaker win.
func needOf(a *decl.Action, scheme string) *decl.Need {
	for _, requirement := range a.Security {
		if len(requirement) == 1 && requirement[0].Scheme == scheme {
			return &requirement[0]
		}
	}
	requirement := decl.Requirement{{Scheme: scheme}}
	a.Security = append(a.Security, requirement)
	return &requirement[0]
}

// SecurityTogether adds one more way to be admitted: with a credential for every
// scheme that is named by the [Security] and [Scopes] options it is given.
func SecurityTogether(options ...Option) Option {
	return decl.OnAction(func(a *decl.Action) {
		var named decl.Action
		for _, option := range options {
			named.Apply(option)
		}
		needs := slices.Concat(named.Security...)
		if len(needs) == 0 {
			a.Mistakes = append(a.Mistakes, "SecurityTogether names no scheme; give it Security or Scopes")
			return
		}
		a.Security = append(a.Security, needs)
	})
}

// OptionalSecurity also admits a request without any credential. One with a bad
// credential is still refused.
func OptionalSecurity() Option {
	return decl.OnAction(func(a *decl.Action) { a.Security = append(a.Security, decl.Requirement{}) })
}
