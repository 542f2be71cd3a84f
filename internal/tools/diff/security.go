package diff

import (
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/model"
)

// security takes each requirement for a client that has just those credentials,
// and asks whether the other version of the action admits that client.
func (r *report) security(older, newer *model.Action) {
	isNewerOf := func(after, before model.Scheme) bool { return r.isSuccessor(before, after) }
	for _, client := range requirementsOf(older) {
		if !admits(newer, client, r.isSuccessor) {
			r.add(true, "the route no longer admits a request %s", describeCredentials(client))
		}
	}
	for _, client := range requirementsOf(newer) {
		if !admits(older, client, isNewerOf) {
			r.add(false, "the route now admits a request %s", describeCredentials(client))
		}
	}
	if len(older.Schemes()) == 0 && len(newer.Schemes()) > 0 && !newer.NeedsCredential() {
		r.add(false, "the route now takes an optional credential")
	}
	if len(newer.Schemes()) == 0 && len(older.Schemes()) > 0 && !older.NeedsCredential() {
		r.add(false, "the route no longer takes an optional credential")
	}
}

func requirementsOf(action *model.Action) []model.Requirement {
	if len(action.Security) == 0 {
		return []model.Requirement{{}}
	}
	return action.Security
}

// admits reports whether a client's credentials meet one of an action's requirements.
func admits(action *model.Action, client model.Requirement, serves func(held, needed model.Scheme) bool) bool {
	isUnmet := func(need model.Need) bool {
		return !slices.ContainsFunc(client, func(held model.Need) bool {
			return serves(held.Scheme, need.Scheme) && hasAll(held.Scopes, need.Scopes)
		})
	}
	return slices.ContainsFunc(requirementsOf(action), func(needs model.Requirement) bool { return !slices.ContainsFunc(needs, isUnmet) })
}

func hasAll(held, needed []string) bool {
	return !slices.ContainsFunc(needed, func(scope string) bool { return !slices.Contains(held, scope) })
}

// isSuccessor reports whether a credential for an older scheme is one for a newer.
// A scheme may be renamed, but while its name is still there, a second scheme that
// travels the same way is another credential, such as an administrator's token.
func (r *report) isSuccessor(older, newer model.Scheme) bool {
	isStillThere := slices.ContainsFunc(r.newer.Schemes, func(s model.Scheme) bool {
		return s.Name == older.Name && carrierOf(s) == carrierOf(older)
	})
	return carrierOf(older) == carrierOf(newer) && (older.Name == newer.Name || !isStillThere)
}

// carrierOf returns text that is the same for schemes whose credentials travel alike.
func carrierOf(scheme model.Scheme) string {
	switch {
	case scheme.Type == model.Basic:
		return model.Basic
	case scheme.Type != model.APIKey:
		return model.Bearer
	case scheme.In == model.Header:
		return "header " + strings.ToLower(scheme.Key)
	}
	return string(scheme.In) + " " + scheme.Key
}

func describeCredentials(needs model.Requirement) string {
	if len(needs) == 0 {
		return "without a credential"
	}
	var parts []string
	for _, need := range needs {
		details := carrierOf(need.Scheme)
		if len(need.Scopes) > 0 {
			details += "; scopes " + strings.Join(need.Scopes, ", ")
		}
		parts = append(parts, need.Scheme.Name+" ("+details+")")
	}
	return "with " + strings.Join(parts, " and ")
}

// schemes compares the ways in which clients get their tokens.
func (r *report) schemes() {
	for _, before := range r.older.Schemes {
		i := slices.IndexFunc(r.newer.Schemes, func(after model.Scheme) bool { return r.isSuccessor(before, after) })
		if i < 0 {
			continue // each route that needs it says so
		}
		after := r.newer.Schemes[i]
		switch {
		case before.Type != after.Type:
			hadIssuer := before.Type != model.Bearer
			r.add(hadIssuer && after.Type != model.Bearer, "the security scheme %s changed from %s to %s", before.Name, before.Type, after.Type)
		case before.URL != after.URL:
			r.add(true, "the security scheme %s has another discovery URL", before.Name)
		default:
			r.flows(before, after)
		}
	}
}

func (r *report) flows(older, newer model.Scheme) {
	for _, before := range older.Flows {
		after := flowOf(newer, before.Grant)
		if after == nil {
			r.add(true, "the security scheme %s lost the flow %s", older.Name, before.Grant)
			continue
		}
		r.flow(before, *after, "the flow "+before.Grant+" of the security scheme "+older.Name)
	}
	for _, after := range newer.Flows {
		if flowOf(older, after.Grant) == nil {
			r.add(false, "the security scheme %s got the flow %s", older.Name, after.Grant)
		}
	}
}

func flowOf(scheme model.Scheme, grant string) *model.Flow {
	if i := slices.IndexFunc(scheme.Flows, func(flow model.Flow) bool { return flow.Grant == grant }); i >= 0 {
		return &scheme.Flows[i]
	}
	return nil
}

func (r *report) flow(older, newer model.Flow, name string) {
	lostRefresh := older.RefreshURL != "" && older.RefreshURL != newer.RefreshURL
	if older.AuthorizationURL != newer.AuthorizationURL || older.TokenURL != newer.TokenURL || lostRefresh {
		r.add(true, "%s has another URL", name)
	}
	offers := func(flow model.Flow, wanted model.Scope) bool {
		return slices.ContainsFunc(flow.Scopes, func(scope model.Scope) bool { return scope.Name == wanted.Name })
	}
	for _, scope := range older.Scopes {
		if !offers(newer, scope) {
			r.add(true, "%s lost the scope %s", name, scope.Name)
		}
	}
	for _, scope := range newer.Scopes {
		if !offers(older, scope) {
			r.add(false, "%s got the scope %s", name, scope.Name)
		}
	}
}
