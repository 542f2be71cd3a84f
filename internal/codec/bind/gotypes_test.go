package bind_test

import (
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/big"
	"net/http"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"

	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

var noon = time.Date(2024, 1, 2, 12, 0, 0, 0, time.UTC)

// wantNullable holds a wrapper to a value, to null, and to being left out.
func wantNullable[T any](t *testing.T, typ c.Type, text string, value T) {
	t.Helper()
	type held struct{ A T }
	codectest.Of[held](t, c.Object(c.Field("a", typ)).Lenient()).Carries(`{"a":`+text+`}`, held{value}).Carries(`{"a":null}`, held{}).Reads(`{}`, held{})
	codectest.Of[held](t, c.Object(c.Optional("a", typ))).Carries(`{}`, held{}).Refuses(`{"a":null}`, "value_null /a")
	codectest.Of[held](t, c.Object(c.Field("a", typ))).Rejects(`{}`, held{}, "field_missing /a")
}

// A column shows nothing but its methods for database/sql.
type column struct{ value driver.Value }

func (c *column) Scan(value any) error {
	if value == "refused" {
		return io.EOF
	}
	c.value = value
	return nil
}

func (c column) Value() (driver.Value, error) {
	if c.value == "broken" {
		return nil, io.EOF
	}
	return c.value, nil
}

func TestNullableWrappers(t *testing.T) {
	const id = "01234567-89ab-cdef-0123-456789abcdef"
	wantNullable(t, c.String(), `""`, sql.NullString{Valid: true})
	wantNullable(t, c.Boolean(), `false`, sql.NullBool{Valid: true})
	wantNullable(t, c.Integer().Min(0).Max(9), `7`, sql.NullInt16{Int16: 7, Valid: true})
	wantNullable(t, c.Number(), `0.5`, sql.NullFloat64{Float64: 0.5, Valid: true})
	wantNullable(t, c.DateTime(), `"2024-01-02T12:00:00Z"`, sql.NullTime{Time: noon, Valid: true})
	wantNullable(t, c.Array(c.String()), `["a"]`, sql.Null[[]string]{V: []string{"a"}, Valid: true})
	wantNullable(t, c.String(), `"a"`, &sql.NullString{String: "a", Valid: true})
	wantNullable(t, c.UUID(), `"`+id+`"`, uuid.NullUUID{UUID: uuid.MustParse(id), Valid: true})
	wantNullable(t, c.Decimal(), `19.90`, decimal.NewNullDecimal(decimal.New(1990, -2)))
	wantNullable(t, c.String(), `"a"`, column{"a"})
	wantNullable(t, c.Integer(), `1`, new(new(1)))
}

func TestColumns(t *testing.T) {
	codectest.Of[column](t, c.String()).
		Refuses(`"refused"`, "value_invalid").Writes(column{[]byte("a")}, `"a"`).WritesBroken(column{"broken"}, `null`, "type_invalid")
	codectest.Of[column](t, c.Integer().Max(5)).
		Reads(`5.0`, column{"5"}).Writes(column{int64(5)}, `5`).Rejects(`6`, column{int64(6)}, "number_too_large")
	codectest.Of[column](t, c.DateTime()).Carries(`"2024-01-02T12:00:00.5Z"`, column{noon.Add(time.Second / 2)})
	codectest.Of[column](t, c.Date()).Carries(`"2024-01-02"`, column{noon.Truncate(24 * time.Hour)})
	// A contract that declares the flag means the struct as encoding/json sees it.
	codectest.Of[sql.NullString](t, c.Object(c.Field("String", c.String()), c.Field("Valid", c.Boolean()))).
		Carries(`{"String":"a","Valid":false}`, sql.NullString{String: "a"})
}

// A level is a number whose text is a word.
type level int

func (l level) MarshalText() ([]byte, error) {
	if l < 0 {
		return nil, io.EOF
	}
	return []byte(strings.Repeat("*", int(l))), nil
}

func (l *level) UnmarshalText(text []byte) error {
	*l = level(len(text))
	return nil
}

// A shout is a string whose methods change its case.
type shout string

func (s shout) MarshalText() ([]byte, error) { return []byte(strings.ToLower(string(s))), nil }

func (s *shout) UnmarshalText(text []byte) error {
	*s = shout(strings.ToUpper(string(text)))
	return nil
}

func TestTextMethods(t *testing.T) {
	codectest.Of[level](t, c.String().Max(2)).
		Carries(`"**"`, 2).ReadsText("v=*", 1).Rejects(`"***"`, 3, "string_too_long").WritesBroken(-1, `null`, "type_invalid")
	codectest.Of[level](t, c.Integer()).Carries(`2`, 2)
	codectest.Of[shout](t, c.Enum(`"a"`)).Carries(`"\"a\""`, `"A"`)
	codectest.Of[map[shout]int](t, c.Record(c.Integer())).Reads(`{"a":1}`, map[shout]int{"A": 1}).Writes(map[shout]int{"A": 1}, `{"A":1}`)
	codectest.Of[map[level]int](t, c.Record(c.Integer())).Carries(`{"**":1}`, map[level]int{2: 1})
	codectest.Of[netip.Addr](t, c.String()).Carries(`"::1"`, netip.IPv6Loopback()).Refuses(`"home"`, "value_invalid").RefusesText("v=home", "value_invalid /v")
}

func TestATypeWithBothMethodsUsesTheOneThatFits(t *testing.T) {
	codectest.Of[*big.Int](t, c.Integer()).Carries(`12`, big.NewInt(12))
	codectest.Of[*big.Int](t, c.String()).Carries(`"12"`, big.NewInt(12))
	type stamped struct {
		time.Time
		Name string
	}
	codectest.Of[stamped](t, c.Object(c.Field("name", c.String()))).Carries(`{"name":"a"}`, stamped{Name: "a"})
	type money struct{ decimal.Decimal }
	codectest.Of[money](t, c.Decimal()).Carries(`19.90`, money{decimal.New(1990, -2)})
}

func TestValuesAsTheirText(t *testing.T) {
	codectest.Of[string](t, c.Time()).Reads(`"09:05"`, "09:05:00").Writes("09:05", `"09:05:00"`).WritesBroken("noon", `null`, "type_invalid")
	codectest.Of[string](t, c.DateTime()).Reads(`"2024-01-02t14:00:00+02:00"`, "2024-01-02T14:00:00+02:00")
	codectest.Of[string](t, c.Integer().Quoted().Max(5)).Carries(`"5"`, "5").Rejects(`"6"`, "6", "number_too_large")
	codectest.Of[json.Number](t, c.Decimal()).Carries(`19.90`, "19.90").Writes("", `0`).WritesBroken("x", `null`, "type_invalid")
	codectest.Of[json.Number](t, c.Integer()).Reads(`1e2`, "100").WritesBroken("1e30", `null`, "type_invalid")
	codectest.OfDeclared[json.Number](t, `{"type": "integer", "min": 1, "max": 18446744073709551615}`).
		Carries(`18446744073709551615`, json.Number(fmt.Sprint(uint64(math.MaxUint64))))
	codectest.Of[uint8](t, c.Decimal().Max("5")).Writes(5, `5`).WritesBroken(6, `6`, "number_too_large")
	codectest.Of[http.Cookie](t, c.String()).Reads(`"a=b"`, http.Cookie{Name: "a", Value: "b", Raw: "a=b"}).Refuses(`"a"`, "value_invalid")
}

type zeroAtOne int

func (z zeroAtOne) IsZero() bool { return z == 1 }

type zeroAtTwo int

func (z *zeroAtTwo) IsZero() bool { return *z == 2 }

// wantOmitted holds omitempty and omitzero to what encoding/json does with each value.
func wantOmitted[T any](t *testing.T, values ...T) {
	t.Helper()
	type tagged struct {
		Empty T `json:"empty,omitempty"`
		Zero  T `json:"zero,omitzero"`
		Both  T `json:"both,omitempty,omitzero"`
	}
	unknown := c.Unknown()
	pair := codectest.Of[tagged](t, c.Object(c.Optional("empty", unknown), c.Optional("zero", unknown), c.Optional("both", unknown)))
	for _, value := range values {
		want, _ := json.Marshal(tagged{value, value, value})
		pair.Writes(tagged{value, value, value}, string(want))
	}
}

func TestOmittingAgreesWithEncodingJSON(t *testing.T) {
	wantOmitted(t, "", "a")
	wantOmitted(t, false, true)
	wantOmitted(t, 0, 1<<32)
	wantOmitted[int64](t, 0, 1<<32)
	wantOmitted[uint8](t, 0, 1)
	wantOmitted(t, 0.0, 0.5)
	wantOmitted(t, nil, new(0))
	wantOmitted(t, nil, []int{}, []int{0})
	wantOmitted(t, nil, map[string]int{}, map[string]int{"": 0})
	wantOmitted(t, [1]int{}, [1]int{1})
	wantOmitted(t, [0]int{})
	wantOmitted(t, struct{ A int }{}, struct{ A int }{1})
	wantOmitted(t, time.Time{}, time.Time{}.In(time.FixedZone("", 3600)), noon)
	wantOmitted[any](t, nil, 0)
	wantOmitted[zeroAtOne](t, 0, 1, 2)
	wantOmitted[zeroAtTwo](t, 0, 1, 2)
	wantOmitted(t, nil, new(zeroAtOne(0)), new(zeroAtOne(1)))
	wantOmitted[interface{ IsZero() bool }](t, nil, (*zeroAtTwo)(nil), new(zeroAtTwo(2)), zeroAtOne(0), zeroAtOne(1))
}

func TestARequiredFieldIsNeverOmitted(t *testing.T) {
	type tagged struct {
		A int `json:"a,omitempty,omitzero"`
	}
	codectest.Of[tagged](t, c.Object(c.Field("a", c.Integer()))).Writes(tagged{}, `{"a":0}`)
	codectest.Of[tagged](t, c.Object(c.Optional("a", c.Integer().Default(5)))).Writes(tagged{}, `{"a":0}`)
}

func TestRecursiveGoTypes(t *testing.T) {
	type tree map[string][]tree
	codectest.Of[tree](t, c.Ref("tree"), c.Define("tree", c.Record(c.Array(c.Ref("tree"))))).
		Carries(`{"a":[{"b":[{}]},{}],"c":[]}`, tree{"a": {{"b": {{}}}, {}}, "c": {}})
}

func TestADecimalKeyKeepsItsDigits(t *testing.T) {
	codectest.Of[map[decimal.Decimal]int](t, c.Record(c.Integer())).Writes(map[decimal.Decimal]int{decimal.New(1990, -2): 1}, `{"19.90":1}`)
}
