package middleware

import (
	"bufio"
	"bytes"
	"cmp"
	"maps"
	"net"
	"net/http"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/serving/verify"
)

// longestHeld is the size from which an answer counts as a stream.
const longestHeld = 4 << 20

// A heldAnswer keeps back what an ordinary handler writes, so that it can be
// checked first. It lets go as soon as the answer turns out to be a stream.
type heldAnswer struct {
	http.ResponseWriter
	before   http.Header // as it was when the handler started
	status   int
	body     bytes.Buffer
	released bool
}

func hold(w http.ResponseWriter) *heldAnswer {
	return &heldAnswer{ResponseWriter: w, before: w.Header().Clone()}
}

func (h *heldAnswer) WriteHeader(status int) {
	if h.released || status < http.StatusOK {
		h.ResponseWriter.WriteHeader(status)
	} else if h.status == 0 {
		h.status = status
	}
}

func (h *heldAnswer) Write(data []byte) (int, error) {
	if h.status == 0 {
		h.status = http.StatusOK
	}
	if h.body.Len()+len(data) > longestHeld {
		h.release()
	}
	if h.released {
		return h.ResponseWriter.Write(data)
	}
	return h.body.Write(data)
}

func (h *heldAnswer) Flush() {
	h.release()
	_ = http.NewResponseController(h.ResponseWriter).Flush() // http.Flusher has no way to fail
}

func (h *heldAnswer) Hijack() (net.Conn, *bufio.ReadWriter, error) {
	h.release()
	return http.NewResponseController(h.ResponseWriter).Hijack()
}

// Unwrap is for http.ResponseController.
func (h *heldAnswer) Unwrap() http.ResponseWriter { return h.ResponseWriter }

func (h *heldAnswer) release() {
	if !h.released && h.status != 0 {
		h.ResponseWriter.WriteHeader(h.status)
		_, _ = h.body.WriteTo(h.ResponseWriter) // a client that has gone can't be told
	}
	h.released = true
}

// settle checks a held answer and sends it, or drops it and returns a problem.
func (e *endpoint) settle(b *binding, r *http.Request, held *heldAnswer) *errors.Problem {
	header := held.Header()
	if !held.released && held.status < http.StatusInternalServerError && held.status != http.StatusNotModified {
		answer := verify.Answer{Status: cmp.Or(held.status, http.StatusOK), Header: header, Body: held.body.Bytes()}
		if problem := e.broken(b, r, b.verifier.Faults(answer)); problem != nil {
			clear(header)
			maps.Copy(header, held.before)
			return problem
		}
	}
	held.release()
	return nil
}
