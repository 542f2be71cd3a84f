package bench

import (
	"io"
	"net/http"
	"strings"
	"testing"
	"time"
)

// A race sends each of its workloads to each of its contestants.
type race struct {
	workloads   []workload
	contestants []contestant
}

// A contestant's server has handlers that leave what they get in an inbox.
type contestant struct {
	name   string
	server func(*inbox) http.Handler
}

// An inbox points to the last value that a handler got.
type inbox struct{ last any }

// keeper returns a function that puts a value in the inbox. It reuses one T,
// so that keeping a value allocates nothing.
func keeper[T any](box *inbox) func(T) {
	slot := new(T)
	return func(value T) { *slot, box.last = value, slot }
}

func (r race) test(t *testing.T) {
	for _, w := range r.workloads {
		for _, c := range r.contestants {
			t.Run(w.name+"/"+c.name, func(t *testing.T) { verify(t, w, c) })
		}
	}
}

func (r race) benchmark(b *testing.B) {
	for _, w := range r.workloads {
		for _, c := range r.contestants {
			b.Run(w.name+"/"+c.name, func(b *testing.B) {
				// Verifying also fills the caches that a first request would pay for.
				replay := verify(b, w, c)
				b.ReportAllocs()
				for b.Loop() {
					replay.send(discard(replay.header))
				}
			})
		}
	}
}

// A replay sends one request again and again, allocating nothing itself.
type replay struct {
	server          http.Handler
	pristine, inUse *http.Request
	text            string
	body            *strings.Reader
	header          http.Header // of the answer
}

func newReplay(server http.Handler, w workload) *replay {
	r := &replay{server: server, pristine: w.request(), inUse: new(http.Request), text: w.body, body: new(strings.Reader), header: http.Header{}}
	if w.body != "" {
		// Only Read shows, as on a server: WriteTo would be a short cut.
		r.pristine.Body = io.NopCloser(struct{ io.Reader }{r.body})
	}
	return r
}

// send first undoes the last request, so that nobody gains from a form that is
// already parsed or a header that is already set.
func (r *replay) send(w http.ResponseWriter) {
	*r.inUse = *r.pristine
	r.body.Reset(r.text)
	clear(r.header)
	r.server.ServeHTTP(w, r.inUse)
}

// discard is a ResponseWriter that keeps only its header.
type discard http.Header

func (d discard) Header() http.Header       { return http.Header(d) }
func (discard) WriteHeader(int)             {}
func (discard) Write(p []byte) (int, error) { return len(p), nil }

// SetReadDeadline is here because a server's writer has it, and huma calls it.
func (discard) SetReadDeadline(time.Time) error { return nil }
