package read_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/codec/read"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

func input(t *testing.T, parts ...action.Part) *model.Block {
	t.Helper()
	return codectest.Action(t, action.Input(parts...)).Input
}

// message returns a message with text in each place. A body that starts like JSON is JSON.
func message(t *testing.T, sent map[model.Place]string) *codec.Message {
	t.Helper()
	m := new(codec.Message)
	for place, text := range sent {
		if place == model.Body && !strings.Contains(text, "=") {
			m.Body.JSON = []byte(text)
		} else {
			m.In(place).Text = codectest.Form(t, text)
		}
	}
	return m
}

func placed(issues []errors.Issue) string {
	var all []string
	for _, issue := range issues {
		all = append(all, issue.In+issue.Pointer+" "+issue.Code)
	}
	return strings.Join(all, ", ")
}

func TestEveryPlaceFillsOneValue(t *testing.T) {
	type all struct{ ID, Q, H, C, B int }
	integer := c.Integer()
	block := input(t, c.Field("b", integer), c.Field("c", integer).In(c.Cookie), c.Field("h", integer).In(c.Header), c.Field("q", integer).In(c.Query), c.Field("id", integer))
	for _, body := range []string{`{"b":5}`, "b=5&_csrf=x"} {
		sent := map[model.Place]string{model.Path: "id=1", model.Query: "q=2", model.Header: "h=3", model.Cookie: "c=4", model.Body: body}
		if got, issues := codectest.Read[all](t, block, message(t, sent)); issues != nil || got != (all{1, 2, 3, 4, 5}) {
			t.Errorf("got %+v and %v", got, issues)
		}
	}
	_, issues := codectest.Read[object](t, block, new(codec.Message))
	if got := placed(issues); got != "path/id field_missing, query/q field_missing, header/h field_missing, cookie/c field_missing, body/b field_missing" {
		t.Errorf("an empty message has %s", got)
	}
}

func TestAMessageIsReadAgainAfterItHasShedItsDecoder(t *testing.T) {
	block, m := input(t, c.Field("id", c.Integer())), message(t, map[model.Place]string{model.Path: "id=1"})
	for range 2 {
		if got, issues := codectest.Read[struct{ ID int }](t, block, m); issues != nil || got.ID != 1 {
			t.Errorf("got %+v and %v", got, issues)
		}
		m.ShedDecoder()
	}
}

func TestIssuesOfAMessage(t *testing.T) {
	id, name := c.Optional("id", c.String()), c.Field("name", c.String())
	type sent = map[model.Place]string
	for _, tc := range []struct {
		parts []action.Part
		sent  sent
		want  string
	}{
		{nil, sent{model.Query: "a=1", model.Body: `broken`}, "query/a field_unknown"},
		{[]action.Part{id, name}, sent{model.Path: "id=1", model.Body: `{"id":"1","name":""}`}, "body/id field_unknown"},
		{[]action.Part{id.ReadOnly(), name}, sent{model.Path: "id=1", model.Body: `{"id":"2","name":""}`}, ""},
		{[]action.Part{c.Field("made", c.Date()).ReadOnly(), name}, sent{model.Body: `{"made":1,"name":""}`}, ""},
		{[]action.Part{name}, sent{model.Body: `null`}, "body value_null"},
		{[]action.Part{name}, sent{model.Body: `[]`}, "body type_invalid"},
		{[]action.Part{name}, sent{model.Query: "a=1", model.Body: `{"name":1,"b":2,}`}, "query/a field_unknown, body input_malformed"},
		{[]action.Part{name, action.IgnoreUnknownQuery()}, sent{model.Query: "a=1", model.Body: `{"name":"","b":2}`}, "body/b field_unknown"},
		{[]action.Part{name, action.IgnoreUnknown()}, sent{model.Query: "a=1", model.Body: `{"name":"","b":2}`}, ""},
		{[]action.Part{name.In(c.Payload)}, sent{}, "body field_missing"},
		{[]action.Part{c.Optional("name", c.String()).In(c.Payload)}, sent{}, ""},
		{[]action.Part{c.Field("all", c.Record(c.Integer())).In(c.Payload)}, sent{model.Body: "_csrf=x&a=x"}, "body/a type_invalid"},
	} {
		if _, issues := codectest.Read[any](t, input(t, tc.parts...), message(t, tc.sent)); placed(issues) != tc.want {
			t.Errorf("%v: got %q, want %q", tc.sent, placed(issues), tc.want)
		}
	}
}

func TestAKeyInTheWrongPlaceGetsAHint(t *testing.T) {
	_, issues := codectest.Read[object](t, input(t, c.Optional("name", c.String())), message(t, map[model.Place]string{model.Query: "name=a&other=b"}))
	if issues[0].Meta.Hint != "It belongs in the body" || issues[1].Meta.Hint != "" {
		t.Errorf("got %+v", issues)
	}
}

func TestAPlaceThatWasNotReadHasNoOtherIssues(t *testing.T) {
	block := input(t, c.Field("q", c.String()).In(c.Query), c.Field("b", c.String()))
	fault := codec.Part{Fault: &errors.Issue{Code: errors.InputMalformed}}
	if _, issues := codectest.Read[object](t, block, &codec.Message{Query: fault, Body: fault}); placed(issues) != "query input_malformed, body input_malformed" {
		t.Errorf("got %s", placed(issues))
	}
	if _, issues := codectest.Read[object](t, block, &codec.Message{Body: codec.Part{Unchecked: true}}); placed(issues) != "query/q field_missing" {
		t.Errorf("got %s", placed(issues))
	}
}

func TestLimits(t *testing.T) {
	block := input(t, c.Optional("q", c.Record(c.Unknown())).In(c.Query), c.Optional("any", c.Unknown()), c.Optional("list", c.Array(c.Integer())))
	reader, _ := codec.NewReader(block, reflect.TypeFor[object](), model.Input)
	for _, tc := range []struct {
		query, body, want string
		truncated         bool
	}{
		{"", `{"any":[[1]]}`, "", false},
		{"", `{"x":1,"any":[[[]]]}`, "body depth_exceeded", false},
		{`q={"a":[]}`, `{}`, "", false},
		{`x=1&q={"a":[[]]}`, `{"y":1}`, "query depth_exceeded, body/y field_unknown", false},
		{"", `{"list":["",""]}`, "body/list/0 type_invalid, body/list/1 type_invalid", false},
		{"", `{"list":["","","",""]}`, "body/list/0 type_invalid, body/list/1 type_invalid", true},
		{"", `{"list":["","","",""],}`, "body input_malformed", false},
		{"", `{"any":{"a":{"b":{}}},"list":["","","",""]}`, "body depth_exceeded", false},
		{"", "list=a&list=b&list=c&list=d", "body/list/0 type_invalid, body/list/1 type_invalid", true},
	} {
		m := message(t, map[model.Place]string{model.Query: tc.query, model.Body: tc.body})
		issues, truncated := reader.Read(m, &model.Limits{Depth: 3, Issues: 2}, new(object))
		if placed(issues) != tc.want || truncated != tc.truncated {
			t.Errorf("%s and %s: got %q and %t", tc.query, tc.body, placed(issues), truncated)
		}
	}
}

func TestReadingStopsOnceThereAreIssuesEnough(t *testing.T) {
	calls := 0
	refused := c.Check(c.Integer(), func(int) error {
		calls++
		return errors.Invalid("refused", "")
	})
	reader, _ := codec.NewReader(input(t, c.Field("list", c.Array(refused))), reflect.TypeFor[object](), model.Input)
	for _, body := range []string{`{"list":[1,2,3,4,5,6]}`, strings.Repeat("list=1&", 6)} {
		calls = 0
		reader.Read(message(t, map[model.Place]string{model.Body: body}), &model.Limits{Depth: 3, Issues: 2}, nil)
		if calls != 3 {
			t.Errorf("%s: %d items were read, and the third shows that the list of issues is truncated", body, calls)
		}
	}
}

func TestACheckOnTheWholeInput(t *testing.T) {
	type pair struct{ Low, High int }
	fields := c.Object(c.Field("low", c.Integer()).In(c.Query), c.Field("high", c.Integer()), c.Optional("other", c.Integer()))
	block := input(t, c.Extend(c.Check(fields, func(p pair) error {
		if p.Low > p.High {
			return errors.Invalid("too_high", "", "low")
		}
		return nil
	})))
	for body, want := range map[string]string{`{"high":2}`: "", `{"high":1}`: "query/low too_high", `{"high":1,"other":""}`: "body/other type_invalid"} {
		if _, issues := codectest.Read[object](t, block, message(t, map[model.Place]string{model.Query: "low=2", model.Body: body})); placed(issues) != want {
			t.Errorf("%s: got %q, want %q", body, placed(issues), want)
		}
	}
}

func TestAGuardRefusesLookalikes(t *testing.T) {
	block := input(t, action.IgnoreUnknown(), c.Optional("limit", c.Integer()).In(c.Query), c.Optional("name", c.String()))
	for refused, want := range map[read.Lookalikes]string{
		read.NoLookalikes:       "",
		read.InOtherCase:        "body/NAME field_unknown",
		read.InOtherCaseOrPlace: "body/NAME field_unknown, body/Limit field_unknown",
	} {
		guard, _ := codec.NewGuard(block, refused)
		if issues, _ := guard.Read(codectest.JSON(`{"NAME":1,"Limit":1,"other":1}`), new(model.DefaultLimits()), nil); placed(issues) != want {
			t.Errorf("got %q, want %q", placed(issues), want)
		}
	}
}

func TestAnAnswerIsReadAsAClientWould(t *testing.T) {
	never := func(int) error { return errors.Invalid("never", "") }
	typ := codectest.Type(t, c.Object(
		c.Field("id", c.Check(c.Integer(), never)).ReadOnly(), c.Field("secret", c.String()).WriteOnly(),
		c.Field("size", c.Integer().Default(1).DefaultOnNull()),
	).IgnoreUnknown())
	for text, want := range map[string]string{
		`{"id":1,"size":1}`:             "",
		`{}`:                            "field_missing /id, field_missing /size",
		`{"id":1,"size":null}`:          "value_null /size",
		`{"id":1,"size":1,"secret":""}`: "field_unknown /secret",
		`{"id":`:                        "input_malformed",
	} {
		if got := codectest.Summary(new(codec.SampleReader).Issues(typ, []byte(text), model.Output)); got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}
