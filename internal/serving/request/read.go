package request

import (
	"bytes"
	"io"
	"net/http"
	"slices"

	"github.com/stipule-go/stipule/errors"
)

// A sentBody is what could be had of a body.
type sentBody struct {
	data []byte // inflated
	// wasParsed says that an earlier middleware has used up the bytes, and left
	// the form in the request.
	wasParsed bool
}

// read returns the body's bytes. Unless the handler may keep them, they are in
// p's buffer. A body that can't be read leaves a fault in p.
func (s *Splitter) read(p *Parts, r *http.Request, content contentType, limit int) (sentBody, *errors.Problem) {
	body, mayBeParsed := r.Body, content.isForm() && r.PostForm != nil
	if mayBeParsed && r.GetBody != nil {
		if again, err := r.GetBody(); err == nil {
			body, mayBeParsed = again, false
		}
	}
	data, err := s.readAll(p, r, body, limit)
	if len(data) > limit {
		return sentBody{}, tooLarge(limit)
	}
	if err != nil {
		if problem := s.sizeRefusal(err); problem != nil {
			return sentBody{}, problem
		}
	}
	coding, isShort := codingOf(r.Header), r.ContentLength > int64(len(data))
	switch {
	case mayBeParsed && (isShort || r.ContentLength < 0 && (len(data) == 0 || len(r.PostForm) > 0)):
		return sentBody{wasParsed: true}, nil
	case err != nil || isShort && coding != gzipped:
		p.Body.Fault = cutOff()
		return sentBody{}, nil
	case len(data) == 0 || coding == plain:
		return sentBody{data: data}, nil
	case coding == unknownCoding:
		return sentBody{}, unknownEncoding()
	case wasInflated(r, body, data):
		return sentBody{data: data}, nil
	}
	return inflate(p, data, content, limit)
}

func (s *Splitter) readAll(p *Parts, r *http.Request, body io.ReadCloser, limit int) (data []byte, err error) {
	switch {
	case s.options.KeepBody:
		data, err = readUpTo(nil, body, limit, r.ContentLength)
		r.Body = replay(data, body, err)
		return data, err
	case s.isRaw:
		data, err = readUpTo(nil, body, limit, r.ContentLength)
	default:
		p.buffer, err = readUpTo(p.buffer[:0], body, limit, r.ContentLength)
		data = p.buffer
	}
	p.BodyIsSpent = len(data) > 0
	return data, err
}

type failedReader struct{ err error }

func (r failedReader) Read([]byte) (int, error) { return 0, r.err }

// A replayed body gives the bytes that have been read, and then what the rest
// of the original would have given.
type replayed struct {
	read     bytes.Reader
	rest     io.Reader
	original io.Closer
}

// replay takes the error that reading has ended in, if there was one.
func replay(read []byte, original io.ReadCloser, err error) io.ReadCloser {
	body := &replayed{rest: original, original: original}
	body.read.Reset(read)
	if err != nil {
		body.rest = failedReader{err}
	}
	return body
}

func (b *replayed) Read(buffer []byte) (int, error) {
	if b.read.Len() > 0 {
		return b.read.Read(buffer)
	}
	return b.rest.Read(buffer)
}

func (b *replayed) Close() error { return b.original.Close() }

// firstBuffer is the most that a Content-Length gets before the bytes arrive,
// so that a false one costs little.
const firstBuffer = 256 << 10

// readUpTo appends from source until its end or until it has more than limit.
func readUpTo(buffer []byte, source io.Reader, limit int, announced int64) ([]byte, error) {
	for len(buffer) <= limit {
		if len(buffer) == cap(buffer) {
			buffer = slices.Grow(buffer, growth(len(buffer), limit, announced))
		}
		n, err := source.Read(buffer[len(buffer):cap(buffer)])
		buffer = buffer[:len(buffer)+n]
		if err == io.EOF {
			break
		}
		if err != nil {
			return buffer, err
		}
	}
	return buffer, nil
}

// growth returns how much room a full buffer gets. That is one byte more than is
// expected, in order to see the end.
func growth(length, limit int, announced int64) int {
	expected := max(length, 512)
	if rest := announced - int64(length); rest > 0 {
		expected = int(min(rest, int64(max(3*length, firstBuffer))))
	}
	return min(expected, limit-length) + 1
}
