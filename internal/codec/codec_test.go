package codec_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

var camelCase = action.KeyFormat(action.CamelCase)

func TestOnlyTheFirstReaderOfAnInputRunsChecks(t *testing.T) {
	refused := c.Check(c.Integer(), func(int) error { return errors.Invalid("refused", "") })
	block := codectest.Action(t, action.Input(c.Field("a", refused), c.Field("b", c.Union(refused, c.Number())))).Input
	goType := reflect.TypeFor[map[string]any]()
	made := func(reader *codec.Reader, _ []string) *codec.Reader { return reader }
	for i, tc := range []struct {
		reader *codec.Reader
		issues string
		b      any
	}{
		{made(codec.NewReader(block, goType, model.Input)), "refused /a", 1.0},
		{made(codec.NewRereader(block, goType, bind.Options{})), "", 1.0}, // they still pick the variant
		{made(codec.NewReader(block, goType, model.Output)), "", int64(1)},
		{made(codec.NewRereader(block, goType, bind.Options{Direction: model.Output})), "", int64(1)},
	} {
		var got map[string]any
		issues, _ := tc.reader.Read(codectest.JSON(`{"a":1,"b":1}`), new(model.DefaultLimits()), &got)
		if codectest.Summary(issues) != tc.issues || got["b"] != tc.b {
			t.Errorf("reader %d: got %#v and %v", i, got, issues)
		}
	}
}

func TestAPlanIsNeverUsedOnAnotherGoType(t *testing.T) {
	reader, _ := codec.NewReader(codectest.Action(t, action.Input()).Input, reflect.TypeFor[struct{}](), model.Input)
	defer func() {
		if got := recover(); got != "codec: got *int for *struct {}" {
			t.Errorf("got %v", got)
		}
	}()
	reader.Read(new(codec.Message), new(model.DefaultLimits()), new(int))
}

func TestWhatAWriterTakes(t *testing.T) {
	block := codectest.Action(t, action.Output(c.Optional("all", c.Array(c.Integer())).In(c.Payload))).Success().Block
	type holder struct{ All []int }
	for want, answer := range map[string]*codec.Answer{
		"[1]": codectest.Write(t, block, []int{1}),
		"[2]": codectest.Write(t, block, &[]int{2}),
		"[3]": codectest.Write(t, block, &holder{[]int{3}}),
		"":    codectest.Write[*[]int](t, block, nil),
	} {
		if string(answer.Body) != want || answer.Issues != nil {
			t.Errorf("got %s and %v, want %s", answer.Body, answer.Issues, want)
		}
	}
	for want, goType := range map[string]reflect.Type{"the handler returns any": reflect.TypeFor[*any](), "use a slice": reflect.TypeFor[int]()} {
		if _, mismatches := codec.NewWriter(block, goType); len(mismatches) != 1 || !strings.Contains(mismatches[0], want) {
			t.Errorf("%s: got %q, want %q", goType, mismatches, want)
		}
	}
}

func TestTheWireFormOfASample(t *testing.T) {
	typ := codectest.Type(t, c.Object(
		c.Field("unit_price", c.Decimal()), c.Field("big_id", c.Integer().Quoted().Default(7)),
		c.Field("id", c.Integer()).ReadOnly(), c.Field("pin", c.Integer()).WriteOnly(),
	).IgnoreUnknown(), camelCase)
	for declared, want := range map[string]string{
		`{"unit_price":"1.50"}`:                      `{"unitPrice":1.50,"bigId":"7"}`,
		`{"pin":3,"id":2,"big_id":1,"unit_price":0}`: `{"unitPrice":0,"bigId":"1","id":2,"pin":3}`,
		`{"unit_price":1,"bigId":1}`:                 "/bigId: field_unknown: Unknown field",
	} {
		wire, err := new(codec.SampleReader).WireForm(typ, &model.Sample{Declared: []byte(declared)})
		if err != nil && err.Error() != want || err == nil && wire.String() != want {
			t.Errorf("%s: got %v and %v, want %s", declared, wire, err, want)
		}
	}
}

func TestAnEchoHasDeclaredNames(t *testing.T) {
	block := codectest.Action(t, action.Input(c.Field("unit_price", c.Decimal()), c.Field("pin", c.Integer()).WriteOnly()), camelCase).Input
	values, _ := codectest.Read[map[string]any](t, block, codectest.JSON(`{"unitPrice":1.50,"pin":1}`))
	if got := codec.NewEcho(block).Write(values); string(got) != `{"unit_price":1.50,"pin":1}` {
		t.Errorf("got %s", got)
	}
}
