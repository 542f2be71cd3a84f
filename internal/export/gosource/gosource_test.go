package gosource

import (
	"fmt"
	"go/format"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/testkit/exporttest"
	"github.com/stipule-go/stipule/internal/testkit/testapi"
	"github.com/stipule-go/stipule/openapi"
)

func awkward(t *testing.T) *action.API {
	api, _, err := openapi.ReadFile("testdata/awkward.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return api
}

func write(t *testing.T, api *action.API, options Options) []byte {
	t.Helper()
	source, err := Write(api, options)
	if err != nil {
		t.Fatal(err)
	}
	return source
}

// checkOfPackage is a test in each exported package. Its verbs are the arguments
// of NewAPI, the router's imports, and the routes.
const checkOfPackage = `package api

import (
	"os"
	"testing"

	"github.com/stipule-go/stipule/action"
	%[2]s
)

func Test(t *testing.T) {
	want, _ := os.ReadFile("want.json")
	if got, err := action.Document(API()); err != nil || string(got) != string(want) {
		t.Errorf("the document differs: %%v\n%%s", err, got)
	}
	api := NewAPI(%[1]s)
	Register(%[3]s, struct{ Handler }{})
	if err := api.Check(); err != nil {
		t.Error(err)
	}
}
`

var routerInTest = map[string][2]string{
	"echo":   {`"github.com/labstack/echo/v4"; "` + module + `middleware"`, "middleware.New(echo.New(), api)"},
	"echov5": {`"github.com/labstack/echo/v5"; "` + module + `middleware/echov5"`, "echov5.New(echo.New(), api)"},
	"http":   {`"net/http"; "` + module + `middleware/serve"`, "serve.NewMux(http.NewServeMux(), api)"},
}

// The exports are built in a module of their own, beside this one in a workspace.
func TestExportsCompileBindAndDeclareTheSame(t *testing.T) {
	folder := t.TempDir()
	put := func(name string, content []byte) {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	root, _ := filepath.Abs("../../..")
	put("go.mod", []byte("module exported\n\ngo 1.26.0\n"))
	put("go.work", fmt.Appendf(nil, "go 1.26.0\n\nuse .\nuse %q\n", root))
	onlyTypes, _, err := openapi.Read([]byte("{openapi: 3.1.0, components: {schemas: {ID: {type: integer}}}}"))
	if err != nil {
		t.Fatal(err)
	}
	for name, tc := range map[string]struct {
		api    *action.API
		router string
	}{
		"everything": {testapi.Everything(), "echo"},
		"foreign":    {testapi.Foreign(), "echo"},
		"awkward":    {awkward(t), "http"},
		"awkward5":   {awkward(t), "echov5"},
		"onlytypes":  {onlyTypes, "echo"},
		"empty":      {action.NewAPI("", ""), "echo"},
	} {
		source := write(t, tc.api, Options{Router: tc.router})
		if formatted, _ := format.Source(source); string(formatted) != string(source) {
			t.Errorf("gofmt changes %s", name)
		}
		document, _ := action.Document(tc.api)
		arguments := ""
		if strings.Contains(string(source), "func NewAPI(errorBody") {
			arguments = "nil"
		}
		put(name+"/api.go", source)
		put(name+"/want.json", document)
		put(name+"/api_test.go", fmt.Appendf(nil, checkOfPackage, arguments, routerInTest[tc.router][0], routerInTest[tc.router][1]))
	}
	command := exec.CommandContext(t.Context(), "go", "test", "-vet=all", "./...")
	command.Dir, command.Env = folder, append(os.Environ(), "GOWORK="+filepath.Join(folder, "go.work"))
	if output, err := command.CombinedOutput(); err != nil {
		t.Errorf("%v\n%.6000s", err, output)
	}
}

func TestGoTypes(t *testing.T) {
	source := strings.Join(strings.Fields(string(write(t, awkward(t), Options{Package: "shop"}))), " ")
	for _, want := range []string{
		"package shop",
		"PutNode(ctx echo.Context, in PutNodeInput) (PutNodeReply, error)",
		"type PutNodeReply struct { OK *Node // 200 NotFound *struct{} // 404 }",
		"ID uuid.UUID `json:\"id\"`",
		"Parent c.Opt[*Node] `json:\"parent,omitzero\"`",
		"Note c.Opt[string] `json:\"note,omitzero\"`",
		"Weight *float64 `json:\"weight,omitzero\"`",
		"Depth int64 `json:\"depth\"`",
		"TagIDs []int64 `json:\"tag_ids,omitzero\"`",
		"OtherKeys map[string]bool `json:\",inline\"`",
		`NodeStateInUse NodeState = "in-use"`,
		"Photo c.File `json:\"photo\"`",
		"Download(ctx echo.Context, in struct{}) (c.Content, error)",
	} {
		if !strings.Contains(source, want) {
			t.Errorf("the source lacks %s", want)
		}
	}
}

func TestRefusals(t *testing.T) {
	type tagged struct {
		Count int `json:"count"`
	}
	fromTags := action.NewAPI("", "")
	fromTags.Route("POST", "/", action.Define("add", action.Input(c.FromTags[tagged]())))
	for _, tc := range []struct {
		api     *action.API
		options Options
		want    string
	}{
		{testapi.Everything(), Options{Package: "my-api"}, `"my-api" cannot be the name`},
		{testapi.Everything(), Options{Router: "chi"}, `no router "chi"`},
		{fromTags, Options{}, `action "add", input, field "count": it was derived from a struct's tags`},
	} {
		if _, err := Write(tc.api, tc.options); err == nil || !strings.Contains(err.Error(), tc.want) {
			t.Errorf("got %v, want an error with %q", err, tc.want)
		}
	}
}

func TestIdentifiers(t *testing.T) {
	for name, want := range map[string][2]string{
		"user_id": {"UserID", "userID"}, "urls": {"URLs", "urls"}, "http-proxy": {"HTTPProxy", "httpProxy"},
		"2fa": {"X2fa", "x2fa"}, "名前": {"X名前", "x名前"}, "": {"X", "x"},
	} {
		if got := [2]string{exported(name), unexported(exported(name))}; got != want {
			t.Errorf("%q gives %v, want %v", name, got, want)
		}
	}
}

func TestCommentsStayComments(t *testing.T) {
	got := comment("+build x\ngo:generate y\u202e*/\r\n\r\nmore")
	if want := "// + build x go:generate y */\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// The golden file is what a reader gets: run this package's tests with -update to rewrite it.
func TestTheSourceAsItIsRead(t *testing.T) {
	export := func(api *action.API) ([]byte, error) { return Write(api, Options{Router: "http"}) }
	exporttest.MatchesGolden(t, export, awkward(t), "awkward.go.txt")
}

func TestTheAppsOwnErrorsAndTransfersAreExported(t *testing.T) {
	api := action.NewAPI("", "", action.OpenIDConnect("sso", "https://id.example"),
		action.ErrorBody(model.JSON, c.Object(c.Field("why", c.String())), func(*http.Request, *errors.Problem) map[string]any { return nil }))
	api.Route("GET", "/file", action.Define("file", action.Output(action.File()), action.Raises(testapi.ErrBusy, errors.ForStatus(http.StatusLocked))))
	api.Route("GET", "/events", action.Define("events", action.Output(action.Events(c.OneOf(c.Literal("a"), c.Literal("b"))))))
	api.Route("PUT", "/raw", action.Define("raw", action.Input(c.Optional("raw", c.Binary()).In(c.Payload)), action.Output(c.Field("a,b", c.Date()))))
	source := strings.Join(strings.Fields(string(write(t, api, Options{}))), " ")
	for _, want := range []string{
		"The function gives // the body of each error answer. func NewAPI(errorBody func(*http.Request, *errors.Problem) ErrorBody, options",
		"type ErrorBody struct {", "action.ErrorBody(", "api := NewAPI(nil)",
		`action.OpenIDConnect("sso", "https://id.example")`,
		"action.DefineError[BusyFields](", "type BusyFields struct {",
		"action.File()", `action.Events(c.OneOf(c.Literal("a"), c.Literal("b")))`,
		"(iter.Seq2[string, error], error)", "in *c.Content) (map[string]any, error)",
	} {
		if !strings.Contains(source, want) {
			t.Errorf("the source lacks %s:\n%s", want, source)
		}
	}
}
