package echoapp

import (
	"bytes"
	"encoding/json"
	"net/http"
	"strings"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// Labelled returns the writer for an error handler of the app's own, at the moment
// at which that sends a status. Such a handler may send a failure's body, as by
// calling echo's default handler, or a body of its own. Echo calls both plain JSON,
// so the writer waits for the body, and gives only the former the failure's media type.
func Labelled(w http.ResponseWriter, r *http.Request, status int, f *endpoint.Failure) http.ResponseWriter {
	_, isLabelled := w.(*labeller)
	isJSON := strings.HasPrefix(w.Header().Get("Content-Type"), model.JSON)
	if isLabelled || !isJSON || status != f.Problem.Status || r.Method == http.MethodHead {
		return w
	}
	return &labeller{ResponseWriter: w, failure: f}
}

type labeller struct {
	http.ResponseWriter
	failure *endpoint.Failure
	status  int // 0 once it has been sent
}

func (l *labeller) WriteHeader(status int) { l.status = status }

func (l *labeller) Write(body []byte) (int, error) {
	if l.status != 0 {
		if isSameJSON(body, l.failure.Body()) {
			l.Header().Set("Content-Type", l.failure.MediaType)
		}
		l.ResponseWriter.WriteHeader(l.status)
		l.status = 0
	}
	return l.ResponseWriter.Write(body)
}

// Unwrap is for http.ResponseController.
func (l *labeller) Unwrap() http.ResponseWriter { return l.ResponseWriter }

func isSameJSON(a, b []byte) bool {
	if bytes.Equal(bytes.TrimSpace(a), b) {
		return true
	}
	first, err := jsontree.Parse(a)
	second, _ := jsontree.Parse(b)
	return err == nil && first.Equal(second)
}

// A Message is a failure as the body of one of echo's errors. It is no error
// itself, which echo would reduce to its text.
type Message endpoint.Failure

var _ json.Marshaler = (*Message)(nil)

// MarshalJSON returns the failure's body.
func (m *Message) MarshalJSON() ([]byte, error) { return (*endpoint.Failure)(m).Body(), nil }

func (m *Message) String() string { return m.Problem.Title }
