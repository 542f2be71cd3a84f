package middleware_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
)

func TestParametersAreReadAsTheyAreSpelled(t *testing.T) {
	texts := c.Array(c.String())
	expectAlike(t, allRouters, func(on router) *site {
		s := newSite(on, newAPI(action.IgnoreUnknownQuery(), action.DefaultMediaTypes(jsonType)))
		s.ordinary("GET /lists/{names}/of/{n}", action.New(things, "lists", action.Input(c.Field("names", texts), c.Field("n", c.Integer()))), showParams)
		s.ordinary("GET /tree/{rest...}", action.New(things, "tree", action.Input(c.Field("rest", c.String()))), showParams)
		s.ordinary("GET /é/{name}", action.New(things, "accent", action.Input(c.Field("name", c.String()))), showParams)
		s.ordinary("POST /all", action.New(things, "all", action.Input(c.Optional("text", c.String()),
			c.Optional("if_match", texts).In(c.Header), c.Optional("user_agent_note", c.String()).In(c.Header),
			c.Optional("seen", texts).In(c.Cookie), c.Optional("state", c.String()).In(c.Cookie),
			c.Optional("piped", texts.SeparatedBy("|")).In(c.Query))), showParams)
		return s
	}, []ask{
		{line: "GET /lists/a,b%2Cc,%25/of/1", want: `200 {"n":1,"names":["a","b,c","%"]}`},
		{line: "GET /lists/a+b%20c/of/%31", want: `200 {"n":1,"names":["a+b c"]}`},
		{line: "GET /tree/a/b%2Fc/%2541", want: `200 {"rest":"a/b/c/%41"}`},
		{line: "GET /tree/", want: `200 {"rest":""}`},
		{line: "GET /%C3%A9/%C3%A5", want: `200 {"name":"å"}`},
		{line: "POST /all", headers: []string{"If-Match", `"a,b", W/"c"`, "if-match", `"d"`}, want: `200 {"if_match":["\"a,b\"","W/\"c\"","\"d\""]}`},
		{line: "POST /all", headers: []string{"User-Agent-Note", "a, b%20"}, want: `200 {"user_agent_note":"a, b%20"}`},
		{line: "POST /all", headers: []string{"User-Agent-Note", "a", "User-Agent-Note", "b"}, want: "400 field_duplicate/user-agent-note"},
		{line: "POST /all", headers: []string{"Cookie", `seen=a,b; state={"a":1}`}, want: `200 {"seen":["a","b"],"state":"{\"a\":1}"}`},
		{line: "POST /all?piped=a|b,c&utm_source=x", want: `200 {"piped":["a","b,c"]}`},
		{line: "POST /all?utm_source=x", contentType: jsonType, body: `{"utm_source":"x"}`, want: "400 field_unknown/utm_source"},
		{line: "POST /all", contentType: formType, body: "text=x", want: "415 unsupported_media_type"},
	})
}

func TestHTTPDates(t *testing.T) {
	type since struct{ IfModifiedSince time.Time }
	type stamped struct{ LastModified time.Time }
	sent := func(date, want string) ask {
		a := ask{line: "GET /", headers: []string{"If-Modified-Since", date}, want: want}
		if want == "204" {
			a.wantHeaders = []string{"Last-Modified", leapNoon}
		}
		return a
	}
	expectAlike(t, allRouters, func(on router) *site {
		s := newSite(on, newAPI())
		act := action.New(things, "stamp",
			action.Input(c.Field("if_modified_since", c.HTTPDate()).In(c.Header)), action.Output(c.Field("last_modified", c.HTTPDate()).In(c.Header)))
		typed(s, "GET /", act, func(_ *http.Request, in since) (stamped, error) {
			return stamped{in.IfModifiedSince.Add(time.Millisecond).In(time.FixedZone("", 7200))}, nil
		})
		return s
	}, []ask{
		sent(leapNoon, "204"),
		sent("Thursday, 29-Feb-24 12:00:00 GMT", "204"),
		sent("Thu Feb 29 12:00:00 2024", "204"),
		sent("2024-02-29T12:00:00Z", "400 type_invalid/if-modified-since"),
		sent("Thu, 30 Feb 2024 12:00:00 GMT", "400 type_invalid/if-modified-since"),
		sent("Thursday, 29-Feb-24 12:00:00 PST", "400 type_invalid/if-modified-since"),
	})
}
