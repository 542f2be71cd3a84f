// Package diff compares two APIs by what is on the wire, and says which changes
// would break a client of the older one.
package diff

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/tools/printable"
)

// A Change is one difference.
type Change struct {
	Breaking bool   `json:"breaking"`
	Route    string `json:"route,omitempty"` // empty for the API as a whole
	In       string `json:"in,omitempty"`    // such as query, body or output body
	Field    string `json:"field,omitempty"` // such as lines[].sku
	Detail   string `json:"detail"`
}

func (c Change) String() string {
	verdict := "safe    "
	if c.Breaking {
		verdict = "breaking"
	}
	where := strings.Join(slices.DeleteFunc([]string{c.Route, c.In, c.Field}, func(s string) bool { return s == "" }), " ")
	return printable.Line(fmt.Sprintf("%s  %s: %s", verdict, cmp.Or(where, "API"), c.Detail))
}

// Breaking returns the changes that break clients.
func Breaking(changes []Change) []Change {
	return slices.DeleteFunc(slices.Clone(changes), func(c Change) bool { return !c.Breaking })
}

// APIs returns every change from older to newer, route by route.
func APIs(older, newer *model.API) []Change {
	r := &report{older: older, newer: newer, changes: []Change{}, listed: map[Change]bool{}}
	r.errorAnswer()
	r.schemes()
	for _, bases := range r.servers() {
		r.routes(bases)
	}
	return r.changes
}

// A report gathers the changes between two APIs, each once.
type report struct {
	older, newer *model.API
	route        string // that is being compared, or "" for the API as a whole
	changes      []Change
	listed       map[Change]bool
	reader       codec.SampleReader
}

func (r *report) add(breaking bool, format string, args ...any) {
	r.list(Change{Breaking: breaking, Route: r.route, Detail: fmt.Sprintf(format, args...)})
}

func (r *report) list(change Change) {
	if !r.listed[change] {
		r.listed[change] = true
		r.changes = append(r.changes, change)
	}
}

// routes pairs the actions that serve the same requests.
func (r *report) routes(bases basePaths) {
	unpaired := actionsByShape(r.newer, bases.newer)
	for _, before := range r.older.Actions {
		r.route = before.Route.String()
		shape := before.Under(bases.older).Shape()
		after := unpaired[shape]
		if after == nil {
			r.add(true, "the route was removed")
			continue
		}
		delete(unpaired, shape)
		r.action(before, after)
	}
	for _, action := range r.newer.Actions {
		r.route = action.Route.String()
		if unpaired[action.Under(bases.newer).Shape()] != nil {
			r.add(false, "the route was added")
		}
	}
}

func actionsByShape(api *model.API, basePath string) map[string]*model.Action {
	actions := map[string]*model.Action{}
	for _, action := range api.Actions {
		actions[action.Under(basePath).Shape()] = action
	}
	return actions
}

func (r *report) action(older, newer *model.Action) {
	r.input(older, newer)
	r.answers(older, newer)
	r.raises(older, newer)
	r.security(older, newer)
	r.limit("body", older.Limits.Body, newer.Limits.Body)
	r.limit("multipart", older.Limits.Multipart, newer.Limits.Multipart)
	r.limit("keys", older.Limits.Keys, newer.Limits.Keys)
	r.limit("depth", older.Limits.Depth, newer.Limits.Depth)
	if newer.Deprecated && !older.Deprecated {
		r.add(false, "the route was deprecated")
	}
}

func (r *report) limit(name string, before, after int) {
	if before != after {
		r.add(after < before, "the %s limit changed from %d to %d", name, before, after)
	}
}
