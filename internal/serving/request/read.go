package request

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"io"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/syntax/form"
)

// spent is the fault of a body that an earlier middleware has read as a form.
var spent = form.Malformed("Could not be read as a form", "It may be cut off, or have a broken % escape", nil)

// read returns the body's bytes, inflated. Unless the handler may keep them,
// they are in p's buffer.
func (s *Splitter) read(p *Parts, r *http.Request, limit int, parsed bool) ([]byte, *errors.Issue, *errors.Problem) {
	gzipped, known := isGzip(r.Header["Content-Encoding"])
	if r.ContentLength > int64(limit) {
		return nil, nil, tooLarge(limit)
	}
	body := r.Body
	if parsed && r.GetBody != nil {
		if again, err := r.GetBody(); err == nil {
			body, parsed = again, false
		}
	}
	if body == nil {
		return nil, nil, nil
	}
	data, err := s.readSent(p, r, body, limit)
	switch {
	case len(data) > limit:
		return nil, nil, tooLarge(limit)
	case err != nil && s.exceedsEarlierLimit(err):
		return nil, nil, refusal(errors.PayloadTooLarge, "The body is larger than the server's limit", errors.Meta{})
	case parsed && (r.ContentLength > int64(len(data)) || r.ContentLength < 0 && (len(data) == 0 || len(r.PostForm) > 0)):
		return nil, spent, nil
	case err != nil || !gzipped && r.ContentLength > int64(len(data)):
		return nil, form.Malformed("Could not be read to its end", "It may be cut off, or not be encoded as Content-Encoding says", nil), nil
	case len(data) > 0 && !known:
		return nil, nil, refusal(errors.UnsupportedMediaType, "Content-Encoding must be gzip, or left out", errors.Meta{Allowed: []string{"gzip"}})
	case len(data) == 0 || !gzipped || isInflated(r, data):
		return data, nil, nil
	}
	return inflate(data, limit)
}

func (s *Splitter) readSent(p *Parts, r *http.Request, body io.ReadCloser, limit int) (data []byte, err error) {
	if !s.options.KeepBody && !s.input.IsRaw() {
		p.buffer, err = readUpTo(p.buffer[:0], body, limit, r.ContentLength)
		return p.buffer, err
	}
	if data, err = readUpTo(nil, body, limit, r.ContentLength); s.options.KeepBody {
		r.Body = replay(data, body, err)
	}
	return data, err
}

type failedReader struct{ err error }

func (r failedReader) Read([]byte) (int, error) { return 0, r.err }

// replay returns a body that gives the bytes already read, and then what rest
// would have given: its error, if it had one.
func replay(read []byte, rest io.ReadCloser, err error) io.ReadCloser {
	var tail io.Reader = rest
	if err != nil {
		tail = failedReader{err}
	}
	return struct {
		io.Reader
		io.Closer
	}{io.MultiReader(bytes.NewReader(read), tail), rest}
}

// firstBuffer is the most that a Content-Length gets before the bytes arrive,
// so that a false one costs little.
const firstBuffer = 256 << 10

// readUpTo appends from source until its end or until it has more than limit.
func readUpTo(buffer []byte, source io.Reader, limit int, announced int64) ([]byte, error) {
	for len(buffer) <= limit {
		if len(buffer) == cap(buffer) {
			growth := max(len(buffer), 512)
			if rest := announced - int64(len(buffer)); rest > 0 {
				growth = int(min(rest+1, int64(max(3*len(buffer), firstBuffer)))) // one more, to see the end
			}
			buffer = slices.Grow(buffer, min(growth-1, limit-len(buffer))+1)
		}
		n, err := source.Read(buffer[len(buffer):cap(buffer)])
		if buffer = buffer[:len(buffer)+n]; err == io.EOF {
			break
		} else if err != nil {
			return buffer, err
		}
	}
	return buffer, nil
}

func (s *Splitter) exceedsEarlierLimit(err error) bool {
	var maxBytes *http.MaxBytesError
	return errors.As(err, &maxBytes) || s.options.TooLarge(err)
}

func tooLarge(limit int) *errors.Problem {
	size := strconv.Itoa(limit)
	return refusal(errors.PayloadTooLarge, "The body is larger than the limit of "+size+" bytes", errors.Meta{Max: json.Number(size)})
}

func isGzip(encodings []string) (gzipped, known bool) {
	if len(encodings) == 0 {
		return false, true
	}
	switch strings.ToLower(strings.TrimSpace(strings.Join(encodings, ","))) {
	case "gzip", "x-gzip":
		return true, true
	case "", "identity":
		return false, true
	}
	return false, false
}

// isInflated reports whether an earlier middleware has inflated a body and left
// Content-Encoding as it was, as echo's Decompress does.
func isInflated(r *http.Request, data []byte) bool {
	if r.ContentLength >= 0 {
		return r.ContentLength != int64(len(data))
	}
	return len(r.Header["Content-Length"]) > 0 || !bytes.HasPrefix(data, []byte("\x1f\x8b"))
}

func inflate(data []byte, limit int) ([]byte, *errors.Issue, *errors.Problem) {
	inflater, err := gzip.NewReader(bytes.NewReader(data))
	if err == nil {
		// The stream ends in its inflated size. That saves growing the buffer, and
		// is believed only as far as the limit and gzip's best ratio allow.
		size := min(int(binary.LittleEndian.Uint32(data[len(data)-4:])), limit, 1032*len(data))
		data, err = readUpTo(make([]byte, 0, size+1), inflater, limit, -1)
	}
	switch {
	case len(data) > limit:
		return nil, nil, tooLarge(limit)
	case err != nil:
		return nil, form.Malformed("Is not valid gzip", "Compress the body, or leave out Content-Encoding", nil), nil
	}
	return data, nil, nil
}
