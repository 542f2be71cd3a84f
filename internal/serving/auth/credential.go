// Package auth enforces an action's security. It finds the credentials in a
// request and decides which requirement they meet. Whether a credential is good
// is for the app's own functions to say.
package auth

import (
	"encoding/base64"
	"net/http"
	"strings"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/request"
)

// A Credential is what a client has sent for one scheme.
type Credential struct {
	Token              string
	Username, Password string
}

// A finding says what a request has for one scheme.
type finding uint8

const (
	absent finding = iota
	malformed
	present
)

func credentialFor(scheme *model.Scheme, r *http.Request) (Credential, finding) {
	switch scheme.Type {
	case model.APIKey:
		return soleToken(apiKeys(scheme, r))
	case model.Basic:
		encoded, found := soleToken(authorizations(r, "Basic"))
		if found != present {
			return Credential{}, found
		}
		pair, err := base64.StdEncoding.DecodeString(encoded.Token)
		username, password, isPair := strings.Cut(string(pair), ":")
		if err != nil || !isPair {
			return Credential{}, malformed
		}
		return Credential{Username: username, Password: password}, present
	default:
		credential, found := soleToken(authorizations(r, "Bearer"))
		if strings.ContainsAny(credential.Token, " \t") {
			return Credential{}, malformed
		}
		return credential, found
	}
}

// soleToken refuses several tokens, since two readers might each take another.
func soleToken(tokens []string) (Credential, finding) {
	switch {
	case len(tokens) == 0:
		return Credential{}, absent
	case len(tokens) > 1 || tokens[0] == "":
		return Credential{}, malformed
	}
	return Credential{Token: tokens[0]}, present
}

// authorizations returns what follows a scheme's name in each Authorization header.
func authorizations(r *http.Request, name string) (tokens []string) {
	for _, value := range r.Header["Authorization"] {
		sent, token, _ := strings.Cut(value, " ")
		if strings.EqualFold(sent, name) {
			tokens = append(tokens, strings.Trim(token, " \t"))
		}
	}
	return tokens
}

func apiKeys(scheme *model.Scheme, r *http.Request) []string {
	switch scheme.In {
	case model.Query:
		return r.URL.Query()[scheme.Key]
	case model.Cookie:
		if value, found := request.Cookie(r, scheme.Key); found {
			return []string{value}
		}
		return nil
	default:
		return r.Header.Values(scheme.Key)
	}
}
