package diff

import (
	"net/http"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/model"
)

// input compares what two actions take, place by place.
func (r *report) input(older, newer *model.Action) {
	// A path's parameters are known by position: their names are not on the wire.
	before, after := older.PathFields(), newer.PathFields()
	for i := range after {
		after[i] = renamed(after[i], before[i].Wire)
	}
	r.types(r.comparing(model.Input, asList), objectOf(before, false), objectOf(after, false), "path")
	r.types(r.comparing(model.Input, asQuery), queryOf(older.Input), queryOf(newer.Input), "query")
	r.types(r.comparing(model.Input, asList), headersToCompare(older, newer), headersOf(newer.Input), "header")
	r.types(r.comparing(model.Input, asList), cookiesOf(older.Input), cookiesOf(newer.Input), "cookie")
	r.body(older.Input, newer.Input, model.Input, "body")
}

// output compares two answers. The name is how changes refer to them.
func (r *report) output(older, newer *model.Block, name string) {
	r.types(r.comparing(model.Output, asList), headersOf(older), headersOf(newer), name+" header")
	r.body(older, newer, model.Output, name+" body")
}

// types lists what a comparison finds between two types.
func (r *report) types(c *comparison, older, newer *model.Type, in string) {
	c.compare(older, newer, "")
	for _, found := range c.found {
		r.list(Change{found.breaks(c.direction), r.route, in, strings.TrimPrefix(found.path, "."), found.detail})
	}
}

func renamed(field *model.Field, wire string) *model.Field {
	copied := *field
	copied.Wire = wire
	return &copied
}

func objectOf(fields []*model.Field, ignoresUnknown bool) *model.Type {
	return &model.Type{Kind: model.Object, Fields: fields, IgnoreUnknown: ignoresUnknown}
}

func queryOf(block *model.Block) *model.Type {
	return objectOf(block.FieldsIn(model.Query), block.IgnoreUnknownQuery)
}

func cookiesOf(block *model.Block) *model.Type { return objectOf(block.FieldsIn(model.Cookie), true) }

func headersOf(block *model.Block) *model.Type {
	fields := block.FieldsIn(model.Header)
	for i, field := range fields {
		fields[i] = renamed(field, http.CanonicalHeaderKey(field.Wire))
	}
	return objectOf(fields, true)
}

// fileHeaders are those that a file serves without declaring them.
var fileHeaders = []string{"Range", "If-Range", "If-Match", "If-None-Match", "If-Modified-Since", "If-Unmodified-Since"}

// headersToCompare returns the older action's headers, but for those that the
// newer one has left to its file.
func headersToCompare(older, newer *model.Action) *model.Type {
	headers, declared := headersOf(older.Input), headersOf(newer.Input)
	headers.Fields = slices.DeleteFunc(headers.Fields, func(header *model.Field) bool {
		return newer.ServesFile() && slices.Contains(fileHeaders, header.Wire) && declared.WireField(header.Wire) == nil
	})
	return headers
}

func (r *report) body(older, newer *model.Block, direction model.Direction, in string) {
	switch {
	case older.Body == nil && newer.Body == nil:
	case older.Body == nil:
		r.add(direction == model.Input && newer.BodyRequired(), "the %s was added", in)
	case newer.Body == nil:
		r.add(hasContent(older, direction), "the %s was removed", in)
	case older.IsRaw() && isStream(newer) && older.Accepts(newer.MediaTypes[0]):
		r.add(false, "the %s is now a stream of declared items", in) // as when it was read from OpenAPI before
	case formOf(older) != formOf(newer):
		r.add(true, "the %s changed from %s to %s", in, formOf(older), formOf(newer))
	case direction == model.Input:
		r.inputBody(older, newer, in)
		r.inputMediaTypes(older, newer, in)
	default:
		r.outputBody(older, newer, in)
		r.outputMediaTypes(older, newer, in)
	}
}

// hasContent is false for a body that an input has only to drop read-only fields.
func hasContent(block *model.Block, direction model.Direction) bool {
	return direction == model.Output || block.Payload != nil || len(block.Body.FieldsFor(direction)) > 0
}

func isStream(block *model.Block) bool { return block.Payload != nil && block.Payload.IsStream }

func formOf(block *model.Block) string {
	switch {
	case block.IsRaw():
		return "raw bytes"
	case isStream(block):
		return "a stream"
	}
	return "structured data"
}

func (r *report) inputBody(older, newer *model.Block, in string) {
	c := r.comparing(model.Input, asJSON)
	if older.Accepts(model.Form) || older.Accepts(model.Multipart) {
		c = r.comparing(model.Input, asJSONOrForm)
	}
	if !newer.BodyRequired() {
		c.defaults(older.Body.Default, newer.Body.Default, "")
	}
	r.types(c, older.Body, newer.Body, in)
	isReported := c.total().breaks(model.Input) // as by a field that became required
	if newer.BodyRequired() && !older.BodyRequired() && !isReported {
		r.add(true, "the %s became required", in)
	}
}

func (r *report) outputBody(older, newer *model.Block, in string) {
	r.types(r.comparing(model.Output, asJSON), older.Body, newer.Body, in)
	mayBeEmpty := func(block *model.Block) bool { return block.Payload != nil && !block.Payload.Required(model.Output) }
	if mayBeEmpty(newer) && !mayBeEmpty(older) {
		r.add(true, "the %s became optional", in)
	}
}

func allMediaTypes(block *model.Block) []string {
	return slices.Concat(block.MediaTypes, block.OtherMediaTypes)
}

func (r *report) inputMediaTypes(older, newer *model.Block, in string) {
	for _, mediaType := range allMediaTypes(older) {
		wasUnchecked := slices.Contains(older.OtherMediaTypes, mediaType)
		switch {
		case !model.Covers(allMediaTypes(newer), mediaType):
			r.add(true, "the %s is no longer %s", in, mediaType)
		case wasUnchecked && !newer.IsRaw() && !model.Covers(newer.OtherMediaTypes, mediaType):
			r.add(true, "the %s is now checked as %s too", in, mediaType)
		}
	}
	for _, mediaType := range allMediaTypes(newer) {
		if !model.Covers(allMediaTypes(older), mediaType) {
			r.add(false, "the %s may now be %s", in, mediaType)
		}
	}
}

// outputMediaTypes tells the media types that a server picks from those that a
// client has to ask for. Of the former fewer are safe, and of the latter more.
func (r *report) outputMediaTypes(older, newer *model.Block, in string) {
	for i, mediaType := range allMediaTypes(older) {
		if !model.Covers(allMediaTypes(newer), mediaType) {
			r.add(i >= unaskedCount(older), "the %s is no longer %s", in, mediaType)
		}
	}
	for i, mediaType := range allMediaTypes(newer) {
		isUnasked := i < unaskedCount(newer)
		switch {
		case isUnasked && !older.Accepts(mediaType):
			r.add(true, "the %s may now be %s", in, mediaType)
		case !model.Covers(allMediaTypes(older), mediaType):
			r.add(false, "the %s may now be %s, for a client that asks for it", in, mediaType)
		}
	}
}

// unaskedCount returns how many of an answer's media types, from the first on,
// a client may get without an Accept header.
func unaskedCount(block *model.Block) int {
	if block.IsRaw() {
		return len(block.MediaTypes)
	}
	return 1
}
