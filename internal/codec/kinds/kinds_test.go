package kinds_test

import (
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

const anID = "01234567-89ab-cdef-0123-456789abcdef"

var (
	leapDay = c.LocalDate{Year: 2024, Month: time.February, Day: 29}
	noon    = time.Date(2024, time.February, 29, 12, 0, 0, 0, time.UTC)
)

func TestAnAnyHoldsTheUsualGoType(t *testing.T) {
	for _, tc := range []struct {
		typ  c.Type
		text string
		want any
	}{
		{c.String(), `"a"`, "a"},
		{c.Enum("a"), `"a"`, "a"},
		{c.Integer(), `1`, int64(1)},
		{c.Number(), `1`, 1.0},
		{c.Decimal(), `1.0`, exact("1.0")},
		{c.Boolean(), `false`, false},
		{c.Date(), `"2024-02-29"`, leapDay},
		{c.DateTime(), `"2024-02-29T12:00:00Z"`, noon},
		{c.HTTPDate(), `"Thu, 29 Feb 2024 12:00:00 GMT"`, noon},
		{c.Time(), `"12:30:00"`, c.LocalTime{Hour: 12, Minute: 30}},
		{c.UUID(), `"` + anID + `"`, uuid.MustParse(anID)},
		{c.Binary(), `"YQ=="`, c.File{Data: []byte("a")}},
		{c.Literal("a"), `"a"`, "a"},
		{c.Literal(true), `true`, true},
	} {
		codectest.Of[any](t, tc.typ).Carries(tc.text, tc.want).Refuses(`null`, "value_null")
	}
}

func TestString(t *testing.T) {
	type name string
	codectest.Of[name](t, c.String().Max(3)).
		Carries(`""`, "").Carries(`"é\n\""`, "é\n\"").Rejects(`"abcd"`, "abcd", "string_too_long").Refuses(`1`, "type_invalid").
		ReadsText("v=+a+", " a ").ReadsText("v=", "").WritesBroken("\xff", `"\ufffd"`, "value_invalid")
	codectest.Of[name](t, c.Enum("a", "b")).
		Carries(`"b"`, "b").Rejects(`"B"`, "B", "value_invalid").Refuses(`1`, "type_invalid").RefusesText("v=+a", "value_invalid /v")
	codectest.Of[string](t, c.Literal("a")).Rejects(`"b"`, "b", "value_invalid").Refuses(`1`, "value_invalid").Refuses(`{}`, "value_invalid")
}

func TestBoolean(t *testing.T) {
	codectest.Of[bool](t, c.Boolean()).
		Carries(`true`, true).Refuses(`1`, "type_invalid").Refuses(`"true"`, "type_invalid").
		ReadsText("v=+ON+", true).ReadsText("v=no", false).RefusesText("v=2", "type_invalid /v")
	codectest.Of[bool](t, c.Literal(false)).Carries(`false`, false).Rejects(`true`, true, "value_invalid").RefusesText("v=on", "value_invalid /v")
}

func TestDate(t *testing.T) {
	codectest.Of[c.LocalDate](t, c.Date()).
		Carries(`"0000-01-01"`, c.LocalDate{Month: 1, Day: 1}).ReadsText("v=+2024-02-29", leapDay).Refuses(`20240229`, "type_invalid").
		Rejects(`"2023-02-29"`, c.LocalDate{Year: 2023, Month: 2, Day: 29}, "type_invalid").
		Rejects(`"0000-00-00"`, c.LocalDate{}, "type_invalid").
		Rejects(`"10000-01-01"`, c.LocalDate{Year: 10000, Month: 1, Day: 1}, "type_invalid").
		Rejects(`"2024-257-01"`, c.LocalDate{Year: 2024, Month: 257, Day: 1}, "type_invalid")
	lateInTheWest := time.Date(2024, 2, 29, 23, 0, 0, 0, time.FixedZone("", -8*3600))
	codectest.Of[time.Time](t, c.Date()).Carries(`"2024-02-29"`, leapDay.In(time.UTC)).Writes(lateInTheWest, `"2024-02-29"`)
}

func TestTime(t *testing.T) {
	codectest.Of[c.LocalTime](t, c.Time()).
		Reads(`"09:05"`, c.LocalTime{Hour: 9, Minute: 5}).Carries(`"00:00:01.25"`, c.LocalTime{Second: 1, Nanosecond: 25e7}).
		Rejects(`"24:00:00"`, c.LocalTime{Hour: 24}, "type_invalid").
		WritesBroken(c.LocalTime{Nanosecond: 1e9}, `"00:00:00.1"`, "type_invalid")
}

func TestDateTime(t *testing.T) {
	east := time.FixedZone("", 2*3600)
	codectest.Of[time.Time](t, c.DateTime()).
		Reads(`"2024-02-29T14:00:00+02:00"`, noon.In(east)).Writes(noon.In(east), `"2024-02-29T12:00:00Z"`).
		Carries(`"2024-02-29T12:00:00.25Z"`, noon.Add(250*time.Millisecond)).
		Refuses(`"2024-02-29 12:00:00Z"`, "type_invalid").ReadsText("v=2024-02-29+14:00+02:00", noon.In(east)).
		Carries(`"0000-01-01T00:00:00+02:00"`, time.Date(0, 1, 1, 0, 0, 0, 0, east)). // in UTC it is in the year -1
		Rejects(`"10000-01-01T00:00:00Z"`, time.Date(10000, 1, 1, 0, 0, 0, 0, time.UTC), "type_invalid")
}

func TestTimePrecision(t *testing.T) {
	for unit, fractions := range map[time.Duration][2]string{
		time.Second:      {"", ""},
		time.Millisecond: {".000", ".999"},
		time.Microsecond: {".000000", ".999999"},
		time.Nanosecond:  {".000000000", ".999999999"},
	} {
		almostNext := noon.Add(time.Second - 1)
		codectest.Of[time.Time](t, c.DateTime(), action.TimePrecision(unit)).
			Writes(noon, `"2024-02-29T12:00:00`+fractions[0]+`Z"`).Writes(almostNext, `"2024-02-29T12:00:00`+fractions[1]+`Z"`).
			Reads(`"2024-02-29T12:00:00.999999999Z"`, almostNext)
	}
}

func TestHTTPDate(t *testing.T) {
	date := codectest.Of[time.Time](t, c.HTTPDate()).
		ReadsText("v=Thu, 29 Feb 2024 12:00:00 GMT", noon).
		Writes(noon.Add(time.Millisecond).In(time.FixedZone("", 3600)), `"Thu, 29 Feb 2024 12:00:00 GMT"`).
		Refuses(`"2024-02-29T12:00:00Z"`, "type_invalid").RefusesText("v=Fri, 30 Feb 2024 12:00:00 GMT", "type_invalid /v").
		Rejects(`"Sat, 01 Jan 10000 00:00:00 GMT"`, time.Date(10000, 1, 1, 0, 0, 0, 0, time.UTC), "type_invalid")
	for _, obsolete := range []string{"Thursday, 29-Feb-24 12:00:00 GMT", "Thu Feb 29 12:00:00 2024"} {
		date.ReadsText("v="+obsolete, noon).Refuses(`"`+obsolete+`"`, "type_invalid")
	}
	// An HTTP date is in GMT. Another zone must not be read as if it were.
	date.RefusesText("v=Thursday, 29-Feb-24 12:00:00 PST", "type_invalid /v")
}

func TestUUID(t *testing.T) {
	type petID uuid.UUID
	codectest.Of[petID](t, c.UUID()).Reads(`"`+strings.ToUpper(anID)+`"`, petID(uuid.MustParse(anID))).Refuses(`"0123"`, "type_invalid")
}

func TestDescribe(t *testing.T) {
	for want, typ := range map[string]c.Type{
		"an integer":                        c.Integer(),
		`"a"`:                               c.Literal("a"),
		"JSON or text":                      c.Unknown(),
		"a number or an object or an array": c.Union(c.Number(), c.Decimal(), c.Object(), c.Record(c.String()), c.Array(c.String())),
	} {
		if got := kinds.Describe(codectest.Type(t, typ)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestHint(t *testing.T) {
	for _, tc := range []struct {
		typ        c.Type
		text, want string
	}{
		{c.Number(), "3,14", "point before decimals"},
		{c.Number(), "pi", ""},
		{c.Boolean(), "maybe", "true, 1, yes or on"},
		{c.DateTime(), "2024-02-29T12:00:00", "offset is missing"},
		{c.DateTime(), "today", ""},
		{c.UUID(), "1,2", ""},
	} {
		got := kinds.Hint(codectest.Type(t, tc.typ), []byte(tc.text))
		if !strings.Contains(got, tc.want) || (got == "") != (tc.want == "") {
			t.Errorf("%s: got %q, want %q", tc.text, got, tc.want)
		}
	}
}
