package endpoint

import (
	"bytes"
	"encoding/json"
	"strconv"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// problemJSON is json.Marshal, which would be a third of a refusal's cost. It leaves
// out the issues if a hook has put a value without JSON in one.
func problemJSON(problem *errors.Problem) []byte {
	const roomPerIssue = 256
	w := problemWriter{out: make([]byte, 0, roomPerIssue*(len(problem.Issues)+1))}
	w.problem(problem)
	if w.hasFailed {
		bare := *problem
		bare.Issues, bare.Truncated = []errors.Issue{}, true
		return problemJSON(&bare)
	}
	if bytes.IndexByte(w.out, '<') < 0 && bytes.IndexByte(w.out, '>') < 0 && bytes.IndexByte(w.out, '&') < 0 {
		return w.out
	}
	var escaped bytes.Buffer // keys are a client's text
	json.HTMLEscape(&escaped, w.out)
	return escaped.Bytes()
}

// A problemWriter's methods take what comes before a value: a comma, and any key.
type problemWriter struct {
	out       []byte
	hasFailed bool
}

func (w *problemWriter) problem(p *errors.Problem) {
	w.text(`{"title":`, p.Title)
	w.integer(`,"status":`, p.Status)
	w.text(`,"layer":`, p.Layer)
	writeList(w, `,"issues":`, p.Issues, w.issue)
	if p.Truncated {
		w.out = append(w.out, `,"truncated":true`...)
	}
	w.out = append(w.out, '}')
}

func (w *problemWriter) issue(lead string, issue errors.Issue) {
	w.out = append(w.out, lead...)
	w.text(`{"code":`, issue.Code)
	w.text(`,"detail":`, issue.Detail)
	unlessZero(`,"in":`, issue.In, w.text)
	writeList(w, `,"path":`, issue.Path, w.value)
	w.text(`,"pointer":`, issue.Pointer)
	w.out = append(w.out, `,"meta":`...)
	w.meta(&issue.Meta)
	w.out = append(w.out, '}')
}

func (w *problemWriter) meta(m *errors.Meta) {
	start := len(w.out)
	unlessZero(`,"field":`, m.Field, w.text)
	unlessZero(`,"type":`, m.Type, w.text)
	unlessZero(`,"expected":`, m.Expected, w.value)
	unlessZero(`,"actual":`, m.Actual, w.value)
	if len(m.Allowed) > 0 {
		writeList(w, `,"allowed":`, m.Allowed, w.text)
	}
	unlessZero(`,"suggestion":`, m.Suggestion, w.text)
	unlessZero(`,"min":`, m.Min, w.number)
	unlessZero(`,"max":`, m.Max, w.number)
	unlessZero(`,"line":`, m.Line, w.integer)
	unlessZero(`,"column":`, m.Column, w.integer)
	unlessZero(`,"hint":`, m.Hint, w.text)
	unlessZero(`,"rule":`, m.Rule, w.text)
	w.out = jsonscan.Enclose(w.out, start, '{', '}')
}

func unlessZero[T comparable](lead string, value T, write func(string, T)) {
	var zero T
	if value != zero {
		write(lead, value)
	}
}

func writeList[T any](w *problemWriter, lead string, items []T, write func(string, T)) {
	w.out = append(w.out, lead...)
	if items == nil {
		w.out = append(w.out, "null"...)
		return
	}
	start := len(w.out)
	for _, item := range items {
		write(",", item)
	}
	w.out = jsonscan.Enclose(w.out, start, '[', ']')
}

func (w *problemWriter) text(lead, text string) {
	w.out, _ = jsonscan.AppendString(append(w.out, lead...), text)
}

func (w *problemWriter) integer(lead string, n int) {
	w.out = strconv.AppendInt(append(w.out, lead...), int64(n), 10)
}

func (w *problemWriter) number(lead string, n json.Number) {
	length, isNumber := jsonscan.NumberLength([]byte(n))
	w.hasFailed = w.hasFailed || !isNumber || length < len(n)
	w.out = append(append(w.out, lead...), n...)
}

func (w *problemWriter) value(lead string, value any) {
	switch value := value.(type) {
	case string:
		w.text(lead, value)
	case int:
		w.integer(lead, value)
	case []string:
		writeList(w, lead, value, w.text)
	default:
		text, err := json.Marshal(value)
		w.hasFailed = w.hasFailed || err != nil
		w.out = append(append(w.out, lead...), text...)
	}
}
