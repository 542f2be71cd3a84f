// Package diff compares two APIs by what is on the wire, and says which changes
// would break a client of the older one.
package diff

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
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
	return fmt.Sprintf("%s  %s: %s", verdict, cmp.Or(where, "API"), c.Detail)
}

// Breaking returns the changes that break clients.
func Breaking(changes []Change) []Change {
	return slices.DeleteFunc(slices.Clone(changes), func(c Change) bool { return !c.Breaking })
}

// APIs returns every change from older to newer, route by route.
func APIs(older, newer *model.API) []Change {
	whole := &list{changes: []Change{}}
	if older.InvalidStatus != newer.InvalidStatus {
		whole.add(true, "the status for invalid requests changed from %d to %d", older.InvalidStatus, newer.InvalidStatus)
	}
	whole.body(older.ErrorBlock(), newer.ErrorBlock(), model.Output, "error body")

	added := map[string]*model.Action{}
	for _, action := range newer.Actions {
		added[action.Shape()] = action
	}
	for _, before := range older.Actions {
		whole.route = before.Route.String()
		if after := added[before.Shape()]; after != nil {
			whole.action(before, after)
			delete(added, before.Shape())
		} else {
			whole.add(true, "the route was removed")
		}
	}
	for _, action := range newer.Actions {
		if whole.route = action.Route.String(); added[action.Shape()] != nil {
			whole.add(false, "the route was added")
		}
	}
	return whole.changes
}

// A list gathers the changes of one route after another.
type list struct {
	route   string
	changes []Change
}

func (l *list) add(breaking bool, format string, args ...any) {
	l.changes = append(l.changes, Change{Breaking: breaking, Route: l.route, Detail: fmt.Sprintf(format, args...)})
}

// text compares the fields of a place that is text.
func (l *list) text(older, newer *model.Type, direction model.Direction, in string) {
	l.types(&comparison{direction: direction, isText: true, readsCommas: true}, older, newer, in)
}

func (l *list) types(c *comparison, older, newer *model.Type, in string) {
	c.seen, c.effects, c.reader = map[pair]bool{}, map[pair]effect{}, &codec.SampleReader{}
	c.compare(older, newer, "")
	for _, found := range c.found {
		l.changes = append(l.changes, Change{found.breaks(c.direction), l.route, in, strings.TrimPrefix(found.path, "."), found.detail})
	}
}

func (l *list) action(older, newer *model.Action) {
	// A path's parameters are known by position: their names are not on the wire.
	before, after := older.PathFields(), newer.PathFields()
	for i := range after {
		after[i] = &model.Field{Wire: before[i].Wire, Type: after[i].Type, Optional: after[i].Optional, In: model.Path}
	}
	l.text(objectOf(before, false), objectOf(after, false), model.Input, "path")
	for _, place := range []model.Place{model.Query, model.Header, model.Cookie} {
		l.text(placeOf(older.Input, place), placeOf(newer.Input, place), model.Input, string(place))
	}
	l.body(older.Input, newer.Input, model.Input, "body")
	if older.Success().Status != newer.Success().Status {
		l.add(true, "the status changed from %d to %d", older.Success().Status, newer.Success().Status)
	}
	l.text(placeOf(older.Success().Block, model.Header), placeOf(newer.Success().Block, model.Header), model.Output, "output header")
	l.body(older.Success().Block, newer.Success().Block, model.Output, "output body")
	l.raises(older, newer)
	l.security(older.Schemes(), newer.Schemes())
	l.limits(older.Limits, newer.Limits)
	if newer.Deprecated && !older.Deprecated {
		l.add(false, "the route was deprecated")
	}
}

func objectOf(fields []*model.Field, open bool) *model.Type {
	return &model.Type{Kind: model.Object, Fields: fields, IgnoreUnknown: open}
}

func placeOf(block *model.Block, place model.Place) *model.Type {
	fields := block.FieldsIn(place)
	for i, field := range fields {
		if place == model.Header {
			fields[i] = &model.Field{Wire: http.CanonicalHeaderKey(field.Wire), Type: field.Type, Optional: field.Optional}
		}
	}
	return objectOf(fields, place != model.Query || block.Object.IgnoreUnknown)
}

func (l *list) body(older, newer *model.Block, direction model.Direction, in string) {
	switch {
	case older.Body == nil && newer.Body == nil:
		return
	case older.Body == nil:
		l.add(direction == model.Input && newer.BodyRequired(), "the %s was added", in)
		return
	case newer.Body == nil:
		l.add(true, "the %s was removed", in)
		return
	case older.IsRaw() != newer.IsRaw():
		l.add(true, "the %s changed between raw bytes and structured data", in)
		return
	}
	before := len(l.changes)
	c := &comparison{direction: direction, readsCommas: older.Accepts(model.Form) || older.Accepts(model.Multipart)}
	if direction == model.Input && !newer.BodyRequired() {
		c.defaults(older.Body.Default, newer.Body.Default, "")
	}
	l.types(c, older.Body, newer.Body, in)
	if direction == model.Input && newer.BodyRequired() && !older.BodyRequired() && len(Breaking(l.changes[before:])) == 0 {
		l.add(true, "the %s became required", in)
	}
	if direction == model.Output && newer.Payload != nil && !newer.Payload.Required(direction) && (older.Payload == nil || older.Payload.Required(direction)) {
		l.add(true, "the %s became optional", in)
	}
	for _, mediaType := range older.MediaTypes {
		if !newer.Accepts(mediaType) {
			l.add(direction == model.Input, "the %s is no longer %s", in, mediaType)
		}
	}
	for _, mediaType := range newer.MediaTypes {
		if !older.Accepts(mediaType) {
			l.add(direction == model.Output, "the %s may now be %s", in, mediaType)
		}
	}
}

func (l *list) raises(older, newer *model.Action) {
	for _, raised := range newer.Raises {
		if !older.MayFailWith(raised.Code, raised.Status) {
			l.add(true, "the route may now fail with %s (%d)", raised.Code, raised.Status)
		}
	}
	for _, raised := range older.Raises {
		if !newer.MayFailWith(raised.Code, raised.Status) {
			l.add(false, "the route no longer fails with %s (%d)", raised.Code, raised.Status)
		}
	}
}

func (l *list) security(older, newer []model.Scheme) {
	has := func(schemes []model.Scheme, wanted model.Scheme) bool {
		return slices.ContainsFunc(schemes, func(s model.Scheme) bool { return s.Type == wanted.Type && s.In == wanted.In && s.Key == wanted.Key })
	}
	for _, scheme := range older {
		if !has(newer, scheme) {
			l.add(len(newer) > 0, "the route no longer asks for the security scheme %s", scheme.Name)
		}
	}
	for _, scheme := range newer {
		if !has(older, scheme) {
			l.add(len(older) == 0, "the route now asks for the security scheme %s", scheme.Name)
		}
	}
}

func (l *list) limits(older, newer model.Limits) {
	for _, limit := range []struct {
		name          string
		before, after int
	}{
		{"body", older.Body, newer.Body}, {"multipart", older.Multipart, newer.Multipart},
		{"keys", older.Keys, newer.Keys}, {"depth", older.Depth, newer.Depth},
	} {
		if limit.before != limit.after {
			l.add(limit.after < limit.before, "the %s limit changed from %d to %d", limit.name, limit.before, limit.after)
		}
	}
}
