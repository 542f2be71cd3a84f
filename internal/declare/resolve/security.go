package resolve

import (
	"cmp"
	"net/url"
	"slices"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
)

func (r *resolver) checkScheme(scheme model.Scheme, earlier []model.Scheme, where decl.Where) {
	if !componentName.MatchString(scheme.Name) {
		r.mistakes.Add(where, "OpenAPI allows only letters, digits and . _ - in the name")
	}
	if slices.ContainsFunc(earlier, func(s model.Scheme) bool { return s.Name == scheme.Name }) {
		r.mistakes.Add(where, "the name is defined twice; rename or remove one")
	}
	r.oneOf(where, "the type", cmp.Or(scheme.Type, "missing"), model.Bearer, model.Basic, model.APIKey, model.OAuth2, model.OpenIDConnect)
	switch scheme.Type {
	case model.APIKey:
		r.oneOf(where, "the place", cmp.Or(string(scheme.In), "missing"), "header", "query", "cookie")
		if scheme.Key == "" {
			r.mistakes.Add(where, "an API key needs the name of its %s", scheme.In)
		}
	case model.OpenIDConnect:
		if scheme.URL == "" {
			r.mistakes.Add(where, "OpenID Connect needs the URL of its discovery document")
		}
	case model.OAuth2:
		r.checkFlows(scheme.Flows, where)
	}
}

func (r *resolver) checkFlows(flows []model.Flow, scheme decl.Where) {
	if len(flows) == 0 {
		r.mistakes.Add(scheme, "OAuth2 needs at least one flow")
	}
	seen := map[string]bool{}
	for _, flow := range flows {
		where := scheme.In("flow", flow.Grant)
		isKnown := r.oneOf(scheme, "the grant", cmp.Or(flow.Grant, "missing"), model.AuthorizationCode, model.ClientCredentials, model.Implicit, model.Password)
		if !isKnown {
			continue
		}
		if seen[flow.Grant] {
			r.mistakes.Add(where, "the grant has two flows; remove one")
		}
		seen[flow.Grant] = true
		usesAuthorization := flow.Grant == model.AuthorizationCode || flow.Grant == model.Implicit
		if usesAuthorization != (flow.AuthorizationURL != "") {
			r.mistakes.Add(where, "exactly the grants authorization_code and implicit have an authorization URL")
		}
		usesToken := flow.Grant != model.Implicit
		if usesToken != (flow.TokenURL != "") {
			r.mistakes.Add(where, "every grant but implicit has a token URL")
		}
		for _, address := range []string{flow.AuthorizationURL, flow.TokenURL, flow.RefreshURL} {
			if _, err := url.Parse(address); err != nil {
				r.mistakes.Add(where, "%q is no URL", address)
			}
		}
	}
}

func (r *resolver) requirements(declared []decl.Requirement, where decl.Where) []model.Requirement {
	var requirements []model.Requirement
	for _, needs := range declared {
		requirement := model.Requirement{}
		for _, need := range needs {
			i := slices.IndexFunc(r.api.Schemes, func(s model.Scheme) bool { return s.Name == need.Scheme })
			if i < 0 {
				r.mistakes.Add(where, "the API has no security scheme %q; declare it on the API", need.Scheme)
				continue
			}
			requirement = append(requirement, model.Need{Scheme: r.api.Schemes[i], Scopes: need.Scopes})
		}
		requirements = append(requirements, requirement)
	}
	return requirements
}

// securityErrors returns the codes with which an action's security refuses a request.
func securityErrors(action *model.Action) []string {
	var codes []string
	for _, need := range slices.Concat(action.Security...) {
		codes = append(codes, errors.Unauthorized.Code())
		if len(need.Scopes) > 0 {
			codes = append(codes, errors.Forbidden.Code())
		}
	}
	return codes
}
