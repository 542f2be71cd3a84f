package middleware_test

import (
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
)

func TestCheckFunctions(t *testing.T) {
	even := c.Check(c.Integer().Min(0).Nullable(), func(n int) error {
		if n%2 != 0 {
			return errors.Invalid("odd", "Must be even")
		}
		return nil
	})
	type span struct{ StartsAt, EndsAt int }
	ordered := func(s span) error {
		if s.EndsAt < s.StartsAt {
			return errors.Join(errors.Invalid("too_early", "Must follow the start", "ends_at"), errors.Invalid("reversed", "Is reversed"))
		}
		return nil
	}
	spanFields := c.Check(c.Object(c.Field("starts_at", c.Integer().Default(5)), c.Field("ends_at", c.Integer()).As("until"), c.Optional("label", c.String())), ordered)
	lower := c.Check(c.String(), func(s string) error {
		if s != strings.ToLower(s) {
			return errors.New("must be lower case")
		}
		return nil
	})
	body := echoing(t, "POST /", action.Input(
		c.Optional("even", even), c.Optional("spans", c.Array(spanFields)),
		c.Optional("word", lower), c.Optional("either", c.Union(even, c.Number().Min(100))),
	))
	for _, tc := range []struct{ contentType, body, want string }{
		{jsonType, `{"even":2,"spans":[{"until":9}]}`, `{"even":2,"spans":[{"starts_at":5,"ends_at":9}]}`},
		{jsonType, `{"even":null}`, `{"even":null}`},
		{jsonType, `{"even":3,"word":"A"}`, "400 odd/even value_invalid/word"},
		{jsonType, `{"even":-1}`, "400 number_too_small/even"},
		{jsonType, `{"spans":[{"until":9},{"until":1}]}`, "400 too_early/spans/1/until reversed/spans/1"},
		{jsonType, `{"spans":[{"until":1,"label":7}]}`, "400 type_invalid/spans/0/label"},
		{jsonType, `{"either":101}`, `{"either":101}`},
		{jsonType, `{"either":3}`, "400 odd/either"},
		{formType, `even=3&spans[0][until]=1`, "400 odd/even too_early/spans/0/until reversed/spans/0"},
	} {
		wantOutcome(t, send(body, "POST /", tc.contentType, tc.body), tc.want)
	}

	whole := echoing(t, "GET /", action.Input(c.Extend(spanFields)))
	wantOutcome(t, send(whole, "GET /?until=7", "", ""), `{"starts_at":5,"ends_at":7}`)
	refused := send(whole, "GET /?until=1", "", "")
	if wantOutcome(t, refused, "400 too_early/until reversed"); problemIn(refused).Issues[0].In != "query" {
		t.Errorf("the issue has the wrong place: %s", refused.Body)
	}
}
