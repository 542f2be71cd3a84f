package reply

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"net/http"
	"net/http/httptest"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

// strict refuses every answer that has an issue.
type strict struct{}

func (strict) Judge(_ *http.Request, issues []errors.Issue) error { return errors.New(issues[0].Code) }
func (strict) Interrupted(_ *http.Request, err error) []byte      { return []byte(err.Error()) }

func sendTo[T any](t *testing.T, w http.ResponseWriter, r *http.Request, output action.Option, value T) error {
	t.Helper()
	plan, mismatches := NewPlan(codectest.Action(t, output), reflect.TypeFor[T](), strict{})
	if mismatches != nil {
		t.Fatal(mismatches)
	}
	return plan.Send(w, r, &value)
}

// sent returns the status, the body and the named headers, or the error.
func sent[T any](t *testing.T, output action.Option, value T, headers ...string) string {
	t.Helper()
	w := httptest.NewRecorder()
	if err := sendTo(t, w, httptest.NewRequest(http.MethodGet, "/", nil), output, value); err != nil {
		return fmt.Sprint(err, w.Body, len(w.Header()))
	}
	shown := fmt.Sprint(w.Code, " ", w.Body)
	for _, name := range headers {
		shown += " " + name + "=" + w.Header().Get(name)
	}
	return shown
}

type number struct{ N int }

func TestWhatIsSent(t *testing.T) {
	n, file := c.Field("n", c.Integer().Min(0)), action.Output(action.File())
	events := action.Output(action.Events(c.Integer().Min(0)))
	content := func(etag string, size int64) c.Content {
		return c.Content{Reader: io.MultiReader(strings.NewReader("ab")), ETag: etag, Size: size}
	}
	asText := action.Encode("text/plain", func(w io.Writer, n *int) error { return json.NewEncoder(w).Encode(n) })
	maybe := action.Output(c.Optional("n", c.Integer()).In(c.Payload), asText)
	type cached struct {
		CacheControl string
		Items        iter.Seq[int]
	}
	for i, tc := range [][2]string{
		{sent(t, action.Output(), struct{}{}, "Content-Type"), "204  Content-Type="},
		{sent(t, action.Output(n), &number{1}), `200 {"n":1}`},
		{sent(t, maybe, struct{ N *int }{new(1)}, "Vary"), "200 1 Vary=Accept"},
		{sent(t, maybe, struct{ N *int }{}, "Vary"), "200  Vary="},
		{sent(t, action.Output(n), number{-1}), "number_too_small  0"},
		{sent(t, action.Answer("made", action.Status(201), n), number{1}), `201 {"n":1}`},
		{sent(t, action.Answer("made", action.Status(201), n), struct{ Made *number }{&number{1}}), `201 {"n":1}`},
		{sent(t, action.Answer("made", n), (*struct{ Made *number })(nil)), "the handler must set exactly one answer, and has set []  0"},

		{sent(t, file, content("", 0), "Etag", "Last-Modified", "Content-Length"), "200 ab Etag= Last-Modified= Content-Length="},
		{sent(t, file, content("a", 2), "Etag", "Content-Length"), `200 ab Etag="a" Content-Length=2`},
		{sent(t, file, content(`"a"`, 0), "Etag"), `200 ab Etag="a"`},
		{sent(t, file, content(`W/"a"`, 0), "Etag"), `200 ab Etag=W/"a"`},

		{sent(t, events, slices.Values([]int{1, -1, 2})), "200 data: 1\n\nevent: error\ndata: number_too_small\n\n"},
		{sent(t, events, slices.Values([]c.Event[int]{{ID: "\x00"}})), "200 event: error\ndata: the ID or name of an event has a line break or a NUL\n\n"},
		{sent(t, action.Output(action.Lines(c.Unknown())), slices.Values([]json.RawMessage{[]byte("[1,\r\n2]")})), "200 [1,  2]\n"},
		{sent(t, action.Output(action.Events(c.Integer()), c.Field("cache_control", c.String()).In(c.Header)), &cached{"no-store", slices.Values([]int{})}, "Cache-Control"),
			"200  Cache-Control=no-store"},
	} {
		if tc[0] != tc[1] {
			t.Errorf("case %d: got %q, want %q", i, tc[0], tc[1])
		}
	}
}

func TestAHeadReadsNoContent(t *testing.T) {
	content := strings.NewReader("ab")
	err := sendTo(t, httptest.NewRecorder(), httptest.NewRequest(http.MethodHead, "/", nil), action.Output(action.File()), c.Content{Reader: iotest.HalfReader(content)})
	if err != nil || content.Len() != 2 {
		t.Errorf("%d bytes are left, %v", content.Len(), err)
	}
}

// A brokenConnection takes no byte.
type brokenConnection struct{ *httptest.ResponseRecorder }

func (brokenConnection) Write([]byte) (int, error) { return 0, io.ErrClosedPipe }

func TestAFailedWriteEndsTheStreamAndItsContext(t *testing.T) {
	ctx, release := new(Shutdowns).Context(t.Context())
	defer release()
	wantsMore := true
	err := sendTo(t, brokenConnection{httptest.NewRecorder()}, httptest.NewRequestWithContext(ctx, http.MethodGet, "/", nil),
		action.Output(action.Lines(c.Integer())), iter.Seq[int](func(yield func(int) bool) { wantsMore = yield(1) }))
	if err != nil || wantsMore || ctx.Err() == nil {
		t.Errorf("got %v; yield has returned %t, and the context has %v", err, wantsMore, ctx.Err())
	}
}

func TestAKeepAliveComesAfterEachIdleInterval(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := httptest.NewRecorder()
		out := openStream(w, httptest.NewRequest(http.MethodGet, "/", nil), http.StatusOK, true)
		if !w.Flushed {
			t.Error("the headers are held back")
		}
		for _, idle := range []time.Duration{keepAliveInterval - 1, keepAliveInterval - 1, keepAliveInterval + 1} {
			time.Sleep(idle)
			out.write([]byte("x"))
		}
		out.close()
		time.Sleep(keepAliveInterval + 1)
		if got, want := w.Body.String(), "xx: keep-alive\n\nx"; out.write([]byte("late")) || got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

func TestAShutdownEndsTheStreamsOfItsOwnServer(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var shutdowns Shutdowns
		streamOf := func(server *http.Server) context.Context {
			ctx, release := shutdowns.Context(context.WithValue(t.Context(), http.ServerContextKey, server))
			t.Cleanup(release)
			return ctx
		}
		stopping := &http.Server{}
		early, other := streamOf(stopping), streamOf(&http.Server{})
		if err := stopping.Shutdown(t.Context()); err != nil {
			t.Fatal(err)
		}
		late := streamOf(stopping)
		synctest.Wait()
		if early.Err() == nil || late.Err() == nil || other.Err() != nil {
			t.Errorf("got %v and %v, and for the other server %v", early.Err(), late.Err(), other.Err())
		}
	})
}

// A deadlineLog notes how far off each write deadline is.
type deadlineLog struct {
	*httptest.ResponseRecorder
	set     []string
	onWrite func()
}

func (l *deadlineLog) SetWriteDeadline(deadline time.Time) error {
	if deadline.IsZero() {
		l.set = append(l.set, "none")
	} else {
		l.set = append(l.set, time.Until(deadline).String())
	}
	return nil
}

func (l *deadlineLog) Write(data []byte) (int, error) {
	l.onWrite()
	return l.ResponseRecorder.Write(data)
}

func TestEachWriteHasItsOwnDeadline(t *testing.T) {
	for _, tc := range []struct {
		timeout     time.Duration
		endsInWrite bool
		want        string
	}{
		{0, false, ""},
		{1, false, "1ns none 1ns none"},
		{0, true, "1s none"},
		{time.Minute, true, "1m0s none 1m0s 1s none"},
	} {
		synctest.Test(t, func(t *testing.T) {
			ctx, end := context.WithCancel(context.WithValue(t.Context(), http.ServerContextKey, &http.Server{WriteTimeout: tc.timeout}))
			defer end()
			w := &deadlineLog{ResponseRecorder: httptest.NewRecorder(), onWrite: func() {}}
			if tc.endsInWrite {
				w.onWrite = end
			}
			openStream(w, httptest.NewRequestWithContext(ctx, http.MethodGet, "/", nil), http.StatusAccepted, false).write([]byte("x"))
			if got := strings.Join(w.set, " "); got != tc.want || w.Code != http.StatusAccepted || w.Body.String() != "x" {
				t.Errorf("%+v: got %q, and the answer %d %s", tc, got, w.Code, w.Body)
			}
		})
	}
}

func TestAStreamThatHasEndedWritesNoMore(t *testing.T) {
	r := httptest.NewRequest(http.MethodGet, "/", nil)
	broken := openStream(brokenConnection{httptest.NewRecorder()}, r, http.StatusOK, false)
	if !broken.write(nil) || broken.write([]byte("x")) || broken.write(nil) {
		t.Error("a stream must be open until its first failed write, and closed from then on")
	}
	closed := openStream(httptest.NewRecorder(), r, http.StatusOK, true)
	closed.close()
	if closed.keepAlive.Stop() {
		t.Error("a closed stream has left its timer running")
	}
	ctx, release := new(Shutdowns).Context(t.Context())
	release()
	if ctx.Err() == nil {
		t.Error("a released context is not done")
	}
}

func TestWhatAStreamSenderRefuses(t *testing.T) {
	lines, header := action.Lines(c.Integer()), c.Field("page", c.Integer().Min(0)).In(c.Header)
	type paged struct {
		Page  int
		Items iter.Seq[int]
	}
	for _, tc := range []struct {
		output action.Option
		goType reflect.Type
		want   string
	}{
		{action.Output(lines), reflect.TypeFor[[]int](), "is a stream, but Go has"},
		{action.Output(lines), reflect.TypeFor[iter.Seq2[int, int]](), "is a stream, but Go has"},
		{action.Output(lines), reflect.TypeFor[struct{ *paged }](), "is a stream, but Go has"},
		{action.Output(lines, header), reflect.TypeFor[iter.Seq[int]](), "is a stream, but Go has"},
		{action.Output(lines), reflect.TypeFor[iter.Seq[c.Event[int]]](), "NDJSON has no place"},
		{action.Output(lines), reflect.TypeFor[iter.Seq[bool]](), "bool"},
		{action.Answer("made", lines), reflect.TypeFor[struct{ Made iter.Seq[bool] }](), `answer "made": `},
	} {
		if _, mismatches := NewPlan(codectest.Action(t, tc.output), tc.goType, strict{}); !strings.Contains(strings.Join(mismatches, ""), tc.want) {
			t.Errorf("%s: got %q, want %q", tc.goType, mismatches, tc.want)
		}
	}
	none, output := slices.Values([]int{}), action.Output(lines, header)
	for i, tc := range [][2]string{
		{sent(t, output, (*paged)(nil)), "the handler has returned a nil iterator  0"},
		{sent(t, output, paged{}), "the handler has returned a nil iterator  0"},
		{sent(t, output, paged{-1, none}), "number_too_small  0"},
		{sent(t, output, paged{1, none}, "Page", "Cache-Control", "X-Accel-Buffering"), "200  Page=1 Cache-Control=no-cache X-Accel-Buffering=no"},
	} {
		if tc[0] != tc[1] {
			t.Errorf("case %d: got %q, want %q", i, tc[0], tc[1])
		}
	}
}

func TestTheHeadersOfContent(t *testing.T) {
	output := action.Output(action.File(), c.Optional("content_encoding", c.String()).In(c.Header))
	payload := codectest.Action(t, output).Success().Payload.Name
	for length, value := range map[string]map[string]any{"2": {}, "": {"content_encoding": "br"}} {
		value[payload] = c.Content{Reader: io.MultiReader(strings.NewReader("ab")), Size: 2, Modified: time.Unix(1, 0)}
		want := "200 ab Content-Length=" + length + " X-Content-Type-Options=nosniff Last-Modified=Thu, 01 Jan 1970 00:00:01 GMT"
		if got := sent(t, output, value, "Content-Length", "X-Content-Type-Options", "Last-Modified"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestOnlyContentThatCanSeekServesARange(t *testing.T) {
	for want, reader := range map[string]io.Reader{"206 b": strings.NewReader("ab"), "200 ab": io.MultiReader(strings.NewReader("ab"))} {
		w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/", nil)
		r.Header.Set("Range", "bytes=1-")
		err := sendTo(t, w, r, action.Output(action.File()), c.Content{Reader: reader})
		if got := fmt.Sprint(w.Code, " ", w.Body); err != nil || got != want {
			t.Errorf("got %s and %v, want %s", got, err, want)
		}
	}
}
