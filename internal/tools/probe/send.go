package probe

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"time"

	"github.com/stipule-go/stipule/internal/serving/verify"
	"github.com/stipule-go/stipule/internal/tools/printable"
)

// serverState is what a run has seen of the server so far.
type serverState struct {
	hasAnswered bool
	// lastRequest words the failure of the last request that arrived, should the
	// server turn out to have died of it.
	lastRequest func(text string) Failure
	// isThrottling says that waiting did not end a 429, and nothing has succeeded
	// since. A further 429 is then not waited for.
	isThrottling bool
}

const (
	// An action's first stream is given time to say something. The others are
	// not, or a quiet stream would take minutes to test.
	firstListen, laterListen = time.Second, 100 * time.Millisecond
	// longestAnswer and longestStream keep an endless answer from using up memory.
	longestAnswer, longestStream = 64 << 20, 256 << 10
	// mostRetries is how often one request is sent again after a 429.
	mostRetries = 5
	// timeToDie is left to a server that has dropped a connection, before it is
	// asked whether it is still there.
	timeToDie = 100 * time.Millisecond
)

// send returns a case's answer, and what is wrong with it. If the server can
// take no more requests, it reports that itself and sets the result's Stop.
func (t *trial) send(ctx context.Context, c testCase) (verify.Answer, fault) {
	answer, err := t.fetchPatiently(ctx, c)
	switch {
	case ctx.Err() != nil:
		return verify.Answer{}, fault{}
	case err != nil:
		return verify.Answer{}, t.diagnose(ctx, c, err)
	case answer.Status == http.StatusTooManyRequests && !t.declares(answer.Status):
		t.result.Stop = errors.New("the server keeps answering 429 Too Many Requests; lift its limit for the test")
		return answer, fault{}
	}
	return answer, t.judge(c, answer)
}

// fetchPatiently sends a request again for as long as it may wait out a 429.
func (t *trial) fetchPatiently(ctx context.Context, c testCase) (verify.Answer, error) {
	left := t.LongestWait
	for retry := 0; ; retry++ {
		answer, err := t.fetch(ctx, c)
		if err != nil || answer.Status != http.StatusTooManyRequests {
			t.server.isThrottling = t.server.isThrottling && answer.Status >= http.StatusBadRequest
			return answer, err
		}
		wait := retryAfter(answer.Header, retry, time.Now())
		if wait > left || retry == mostRetries || t.server.isThrottling {
			t.server.isThrottling = true
			return answer, nil
		}
		left -= wait
		sleep(ctx, wait)
	}
}

// retryAfter returns the wait that a 429 asks for, or else one that doubles.
func retryAfter(header http.Header, retry int, now time.Time) time.Duration {
	value := header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(value, 10, 32); err == nil && seconds > 0 {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(value); err == nil && date.After(now) {
		return date.Sub(now)
	}
	return time.Second / 4 << retry
}

func sleep(ctx context.Context, duration time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(duration):
	}
}

func (t *trial) fetch(ctx context.Context, c testCase) (verify.Answer, error) {
	r, err := t.complete(c, revealed).HTTP(ctx, t.Base)
	if err != nil {
		return verify.Answer{}, err
	}
	terms := Terms{Patience: t.Patience, Listen: firstListen, LongestAnswer: longestAnswer, LongestStream: longestStream}
	if t.success != nil {
		terms.Listen = laterListen
	}
	answer, err := Fetch(t.Transport, r, t.action, terms)
	t.server.hasAnswered = t.server.hasAnswered || answer.Status != 0
	if !isUndelivered(err) {
		t.server.lastRequest = func(text string) Failure { return t.failure(c, text) }
	}
	return answer, err
}

// isUndelivered reports whether a request failed before the server saw any of it.
func isUndelivered(err error) bool {
	failed, isNetwork := errors.AsType[*net.OpError](err)
	return isNetwork && failed.Op == "dial"
}

// diagnose tells a request that failed from a server that has. Shrinking against
// a server that is dead or stuck would end at an innocent request.
func (t *trial) diagnose(ctx context.Context, c testCase, err error) fault {
	hangs := errors.Is(err, errHangs)
	switch {
	case errors.Is(err, errPanicked) || errors.Is(err, errTooLong):
		return fault{"no answer", err.Error()}
	case !hangs && t.isAlive(ctx):
		return fault{"no answer", "no whole answer: " + err.Error()}
	case !t.server.hasAnswered && isUndelivered(err):
		t.result.Stop = fmt.Errorf("%w: %s", ErrNeverAnswered, printable.Line(err.Error()))
	case !t.server.hasAnswered:
		t.result.Stop = fmt.Errorf("%w: %s\n  the request was: %s", ErrNeverAnswered, printable.Line(err.Error()), t.curl(c))
	case hangs:
		t.report(c, fault{text: err.Error()})
		t.result.Stop = errors.New("the server hangs")
	default:
		t.result.Failures = append(t.result.Failures, t.server.lastRequest("the server was gone after this request: "+err.Error()))
		t.result.Stop = errors.New("the server is gone")
	}
	return fault{}
}

// isAlive reports whether the server has any answer to a request for its base URL.
func (t *trial) isAlive(ctx context.Context) bool {
	sleep(ctx, timeToDie)
	status := t.statusOf(ctx, "/")
	t.server.hasAnswered = t.server.hasAnswered || status != 0
	return status != 0
}
