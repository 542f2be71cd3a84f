package catalog

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/internal/model"
)

// A Response is all that an action may send with one status, or range of statuses.
type Response struct {
	Key      string   // the status or range, as OpenAPI spells it
	Reasons  []string // in which cases it is sent
	Outcomes []Outcome
}

// An Outcome is one form of a response. There are several where an answer and an
// error, or errors with different fields, share a status.
type Outcome struct {
	// Answer is the answer that the outcome is, or is a part of. It is nil for an
	// error, and for what a file becomes when none of it is sent.
	Answer  *model.Answer
	Body    *Entry // nil if there is none, or if it is the text of a 416
	Headers *Entry // nil if there are none
	// MediaTypes are those of Body, and OtherMediaTypes those of a body that the
	// contract does not describe.
	MediaTypes, OtherMediaTypes []string
}

// responses returns an operation's declared answers in their order, then what its
// files may become, and then its errors by status.
func (c *Catalog) responses(o *Operation) []*Response {
	var all responseList
	for _, answer := range o.Answers {
		all.add(answer.Key(), reasonFor(answer), o.outcomeOf(answer))
	}
	for _, answer := range o.Answers {
		if answer.IsFile {
			all.addFileStatuses(o.outcomeOf(answer))
		}
	}
	if c.api.OnlyDeclaredErrors {
		return all
	}
	for _, status := range c.api.ErrorStatuses(o.Action) {
		c.addErrors(&all, o, status)
	}
	return all
}

func (o *Operation) outcomeOf(answer *model.Answer) Outcome {
	return Outcome{
		Answer: answer, Body: find(o.Parts, answer, "Output", "Item"), Headers: find(o.Parts, answer, "OutputHeaders"),
		MediaTypes: answer.MediaTypes, OtherMediaTypes: answer.OtherMediaTypes,
	}
}

var reasonOfRange = map[string]string{
	"2XX": "Success", "3XX": "Redirection", "4XX": "Client error", "5XX": "Server error", model.AnyStatus: "Any other status",
}

func reasonFor(answer *model.Answer) string {
	if answer.IsStream() {
		return cmp.Or(answer.Description, "A stream of these items")
	}
	return cmp.Or(answer.Description, reasonOfRange[answer.Range], http.StatusText(answer.Status), reasonOfRange[strconv.Itoa(answer.Status/100)+"XX"])
}

func (c *Catalog) addErrors(all *responseList, o *Operation, status int) {
	key := strconv.Itoa(status)
	// An exact status hides a range from clients, so it takes in the range's answer.
	if answer := o.AnswerFor(status); answer != nil && answer.Range != "" {
		all.add(key, reasonFor(answer), o.outcomeOf(answer))
	}
	if status == c.api.InvalidStatus {
		all.add(key, "The request breaks its contract", c.errorOutcome(model.Error{}))
	}
	for _, failure := range o.Failures() {
		if failure.Status == status {
			all.add(key, strings.TrimSpace(failure.Detail+" ("+failure.Code+")"), c.errorOutcome(failure))
		}
	}
}

func (c *Catalog) errorOutcome(failure model.Error) Outcome {
	var parts []Part
	if i := slices.IndexFunc(c.Errors, func(e *NamedError) bool { return e.Error == failure }); i >= 0 {
		parts = c.Errors[i].Parts
	}
	return Outcome{
		Body: cmp.Or(find(parts, nil, "Body"), c.Error), Headers: find(parts, nil, "Headers"),
		MediaTypes: []string{c.api.ErrorMediaType},
	}
}

type responseList []*Response

func (l responseList) find(key string) *Response {
	if i := slices.IndexFunc(l, func(r *Response) bool { return r.Key == key }); i >= 0 {
		return l[i]
	}
	return nil
}

func (l *responseList) add(key, reason string, outcome Outcome) {
	response := l.find(key)
	if response == nil {
		response = &Response{Key: key}
		*l = append(*l, response)
	}
	response.Reasons = append(response.Reasons, reason)
	isSame := func(other Outcome) bool { return other.Body == outcome.Body && other.Headers == outcome.Headers }
	if !slices.ContainsFunc(response.Outcomes, isSame) {
		response.Outcomes = append(response.Outcomes, outcome)
	}
}

// addFileStatuses adds what a file becomes under a condition or a range, for the
// statuses that the action does not declare itself.
func (l *responseList) addFileStatuses(file Outcome) {
	for _, status := range model.FileStatuses() {
		var outcome Outcome
		switch status {
		case http.StatusPartialContent:
			outcome = file
		case http.StatusRequestedRangeNotSatisfiable:
			outcome.OtherMediaTypes = []string{"text/plain"}
		}
		if key := strconv.Itoa(status); l.find(key) == nil {
			l.add(key, http.StatusText(status), outcome)
		}
	}
}
