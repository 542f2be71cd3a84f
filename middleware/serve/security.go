package serve

import (
	"fmt"
	"net/http"
	"reflect"

	"github.com/stipule-go/stipule/internal/serving/auth"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
)

// A Credential is what a client has sent for a security scheme.
type Credential struct {
	Token              string // a bearer token or an API key
	Username, Password string // of basic authentication
}

// Authenticate enforces a security scheme on every action of the API that
// declares it. The function runs before the body is read, and returns who the
// client is, which the handler gets from [Principal]. For a scheme with scopes,
// P needs a method HasScope(string) bool.
//
// A missing credential, or an error from the function, is a 401 with the scheme's
// challenge, and a missing scope is a 403. The error's text is never sent. To
// answer otherwise, as when a database is down, return a named error such as
// errors.ServiceUnavailable.
//
// Once an API has one such function, each scheme that its actions declare needs
// one, or must be named in [OwnAuth].
func Authenticate[P any](scheme string, verify func(*http.Request, Credential) (P, error)) Option {
	return func(s *endpoint.Settings) {
		if verify == nil {
			s.Mistakes = append(s.Mistakes, fmt.Sprintf("the function for the scheme %q is nil", scheme))
			return
		}
		s.Authenticators[scheme] = auth.Authenticator{
			PrincipalType: reflect.TypeFor[P](),
			Verify:        func(r *http.Request, sent auth.Credential) (any, error) { return verify(r, Credential(sent)) },
		}
	}
}

// OwnAuth says that the app's own middleware enforces some schemes on these routes.
// Where such a scheme is an alternative to one that has a function, a request with
// its credential counts as admitted, so the middleware must refuse a bad one.
func OwnAuth(schemes ...string) Option {
	return func(s *endpoint.Settings) {
		for _, scheme := range schemes {
			s.Authenticators[scheme] = auth.Authenticator{}
		}
	}
}

// Principal returns what a function given to [Authenticate] has returned for a
// request. It reports false if no function with that result type has admitted
// it, as for an anonymous request where security is optional.
func Principal[P any](r *http.Request) (P, bool) { return endpoint.Principal[P](r.Context()) }
