package kinds_test

import (
	"math"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

var exact = decimal.RequireFromString

func TestInteger(t *testing.T) {
	integer := codectest.Of[int64](t, c.Integer()).
		Carries(`0`, 0).Carries(`-1`, -1).
		Carries(`9223372036854775807`, math.MaxInt64).Carries(`-9223372036854775808`, math.MinInt64).
		Reads(`-0`, 0).Reads(`2.0`, 2).Reads(`1e3`, 1000).Reads(`150e-1`, 15).
		ReadsText("v=%2B4", 4).ReadsText("v=+007+", 7).ReadsText("v=1e3", 1000).ReadsText("v=2.0", 2)
	for sent, want := range map[string]string{
		`9223372036854775808`: "number_too_large", `-9223372036854775809`: "number_too_small", `1e400`: "number_too_large",
		`1.5`: "type_invalid", `"5"`: "type_invalid", `true`: "type_invalid", `[1]`: "type_invalid", `null`: "value_null",
		`1e401`: "value_invalid", strings.Repeat("1", 401): "value_invalid",
	} {
		integer.Refuses(sent, want)
	}
	for _, text := range []string{"1.5", "0x10", "1_000", "1,000", "one"} {
		integer.RefusesText("v="+text, "type_invalid /v")
	}
}

// wantEnds holds a Go integer type to the ends of its own range.
func wantEnds[T int8 | int16 | int32 | uint8 | uint16 | uint32](t *testing.T, least, greatest T, ends string) {
	t.Helper()
	codectest.Of[[]T](t, c.Array(c.Integer().Min(int64(least)).Max(int64(greatest)))).Carries(ends, []T{least, greatest, 1})
}

func TestEveryGoIntegerHoldsItsRange(t *testing.T) {
	wantEnds[int8](t, math.MinInt8, math.MaxInt8, `[-128,127,1]`)
	wantEnds[int16](t, math.MinInt16, math.MaxInt16, `[-32768,32767,1]`)
	wantEnds[int32](t, math.MinInt32, math.MaxInt32, `[-2147483648,2147483647,1]`)
	wantEnds[uint8](t, 0, math.MaxUint8, `[0,255,1]`)
	wantEnds[uint16](t, 0, math.MaxUint16, `[0,65535,1]`)
	wantEnds[uint32](t, 0, math.MaxUint32, `[0,4294967295,1]`)
	codectest.Of[uint8](t, c.Integer().Min(0).Max(255)).Refuses(`256`, "number_too_large").Refuses(`-1`, "number_too_small")
}

func TestIntegerBounds(t *testing.T) {
	for _, declared := range []string{
		`"min": 2, "max": 4`, `"exclusive_min": 1, "exclusive_max": 5`, `"min": 1.5, "max": 4.5`,
		`"exclusive_min": 1.5, "max": 4`, `"min": 2, "exclusive_max": 4.5`, `"min": 2, "max": 4, "multiple_of": 2`,
	} {
		codectest.OfDeclared[int](t, `{"type": "integer", `+declared+`}`).
			Rejects(`1`, 1, "number_too_small").Carries(`2`, 2).Carries(`4`, 4).Rejects(`5`, 5, "number_too_large").
			RefusesText("v=1", "number_too_small /v").ReadsText("v=2", 2)
	}
	codectest.OfDeclared[int64](t, `{"type": "integer", "min": -1e30, "max": 1e30}`).
		Carries(`-9223372036854775808`, math.MinInt64).Refuses(`1e19`, "number_too_large")
	codectest.Of[int64](t, c.Integer().MultipleOf(2)).Carries(`0`, 0).Rejects(`1`, 1, "value_invalid").Rejects(`-1`, -1, "value_invalid")
	codectest.Of[int64](t, c.IntegerEnum(2)).Rejects(`0`, 0, "value_invalid").Reads(`2.0`, 2)
}

func TestUint64(t *testing.T) {
	const declared = `{"type": "integer", "min": 0, "max": 18446744073709551615}`
	codectest.OfDeclared[uint64](t, declared).
		Carries(`0`, 0).Carries(`9223372036854775808`, 1<<63).Carries(`18446744073709551615`, math.MaxUint64).
		Reads(`1e19`, 1e19).ReadsText("v=18446744073709551615", math.MaxUint64).
		Refuses(`18446744073709551616`, "number_too_large").Refuses(`-1`, "number_too_small")
	codectest.OfDeclared[any](t, declared).Carries(`1`, uint64(1)).Carries(`18446744073709551615`, uint64(math.MaxUint64))
	// Without such bounds an integer is an int64, whatever holds it.
	codectest.Of[uint64](t, c.Integer().Min(0)).Rejects(`9223372036854775808`, 1<<63, "number_too_large")
}

func TestFloat(t *testing.T) {
	number := codectest.Of[float64](t, c.Number()).
		Carries(`0.1`, 0.1).Carries(`-2`, -2).Carries(`1.7976931348623157e308`, math.MaxFloat64).Reads(`1e-400`, 0).
		Refuses(`1.8e308`, "number_too_large").Refuses(`-1.8e308`, "number_too_small").Refuses(`"1"`, "type_invalid").
		ReadsText("v=.5", 0.5).ReadsText("v=5.", 5).ReadsText("v=1e-3", 0.001)
	for _, text := range []string{"3,14", "NaN", "Infinity"} {
		number.RefusesText("v="+text, "type_invalid /v")
	}
	for _, value := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		number.WritesBroken(value, `null`, "type_invalid")
	}
}

func TestFloatRulesApplyToTheDigitsThatWereSent(t *testing.T) {
	codectest.Of[float64](t, c.Number().Min(0.1).Max(0.3)).
		Carries(`0.1`, 0.1).Carries(`0.3`, 0.3).Rejects(`0.4`, 0.4, "number_too_large").
		Refuses(`0.099999999999999999`, "number_too_small").Refuses(`0.30000000000000000001`, "number_too_large")
	codectest.Of[float64](t, c.Number().MultipleOf(0.1)).Carries(`0.3`, 0.3).Rejects(`0.35`, 0.35, "value_invalid")
	// The handler must not get the bound itself, to which these digits round.
	codectest.Of[float64](t, c.Number().ExclusiveMin(0).ExclusiveMax(1)).
		Carries(`5e-324`, 5e-324).Refuses(`1e-400`, "number_too_small").Refuses(`0.99999999999999999`, "number_too_large")
}

func TestFloat32(t *testing.T) {
	codectest.Of[float32](t, c.Number()).
		Carries(`0.1`, 0.1).ReadsText("v=0.1", 0.1).Refuses(`3.5e38`, "number_too_large").Refuses(`-3.5e38`, "number_too_small").
		Reads(`1.00000005960464477539062500001`, 1.0000001). // through a float64 it would be 1
		WritesBroken(float32(math.NaN()), `null`, "type_invalid")
	codectest.Of[float32](t, c.Number().ExclusiveMax(0.1)).Refuses(`0.0999999999`, "number_too_large").Carries(`0.09999`, 0.09999)
}

func TestDecimalKeepsItsDigits(t *testing.T) {
	codectest.Of[decimal.Decimal](t, c.Decimal().Min("-1e30")).
		Carries(`19.90`, exact("19.90")).Carries(`-0.10`, exact("-0.10")).ReadsText("v=1.50", exact("1.50")).
		Carries(`123456789012345678901234.500`, exact("123456789012345678901234.500")).
		Refuses(`"1"`, "type_invalid").Rejects(`-1e31`, exact("-1e31"), "number_too_small")
}

func TestOtherNumbersInADecimal(t *testing.T) {
	codectest.Of[decimal.Decimal](t, c.Integer().Min(0)).
		Reads(`2.00`, exact("2")).Writes(exact("2.00"), `2`).Rejects(`1.5`, exact("1.5"), "type_invalid").
		Rejects(`9223372036854775808`, exact("9223372036854775808"), "number_too_large")
	codectest.Of[decimal.Decimal](t, c.Number()).
		Carries(`1.50`, exact("1.50")).Rejects(`1e309`, exact("1e309"), "number_too_large").Rejects(`-1e309`, exact("-1e309"), "number_too_small")
}

func TestQuoted(t *testing.T) {
	integer := codectest.Of[int64](t, c.Integer().Min(-5).Quoted()).
		Carries(`"9007199254740993"`, 9007199254740993).Carries(`"-5"`, -5).Rejects(`"-6"`, -6, "number_too_small").ReadsText("v=007", 7)
	for _, sent := range []string{`5`, `""`, `" 5"`, `"5 "`, `"+5"`, `"05"`, `"-0"`, `"5.0"`, `"5e0"`, `"5E0"`} {
		integer.Refuses(sent, "type_invalid")
	}
	codectest.Of[decimal.Decimal](t, c.Decimal().Quoted()).
		Carries(`"19.90"`, exact("19.90")).Refuses(`19.90`, "type_invalid").Refuses(`".5"`, "type_invalid")
	codectest.OfDeclared[float64](t, `{"type": "number", "quoted": true}`).
		Carries(`"0.5"`, 0.5).Reads(`"1e2"`, 100).Refuses(`0.5`, "type_invalid").Refuses(`"NaN"`, "type_invalid").
		WritesBroken(math.NaN(), `null`, "type_invalid")
	codectest.OfDeclared[bool](t, `{"type": "boolean", "quoted": true}`).
		Carries(`"true"`, true).Carries(`"false"`, false).ReadsText("v=yes", true).ReadsText("v", true).
		Refuses(`true`, "type_invalid").Refuses(`"yes"`, "type_invalid").Refuses(`"TRUE"`, "type_invalid")
}

func TestOptionalQuotes(t *testing.T) {
	codectest.OfDeclared[int](t, `{"type": "integer", "quotes_optional": true}`).Carries(`5`, 5).Reads(`"5"`, 5).Refuses(`"five"`, "type_invalid")
	codectest.OfDeclared[int](t, `{"type": "integer", "quoted": true, "quotes_optional": true}`).Carries(`"5"`, 5).Reads(`5`, 5)
}

func TestLiteralNumbers(t *testing.T) {
	codectest.Of[any](t, c.Literal(1)).Reads(`1.0`, int64(1)).Refuses(`2`, "value_invalid").Refuses(`1.5`, "value_invalid").Refuses(`"1"`, "value_invalid")
	codectest.Of[any](t, c.Literal(1.5)).Carries(`1.5`, exact("1.5")).Refuses(`1`, "value_invalid")
	codectest.Of[float64](t, c.Literal(1.5)).Carries(`1.5`, 1.5).Rejects(`2`, 2, "value_invalid")
}

func TestSinglesAreRoundedOnce(t *testing.T) {
	singles := codectest.Of[float32](t, c.Number())
	// As a float64 the first two are exactly halfway from one float32 to the next.
	singles.Reads(`1.000000059604644776`, 1.0000001).Reads(`1.000000059604644775`, 1).Carries(`0.1`, 0.1).Carries(`-16777216`, -16777216)
	singles.Writes(float32(math.Copysign(0, -1)), `0`).Carries(`1e30`, 1e30)
	codectest.Of[float32](t, c.Number().ExclusiveMin(0.1)).Rejects(`0.1`, 0.1, "number_too_small")
}
