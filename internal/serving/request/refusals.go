package request

import (
	"encoding/json"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
)

func refusal(named *errors.Named, detail string, meta errors.Meta) *errors.Problem {
	problem := errors.ProblemOf(named.WithDetail(detail))
	problem.Issues[0].In, problem.Issues[0].Meta = string(model.Body), meta
	return problem
}

func (s *Splitter) unsupportedType() *errors.Problem {
	accepted := slices.Concat(s.input.MediaTypes, s.input.OtherMediaTypes)
	return refusal(errors.UnsupportedMediaType, "Content-Type must be "+strings.Join(accepted, " or "), errors.Meta{Allowed: accepted})
}

func unknownCharset() *errors.Problem {
	return refusal(errors.UnsupportedMediaType, "The charset is not known", errors.Meta{Hint: "Send UTF-8"})
}

// AcceptedEncoding is the one content coding that a body may have.
const AcceptedEncoding = "gzip"

// ErrEncoding is the cause of a refusal for a body's Content-Encoding.
var ErrEncoding = errors.New("the Content-Encoding is not " + AcceptedEncoding)

func unknownEncoding() *errors.Problem {
	problem := refusal(errors.UnsupportedMediaType, "Content-Encoding must be gzip, or left out", errors.Meta{Allowed: []string{AcceptedEncoding}})
	problem.Cause = errors.Join(problem.Cause, ErrEncoding)
	return problem
}

func tooLarge(limit int) *errors.Problem {
	size := strconv.Itoa(limit)
	return refusal(errors.PayloadTooLarge, "The body is larger than the limit of "+size+" bytes", errors.Meta{Max: json.Number(size)})
}

// sizeRefusal returns the problem for an error from reading a body, if that says
// that the body is over some limit, and else nil.
func (s *Splitter) sizeRefusal(err error) *errors.Problem {
	var (
		own      *errors.Problem
		maxBytes *http.MaxBytesError
	)
	switch {
	case errors.As(err, &own) && own.Status == http.StatusRequestEntityTooLarge:
		return own
	case errors.As(err, &maxBytes), s.options.TooLarge != nil && s.options.TooLarge(err):
		return refusal(errors.PayloadTooLarge, "The body is larger than the server's limit", errors.Meta{})
	}
	return nil
}

func cutOff() *errors.Issue {
	return form.Malformed("Could not be read to its end", "It may be cut off, or not be encoded as Content-Encoding says", nil)
}

func notGzip() *errors.Issue {
	return form.Malformed("Is not valid gzip", "Compress the body, or leave out Content-Encoding", nil)
}

func jsonAsForm() *errors.Issue {
	return form.Malformed("Is JSON, but was sent as a form", "Set the header Content-Type: application/json", nil)
}

func unreadableForm() *errors.Issue {
	return form.Malformed("Could not be read as a form", "It may be cut off, or have a broken % escape", nil)
}

func takenForForm() *errors.Issue {
	return form.Malformed("Was read as a form, so its bytes are lost", "Set another Content-Type, such as application/octet-stream", nil)
}

func brokenMultipart(hint string) *errors.Issue {
	return form.Malformed("Is not a whole multipart body", hint, nil)
}
