// Package reply sends what a typed handler returns. It picks the one answer that
// the handler has set, and writes it as JSON, another media type, bytes or a stream.
package reply

import (
	"cmp"
	"fmt"
	"net/http"
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// A Policy decides what becomes of an answer that goes wrong.
type Policy interface {
	// Judge is told how an answer breaks its contract. It returns the error to
	// answer with instead, or nil to send the answer as it is.
	Judge(r *http.Request, issues []errors.Issue) error
	// Interrupted is told of a failure after the status has gone out. It returns
	// the API's error body for it.
	Interrupted(r *http.Request, err error) []byte
}

// A sender writes one answer, given a pointer to the handler's value for it. It
// returns an error only if it has written nothing.
type sender interface {
	send(w http.ResponseWriter, r *http.Request, pointer any) error
}

// A Plan sends the results of one handler. It is safe for concurrent use.
type Plan struct {
	// sole is set if the handler's result is the one answer itself.
	sole sender
	// choices is set if it is a struct with a field for each answer.
	choices []choice
	streams bool
}

type choice struct {
	name   string
	index  []int
	sender sender
	// varies is set for a 304 that stands for an answer with several media types.
	// RFC 9110 gives it the Vary of that answer.
	varies bool
}

// unnamedAnswer is what a struct of answers calls the action's Output.
const unnamedAnswer = "output"

// NewPlan binds the answers of an action to a handler's result. It also returns
// every mismatch, and is of no use if there is one.
func NewPlan(action *model.Action, result reflect.Type, policy Policy) (*Plan, []string) {
	p := &Plan{streams: slices.ContainsFunc(action.Answers, (*model.Answer).IsStream)}
	fields := answerFields(action, result)
	successes := slices.DeleteFunc(slices.Clone(action.Answers), (*model.Answer).IsError)
	if len(successes) <= 1 && !slices.ContainsFunc(fields, func(f *gotype.Field) bool { return f != nil }) {
		var mismatches []string
		p.sole, mismatches = newSender(action.Success(), result, policy)
		return p, mismatches
	}
	var mismatches []string
	for i, answer := range action.Answers {
		name := cmp.Or(answer.Name, unnamedAnswer)
		if fields[i] == nil {
			if !answer.IsError() {
				mismatches = append(mismatches, fmt.Sprintf(
					"the action has several answers, so the handler returns a struct with a pointer for each; %s has none such as %s *T", result, names.Pascal(name)))
			}
			continue
		}
		s, own := newSender(answer, fields[i].Type, policy)
		for _, mismatch := range own {
			mismatches = append(mismatches, fmt.Sprintf("answer %q: %s", name, mismatch))
		}
		varies := answer.Status == http.StatusNotModified && slices.ContainsFunc(action.Answers, hasEncoders)
		p.choices = append(p.choices, choice{name, fields[i].Index, s, varies})
	}
	return p, mismatches
}

func hasEncoders(answer *model.Answer) bool { return answer.Encoders != nil }

// answerFields returns the field of a struct of answers for each answer, or nil.
func answerFields(action *model.Action, result reflect.Type) []*gotype.Field {
	if result.Kind() == reflect.Pointer {
		result = result.Elem()
	}
	isPlainOutput := len(action.Answers) == 1 && action.Answers[0].Name == ""
	if result.Kind() != reflect.Struct || isPlainOutput {
		return make([]*gotype.Field, len(action.Answers))
	}
	wanted := make([]string, len(action.Answers))
	for i, answer := range action.Answers {
		wanted[i] = cmp.Or(answer.Name, unnamedAnswer)
	}
	return bind.NillableFields(result, wanted)
}

func newSender(answer *model.Answer, goType reflect.Type, policy Policy) (sender, []string) {
	if answer.IsStream() {
		return newStreamSender(answer, goType, policy)
	}
	return newValueSender(answer, goType, policy)
}

// Streams reports whether some answer is a stream.
func (p *Plan) Streams() bool { return p.streams }

// Send answers with the result that pointer points at. It returns an error only
// if it has written nothing.
func (p *Plan) Send(w http.ResponseWriter, r *http.Request, pointer any) error {
	if p.sole != nil {
		return p.sole.send(w, r, pointer)
	}
	answers := reflect.Indirect(reflect.ValueOf(pointer).Elem())
	var set []string
	var chosen *choice
	for i := 0; i < len(p.choices) && answers.IsValid(); i++ {
		if c := &p.choices[i]; !answers.FieldByIndex(c.index).IsNil() {
			set, chosen = append(set, c.name), c
		}
	}
	if len(set) != 1 {
		return fmt.Errorf("the handler must set exactly one answer, and has set %q", set)
	}
	if chosen.varies {
		w.Header().Add("Vary", "Accept")
	}
	return chosen.sender.send(w, r, answers.FieldByIndex(chosen.index).Addr().Interface())
}

// addHeaders adds declared headers to those that middleware may have set.
func addHeaders(to, declared http.Header) {
	for name, values := range declared {
		to[name] = append(to[name], values...)
	}
}

// abort ends an answer that can't be finished, so that the client does not take
// it for a whole one. Only a server recovers from that panic.
func abort(r *http.Request) {
	if r.Context().Value(http.ServerContextKey) != nil {
		panic(http.ErrAbortHandler)
	}
}
