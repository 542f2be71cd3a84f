package middleware_test

import (
	"fmt"
	"net/http"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/middleware"
	"github.com/stipule-go/stipule/middleware/echov5"
	"github.com/stipule-go/stipule/middleware/serve"
	"github.com/stipule-go/stipule/openapi"
)

const problemType = "application/problem+json"

type book struct {
	Shelf string   `json:"shelf"`
	Title string   `json:"title"`
	Pages int      `json:"pages"`
	Tags  []string `json:"tags"`
	Trace string   `json:"trace,omitempty"`
	Theme string   `json:"theme,omitempty"`
}

func bookAction(name string) *action.Action {
	return action.New(things, name, action.Limit(action.Limits{Body: 200}), action.Raises(errors.NotFound, errors.UnprocessableEntity),
		action.Input(
			c.Field("shelf", c.String().Max(8)), c.Field("title", c.String().Min(1)), c.Field("pages", c.Integer().Min(1).Default(100)),
			c.Field("tags", c.Array(c.String()).Default([]string{})).In(c.Query),
			c.Optional("trace", c.String().Max(4)).In(c.Header), c.Optional("theme", c.Enum("dark", "light")).In(c.Cookie)),
		action.Output(c.From[book]()))
}

func shelve(_ *http.Request, in book) (book, error) {
	switch in.Title {
	case "lost":
		return in, fmt.Errorf("looking in the cellar: %w", errors.NotFound)
	case "taken":
		return in, errors.Invalid("taken", "Is on the shelf already", "title")
	case "broken":
		return in, errors.New("the cellar is flooded")
	}
	return in, nil
}

// library has one action behind each kind of handler.
func library(on router) *site {
	s := newSite(on, newAPI())
	s.useBinder()
	plainly := func(c call) error {
		var in book
		if err := c.bind(&in); err != nil {
			return err
		}
		out, err := shelve(c.r, in)
		if err != nil {
			return err
		}
		return c.json(out)
	}
	typed(s, "PUT /typed/{shelf}", bookAction("typed"), shelve)
	s.ordinary("PUT /ordinary/{shelf}", bookAction("ordinary"), plainly)
	s.attached("PUT /attached/{shelf}", bookAction("attached"), plainly)
	s.export("/openapi.json", openapi.JSON)
	return s
}

func TestEveryRouterAndKindOfHandlerAnswersAlike(t *testing.T) {
	partsType, parts := multipartBody(part{name: "title", content: "Emma"}, part{name: "pages", content: "7"})
	const emma, shelved = `{"title":"Emma"}`, `200 {"shelf":"a","title":"Emma","pages":100,"tags":[]}`
	var asks []ask
	for _, kind := range []string{"typed", "ordinary", "attached"} {
		for _, a := range []ask{
			{line: "a", contentType: jsonType, body: emma, want: shelved, wantHeaders: []string{"Content-Type", jsonType}},
			{line: "a", contentType: jsonType, body: emma, chunked: true, want: shelved},
			{line: "a", contentType: "application/vnd.books+json", body: emma, want: shelved},
			{line: "a", contentType: jsonType, body: gzipped(emma), headers: []string{"Content-Encoding", "gzip"}, want: shelved},
			{line: "a", contentType: formType, body: "title=Emma&pages=", want: shelved},
			{line: "a", contentType: partsType, body: parts, want: `200 {"shelf":"a","title":"Emma","pages":7,"tags":[]}`},
			{line: "a%2Fb+%2541?tags[]=x;y&tags[]=z", contentType: jsonType, body: emma, headers: []string{"trace", "t1", "Cookie", "other=1; theme=dark"},
				want: `200 {"shelf":"a/b+%41","title":"Emma","pages":100,"tags":["x;y","z"],"trace":"t1","theme":"dark"}`},
			{line: "%C3%A9%2541", contentType: jsonType, body: emma, want: `200 {"shelf":"é%41","title":"Emma","pages":100,"tags":[]}`},

			{line: "much-too-long?tag=1", contentType: jsonType, body: `{"pages":0}`, headers: []string{"Trace", "12345", "Cookie", "theme=pink"},
				want:        "400 string_too_long/shelf field_unknown/tag string_too_long/trace value_invalid/theme number_too_small/pages field_missing/title",
				wantHeaders: []string{"Content-Type", problemType}},
			{line: "%FF", contentType: jsonType, body: emma, want: "400 input_malformed/shelf"},
			{line: "a", want: "400 field_missing/title"},
			{line: "a", contentType: jsonType, body: `{"title":"Emma",}`, want: "400 input_malformed"},
			{line: "a", contentType: jsonType, body: `{"title":"Emma","shelf":"b"}`, want: "400 field_unknown/shelf"},
			{line: "a", contentType: jsonType, body: fmt.Sprintf("%201s", emma), chunked: true, want: "413 payload_too_large"},
			{line: "a", contentType: "text/xml", body: "<title/>", want: "415 unsupported_media_type", wantHeaders: []string{"Accept-Encoding", ""}},
			{line: "a", contentType: jsonType, body: emma, headers: []string{"Content-Encoding", "br"},
				want: "415 unsupported_media_type", wantHeaders: []string{"Accept-Encoding", "gzip"}},

			{line: "a", contentType: formType, body: "title=lost", want: "404 not_found", hides: "cellar", wantHeaders: []string{"Content-Type", problemType}},
			{line: "a", contentType: formType, body: "title=taken", want: "422 taken/title", mentions: `"in":"body"`},
		} {
			a.line = "PUT /" + kind + "/" + a.line
			asks = append(asks, a)
		}
	}
	// An attached handler's unexpected error is the app's own to answer.
	for _, kind := range []string{"typed", "ordinary"} {
		asks = append(asks, ask{line: "PUT /" + kind + "/a", contentType: formType, body: "title=broken", want: "500 internal_server_error", hides: "cellar", logs: "flooded"})
	}
	expectAlike(t, allRouters, library, asks)
}

func TestEveryRouterExportsTheSame(t *testing.T) {
	exported := library(echoV4).start(t).fetch(t, ask{line: "GET /openapi.json"})
	wantText(t, exported.Body.String(), `"/typed/{shelf}"`, `"/ordinary/{shelf}"`, `"/attached/{shelf}"`)
	tag := exported.Header().Get("ETag")
	expectAlike(t, allRouters, library, []ask{
		{line: "GET /openapi.json", want: summary(exported), wantHeaders: []string{"Content-Type", jsonType, "ETag", tag}},
		{line: "HEAD /openapi.json", want: "200", wantHeaders: []string{"ETag", tag}},
		{line: "GET /openapi.json", headers: []string{"If-None-Match", tag}, want: "304"},
	})
}

func (s *site) audit(patterns ...string) (serve.Coverage, error) {
	switch s.router {
	case echoV4:
		return middleware.Audit(s.v4, s.api)
	case echoV5:
		return echov5.Audit(s.v5, s.api)
	default:
		return serve.Audit(s.mux, s.api, patterns...)
	}
}

func TestEveryRouterIsAuditedAlike(t *testing.T) {
	onEach(t, allRouters, func(t *testing.T, on router) {
		s := library(on)
		s.bare("DELETE /typed/{shelf}", showParams)
		s.api.Route("GET", "/promised", action.New(things, "promised"))
		gaps, err := s.audit("DELETE /typed/{shelf}")
		if got, want := fmt.Sprint(gaps, err), "{[DELETE /typed/:shelf] [GET /promised]} <nil>"; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	})
}

func TestEveryRouterReportsAndRewords(t *testing.T) {
	onEach(t, allRouters, func(t *testing.T, on router) {
		refusals := make(chan string, 2)
		s := newSite(on, newAPI(), serve.ReportOnly(),
			serve.OnRefusal(func(_ *http.Request, r serve.Refusal) { refusals <- fmt.Sprint(r.Action, " ", r.Route, " ", r.Passed) }),
			serve.Reword(func(r *http.Request, p *errors.Problem) { p.Issues[0].Detail = r.Header.Get("Accept-Language") + "!" }))
		typed(s, "PUT /typed/{shelf}", bookAction("typed"), shelve)
		s.attached("PUT /attached/{shelf}", bookAction("attached"), showParams)
		r := s.start(t)
		r.expect(t, ask{line: "PUT /typed/a", headers: []string{"Accept-Language", "sv"}, want: "400 field_missing/title", mentions: `"sv!"`})
		r.expect(t, ask{line: "PUT /attached/a", want: "200 null", logs: "would have been refused"})
		if got, want := <-refusals+", "+<-refusals, "things.typed PUT /typed/:shelf false, things.attached PUT /attached/:shelf true"; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	})
}
