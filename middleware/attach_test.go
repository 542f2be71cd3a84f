package middleware_test

import (
	"fmt"
	"io"
	"net/http"
	"reflect"
	"strings"
	"testing"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/middleware"
	"github.com/stipule-go/stipule/openapi"
)

var rename = action.New(things, "rename", action.Limit(action.Limits{Body: 100}),
	action.Input(c.Field("id", c.Integer()), c.Field("name", c.String().Min(2))))

func bindName(ctx echo.Context) error {
	var in struct {
		ID   string `param:"id"`
		Name string `json:"name" form:"name"`
	}
	if err := ctx.Bind(&in); err != nil {
		return err
	}
	if in.Name == "own" {
		return echo.NewHTTPError(http.StatusTeapot, "the app's own error")
	}
	return ctx.String(http.StatusOK, in.ID+" "+in.Name)
}

func TestAttach(t *testing.T) {
	a := newApp()
	group := a.Group("/v1")
	group.PUT("/things/:id", bindName)
	group.PUT("/others/:id", bindName)
	routes := middleware.New(group, a.api)
	routes.Attach(http.MethodPut, "/things/:id", rename)
	routes.Attach(http.MethodPut, "/otherz/:id", rename)
	routes.Export("/openapi.json", openapi.JSON)
	a.Use(routes.Middleware())

	multipartType, parts := multipartBody(part{name: "name", content: "ab"})
	wantOutcome(t, send(a.check(t), "PUT /v1/things/1", jsonType, `{"name":"ab"}`), "1 ab")
	wantOutcome(t, send(a, "PUT /v1/things/1", formType, `name=a+b`), "1 a b")
	wantOutcome(t, send(a, "PUT /v1/things/1", multipartType, parts), "1 ab")
	wantOutcome(t, send(a, "PUT /v1/things/x", jsonType, `{"name":"a"}`), "400 type_invalid/id string_too_short/name")
	wantOutcome(t, send(a, "PUT /v1/others/x", jsonType, `{"name":"a"}`), "x a")
	wantText(t, send(a, "PUT /v1/things/1", jsonType, `{"name":"own"}`).Body.String(), `{"message":"the app's own error"}`)

	want := middleware.Coverage{Unguarded: []string{"PUT /v1/others/:id"}, Missing: []string{"PUT /v1/otherz/:id"}}
	if got, err := middleware.Audit(a.Echo, a.api); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
}

func TestIgnoredKeysCannotStandInForDeclaredOnes(t *testing.T) {
	a := newAppOf(action.NewAPI("Test", "1", action.IgnoreUnknown()))
	a.PUT("/:id", bindName)
	a.routes.Attach(http.MethodPut, "/:id", rename)
	a.Use(a.routes.Middleware())
	wantOutcome(t, send(a.check(t), "PUT /1?other=1", jsonType, `{"name":"ab","other":1}`), "1 ab")
	wantOutcome(t, send(a, "PUT /1?name=x", jsonType, `{"name":"ab","NAME":"x","Id":"x"}`), "400 field_unknown/name field_unknown/NAME field_unknown/Id")
}

func TestAttachSaysWhenNothingChecks(t *testing.T) {
	a := newApp()
	a.PUT("/:id", bindName)
	a.routes.Attach(http.MethodPut, "/:id", rename)
	wantText(t, fmt.Sprint(a.api.Check()), "e.Use(routes.Middleware())", "attach_test.go:")
	a.Pre(a.routes.Middleware())
	send(a.check(t), "PUT /1", jsonType, `{}`)
	wantText(t, a.log.String(), "with Use, not Pre")
}

func TestReportOnly(t *testing.T) {
	var seen []string
	a := newApp(middleware.ReportOnly(), middleware.OnRefusal(func(_ *http.Request, r middleware.Refusal) {
		seen = append(seen, fmt.Sprint(r.Action, " ", r.Route, " ", r.Problem.Issues[0].Code, " ", r.Passed))
	}))
	a.routes.PUT("/:id", rename, func(ctx echo.Context) error { return ctx.Stream(http.StatusOK, "text/plain", ctx.Request().Body) })
	middleware.Handle(a.routes, http.MethodPost, "/:id", rename, func(echo.Context, map[string]any) (struct{}, error) { return struct{}{}, nil })
	for _, body := range []string{`{"name":"ab"}`, `{"name":"a"}`, strings.Repeat("x", 100_000)} {
		r := newRequest("PUT /1", jsonType, body)
		r.ContentLength = -1
		wantOutcome(t, do(a.check(t), r), body)
	}
	wantOutcome(t, send(a, "POST /1", jsonType, `{}`), "400 field_missing/name")
	wantText(t, a.log.String(), "would have been refused", "body /name: string_too_short")
	want := []string{"things.rename PUT /:id string_too_short true", "things.rename PUT /:id payload_too_large true", "things.rename_2 POST /:id field_missing false"}
	if !reflect.DeepEqual(seen, want) {
		t.Errorf("the hook saw %q, want %q", seen, want)
	}
}

func TestMux(t *testing.T) {
	a, mux, api := newApp(), http.NewServeMux(), action.NewAPI("Test", "1")
	routes := middleware.NewMux(mux, api)
	file := action.New(things, "file", action.Input(c.Field("rest", c.String())), action.Output(c.Field("rest", c.String())))
	middleware.HandleMux(routes, "GET /files/{rest...}", file, func(_ *http.Request, in struct{ Rest string }) (struct{ Rest string }, error) { return in, nil },
		func(next http.Handler) http.Handler {
			return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				if r.URL.RawQuery != "" {
					routes.Error(w, r, errors.Forbidden)
					return
				}
				next.ServeHTTP(w, r)
			})
		})
	mux.Handle("PUT /things/{id}", routes.Guard("PUT /things/{id}", rename)(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		routes.Error(w, r, errors.Invalid(fmt.Sprint(middleware.RequestParams(r)["id"], string(body)), "", "name"))
	})))
	routes.Export("/openapi.json", openapi.JSON)
	a.routes.GET("/files/*rest", file, noContent)
	a.routes.PUT("/things/:id", rename, noContent)
	a.routes.Export("/openapi.json", openapi.JSON)

	wantOutcome(t, send(mux, "GET /files/a%2Fb/%2541", "", ""), `{"rest":"a/b/%41"}`)
	wantOutcome(t, send(mux, "GET /files/a?x", "", ""), "403 forbidden")
	wantOutcome(t, send(mux, "PUT /things/7", formType, "name=ab"), "422 7name=ab/name")
	wantOutcome(t, send(mux, "GET /openapi.json", "", ""), outcome(send(a, "GET /openapi.json", "", "")))

	routes.Guard("/no/method", rename)
	middleware.HandleMux(routes, "GET /files/{other...}", file, func(*http.Request, struct{}) (struct{}, error) { return struct{}{}, nil })
	wantText(t, fmt.Sprint(api.Check()), `the method cannot be "missing"`, "conflicts with", "is also that of things.file")
}

func TestExportRoutes(t *testing.T) {
	a := newApp()
	a.routes.Export("/openapi.json", openapi.JSON)
	a.routes.Export("/openapi.yaml", openapi.YAML)
	first := send(a.check(t), "GET /openapi.json", "", "")
	etag := first.Header().Get("ETag")
	if again := send(a, "GET /openapi.json", "", "", "If-None-Match", etag); again.Code != http.StatusNotModified || first.Header().Get("Content-Type") != jsonType {
		t.Errorf("got %v, and then %d", first.Header(), again.Code)
	}
	wantText(t, send(a, "GET /openapi.yaml", "", "").Header().Get("Content-Type"), "application/yaml")

	a.routes.PUT("/:id", rename, noContent)
	wantText(t, send(a, "GET /openapi.json", "", "", "If-None-Match", etag).Body.String(), "thingsRename")
	a.routes.Export("/broken", func(*action.API) ([]byte, error) { return nil, errors.New("no way") })
	wantText(t, fmt.Sprint(a.api.Check()), "export /broken: no way")
}
