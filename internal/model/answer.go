package model

import (
	"io"
	"net/http"
	"reflect"
	"slices"
	"strconv"
)

// An Answer is one of the things that an action may send.
//
// The answer of a stream has one payload field, whose type is that of each item,
// and EventStream or NDJSON as its one media type.
type Answer struct {
	*Block
	Name        string // "" for an action's Output
	Description string
	// Status is what a server sends for the answer. If Range is set, it is only
	// one of the statuses that the answer stands for.
	Status int
	Range  string // "", "2XX" to "5XX", or AnyStatus
	// IsFile says that the answer is a raw payload that also serves conditional
	// and range requests, with FileStatuses.
	IsFile bool
	// Encoders write the answer in OtherMediaTypes. A document has none.
	Encoders []Encoder
}

// AnyStatus is the Range of an answer that stands for every status that no
// other answer of its action has.
const AnyStatus = "default"

// An Encoder is a user's function that writes a value of GoType in a media type.
type Encoder struct {
	MediaType string // as it is sent, with any parameters
	GoType    reflect.Type
	Write     func(w io.Writer, value reflect.Value) error
}

// FileStatuses returns what the answer of a file becomes under a condition or a
// range. Only the 206 has content of the file, and the 416 has a line of text.
func FileStatuses() []int {
	return []int{http.StatusPartialContent, http.StatusNotModified, http.StatusPreconditionFailed, http.StatusRequestedRangeNotSatisfiable}
}

// ServesFile reports whether one of the action's answers is a file.
func (a *Action) ServesFile() bool {
	return slices.ContainsFunc(a.Answers, func(answer *Answer) bool { return answer.IsFile })
}

// IsStream reports whether the body is a sequence of items.
func (a *Answer) IsStream() bool { return a.Payload != nil && a.Payload.IsStream }

// IsError reports whether the answer is a client's or a server's error.
func (a *Answer) IsError() bool { return a.Status >= http.StatusBadRequest }

// Key returns the answer's status or range as OpenAPI spells it.
func (a *Answer) Key() string {
	if a.Range != "" {
		return a.Range
	}
	return strconv.Itoa(a.Status)
}

// Success returns the first answer that is no error, or else the first.
func (a *Action) Success() *Answer {
	i := slices.IndexFunc(a.Answers, func(answer *Answer) bool { return !answer.IsError() })
	return a.Answers[max(i, 0)]
}

// AnswerFor returns the answer that describes a status, or nil. An exact status
// wins over a range, and that over AnyStatus.
func (a *Action) AnswerFor(status int) *Answer {
	for _, key := range []string{strconv.Itoa(status), strconv.Itoa(status/100) + "XX", AnyStatus} {
		for _, answer := range a.Answers {
			if answer.Key() == key {
				return answer
			}
		}
	}
	return nil
}
