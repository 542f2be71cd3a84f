package auth

import (
	"cmp"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/model"
)

// Challenges returns the values of WWW-Authenticate for a 401. RFC 9110 asks for
// at least one, so without any scheme it names the commonest.
func Challenges(realm string, schemes []model.Scheme) []string {
	if len(schemes) == 0 {
		schemes = []model.Scheme{{Type: model.Bearer}}
	}
	var challenges []string
	for _, scheme := range schemes {
		challenges = appendNew(challenges, challenge(realm, &scheme))
	}
	return challenges
}

func appendNew(list []string, text string) []string {
	if slices.Contains(list, text) {
		return list
	}
	return append(list, text)
}

func challenge(realm string, scheme *model.Scheme) string {
	inRealm := " realm=" + quote(cmp.Or(realm, "api"))
	switch scheme.Type {
	case model.Basic:
		return "Basic" + inRealm + `, charset="UTF-8"`
	case model.APIKey:
		// No RFC has a scheme for API keys. This one says where the key goes.
		return "ApiKey" + inRealm + ", in=" + quote(string(scheme.In)) + ", name=" + quote(scheme.Key)
	default:
		return "Bearer" + inRealm
	}
}

func takesBearerTokens(scheme *model.Scheme) bool {
	return scheme.Type != model.Basic && scheme.Type != model.APIKey
}

// invalidChallenge is for a credential that was sent and is bad, as RFC 6750 has it.
func invalidChallenge(realm string, scheme *model.Scheme) string {
	if !takesBearerTokens(scheme) {
		return challenge(realm, scheme)
	}
	return challenge(realm, scheme) + `, error="invalid_token"`
}

// scopeChallenge tells a client with a bearer token which scopes it needs.
func scopeChallenge(realm string, need *model.Need) []string {
	if !takesBearerTokens(&need.Scheme) {
		return nil
	}
	return []string{challenge(realm, &need.Scheme) + `, error="insufficient_scope", scope=` + quote(strings.Join(need.Scopes, " "))}
}

// quote returns a quoted string of RFC 9110, with ? for what is not printable ASCII.
func quote(text string) string {
	printable := strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' {
			return '?'
		}
		return r
	}, text)
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(printable) + `"`
}
