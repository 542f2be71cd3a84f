package request

import (
	"iter"
	"net/http"
	"strings"

	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
)

// Headers returns the declared headers of a request or an answer. The host is
// that of a request, which net/http takes out of its header.
func Headers(tree *form.Tree, fields []*model.Field, header http.Header, host string) codec.Part {
	part := codec.Part{Text: tree.Root()}
	for _, field := range fields {
		values := header.Values(field.Wire)
		if host != "" && strings.EqualFold(field.Wire, "Host") {
			values = []string{host}
		}
		for _, value := range values {
			put(tree, &part, field, value).Commas = isList(field)
		}
	}
	return part
}

// isList reports whether commas separate the items of a header. Dates have a
// comma of their own, and so may a Set-Cookie.
func isList(field *model.Field) bool {
	holdsDates := field.Type.Any(func(t *model.Type) bool { return t.Kind == model.Array && t.Of.Base().Kind == model.HTTPDate })
	return !holdsDates && !strings.EqualFold(field.Wire, "Set-Cookie")
}

func cookies(tree *form.Tree, fields []*model.Field, r *http.Request) codec.Part {
	part := codec.Part{Text: tree.Root()}
	for _, field := range fields {
		value, found := Cookie(r, field.Wire)
		if !found {
			continue
		}
		for item := range itemsOf(field, value) {
			put(tree, &part, field, item)
		}
	}
	return part
}

// Cookie returns the first cookie of a name. net/http's own reader would drop,
// in silence, one that holds JSON or anything outside ASCII.
func Cookie(r *http.Request, name string) (value string, found bool) {
	for _, line := range r.Header["Cookie"] {
		for pair := range strings.SplitSeq(line, ";") {
			key, value, _ := strings.Cut(pair, "=")
			if strings.TrimSpace(key) == name {
				return unquoted(strings.Trim(value, " \t")), true
			}
		}
	}
	return "", false
}

func unquoted(value string) string {
	if len(value) > 1 && value[0] == '"' && value[len(value)-1] == '"' {
		return value[1 : len(value)-1]
	}
	return value
}

// itemsOf returns the value of a path parameter or a cookie, or its items if the
// field is an array. OpenAPI joins those with commas.
func itemsOf(field *model.Field, value string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for rest, more := value, true; more; {
			item := rest
			more = false
			if field.Type.Base().Kind == model.Array {
				item, rest, more = strings.Cut(rest, ",")
			}
			if !yield(item) {
				return
			}
		}
	}
}

// put adds a value under a field's wire name, and returns the node of that.
func put(tree *form.Tree, part *codec.Part, field *model.Field, value string) *form.Node {
	node, text := tree.Under(part.Text, tree.Keep(field.Wire)), tree.Keep(value)
	node.Append(form.Value{Text: text})
	if part.Fault == nil {
		part.Fault = form.CheckUTF8(node.Key, text)
	}
	return node
}
