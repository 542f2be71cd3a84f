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
	type cached struct {
		CacheControl string
		Items        iter.Seq[int]
	}
	for i, tc := range [][2]string{
		{sent(t, action.Output(), struct{}{}, "Content-Type"), "204  Content-Type="},
		{sent(t, action.Output(n), &number{1}), `200 {"n":1}`},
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
