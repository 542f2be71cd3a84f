package bind_test

import (
	"database/sql"
	"encoding/json"
	"io"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

func of[T any]() reflect.Type { return reflect.TypeFor[T]() }

func wantMismatch(t *testing.T, goType reflect.Type, got []string, want string) {
	t.Helper()
	if want == "" && got != nil || want != "" && (len(got) != 1 || !strings.Contains(got[0], want)) {
		t.Errorf("%s: got %q, want %q", goType, got, want)
	}
}

type (
	promoted struct{ Name string }
	selfish  *selfish
)

func TestMismatches(t *testing.T) {
	const fits, likewise = "", "likewise"
	text, integer := c.String(), c.Integer()
	named := c.Object(c.Field("name", text))
	either := c.Union(integer, text)
	tagged := c.Discriminated("kind", c.Variant("a_b", named))
	for _, tc := range []struct {
		typ              c.Type
		goType           reflect.Type
		reading, writing string
	}{
		{integer, of[string](), "the contract has an integer, but Go has string; use int64", likewise},
		{c.UUID(), of[int](), "the contract has a uuid, but Go has int; use uuid.UUID", likewise},
		{text, of[time.Time](), "use string", likewise},
		{text, of[selfish](), "use string", likewise},
		{c.Number(), of[int](), "use float64", fits},
		{c.HTTPDate(), of[int](), "use time.Time", likewise},
		{c.Decimal(), of[float64](), "use decimal.Decimal", likewise},
		{integer, of[int32](), "the contract allows -9223372036854775808, but int32 holds only", fits},
		{integer, of[uint64](), "holds only 0 to", fits},
		{integer.Min(0), of[uint64](), fits, fits},
		{integer.Min(-128).Max(127), of[int8](), fits, fits},
		{integer.ExclusiveMin(-129).ExclusiveMax(128), of[int8](), fits, fits},
		{integer.Min(-129).Max(127), of[int8](), "allows -129", fits},
		{integer.Min(-128).Max(128), of[int8](), "allows 128", fits},
		{integer.EnforceFormat("int32"), of[int32](), fits, fits},
		{c.IntegerEnum(0, 255), of[uint8](), fits, fits},
		{c.IntegerEnum(0, 256), of[uint8](), "allows 256", fits},
		{integer, of[sql.NullInt16](), "add Min and Max", fits},
		{text.Nullable(), of[string](), "it is nullable, but string can't hold null", fits},
		{text.Nullable().Default("a").DefaultOnNull(), of[string](), fits, fits},
		{c.Binary(), of[string](), "use contract.File, contract.Content, []byte or io.Reader", likewise},
		{c.Binary(), of[io.ReadSeeker](), "use contract.File", fits},
		{c.Binary(), of[*strings.Reader](), "use contract.File", fits},
		{c.Unknown(), of[*func()](), "use json.RawMessage or any", likewise},
		{c.Unknown(), of[map[string]int](), fits, fits},
		{c.Array(text), of[string](), "an array, but Go has string; use a slice", likewise},
		{c.Array(text).Max(3), of[[2]string](), "add Max(2)", fits},
		{c.Record(text), of[[]string](), "use a map whose keys", likewise},
		{c.Record(text), of[map[float64]string](), "use a map whose keys", likewise},
		{named, of[int](), "use a struct or a map[string]any", likewise},
		{named, of[map[int]string](), "use a struct or a map[string]any", likewise},
		{named, of[map[string]int](), `field "name": the contract has a string`, likewise},
		{c.Array(named), of[[]struct{ Name int }](), `field "name" (struct { Name int }.Name): the contract has a string`, likewise},
		{named, of[struct{}](), `has no field for "name"; add an exported one`, likewise},
		{named, of[struct{ Nane string }](), `did you mean "Nane"?`, likewise},
		{named, of[struct{ name string }](), "its field name is not exported", likewise},
		{named, of[struct {
			Name string `json:"-"`
		}](), `is tagged json:"-"`, likewise},
		{named, of[struct{ *promoted }](), "behind an unexported embedded pointer", fits},
		{c.Object(c.Field("id", text).ReadOnly()), of[struct{}](), fits, `no field for "id"`},
		{c.Object(c.Field("pin", text).WriteOnly()), of[struct{}](), `no field for "pin"`, fits},
		{named.OtherKeys(text), of[struct {
			Name string
			Rest map[string]int `json:",inline"`
		}](), "other keys", likewise},
		{either, of[bool](), "use a struct with one pointer for each variant, or any", likewise},
		{either, of[struct{ A *int }](), "the union has 2 variants, but struct { A *int } has 1", likewise},
		{either, of[struct{ A, B *int }](), "variant 2: the contract has a string", likewise},
		{either, of[struct {
			A *int
			B string
		}](), "no pointer field for the variant 2; add one, such as Choice *T", likewise},
		{tagged, of[struct{ Other *promoted }](), "no pointer field for the variant a_b; add one, such as AB *T", likewise},
		{tagged, of[promoted](), fits, fits},
		{c.Check(text, func(int) error { return nil }), of[string](), "check function: the contract has a string", fits},
		{c.Check(named, func(struct{}) error { return nil }), of[any](), fits, fits},
		{c.Check(named, func(struct{ Nane string }) error { return nil }), of[any](), "did you mean", fits},
		{c.Check(either, func(struct{}) error { return nil }), of[any](), "the union has 2 variants", fits},
	} {
		if tc.writing == likewise {
			tc.writing = tc.reading
		}
		for options, want := range map[bind.Options]string{{}: tc.reading, {Writes: true, Direction: model.Output}: tc.writing} {
			binder := bind.New(options)
			binder.Slot(codectest.Type(t, tc.typ), tc.goType)
			wantMismatch(t, tc.goType, binder.Mismatches(), want)
		}
	}
}

func TestAUint64NeedsItsOwnType(t *testing.T) {
	typ := codectest.Declared(t, `{"type": "integer", "min": 0, "max": 9223372036854775808}`)
	for goType, want := range map[reflect.Type]string{of[uint64](): "", of[int64](): "or use uint64", of[uint32](): "or use uint64"} {
		binder := bind.New(bind.Options{})
		binder.Slot(typ, goType)
		wantMismatch(t, goType, binder.Mismatches(), want)
	}
}

func TestMismatchesOfABlock(t *testing.T) {
	name := c.Field("name", c.String())
	for _, tc := range []struct {
		parts  []action.Part
		goType reflect.Type
		want   string
	}{
		{nil, of[struct{}](), ""},
		{nil, of[promoted](), "the action declares none here"},
		{[]action.Part{name}, of[*promoted](), "without the *"},
		{[]action.Part{name}, of[[]promoted](), "one field with .In(contract.Payload)"},
		{[]action.Part{name}, of[json.RawMessage](), "can hold one field, not all"},
	} {
		_, mismatches := codec.NewReader(codectest.Action(t, action.Input(tc.parts...)).Input, tc.goType, model.Input)
		wantMismatch(t, tc.goType, mismatches, tc.want)
	}
}

func TestIsPayloadItself(t *testing.T) {
	named := c.Object(c.Field("name", c.String()))
	for _, tc := range []struct {
		name   string
		typ    c.Type
		goType reflect.Type
		want   bool
	}{
		{"all", c.Array(named), of[[]promoted](), true},
		{"all", named, of[promoted](), true},
		{"name", named, of[promoted](), true},
		{"value", named, of[c.Opt[promoted]](), true},
		{"day", c.Date(), of[c.LocalDate](), true},
		{"name", c.Binary(), of[c.Content](), true},
		{"name", c.String(), of[promoted](), false},
		{"all", named, of[any](), false},
	} {
		payload := c.Field(tc.name, tc.typ).In(c.Payload)
		if got := bind.IsPayloadItself(codectest.Action(t, action.Input(payload)).Input, tc.goType); got != tc.want {
			t.Errorf("%s for the payload %q: got %t", tc.goType, tc.name, got)
		}
		if bind.IsPayloadItself(codectest.Action(t, action.Input(payload, c.Field("id", c.String()))).Input, tc.goType) {
			t.Errorf("%s stands for the payload %q beside another field", tc.goType, tc.name)
		}
	}
}

func TestStreams(t *testing.T) {
	for goType, want := range map[reflect.Type]bool{of[[]io.Reader](): true, of[[]*c.Content](): true, of[[]c.File](): false, of[any](): false} {
		binder := bind.New(bind.Options{})
		binder.Slot(codectest.Type(t, c.Array(c.Binary())), goType)
		if binder.Streams() != want {
			t.Errorf("%s: want %t", goType, want)
		}
	}
}

func TestWhichFieldIsMeant(t *testing.T) {
	type sample struct {
		UserID   int
		Exact    int `json:"user_id"`
		ByWire   int `json:"wireName"`
		Renamed  int `json:"other"`
		Line1    int
		Param    int `json:"-" param:"id"`
		URI      int `uri:"slug"`
		Query    int `query:"Q"`
		Form     int `form:"f"`
		Header   int `header:"X-Trace"`
		BothTags int `json:"both" form:"g"`
	}
	for _, tc := range []struct {
		declared model.Field
		want     string
	}{
		{model.Field{Name: "user_id"}, "Exact"},
		{model.Field{Name: "user-id"}, "UserID"},
		{model.Field{Name: "a", Wire: "wireName"}, "ByWire"},
		{model.Field{Name: "a", Wire: "Line1"}, ""},
		{model.Field{Name: "OTHER"}, "Renamed"},
		{model.Field{Name: "renamed"}, "Renamed"},
		{model.Field{Name: "line.1"}, "Line1"},
		{model.Field{Name: "param"}, ""},
		{model.Field{Name: "a", Wire: "id", In: model.Path}, "Param"},
		{model.Field{Name: "a", Wire: "id", In: model.Query}, ""},
		{model.Field{Name: "a", Wire: "slug", In: model.Path}, "URI"},
		{model.Field{Name: "line1", Wire: "q", In: model.Query}, "Query"},
		{model.Field{Name: "a", Wire: "f", In: model.Query}, "Form"},
		{model.Field{Name: "a", Wire: "f", In: model.Body}, "Form"},
		{model.Field{Name: "a", Wire: "g", In: model.Body}, ""},
		{model.Field{Name: "a", Wire: "x-trace", In: model.Header}, "Header"},
	} {
		got := ""
		if match := bind.FieldsFor(of[sample](), &tc.declared)[0]; match != nil {
			got = match.GoName
		}
		if got != tc.want {
			t.Errorf("%+v: got %q, want %q", tc.declared, got, tc.want)
		}
	}
	// A better match for a later field wins.
	matches := bind.FieldsFor(of[promoted](), &model.Field{Name: "name"}, &model.Field{Name: "Name"})
	if matches[0] != nil || matches[1] == nil {
		t.Errorf("got %v", matches)
	}
}

func TestLenientBinding(t *testing.T) {
	type existing struct {
		Small   int8
		Price   float64
		Note    string
		Tags    [1]string
		Untaken string
	}
	block := codectest.Action(t, action.Input(
		c.Optional("small", c.Integer()), c.Optional("price", c.Decimal()), c.Optional("note", c.String().Nullable()),
		c.Optional("tags", c.Array(c.String())), c.Optional("lacking", c.Integer()),
	)).Input
	reader, mismatches := codec.NewRereader(block, of[existing](), bind.Options{Lenient: true})
	wantMismatch(t, of[existing](), mismatches, "")
	for _, tc := range []struct {
		m      *codec.Message
		want   existing
		issues string
	}{
		{codectest.JSON(`{"small":1e2,"price":1.50,"note":null,"tags":["a","b"],"lacking":1}`), existing{100, 1.5, "", [1]string{"a"}, ""}, ""},
		{&codec.Message{Body: codec.Part{Text: codectest.Form(t, "small=007&price=.5&tags[]=a")}}, existing{7, 0.5, "", [1]string{"a"}, ""}, ""},
		{codectest.JSON(`{"small":128}`), existing{}, "value_invalid /small"},
	} {
		var got existing
		issues, _ := reader.Read(tc.m, new(model.DefaultLimits()), &got)
		if got != tc.want || codectest.Summary(issues) != tc.issues {
			t.Errorf("got %+v and %v, want %+v and %q", got, issues, tc.want, tc.issues)
		}
	}
}

func TestOnlyAStructOfVariantsHasATagField(t *testing.T) {
	union := codectest.Type(t, c.Discriminated("kind", c.Variant("card", c.Object())))
	type card struct{}
	for goType, want := range map[reflect.Type]bool{
		of[struct {
			Kind string
			Card *card
		}](): true,
		of[struct{ Kind string }](): false,
	} {
		binder := bind.New(bind.Options{})
		bound := binder.Slot(union, goType).Shape.(*bind.Union)
		if (bound.Tag != nil) != want || binder.Mismatches() != nil {
			t.Errorf("%s: got the tag %v and %q", goType, bound.Tag, binder.Mismatches())
		}
	}
}
