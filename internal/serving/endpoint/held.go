package endpoint

import (
	"bufio"
	"cmp"
	"maps"
	"net"
	"net/http"

	"github.com/stipule-go/stipule/internal/serving/verify"
)

// longestHeld is the size beyond which an answer counts as a stream.
const longestHeld = 4 << 20

// A Held keeps back what a handler writes by itself, so that it can be checked
// first. It lets go as soon as the answer turns out to be a stream.
type Held struct {
	http.ResponseWriter
	passesThrough bool        // nothing is to be checked
	before        http.Header // as it was when the handler started, or nil if that is not known
	status        int
	body          []byte
	released      bool
}

func (h *Held) isUsed() bool { return h.status != 0 || h.released }

// MayHaveMiddleware reports whether the writer is for an ordinary handler, which
// may be the rest of a chain of middleware.
func (h *Held) MayHaveMiddleware() bool { return h.before != nil }

// IsDropped reports whether a handler has written an answer that has not gone
// out, so that there is room for another.
func (h *Held) IsDropped() bool { return h.status != 0 && !h.released }

// WriteHeader implements http.ResponseWriter.
func (h *Held) WriteHeader(status int) {
	isInformational := status < http.StatusOK && status != http.StatusSwitchingProtocols
	switch {
	case h.released || isInformational:
		h.ResponseWriter.WriteHeader(status)
	case h.status == 0:
		h.status = status
		if h.passesThrough || status == http.StatusSwitchingProtocols {
			h.release()
		}
	}
}

func (h *Held) Write(data []byte) (int, error) {
	if !h.isUsed() {
		h.WriteHeader(http.StatusOK)
	}
	if len(h.body)+len(data) > longestHeld {
		h.release()
	}
	if h.released {
		return h.ResponseWriter.Write(data)
	}
	h.body = append(h.body, data...)
	return len(data), nil
}

// Flush implements http.Flusher.
func (h *Held) Flush() {
	h.release()
	_ = http.NewResponseController(h.ResponseWriter).Flush() // http.Flusher has no way to fail
}

// Hijack implements http.Hijacker.
func (h *Held) Hijack() (net.Conn, *bufio.ReadWriter, error) {
	h.release()
	return http.NewResponseController(h.ResponseWriter).Hijack()
}

// Unwrap is for http.ResponseController.
func (h *Held) Unwrap() http.ResponseWriter { return h.ResponseWriter }

func (h *Held) release() {
	if h.IsDropped() {
		h.ResponseWriter.WriteHeader(h.status)
	}
	if len(h.body) > 0 {
		_, _ = h.ResponseWriter.Write(h.body) // a client that has gone can't be told
	}
	h.released, h.body = true, nil
}

// drop takes back the headers of an answer that is not to be sent.
func (h *Held) drop() {
	header := h.Header()
	if h.before == nil {
		for _, name := range []string{"Content-Type", "Content-Length", "Content-Disposition", "Etag", "Last-Modified", "Location", "Set-Cookie"} {
			delete(header, name)
		}
		return
	}
	clear(header)
	maps.Copy(header, h.before)
}

func (b *binding) checksOrdinary() bool { return b.CheckOrdinary && b.Outputs != TrustOutput }

// callHeld runs an ordinary handler whose answer is to be checked.
func callHeld[C any](b *binding, router Router[C], c C, handler func(C) error) error {
	held := &Held{before: router.Writer(c).Header().Clone()}
	holding := router.Hold(c, held)
	defer router.Unhold(c, held)
	err := handler(holding)
	if err != nil && !held.isUsed() {
		return err
	}
	return b.settle(router.Request(c), held, err)
}

// settle checks a held answer and sends it, or drops it and returns the failure
// to send instead. It passes on the error that the handler has returned as well.
func (b *binding) settle(r *http.Request, held *Held, err error) error {
	status := cmp.Or(held.status, http.StatusOK)
	if held.released || status >= http.StatusInternalServerError {
		held.release()
		return err
	}
	answer := verify.AnswerTo(r, status, held.Header())
	answer.Body = held.body
	problem := b.broken(r, b.verifier.Faults(answer))
	// A typed handler may redirect by itself. That has no fields to leak, so it is only logged.
	isOwnRedirect := b.isTyped() && status/100 == 3 && len(held.body) == 0
	if problem == nil || isOwnRedirect {
		held.release()
		return err
	}
	held.drop()
	return b.failure(r, problem)
}
