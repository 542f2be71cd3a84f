package verify

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/testkit/testapi"
)

func verifierOf(t testing.TB, shared []action.APIOption, options ...action.Option) *Verifier {
	api := action.NewAPI("Test", "1", shared...)
	api.Route(http.MethodGet, "/", action.Define("test", options...))
	resolved, err := registry.Model(api)
	if err != nil {
		t.Fatal(err)
	}
	return New(resolved, resolved.Actions[0])
}

func answer(status int, mediaType, body string, headers ...string) Answer {
	a := Answer{Status: status, Header: http.Header{}, Body: []byte(body)}
	if mediaType != "" {
		a.Header.Set("Content-Type", mediaType)
	}
	for pair := range slices.Chunk(headers, 2) {
		a.Header.Add(pair[0], pair[1])
	}
	return a
}

func problem(status int, code, more string) Answer {
	const text = `{"title":"","status":%d,"layer":"http","issues":[{"code":%q,"detail":"","path":[],"pointer":"","meta":{}}]%s}`
	return answer(status, model.Problem, fmt.Sprintf(text, status, code, more))
}

// A verdict has some text of an answer's faults, or "" if it must have none.
type verdict struct {
	Answer
	want string
}

func wantVerdicts(t *testing.T, v *Verifier, verdicts ...verdict) {
	t.Helper()
	for _, tc := range verdicts {
		if got := strings.Join(v.Faults(tc.Answer), "; "); !strings.Contains(got, tc.want) || tc.want == "" && got != "" {
			t.Errorf("%d %v %q: got %q, want %q", tc.Status, tc.Header, tc.Body, got, tc.want)
		}
	}
}

func TestValues(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(`{"n":1}`))
	_ = w.Close()
	output := action.Output(c.Field("n", c.Integer()), c.Optional("secret", c.String()).WriteOnly(), c.Optional("page", c.Integer()).In(c.Header),
		action.OtherMediaTypes("text/csv"))
	wantVerdicts(t, verifierOf(t, nil, output),
		verdict{answer(200, model.JSON, `{"n":1}`, "Page", "2"), ""},
		verdict{answer(200, model.JSON, `{"n":1}`, "Page", "x"), "type_invalid"},
		verdict{answer(200, model.JSON, `{"n":1,"secret":""}`), "secret"},
		verdict{answer(200, model.JSON, ""), "field_missing"},
		verdict{answer(200, "", `{"n":1}`), `"text/plain"`},
		verdict{answer(200, "text/csv", "n\n1"), ""},
		verdict{answer(200, model.JSON, packed.String(), "Content-Encoding", "GZIP"), ""},
		verdict{answer(200, model.JSON, packed.String()[:15], "Content-Encoding", "gzip"), "can't be inflated"},
		verdict{answer(200, model.JSON, `{"n":1}`, "Content-Encoding", "gzip"), ""},
		verdict{Answer{Status: 200, ToHead: true}, ""},
		verdict{Answer{Status: 304, ToRevalidation: true}, ""},
		verdict{Answer{Status: 304}, "304 is not declared"},
		verdict{answer(206, model.JSON, `{"n":1}`), "206 is not declared"})
}

func TestAnswersWithoutABody(t *testing.T) {
	moved := action.Answer("moved", action.Status(302), c.Optional("location", c.String()).In(c.Header))
	wantVerdicts(t, verifierOf(t, nil, moved),
		verdict{answer(302, "", ""), ""},
		verdict{answer(302, "text/html", "<a>", "Location", "/"), ""},
		verdict{answer(302, "text/html", "<a>"), "declares none"},
		verdict{answer(302, model.JSON, "{}", "Location", "/"), "declares none"})
	wantVerdicts(t, verifierOf(t, []action.APIOption{action.OnlyDeclaredErrors()}, moved),
		verdict{answer(302, model.JSON, "{}"), ""},
		verdict{problem(400, "bad_request", ""), "400 is not declared"})
}

func TestErrors(t *testing.T) {
	wantVerdicts(t, verifierOf(t, nil, action.Raises(errors.Conflict, testapi.ErrStale, testapi.ErrBusy)),
		verdict{problem(409, "conflict", ""), ""},
		verdict{problem(409, "stale", `,"current_version":1`), ""},
		verdict{problem(409, "stale", ""), "current_version"},
		verdict{problem(409, "sold_out", ""), `"sold_out" is not in raises`},
		verdict{problem(429, "busy", ""), "retry-after"},
		verdict{problem(404, "not_found", ""), "404 is not declared"},
		verdict{answer(409, model.JSON, `{"message":"no"}`), "Content-Type"})
	wantVerdicts(t, verifierOf(t, nil, action.Raises(errors.Conflict), action.Output(), action.Answer("clash", action.Status(409), c.Field("n", c.Integer()))),
		verdict{problem(409, "conflict", ""), ""},
		verdict{answer(409, model.JSON, `{"n":1}`), ""},
		verdict{answer(409, model.JSON, `{}`), "field_missing"})
}

func TestFiles(t *testing.T) {
	wantVerdicts(t, verifierOf(t, nil, action.Output(action.File("image/*"))),
		verdict{answer(200, "image/png", "bytes"), ""},
		verdict{answer(200, "image/png", ""), ""},
		verdict{answer(200, "", "GIF89a"), ""},
		verdict{answer(200, "text/html", "bytes"), "Content-Type"},
		verdict{answer(206, "image/png", "b", "Content-Range", "bytes 0-0/5"), ""},
		verdict{answer(206, "multipart/byteranges; boundary=b", ""), ""},
		verdict{answer(206, "image/png", "b"), "no Content-Range"},
		verdict{answer(416, "text/plain", "invalid range"), ""})
}

func TestStreams(t *testing.T) {
	sse := func(body, want string) verdict { return verdict{answer(200, model.EventStream, body), want} }
	events := verifierOf(t, nil, action.Output(action.Events(c.Array(c.Integer()))))
	wantVerdicts(t, events,
		sse("", ""),
		sse("\ufeffdata:[1]\r\r: comment\r\nid: x\r\nretry: 1\r\n\r\ndata: [1,\ndata: 2]\n\n", ""),
		sse("\ufeffdata: 1\n\n", "item 0"),
		sse("data: []\r\n\r\ndata\r\n\r\n", "item 1"),
		sse("data: []\n", "middle of an event"),
		sse("event: error\ndata: []\n\n", ""),
		sse("event: error\ndata: {}\n\n", "ended in an error event"),
		sse("event: error\ndata: {}\n\ndata: []\n\n", "item 0"),
		sse("event: error\n\ndata: {}\n\n", "item 0"),
		verdict{answer(200, model.JSON, "[]"), "Content-Type"})
	if got := events.Faults(sse(strings.Repeat("data: 1\n\n", 50), "").Answer); len(got) != mostStreamFaults {
		t.Errorf("got %d faults", len(got))
	}
	wantVerdicts(t, verifierOf(t, nil, action.Output(action.Lines(c.Integer()))),
		verdict{answer(200, "application/x-ndjson", "1\r\n\n2"), ""},
		verdict{answer(200, "application/x-ndjson", "1\n2 3\n"), "item 1"})
}

// FuzzEvents wants the events of any body to be read back the same once they are written plainly.
func FuzzEvents(f *testing.F) {
	f.Add([]byte("\ufeff: comment\revent: a\r\ndata:1\ndata\n\ndata:  2"))
	f.Fuzz(func(t *testing.T, body []byte) {
		items, _ := events(body)
		var plainly []byte
		for _, found := range items {
			plainly = fmt.Appendf(plainly, "event: %s\n", found.name)
			for line := range bytes.Lines(found.data) {
				plainly = fmt.Appendf(plainly, "data: %s", line)
			}
			plainly = append(plainly, '\n')
		}
		if again, isWhole := events(plainly); !isWhole || !reflect.DeepEqual(again, items) {
			t.Errorf("got %q, and then %q", items, again)
		}
	})
}

func TestWhatARequestSaysOfItsAnswer(t *testing.T) {
	for header, want := range map[string]bool{"If-None-Match": true, "If-Modified-Since": true, "If-Match": false} {
		for method, isHead := range map[string]bool{http.MethodGet: false, http.MethodHead: true} {
			got := AnswerTo(&http.Request{Method: method, Header: http.Header{header: {"x"}}}, http.StatusOK, nil)
			if got.ToRevalidation != want || got.ToHead != isHead {
				t.Errorf("%s with %s: got %+v", method, header, got)
			}
		}
	}
}

func TestWhatIsAProblem(t *testing.T) {
	for _, tc := range []struct {
		Answer
		want bool
	}{
		{problem(399, "a", ""), false},
		{problem(400, "a", ""), true},
		{problem(400, "a", `,"title":1`), false},
		{answer(400, model.Problem, "{}"), false},
	} {
		if (tc.Problem() != nil) != tc.want {
			t.Errorf("%d %s: want %t", tc.Status, tc.Body, tc.want)
		}
	}
}

func TestOnlyARevalidationOrAFileExcusesAStatus(t *testing.T) {
	tag := c.Field("etag", c.String()).In(c.Header)
	wantVerdicts(t, verifierOf(t, nil, action.Output(), action.Answer("same", action.Status(304), tag)),
		verdict{Answer{Status: 304, ToRevalidation: true}, "etag"},
		verdict{Answer{Status: 305, ToRevalidation: true}, "305 is not declared; the action has 204, 304 and the errors [400]"})
	wantVerdicts(t, verifierOf(t, nil, action.Output(action.File()), action.Answer("other", action.StatusRange("3XX"), tag)),
		verdict{Answer{Status: 304}, ""},
		verdict{Answer{Status: 305}, "etag"},
		verdict{problem(412, "stale", ""), "412 is not declared"},
		verdict{answer(404, "", ""), "404 is not declared"})
	got := verifierOf(t, []action.APIOption{action.OnlyDeclaredErrors()}).Faults(Answer{Status: 400})
	if want := "the status 400 is not declared; the action has 204"; !slices.Equal(got, []string{want}) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestBodiesAtTheEdges(t *testing.T) {
	wantVerdicts(t, verifierOf(t, nil, action.Output(c.Field("file", c.Binary().Max(1)).In(c.Payload), action.MediaTypes("text/plain"))),
		verdict{answer(200, "", "a"), ""},
		verdict{answer(200, "text/plain", "ab"), "string_too_long"})
	wantVerdicts(t, verifierOf(t, nil, action.Output(c.Field("any", c.Unknown()), action.OtherMediaTypes("*/*"))),
		verdict{answer(200, model.JSON, `{"any":`+strings.Repeat("[", 100)+strings.Repeat("]", 100)+"}"), ""},
		verdict{answer(200, model.JSON, "{}"), "field_missing"},
		verdict{answer(200, "image/png", "bytes"), ""})
	wantVerdicts(t, verifierOf(t, nil),
		verdict{answer(204, "text/html", "<a>", "Location", "/"), "declares none"},
		verdict{answer(204, "", "\x1f\x8b"), "declares none"})
}

func TestAStreamMayEndInADeclaredError(t *testing.T) {
	ending := func(data []byte, want string) verdict {
		return verdict{answer(200, model.EventStream, "data: 1\n\nevent: error\ndata: "+string(data)+"\n\n"), want}
	}
	wantVerdicts(t, verifierOf(t, nil, action.Output(action.Events(c.Integer())), action.Raises(errors.Conflict)),
		ending(problem(409, "conflict", "").Body, ""),
		ending(problem(409, "conflict", `,"title":1`).Body, "ended in an error event"),
		ending(problem(404, "not_found", "").Body, "ended in an error event"),
		verdict{answer(200, model.JSON, ""), "Content-Type"})
}

func TestAnErrorOfAnotherLayerIsHeldToItsStatus(t *testing.T) {
	inLayer := func(status int, layer string) Answer {
		a := problem(status, "field_missing", "")
		a.Body = bytes.Replace(a.Body, []byte("http"), []byte(layer), 1)
		return a
	}
	wantVerdicts(t, verifierOf(t, nil, action.Raises(testapi.ErrStale)),
		verdict{inLayer(400, "contract"), ""},
		verdict{inLayer(400, "http"), "not in raises"},
		verdict{inLayer(409, "contract"), "current_version"})
}
