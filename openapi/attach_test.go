package openapi_test

import (
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/labstack/echo/v4"
	echo5 "github.com/labstack/echo/v5"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/middleware"
	"github.com/stipule-go/stipule/middleware/echov5"
	"github.com/stipule-go/stipule/middleware/serve"
	"github.com/stipule-go/stipule/openapi"
)

const shelvesSpec = `
openapi: 3.0.3
info: {title: Shelves, version: "1"}
servers: [{url: "https://shelves.example/v1"}]
paths:
  /shelves:
    post:
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [name], properties: {name: {type: string}}}
  /shelves/newest:
    get:
      parameters: [{name: limit, in: query, schema: {type: integer, maximum: 9, default: 3}}]
  /shelves/{shelf}:
    parameters: [&shelf {name: shelf, in: path, required: true, schema: {type: integer}}]
    get: {}
    delete: {}
  /shelves/{shelf}/books/{book}:
    get:
      parameters: [*shelf, {name: book, in: path, required: true, schema: {type: string, maxLength: 3}}]
  /labels/{shelf}.{format}:
    get:
      parameters: [*shelf, {name: format, in: path, required: true, schema: {enum: [png, svg]}}]
  /rows/{rows}:
    get:
      parameters: [{name: rows, in: path, required: true, style: matrix, schema: {type: array, items: {type: integer}}}]
  /files/{name}:
    get:
      parameters: [{name: name, in: path, required: true, schema: {type: string, maxLength: 3}}]
  /jobs/{shelf}:sort:
    post: {parameters: [*shelf]}
`

// shelvesRoutes are those of an app that was written without the document. It
// lacks DELETE, has two routes more, and even swaps the names of two parameters.
var shelvesRoutes = []string{
	"POST /shelves", "GET /shelves/newest", "GET /shelves/{id}", "GET /shelves/{book}/books/{shelf}",
	"GET /labels/{file}", "GET /files/{path...}", "GET /rows/{r}", "POST /jobs/{job}",
	"GET /shelves/export", "GET /health",
}

// An attachedApp has a whole API attached. Its handlers answer with the checked
// values and with the body that they can still read.
type attachedApp struct {
	http.Handler
	audit func() (serve.Coverage, error)
}

func seen(params map[string]any, r *http.Request) string {
	body, _ := io.ReadAll(r.Body)
	return fmt.Sprintf("%v%s", params, body)
}

var braced = regexp.MustCompile(`\{(\w+)\}`)

func forEcho(pattern string) (method, path string) {
	pattern = strings.Replace(pattern, "{path...}", "*", 1)
	method, path, _ = strings.Cut(braced.ReplaceAllString(pattern, ":$1"), " ")
	return method, path
}

type attacher func(api *action.API, patterns []string, options ...serve.Option) attachedApp

var attachers = map[string]attacher{
	"echo v4": func(api *action.API, patterns []string, options ...serve.Option) attachedApp {
		e := echo.New()
		for _, pattern := range patterns {
			method, path := forEcho(pattern)
			e.Add(method, path, func(c echo.Context) error { return c.String(http.StatusOK, seen(middleware.Params(c), c.Request())) })
		}
		routes := middleware.New(e, api, options...)
		routes.AttachAll()
		e.Use(routes.Middleware())
		return attachedApp{e, func() (serve.Coverage, error) { return middleware.Audit(e, api) }}
	},
	"echo v5": func(api *action.API, patterns []string, options ...serve.Option) attachedApp {
		e := echo5.New()
		for _, pattern := range patterns {
			method, path := forEcho(pattern)
			e.Add(method, path, func(c *echo5.Context) error { return c.String(http.StatusOK, seen(echov5.Params(c), c.Request())) })
		}
		routes := echov5.New(e, api, options...)
		routes.AttachAll()
		e.Use(routes.Middleware())
		return attachedApp{e, func() (serve.Coverage, error) { return echov5.Audit(e, api) }}
	},
	"net/http": func(api *action.API, patterns []string, options ...serve.Option) attachedApp {
		mux := http.NewServeMux()
		for _, pattern := range patterns {
			mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) { _, _ = io.WriteString(w, seen(serve.Params(r), r)) })
		}
		guarded := serve.NewMux(mux, api, options...).GuardAll(mux)
		return attachedApp{guarded, func() (serve.Coverage, error) { return serve.Audit(mux, api, patterns...) }}
	},
}

// onEachRouter runs a test on apps with and without the base path of the document's server.
func onEachRouter(t *testing.T, options []serve.Option, test func(t *testing.T, app attachedApp, base string)) {
	for name, attach := range attachers {
		for _, base := range []string{"", "/v1"} {
			t.Run(name+" at "+base+"/", func(t *testing.T) {
				api, _, err := openapi.Read([]byte(shelvesSpec), openapi.Strict())
				if err != nil {
					t.Fatal(err)
				}
				app := attach(api, under(base, shelvesRoutes...), options...)
				if err := api.Check(); err != nil {
					t.Fatal(err)
				}
				test(t, app, base)
			})
		}
	}
}

func under(base string, routes ...string) (moved []string) {
	for _, route := range routes {
		moved = append(moved, strings.Replace(route, " ", " "+base, 1))
	}
	return moved
}

func (app attachedApp) send(base, line, body string) *httptest.ResponseRecorder {
	method, target, _ := strings.Cut(line, " ")
	request, answer := httptest.NewRequest(method, base+target, strings.NewReader(body)), httptest.NewRecorder()
	request.Header.Set("Content-Type", "application/json")
	app.ServeHTTP(answer, request)
	return answer
}

var invalidForShelves = []struct{ line, body, pointer string }{
	{"POST /shelves", `{"name":1}`, "/name"},
	{"GET /shelves/newest?limit=10", "", "/limit"},
	{"GET /shelves/top", "", "/shelf"},
	{"GET /shelves/top/books/1", "", "/shelf"},
	{"GET /shelves/1/books/long", "", "/book"},
	{"GET /labels/1.gif", "", "/format"},
	{"POST /jobs/top:sort", "", "/shelf"},
	// The app's routes take more paths than the document's.
	{"GET /labels/1", "", "/shelf"},
	{"GET /rows/1,2", "", "/rows"},
	{"GET /files/a/bc", "", "/name"},
}

func TestOneCallChecksEveryOperation(t *testing.T) {
	onEachRouter(t, nil, func(t *testing.T, app attachedApp, base string) {
		for _, tc := range []struct{ line, body, want string }{
			{"POST /shelves", `{"name":"a","more":1}`, `map[body:map[name:a]]{"name":"a","more":1}`},
			{"GET /shelves/newest?more=1", "", "map[limit:3]"},
			{"GET /shelves/7", "", "map[shelf:7]"},
			{"GET /shelves/7/books/a%2Fb", "", "map[book:a/b shelf:7]"},
			{"GET /labels/7.png", "", "map[format:png shelf:7]"},
			{"POST /jobs/7:sort", "", "map[shelf:7]"},
			{"GET /rows/;rows=1,2", "", "map[rows:[1 2]]"},
			{"GET /files/a/b", "", "map[name:a/b]"},
			{"GET /shelves/export", "", "map[]"},
			{"GET /health", "", "map[]"},
		} {
			if got := app.send(base, tc.line, tc.body); got.Code != http.StatusOK || got.Body.String() != tc.want {
				t.Errorf("%s: got %d %s, want %s", tc.line, got.Code, got.Body, tc.want)
			}
		}
		for _, tc := range invalidForShelves {
			got := app.send(base, tc.line, tc.body)
			if got.Code != http.StatusBadRequest || !strings.Contains(got.Body.String(), `"pointer":"`+tc.pointer+`"`) {
				t.Errorf("%s: got %d %s, want an issue at %s", tc.line, got.Code, got.Body, tc.pointer)
			}
		}
	})
}

func TestEveryOperationCanBeReportOnly(t *testing.T) {
	var log strings.Builder
	options := []serve.Option{serve.ReportOnly(), serve.Logger(slog.New(slog.NewTextHandler(&log, nil)))}
	onEachRouter(t, options, func(t *testing.T, app attachedApp, base string) {
		for _, tc := range invalidForShelves {
			log.Reset()
			if got := app.send(base, tc.line, tc.body); got.Code != http.StatusOK || got.Body.String() != "map[]"+tc.body {
				t.Errorf("%s: got %d %s, want it to pass as it was sent", tc.line, got.Code, got.Body)
			}
			if strings.Count(log.String(), "\n") != 1 || !strings.Contains(log.String(), tc.pointer) {
				t.Errorf("%s: logged %q, want one line with %s", tc.line, &log, tc.pointer)
			}
		}
		log.Reset()
		if got := app.send(base, "GET /shelves/7", ""); got.Body.String() != "map[shelf:7]" || log.Len() > 0 {
			t.Errorf("a valid request got %s, and logged %q", got.Body, &log)
		}
	})
}

func TestAuditComparesAnAppWithItsDocument(t *testing.T) {
	onEachRouter(t, nil, func(t *testing.T, app attachedApp, base string) {
		got, err := app.audit()
		unguarded, missing := under(base, "GET /health", "GET /shelves/export"), []string{"DELETE /shelves/:shelf"}
		if err != nil || !slices.Equal(got.Unguarded, unguarded) || !slices.Equal(got.Missing, missing) {
			t.Errorf("got %v, %v; want %v and %v", got, err, unguarded, missing)
		}
	})
}

func TestAnotherCustomMethodIsNotAttached(t *testing.T) {
	for _, router := range []string{"echo v4", "echo v5"} {
		api, _, _ := openapi.Read([]byte(shelvesSpec))
		app := attachers[router](api, []string{`POST /jobs/{job}\:sort`, `POST /jobs/{job}\:dust`})
		for line, want := range map[string]string{"POST /jobs/7:sort": "map[shelf:7]", "POST /jobs/7:dust": "map[]"} {
			if got := app.send("", line, ""); got.Body.String() != want {
				t.Errorf("%s, %s: got %d %s, want %s", router, line, got.Code, got.Body, want)
			}
		}
		if got, err := app.audit(); err != nil || !slices.Equal(got.Unguarded, []string{`POST /jobs/:job\:dust`}) {
			t.Errorf("%s: the audit gives %v, %v", router, got, err)
		}
	}
}

func TestARouteThatEchoWouldMisreadIsAMistake(t *testing.T) {
	for path, isMistake := range map[string]bool{`/a/:name\.json`: true, `/a/:name\:sort`: false, "/a/b.:name/c": false} {
		api := action.NewAPI("", "")
		middleware.New(echo.New(), api).GET(path, action.Define("show"), func(echo.Context) error { return nil })
		err := api.Check()
		if (err != nil) != isMistake || isMistake && !strings.Contains(err.Error(), `echo ends the parameter "name" only at`) {
			t.Errorf("%s: got %v", path, err)
		}
	}
}

func TestValuesOutliveTheHandler(t *testing.T) {
	api, _, _ := openapi.Read([]byte(shelvesSpec))
	var kept []*http.Request
	keep := http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { kept = append(kept, r) })
	app := attachedApp{Handler: serve.NewMux(nil, api).GuardAll(keep)}
	for _, limit := range []string{"1", "10", "2", "x", "4"} {
		app.send("", "GET /shelves/newest?limit="+limit, "")
	}
	var got []string
	for _, r := range kept {
		var bound struct{ Limit int }
		err := serve.Bind(r, &bound)
		got = append(got, fmt.Sprint(bound.Limit, serve.Params(r), err))
	}
	if want := []string{"1 map[limit:1] <nil>", "2 map[limit:2] <nil>", "4 map[limit:4] <nil>"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
