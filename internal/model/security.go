package model

import "slices"

// A Scheme is a way to authenticate.
type Scheme struct {
	Name        string
	Type        string // one of the constants below
	Description string
	In          Place  // of an API key
	Key         string // of an API key: the name of its header, cookie or parameter
	Flows       []Flow // of OAuth2
	URL         string // of OpenID Connect: its discovery document
}

// The types of scheme. With OAuth2 and OpenID Connect, clients send a bearer token.
const (
	Bearer        = "bearer"
	Basic         = "basic"
	APIKey        = "api_key"
	OAuth2        = "oauth2"
	OpenIDConnect = "openid_connect"
)

// A Flow is one way in which a client gets an OAuth2 token.
type Flow struct {
	Grant                                  string // one of the constants below
	AuthorizationURL, TokenURL, RefreshURL string
	Scopes                                 []Scope // sorted by name
}

// The grants of a flow.
const (
	AuthorizationCode = "authorization_code"
	ClientCredentials = "client_credentials"
	Implicit          = "implicit"
	Password          = "password"
)

// A Scope is a permission that an OAuth2 flow offers.
type Scope struct{ Name, Description string }

// A Requirement is one way to be admitted: a request must meet all its needs.
// One without needs admits a request that has no credential.
type Requirement []Need

// A Need is a credential of one scheme that has all of some scopes.
type Need struct {
	Scheme Scheme
	Scopes []string
}

// NeedsCredential reports whether the action refuses a request without one.
func (a *Action) NeedsCredential() bool {
	isAnonymous := func(r Requirement) bool { return len(r) == 0 }
	return len(a.Security) > 0 && !slices.ContainsFunc(a.Security, isAnonymous)
}

// Schemes returns each scheme of the action's requirements once, in order.
func (a *Action) Schemes() []Scheme {
	var schemes []Scheme
	for _, need := range slices.Concat(a.Security...) {
		if !slices.ContainsFunc(schemes, func(s Scheme) bool { return s.Name == need.Scheme.Name }) {
			schemes = append(schemes, need.Scheme)
		}
	}
	return schemes
}
