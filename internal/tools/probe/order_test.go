package probe

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/verify"
)

func TestOrder(t *testing.T) {
	want := []string{
		"POST /users", "POST /categories", "POST /articles", "POST /articles/:slug/comments", "PUT /notes/:key",
		"GET /articles/:slug", "GET /notes/:key",
		"PATCH /articles/:slug/comments/:id", "PATCH /users/:id",
		"DELETE /articles/:slug/comments/:id", "POST /articles/:slug/archive",
		"PUT /articles/:slug", "DELETE /articles/:slug", "DELETE /categories/:id", "DELETE /users/:id", "POST /logout",
	}
	declared := routes{}
	for _, route := range want {
		declared[route] = nil
	}
	declared["POST /articles"] = []action.Option{action.Input(c.Field("main_category_id", c.String()))}
	declared["POST /categories"] = []action.Option{action.Input(c.Field("owners", c.Object(c.Field("userIds", c.Array(c.String())))))}
	var got []string
	for _, act := range proberOf(resolve(t, declared), nil).Actions() {
		got = append(got, act.ID())
	}
	if strings.Join(got, "\n") != strings.Join(want, "\n") {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestNouns(t *testing.T) {
	for singular, plural := range map[string]string{"pet": "Pets", "category": "categories", "status": "statuses", "box": "boxes", "line_item": "line-items", "key": "keys"} {
		if nounOf(singular) != nounOf(plural) {
			t.Errorf("%s is %s, and %s is %s", singular, nounOf(singular), plural, nounOf(plural))
		}
	}
}

func TestFixturesGiveIDs(t *testing.T) {
	// A write is a route, the values of its path, and its answer's Location and body.
	type write struct{ route, params, location, body string }
	for _, tc := range []struct {
		writes      []write
		route, want string
	}{
		{[]write{{"POST /pets", "", "", `{"id":1}`}}, "GET /pets/:id", `[map[id:1] map[]]`},
		{[]write{{"POST /pets", "", "", `{"id":1}`}}, "GET /owners/:id", `[map[]]`},
		{[]write{{"GET /pets", "", "", `{"id":1}`}}, "DELETE /pets/:id", `[map[]]`},
		{[]write{{"POST /pets", "", "", `7`}}, "GET /pets/:petId/photo", `[map[petId:7] map[]]`},
		{[]write{{"POST /pets", "", "", `{"id":"request","pet":{"id":1,"owner":{"id":2}}}`}}, "GET /pets/:id", `[map[id:1] map[]]`},
		{[]write{{"POST /pets", "", "", `{"ok":true,"data":{"id":1}}`}}, "POST /orders", `[map[pet_id:1] map[]]`},
		{[]write{{"POST /pets", "", "https://shop.example/v1/pets/a%20b", ``}}, "GET /pets/:id", `[map[id:"a b"] map[]]`},
		{[]write{{"POST /register", "", "", `{"user":{"id":1,"username":"u"}}`}}, "GET /users/:id", `[map[id:1] map[]]`},
		{[]write{{"POST /register", "", "", `{"user":{"id":1,"username":"u"}}`}}, "GET /profiles/:username", `[map[username:"u"] map[]]`},
		{[]write{{"PUT /notes/:key", "k", "", ``}}, "GET /notes/:key", `[map[key:"k"] map[]]`},
		{
			[]write{{"POST /posts", "", "", `{"id":1,"slug":"a"}`}, {"POST /posts/:slug/comments", "b", "", `{"id":2}`}},
			"DELETE /posts/:slug/comments/:id", `[map[id:2 slug:"b"] map[]]`,
		},
		{
			[]write{{"POST /pets", "", "", `{"id":1}`}, {"POST /pets", "", "", `{"id":2}`}, {"POST /pets", "", "", `{"id":3}`}},
			"GET /pets/:id", `[map[id:1] map[id:3] map[id:2] map[]]`,
		},
	} {
		declared := routes{tc.route: nil, "POST /orders": {action.Input(c.Field("lines", c.Array(c.Object(c.Field("pet_id", c.Integer())))))}}
		for _, w := range tc.writes {
			declared[w.route] = nil
		}
		api := resolve(t, declared)
		byRoute := func(route string) *model.Action {
			return api.Actions[slices.IndexFunc(api.Actions, func(a *model.Action) bool { return a.ID() == route })]
		}
		made := fixtures{}
		for _, w := range tc.writes {
			answer := verify.Answer{Header: http.Header{"Location": {w.location}}, Body: []byte(w.body)}
			made.learn(api, byRoute(w.route), exchange{testCase{request: &Request{params: strings.Fields(w.params)}}, answer})
		}
		if got := fmt.Sprint(made.choicesFor(byRoute(tc.route))); got != tc.want {
			t.Errorf("%s after %v: got %s, want %s", tc.route, tc.writes, got, tc.want)
		}
	}
}
