package main

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/verify"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/tools/generate"
	"github.com/stipule-go/stipule/internal/tools/mock"
	"github.com/stipule-go/stipule/internal/tools/probe"
)

// A trial has the bodies that were sent to one action.
type trial struct {
	Name     string    `json:"name"` // of the action, as exports spell it
	ID       string    `json:"id"`   // its operationId
	Verdicts []verdict `json:"verdicts"`
}

// A verdict is the server's on one body. The body stays text, since JavaScript
// would round its numbers.
type verdict struct {
	Body       string      `json:"body"`
	Complaints []complaint `json:"complaints,omitempty"`
}

// verdicts sends bodies through the middleware to each action that takes JSON.
func (s subject) verdicts(api *action.API) ([]byte, error) {
	resolved, err := registry.Model(api)
	if err != nil {
		return nil, err
	}
	server, err := mock.New(api, mock.Options{Echo: true})
	if err != nil {
		return nil, err
	}
	trials := []trial{}
	for i, operation := range catalog.New(resolved).Operations {
		if input := operation.Input; input.Body == nil || input.IsRaw() || !input.Accepts(model.JSON) {
			continue
		}
		// The request is valid outside its body, so the body alone decides.
		fields := probe.Fields(probe.InputFields(operation.Action))
		request := probe.Render(operation.Action, generate.New(resolved, model.Input, 0).Value(fields, generate.Plausible), model.JSON)
		t := trial{Name: operation.Name, ID: operation.OperationID}
		for _, body := range s.bodies(resolved, operation.Action, uint64(i)) {
			request.Body = []byte(body)
			issues, err := issuesOf(server, request)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", request.Curl(""), err)
			}
			value, _ := jsontree.Parse(request.Body) // nil for a lone surrogate
			t.Verdicts = append(t.Verdicts, verdict{body, complaints(operation.Input.Body, value, nil, issues)})
		}
		trials = append(trials, t)
	}
	return json.Marshal(trials)
}

func issuesOf(server http.Handler, request *probe.Request) ([]errors.Issue, error) {
	r, err := request.HTTP(context.Background(), "")
	if err != nil {
		return nil, err
	}
	w := httptest.NewRecorder()
	server.ServeHTTP(w, r)
	if w.Code == http.StatusOK {
		return nil, nil
	}
	problem := verify.Answer{Status: w.Code, Body: w.Body.Bytes()}.Problem()
	if problem == nil || problem.Layer != errors.LayerContract {
		return nil, fmt.Errorf("the answer is no verdict: %d %s", w.Code, w.Body)
	}
	return problem.Issues, nil
}
