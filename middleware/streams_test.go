package middleware_test

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"iter"
	"net/http"
	"net/http/httptest"
	"path"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	mw4 "github.com/labstack/echo/v4/middleware"
	mw5 "github.com/labstack/echo/v5/middleware"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/middleware/serve"
)

var (
	shortText  = c.String().Max(40)
	eventsOnly = action.New(things, "events", action.Output(action.Events(shortText)))
	linesOnly  = action.New(things, "lines", action.Output(action.Lines(shortText)))
)

// thenFailing yields some items, and then an error if there is one.
func thenFailing[T any](err error, items ...T) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		for _, item := range items {
			if !yield(item, nil) {
				return
			}
		}
		if err != nil {
			yield(*new(T), err)
		}
	}
}

func TestStreamsAsTheyTravel(t *testing.T) {
	type (
		event   = c.Event[string]
		counted struct {
			Total int
			Items iter.Seq[string]
		}
	)
	const forgery = "a\n\nevent: forged\rdata: 1"
	failed := func(problem string) string { return "200 data: \"a\"\n\nevent: error\ndata: " + problem }
	internal := failed(`{"title":"Internal Server Error","status":500,"layer":"http","issues":[{"code":"internal_server_error","detail":"Internal Server Error","path":[],"pointer":"","meta":{}}]}`)
	expectAlike(t, allRouters, func(on router) *site {
		s, a := newSite(on, newAPI(), serve.CheckOutput(serve.RefuseOutput)), event{Data: "a"}
		s.use(mw4.Recover(), mw5.Recover(), func(next http.Handler) http.Handler { return next })
		typed(s, "GET /events/{which}", eventsOnly, func(r *http.Request, _ struct{}) (iter.Seq2[event, error], error) {
			return map[string]iter.Seq2[event, error]{
				"none":     thenFailing[event](nil),
				"two":      thenFailing(nil, event{ID: "1", Name: "said", Data: "a"}, event{Data: forgery}),
				"id":       thenFailing(nil, a, event{ID: forgery}, a),
				"name":     thenFailing(nil, a, event{Name: "x\rdata: forged"}, a),
				"too-long": thenFailing(nil, a, event{Data: strings.Repeat("secret", 7)}, a),
				"failing":  thenFailing(errors.New("a secret"), a),
				"gone":     thenFailing(errors.Gone, a),
			}[path.Base(r.URL.Path)], nil
		})
		typed(s, "GET /lines", action.New(things, "lines", action.Raises(errors.Gone), action.Input(c.Field("total", c.Integer())),
			action.Output(action.Lines(shortText), c.Field("total", c.Integer().Min(0)).In(c.Header))),
			func(_ *http.Request, in struct{ Total int }) (counted, error) {
				if in.Total == 0 {
					return counted{}, errors.Gone
				}
				return counted{in.Total, slices.Values([]string{"a", "b\nc"})}, nil
			})
		return s
	}, []ask{
		{line: "GET /events/none", want: "200", wantHeaders: []string{"Content-Type", "text/event-stream", "Cache-Control", "no-cache"}},
		{line: "GET /events/two", want: "200 id: 1\nevent: said\ndata: \"a\"\n\n" + `data: "a\n\nevent: forged\rdata: 1"`},
		{line: "HEAD /events/two", want: "200", wantHeaders: []string{"Content-Type", "text/event-stream"}},
		{line: "GET /events/id", want: internal, logs: "line break"},
		{line: "GET /events/name", want: internal, logs: "line break"},
		{line: "GET /events/too-long", want: internal, logs: "string_too_long"},
		{line: "GET /events/failing", want: internal, logs: "a secret"},
		{line: "GET /events/gone", want: failed(`{"title":"Gone","status":410,"layer":"http","issues":[{"code":"gone","detail":"Gone","path":[],"pointer":"","meta":{}}]}`)},
		{line: "GET /events/nil", want: "500 internal_server_error", logs: "nil iterator"},
		{line: "GET /lines?total=2", want: "200 \"a\"\n\"b\\nc\"", wantHeaders: []string{"Content-Type", "application/x-ndjson", "Total", "2"}},
		{line: "GET /lines?total=0", want: "410 gone", wantHeaders: []string{"Content-Type", problemType}},
		{line: "GET /lines?total=-1", want: "500 internal_server_error", logs: "number_too_small"},
	})
}

func TestLinesThatFailAreNotTakenForAllOfThem(t *testing.T) {
	onEach(t, allRouters, func(t *testing.T, on router) {
		s := newSite(on, newAPI())
		s.use(mw4.Recover(), mw5.Recover(), func(next http.Handler) http.Handler { return next })
		typed(s, "GET /", linesOnly, always(thenFailing(errors.New("the query has failed"), "a"), nil))
		response := s.start(t).open(t, ask{line: "GET /"})
		defer response.Body.Close()
		if body, err := io.ReadAll(response.Body); string(body) != "\"a\"\n" || !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("got %q, %v", body, err)
		}
		wantText(t, s.log.take(), "the query has failed")
	})
}

// A feed is a site whose streams have the items that a test gives it, and no end of their own.
type feed struct {
	*site
	items chan string
	ended chan struct{}
}

func newFeed(on router) feed {
	f := feed{newSite(on, newAPI()), make(chan string), make(chan struct{}, 100)}
	watch := func(r *http.Request, _ struct{}) (iter.Seq[string], error) {
		return func(yield func(string) bool) {
			defer func() { f.ended <- struct{}{} }()
			for more := true; more; {
				select {
				case item := <-f.items:
					more = yield(item)
				case <-r.Context().Done():
					more = false
				}
			}
		}, nil
	}
	typed(f.site, "GET /events", eventsOnly, watch)
	typed(f.site, "GET /lines", linesOnly, watch)
	return f
}

// relay wants an item to reach the client while the stream stays open.
func (f feed) relay(t *testing.T, body *bufio.Reader, item string) {
	t.Helper()
	var line string
	var err error
	within(t, "the item arrives", func() {
		f.items <- item
		for err == nil && strings.TrimSpace(line) == "" {
			line, err = body.ReadString('\n')
		}
	})
	if !strings.HasSuffix(line, `"`+item+"\"\n") {
		t.Fatalf("got %q, %v", line, err)
	}
}

func (f feed) awaitEnd(t *testing.T) {
	t.Helper()
	within(t, "the iterator ends", func() { <-f.ended })
}

// onEachStream runs a test for each router, format and version of HTTP.
func onEachStream(t *testing.T, test func(t *testing.T, f feed, a ask, protocol func(*httptest.Server))) {
	onEach(t, allRouters, func(t *testing.T, on router) {
		for _, format := range []string{"events", "lines"} {
			for name, isHTTP2 := range map[string]bool{"HTTP1": false, "HTTP2": true} {
				t.Run(format+"/"+name, func(t *testing.T) {
					test(t, newFeed(on), ask{line: "GET /" + format}, func(server *httptest.Server) { server.EnableHTTP2 = isHTTP2 })
				})
			}
		}
	})
}

// awaitNoGoroutine waits until none is in the serving core.
func awaitNoGoroutine(t *testing.T) {
	t.Helper()
	stacks := make([]byte, 1<<20)
	await(t, "no goroutine stays", func() bool { return !bytes.Contains(stacks[:runtime.Stack(stacks, true)], []byte("internal/serving")) })
}

func TestAStreamStartsAtOnceAndEndsWhenItsClientLeaves(t *testing.T) {
	onEachStream(t, func(t *testing.T, f feed, a ask, protocol func(*httptest.Server)) {
		response := f.start(t, protocol).open(t, a) // there is no item yet
		body := bufio.NewReader(response.Body)
		f.relay(t, body, "first")
		f.relay(t, body, "second")
		response.Body.Close()
		f.awaitEnd(t)
		awaitNoGoroutine(t)
		if logged := f.log.take(); logged != "" {
			t.Errorf("the log has %s", logged)
		}
	})
}

func TestAnIteratorThatNeverWaitsIsToldThatItsRequestHasEnded(t *testing.T) {
	onEach(t, allRouters, func(t *testing.T, on router) {
		s := newSite(on, newAPI())
		ctx, leave := context.WithCancel(t.Context())
		defer leave()
		typed(s, "GET /lines", linesOnly, func(*http.Request, struct{}) (iter.Seq[string], error) {
			return func(yield func(string) bool) {
				yield("first")
				leave()
				if yield("second") {
					t.Error("the iterator was asked to go on")
				}
			}, nil
		})
		answer := do(s.check(t), httptest.NewRequestWithContext(ctx, http.MethodGet, "/lines", nil))
		if got := answer.Body.String(); got != "\"first\"\n" {
			t.Errorf("got %q", got)
		}
	})
}

func TestAStreamEndsWhenItsServerShutsDown(t *testing.T) {
	onEachStream(t, func(t *testing.T, f feed, a ask, protocol func(*httptest.Server)) {
		r := f.start(t, protocol)
		response := r.open(t, a)
		stopped := make(chan error, 1)
		go func() { stopped <- r.server.Config.Shutdown(t.Context()) }()
		f.awaitEnd(t)
		rest, err := io.ReadAll(response.Body)
		response.Body.Close()
		r.server.Client().CloseIdleConnections()
		within(t, "the server stops", func() { err = errors.Join(err, <-stopped) })
		if len(rest) > 0 || err != nil {
			t.Errorf("got %q, %v", rest, err)
		}
		awaitNoGoroutine(t)
	})
}

func TestAStreamOutlivesItsServersWriteTimeout(t *testing.T) {
	const timeout = 2 * time.Second
	var all sync.WaitGroup
	defer all.Wait()
	for _, on := range allRouters {
		for _, isHTTP2 := range []bool{false, true} {
			all.Go(func() {
				t.Run(fmt.Sprint(on, "/HTTP2=", isHTTP2), func(t *testing.T) {
					f := newFeed(on)
					response := f.start(t, func(server *httptest.Server) { server.EnableHTTP2, server.Config.WriteTimeout = isHTTP2, timeout }).open(t, ask{line: "GET /events"})
					defer response.Body.Close()
					time.Sleep(timeout * 5 / 4)
					f.relay(t, bufio.NewReader(response.Body), "late")
				})
			})
		}
	}
}

func TestAClientThatDoesNotReadHoldsNothingUp(t *testing.T) {
	endless := action.New(things, "endless", action.Output(action.Lines(c.String())))
	for _, writeTimeout := range []time.Duration{0, 2 * time.Second} {
		for _, on := range allRouters {
			t.Run(fmt.Sprint(on, "/", writeTimeout), func(t *testing.T) {
				t.Parallel()
				s, ended, sent := newSite(on, newAPI()), make(chan struct{}), atomic.Int64{}
				typed(s, "GET /", endless, always(iter.Seq[string](func(yield func(string) bool) {
					defer close(ended)
					for item := strings.Repeat("x", 1<<18); yield(item); {
						sent.Add(1)
					}
				}), nil))
				r := s.start(t, func(server *httptest.Server) { server.Config.WriteTimeout = writeTimeout })
				response := r.open(t, ask{line: "GET /"})
				defer response.Body.Close()
				if writeTimeout == 0 {
					for before := int64(-1); before != sent.Load(); time.Sleep(100 * time.Millisecond) {
						before = sent.Load() // until a write blocks
					}
					within(t, "the server stops", func() { _ = r.server.Config.Shutdown(t.Context()) })
				}
				within(t, "the iterator ends", func() { <-ended })
			})
		}
	}
}

func TestAStreamBehindGzipStillArrivesItemByItem(t *testing.T) {
	onEach(t, echoRouters, func(t *testing.T, on router) {
		f := newFeed(on)
		f.use(mw4.GzipWithConfig(mw4.GzipConfig{MinLength: 1000}), mw5.GzipWithConfig(mw5.GzipConfig{MinLength: 1000}), nil)
		response := f.start(t).open(t, ask{line: "GET /events", headers: []string{"Accept-Encoding", "gzip"}})
		defer response.Body.Close()
		inflater, err := gzip.NewReader(response.Body)
		if err != nil || response.Header.Get("Content-Encoding") != "gzip" {
			t.Fatalf("%v, with the headers %v", err, response.Header)
		}
		body := bufio.NewReader(inflater)
		f.relay(t, body, "first")
		f.relay(t, body, "second")
	})
}

func TestAStreamBehindAWriterThatCannotFlushIsStillWhole(t *testing.T) {
	expectAlike(t, allRouters, func(on router) *site {
		s := newSite(on, newAPI())
		typed(s, "GET /", linesOnly, always(thenFailing(nil, "a", "b"), nil))
		inner := s.handler
		s.handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { inner.ServeHTTP(struct{ http.ResponseWriter }{w}, r) })
		return s
	}, []ask{{line: "GET /", want: "200 \"a\"\n\"b\""}})
}

func TestAnIdleStreamOfEventsIsKeptAlive(t *testing.T) {
	for _, on := range allRouters {
		for format, want := range map[string]string{"events": "data: \"a\"\n\n: keep-alive\n\n: keep-alive\n\n", "lines": "\"a\"\n"} {
			synctest.Test(t, func(t *testing.T) {
				f := newFeed(on)
				ctx, leave := context.WithTimeout(t.Context(), 50*time.Second)
				defer leave()
				time.AfterFunc(10*time.Second, func() { f.items <- "a" })
				answer := do(f.check(t), newRequest("GET /"+format, "", "").WithContext(ctx))
				time.Sleep(time.Hour) // nothing is written after the end
				if answer.Body.String() != want {
					t.Errorf("%s: got %q, want %q", on, answer.Body, want)
				}
			})
		}
	}
}
