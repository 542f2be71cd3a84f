package auth

import (
	"context"
	"fmt"
	"net/http"
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
)

// An Authenticator is the app's function for one scheme.
type Authenticator struct {
	// Verify returns the principal of a good credential. It is nil if the app's
	// own middleware serves the scheme.
	Verify func(*http.Request, Credential) (principal any, err error)
	// PrincipalType is the Go type of what Verify returns.
	PrincipalType reflect.Type
}

// A scoped principal can say what it is allowed.
type scoped interface{ HasScope(scope string) bool }

// A Gate admits the requests of one action. It is safe for concurrent use.
type Gate struct {
	realm        string
	requirements []model.Requirement
	schemes      []model.Scheme
	functions    []Authenticator // for each scheme
}

// NewGate returns the gate of an action, or nil if it has nothing to enforce. It
// also returns the mistakes, each of which would leave a route open or shut.
func NewGate(api *model.API, action *model.Action, authenticators map[string]Authenticator) (*Gate, []string) {
	g := &Gate{realm: api.Title, requirements: action.Security, schemes: action.Schemes()}
	var mistakes []string
	for _, scheme := range g.schemes {
		function, isServed := authenticators[scheme.Name]
		if !isServed {
			mistakes = append(mistakes, fmt.Sprintf(
				"nothing enforces the scheme %q; give it a function with Authenticate, or name it in OwnAuth if your middleware serves it", scheme.Name))
		}
		g.functions = append(g.functions, function)
	}
	for _, need := range slices.Concat(action.Security...) {
		function := authenticators[need.Scheme.Name]
		if len(need.Scopes) > 0 && function.Verify != nil && !function.PrincipalType.Implements(reflect.TypeFor[scoped]()) {
			mistakes = append(mistakes, fmt.Sprintf(
				"the scheme %q has scopes here, so its principal %s needs a method HasScope(string) bool", need.Scheme.Name, function.PrincipalType))
		}
	}
	if !slices.ContainsFunc(g.functions, func(a Authenticator) bool { return a.Verify != nil }) {
		return nil, mistakes
	}
	return g, mistakes
}

// An outcome is what became of one scheme's credential.
type outcome struct {
	isGood    bool
	isOwn     bool // the app's middleware deals with it, so it is good if it was sent
	principal any
	err       error // why the credential is bad; nil if it is good or absent
}

// A Denial is the error of a request that is not admitted.
type Denial struct {
	// Challenges are the values of the answer's WWW-Authenticate header.
	Challenges []string
	answer     error
	cause      error
}

func (d *Denial) Error() string {
	if d.cause == nil {
		return d.answer.Error()
	}
	return d.answer.Error() + ": " + d.cause.Error()
}

// Unwrap returns the named error that the client gets. The cause is only for the log.
func (d *Denial) Unwrap() error { return d.answer }

var errMalformed = errors.New("the credential is malformed, or was sent twice")

// Admit returns the principals of the first requirement that a request meets.
// A requirement without needs is met only if no credential is bad.
func (g *Gate) Admit(r *http.Request) (principals []any, err error) {
	outcomes := make([]outcome, len(g.schemes))
	for i := range outcomes {
		outcomes[i] = g.verify(i, r)
	}
	var lacking *model.Need
	isOptional := false
	for _, requirement := range g.requirements {
		isOptional = isOptional || len(requirement) == 0
		if len(requirement) == 0 || !g.isAuthenticated(requirement, outcomes) {
			continue
		}
		short := g.needWithoutScope(requirement, outcomes)
		if short == nil {
			return g.principals(requirement, outcomes), nil
		}
		lacking = short
	}
	bad := slices.IndexFunc(outcomes, func(o outcome) bool { return o.err != nil })
	switch {
	case isOptional && (bad < 0 || lacking != nil):
		return nil, nil
	case lacking != nil:
		return nil, &Denial{Challenges: scopeChallenge(g.realm, lacking), answer: errors.Forbidden.WithDetail("The credential lacks a scope")}
	case bad >= 0:
		return nil, g.refusal(outcomes, outcomes[bad].err)
	}
	return nil, &Denial{Challenges: Challenges(g.realm, g.schemes), answer: errors.Unauthorized.WithDetail("A credential is required")}
}

func (g *Gate) verify(i int, r *http.Request) outcome {
	verify := g.functions[i].Verify
	credential, found := credentialFor(&g.schemes[i], r)
	if verify == nil {
		return outcome{isGood: found == present, isOwn: true}
	}
	switch found {
	case absent:
		return outcome{}
	case malformed:
		return outcome{err: errMalformed}
	default:
		principal, err := verify(r, credential)
		return outcome{isGood: err == nil, principal: principal, err: err}
	}
}

func (g *Gate) outcomeOf(need model.Need, outcomes []outcome) outcome {
	return outcomes[slices.IndexFunc(g.schemes, func(s model.Scheme) bool { return s.Name == need.Scheme.Name })]
}

// isAuthenticated reports whether each need has a good credential. One that the
// app's middleware serves is taken on trust beside one that is verified here. Alone
// it must have been sent, since that middleware has to let a request without it
// pass on to the alternatives.
func (g *Gate) isAuthenticated(requirement model.Requirement, outcomes []outcome) bool {
	isVerified := slices.ContainsFunc(requirement, func(need model.Need) bool { return !g.outcomeOf(need, outcomes).isOwn })
	return !slices.ContainsFunc(requirement, func(need model.Need) bool {
		found := g.outcomeOf(need, outcomes)
		isTrusted := found.isOwn && isVerified
		return !found.isGood && !isTrusted
	})
}

// needWithoutScope returns the first need whose principal lacks one of its scopes, or nil.
func (g *Gate) needWithoutScope(requirement model.Requirement, outcomes []outcome) *model.Need {
	for i, need := range requirement {
		found := g.outcomeOf(need, outcomes)
		principal, hasScopes := found.principal.(scoped)
		lacks := func(scope string) bool { return !hasScopes || !principal.HasScope(scope) }
		if !found.isOwn && slices.ContainsFunc(need.Scopes, lacks) {
			return &requirement[i]
		}
	}
	return nil
}

func (g *Gate) principals(requirement model.Requirement, outcomes []outcome) (principals []any) {
	for _, need := range requirement {
		if found := g.outcomeOf(need, outcomes); !found.isOwn {
			principals = append(principals, found.principal)
		}
	}
	return principals
}

// refusal returns the error for a request with a bad credential. A function that
// has returned a named error, or has run out of time, decides the answer.
func (g *Gate) refusal(outcomes []outcome, cause error) error {
	var challenges []string
	for i, scheme := range g.schemes {
		var named *errors.Named
		switch err := outcomes[i].err; {
		case errors.As(err, &named) && named.Status() != http.StatusUnauthorized, errors.Is(err, context.DeadlineExceeded):
			return err
		case err != nil:
			challenges = appendNew(challenges, invalidChallenge(g.realm, &scheme))
		default:
			challenges = appendNew(challenges, challenge(g.realm, &scheme))
		}
	}
	var answer *errors.Named
	if !errors.As(cause, &answer) {
		answer = errors.Unauthorized.WithDetail("The credential is not valid")
	}
	return &Denial{Challenges: challenges, answer: answer, cause: cause}
}
