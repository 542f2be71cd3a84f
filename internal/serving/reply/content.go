package reply

import (
	"io"
	"net/http"
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/codec"
)

// sendContent sends a raw payload as it is read.
func (s *valueSender) sendContent(w http.ResponseWriter, r *http.Request, written *codec.Answer) {
	content, header := written.Content, w.Header()
	addHeaders(header, written.Header)
	header.Set("Content-Type", written.MediaType)
	header.Set("X-Content-Type-Options", "nosniff") // the bytes may be a client's
	if content.ETag != "" {
		header.Set("ETag", entityTag(content.ETag))
	}
	if !content.Modified.IsZero() {
		header.Set("Last-Modified", content.Modified.UTC().Format(http.TimeFormat))
	}
	// With another method the handler has acted already, so a condition comes too late.
	isConditional := s.answer.IsFile && (r.Method == http.MethodGet || r.Method == http.MethodHead)
	seeker, canSeek := seekerOf(content.Reader)
	switch {
	case isConditional && canSeek:
		http.ServeContent(w, r, "", content.Modified, seeker)
	case isConditional && failsCondition(header, r, content):
		http.ServeContent(w, withoutRange(r), "", content.Modified, strings.NewReader(""))
	default:
		s.copyContent(w, r, content)
	}
}

// seekerOf tries a reader's Seek, since an os.File has one even if it is a pipe.
func seekerOf(reader io.Reader) (_ io.ReadSeeker, canSeek bool) {
	seeker, hasSeek := reader.(io.ReadSeeker)
	if !hasSeek {
		return nil, false
	}
	_, err := seeker.Seek(0, io.SeekCurrent)
	return seeker, err == nil
}

// entityTag adds the quotes that an ETag may lack.
func entityTag(tag string) string {
	if strings.HasPrefix(tag, `"`) || strings.HasPrefix(tag, `W/"`) {
		return tag
	}
	return `"` + tag + `"`
}

// failsCondition asks net/http whether a request's conditions keep the content
// from being sent. It needs no content to answer that.
func failsCondition(header http.Header, r *http.Request, content contract.Content) bool {
	probe := &statusProbe{header: header.Clone()}
	http.ServeContent(probe, withoutRange(r), "", content.Modified, strings.NewReader(""))
	return probe.status != http.StatusOK
}

func withoutRange(r *http.Request) *http.Request {
	whole := *r
	whole.Header = r.Header.Clone()
	whole.Header.Del("Range")
	return &whole
}

// A statusProbe is a ResponseWriter that keeps only the status.
type statusProbe struct {
	header http.Header
	status int
}

func (p *statusProbe) Header() http.Header            { return p.header }
func (p *statusProbe) WriteHeader(status int)         { p.status = status }
func (p *statusProbe) Write(data []byte) (int, error) { return len(data), nil }

func (s *valueSender) copyContent(w http.ResponseWriter, r *http.Request, content contract.Content) {
	if content.Size >= 0 && w.Header().Get("Content-Encoding") == "" {
		w.Header().Set("Content-Length", strconv.FormatInt(content.Size, 10))
	}
	w.WriteHeader(s.answer.Status)
	if r.Method == http.MethodHead {
		return
	}
	source := &watchedReader{Reader: content.Reader}
	_, _ = io.Copy(w, source) // a client that has gone can't be told
	if source.err != nil {
		s.policy.Interrupted(r, source.err)
		abort(r)
	}
}

// A watchedReader tells a failure to read from a failure to write.
type watchedReader struct {
	io.Reader
	err error
}

func (r *watchedReader) Read(buffer []byte) (int, error) {
	n, err := r.Reader.Read(buffer)
	if err != io.EOF {
		r.err = err
	}
	return n, err
}
