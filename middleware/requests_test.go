package middleware_test

import (
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/middleware"
)

// The cases in this file add to those of testdata/conformance.

func TestQuerySpellings(t *testing.T) {
	item := c.Object(c.Field("n", c.Integer()))
	for _, tc := range []struct {
		typ         c.Type
		query, want string
	}{
		{c.Integer(), "v=%20", `{}`},
		{c.Integer(), "v=&v=2", "400 field_duplicate/v"},
		{c.Integer(), "v[]=2", "400 type_invalid/v"},
		{c.Number().ExclusiveMin(0), "v=1e-400", "400 number_too_small/v"},
		{c.Decimal().MultipleOf("0.01"), "v=1.10", `{"v":1.10}`},
		{c.Boolean(), "v=0&v=on", `{"v":true}`},
		{c.Literal(true), "v", `{"v":true}`},
		{c.Literal(1), "v=x", "400 value_invalid/v"},
		{c.DateTime(), "v=2024-01-02+03:04+02:00", `{"v":"2024-01-02T01:04:00Z"}`},
		{c.Array(c.Integer()), "v[99999999999999999999]=2&v[7]=1", `{"v":[1,2]}`},
		{c.Array(c.Integer()), "v=1&v[0]=2", "400 type_invalid/v"},
		{c.Array(c.Integer()), "v[a]=1", "400 type_invalid/v"},
		{c.Array(c.Integer()).Comma(), "v=1,,2&v=x", "400 type_invalid/v/2"},
		{c.Array(c.Array(c.Integer())), "v[0][]=1&v[0][]=2&v[1]=3", `{"v":[[1,2],[3]]}`},
		{c.Array(item), `v=[{"n":1},{"n":2}]`, `{"v":[{"n":1},{"n":2}]}`},
		{c.Array(item), `v={"n":1}&v={"n":"2"}`, "400 type_invalid/v/1/n"},
		{c.Array(c.String()), `v=["a"]`, `{"v":["[\"a\"]"]}`},
		{c.Array(c.String()), "v=+", `{"v":[" "]}`},
		{c.Union(c.Literal(""), c.String().EnforceFormat("email")), "v=", `{"v":""}`},
		{c.Union(c.Integer(), c.Boolean()), "v=5&v=1", "400 field_duplicate/v"},
		{c.Union(c.Boolean(), c.Array(c.Integer())), "v=5&v=1", `{"v":[5,1]}`},
		{c.Array(c.String()).Comma(), "v[1]=c&v[0]=a,b", `{"v":["a","b","c"]}`},
		{c.Object(c.Field("a", c.Integer().Default(nil))).Lenient(), "v={}", `{"v":{"a":null}}`},
		{c.Number().EnforceFormat("float"), "v=1e39", "400 value_invalid/v"},
		{c.Integer().Format("int32"), "v=3000000000", `{"v":3000000000}`},
		{c.Array(c.DateTime()).Unique(), "v=2024-01-01T01:00:00%2B01:00&v=2024-01-01T00:00:00Z", "400 value_invalid/v"},
		{item, `v={"n":1,}`, "400 input_malformed/v"},
		{c.Object(c.Optional("_a", c.Integer())), "v[_b]=1&_=2", "400 field_unknown/v/_b"},
		{c.Record(c.Integer()), "v[a]=&v[b]=2", `{"v":{"b":2}}`},
		{c.Union(c.Integer(), c.Array(c.Integer())), "v=1&v=2", `{"v":[1,2]}`},
		{c.Union(c.Integer(), c.Array(c.Integer())), "v=x", "400 type_invalid/v"},
		{c.Union(c.Integer().Min(5), c.Boolean()), "v=3", "400 number_too_small/v"},
		{c.Unknown(), "v[a][]=1&v[b]=", `{"v":{"a":["1"],"b":""}}`},
		{c.String(), "v[=1", "400 field_unknown/v["},
		{c.String(), "v=%E9", "400 input_malformed/v"},
		{c.String().Pattern(`^\S+$`), "v=a%C2%A0b", "400 value_invalid/v"},
	} {
		t.Run(tc.query, func(t *testing.T) {
			wantOutcome(t, send(echoing(t, "GET /", action.Input(c.Optional("v", tc.typ))), "GET /?"+tc.query, "", ""), tc.want)
		})
	}
}

func TestDeclaredNamesWithBrackets(t *testing.T) {
	handler := echoing(t, "GET /", action.Input(c.Field("size", c.Integer()).As("page[size]")))
	wantOutcome(t, send(handler, "GET /?page%5Bsize%5D=3", "", ""), `{"size":3}`)
}

func TestUnknownKeysCanBeRefusedAgain(t *testing.T) {
	a := newAppOf(action.NewAPI("Test", "1", action.IgnoreUnknown()))
	fields := c.Extend(c.Object(c.Optional("open", c.Object()), c.Optional("closed", c.Object().RejectUnknown())))
	a.routes.PATCH("/", action.New(things, "open", action.Input(fields)), noContent)
	a.routes.DELETE("/", action.New(things, "closed", action.Input(fields, action.RejectUnknown())), noContent)
	wantOutcome(t, send(a.check(t), "PATCH /?x=1", formType, "x=1&open[x]=1&closed[x]=1"), "400 field_unknown/closed/x")
	wantOutcome(t, send(a, "DELETE /?x=1&open[x]=1", "", ""), "400 field_unknown/x")
}

func TestKeyInTheQueryIsLeftToAuthentication(t *testing.T) {
	api := action.NewAPI("Test", "1", action.KeyAuth("key", c.Query, "api_key"))
	api.Route(http.MethodGet, "/", action.New(things, "act", action.Security("key")))
	wantOutcome(t, send(echoingAPI(t, api), "GET /?api_key=k&other=1", "", ""), "400 field_unknown/other")
}

func TestPathsAndWildcards(t *testing.T) {
	handler := echoing(t, "GET /a/:one/*rest", action.Input(c.Field("one", c.String()), c.Optional("rest", c.String())))
	for target, want := range map[string]string{
		"/a/x+y/b/c":     `{"one":"x+y","rest":"b/c"}`,
		"/a/%2541/%2541": `{"one":"%41","rest":"%41"}`,
		"/a/%2F%2541/b":  `{"one":"/%41","rest":"b"}`,
		"/a/%FF/b":       "400 input_malformed/one",
	} {
		wantOutcome(t, send(handler, "GET "+target, "", ""), want)
	}
}

func TestBodyEncodings(t *testing.T) {
	handler := echoing(t, "POST /", action.Input(c.Field("v", c.String())))
	for _, tc := range []struct{ name, contentType, encoding, body, want string }{
		{"form from a file", formType, "", "\xef\xbb\xbfv=a\r\n", `{"v":"a"}`},
		{"Shift JIS form", formType + "; charset=Shift_JIS", "", "v=%93%FA", `{"v":"日"}`},
		{"broken Shift JIS", formType + "; charset=Shift_JIS", "", "v=%93", "400 input_malformed/v"},
		{"UTF-16 form", formType, "", "\xff\xfev\x00=\x00\xe9\x00", `{"v":"é"}`},
		{"lone surrogate in UTF-16", jsonType, "", "\xff\xfe\"\x00\x00\xd8\"\x00", "400 input_malformed"},
		{"a mark beats the charset", jsonType + "; charset=latin1", "", "\xef\xbb\xbf{\"v\":\"é\"}", `{"v":"é"}`},
		{"only a mark", jsonType, "", "\xef\xbb\xbf", "400 input_malformed"},
		{"gzip form", formType, "GZIP", gzipped("v=a"), `{"v":"a"}`},
		{"gzip that is cut off", jsonType, "gzip", gzipped(`{"v":"a"}`)[:20], "400 input_malformed"},
		{"two encodings", jsonType, "gzip, gzip", gzipped(gzipped(`{}`)), "415 unsupported_media_type"},
		{"no boundary", "multipart/form-data", "", "v=a", "400 input_malformed"},
	} {
		t.Run(tc.name, func(t *testing.T) {
			wantOutcome(t, send(handler, "POST /", tc.contentType, tc.body, "Content-Encoding", tc.encoding), tc.want)
		})
	}
}

func TestMediaTypesCanBeNarrowed(t *testing.T) {
	handler := echoing(t, "POST /", action.Input(action.MediaTypes(jsonType), c.Optional("v", c.String())))
	wantOutcome(t, send(handler, "POST /", "application/vnd.api+json", `{}`), `{}`)
	wantOutcome(t, send(handler, "POST /", formType, `v=a`), "415 unsupported_media_type")
}

func TestFiles(t *testing.T) {
	type upload struct {
		Files []c.File
		Meta  struct{ Size int }
	}
	var got upload
	a := newApp()
	middleware.Handle(a.routes, http.MethodPost, "/", action.New(things, "act", action.Input(
		c.Field("files", c.Array(c.Binary().Max(4))), c.Field("meta", c.Object(c.Field("size", c.Integer()))),
	)), func(_ echo.Context, in upload) (struct{}, error) {
		got = in
		return struct{}{}, nil
	})
	meta := part{"meta", "meta.json", jsonType, "\xef\xbb\xbf{\"size\":2}"}
	contentType, body := multipartBody(
		part{"files", `C:\photos\a.png`, "image/png", "\x00\xff"}, part{"files", " ", "application/octet-stream", ""},
		part{"files", "../b.json", jsonType, "[]"}, meta)
	wantOutcome(t, send(a.check(t), "POST /", contentType, body), "")
	if files := got.Files; got.Meta.Size != 2 || len(files) != 2 || files[1].Name != "b.json" ||
		files[0].Name != "a.png" || files[0].MediaType != "image/png" || string(files[0].Data) != "\x00\xff" {
		t.Errorf("the handler got %+v", got)
	}
	contentType, body = multipartBody(part{"files", "a", "", "12345"}, part{"meta", "m.txt", "text/plain", "{}"})
	wantOutcome(t, send(a, "POST /", contentType, body), "400 string_too_long/files/0 type_invalid/meta")
}

func TestRawPayloads(t *testing.T) {
	image := c.Field("image", c.Binary()).In(c.Payload)
	a := newApp()
	middleware.Handle(a.routes, http.MethodPut, "/", action.New(things, "act", action.Input(image, action.MediaTypes("image/*")), action.Output(image)), returning[c.File])
	answer := send(a.check(t), "PUT /", "image/png", "\x89PNG", "Content-Disposition", `attachment; filename="a \"b\".png"`)
	if h := answer.Header(); answer.Body.String() != "\x89PNG" || h.Get("Content-Type") != "image/png" ||
		h.Get("Content-Disposition") != `attachment; filename="a \"b\".png"` || h.Get("X-Content-Type-Options") != "nosniff" {
		t.Errorf("got %v %q", h, answer.Body)
	}
	wantOutcome(t, send(a, "PUT /", "text/html", "<p>"), "415 unsupported_media_type")
	wantOutcome(t, send(a, "PUT /", "image/png", ""), "400 field_missing")
}

func TestOrdinaryHandlerKeepsTheBody(t *testing.T) {
	const form = "name=a+b%21"
	a := newApp()
	a.routes.POST("/", action.New(things, "act", action.Input(c.Field("name", c.String()), c.Field("n", c.Integer().Default(3)))), func(ctx echo.Context) error {
		raw, _ := io.ReadAll(ctx.Request().Body)
		return ctx.JSON(http.StatusOK, []any{string(raw), middleware.Params(ctx)})
	})
	a.routes.POST("/unread", action.New(things, "unread"), func(ctx echo.Context) error {
		return ctx.Stream(http.StatusOK, "text/plain", ctx.Request().Body)
	})
	wantOutcome(t, send(a.check(t), "POST /", formType, form), `["`+form+`",{"n":3,"name":"a b!"}]`)
	wantOutcome(t, send(a, "POST /unread", "text/csv", strings.Repeat("x", 5<<20)), strings.Repeat("x", 5<<20))
}
