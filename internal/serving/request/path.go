package request

import (
	"net/url"
	"strings"

	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
)

// Params are the values of a route's parameters, in order.
type Params struct {
	Values  []string
	Escaped bool // they are as they were sent, not percent-decoded
}

// RouterParams returns the values that a router has found, and works out whether
// it has decoded them. Routers differ in that, and some by their settings.
func RouterParams(route *model.Route, address *url.URL, values []string) Params {
	if address.RawPath == "" && !anyHasEscape(values) {
		return Params{Values: values}
	}
	if sent, matches := route.Match(address.EscapedPath()); matches && agree(sent, values) {
		return Params{Values: sent, Escaped: true}
	}
	// The route is mounted under some prefix, or the router matches more than ours.
	escaped := address.RawPath != ""
	for _, value := range values {
		escaped = escaped && strings.Contains(address.RawPath, value)
	}
	return Params{Values: values, Escaped: escaped}
}

func anyHasEscape(values []string) bool {
	for _, value := range values {
		if strings.Contains(value, "%") {
			return true
		}
	}
	return false
}

// agree reports whether a router's values are those that were sent, decoded or not.
func agree(sent, values []string) bool {
	for i, value := range sent {
		if i >= len(values) || values[i] != value && values[i] != Unescaped(value) {
			return false
		}
	}
	return true
}

// Unescaped decodes a part of a path, and leaves one with a broken escape as it
// is. net/http refuses a request that has such a path.
func Unescaped(value string) string {
	decoded, err := url.PathUnescape(value)
	if err != nil {
		return value
	}
	return decoded
}

// path splits an array before it decodes, so that %2C is a comma inside an item.
func (s *Splitter) path(tree *form.Tree, params Params) codec.Part {
	part := codec.Part{Text: tree.Root()}
	for i, field := range s.params[:min(len(params.Values), len(s.params))] {
		if field == nil {
			continue
		}
		for item := range itemsOf(field, params.Values[i]) {
			if params.Escaped {
				item = Unescaped(item)
			}
			put(tree, &part, field, item)
		}
	}
	return part
}
