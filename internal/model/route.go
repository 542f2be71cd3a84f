package model

import (
	"regexp"
	"strings"
)

// A Route is a method and a path in echo's syntax: :name is a parameter up to
// the next slash, * or *name takes the rest, and \: is a plain colon.
type Route struct{ Method, Path string }

func (r Route) String() string { return r.Method + " " + r.Path }

var routeToken = regexp.MustCompile(`\\:|:[^/]*|\*.*`)

// Expand returns the path with each parameter replaced by what fill returns
// for its name. An unnamed wildcard has the name "*".
func (r Route) Expand(fill func(name string, wildcard bool) string) string {
	return routeToken.ReplaceAllStringFunc(r.Path, func(token string) string {
		switch token {
		case `\:`:
			return ":"
		case "*":
			return fill("*", true)
		}
		return fill(token[1:], strings.HasPrefix(token, "*"))
	})
}

// Params returns the names of the path's parameters, in order.
func (r Route) Params() []string {
	var params []string
	r.Expand(func(name string, _ bool) string {
		params = append(params, name)
		return ""
	})
	return params
}

// Shape returns the route without the names of its parameters. Two routes with
// one shape match the same requests.
func (r Route) Shape() Route {
	return Route{r.Method, r.Expand(func(_ string, wildcard bool) string {
		if wildcard {
			return "{...}"
		}
		return "{}"
	})}
}

// Match returns the action that a router would pick for a request, or nil. Plain
// text wins over a parameter, and that over a wildcard.
func (a *API) Match(method, path string) *Action {
	const param, wildcard = "\x02", "\x01" // they sort below any text
	var best *Action
	bestShape := ""
	for _, action := range a.Actions {
		if action.Method != method {
			continue
		}
		shape := action.Expand(func(_ string, isWildcard bool) string {
			return map[bool]string{false: param, true: wildcard}[isWildcard]
		})
		pattern := strings.NewReplacer(param, `[^/]+`, wildcard, `.*`).Replace(regexp.QuoteMeta(shape))
		if matches, _ := regexp.MatchString("^"+pattern+"$", path); matches && shape > bestShape {
			best, bestShape = action, shape
		}
	}
	return best
}
