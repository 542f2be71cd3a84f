package probe

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"time"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/verify"
)

// Terms bound the reading of one answer.
type Terms struct {
	Patience      time.Duration // for all of an answer, or a stream's headers; 0 is no limit
	Listen        time.Duration // for the items of a stream
	LongestAnswer int           // in bytes
	LongestStream int
}

var (
	errHangs   = errors.New("no whole answer")
	errTooLong = errors.New("the answer is too long to check")
)

// Fetch sends a request for an action, which may be nil, and follows no redirect.
// Of a stream that outlasts the terms or the request's context, it returns the
// whole items so far. With an error, the answer has a status if one arrived.
func Fetch(transport http.RoundTripper, r *http.Request, action *model.Action, terms Terms) (verify.Answer, error) {
	ctx, cancel := context.WithCancelCause(r.Context())
	defer cancel(nil)
	patience := time.AfterFunc(terms.Patience, func() {
		if terms.Patience > 0 {
			cancel(fmt.Errorf("%w within %v", errHangs, terms.Patience))
		}
	})
	defer patience.Stop()

	response, err := transport.RoundTrip(r.WithContext(ctx))
	if err != nil {
		return verify.Answer{}, hangOr(ctx, err)
	}
	defer response.Body.Close()
	if err := hangOr(ctx, nil); err != nil {
		return verify.Answer{}, err
	}
	answer := verify.AnswerTo(r, response.StatusCode, response.Header)
	mediaType, _, _ := mime.ParseMediaType(answer.Header.Get("Content-Type"))
	declared := declaredAnswer(action, answer.Status)
	if mediaType == model.EventStream || mediaType == model.NDJSON || declared != nil && declared.IsStream() {
		patience.Stop()
		defer time.AfterFunc(terms.Listen, func() { cancel(nil) }).Stop()
		answer.Body, err = readStream(ctx, response.Body, mediaType, terms.LongestStream)
		return answer, err
	}
	answer.Body, err = io.ReadAll(io.LimitReader(response.Body, int64(terms.LongestAnswer)))
	// The start of a file is as good as the whole.
	if len(answer.Body) == terms.LongestAnswer && (declared == nil || !declared.IsRaw()) {
		err = errTooLong
	}
	return answer, hangOr(ctx, err)
}

// hangOr returns the error of a request that has run out of patience, and else err.
func hangOr(ctx context.Context, err error) error {
	if cause := context.Cause(ctx); errors.Is(cause, errHangs) {
		return cause
	}
	return err
}

func declaredAnswer(action *model.Action, status int) *model.Answer {
	if action == nil {
		return nil
	}
	return action.AnswerFor(status)
}

// readStream reads until the stream or ctx ends, or limit bytes have come. What a
// server says after the client has left, such as that it was cancelled, is dropped.
func readStream(ctx context.Context, body io.Reader, mediaType string, limit int) ([]byte, error) {
	var heard []byte
	chunk := make([]byte, 32<<10)
	for len(heard) < limit {
		n, err := body.Read(chunk)
		if ctx.Err() != nil {
			break
		}
		heard = append(heard, chunk[:n]...)
		if errors.Is(err, io.EOF) {
			return heard, nil
		}
		if err != nil {
			return heard, fmt.Errorf("the stream broke off: %w", err)
		}
	}
	return wholeItems(heard, mediaType), nil
}

// wholeItems returns a stream without the part of an item that it was cut off in.
func wholeItems(stream []byte, mediaType string) []byte {
	endings := []string{"\n"}
	if mediaType == model.EventStream {
		endings = []string{"\n\n", "\r\n\r\n", "\r\r"}
	}
	end := 0
	for _, ending := range endings {
		if i := bytes.LastIndex(stream, []byte(ending)); i >= 0 {
			end = max(end, i+len(ending))
		}
	}
	return stream[:end]
}
