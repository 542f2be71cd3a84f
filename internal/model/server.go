package model

import (
	"cmp"
	"net/url"
	"path"
	"strings"
)

// Origin returns the scheme and host of the server in lower case, or "" for a
// relative URL.
func (s Server) Origin() string {
	origin, _ := s.split()
	return strings.ToLower(origin)
}

// BasePath returns what stands in front of every route's path on the server,
// decoded. It is "", or starts with a slash and does not end with one.
func (s Server) BasePath() string {
	_, base := s.split()
	if decoded, err := url.PathUnescape(base); err == nil {
		base = decoded
	}
	return strings.TrimSuffix(path.Clean("/"+base), "/")
}

// split does without url.Parse, which refuses a variable such as {region} in a host.
func (s Server) split() (origin, base string) {
	address, _, _ := strings.Cut(s.URL, "#")
	address, _, _ = strings.Cut(address, "?")
	scheme, rest, hasHost := strings.Cut(address, "//")
	if !hasHost || strings.Contains(scheme, "/") {
		return "", address
	}
	host, base, _ := strings.Cut(rest, "/")
	return scheme + "//" + host[strings.LastIndex(host, "@")+1:], base
}

// Under returns the route with a base path in front of it.
func (r Route) Under(basePath string) Route {
	return NewRoute(r.Method, append([]Segment{{Fixed, basePath}}, r.Segments...)...)
}

// MatchUnderBase is Match for a path that may start with the base path of one of
// the API's servers. It also returns the path without that.
func (a *API) MatchUnderBase(method, escapedPath string) (action *Action, routePath string) {
	action, routePath = a.Match(method, escapedPath), escapedPath
	var best Route
	if action != nil {
		best = action.Route
	}
	for _, server := range a.Servers {
		base := server.BasePath()
		length := fixedLength(escapedPath, base)
		if length <= 0 {
			continue
		}
		rest := cmp.Or(escapedPath[length:], "/")
		found := a.Match(method, rest)
		if found != nil && (action == nil || found.Under(base).Outranks(best)) {
			action, routePath, best = found, rest, found.Under(base)
		}
	}
	return action, routePath
}
