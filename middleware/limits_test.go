package middleware_test

import (
	"cmp"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/middleware"
)

func TestLimitsOfTheAPIAndOfAnAction(t *testing.T) {
	api := action.NewAPI("Test", "1", action.Limit(action.Limits{Body: 40, Multipart: 400, Keys: 2, Depth: 3, Issues: 2}))
	input := action.Input(c.Optional("v", c.Unknown()), c.Optional("o", c.Record(c.Unknown())))
	api.Route(http.MethodPost, "/", action.New(things, "act", input))
	api.Route(http.MethodPost, "/roomy", action.New(things, "roomy", input, action.Limit(action.Limits{Body: 100, Depth: 4})))
	handler := echoingAPI(t, api)
	multipartType, large := multipartBody(part{name: "v", content: strings.Repeat("x", 400)})
	for _, tc := range []struct{ path, contentType, body, want, names string }{
		{"/", jsonType, `{}` + strings.Repeat(" ", 38), `{}`, ""},
		{"/", jsonType, `{}` + strings.Repeat(" ", 39), "413 payload_too_large", `"max":40`},
		{"/roomy", jsonType, `{}` + strings.Repeat(" ", 39), `{}`, ""},
		{"/", multipartType, large, "413 payload_too_large", `"max":400`},
		{"/", formType, "v=1&v=2&v=3", "400 input_malformed", `"max":2`},
		{"/", jsonType, `{"v":[[1]]}`, `{"v":[[1]]}`, ""},
		{"/", jsonType, `{"x":1,"v":[[[]]]}`, "400 depth_exceeded", `"max":3`},
		{"/roomy", jsonType, `{"v":[[[]]]}`, `{"v":[[[]]]}`, ""},
		{"/", formType, "v[a][b]=1", `{"v":{"a":{"b":"1"}}}`, ""},
		{"/", formType, "v[a][b][c]=1", "400 depth_exceeded", ""},
		{"/", formType, `x=1&o={"a":[[]]}`, "400 depth_exceeded", ""},
		{"/", jsonType, `{"a":1,"b":2}`, "400 field_unknown/a field_unknown/b", `]}}]}`},
		{"/roomy", jsonType, `{"a":1,"b":2,"c":3}`, "400 field_unknown/a field_unknown/b", `"truncated":true`},
		{"/", jsonType, `{"a":1,"b":2,"c":3,"d":4,}`, "400 input_malformed", ""},
	} {
		answer := send(handler, "POST "+tc.path, tc.contentType, tc.body)
		wantOutcome(t, answer, tc.want)
		wantText(t, answer.Body.String(), tc.names)
	}
}

// hostileApp takes one field for each way in which work could outgrow the input.
func hostileApp(t testing.TB) http.Handler {
	type input struct {
		Numbers, Distinct  []int
		Counts             map[string]int
		Any, Chain, Tagged any
		Colours            map[string][]string
		Name               string
	}
	link := func(last string) c.Type {
		return c.Object(c.Optional("next", c.Ref("chain")), c.Optional("numbers", c.Array(c.Integer())), c.Field(last, c.Boolean()))
	}
	colours := make([]string, 500)
	for i := range colours {
		colours[i] = fmt.Sprint("colour", i)
	}
	a := newApp()
	middleware.Handle(a.routes, http.MethodPost, "/", action.New(things, "act",
		c.Define("chain", c.Union(link("a"), link("b"))),
		c.Define("tagged", c.Discriminated("kind", c.Variant("link", c.Object(c.Optional("next", c.Ref("tagged")), c.Optional("numbers", c.Array(c.Integer())))))),
		action.Input(
			c.Optional("numbers", c.Array(c.Integer())), c.Optional("distinct", c.Array(c.Integer()).Unique()),
			c.Optional("counts", c.Record(c.Integer())), c.Optional("any", c.Unknown()), c.Optional("name", c.String()),
			c.Optional("chain", c.Ref("chain")), c.Optional("tagged", c.Ref("tagged")), c.Optional("colours", c.Record(c.Array(c.Enum(colours...)))),
		)), func(echo.Context, input) (struct{}, error) { return struct{}{}, nil })
	return a.check(t)
}

func series(count int, format string) string {
	items := make([]string, count)
	for i := range items {
		items[i] = fmt.Sprintf(format, i+1_000_000)
	}
	return strings.Join(items, ",")
}

func nested(field string, depth, numbers int, end string) string {
	return `{"` + field + `":` + strings.Repeat(`{"next":`, depth) + `{"numbers":[` + series(numbers, "%d") + `],` + strings.Repeat(end+"},", depth) + end + "}}"
}

type hostile struct {
	name, contentType, encoding, body string
	length                            int64 // a false Content-Length
	want                              string
}

func (h hostile) request() *http.Request {
	r := newRequest("POST /", cmp.Or(h.contentType, jsonType), h.body, "Content-Encoding", h.encoding)
	r.ContentLength = cmp.Or(h.length, r.ContentLength)
	return r
}

func pastTheLimits() []hostile {
	const million = 1_000_000
	multipartType, parts := multipartBody(slices.Repeat([]part{{name: "numbers", content: "1"}}, 10_001)...)
	return []hostile{
		{name: "valid 2 MB", body: `{"numbers":[` + series(250_000, "%d") + `]}`},
		{name: "a million brackets", body: `{"any":` + strings.Repeat("[", million), want: "400 depth_exceeded"},
		{name: "a million digits", body: `{"numbers":[` + strings.Repeat("7", million) + `]}`, want: "400 value_invalid/numbers/0"},
		{name: "a huge exponent", body: `{"numbers":[1e999999999]}`, want: "400 value_invalid/numbers/0"},
		{name: "a million bad items", body: `{"numbers":[` + strings.Repeat(`"",`, million) + `1]}`, want: "400 type_invalid/numbers/0"},
		{name: "a gzip bomb", encoding: "gzip", body: gzipped(strings.Repeat(" ", 64<<20)), want: "413 payload_too_large"},
		{name: "a huge index", contentType: formType, body: "numbers[999999999999]=x", want: "400 type_invalid/numbers/0"},
		{name: "a million keys", contentType: formType, body: strings.Repeat("a&", million), want: "400 input_malformed"},
		{name: "a million form brackets", contentType: formType, body: "any" + strings.Repeat("[a]", million), want: "400 depth_exceeded"},
		{name: "too many parts", contentType: multipartType, body: parts, want: "400 input_malformed"},
		{name: "a length past the limit", body: `{}`, length: 1 << 40, want: "413 payload_too_large"},
		{name: "a length past the body", contentType: multipartType, body: `{}`, length: 30 << 20, want: "400 input_malformed"},
	}
}

// belowTheLimits returns valid or refused bodies whose size grows with scale.
func belowTheLimits(scale int) []hostile {
	return []hostile{
		{name: "unique", body: `{"distinct":[` + series(scale*20_000, "%d") + `]}`},
		{name: "record with a repeat", body: `{"counts":{` + series(scale*20_000, `"%d":1`) + `,"1000000":1}}`, want: "400 field_duplicate/counts/1000000"},
		{name: "plain union", body: nested("chain", scale*6, scale*2000, `"b":true`)},
		{name: "plain union that fails", body: nested("chain", scale*6, scale*2000, `"b":1`), want: "400 type_invalid/chain/next"},
		{name: "tag last", body: nested("tagged", scale*6, scale*2000, `"kind":"link"`)},
	}
}

func TestHostileInput(t *testing.T) {
	handler := hostileApp(t)
	for _, tc := range append(pastTheLimits(), belowTheLimits(10)...) {
		t.Run(tc.name, func(t *testing.T) {
			var before, after runtime.MemStats
			r := tc.request()
			runtime.ReadMemStats(&before)
			answer := do(handler, r)
			runtime.ReadMemStats(&after)
			if got := outcome(answer); !strings.HasPrefix(got, tc.want) || tc.want == "" && got != "" {
				t.Errorf("got %.200s, want %s", got, tc.want)
			}
			if used, allowed := after.TotalAlloc-before.TotalAlloc, uint64(40*len(tc.body)+16<<20); used > allowed {
				t.Errorf("%d bytes were allocated for %d bytes of input", used, len(tc.body))
			}
		})
	}
}

func BenchmarkHostile(b *testing.B) {
	handler, cases := hostileApp(b), pastTheLimits()
	for i, small := range belowTheLimits(1) {
		large := belowTheLimits(10)[i]
		large.name += " x10"
		cases = append(cases, small, large)
	}
	for _, tc := range cases {
		b.Run(tc.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				do(handler, tc.request())
			}
		})
	}
}

func TestDeepUnionsAreEchoedInLinearTime(t *testing.T) {
	link := func(last string) c.Type {
		return c.Object(c.Optional("next", c.Ref("chain")), c.Field(last, c.Boolean()))
	}
	handler := echoing(t, "POST /", c.Define("chain", c.Union(link("a"), link("b"))), action.Input(c.Field("next", c.Ref("chain"))))
	body := strings.Repeat(`{"next":`, 60) + `{` + strings.Repeat(`"b":true},`, 59) + `"b":true}}`
	wantOutcome(t, send(handler, "POST /", jsonType, body), body)
	var pairs []string
	for depth := range 60 {
		pairs = append(pairs, "next"+strings.Repeat("[next]", depth)+"[b]=1")
	}
	wantOutcome(t, send(handler, "POST /", formType, strings.Join(pairs, "&")), body)
}

func TestAnswersStaySmall(t *testing.T) {
	for name, body := range map[string]string{
		"a long key":   `{"colours":{"` + strings.Repeat("k", 100_000) + `":[` + series(200, "%d") + `]}}`,
		"a long enum":  `{"colours":{"k":[` + series(200, `"%d"`) + `]}}`,
		"unknown keys": `{` + series(200, `"%d":1`) + `}`,
	} {
		if answer := send(hostileApp(t), "POST /", jsonType, body); answer.Code != http.StatusBadRequest || answer.Body.Len() > 64<<10 {
			t.Errorf("%s: got status %d and %d bytes", name, answer.Code, answer.Body.Len())
		}
	}
}

func TestCutOffUploadLeavesNoFile(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	contentType, body := multipartBody(part{"file", "big", "", strings.Repeat("x", 40<<20)})
	r := newRequest("POST /", contentType, body)
	r.Body = io.NopCloser(io.MultiReader(strings.NewReader(body[:36<<20]), iotest.ErrReader(io.ErrUnexpectedEOF)))
	wantOutcome(t, do(echoing(t, "POST /", action.Limit(action.Limits{Multipart: 64 << 20}), action.Input(c.Field("file", c.Binary()))), r), "400 input_malformed")
	if left, err := os.ReadDir(folder); err != nil || len(left) > 0 {
		t.Errorf("left behind: %v, %v", left, err)
	}
}

func TestKeptValuesAreNeverOverwritten(t *testing.T) {
	type input struct {
		Text     string
		Words    []string
		Raw      json.RawMessage
		Data     []byte
		Counts   map[string]int
		Defaults []int
	}
	var kept sync.Map
	a := newApp()
	middleware.Handle(a.routes, http.MethodPost, "/", action.New(things, "act", action.Input(
		c.Field("text", c.String()), c.Field("words", c.Array(c.String())), c.Field("raw", c.Unknown()), c.Field("data", c.Binary()),
		c.Field("counts", c.Record(c.Integer())), c.Field("defaults", c.Array(c.Integer()).Default([]int{1})),
	)), func(_ echo.Context, in input) (struct{}, error) {
		in.Defaults[0]++
		kept.Store(in.Text, in)
		return struct{}{}, nil
	})
	var senders sync.WaitGroup
	for sender := range 4 {
		senders.Go(func() {
			for i := range 150 {
				id := fmt.Sprint(1000 + 150*sender + i)
				multipartType, parts := multipartBody(part{name: "text", content: id}, part{name: "words", content: id},
					part{name: "raw", content: id}, part{"data", "f", "", id}, part{name: "counts[" + id + "]", content: "1"})
				data := base64.StdEncoding.EncodeToString([]byte(id))
				body := [][2]string{
					{multipartType, parts},
					{formType, fmt.Sprintf("text=%s&words=%[1]s&raw=%[1]s&counts[%[1]s]=1&data=%s", id, data)},
					{jsonType, fmt.Sprintf(`{"text":"%s","words":["%[1]s"],"raw":"%[1]s","counts":{"%[1]s":1},"data":"%s"}`, id, data)},
				}[i%3]
				send(a, "POST /", body[0], body[1])
			}
		})
	}
	senders.Wait()
	for i := range 600 {
		id := fmt.Sprint(1000 + i)
		want := input{id, []string{id}, []byte(`"` + id + `"`), []byte(id), map[string]int{id: 1}, []int{2}}
		if got, _ := kept.Load(id); !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v, want %+v", got, want)
		}
	}
}

func TestAKeptStringDoesNotPinItsBody(t *testing.T) {
	var kept []string
	a := newApp()
	middleware.Handle(a.routes, http.MethodPost, "/", action.New(things, "act", action.Input(c.Field("v", c.Array(c.String())))),
		func(_ echo.Context, in one[[]string]) (struct{}, error) {
			kept = append(kept, in.V[len(in.V)/2])
			return struct{}{}, nil
		})
	body := `{"v":[` + series(50_000, `"%d"`) + `]}`
	liveBytes := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // the second empties the pools
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	before := liveBytes()
	for range 10 {
		send(a, "POST /", jsonType, body)
	}
	if grown := liveBytes() - before; len(kept) != 10 || grown > len(body) {
		t.Errorf("%d kept strings hold %d bytes", len(kept), grown)
	}
}
