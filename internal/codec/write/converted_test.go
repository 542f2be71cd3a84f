package write_test

import (
	"encoding/json"
	"errors"
	"io"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

// says is a type whose method writes this JSON.
type says string

func (s says) MarshalJSON() ([]byte, error) { return []byte(s), nil }

type card struct{ Number string }

func (c *card) MarshalJSON() ([]byte, error) {
	if len(c.Number) < 4 {
		return nil, io.ErrUnexpectedEOF
	}
	return json.Marshal(object{"number": "…" + c.Number[len(c.Number)-4:]})
}

var cardType = c.Object(c.Field("number", c.String()))

func TestMethodsAreHonouredAtAnyDepth(t *testing.T) {
	const masked = `{"number":"…5678"}`
	secret := card{"12345678"}
	type wallet struct{ Cards map[string][]c.Opt[*card] }
	codectest.Of[wallet](t, c.Object(c.Field("cards", c.Record(c.Array(cardType))))).
		Writes(wallet{map[string][]c.Opt[*card]{"a": {c.Some(&secret)}}}, `{"cards":{"a":[`+masked+`]}}`)
	codectest.Of[any](t, c.Union(c.String(), cardType)).Writes(secret, masked)
	codectest.Of[any](t, c.Unknown()).Writes([]any{&secret}, `[`+masked+`]`)

	atTheTop := codectest.Write(t, codectest.Action(t, action.Output(cardType)).Success().Block, secret)
	if string(atTheTop.Body) != masked || atTheTop.Issues != nil {
		t.Errorf("at the top: got %s and %v", atTheTop.Body, atTheTop.Issues)
	}
}

func TestWhatAMethodWritesPassesTheContract(t *testing.T) {
	typ := c.Object(
		c.Field("unit_price", c.Decimal().Min("0")), c.Field("count", c.Integer().Default(1)),
		c.Field("secret", c.String()).WriteOnly(), c.Optional("parts", c.Array(cardType)),
	)
	const want = `{"unitPrice":1.50,"count":1}`
	codectest.Of[says](t, typ, camelCase).
		Writes(`{"unitPrice":1.50}`, want).Writes(`{"extra":1,"unit_price":"1.50","secret":"s"}`, want).
		WritesBroken(`{"unitPrice":-1,"secret":"s","extra":1,"parts":[{"number":"1","pin":2}]}`, `{"unitPrice":-1,"parts":[{"number":"1"}]}`, "number_too_small /unitPrice").
		WritesBroken(`[{"secret":"s"}]`, `[]`, "type_invalid").WritesBroken(`null`, `null`, "value_null")
	codectest.Of[json.RawMessage](t, typ, camelCase).
		Writes(json.RawMessage(` {"unitPrice": 1.50} `), want).
		WritesBroken(json.RawMessage(`{"unitPrice":1,"extra":1}`), `{"unitPrice":1}`, "field_unknown /extra").
		WritesBroken(json.RawMessage(`{"unitPrice":`), `null`, "type_invalid")
	codectest.Of[says](t, c.Discriminated("paid_by", c.Variant("cash", c.Object())), camelCase).Writes(`{"paid_by":"cash"}`, `{"paidBy":"cash"}`)
	codectest.Of[says](t, c.Union(c.Boolean(), c.Integer().Quoted())).Writes(`5`, `"5"`)
	codectest.Of[says](t, c.Object(c.Field("a", c.Unknown()), c.Field("b", c.Integer()))).WritesBroken(`{"a":{"x":[1]}}`, `{"a":{"x":[1]}}`, "field_missing /b")
	codectest.Of[says](t, c.Integer().Nullable()).Writes(`null`, `null`)
}

func TestAMethodThatFailsLosesTheAnswer(t *testing.T) {
	if answer := codectest.Of[[]card](t, c.Array(cardType)).Write([]card{{"1"}}); !errors.Is(answer.Err, io.ErrUnexpectedEOF) {
		t.Errorf("got %s and %v", answer.Body, answer.Err)
	}
}

func TestUnknownJSON(t *testing.T) {
	type held struct{ A json.RawMessage }
	codectest.Of[held](t, c.Object(c.Field("a", c.Unknown()))).
		Writes(held{json.RawMessage("{\"b\":\r\n1.50}")}, `{"a":{"b":  1.50}}`).Writes(held{}, `{"a":null}`).
		WritesBroken(held{json.RawMessage(`1,"admin":true`)}, `{"a":null}`, "type_invalid /a")
	codectest.Of[held](t, c.Object(c.Optional("a", c.Unknown()))).Writes(held{}, `{}`)
	codectest.Of[any](t, c.Unknown()).Writes(object{"price": decimal.New(150, -2)}, `{"price":"1.50"}`)
}
