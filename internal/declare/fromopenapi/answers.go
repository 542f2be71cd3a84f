package fromopenapi

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

var nameOfRange = map[string]string{
	"2XX": "success", "3XX": "redirection", "4XX": "client_error", "5XX": "server_error", model.AnyStatus: "default",
}

// answers declares an operation's responses, each named for its status. One that
// is the only one, and a success, is the action's output.
func (c *converter) answers(action *decl.Action, o operation, name string) {
	responses := o.Responses.Map()
	for _, key := range sortedKeys(responses) {
		answer := c.answer(key, responses[key].Value, name)
		if answer == nil {
			continue
		}
		if slices.ContainsFunc(action.Answers, func(known *decl.Block) bool { return known.Name == answer.Name }) {
			c.note(c.sourceOf(responses[key].Value.Extensions), "another response has this status; it is left out")
			continue
		}
		action.Answers = append(action.Answers, answer)
	}
	if !slices.ContainsFunc(action.Answers, isSuccess) {
		ensureSuccess(action)
	}
	if len(action.Answers) == 1 && action.Answers[0].Range == "" {
		action.Output, action.Answers = action.Answers[0], nil
		action.Output.Name = ""
	}
}

func isSuccess(answer *decl.Block) bool {
	return answer.Range == "2XX" || answer.Range == "3XX" || answer.Range == "" && answer.Status < http.StatusBadRequest
}

// ensureSuccess gives a handler something to send when all is well: the default
// response if there is one, and else any success without a body.
func ensureSuccess(action *decl.Action) {
	for _, answer := range action.Answers {
		if answer.Range == model.AnyStatus {
			answer.Status = http.StatusOK
			return
		}
	}
	success := decl.NewBlock()
	success.Name, success.Range = nameOfRange["2XX"], "2XX"
	action.Answers = slices.Insert(action.Answers, 0, success)
}

func (c *converter) answer(key string, response *openapi3.Response, owner string) *decl.Block {
	at, m := c.sourceOf(response.Extensions), newMessage(nil)
	if !c.spend(costOfType) {
		return nil
	}
	if !setStatus(m.Block, key) {
		c.note(at, "%q is no status from 200 to 599, nor a range of them; the response is left out", clipped(key))
		return nil
	}
	if response.Description != nil {
		m.Description = *response.Description
	}
	name := owner + "Response"
	if !isSuccess(m.Block) {
		name = nameWithin(owner, m.Name)
	}
	c.spend(len(response.Headers) * len(response.Headers) / 32)
	for _, header := range sortedKeys(response.Headers) {
		c.addHeader(m, header, response.Headers[header].Value.Parameter, name)
	}
	if slices.Contains([]int{http.StatusNoContent, http.StatusResetContent, http.StatusNotModified}, m.Status) {
		if len(response.Content) > 0 {
			c.note(at, "an answer with the status %d has no body; its content is ignored", m.Status)
		}
		return m.Block
	}
	if t := c.body(m.Block, response.Content, model.Output, name); t != nil {
		m.add(model.Payload, "body", t)
	}
	return m.Block
}

// setStatus reports whether a key of "responses" is a status or a range.
func setStatus(answer *decl.Block, key string) bool {
	if key != model.AnyStatus {
		key = strings.ToUpper(key)
	}
	if name := nameOfRange[key]; name != "" {
		answer.Name, answer.Range = name, key
		return true
	}
	status, _ := strconv.Atoi(key)
	text := strings.ReplaceAll(strings.ToLower(http.StatusText(status)), "'", "")
	answer.Status, answer.Name = status, cmp.Or(names.Format(text, "snake"), "status_"+strconv.Itoa(status))
	return status >= 200 && status <= 599
}

func (c *converter) addHeader(m *message, name string, header openapi3.Parameter, owner string) {
	header.Name, header.In = name, openapi3.ParameterInHeader
	// The media type describes Content-Type, as OpenAPI says.
	if c.err == nil && !strings.EqualFold(name, "Content-Type") && c.isUsable(&header, model.Route{}) {
		c.addParameter(m, &header, owner)
	}
}
