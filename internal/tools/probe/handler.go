package probe

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"
)

// A HandlerTransport hands requests to a handler as a server would, without a
// network. The body can be read while the handler runs, and ends when it returns.
// A panic is the error of the request, or of reading the body.
type HandlerTransport struct{ Handler http.Handler }

var errPanicked = errors.New("the handler panicked")

// timeToReturn is how long a handler is waited for once its request is cancelled.
const timeToReturn = time.Second

// RoundTrip implements http.RoundTripper.
func (h HandlerTransport) RoundTrip(r *http.Request) (*http.Response, error) {
	ctx, cancel := context.WithCancel(r.Context())
	r = r.Clone(ctx)
	r.RequestURI, r.RemoteAddr = r.URL.RequestURI(), cmp.Or(r.RemoteAddr, "192.0.2.1:1234")
	if r.Body == nil {
		r.Body = http.NoBody
	}
	reader, writer := io.Pipe()
	w := &pipedWriter{header: http.Header{}, body: writer, isHead: r.Method == http.MethodHead, started: make(chan struct{})}
	returned, over := make(chan error, 1), make(chan struct{})
	go h.serve(w, r, returned)
	go func() {
		writer.CloseWithError(await(ctx, returned))
		close(over)
	}()
	var body io.ReadCloser = &pipedBody{reader, cancel, over}

	select {
	case <-w.started:
	case <-over:
	}
	select {
	case <-w.started:
		return &http.Response{StatusCode: w.status, Header: w.sentHeader, Body: body}, nil
	default:
		defer body.Close()
		_, err := reader.Read(make([]byte, 1)) // what the pipe was closed with
		return nil, err
	}
}

func (h HandlerTransport) serve(w *pipedWriter, r *http.Request, returned chan<- error) {
	err := fmt.Errorf("%w: its goroutine was ended, as by t.Fatal", errPanicked)
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v", errPanicked, cause)
		}
		returned <- err
	}()
	h.Handler.ServeHTTP(w, r)
	w.Flush()
	err = nil
}

// await returns the outcome of a handler, or gives up on it soon after ctx ends.
func await(ctx context.Context, returned <-chan error) error {
	select {
	case err := <-returned:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-returned:
		return err
	case <-time.After(timeToReturn):
		return ctx.Err()
	}
}

// A pipedBody is the body of an answer. Closing it is the client's leaving.
type pipedBody struct {
	*io.PipeReader
	cancel func()
	over   <-chan struct{}
}

func (b *pipedBody) Close() error {
	b.cancel()
	err := b.PipeReader.Close()
	<-b.over
	return err
}

// A pipedWriter is the handler's end of an answer.
type pipedWriter struct {
	header     http.Header
	body       io.Writer
	isHead     bool
	status     int
	sentHeader http.Header   // header as it was when the status was written
	started    chan struct{} // closed once status and sentHeader are final
	hasStarted bool
}

func (w *pipedWriter) Header() http.Header { return w.header }

func (w *pipedWriter) WriteHeader(status int) {
	isInterim := status < http.StatusOK && status != http.StatusSwitchingProtocols
	if w.status == 0 && !isInterim {
		w.status, w.sentHeader = status, w.header.Clone()
	}
}

func (w *pipedWriter) Write(data []byte) (int, error) {
	w.WriteHeader(http.StatusOK)
	if w.status == http.StatusNoContent || w.status == http.StatusNotModified {
		return 0, http.ErrBodyNotAllowed
	}
	if len(data) == 0 {
		return 0, nil
	}
	if !w.hasStarted && w.sentHeader["Content-Type"] == nil {
		w.sentHeader.Set("Content-Type", http.DetectContentType(data))
	}
	w.Flush()
	if w.isHead {
		return len(data), nil
	}
	return w.body.Write(data)
}

func (w *pipedWriter) Flush() {
	w.WriteHeader(http.StatusOK)
	if !w.hasStarted {
		w.hasStarted = true
		close(w.started)
	}
}

// SetWriteDeadline is for http.ResponseController. A pipe has no timeout to lift.
func (w *pipedWriter) SetWriteDeadline(time.Time) error { return nil }
