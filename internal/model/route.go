package model

import (
	"net/url"
	"slices"
	"strings"
)

// A Route is a method and a parsed path.
//
// Path is the route in the notation of documents and messages, which extends
// echo's: ":name" is a parameter, "*" or "*name" takes the rest of the path,
// and a backslash makes the next character plain text. A parameter's name ends
// at a slash or a backslash, as in /jobs/:id\:cancel and /files/:name\.json.
type Route struct {
	Method   string
	Path     string
	Segments []Segment // two of kind Fixed never stand next to each other
}

// A Segment is a run of plain text, slashes included, or one parameter.
type Segment struct {
	Kind SegmentKind
	Text string // the text, or the parameter's name; an unnamed Rest is called "*"
}

// A SegmentKind says what a segment matches.
type SegmentKind uint8

// The kinds of segment, in the order in which routers prefer them.
const (
	Fixed SegmentKind = iota // its own text
	Param                    // one or more characters other than a slash
	Rest                     // the rest of the path, which may be empty
)

// ParseRoute reads a path in the notation of [Route]. Any text parses; package
// resolve decides whether the result is a sound route.
func ParseRoute(method, path string) Route {
	route := Route{Method: method, Path: path}
	for rest := path; rest != ""; {
		segment, length := firstSegment(rest)
		route.Segments = appendSegment(route.Segments, segment)
		rest = rest[length:]
	}
	return route
}

// firstSegment returns the segment that starts path, and the length of its spelling.
func firstSegment(path string) (Segment, int) {
	lengthUpTo := func(stops string) int {
		if i := strings.IndexAny(path[1:], stops); i >= 0 {
			return 1 + i
		}
		return len(path)
	}
	switch {
	case path == "*":
		return Segment{Rest, "*"}, 1
	case path[0] == '*':
		return Segment{Rest, path[1:]}, len(path)
	case path[0] == ':':
		length := lengthUpTo(`/\`)
		return Segment{Param, path[1:length]}, length
	case path[0] == '\\' && len(path) > 1:
		return Segment{Fixed, path[1:2]}, 2
	}
	length := lengthUpTo(`:*\`)
	return Segment{Fixed, path[:length]}, length
}

func appendSegment(segments []Segment, next Segment) []Segment {
	last := len(segments) - 1
	switch {
	case next.Kind != Fixed:
		return append(segments, next)
	case next.Text == "":
		return segments
	case last >= 0 && segments[last].Kind == Fixed:
		segments[last].Text += next.Text
		return segments
	}
	return append(segments, next)
}

var fixedEscaper = strings.NewReplacer(`\`, `\\`, `:`, `\:`, `*`, `\*`, `{`, `\{`, `}`, `\}`)

// NewRoute returns the route that has these segments.
func NewRoute(method string, segments ...Segment) Route {
	route := Route{Method: method}
	for _, segment := range segments {
		route.Segments = appendSegment(route.Segments, segment)
	}
	for i, segment := range route.Segments {
		switch segment.Kind {
		case Param:
			route.Path += ":" + segment.Text
		case Rest:
			route.Path += "*" + strings.TrimPrefix(segment.Text, "*")
		case Fixed:
			text := fixedEscaper.Replace(segment.Text)
			if i > 0 && text[0] != '/' && text[0] != '\\' {
				route.Path += `\` // it ends the parameter's name
			}
			route.Path += text
		}
	}
	return route
}

// ParseTemplate reads a path whose parameters are in braces, as OpenAPI and
// http.ServeMux write them: /pets/{id}. A name that ends in "..." takes the rest.
func ParseTemplate(method, template string) Route {
	var segments []Segment
	for {
		text, inside, opens := strings.Cut(template, "{")
		name, after, closes := strings.Cut(inside, "}")
		if !opens || !closes {
			return NewRoute(method, append(segments, Segment{Fixed, template})...)
		}
		param := Segment{Param, name}
		if restName, isRest := strings.CutSuffix(name, "..."); isRest {
			param = Segment{Rest, restName}
		}
		segments = append(segments, Segment{Fixed, text}, param)
		template = after
	}
}

func (r Route) String() string { return r.Method + " " + r.Path }

// Expand returns the path with each parameter replaced by what fill returns.
func (r Route) Expand(fill func(name string, isRest bool) string) string {
	var path strings.Builder
	for _, segment := range r.Segments {
		if segment.Kind == Fixed {
			path.WriteString(segment.Text)
		} else {
			path.WriteString(fill(segment.Text, segment.Kind == Rest))
		}
	}
	return path.String()
}

// Params returns the names of the path's parameters, in order.
func (r Route) Params() []string {
	var params []string
	for _, segment := range r.Segments {
		if segment.Kind != Fixed {
			params = append(params, segment.Text)
		}
	}
	return params
}

// Shape returns the route without the names of its parameters. Two routes with
// one shape match the same requests.
func (r Route) Shape() string {
	return r.Method + " " + r.Expand(func(_ string, isRest bool) string {
		if isRest {
			return "{...}"
		}
		return "{}"
	})
}

// Match reports whether a path, as it was sent, is one of the route's. It
// returns the values of the parameters, still percent-encoded.
func (r Route) Match(escapedPath string) (values []string, matches bool) {
	rest := escapedPath
	for i, segment := range r.Segments {
		length := len(rest)
		switch segment.Kind {
		case Fixed:
			length = fixedLength(rest, segment.Text)
		case Param:
			length = paramLength(rest, r.Segments[i+1:])
		case Rest:
		}
		if length < 0 {
			return nil, false
		}
		if segment.Kind != Fixed {
			values = append(values, rest[:length])
		}
		rest = rest[length:]
	}
	return values, rest == ""
}

// fixedLength returns how many bytes at the start of path spell text, or -1.
// Any character but a slash may be percent-encoded.
func fixedLength(path, text string) int {
	length := 0
	for i := range len(text) {
		rest := path[length:]
		switch {
		case text[i] != '/' && startsWithEscapeOf(rest, text[i:i+1]):
			length += len("%00")
		case rest != "" && rest[0] == text[i]:
			length++
		default:
			return -1
		}
	}
	return length
}

func startsWithEscapeOf(path, character string) bool {
	if len(path) < len("%00") || path[0] != '%' {
		return false
	}
	decoded, _ := url.PathUnescape(path[:len("%00")])
	return decoded == character
}

// paramLength returns the length of the parameter that starts path, or -1. It
// ends at a slash or, if text follows it within the segment, where that last stands.
func paramLength(path string, following []Segment) int {
	value, _, _ := strings.Cut(path, "/")
	length := len(value)
	if len(following) > 0 && following[0].Kind == Fixed {
		for length > 0 && fixedLength(path[length:], following[0].Text) < 0 {
			length--
		}
	}
	if length == 0 {
		return -1
	}
	return length
}

// Outranks reports whether a router prefers r where both routes match: plain
// text wins over a parameter, and that over the rest of the path.
func (r Route) Outranks(other Route) bool { return r.rank() > other.rank() }

// SortByRank puts the items whose routes a router prefers first.
func SortByRank[T any](items []T, routeOf func(T) Route) {
	ranks := map[string]string{}
	for _, item := range items {
		ranks[routeOf(item).Path] = routeOf(item).rank()
	}
	slices.SortStableFunc(items, func(a, b T) int { return strings.Compare(ranks[routeOf(b).Path], ranks[routeOf(a).Path]) })
}

// FillsLike reports whether a router's values for the other route are, in order,
// values for r. A slash at the end makes no difference, and neither does whether
// the last parameter takes the rest.
func (r Route) FillsLike(other Route) bool {
	outline := func(route Route) string {
		return strings.TrimSuffix(route.Expand(func(string, bool) string { return "\x00" }), "/")
	}
	return outline(r) == outline(other)
}

// rank returns text that sorts higher for the preferred route.
func (r Route) rank() string {
	ranked := r.Expand(func(_ string, isRest bool) string {
		if isRest {
			return "\x01"
		}
		return "\x02"
	})
	return ranked + "\x03" // a route that has ended wins over an empty rest
}

// Match returns the action that a router would pick for a request, or nil. The
// action of a GET also serves HEAD.
func (a *API) Match(method, escapedPath string) *Action {
	var best *Action
	for _, action := range a.Actions {
		if action.Method != method {
			continue
		}
		_, matches := action.Match(escapedPath)
		if matches && (best == nil || action.Outranks(best.Route)) {
			best = action
		}
	}
	if best == nil && method == "HEAD" {
		return a.Match("GET", escapedPath)
	}
	return best
}
