package mock_test

import (
	"image/png"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/tools/mock"
)

func shop(options ...action.APIOption) *action.API {
	api := action.NewAPI("Shop", "1", append(options, action.Server("https://shop.example/v1/", ""))...)
	route := func(method, path string, options ...action.Option) {
		api.Route(method, path, action.Define(method+path, options...))
	}
	name := c.Field("name", c.String().Example("=Rex"))
	busy := action.DefineError[map[string]any]("busy", http.StatusTooManyRequests, "Later",
		c.Field("retry_after", c.Integer().Example(7)).In(c.Header), c.Field("queue", c.Literal(3)))
	route("GET", "/pets", action.Input(c.Optional("page", c.Integer().Min(1))),
		action.Output(c.Field("pets", c.Array(c.Object(name, c.Field("pin", c.String()).WriteOnly()))), action.OtherMediaTypes("text/csv", "application/xml", "application/cbor")))
	route("PUT", "/pets/:id", action.Raises(errors.NotFound, busy, errors.Unauthorized),
		action.Answer("replaced", name),
		action.Answer("created", action.Status(http.StatusCreated), c.Field("location", c.String()).In(c.Header)),
		action.Answer("failed", action.StatusRange("5XX"), c.Field("why", c.Literal("broken"))))
	route("GET", "/price",
		action.Answer("same", action.Status(http.StatusNotModified)),
		action.Answer("fresh", name, c.Field("etag", c.String().Example(`"1"`)).In(c.Header)))
	route("GET", "/photo", action.Output(action.File("image/*")))
	route("GET", "/events", action.Output(action.Events(c.Object(name))))
	route("GET", "/lines", action.Output(action.Lines(c.Literal(1))))
	route("POST", "/login", action.Output(
		c.Field("set_cookie", c.Array(c.String())).In(c.Header), c.Field("access_control_allow_origin", c.String()).In(c.Header),
		c.Field("tags", c.Array(c.Literal("a"))).In(c.Header)))
	return api
}

func start(t *testing.T, api *action.API, options mock.Options) http.Handler {
	t.Helper()
	handler, err := mock.New(api, options)
	if err != nil {
		t.Fatal(err)
	}
	return handler
}

// send takes a request's line, and its headers as "Name: value".
func send(handler http.Handler, line string, headers ...string) *httptest.ResponseRecorder {
	method, target, _ := strings.Cut(line, " ")
	r, w := httptest.NewRequest(method, target, nil), httptest.NewRecorder()
	for _, header := range headers {
		if name, value, isSet := strings.Cut(header, ": "); isSet {
			r.Header.Add(name, value)
		}
	}
	handler.ServeHTTP(w, r)
	return w
}

// An exchange is a request, with the status and a pattern for the headers and body of its answer.
type exchange struct {
	line, header string
	status       int
	pattern      string
}

func wantExchanges(t *testing.T, handler http.Handler, exchanges []exchange) {
	t.Helper()
	for _, e := range exchanges {
		w := send(handler, e.line, e.header)
		var answer strings.Builder
		if err := w.Header().Write(&answer); err != nil {
			t.Fatal(err)
		}
		answer.WriteString("\n" + w.Body.String())
		if w.Code != e.status || !regexp.MustCompile("(?s)"+e.pattern).MatchString(answer.String()) {
			t.Errorf("%s with %q: want %d and %s, got %d\n%s", e.line, e.header, e.status, e.pattern, w.Code, &answer)
		}
	}
}

func TestAnswers(t *testing.T) {
	wantExchanges(t, start(t, shop(), mock.Options{}), []exchange{
		{"GET /pets", "", 200, `application/json.*Vary: Accept.*"name": "=Rex"\s*}`},
		{"GET /pets", "Accept: text/csv", 200, `text/csv.*\n\nname\n'=Rex\n'=Rex\n$`},
		{"GET /pets", "Accept: text/*, application/json;q=0.5", 200, `text/csv`},
		{"GET /pets", "Accept: application/xml", 200, `<answer><pets><item><name>=Rex</name>`},
		{"GET /pets", "Accept: application/cbor", 200, `application/json`},
		{"GET /pets", "Accept: text/html,application/xml;q=0.9,*/*;q=0.8", 200, `application/json`},
		{"GET /pets?page=0", "", 400, `problem\+json.*number_too_small`},

		{"PUT /pets/1", "", 200, `application/json\s+{.*=Rex`},
		{"PUT /pets/1", "Prefer: code=201", 201, `Location: /\w+`},
		{"PUT /pets/1", `Prefer: wait=1, code="created"`, 201, `Location`},
		{"PUT /pets/1", "Prefer: code=404", 404, `"code":"not_found"`},
		{"PUT /pets/1", "Prefer: code=401", 401, `Www-Authenticate: Bearer realm="Shop"`},
		{"PUT /pets/1", "Prefer: code=busy", 429, `Retry-After: 7.*"code":"busy".*"queue":3`},
		{"PUT /pets/1", "Prefer: code=599", 599, `broken`},
		{"PUT /pets/1", "Prefer: code=418", 400, `it has 200, 201, 5XX, not_found, busy`},

		{"GET /price", "", 200, `Etag: "1"`},
		{"GET /price", `If-None-Match: "1"`, 304, `Etag: "1"\s*$`},
		{"GET /price", `If-None-Match: "2"`, 200, `=Rex`},
		{"GET /price", "Origin: http://localhost:5173", 200, `Etag: "1"`},
		{"GET /photo", "Range: bytes=1-3", 206, `Content-Range: bytes 1-3/.*image/png.*\nPNG$`},
		{"GET /photo", "If-None-Match: *", 304, `Etag`},
		{"GET /events", "", 200, `event-stream.*\n\n(id: \d\ndata: {"name":"=Rex"}\n\n){3}$`},
		{"GET /lines", "", 200, `x-ndjson.*\n\n1\n1\n1\n$`},
		{"POST /login", "", 204, `Set-Cookie: \w+=mock\r\nSet-Cookie: \w+=mock\r\nTags: a,a\r\n`},
	})
}

func TestRoutes(t *testing.T) {
	handler := start(t, shop(), mock.Options{})
	wantExchanges(t, handler, []exchange{
		{"GET /v1/pets?page=0", "", 400, `number_too_small`},
		{"GET /v2/pets", "", 404, `"code":"not_found"`},
		{"DELETE /v1/pets", "", 405, `Allow: GET, HEAD\r.*method_not_allowed`},
		{"OPTIONS /pets/1", "", 204, `Allow: PUT\r`},
		{"GET /openapi.json", "", 200, `This mock`},
		{"GET /contract.json", "", 200, `"stipule": 2`},
		{"GET /docs", "", 200, `swagger-ui`},
	})
	if bare, based := send(handler, "GET /photo").Body.String(), send(handler, "GET /v1/photo").Body.String(); bare != based {
		t.Error("the base path changes the answer")
	}
	if _, err := png.Decode(send(handler, "GET /photo").Body); err != nil {
		t.Errorf("the photo is no image: %v", err)
	}
}

func TestEveryPathThatCanBeDeclaredIsGuarded(t *testing.T) {
	for _, tc := range []struct{ path, param, target string }{
		{`/jobs/:id\:cancel`, "id", "/jobs/%s:cancel"},
		{`/files/:id\.json`, "id", "/files/%s.json"},
		{`/\{x\}/100%41/\a/:id`, "id", "/%7Bx%7D/100%2541/a/%s"},
		{`/odd/:a:b`, "a:b", "/odd/%s"},
		{`/odd/:more...`, "more...", "/odd/%s"},
		{`/tree/*id`, "id", "/v1/tree/%s"},
		{`/tree/*`, "*", "/tree/%s"},
		{`/:id`, "id", "/v1/%s"},
	} {
		api := action.NewAPI("Test", "1", action.Server("/v1", ""))
		api.Route("GET", tc.path, action.Define("show", action.Input(c.Field("n", c.Integer()).As(tc.param).In(c.Path))))
		wantExchanges(t, start(t, api, mock.Options{Echo: true}), []exchange{
			{"GET " + strings.Replace(tc.target, "%s", "%37", 1), "", 200, `:7}`},
			{"GET " + strings.Replace(tc.target, "%s", "x", 1), "", 400, `type_invalid`},
		})
	}
}

func TestRangesOfStatusesAndTakenPaths(t *testing.T) {
	api, body := action.NewAPI("Test", "1"), c.Field("own", c.Literal(1))
	api.Route("GET", "/docs", action.Define("docs", action.Answer("any", action.StatusRange("default"), body)))
	api.Route("POST", "/openapi.json", action.Define("import"))
	api.Route("OPTIONS", "/", action.Define("options", action.Output(body, c.Field("access_control_max_age", c.Literal(5)).In(c.Header))))
	handler := start(t, api, mock.Options{Origins: []string{"*"}})
	wantExchanges(t, handler, []exchange{
		{"GET /docs", "", 200, `"own"`},
		{"GET /docs", "Prefer: code=199", 400, `names no answer`},
		{"GET /docs", "Prefer: code=200", 200, `"own"`},
		{"GET /docs", "Prefer: code=204", 204, `Origin\s*$`},
		{"GET /docs", "Prefer: code=304", 304, `Origin\s*$`},
		{"GET /docs", "Prefer: code=600", 400, `names no answer`},
		{"GET /openapi.json", "", 200, `"openapi"`},
		{"POST /openapi.json", "", 204, ``},
		{"OPTIONS /", "Access-Control-Request-Method: GET", 200, `Access-Control-Max-Age: 5`},
		{"OPTIONS /", "Origin: http://localhost:5173", 200, `Allow-Origin.*"own"`},
	})
}

func TestDeclaredErrorBodies(t *testing.T) {
	own := action.ErrorBody("application/json", c.Object(c.Field("ok", c.Boolean()), c.Field("error", c.Object(
		c.Field("status", c.Integer()),
		c.Field("details", c.Array(c.Object(c.Field("code", c.String()), c.Field("field", c.String())))),
	))), func(*http.Request, *errors.Problem) map[string]any { return nil })
	wantExchanges(t, start(t, shop(own), mock.Options{}), []exchange{
		{"GET /pets?page=0&x=1", "", 400, `application/json.*\n{"ok":false,"error":{"status":400,"details":\[{"code":"number_too_small","field":"page"},{"code":"field_unknown","field":"x"}]}}\n`},
		{"GET /nowhere", "", 404, `{"ok":false,"error":{"status":404`},
		{"PUT /pets/1", "Prefer: code=429", 429, `"code":"busy".*,"queue":3}`},
	})

	foreign := action.NewAPI("Foreign", "1", action.OnlyDeclaredErrors())
	page := action.Input(c.Field("page", c.Integer()))
	foreign.Route("GET", "/told", action.Define("told", page, action.Answer("ok"), action.Answer("bad", action.StatusRange("4XX"), c.Field("message", c.String()))))
	foreign.Route("GET", "/untold", action.Define("untold", page, action.Answer("any", action.StatusRange("default"))))
	foreign.Route("GET", "/plain", action.Define("plain", page))
	wantExchanges(t, start(t, foreign, mock.Options{}), []exchange{
		{"GET /told", "", 400, `"message": "/page: `},
		{"GET /untold?page=1", "", 200, ``},
		{"GET /plain", "", 400, `field_missing`},
	})
	wantExchanges(t, start(t, foreign, mock.Options{Echo: true}), []exchange{
		{"GET /told", "", 400, `field_missing`},
		{"GET /told?page=%2B1", "", 200, `{"page":1}`},
	})
}

func TestCORS(t *testing.T) {
	const page = "http://localhost:5173"
	for _, tc := range []struct {
		options             mock.Options
		origin, credentials string
	}{
		{mock.Options{Origins: []string{page}}, page, "true"},
		{mock.Options{Origins: []string{page}, Echo: true}, page, "true"},
		{mock.Options{Origins: []string{"http://localhost:*"}}, page, "true"},
		{mock.Options{Origins: []string{"*"}}, page, "true"},
		{mock.Options{Origins: []string{"*"}, Echo: true}, "*", ""},
		{mock.Options{Origins: []string{"http://localhost:517"}}, "", ""},
		{mock.Options{}, "", ""},
	} {
		handler := start(t, shop(), tc.options)
		preflight := send(handler, "OPTIONS /login", "Origin: "+page, "Access-Control-Request-Method: POST", "Access-Control-Request-Headers: prefer").Header()
		answer := send(handler, "POST /login", "Origin: "+page).Header()
		for _, got := range []http.Header{preflight, answer} {
			if !slices.Equal(got.Values("Access-Control-Allow-Origin"), strings.Fields(tc.origin)) || got.Get("Access-Control-Allow-Credentials") != tc.credentials {
				t.Errorf("%+v: got %v", tc.options, got)
			}
		}
		isUsable := preflight.Get("Access-Control-Allow-Headers") == "prefer" && strings.Contains(answer.Get("Access-Control-Expose-Headers"), "Retry-After")
		if isUsable != (tc.origin != "") {
			t.Errorf("%+v: got %v and %v", tc.options, preflight, answer)
		}
	}
}

func TestParseOrigin(t *testing.T) {
	for text, want := range map[string]string{
		"http://localhost:5173/": "http://localhost:5173", "HTTPS://App.Example:443": "https://app.example", "http://a:80": "http://a",
		"https://a:80": "https://a:80", "http://[::1]:8080": "http://[::1]:8080", "*": "*", "null": "null",
		"localhost:5173": "", "http://localhost:5173/app": "", "": "",
	} {
		if got, err := mock.ParseOrigin(text); got != want || (err != nil) != (want == "") {
			t.Errorf("%q: got %q and %v, want %q", text, got, err, want)
		}
	}
}

func TestMadeUpHeadersAreWellFormed(t *testing.T) {
	api := action.NewAPI("Test", "1")
	route := func(path string, etag, location, cookie c.Type) {
		api.Route("GET", path, action.Define(path, action.Output(
			c.Field("etag", etag).In(c.Header), c.Field("location", location).In(c.Header), c.Field("set_cookie", cookie).In(c.Header),
			c.Field("upgrade", c.String()).In(c.Header), c.Field("word", c.String().Example("w")).In(c.Header))))
	}
	example := func(text string) c.Type { return c.String().Example(text) }
	route("/words", example("a"), example("b"), example("c"))
	route("/formed", example(`W/"a"`), example("b/"), example("c=1"))
	route("/fixed", c.Literal("a"), c.Literal("b"), c.Literal("c"))
	wantExchanges(t, start(t, api, mock.Options{}), []exchange{
		{"GET /words", "", 204, `^Etag: "a"\r\nLocation: /b\r\nSet-Cookie: c=mock\r\nWord: w\r\n\n$`},
		{"GET /formed", "", 204, `^Etag: W/"a"\r\nLocation: b/\r\nSet-Cookie: c=1\r\n`},
		{"GET /fixed", "", 204, `^Etag: a\r\nLocation: b\r\nSet-Cookie: c\r\n`},
	})
}

func TestTheHeadersAroundABody(t *testing.T) {
	wantExchanges(t, start(t, shop(), mock.Options{}), []exchange{
		{"PUT /pets/1", "", 200, `^Content-Length: 21\r\nContent-Type: application/json\r\n\n`},
		{"PUT /pets/1", "Prefer: code=404", 404, `problem\+json\r\n\n`},
		{"GET /lines", "", 200, `Cache-Control: no-cache`},
		{"GET /events", "", 200, `id: 1\n.*id: 2\n.*id: 3\n`},
		{"HEAD /contract.json", "", 200, `application/json`},
		{"POST /contract.json", "", 404, `not_found`},
		{"POST /login", "", 204, `Access-Control-Allow-Origin: \w`},
	})
	wantExchanges(t, start(t, shop(), mock.Options{Origins: []string{"*"}}), []exchange{
		{"GET /lines", "", 200, `^Cache-Control`},
		{"GET /lines", "Origin: null", 200, `Expose-Headers: Accept-Ranges, Access-Control-Allow-Origin, Allow, Content-Range, Etag, Location, Preference-Applied, Retry-After, Set-Cookie, Tags\r`},
	})
	preflight := send(start(t, shop(), mock.Options{Origins: []string{"*"}}), "OPTIONS /nowhere", "Origin: null", "Access-Control-Request-Method: PUT")
	if preflight.Code != http.StatusNoContent || preflight.Header().Get("Access-Control-Allow-Methods") != "PUT" {
		t.Errorf("a preflight gets %d and %v", preflight.Code, preflight.Header())
	}
}
