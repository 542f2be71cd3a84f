package model

import (
	"slices"
	"strings"
	"testing"
)

func TestRouteNotations(t *testing.T) {
	for _, tc := range []struct {
		path, template, shape string
		segments              []Segment
	}{
		{"/", "/", "/", []Segment{{Fixed, "/"}}},
		{"/a/:id/b", "/a/{id}/b", "/a/{}/b", []Segment{{Fixed, "/a/"}, {Param, "id"}, {Fixed, "/b"}}},
		{`/:id\:cancel`, "/{id}:cancel", "/{}:cancel", []Segment{{Fixed, "/"}, {Param, "id"}, {Fixed, ":cancel"}}},
		{`/v:n\.:ext`, "/v{n}.{ext}", "/v{}.{}", []Segment{{Fixed, "/v"}, {Param, "n"}, {Fixed, "."}, {Param, "ext"}}},
		{"/a/*", "/a/{*...}", "/a/{...}", []Segment{{Fixed, "/a/"}, {Rest, "*"}}},
		{"/*rest", "/{rest...}", "/{...}", []Segment{{Fixed, "/"}, {Rest, "rest"}}},
		{`/a\*\\\{`, `/a*\{`, `/a*\{`, []Segment{{Fixed, `/a*\{`}}},
		{"a", "a", "a", []Segment{{Fixed, "a"}}},
	} {
		for _, route := range []Route{ParseRoute("GET", tc.path), ParseTemplate("GET", tc.template), NewRoute("GET", tc.segments...)} {
			if !slices.Equal(route.Segments, tc.segments) || route.String() != "GET "+tc.path || route.Shape() != "GET "+tc.shape {
				t.Errorf("%s: got %s with %v, of the shape %s", tc.path, route, route.Segments, route.Shape())
			}
		}
	}
	for path, want := range map[string][]string{`/a\`: nil, "/:/:a.b/*": {"", "a.b", "*"}} {
		if got := ParseRoute("GET", path).Params(); !slices.Equal(got, want) {
			t.Errorf("%s has the parameters %q, want %q", path, got, want)
		}
	}
}

func TestRouteMatch(t *testing.T) {
	const none = "no match"
	for path, cases := range map[string]map[string]string{
		"/a/b":           {"/a/b": "", "/%61/%62": "", "/a%2Fb": none, "/a/%63": none, "/a/%6": none, "/a/x62": none, "/a/b/": none, "/a": none},
		"/a/:id":         {"/a/1": "1", "/a/x%2Fy": "x%2Fy", "/a/": none, "/a/1/2": none},
		"/:a/:b":         {"/1/22": "1|22", "//2": none},
		`/:name\.json`:   {"/a.json": "a", "/a.json.json": "a.json", "/a%2Ejson": "a", "/.json": none, "/a/b.json": none},
		`/:id\:cancel/x`: {"/1:cancel/x": "1", "/1%3Acancel/x": "1", "/1/x": none},
		"/f/*":           {"/f/": "", "/f/a/b": "a/b", "/f": none},
		"/é":             {"/%C3%A9": "", "/%c3%a8": none},
	} {
		for sent, want := range cases {
			values, matches := ParseRoute("GET", path).Match(sent)
			if matches != (want != none) || matches && strings.Join(values, "|") != want {
				t.Errorf("%s on %s: got %q and %t, want %q", sent, path, values, matches, want)
			}
		}
	}
}

func TestTheMostSpecificRouteWins(t *testing.T) {
	routes := []string{"GET /*", "GET /a/*", "GET /a/", "GET /:x/b", "GET /a/:x", `GET /a/:x\.json`, "GET /a/b", "POST /a/c", "HEAD /h"}
	for range 2 {
		api := &API{}
		for _, route := range routes {
			method, path, _ := strings.Cut(route, " ")
			api.Actions = append(api.Actions, &Action{Route: ParseRoute(method, path)})
		}
		for request, want := range map[string]string{
			"GET /a/b": "GET /a/b", "GET /a/c": "GET /a/:x", "GET /a/c.json": `GET /a/:x\.json`, "GET /z/b": "GET /:x/b", "GET /a/": "GET /a/",
			"GET /a/b/c": "GET /a/*", "GET /z": "GET /*", "HEAD /a/b": "GET /a/b", "HEAD /h": "HEAD /h", "POST /a/b": "",
		} {
			method, path, _ := strings.Cut(request, " ")
			got := ""
			if action := api.Match(method, path); action != nil {
				got = action.String()
			}
			if got != want {
				t.Errorf("%s: got %q, want %q", request, got, want)
			}
		}
		slices.Reverse(routes)
	}
	if ParseRoute("GET", "/:a").Outranks(ParseRoute("GET", "/:b")) {
		t.Error("a route outranks one of its own shape")
	}
}

func TestWhichRoutesFillAlike(t *testing.T) {
	for other, want := range map[string]bool{"/a/:other": true, "/a/:id/": true, "/a/*": true, "/b/:id": false, `/a/:id\.json`: false} {
		if ParseRoute("GET", "/a/:id").FillsLike(ParseRoute("GET", other)) != want {
			t.Errorf("%s: want %t", other, want)
		}
	}
}

func TestSortByRank(t *testing.T) {
	paths := []string{"/*", "/:b", "/:a", "/a"}
	SortByRank(paths, func(path string) Route { return ParseRoute("GET", path) })
	if want := []string{"/a", "/:b", "/:a", "/*"}; !slices.Equal(paths, want) {
		t.Errorf("got %q, want %q", paths, want)
	}
}
