package read_test

import (
	"encoding/json"
	"io"
	"testing"
	"time"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

// seen keeps the JSON that its method is given.
type seen string

func (s *seen) UnmarshalJSON(text []byte) error {
	*s = seen(text)
	return nil
}

type picky struct{}

func (*picky) UnmarshalJSON([]byte) error { return io.ErrUnexpectedEOF }

func TestAMethodGetsWhatWasChecked(t *testing.T) {
	typ := c.Object(c.Field("unit_price", c.Decimal().Min("0")), c.Field("count", c.Integer().Default(1))).IgnoreUnknown()
	codectest.Of[seen](t, typ, camelCase).
		Reads(`{"extra":1, "unitPrice":1.50}`, `{"unitPrice":1.50,"count":1}`).Reads(`{"count":2.0,"unitPrice":0}`, `{"unitPrice":0,"count":2}`).
		ReadsText("v[unitPrice]=.5", `{"unitPrice":0.5,"count":1}`).Refuses(`{"unitPrice":-1}`, "number_too_small /unitPrice").
		Refuses(`{"unitPrice":1,"COUNT":-1}`, "field_unknown /COUNT") // encoding/json would take it for count
	codectest.Of[json.RawMessage](t, typ).Reads(`{"COUNT":-1,"unit_price":1}`, json.RawMessage(`{"unit_price":1,"count":1}`))
	codectest.Of[seen](t, c.DateTime(), action.TimePrecision(time.Second)).Reads(`"2024-01-01t10:00:00.5+02:00"`, `"2024-01-01T10:00:00.5+02:00"`)
	codectest.Of[seen](t, c.Integer().Quoted()).ReadsText("v=5", `"5"`)
	codectest.Of[seen](t, c.Unknown()).Reads(`[ 1.0 ]`, `[ 1.0 ]`).Refuses(`[1,]`, "input_malformed")
}

func TestMethodsAreHonouredAtAnyDepth(t *testing.T) {
	type deep struct{ ByName map[string][]*c.Opt[seen] }
	codectest.Of[deep](t, c.Object(c.Field("by_name", c.Record(c.Array(c.Boolean()))))).
		ReadsText("v[by_name][a]=yes", deep{map[string][]*c.Opt[seen]{"a": {new(c.Some[seen]("true"))}}})
}

func TestAMethodIsToldOfNull(t *testing.T) {
	codectest.Of[seen](t, c.Integer().Nullable()).Reads(`null`, `null`)
	codectest.Of[*seen](t, c.Integer().Nullable()).Reads(`null`, nil)
	codectest.Of[seen](t, c.Integer()).Refuses(`null`, "value_null")
}

func TestAMethodMayRefuse(t *testing.T) {
	codectest.Of[[]picky](t, c.Array(c.Integer())).Refuses(`[1,"x"]`, "value_invalid /0, type_invalid /1").RefusesText("v=1", "value_invalid /v/0")
	type either struct {
		First  *picky
		Second *int
	}
	codectest.Of[either](t, c.Union(c.Integer(), c.Integer())).Reads(`1`, either{Second: new(1)})
}

// snakeTagged is tagged with declared names, and doubles its price.
type snakeTagged struct {
	ID        string `json:"id"`
	UnitPrice int    `json:"unit_price"`
}

func (s *snakeTagged) UnmarshalJSON(text []byte) error {
	type plain snakeTagged
	var read plain
	err := json.Unmarshal(text, &read)
	*s = snakeTagged{UnitPrice: 2 * read.UnitPrice}
	return err
}

// basket has its tags with declared names only further in.
type basket struct {
	Next  *basket                          `json:"next"`
	Lines map[string][]*c.Opt[snakeTagged] `json:"lines"`
}

func (b *basket) UnmarshalJSON(text []byte) error {
	type plain basket
	return json.Unmarshal(text, (*plain)(b))
}

func TestAMethodGetsTheNamesThatItsTagsHave(t *testing.T) {
	line := c.Union(c.Boolean(), c.Object(c.Field("unit_price", c.Integer())))
	named := c.Define("basket", c.Object(c.Optional("next", c.Ref("basket")), c.Field("lines", c.Record(c.Array(line)))))
	codectest.Of[basket](t, c.Ref("basket"), named, camelCase).
		Reads(`{"lines":{"a":[{"unitPrice":1}]}}`, basket{Lines: map[string][]*c.Opt[snakeTagged]{"a": {new(c.Some(snakeTagged{UnitPrice: 2}))}}})
	codectest.Of[snakeTagged](t, line, camelCase).Reads(`{"unitPrice":1}`, snakeTagged{UnitPrice: 2})
}

func TestAMethodAtTheTopGetsTheBodyAlone(t *testing.T) {
	block := codectest.Action(t, action.Input(c.Field("id", c.String()), c.Field("unit_price", c.Integer().Default(1))), camelCase).Input
	for want, body := range map[int]codec.Part{2: {}, 4: {JSON: []byte(`{"unitPrice":2}`)}, 6: {Text: codectest.Form(t, "unitPrice=3")}} {
		got, issues := codectest.Read[snakeTagged](t, block, &codec.Message{Path: codec.Part{Text: codectest.Form(t, "id=a")}, Body: body})
		if issues != nil || got != (snakeTagged{"a", want}) {
			t.Errorf("got %+v and %v, want the price %d", got, issues, want)
		}
	}
}
