package rebind

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/request"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

// checked returns the binder of an input on POST /things/:id, and a request that meets it.
func checked(t *testing.T, input action.Option, query, body string) (*Binder, Request) {
	t.Helper()
	act := codectest.Action(t, input)
	r := httptest.NewRequest(http.MethodPost, "/things/1?"+query, strings.NewReader(body))
	r.Header.Set("Content-Type", model.JSON)
	var parts request.Parts
	if problem := request.NewSplitter(act, request.Options{KeepBody: true}).Fill(&parts, r, request.Params{Values: []string{"1"}}); problem != nil {
		t.Fatal(problem)
	}
	return New(&model.API{InvalidStatus: http.StatusBadRequest}, act), Request{r, &parts.Message}
}

// decoding is a binder that reads the body and nothing else.
func decoding(r Request) Func {
	return func(target any) error { return json.NewDecoder(r.HTTP.Body).Decode(target) }
}

func shown(value any, err error) string {
	if err != nil {
		return codectest.Summary(errors.ProblemOf(err).Issues)
	}
	text, _ := json.Marshal(value)
	return string(text)
}

var paged = action.Input(c.Field("limit", c.Integer().Default(20)).In(c.Query), c.Optional("sort", c.String()).In(c.Query))

type page struct {
	Limit int8    `query:"limit" json:"limit"`
	Sort  *string `query:"sort" json:"sort"`
}

func TestCorrect(t *testing.T) {
	type (
		Page   = page
		nested struct{ Paging page }
		behind struct{ *Page }
	)
	preset := "preset"
	for _, tc := range []struct {
		target            any
		query, body, want string
	}{
		{&page{}, "limit=5", `{"limit":9}`, `{"limit":5,"sort":null}`},
		{&page{1, &preset}, "", `{"limit":9,"sort":"smuggled"}`, `{"limit":1,"sort":"preset"}`},
		{&page{}, "limit=128", `{"limit":9}`, "value_invalid /limit"},
		{new(*page), "limit=5", `{"limit":9}`, `{"limit":5,"sort":null}`},
		{&nested{}, "limit=5", `{"Paging":{"limit":9,"sort":"smuggled"}}`, `{"Paging":{"limit":5,"sort":null}}`},
		{&behind{}, "limit=5", `{}`, `{"limit":5,"sort":null}`},
		{&map[string]any{}, "limit=5", `{"limit":9,"sort":"smuggled","other":1}`, `{"limit":"5","other":1}`},
		{&map[string][]string{}, "limit=5", `{"limit":["9"]}`, `{"limit":["5"]}`},
		{&map[string]int{}, "limit=5", `{"limit":9}`, `{}`},
	} {
		b, r := checked(t, paged, tc.query, tc.body)
		if got := shown(tc.target, b.Correct(r, tc.target, decoding(r))); got != tc.want {
			t.Errorf("%T, ?%s, %s: got %s, want %s", tc.target, tc.query, tc.body, got, tc.want)
		}
	}
}

func TestCorrectPassesOnTheFailureOfTheAppsBinder(t *testing.T) {
	b, r := checked(t, paged, "limit=5", "{")
	for _, target := range []any{&page{}, &map[string]any{}, page{}, nil} {
		if err := b.Correct(r, target, func(any) error { return io.ErrUnexpectedEOF }); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("%T: got %v", target, err)
		}
	}
}

func TestNoReadOnlyFieldReachesTheAppsBinder(t *testing.T) {
	id, name := c.Optional("id", c.Integer()), c.Optional("name", c.String())
	owned := c.Object(id.ReadOnly(), name)
	for _, tc := range []struct {
		payload    c.Type
		body, want string
	}{
		{owned, `{"\u0069d":1,"name":"a"}`, `{"name":"a"}`},
		{c.Array(c.Record(owned.Nullable())), `[{"id":{"id":1},"b":null},{"c":{"id":2}}]`, `[{"b":null,"id":{}},{"c":{}}]`},
		{c.Object(c.Field("a", owned), c.Field("b", c.Unknown())), `{"a":{"id":1},"b":{"id":1}}`, `{"a":{},"b":{"id":1}}`},
		{c.Array(c.Union(owned, c.Object(id, c.Field("n", c.Integer())))), `[{"id":1},{"id":2,"n":3}]`, `[{},{"id":2,"n":3}]`},
		{c.Array(c.Discriminated("is", c.Variant("a", c.Object(id)), c.Variant("b", owned))), `[{"id":1,"is":"a"},{"id":2,"is":"b"}]`, `[{"id":1,"is":"a"},{"is":"b"}]`},
		{c.Ref("tree"), `{"below":[{"below":[{"id":1}]}]}`, `{"below":[{"below":[{}]}]}`},
	} {
		tree := c.Define("tree", c.Object(c.Optional("below", c.Array(c.Ref("tree"))), id.ReadOnly()))
		b, r := checked(t, action.Input(tree, c.Field("all", tc.payload).In(c.Payload)), "", tc.body)
		var target any
		if got := shown(&target, b.Correct(r, &target, decoding(r))); got != tc.want {
			t.Errorf("%s: got %s, want %s", tc.body, got, tc.want)
		}
		if again, _ := io.ReadAll(r.HTTP.Body); string(again) != tc.body {
			t.Errorf("%s: the handler can read %s", tc.body, again)
		}
	}
}

func TestFill(t *testing.T) {
	const notFilled = "not filled"
	preset := "preset"
	list := action.Input(c.Field("all", c.Array(c.Integer())).In(c.Payload))
	for _, tc := range []struct {
		input             action.Option
		target            any
		query, body, want string
	}{
		{paged, &page{}, "", "", `{"limit":20,"sort":null}`},
		{paged, &page{1, &preset}, "", "", `{"limit":20,"sort":"preset"}`},
		{paged, &page{1, &preset}, "limit=1e1&sort=a", "", `{"limit":10,"sort":"a"}`},
		{paged, &page{}, "limit=128", "", "value_invalid /limit"},
		{paged, &map[string]any{"old": 1}, "", "", `{"limit":20}`},
		{paged, page{}, "", "", notFilled},
		{paged, (*page)(nil), "", "", notFilled},
		{paged, new(int), "", "", notFilled},
		{list, &[]int{9, 9, 9}, "", "[1,2]", "[1,2]"},
		{list, &struct{ All []int }{}, "", "[1]", `{"All":[1]}`},
		{list, &struct{ Other int }{}, "", "[1]", notFilled},
		{action.Input(c.Field("all", c.Object(c.Field("n", c.Integer())).Nullable()).In(c.Payload)), &struct{ N int }{}, "", "null", `{"N":0}`},
	} {
		b, r := checked(t, tc.input, tc.query, tc.body)
		filled, err := b.Fill(r, tc.target, nil)
		got := shown(tc.target, err)
		if !filled {
			got = notFilled
		}
		if got != tc.want {
			t.Errorf("%T, ?%s, %s: got %s, want %s", tc.target, tc.query, tc.body, got, tc.want)
		}
	}
}

func TestFillLeavesWhatIsNotDeclaredToTheAppsBinder(t *testing.T) {
	var target struct {
		page
		Note string
	}
	b, r := checked(t, paged, "limit=5", `{"note":"a","limit":9,"sort":"smuggled"}`)
	_, err := b.Fill(r, &target, decoding(r))
	if got, want := shown(target, err), `{"limit":5,"sort":null,"Note":"a"}`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// A noted parameter keeps the text that it is given, and refuses "bad".
type (
	noted     struct{ Text string }
	notedList struct{ Texts []string }
)

func (n *noted) UnmarshalParam(text string) error {
	n.Text = text
	return map[string]error{"bad": io.EOF}[text]
}

func (n *notedList) UnmarshalParams(texts []string) error {
	n.Texts = append(n.Texts, texts...)
	return nil
}

func TestATypeThatParsesItselfGetsTheCheckedText(t *testing.T) {
	type params struct {
		One  *noted    `query:"one"`
		Flag noted     `query:"flag"`
		Many notedList `query:"many"`
	}
	input := action.Input(c.Optional("one", c.String()).In(c.Query), c.Optional("flag", c.Boolean()).In(c.Query), c.Optional("many", c.Array(c.String())).In(c.Query))
	for query, want := range map[string]string{
		"one=a&flag=0&flag=on&many=b&many=c": `{"One":{"Text":"a"},"Flag":{"Text":"on"},"Many":{"Texts":["b","c"]}}`,
		"one=bad":                            "value_invalid /one",
	} {
		target := &params{Many: notedList{[]string{"preset"}}}
		b, r := checked(t, input, query, "")
		_, err := b.Fill(r, target, nil)
		if got := shown(target, err); got != want {
			t.Errorf("%s: got %s, want %s", query, got, want)
		}
	}
}

func TestNamesOtherCharset(t *testing.T) {
	for parameters, want := range map[string]bool{"": false, "; a=b": false, "; charset=UTF-8": false, "; charset=latin1": true} {
		if namesOtherCharset(model.JSON+parameters) != want {
			t.Errorf("%q: want %t", parameters, want)
		}
	}
}

func TestWhatTheAppsBinderHasReadAlikeIsLeftAlone(t *testing.T) {
	input := action.Input(c.Optional("name", c.String()), c.Optional("NAME", c.String()), c.Optional("note", c.String().Nullable()))
	for body, want := range map[string]string{
		`{"name":"a"}`:            `{"name":"the binder's","note":"the binder's"}`,
		`{"name":"a","NAME":"b"}`: `{"name":"a","note":"the binder's"}`,
		`{"NAME":"b"}`:            `{"name":"preset","note":"the binder's"}`,
		`{"note":"a"}`:            `{"name":"the binder's","note":"a"}`,
	} {
		target := struct {
			Name string  `json:"name"`
			Note *string `json:"note"`
		}{Name: "preset"}
		b, r := checked(t, input, "", body)
		err := b.Correct(r, &target, func(any) error {
			target.Name, target.Note = "the binder's", new("the binder's")
			return nil
		})
		if got := shown(target, err); got != want {
			t.Errorf("%s: got %s, want %s", body, got, want)
		}
	}
}

func TestInnerStructsAreFilledByTheirTagsAlone(t *testing.T) {
	var target struct {
		Untagged struct{ Limit int }
		Behind   *page
		Hidden   page `json:"-"`
	}
	b, r := checked(t, paged, "limit=5", "")
	if _, err := b.Fill(r, &target, nil); err != nil || target.Untagged.Limit != 0 || target.Behind != nil || target.Hidden.Limit != 5 {
		t.Errorf("got %+v and %v", target, err)
	}
}

func TestFillRefusesWhatDoesNotFitAFieldWithAFormKeyOfItsOwn(t *testing.T) {
	type declared struct {
		Age int `json:"years" form:"age"`
	}
	type narrow struct {
		Age int8 `json:"years" form:"age"`
	}
	for body, want := range map[string]string{`{"years":127}`: `{"years":127}`, `{"years":128}`: "value_invalid /years"} {
		b, r := checked(t, action.Input(c.FromTags[declared]()), "", body)
		target := narrow{Age: 1} // one that has values is filled field by field
		_, err := b.Fill(r, &target, nil)
		if got := shown(&target, err); got != want {
			t.Errorf("%s: got %s, want %s", body, got, want)
		}
	}
}
