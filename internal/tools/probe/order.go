package probe

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/model"
)

// A phase is a part of a run.
type phase int

const (
	creating phase = iota
	reading
	changing
	removing
)

// Actions returns the API's actions in the order to test them, so that no action
// undoes what a later one needs: creations, each after those that it refers to,
// then reads, then changes, and last removals, from the inside out.
func (p *Prober) Actions() []*model.Action {
	var phases [removing + 1][]*model.Action
	for _, action := range p.API.Actions {
		when := phaseOf(p.API, action)
		phases[when] = append(phases[when], action)
	}
	creations := inOrderOfNeed(phases[creating])
	createdAt := func(action *model.Action) int {
		subject := subjectOf(action)
		return slices.IndexFunc(creations, func(creation *model.Action) bool { return subjectOf(creation) == subject })
	}
	slices.SortStableFunc(phases[removing], func(a, b *model.Action) int {
		return cmp.Or(depthOf(b)-depthOf(a), compareBools(isRemoval(a), isRemoval(b)), createdAt(b)-createdAt(a))
	})
	return slices.Concat(creations, phases[reading], phases[changing], phases[removing])
}

func phaseOf(api *model.API, action *model.Action) phase {
	switch {
	case isRemoval(action):
		return removing
	case isCreation(api, action):
		return creating
	case action.Method != http.MethodPut && action.Method != http.MethodPatch:
		return reading
	case hasWritesUnder(api, action):
		return removing // a change may rename, as a new title changes a slug
	}
	return changing
}

func isRead(action *model.Action) bool {
	return action.Method == http.MethodGet || action.Method == http.MethodHead
}

// removingWords end the paths of actions that remove something without DELETE.
var removingWords = []string{"archive", "cancel", "deactivate", "delete", "logout", "remove", "revoke", "signout"}

func isRemoval(action *model.Action) bool {
	subject := subjectOf(action)
	return action.Method == http.MethodDelete ||
		!endsInParameter(action) && slices.ContainsFunc(removingWords, func(word string) bool { return nounOf(word) == subject })
}

// isCreation is true of a POST, and of a PUT for something that no POST makes.
func isCreation(api *model.API, action *model.Action) bool {
	if action.Method != http.MethodPut {
		return action.Method == http.MethodPost
	}
	subject := subjectOf(action)
	return !slices.ContainsFunc(api.Actions, func(other *model.Action) bool {
		return other.Method == http.MethodPost && !endsInParameter(other) && subjectOf(other) == subject
	})
}

func endsInParameter(action *model.Action) bool {
	return action.Segments[len(action.Segments)-1].Kind != model.Fixed
}

func hasWritesUnder(api *model.API, action *model.Action) bool {
	folder := pathOf(action) + "/"
	return slices.ContainsFunc(api.Actions, func(other *model.Action) bool {
		return !isRead(other) && strings.HasPrefix(pathOf(other), folder) && (isRemoval(other) || !isCreation(api, other))
	})
}

func pathOf(action *model.Action) string {
	return strings.TrimSuffix(strings.TrimPrefix(action.Shape(), action.Method+" "), "/")
}

func depthOf(action *model.Action) int { return strings.Count(pathOf(action), "/") }

// compareBools puts false first.
func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	}
	return 1
}

// inOrderOfNeed sorts creations so that each comes after those that make what it
// refers to, as far as no circle prevents it. Otherwise short paths come first.
func inOrderOfNeed(creations []*model.Action) []*model.Action {
	slices.SortStableFunc(creations, func(a, b *model.Action) int { return len(a.Params()) - len(b.Params()) })
	makers := map[noun]*model.Action{}
	for _, action := range slices.Backward(creations) {
		makers[subjectOf(action)] = action
	}
	var ordered []*model.Action
	visited := map[*model.Action]bool{}
	var visit func(action *model.Action)
	visit = func(action *model.Action) {
		if action == nil || visited[action] {
			return
		}
		visited[action] = true
		for _, need := range needsOf(action) {
			maker := makers[need]
			if maker != nil && !strings.HasPrefix(pathOf(maker), pathOf(action)+"/") { // a part can't come before its whole
				visit(maker)
			}
		}
		ordered = append(ordered, action)
	}
	for _, action := range creations {
		visit(action)
	}
	return ordered
}
