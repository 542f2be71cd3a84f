package fromopenapi

import (
	"cmp"
	"slices"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/resolve"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/pattern"
)

// A representation is a body in one media type.
type representation struct {
	mediaType string
	at        *node
	schema    *node // nil if it has none
	value     *conjunction
	encoding  map[string]*openapi3.Encoding
}

func bareMediaType(name string) string {
	name, _, _ = strings.Cut(name, ";")
	return strings.ToLower(strings.TrimSpace(name))
}

func isForm(mediaType string) bool { return mediaType == model.Form || mediaType == model.Multipart }

// representations lists a body's media types, those that can be checked best first.
func (c *converter) representations(content openapi3.Content) []representation {
	var all []representation
	for _, name := range sortedKeys(content) {
		media := content[name]
		r := representation{mediaType: bareMediaType(name), schema: c.schemaOf(media.Schema), encoding: media.Encoding}
		r.at, r.value = cmp.Or(c.sourceOf(media.Extensions), r.schema), c.conjoin()
		if r.schema != nil {
			r.value = c.conjoin(r.schema)
		}
		// A range of media types with a structured schema is how generators say JSON.
		isRange := r.mediaType == model.AnyMedia || r.mediaType == "application/*"
		if r.mediaType == "application/*+json" || isRange && r.schema != nil && r.value.kinds != texts {
			r.mediaType = model.JSON
		}
		c.spend(1 + len(all)/8)
		switch {
		case c.err != nil:
			return nil
		case !resolve.IsMediaType(r.mediaType):
			c.note(r.at, "%q is no media type; it is left out", clipped(name))
		case !slices.ContainsFunc(all, func(known representation) bool { return known.mediaType == r.mediaType }):
			all = append(all, r)
		}
	}
	slices.SortStableFunc(all, func(a, b representation) int { return a.rank() - b.rank() })
	return all
}

func (r representation) rank() int {
	switch {
	case r.mediaType == model.JSON:
		return 0
	case model.IsJSON(r.mediaType):
		return 1
	case isForm(r.mediaType):
		return 2
	}
	return 3
}

// isStructured reports whether a body is read as a value, and not passed on as bytes.
func (r representation) isStructured(direction model.Direction) bool {
	if isForm(r.mediaType) {
		return direction == model.Input && r.schema != nil && r.value.kinds.has(objects)
	}
	return model.IsJSON(r.mediaType) && !slices.ContainsFunc(r.value.members, describesFile)
}

// saysMoreThanBytes reports whether a schema has anything to check on a raw body.
func (r representation) saysMoreThanBytes() bool {
	j := r.value
	return !j.kinds.has(texts) || j.shaped().has(objects|arrays) && len(j.ruled) > 0 ||
		j.values != nil || len(j.choices) > 0 || j.hasAny("pattern", "minLength", "maxLength")
}

// body sets a block's media types, and returns the type of its payload or nil. A
// contract has one type for a body, so media types with another schema pass unchecked.
func (c *converter) body(block *decl.Block, content openapi3.Content, direction model.Direction, name string) *decl.Type {
	all := c.representations(content)
	if len(all) == 0 {
		return nil
	}
	i := slices.IndexFunc(all, func(r representation) bool { return r.isStructured(direction) })
	if i < 0 {
		return c.rawBody(block, all)
	}
	main := all[i]
	t := c.payload(main, name)
	fitsForm := c.anyBase(t, func(t *decl.Type) bool {
		return t.Kind == model.Object || t.Kind == model.Record || t.Kind == model.Unknown
	})
	if isForm(main.mediaType) && !fitsForm {
		return c.rawBody(block, all)
	}
	for _, r := range all {
		if r.isStructured(direction) && c.isSameSchema(r, main) && (fitsForm || !isForm(r.mediaType)) {
			block.MediaTypes = append(block.MediaTypes, r.mediaType)
			t = c.withEncoding(t, r)
			continue
		}
		block.OtherMediaTypes = append(block.OtherMediaTypes, r.mediaType)
		if r.saysMoreThanBytes() {
			c.note(r.at, "a body in %s is not checked; one in %s is", clipped(r.mediaType), clipped(main.mediaType))
		}
	}
	if slices.Equal(block.MediaTypes, c.api.MediaTypes) {
		block.MediaTypes = nil
	}
	return t
}

func (c *converter) isSameSchema(a, b representation) bool {
	if a.schema == b.schema || a.value.key(a.value.shaped()) == b.value.key(b.value.shaped()) {
		return true
	}
	return c.isSameValue(a.schema, b.schema)
}

// isSameValue compares in the order of keys, which is linear.
func (c *converter) isSameValue(a, b *node) bool {
	if a == nil || b == nil {
		return a == b
	}
	c.spendOnValue(a)
	c.spendOnValue(b)
	return c.err == nil && a.String() == b.String()
}

func (c *converter) payload(r representation, name string) *decl.Type {
	var t *decl.Type
	if isForm(r.mediaType) && r.value.shaped() == objects {
		t = c.shapedType(r.value, objects, name) // a form is never anything else
	} else {
		t = c.typeWithNull(r.value, name)
	}
	if c.definitions.base(t).Kind == model.Binary { // base64 in JSON, while a binary payload is raw
		t = &decl.Type{Kind: model.String, Nullable: t.Nullable, Doc: t.Doc}
		t.Pattern = pattern.Base64
	}
	if example := r.at.Get("example"); example != nil && kindOf(example) != null && r.at != r.schema {
		c.setExample(t, example)
	}
	return t
}

func (c *converter) rawBody(block *decl.Block, all []representation) *decl.Type {
	for _, r := range all {
		block.MediaTypes = append(block.MediaTypes, r.mediaType)
		if r.saysMoreThanBytes() {
			c.note(r.at, "a body in %s is passed on as bytes, and not checked against its schema", clipped(r.mediaType))
		}
	}
	return &decl.Type{Kind: model.Binary}
}

// withEncoding gives the fields of a form the separators that its encoding names.
func (c *converter) withEncoding(t *decl.Type, r representation) *decl.Type {
	methods := map[string]*openapi3.SerializationMethod{}
	for name, encoding := range r.encoding {
		if method := encoding.SerializationMethod(); !method.Explode {
			methods[name] = method
		}
	}
	if len(methods) == 0 || !isForm(r.mediaType) {
		return t
	}
	t = c.writtenOut(t)
	for i, field := range t.Fields {
		if method := methods[field.Name]; method != nil {
			t.Fields[i].Type = c.separated(field.Type, method)
		}
	}
	return t
}

func describesFile(s *schema) bool {
	hasRawContent := s.get("contentMediaType") != nil && s.get("contentEncoding") == nil && !model.IsJSON(textOf(s.get("contentMediaType")))
	return textOf(s.get("format")) == "binary" || textOf(s.get("type")) == "file" || hasRawContent
}

// markFiles finds the files of an operation's multipart body. Anywhere else a
// string of the format "binary" is only a string.
func (c *converter) markFiles(o operation) {
	if o.RequestBody == nil {
		return
	}
	for _, r := range c.representations(o.RequestBody.Value.Content) {
		if r.mediaType != model.Multipart || r.schema == nil {
			continue
		}
		for _, object := range c.reachable([]*node{r.schema}) {
			var fields []*node
			for _, property := range membersOf(object.get("properties")) {
				fields = append(fields, property.Value)
				c.inspect(property.Value).isPart = true
			}
			for _, s := range c.reachable(fields) {
				s.isFile = s.isFile || describesFile(s)
			}
		}
	}
}

// reachable returns some schemas with their parts, their variants and their items.
func (c *converter) reachable(nodes []*node) []*schema {
	var found []*schema
	isFound := map[*schema]bool{}
	for ; len(nodes) > 0 && c.spend(1); nodes = nodes[1:] {
		if nodes[0] == nil || kindOf(nodes[0]) != objects || isFound[c.inspect(nodes[0])] {
			continue
		}
		s := c.inspect(nodes[0])
		found, isFound[s] = append(found, s), true
		nodes = append(nodes, s.ref, s.get("items"))
		for _, keyword := range []string{"allOf", "oneOf", "anyOf"} {
			nodes = append(nodes, itemsOf(s.get(keyword))...)
		}
	}
	return found
}
