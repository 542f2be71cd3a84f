package probe

import (
	"bytes"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"maps"
	"mime/multipart"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// A Request is an HTTP request that can be sent any number of times.
type Request struct {
	Method, Target string
	Header         http.Header
	Body           []byte

	params []string // the path's values
}

// Fields returns a block's fields as one object whose keys are declared names,
// which unlike wire names differ between places.
func Fields(fields []*model.Field) *model.Type {
	object := &model.Type{Kind: model.Object}
	for _, field := range fields {
		renamed := *field
		renamed.Wire = field.Name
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

// Render returns the request that sends values, an object of InputFields, with a
// body of one media type. It returns nil if HTTP can't carry them.
func Render(action *model.Action, values *jsontree.Value, mediaType string) *Request {
	r := &Request{Method: action.Method, Header: http.Header{}}
	var query []pair
	body, fields := jsontree.Object(), InputFields(action)
	for _, member := range values.Members {
		field := &model.Field{Wire: member.Key, In: model.Query} // an undeclared key
		if i := slices.IndexFunc(fields, func(f *model.Field) bool { return f.Name == member.Key }); i >= 0 {
			field = fields[i]
		} else if action.Input.Body != nil && action.Input.Payload == nil {
			field.In = model.Body
		}
		switch text, plain := Text(member.Value); field.In {
		case model.Query:
			query = flatten(query, field.Wire, member.Value, field.Type)
		case model.Body:
			body.Add(field.Wire, member.Value)
		case model.Payload:
			body = member.Value
		case model.Header, model.Cookie:
			if !plain || !r.addHeader(field, text) {
				return nil
			}
		case model.Path:
		}
	}
	if !r.setPath(action, values) {
		return nil
	}
	if len(query) > 0 {
		r.Target += "?" + encodePairs(query)
	}
	input := action.Input
	if input.Body != nil && (input.Payload == nil || values.Get(input.Payload.Name) != nil) && !r.setBody(input, body, mediaType) {
		return nil
	}
	return r
}

// Text returns a scalar, or an array of them, as the text of a path or header.
func Text(v *jsontree.Value) (text string, ok bool) {
	if v == nil || v.Kind == jsonscan.Object {
		return "", false
	}
	if v.Kind != jsonscan.Array {
		return v.Text, true
	}
	items := make([]string, len(v.Items))
	for i, item := range v.Items {
		if items[i] = item.Text; item.Kind >= jsonscan.Array {
			return "", false
		}
	}
	return strings.Join(items, ","), true
}

func (r *Request) addHeader(field *model.Field, text string) bool {
	if text != strings.TrimSpace(text) || strings.ContainsFunc(text, func(c rune) bool { return c < ' ' || c > '~' }) {
		return false
	}
	if field.In == model.Header {
		r.Header.Add(field.Wire, text)
		return true
	}
	r.Header.Set("Cookie", strings.TrimPrefix(r.Header.Get("Cookie")+"; "+field.Wire+"="+text, "; "))
	return !strings.ContainsAny(text, `;"\ `)
}

// setPath refuses values that would lead to another route.
func (r *Request) setPath(action *model.Action, values *jsontree.Value) (ok bool) {
	ok, fields := true, action.PathFields()
	r.Target = action.Expand(func(string, bool) string {
		text, plain := Text(values.Get(fields[len(r.params)].Name))
		ok = ok && plain && strings.Trim(text, ".") != "" && !strings.Contains(text, "/")
		r.params = append(r.params, text)
		return url.PathEscape(text)
	})
	return ok
}

func (r *Request) setBody(input *model.Block, body *jsontree.Value, mediaType string) bool {
	var err error
	r.Header.Set("Content-Type", mediaType)
	switch {
	case input.IsRaw():
		r.Body, err = base64.StdEncoding.DecodeString(body.Text)
		return err == nil && body.Kind == jsonscan.String
	case model.IsJSON(mediaType):
		r.Body = body.Compact()
		return true
	}
	var pairs []pair
	for _, member := range body.Members {
		pairs = flatten(pairs, member.Key, member.Value, input.Body.Inside(member.Key))
	}
	if mediaType == model.Form {
		r.Body = []byte(encodePairs(pairs))
	} else {
		err = r.setMultipart(pairs)
	}
	return err == nil && body.Kind == jsonscan.Object
}

// A pair is one key of a query or form.
type pair struct {
	key, text string
	isBinary  bool
}

// flatten spells a value in brackets. Its type may be nil.
func flatten(pairs []pair, key string, v *jsontree.Value, t *model.Type) []pair {
	switch {
	case v.Kind == jsonscan.Object && len(v.Members) == 0:
		return append(pairs, pair{key: key, text: "{}"})
	case v.Kind == jsonscan.Array && len(v.Items) == 0:
		return append(pairs, pair{key: key + "[]"})
	case v.Kind < jsonscan.Array:
		return append(pairs, pair{key, v.Text, v.Kind == jsonscan.String && t != nil && t.Base().Kind == model.Binary})
	}
	for _, member := range v.Members {
		pairs = flatten(pairs, key+"["+member.Key+"]", member.Value, t.Inside(member.Key))
	}
	// A repeated key is what every server reads, where it says the same.
	repeats := t != nil && t.Base().Kind == model.Array &&
		!slices.ContainsFunc(v.Items, func(item *jsontree.Value) bool {
			return item.Kind >= jsonscan.Array || item.Kind == jsonscan.Null || item.Text == "" || strings.Contains(item.Text, ",")
		})
	for i, item := range v.Items {
		itemKey := fmt.Sprintf("%s[%d]", key, i)
		if repeats {
			itemKey = key
		}
		pairs = flatten(pairs, itemKey, item, t.Inside(""))
	}
	return pairs
}

func encodePairs(pairs []pair) string {
	encoded := make([]string, len(pairs))
	for i, p := range pairs {
		encoded[i] = url.QueryEscape(p.key) + "=" + url.QueryEscape(p.text)
	}
	return strings.Join(encoded, "&")
}

func (r *Request) setMultipart(pairs []pair) error {
	var body bytes.Buffer
	w := multipart.NewWriter(&body)
	errs := []error{w.SetBoundary("stipule-boundary")}
	for _, p := range pairs {
		data, err := base64.StdEncoding.DecodeString(p.text)
		if !p.isBinary || err != nil {
			errs = append(errs, w.WriteField(p.key, p.text))
			continue
		}
		file, err := w.CreateFormFile(p.key, "upload.bin")
		if err == nil {
			_, err = file.Write(data)
		}
		errs = append(errs, err)
	}
	errs = append(errs, w.Close())
	r.Body = body.Bytes()
	r.Header.Set("Content-Type", w.FormDataContentType())
	return errors.Join(errs...)
}

// HTTP returns the request for a server at a base URL.
func (r *Request) HTTP(ctx context.Context, base string) (*http.Request, error) {
	request, err := http.NewRequestWithContext(ctx, r.Method, base+r.Target, bytes.NewReader(r.Body))
	if err != nil {
		return nil, err
	}
	request.Header = r.Header.Clone()
	return request, nil
}

// Curl returns a command that sends the request from a POSIX shell.
func (r *Request) Curl(base string) string {
	quote := func(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
	command := "curl -i -X " + r.Method + " " + quote(base+r.Target)
	if r.Method == http.MethodHead {
		command = "curl -I " + quote(base+r.Target)
	}
	for _, name := range slices.Sorted(maps.Keys(r.Header)) {
		for _, value := range r.Header[name] {
			command += " -H " + quote(name+": "+value)
		}
	}
	switch {
	case len(r.Body) == 0:
		return command
	case utf8.Valid(r.Body) && !bytes.ContainsFunc(r.Body, func(c rune) bool { return c < ' ' }):
		return command + " --data-raw " + quote(string(r.Body))
	}
	return "echo " + base64.StdEncoding.EncodeToString(r.Body) + " | base64 -d | " + command + " --data-binary @-"
}
