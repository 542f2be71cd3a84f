package probe

import (
	"cmp"
	"encoding/base64"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// Fields returns a block's fields as one object whose keys are declared names,
// which unlike wire names differ between places.
func Fields(fields []*model.Field) *model.Type {
	object := &model.Type{Kind: model.Object}
	for _, field := range fields {
		renamed := *field
		renamed.Wire = field.Name
		if field.In == model.Path {
			renamed.Optional = false // an empty rest of a path is another route to some routers
		}
		object.Fields = append(object.Fields, &renamed)
	}
	return object
}

// InputFields returns the fields of an action's input, with one for each
// parameter of its route.
func InputFields(action *model.Action) []*model.Field {
	others := slices.DeleteFunc(slices.Clone(action.Input.Object.Fields), func(f *model.Field) bool { return f.In == model.Path })
	return append(action.PathFields(), others...)
}

// A dialect says how a request is to be spelled.
type dialect struct {
	mediaType string // of the body
	// isStandard allows only what OpenAPI has a spelling for, which leaves out null
	// and empty containers in text.
	isStandard bool
}

// inBody, in front of a wire name, is the key of a value that goes in the body
// although the input has no such field there.
const inBody = "\x00body:"

// Render returns the request that sends values, an object of InputFields, with a
// body of one media type. It returns nil if HTTP can't carry them.
func Render(action *model.Action, values *jsontree.Value, mediaType string) *Request {
	return render(action, values, dialect{mediaType: mediaType})
}

func render(action *model.Action, values *jsontree.Value, d dialect) *Request {
	r := &Request{Method: action.Method, Header: http.Header{}, isStream: slices.ContainsFunc(action.Answers, (*model.Answer).IsStream)}
	for _, field := range action.Input.FieldsIn(model.Header) {
		r.declared = append(r.declared, http.CanonicalHeaderKey(field.Wire))
	}
	query, body, fields := pairList{isStandard: d.isStandard}, jsontree.Object(), InputFields(action)
	isCarried := r.setPath(action, values)
	for _, member := range values.Members {
		field := fieldFor(action.Input, fields, member.Key)
		switch field.In {
		case model.Query:
			query.add(field.Wire, member.Value, field.Type)
		case model.Body:
			body.Add(field.Wire, member.Value)
		case model.Payload:
			body = member.Value
		case model.Header, model.Cookie:
			isCarried = isCarried && r.addHeader(field, member.Value, d)
		case model.Path:
		}
	}
	if len(query.pairs) > 0 {
		r.Target += "?" + query.urlEncoded()
	}
	input := action.Input
	if input.Body != nil && (input.Payload == nil || values.Get(input.Payload.Name) != nil) {
		isCarried = isCarried && r.setBody(input, body, d)
	}
	if !isCarried || query.isLossy {
		return nil
	}
	return r
}

// fieldFor returns the field of a key, or one that stands for an undeclared key.
func fieldFor(input *model.Block, fields []*model.Field, key string) *model.Field {
	if i := slices.IndexFunc(fields, func(f *model.Field) bool { return f.Name == key }); i >= 0 {
		return fields[i]
	}
	if input.Body != nil && input.Payload == nil {
		return &model.Field{Wire: strings.TrimPrefix(key, inBody), In: model.Body}
	}
	return &model.Field{Wire: key, In: model.Query}
}

// Text returns a scalar, or an array of them, as the text of a path or header.
func Text(v *jsontree.Value, t *model.Type) (text string, ok bool) {
	if v == nil || v.Kind == jsonscan.Object {
		return "", false
	}
	if v.Kind != jsonscan.Array {
		return v.Text, true
	}
	items := make([]string, len(v.Items))
	for i, item := range v.Items {
		if item.Kind >= jsonscan.Array {
			return "", false
		}
		items[i] = item.Text
	}
	return strings.Join(items, cmp.Or(t.Base().Separator, ",")), true
}

// transportHeaders are for net/http to set. A made-up one would not arrive as it is.
var transportHeaders = []string{"Connection", "Content-Length", "Expect", "Te", "Trailer", "Transfer-Encoding", "Upgrade"}

// addHeader adds a header or a cookie, and reports whether the value can be one.
func (r *Request) addHeader(field *model.Field, value *jsontree.Value, d dialect) bool {
	text, isPlain := Text(value, field.Type)
	isASCII := !strings.ContainsFunc(text, func(c rune) bool { return c < ' ' || c > '~' })
	if !isPlain || !isASCII || text != strings.TrimSpace(text) || d.isStandard && value.Kind == jsonscan.Null {
		return false
	}
	if field.In == model.Cookie {
		r.Header.Set("Cookie", strings.TrimPrefix(r.Header.Get("Cookie")+"; "+field.Wire+"="+text, "; "))
		return !strings.ContainsAny(text, `;"\ `)
	}
	name := http.CanonicalHeaderKey(field.Wire)
	if !slices.Contains(transportHeaders, name) {
		r.Header.Add(name, text)
	}
	switch name {
	case "Host":
		return text != "" && url.PathEscape(text) == text
	case "User-Agent":
		return text != "" // net/http drops an empty one
	}
	return true
}

// setPath refuses values that would lead to another route.
func (r *Request) setPath(action *model.Action, values *jsontree.Value) (ok bool) {
	fields := action.PathFields()
	for _, segment := range action.Segments {
		text := segment.Text
		if segment.Kind != model.Fixed {
			field := fields[len(r.params)]
			text, _ = Text(values.Get(field.Name), field.Type)
			if !isPathValue(text, segment.Kind) {
				return false
			}
			r.params = append(r.params, text)
		}
		r.Target += escapePath(text, segment.Kind)
	}
	return true
}

// isPathValue is false for text that a client or router would drop or split.
func isPathValue(text string, kind model.SegmentKind) bool {
	steps := strings.Split(text, "/")
	isDropped := func(step string) bool { return strings.Trim(step, ".") == "" }
	return !slices.ContainsFunc(steps, isDropped) && (len(steps) == 1 || kind == model.Rest)
}

func escapePath(text string, kind model.SegmentKind) string {
	if kind == model.Fixed {
		return (&url.URL{Path: text}).EscapedPath()
	}
	return strings.ReplaceAll(url.PathEscape(text), "%2F", "/")
}

func (r *Request) setBody(input *model.Block, body *jsontree.Value, d dialect) bool {
	r.Header.Set("Content-Type", d.mediaType)
	switch {
	case input.IsRaw():
		data, err := base64.StdEncoding.DecodeString(body.Text)
		r.Body = data
		return err == nil && body.Kind == jsonscan.String
	case model.IsJSON(d.mediaType):
		r.Body = body.Compact()
		return true
	}
	form := pairList{isStandard: d.isStandard, mediaType: d.mediaType}
	for _, member := range body.Members {
		form.add(form.keyOf(input.Body, member.Key), member.Value, input.Body.Inside(member.Key))
	}
	if d.mediaType == model.Form {
		r.Body = []byte(form.urlEncoded())
	} else {
		r.Body = form.multipart()
		r.Header.Set("Content-Type", model.Multipart+"; boundary="+boundary)
	}
	return body.Kind == jsonscan.Object && !form.isLossy
}
