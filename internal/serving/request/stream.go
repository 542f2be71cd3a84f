package request

import (
	"bufio"
	"compress/gzip"
	"io"
	"net/http"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/codec/rules"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
)

// streamedBody is body for a handler that takes its uploads as readers. No more
// than a buffer of the body is ever in memory.
func (s *Splitter) streamedBody(p *Parts, r *http.Request, content contentType) *errors.Problem {
	buffered := bufio.NewReaderSize(r.Body, 64<<10)
	start, err := buffered.Peek(len(gzipMagic))
	if len(start) == 0 {
		return s.emptyStream(p, r, err)
	}
	p.BodyIsSpent = true
	body := &limitedBody{splitter: s, source: buffered, size: -1}
	switch coding := codingOf(r.Header); {
	case coding == unknownCoding:
		return unknownEncoding()
	case coding == plain:
		body.size = r.ContentLength
	case !isInflating(r, r.Body, start):
		body.source, err = gzip.NewReader(buffered)
		if err != nil {
			p.Body.Fault = notGzip()
			return nil
		}
	case !readsFromInflater(r.Body):
		body.compressedSize = r.ContentLength
	}
	if !s.isRaw {
		return s.multipartOnDisk(p, body, content)
	}
	body.length = new(rules.LengthOf(s.input.Body.Base()))
	file := &form.File{Name: fileName(r.Header), ContentType: content.header}
	if s.options.SpoolsRaw {
		return p.spoolRaw(file, body)
	}
	file.Size, file.Open = body.size, func() io.Reader { return body }
	p.setFile(file)
	return nil
}

// spoolRaw receives the whole of a raw body.
func (p *Parts) spoolRaw(file *form.File, body *limitedBody) *errors.Problem {
	err := p.spool.keep(file, body)
	if err == nil {
		p.setFile(file)
		return nil
	}
	problem := errors.ProblemOf(err)
	if problem.Layer != errors.LayerContract {
		return problem
	}
	p.Body.Fault = &problem.Issues[0]
	return nil
}

func (s *Splitter) emptyStream(p *Parts, r *http.Request, err error) *errors.Problem {
	problem := s.sizeRefusal(err)
	if problem == nil && (!errors.Is(err, io.EOF) || r.ContentLength > 0) {
		p.Body.Fault = cutOff()
	}
	return problem
}

// A limitedBody holds a body to its limit and its contract while it is read. Its
// errors are problems, so a handler that returns one gives the right answer.
type limitedBody struct {
	splitter *Splitter
	source   io.Reader
	size     int64         // as announced, or -1
	length   *rules.Length // of a raw payload, or nil
	count    int64
	err      error
	// compressedSize is the announced size of a body that only seems to have been
	// inflated. If it turns out to be that long, it never was gzip.
	compressedSize int64
}

func (b *limitedBody) Read(buffer []byte) (int, error) {
	if b.err != nil {
		return 0, b.err
	}
	n, err := b.source.Read(buffer)
	b.count += int64(n)
	if problem := b.excess(); problem != nil {
		b.err = problem
		return 0, b.err
	}
	if err != nil {
		b.err = b.ending(err)
	}
	return n, b.err
}

func (b *limitedBody) excess() *errors.Problem {
	limit := b.splitter.limits.Multipart
	switch {
	case b.count > int64(limit):
		return tooLarge(limit)
	case b.length != nil && b.count > int64(b.length.Most):
		return b.wrongLength()
	}
	return nil
}

// ending returns io.EOF for a whole body, and else why it is refused.
func (b *limitedBody) ending(err error) error {
	if problem := b.splitter.sizeRefusal(err); problem != nil {
		return problem
	}
	switch {
	case !errors.Is(err, io.EOF) || b.count < b.size:
		problem := b.refusal(*cutOff())
		problem.Cause = io.ErrUnexpectedEOF
		return problem
	case b.count == b.compressedSize && b.count > 0:
		return b.refusal(*notGzip())
	case b.length != nil && b.count < int64(b.length.Least):
		return b.wrongLength()
	}
	return io.EOF
}

func (b *limitedBody) wrongLength() *errors.Problem {
	var found report.Report
	found.Start(1)
	b.length.Check(&found, int(b.count))
	issues, _ := found.Finish()
	return b.refusal(issues[0])
}

func (b *limitedBody) refusal(issue errors.Issue) *errors.Problem {
	issue.In = string(model.Body)
	return Invalid(b.splitter.options.InvalidStatus, []errors.Issue{issue}, false)
}

// Invalid returns the problem of a request that breaks its contract.
func Invalid(status int, issues []errors.Issue, truncated bool) *errors.Problem {
	return &errors.Problem{Title: http.StatusText(status), Status: status, Layer: errors.LayerContract, Issues: issues, Truncated: truncated}
}
