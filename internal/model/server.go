package model

import (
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
