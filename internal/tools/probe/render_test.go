package probe

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/tools/printable"
)

func TestRender(t *testing.T) {
	texts := c.Array(c.String())
	for _, tc := range []struct {
		route         string
		field         c.FieldMember
		value         string
		own, standard string // the target and headers in each dialect; "" if there is no request
	}{
		{"GET /", c.Field("v", texts), `["a","b"]`, "/?v=a&v=b", "/?v=a&v=b"},
		{"GET /", c.Field("v", texts), `["a,b",""]`, "/?v%5B0%5D=a%2Cb&v%5B1%5D=", "/?v=a%2Cb&v="},
		{"GET /", c.Field("v", texts), `[]`, "/?v%5B%5D=", ""},
		{"GET /", c.Field("v", texts.Comma()), `["a","b"]`, "/?v=a%2Cb", "/?v=a%2Cb"},
		{"GET /", c.Field("v", texts.SeparatedBy("|")), `["a","b"]`, "/?v=a%7Cb", "/?v=a%7Cb"},
		{"GET /", c.Field("v", c.Date().Nullable()), `null`, "/?v=null", ""},
		{"GET /", c.Field("v", c.Record(c.Integer())), `{"a":1}`, "/?v%5Ba%5D=1", "/?v%5Ba%5D=1"},
		{"GET /", c.Field("v", c.Record(c.Integer())), `{}`, "/?v=%7B%7D", ""},
		{"GET /", c.Field("v", texts).In(c.Header), `["a","~"]`, "/ V:[a,~]", "/ V:[a,~]"},
		{"GET /", c.Field("v", c.String()).In(c.Header), `"\u007f"`, "", ""},
		{"GET /", c.Field("v", c.String()).In(c.Header), `" a"`, "", ""},
		{"GET /", c.Field("v", c.String()).In(c.Header).As("Connection"), `"a"`, "/", "/"},
		{"GET /", c.Field("v", c.String()).In(c.Cookie), `"a;b"`, "", ""},
		{`GET /a b/:v\.json`, c.Field("v", c.String()), `"100%"`, "/a%20b/100%25.json", "/a%20b/100%25.json"},
		{"GET /:v", c.Field("v", c.String()), `"a/b"`, "", ""},
		{"GET /:v", c.Field("v", c.String()), `".."`, "", ""},
		{"GET /*v", c.Field("v", c.String()), `"a/b"`, "/a/b", "/a/b"},
		{"GET /*v", c.Field("v", c.String()), `"a/../b"`, "", ""},
	} {
		act := resolve(t, routes{tc.route: {action.Input(tc.field)}}).Actions[0]
		value, _ := jsontree.Parse([]byte(tc.value))
		for isStandard, want := range map[bool]string{false: tc.own, true: tc.standard} {
			got := ""
			if r := render(act, jsontree.Object().Add("v", value), dialect{isStandard: isStandard}); r != nil {
				got = strings.TrimSpace(r.Target + " " + strings.TrimSuffix(strings.TrimPrefix(fmt.Sprint(r.Header), "map["), "]"))
			}
			if got != want {
				t.Errorf("%s with %s, standard %t: got %q, want %q", tc.route, tc.value, isStandard, got, want)
			}
		}
	}
}

func TestCurlLinesSendTheSameRequest(t *testing.T) {
	if _, err := exec.LookPath("curl"); err != nil {
		t.Skip("there is no curl")
	}
	seen := make(chan string, 1)
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		seen <- fmt.Sprintf("%s %s %q %q", r.Method, r.RequestURI, [][]string{r.Header["V"], r.Header["Content-Type"], r.Header["User-Agent"], r.Header["Accept"]}, body)
	}))
	defer server.Close()
	asJSON := http.Header{"Content-Type": {model.JSON}}
	for _, r := range []*Request{
		{Method: "GET", Target: "/a[1]?q=it's&r=$HOME", Header: http.Header{"V": {"", `it's "$(x)" \`}}},
		{Method: "HEAD", Target: "/", Header: http.Header{"Accept": {""}}},
		{Method: "GET", Target: "/", Header: http.Header{}, isStream: true},
		{Method: "POST", Target: "/", Header: asJSON},
		{Method: "POST", Target: "/", Header: asJSON, Body: []byte(`@file 'naïve'`)},
		{Method: "PUT", Target: "/", Header: asJSON, Body: []byte("\x00\xff\r\n")},
		{Method: "PUT", Target: "/", Header: asJSON, Body: []byte("\u009b2J")},
		{Method: "PUT", Target: "/", Header: asJSON, Body: []byte(strings.Repeat("a", 2*longestArgument))},
	} {
		r.declared = []string{"Accept", "User-Agent"}
		request, _ := r.HTTP(t.Context(), server.URL)
		response, err := server.Client().Do(request)
		if err != nil {
			t.Fatal(err)
		}
		response.Body.Close()
		want, line := <-seen, r.Curl(server.URL)
		shell := exec.Command("sh")
		shell.Stdin, shell.Env = strings.NewReader(line), append(os.Environ(), "no_proxy=*")
		if output, err := shell.CombinedOutput(); err != nil {
			t.Fatalf("%.200s: %v\n%s", line, err, output)
		}
		if got := <-seen; got != want || !printable.Is(line) {
			t.Errorf("%.200q\nsends %.200s\nwant  %.200s", line, got, want)
		}
	}
}

func TestHeadersThatNetHTTPTreatsApart(t *testing.T) {
	for _, tc := range []struct{ name, value, want string }{
		{"Host", "a.example", "a.example map[Host:[a.example]]"},
		{"Host", "", ""},
		{"Host", "a/b", ""},
		{"User-Agent", "a", "127.0.0.1 map[User-Agent:[a]]"},
		{"User-Agent", "", ""},
		{"Content-Length", "9", "127.0.0.1 map[Content-Length:[0]]"},
	} {
		act := resolve(t, routes{"GET /": {action.Input(c.Field("v", c.String()).In(c.Header).As(tc.name))}}).Actions[0]
		got := ""
		if rendered := Render(act, jsontree.Object().Add("v", jsontree.String(tc.value)), ""); rendered != nil {
			r, _ := rendered.HTTP(t.Context(), "http://127.0.0.1")
			got = fmt.Sprint(r.Host, " ", r.Header)
		}
		if got != tc.want {
			t.Errorf("%+v: got %q", tc, got)
		}
	}
}
