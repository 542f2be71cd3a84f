package fromopenapi

import (
	"regexp"
	"slices"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

var notInSchemeName = regexp.MustCompile(`[^A-Za-z0-9._-]+|^$`)

func (c *converter) securitySchemes() {
	listed := c.document.Root.Get("components").Get("securitySchemes")
	if c.dialect == swagger2 {
		listed = c.document.Root.Get("securityDefinitions")
	}
	isTaken := map[string]bool{}
	for _, member := range membersOf(listed) {
		c.spend(costOfType + len(c.api.Schemes))
		loaded := c.loadScheme(member.Value)
		if loaded == nil {
			continue
		}
		scheme := c.scheme(loaded, member.Value)
		if scheme.Type == "" {
			continue
		}
		scheme.Description = loaded.Description
		scheme.Name = names.Unused(notInSchemeName.ReplaceAllString(member.Key, "_"), "_", func(name string) bool { return isTaken[name] })
		if scheme.Name != member.Key {
			c.note(member.Value, "a scheme's name has only letters, digits and . _ -; it is called %q", clipped(scheme.Name))
		}
		c.schemeNames[member.Key], isTaken[scheme.Name] = scheme.Name, true
		c.api.Schemes = append(c.api.Schemes, scheme)
	}
}

func (c *converter) loadScheme(n *node) *openapi3.SecurityScheme {
	if c.dialect == swagger2 {
		return c.swaggerScheme(n)
	}
	loaded := &openapi3.SecurityScheme{}
	if !c.load(loaded, schemeOutline(c, n), n) {
		return nil
	}
	return loaded
}

// scheme returns a scheme without a type if there is no way to read its credential.
func (c *converter) scheme(loaded *openapi3.SecurityScheme, at *node) model.Scheme {
	isHTTP, place := loaded.Type == "http", model.Place(loaded.In)
	switch {
	case isHTTP && strings.EqualFold(loaded.Scheme, "bearer"):
		return model.Scheme{Type: model.Bearer}
	case isHTTP && strings.EqualFold(loaded.Scheme, "basic"):
		return model.Scheme{Type: model.Basic}
	case isHTTP:
		c.note(at, "the HTTP scheme %q is taken as a key that is the whole Authorization header", clipped(loaded.Scheme))
		return model.Scheme{Type: model.APIKey, In: model.Header, Key: "Authorization"}
	case loaded.Type == "apiKey" && loaded.Name != "" && slices.Contains([]model.Place{model.Header, model.Query, model.Cookie}, place):
		return model.Scheme{Type: model.APIKey, In: place, Key: loaded.Name}
	case loaded.Type == "openIdConnect" && loaded.OpenIdConnectUrl != "":
		return model.Scheme{Type: model.OpenIDConnect, URL: loaded.OpenIdConnectUrl}
	case loaded.Type == "oauth2" || loaded.Type == "openIdConnect":
		if flows := c.flows(loaded.Flows, at); len(flows) > 0 {
			return model.Scheme{Type: model.OAuth2, Flows: flows}
		}
		c.note(at, "the scheme does not say where tokens come from; it is taken as a bearer token")
		return model.Scheme{Type: model.Bearer}
	}
	c.note(at, "the security scheme is incomplete, or of a type whose credential is not in the request; it is left out")
	return model.Scheme{}
}

func (c *converter) flows(loaded *openapi3.OAuthFlows, at *node) []model.Flow {
	if loaded == nil {
		return nil
	}
	byGrant := map[string]*openapi3.OAuthFlow{
		model.AuthorizationCode: loaded.AuthorizationCode, model.ClientCredentials: loaded.ClientCredentials,
		model.Implicit: loaded.Implicit, model.Password: loaded.Password,
	}
	var flows []model.Flow
	for _, grant := range sortedKeys(byGrant) {
		declared := byGrant[grant]
		if declared == nil {
			continue
		}
		flow, isWhole := flowOf(grant, declared)
		if !isWhole {
			c.note(at, "the flow %s lacks a URL; it is left out", grant)
			continue
		}
		flows = append(flows, flow)
	}
	return flows
}

func flowOf(grant string, declared *openapi3.OAuthFlow) (flow model.Flow, isWhole bool) {
	flow, isWhole = model.Flow{Grant: grant, RefreshURL: declared.RefreshURL}, true
	if grant == model.AuthorizationCode || grant == model.Implicit {
		flow.AuthorizationURL, isWhole = declared.AuthorizationURL, declared.AuthorizationURL != ""
	}
	if grant != model.Implicit {
		flow.TokenURL, isWhole = declared.TokenURL, isWhole && declared.TokenURL != ""
	}
	for _, scope := range sortedKeys(declared.Scopes) {
		flow.Scopes = append(flow.Scopes, model.Scope{Name: scope, Description: declared.Scopes[scope]})
	}
	return flow, isWhole
}

func (c *converter) rootSecurity() openapi3.SecurityRequirements {
	var loaded openapi3.T
	c.load(&loaded, objectOf(keys{"security": securityOutline})(c, c.document.Root), c.document.Root)
	return loaded.Security
}

// requirements leaves out a way in whose schemes are all unknown. Without its
// needs it would admit everyone, whatever the other ways demand.
func (c *converter) requirements(loaded openapi3.SecurityRequirements, at *node) []decl.Requirement {
	var requirements []decl.Requirement
	for _, needs := range loaded {
		requirement := decl.Requirement{}
		for _, name := range sortedKeys(needs) {
			if !c.spend(costOfValue*(1+len(needs[name])) + len(c.api.Schemes)/8) {
				return nil
			}
			if c.schemeNames[name] == "" {
				c.note(at, "there is no usable security scheme %q, so its credential is neither checked nor accepted", clipped(name))
				continue
			}
			requirement = append(requirement, decl.Need{Scheme: c.schemeNames[name], Scopes: needs[name]})
		}
		if c.spend(1) && (len(requirement) > 0 || len(needs) == 0) {
			requirements = append(requirements, requirement)
		}
	}
	return requirements
}
