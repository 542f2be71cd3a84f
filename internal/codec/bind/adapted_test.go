package bind_test

import (
	"database/sql"
	"encoding/json"
	"testing"
	"time"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

// A verbatim is its own JSON.
type verbatim string

func (v verbatim) MarshalJSON() ([]byte, error) { return []byte(v), nil }

func TestAVariantWithAMethodGetsItsTag(t *testing.T) {
	type payment struct{ Card *verbatim }
	typ := c.Discriminated("paid_by", c.Variant("card", c.Object(c.Field("last4", c.String()), c.Optional("id", c.Integer()).ReadOnly())))
	pair := codectest.Of[payment](t, typ, action.KeyFormat(action.CamelCase))
	for _, text := range []verbatim{
		`{"last4":"*","id":1}`, `{"last4":"*","id":1,"paid_by":""}`, `{"last4":"*","id":1,"paid_by":"card"}`, `{"last4":"*","id":1,"paidBy":"card"}`,
	} {
		pair.Writes(payment{&text}, `{"paidBy":"card","last4":"*","id":1}`)
	}
	pair.WritesBroken(payment{new(verbatim(`{"paidBy":"cash","last4":"*"}`))}, `{"paidBy":"cash","last4":"*"}`, "value_invalid /paidBy")
}

func TestAMethodsJSONIsTheVariantThatDropsLeast(t *testing.T) {
	small := c.Object(c.Optional("a", c.Integer()))
	large := c.Object(c.Optional("a", c.Integer()), c.Field("b", c.Integer()))
	for _, union := range []c.Type{c.Union(small, large), c.OneOf(small, large)} {
		codectest.Of[verbatim](t, c.Array(union)).Writes(`[{"a":1},{"a":1,"b":2},{"b":2,"secret":3}]`, `[{"a":1},{"a":1,"b":2},{"b":2}]`)
	}
}

// A stamp reads RFC 3339, and writes its time in a layout.
type stamp struct {
	sql.NullTime
	layout string
}

func (s stamp) MarshalJSON() ([]byte, error) { return json.Marshal(s.Time.Format(s.layout)) }

func (s *stamp) UnmarshalJSON(text []byte) error {
	s.Valid = true
	return json.Unmarshal(text, &s.Time)
}

func TestAColumnsTimeIsSpelledAsTheContractSays(t *testing.T) {
	at := func(instant time.Time, layout string) stamp {
		return stamp{sql.NullTime{Time: instant, Valid: true}, layout}
	}
	codectest.Of[stamp](t, c.DateTime()).
		Writes(at(noon, "2006-01-02T15:04:05"), `"2024-01-02T12:00:00Z"`).
		Writes(at(noon, "2006-01-02T00:00:00Z"), `"2024-01-02T00:00:00Z"`).
		WritesBroken(at(noon, "2006"), `"2024"`, "type_invalid")
	codectest.Of[stamp](t, c.Date()).
		Writes(at(noon, time.RFC3339), `"2024-01-02"`).Reads(`"2024-01-02"`, at(noon.Truncate(24*time.Hour), ""))
}
