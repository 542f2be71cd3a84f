package middleware_test

import (
	"fmt"
	"io"
	"iter"
	"net/http"
	"testing"
	"time"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/testkit/testapi"
)

type account struct {
	ID       int    `json:"id"`
	Name     string `json:"name"`
	Password string `json:"password"`
}

var accountType = c.Object(c.Field("id", c.Integer()).ReadOnly(), c.Field("name", c.String()), c.Field("password", c.String()).WriteOnly())

// asCSV fails for an account without a name.
var asCSV = action.Encode("text/csv", func(w io.Writer, a account) error {
	if a.Name == "" {
		return errors.New("the secret table is empty")
	}
	_, err := fmt.Fprintf(w, "%d,%s,%s", a.ID, a.Name, a.Password)
	return err
})

func TestSeveralAnswers(t *testing.T) {
	type (
		located struct{ Location string }
		created struct {
			located
			Name string
		}
		answers struct {
			Found     *account
			Created   *created
			Moved     *located
			Unchanged *struct{ ETag string }
			Queued    *struct{}
		}
	)
	location := c.Field("location", c.String()).In(c.Header)
	act := action.New(things, "put", action.Input(c.Field("want", c.String())),
		action.Answer("found", accountType, asCSV),
		action.Answer("created", action.Status(201), location, c.Field("name", c.String())),
		action.Answer("moved", action.Status(303), location),
		action.Answer("unchanged", action.Status(304), c.Field("etag", c.String()).In(c.Header)),
		action.Answer("queued", action.Status(202)))
	expectAlike(t, allRouters, func(on router) *site {
		s := newSite(on, newAPI())
		typed(s, "GET /{want}", act, func(_ *http.Request, in struct{ Want string }) (answers, error) {
			return map[string]answers{
				"found":     {Found: &account{1, "a", "secret"}},
				"created":   {Created: &created{located{"/1"}, "a"}},
				"moved":     {Moved: &located{"/2"}},
				"forged":    {Moved: &located{"/2\r\nSet-Cookie: a=b"}},
				"unchanged": {Unchanged: &struct{ ETag string }{`"7"`}},
				"queued":    {Queued: &struct{}{}},
				"two":       {Found: &account{}, Moved: &located{"/2"}},
			}[in.Want], nil
		})
		return s
	}, []ask{
		{line: "GET /found", want: `200 {"id":1,"name":"a"}`, wantHeaders: []string{"Location", ""}},
		{line: "GET /created", want: `201 {"name":"a"}`, wantHeaders: []string{"Location", "/1", "Content-Type", jsonType}},
		{line: "GET /moved", want: "303", wantHeaders: []string{"Location", "/2", "Content-Type", ""}},
		{line: "GET /forged", want: "303", wantHeaders: []string{"Set-Cookie", "", "Location", ""}, logs: "line breaks"},
		{line: "GET /unchanged", want: "304", wantHeaders: []string{"ETag", `"7"`, "Vary", "Accept"}},
		{line: "GET /queued", want: "202"},
		{line: "HEAD /created", want: "201", wantHeaders: []string{"Location", "/1"}},
		{line: "GET /none", want: "500 internal_server_error", logs: "exactly one answer"},
		{line: "GET /two", want: "500 internal_server_error", logs: "exactly one answer", wantHeaders: []string{"Location", ""}},
	})
}

func TestAnswersThatDoNotFitTheirHandler(t *testing.T) {
	two := []action.Option{action.Answer("found", accountType), action.Answer("queued", action.Status(202))}
	events := []action.Option{action.Output(action.Events(c.Integer()))}
	lines := []action.Option{action.Output(action.Lines(c.Integer()))}
	for want, mistake := range map[string]error{
		"has none such as Queued *T": mistakeWith[struct{ Found *account }](two),
		`answer "found"`:             mistakeWith[struct{ Found, Queued *struct{} }](two),
		"use an iter.Seq2[T, error]": mistakeWith[[]int](events),
		"NDJSON has no place":        mistakeWith[iter.Seq[c.Event[int]]](lines),
		"the function for text/csv":  mistakeWith[struct{ ID bool }]([]action.Option{action.Output(c.Field("id", c.Boolean()), asCSV)}),
	} {
		wantText(t, fmt.Sprint(mistake), want)
	}
}

func mistakeWith[Out any](options []action.Option) error {
	s := newSite(netHTTP, newAPI())
	typed(s, "GET /", action.New(things, "act", options...), always(*new(Out), nil))
	return s.api.Check()
}

func TestErrorsWithFieldsAndHeaders(t *testing.T) {
	type oops struct{ Why string }
	build := func(options ...action.APIOption) func(router) *site {
		return func(on router) *site {
			s := newSite(on, newAPI(options...))
			act := action.New(things, "fail", action.Raises(testapi.ErrBusy, testapi.ErrStale))
			typed(s, "GET /{how}", act, func(r *http.Request, _ struct{}) (struct{}, error) {
				return struct{}{}, map[string]error{
					"/busy":     testapi.ErrBusy.With(&testapi.Busy{RetryAfter: 30}),
					"/stale":    fmt.Errorf("saving: %w", testapi.ErrStale.With(testapi.Stale{CurrentVersion: 7}).WithDetail("Reload")),
					"/bare":     testapi.ErrStale,
					"/negative": testapi.ErrBusy.With(testapi.Busy{RetryAfter: -1}),
					"/mistyped": testapi.ErrStale.With("secret"),
				}[r.URL.Path]
			})
			return s
		}
	}
	expectAlike(t, allRouters, build(), []ask{
		{line: "GET /busy", want: "429 busy", wantHeaders: []string{"Retry-After", "30"}, hides: "retry_after"},
		{line: "GET /stale", want: "409 stale", mentions: `"detail":"Reload","path":[],"pointer":"","meta":{}}],"current_version":7}`, wantHeaders: []string{"Content-Type", problemType}},
		{line: "GET /bare", want: "409 stale", mentions: `"current_version":0`},
		{line: "GET /negative", want: "429 busy", logs: "number_too_small"},
		{line: "GET /mistyped", want: "409 stale", logs: "was given a string", hides: "secret"},
	})
	ownBody := action.ErrorBody(jsonType, c.From[oops](), func(_ *http.Request, p *errors.Problem) oops { return oops{p.Title} })
	expectAlike(t, allRouters, build(ownBody), []ask{
		{line: "GET /stale", want: "409", mentions: `{"Why":"Conflict","current_version":7}`},
		{line: "GET /busy", want: "429", wantHeaders: []string{"Retry-After", "30"}},
	})
}

func TestReadOnlyAndWriteOnlyFields(t *testing.T) {
	const sentBack = `{"id":9,"name":"a","password":"secret"}`
	expectAlike(t, allRouters, func(on router) *site {
		s := newSite(on, newAPI())
		typed(s, "POST /", action.New(things, "create", action.Input(accountType), action.Output(accountType)), mirror[account])
		typed(s, "PUT /{id}", action.New(things, "put", action.Input(accountType), action.Output(accountType)), mirror[account])
		list := c.Field("all", c.Array(accountType)).In(c.Payload)
		typed(s, "POST /many", action.New(things, "many", action.Input(list), action.Output(list)), mirror[[]account])
		s.attached("POST /bound", action.New(things, "bound", action.Input(list)), showBound[[]account])
		return s
	}, []ask{
		{line: "POST /", contentType: jsonType, body: sentBack, want: `200 {"id":0,"name":"a"}`},
		{line: "POST /", contentType: formType, body: "id=x&name=a&password=secret", want: `200 {"id":0,"name":"a"}`},
		{line: "POST /", contentType: jsonType, body: `{"name":"a"}`, want: "400 field_missing/password"},
		{line: "PUT /3", contentType: jsonType, body: sentBack, want: `200 {"id":3,"name":"a"}`},
		{line: "POST /many", contentType: jsonType, body: "[" + sentBack + "]", want: `200 [{"id":0,"name":"a"}]`},
		{line: "POST /bound", contentType: jsonType, body: "[" + sentBack + "]", want: `200 [{"id":0,"name":"a","password":"secret"}]`},
	})
}

func TestAcceptPicksAMediaType(t *testing.T) {
	const browser = "text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,*/*;q=0.8"
	asXML := action.Encode("application/xml", func(w io.Writer, value any) error {
		_, err := fmt.Fprint(w, value)
		return err
	})
	accepting := func(accept, mediaType string) ask {
		want := map[string]string{jsonType: `200 {"id":1,"name":"a"}`, "text/csv": "200 1,a,", "application/xml": "200 map[id:1 name:a]"}[mediaType]
		return ask{line: "GET /?name=a", headers: []string{"Accept", accept}, want: want, wantHeaders: []string{"Content-Type", mediaType, "Vary", "Origin | Accept"}}
	}
	expectAlike(t, allRouters, func(on router) *site {
		s := newSite(on, newAPI())
		typed(s, "GET /", action.New(things, "show", action.Input(c.Field("name", c.String())), action.Output(accountType, asCSV, asXML)),
			func(_ *http.Request, in struct{ Name string }) (account, error) {
				return account{1, in.Name, "secret"}, nil
			})
		inner := s.handler
		s.handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			w.Header().Add("Vary", "Origin")
			inner.ServeHTTP(w, r)
		})
		return s
	}, []ask{
		accepting("", jsonType), accepting("*/*", jsonType), accepting(browser, jsonType), accepting("image/png", jsonType),
		accepting("text/csv", "text/csv"), accepting("application/json;q=0.5, text/*", "text/csv"),
		accepting("application/json;q=0, application/*", "application/xml"),
		{line: "GET /", headers: []string{"Accept", "text/csv"}, want: "400 field_missing/name", wantHeaders: []string{"Content-Type", problemType}},
		{line: "GET /?name=", headers: []string{"Accept", "text/csv"}, want: "500 internal_server_error", logs: "as text/csv", hides: "secret"},
	})
}

func TestCookiesAreSetFromHTTPCookies(t *testing.T) {
	type one struct{ SetCookie http.Cookie }
	type many struct{ SetCookie []*http.Cookie }
	expectAlike(t, allRouters, func(on router) *site {
		s := newSite(on, newAPI())
		typed(s, "GET /one", action.New(things, "one", action.Output(c.Field("set_cookie", c.String()).In(c.Header))),
			always(one{http.Cookie{Name: "session", Value: "s1", Path: "/", HttpOnly: true, SameSite: http.SameSiteLaxMode}}, nil))
		list := action.Output(c.Field("set_cookie", c.Array(c.String())).In(c.Header))
		typed(s, "GET /many", action.New(things, "many", list),
			always(many{[]*http.Cookie{{Name: "a", Value: "1", Expires: time.Unix(0, 0)}, {Name: "b", MaxAge: -1}}}, nil))
		typed(s, "GET /forged", action.New(things, "forged", list), always(many{[]*http.Cookie{{Name: "a", Value: "1; Domain=example.com"}}}, nil))
		return s
	}, []ask{
		{line: "GET /one", want: "204", wantHeaders: []string{"Set-Cookie", "session=s1; Path=/; HttpOnly; SameSite=Lax"}},
		{line: "GET /many", want: "204", wantHeaders: []string{"Set-Cookie", "a=1; Expires=Thu, 01 Jan 1970 00:00:00 GMT | b=; Max-Age=0"}},
		{line: "GET /forged", want: "204", wantHeaders: []string{"Set-Cookie", ""}, logs: "set-cookie"},
	})
}
