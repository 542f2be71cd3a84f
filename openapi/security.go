package openapi

import (
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// schemes lists the API's schemes, and any that stands for a declared header.
func (w *writer) schemes() *jsontree.Value {
	schemes := jsontree.Object()
	for _, scheme := range w.api.Schemes {
		schemes.Add(scheme.Name, schemeObject(scheme))
	}
	for _, action := range w.api.Actions {
		for _, need := range slices.Concat(w.requirements(action)...) {
			if schemes.Get(need.Scheme.Name) == nil {
				schemes.Add(need.Scheme.Name, schemeObject(need.Scheme))
			}
		}
	}
	return schemes
}

func schemeObject(scheme model.Scheme) *jsontree.Value {
	object := jsontree.Object()
	switch scheme.Type {
	case model.APIKey:
		object.AddText("type", "apiKey").AddText("in", string(scheme.In)).AddText("name", scheme.Key)
	case model.OAuth2:
		object.AddText("type", "oauth2").Add("flows", flowsObject(scheme.Flows))
	case model.OpenIDConnect:
		object.AddText("type", "openIdConnect").AddText("openIdConnectUrl", scheme.URL)
	default:
		object.AddText("type", "http").AddText("scheme", scheme.Type)
	}
	return object.AddText("description", scheme.Description)
}

func flowsObject(flows []model.Flow) *jsontree.Value {
	object := jsontree.Object()
	for _, flow := range flows {
		scopes := jsontree.Object()
		for _, scope := range flow.Scopes {
			scopes.Add(scope.Name, jsontree.String(scope.Description))
		}
		object.Add(names.Format(flow.Grant, "camel"), jsontree.Object().
			AddText("authorizationUrl", flow.AuthorizationURL).
			AddText("tokenUrl", flow.TokenURL).
			AddText("refreshUrl", flow.RefreshURL).
			Add("scopes", scopes))
	}
	return object
}

// addSecurity adds an action's requirements. In 3.0 only OAuth2 and OpenID Connect
// may have scopes, so there the others' are kept in x-security.
func (w *writer) addSecurity(operation *jsontree.Value, action *model.Action) *jsontree.Value {
	requirements := w.requirements(action)
	whole := securityList(requirements, func(model.Scheme) bool { return true })
	allowed := securityList(requirements, func(scheme model.Scheme) bool {
		return !w.is30() || scheme.Type == model.OAuth2 || scheme.Type == model.OpenIDConnect
	})
	operation.AddFilled("security", allowed)
	if !allowed.Equal(whole) {
		operation.Add("x-security", whole)
	}
	return operation
}

func securityList(requirements []model.Requirement, hasScopes func(model.Scheme) bool) *jsontree.Value {
	list := jsontree.Array()
	for _, requirement := range requirements {
		object := jsontree.Object()
		for _, need := range requirement {
			scopes := jsontree.Array()
			if hasScopes(need.Scheme) {
				scopes = jsontree.Strings(need.Scopes...)
			}
			object.Add(need.Scheme.Name, scopes)
		}
		list.Items = append(list.Items, object)
	}
	return list
}

// requirements returns an action's own. If its input declares the Authorization
// header, which tools send only for a scheme, each that lacks one gets an API key
// of that name.
func (w *writer) requirements(action *model.Action) []model.Requirement {
	header := headerNamed(action.Input.FieldsIn(model.Header), "Authorization")
	if header == nil {
		return action.Security
	}
	declared := action.Security
	if len(declared) == 0 {
		declared = []model.Requirement{{}}
	}
	var requirements []model.Requirement
	for _, requirement := range declared {
		isSent := slices.ContainsFunc(requirement, setsAuthorization)
		if !isSent {
			requirements = append(requirements, append(slices.Clip(requirement), model.Need{Scheme: w.authorizationScheme()}))
		}
		if isSent || !header.Required(model.Input) {
			requirements = append(requirements, requirement)
		}
	}
	return requirements
}

func setsAuthorization(need model.Need) bool {
	scheme := need.Scheme
	return scheme.Type != model.APIKey || scheme.In == model.Header && strings.EqualFold(scheme.Key, "Authorization")
}

func (w *writer) authorizationScheme() model.Scheme {
	name := names.Unused("authorization", "", func(name string) bool {
		return slices.ContainsFunc(w.api.Schemes, func(scheme model.Scheme) bool { return scheme.Name == name })
	})
	return model.Scheme{Name: name, Type: model.APIKey, In: model.Header, Key: "Authorization"}
}
