package model_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

func TestAnswerFor(t *testing.T) {
	a := &model.Action{Answers: []*model.Answer{
		{Status: 500, Range: model.AnyStatus}, {Status: 400, Range: "4XX"}, {Status: 399}, {Status: 404},
	}}
	for status, want := range map[int]string{399: "399", 400: "4XX", 404: "404", 499: "4XX", 500: "default", 200: "default"} {
		if got := a.AnswerFor(status).Key(); got != want {
			t.Errorf("%d: got %s, want %s", status, got, want)
		}
	}
	onlyErrors := &model.Action{Answers: []*model.Answer{{Status: 400}, {Status: 404}}}
	if a.Success().Status != 399 || onlyErrors.Success().Status != 400 || onlyErrors.AnswerFor(200) != nil {
		t.Errorf("the successes are %d and %d", a.Success().Status, onlyErrors.Success().Status)
	}
}

func TestBlocks(t *testing.T) {
	text := c.String()
	for i, tc := range []struct {
		field           c.Member
		isRaw, required bool
	}{
		{c.Field("a", text).In(c.Query), false, false},
		{c.Field("a", text), false, true},
		{c.Field("a", text.Default("")), false, false},
		{c.Field("a", c.Binary()), false, true},
		{c.Field("a", text).In(c.Payload), false, true},
		{c.Optional("a", c.Binary()).In(c.Payload), true, false},
	} {
		block := codectest.Action(t, action.Input(tc.field)).Input
		if block.IsRaw() != tc.isRaw || block.BodyRequired() != tc.required {
			t.Errorf("input %d is raw: %t, and needs a body: %t", i, block.IsRaw(), block.BodyRequired())
		}
	}
	if stream := codectest.Action(t, action.Output(action.Lines(c.Binary()))).Success(); stream.IsRaw() || !stream.IsStream() {
		t.Error("a stream of binaries is taken for a raw body")
	}
}

func TestPathFields(t *testing.T) {
	for want, field := range map[model.Kind]c.Member{model.UUID: c.Field("id", c.UUID()), model.String: c.Field("other", c.UUID()).As("key")} {
		fields := codectest.Action(t, action.Input(field)).PathFields()
		if len(fields) != 1 || fields[0].Wire != "id" || fields[0].Type.Kind != want {
			t.Errorf("got %+v, want a %s", fields, want)
		}
	}
}

func TestFailures(t *testing.T) {
	api := &model.API{InvalidStatus: 422}
	for want, a := range map[string]*model.Action{
		"0 [422]":             {Input: &model.Block{}},
		"2 [413 415 422]":     {Input: &model.Block{Body: &model.Type{}}, Raises: []model.Error{model.ErrorOf(errors.PayloadTooLarge)}},
		"4 [404 413 415 422]": {Input: &model.Block{Body: &model.Type{}}, Raises: []model.Error{{Code: "a", Status: 404}, {Code: "b", Status: 404}}},
	} {
		if got := fmt.Sprint(len(a.Failures()), api.ErrorStatuses(a)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	a := &model.Action{Input: &model.Block{}, Raises: []model.Error{{Code: "gone", Status: 410}}}
	if !a.MayFailWith("gone", 410) || a.MayFailWith("gone", 404) || a.MayFailWith("lost", 410) {
		t.Error("an error is known by both its code and its status")
	}
}

func TestErrorBlocks(t *testing.T) {
	api, whole := &model.API{ErrorBody: &model.Type{}, ErrorMediaType: model.Problem}, &model.Block{}
	plain := api.ErrorBlockOf(model.Error{})
	if plain.Payload.Type != api.ErrorBody || !plain.Accepts(model.Problem) || api.ErrorBlockOf(model.Error{Whole: whole}) != whole {
		t.Errorf("got %+v", plain)
	}
}

func TestSecurity(t *testing.T) {
	key, token := model.Need{Scheme: model.Scheme{Name: "key"}}, model.Need{Scheme: model.Scheme{Name: "token"}}
	for want, security := range map[string][]model.Requirement{
		"false []":         nil,
		"true [key]":       {{key}},
		"false [token]":    {{token}, {}},
		"true [token key]": {{token, key}, {token}},
	} {
		a := &model.Action{Security: security}
		var names []string
		for _, scheme := range a.Schemes() {
			names = append(names, scheme.Name)
		}
		if got := fmt.Sprint(a.NeedsCredential(), names); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestMediaTypes(t *testing.T) {
	all := []string{model.JSON, model.Problem, "application/jsonl", "image/png", "imagery/png"}
	for _, tc := range []struct {
		listed, concrete string
		covered          []string
	}{
		{model.JSON, model.JSON, all[:2]},
		{model.Problem, model.Problem, all[1:2]},
		{"image/*", "image/png", all[3:4]},
		{"text/*", "text/plain", nil},
		{"application/*", model.Bytes, all[:3]},
		{model.AnyMedia, model.Bytes, all},
	} {
		for _, mediaType := range all {
			if model.Covers([]string{"other/one", tc.listed}, mediaType) != slices.Contains(tc.covered, mediaType) {
				t.Errorf("%s must cover exactly %q, but differs on %s", tc.listed, tc.covered, mediaType)
			}
		}
		if got := model.Concrete(tc.listed); got != tc.concrete {
			t.Errorf("%s is sent as %s, want %s", tc.listed, got, tc.concrete)
		}
	}
}

func TestLimits(t *testing.T) {
	want := model.Limits{Body: 4 * 1024 * 1024, Multipart: 32 * 1024 * 1024, Keys: 10_000, Depth: 64, Issues: 100}
	own := model.Limits{Body: 1, Multipart: 2, Keys: 3, Depth: 4, Issues: 5}
	if got := (model.Limits{}).Or(model.DefaultLimits()); got != want || own.Or(want) != own {
		t.Errorf("got %+v and %+v", got, own.Or(want))
	}
}
