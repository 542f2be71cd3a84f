// Package verify holds an answer that is already bytes against its action: that
// of an ordinary handler, or of a server under test.
package verify

import (
	"encoding/json"
	"fmt"
	"mime"
	"net/http"
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/request"
	"github.com/stipule-go/stipule/internal/syntax/form"
)

// An Answer is what a server sent.
type Answer struct {
	Status int
	Header http.Header
	Body   []byte
}

// Problem returns the standard error answer that a is, or nil.
func (a Answer) Problem() *errors.Problem {
	var problem errors.Problem
	if a.Status < http.StatusBadRequest || json.Unmarshal(a.Body, &problem) != nil || problem.Layer == "" {
		return nil
	}
	return &problem
}

// A Verifier checks the answers of one action. It is safe for concurrent use.
type Verifier struct {
	action          *model.Action
	api             *model.API
	output, failure *codec.Reader
	failureBlock    *model.Block
}

// New returns the Verifier of an action.
func New(api *model.API, action *model.Action) *Verifier {
	v := &Verifier{action: action, api: api, failureBlock: api.ErrorBlock()}
	v.output, _ = codec.NewReader(action.Success().Block, reflect.TypeFor[any](), model.Output)
	v.failure, _ = codec.NewReader(v.failureBlock, reflect.TypeFor[any](), model.Output)
	return v
}

// Faults returns each way in which an answer breaks the contract.
func (v *Verifier) Faults(answer Answer) []string {
	switch statuses := v.api.ErrorStatuses(v.action); {
	case answer.Status == v.action.Success().Status:
		return v.blockFaults(v.action.Success().Block, v.output, answer)
	case !slices.Contains(statuses, answer.Status):
		return []string{fmt.Sprintf("the status %d is not declared; the action has %d and the errors %v", answer.Status, v.action.Success().Status, statuses)}
	}
	faults := v.blockFaults(v.failureBlock, v.failure, answer)
	problem := answer.Problem()
	if len(faults) > 0 || problem == nil || problem.Layer != errors.LayerHTTP || len(problem.Issues) == 0 {
		return faults
	}
	if code := problem.Issues[0].Code; !v.action.MayFailWith(code, answer.Status) {
		return []string{NotRaised(code)}
	}
	return nil
}

// NotRaised is the fault of an error that its action does not declare.
func NotRaised(code string) string {
	return fmt.Sprintf("the error %q is not in raises; add it to the action's Raises", code)
}

func (v *Verifier) blockFaults(block *model.Block, reader *codec.Reader, answer Answer) (faults []string) {
	var tree form.Tree
	message := codec.Message{Header: request.Headers(&tree, block.FieldsIn(model.Header), answer.Header, "")}
	mediaType, _, _ := mime.ParseMediaType(answer.Header.Get("Content-Type"))
	switch {
	case len(answer.Body) == 0:
	case block.Body == nil:
		faults = append(faults, "the answer has a body, but the output declares none")
	case !block.Accepts(mediaType):
		return []string{fmt.Sprintf("the status is %d, and the Content-Type is %q, not one of %v", answer.Status, mediaType, block.MediaTypes)}
	case block.IsRaw():
		message.Body.Text = tree.Root()
		message.Body.Text.Append(form.Value{File: &form.File{Data: answer.Body}})
	default:
		message.Body.JSON = answer.Body
	}
	limits := model.DefaultLimits()
	limits.Depth = model.MaxDepth
	issues, _ := reader.Read(&message, &limits, nil)
	for _, issue := range issues {
		noBodyIsDue := v.action.Method == http.MethodHead || block.IsRaw() && len(answer.Body) == 0
		if issue.In != string(model.Body) || !noBodyIsDue {
			faults = append(faults, issue.Error())
		}
	}
	return faults
}
