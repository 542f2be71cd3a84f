package reply

import (
	"context"
	"net/http"
	"sync"
	"time"
)

const (
	// keepAliveInterval is well below the minute after which proxies commonly drop
	// an idle connection.
	keepAliveInterval = 15 * time.Second
	// lastWritePatience is how long a write may still take once the stream is to end.
	lastWritePatience = time.Second
)

// A stream is the connection of one streamed answer. Its writes come from the
// iterator and from a timer for keep-alive comments.
type stream struct {
	w            http.ResponseWriter
	controller   *http.ResponseController
	ctx          context.Context
	writeTimeout time.Duration // the server's, which applies to each write

	mu        sync.Mutex
	isClosed  bool
	keepAlive *time.Timer // nil for a format that has no comments
}

// openStream sends the headers at once.
func openStream(w http.ResponseWriter, r *http.Request, status int, hasComments bool) *stream {
	s := &stream{w: w, controller: http.NewResponseController(w), ctx: r.Context()}
	if server := serverOf(r.Context()); server != nil {
		s.writeTimeout = server.WriteTimeout
	}
	w.WriteHeader(status)
	s.write(nil)
	if hasComments {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.keepAlive = time.AfterFunc(keepAliveInterval, func() { s.write([]byte(": keep-alive\n\n")) })
	}
	return s
}

// write sends data and flushes it. It reports false if the client has left.
func (s *stream) write(data []byte) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.isClosed {
		return false
	}
	defer s.limitWrite()()
	var err error
	if len(data) > 0 {
		_, err = s.w.Write(data)
	}
	if err != nil {
		s.isClosed = true
		endStream(s.ctx)
		return false
	}
	s.flush()
	if s.keepAlive != nil {
		s.keepAlive.Reset(keepAliveInterval)
	}
	return true
}

// limitWrite gives one write the server's WriteTimeout, and cuts it short if the
// stream is to end while a client is not reading. It returns what undoes both.
// A writer that has no deadlines refuses them, which leaves nothing to do.
func (s *stream) limitWrite() (undo func()) {
	if s.writeTimeout > 0 {
		_ = s.controller.SetWriteDeadline(time.Now().Add(s.writeTimeout))
	}
	cut := make(chan struct{})
	stop := context.AfterFunc(s.ctx, func() {
		defer close(cut)
		_ = s.controller.SetWriteDeadline(time.Now().Add(lastWritePatience))
	})
	return func() {
		wasCut := !stop()
		if wasCut {
			<-cut
		}
		if wasCut || s.writeTimeout > 0 {
			_ = s.controller.SetWriteDeadline(time.Time{})
		}
	}
}

// flush does nothing behind a writer that can't flush, for which echo panics. A
// connection that is broken ends the request's context.
func (s *stream) flush() {
	defer func() { _ = recover() }()
	_ = s.controller.Flush()
}

// close makes sure that nothing is written after the handler has returned.
func (s *stream) close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.isClosed = true
	if s.keepAlive != nil {
		s.keepAlive.Stop()
	}
}
