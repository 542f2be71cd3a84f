package scalar

import (
	"errors"
	"math"
	"math/big"
	"regexp"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
)

func number(t *testing.T, text string) Number {
	t.Helper()
	n, err := ParseNumber([]byte(text))
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return n
}

func TestNumbersKeepTheirDigits(t *testing.T) {
	zeros := func(count int) string { return strings.Repeat("0", count) }
	for text, want := range map[string]string{
		"0": "0", "-0": "0", "0.00": "0.00", "0e5": "0", "+4": "4", "007": "7", ".5": "0.5", "5.": "5", "-19.90": "-19.90",
		"1e3": "1000", "1E+3": "1000", "1.5e1": "15", "15e-1": "1.5", "1e-3": "0.001", "1.50e-2": "0.0150", "1e09": "1000000000",
		"1e20": "1" + zeros(20), "1e21": "1e21", "12e21": "1.2e22", "-123e21": "-1.23e23",
		"1e-21": "0." + zeros(20) + "1", "1e-22": "1e-22", "1e400": "1e400", "1e-400": "1e-400",
		"9999999999999999999":       "9999999999999999999",
		"18446744073709551616":      "18446744073709551616",
		"-1234567890123456789.0100": "-1234567890123456789.0100",
		"1" + zeros(MaxDigits-1):    "1" + zeros(MaxDigits-1),
	} {
		n := number(t, text)
		if got := string(n.Append([]byte("["))); got != "["+want {
			t.Errorf("%s: got %s, want [%s", text, got, want)
		}
		if got := FromDecimal(n.Decimal()).String(); got != want {
			t.Errorf("%s through a decimal: got %s, want %s", text, got, want)
		}
	}
}

func TestWhatIsNoNumber(t *testing.T) {
	for want, texts := range map[error][]string{
		ErrNotNumber: {"", "-", "+", ".", "e1", "1e", "1e+", "1e1.5", "1e:", "1.2.3", "--1", "0x10", "1_000", "1,000", " 1", "1 ", "1:", "/1", "NaN", "Infinity", "１"},
		ErrTooLong:   {"1e401", "1e-401", "1e99999999999999999999", strings.Repeat("1", MaxDigits+1)},
	} {
		for _, text := range texts {
			if _, err := ParseNumber([]byte(text)); !errors.Is(err, want) {
				t.Errorf("%q: got %v, want %v", text, err, want)
			}
		}
	}
}

// edges are numbers at which the arithmetic changes its way.
var edges = []string{
	"0", "-0.0", "1", "-1", "1.0", "2", "0.1", "0.3", "0.30", "-0.3", "10", "1e1", "100e-1", "1e19", "1e20", "2e19", "1e-19", "1e-20", "1e400", "-1e-400",
	"9223372036854775807", "9223372036854775808", "-9223372036854775808", "-9223372036854775809", "9223372036854775807.0",
	"9999999999999999999", "10000000000000000000", "18446744073709551615", "18446744073709551616", "0.99999999999999999999999",
}

func compareArithmetic(t *testing.T, a, b string) {
	t.Helper()
	n, m := number(t, a), number(t, b)
	x, _ := new(big.Rat).SetString(a)
	y, _ := new(big.Rat).SetString(b)
	if got := n.Compare(m); got != x.Cmp(y) {
		t.Errorf("%s compared with %s gives %d", a, b, got)
	}
	if same := string(n.AppendIdentity(nil)) == string(m.AppendIdentity(nil)); same != (x.Cmp(y) == 0) {
		t.Errorf("%s and %s have the identities %s and %s", a, b, n.AppendIdentity(nil), m.AppendIdentity(nil))
	}
	if y.Sign() > 0 && n.IsMultipleOf(m) != new(big.Rat).Quo(x, y).IsInt() {
		t.Errorf("%s as a multiple of %s gives %t", a, b, n.IsMultipleOf(m))
	}
	if n.Sign() != x.Sign() || n.IsWhole() != x.IsInt() || n.Decimal().Rat().Cmp(x) != 0 {
		t.Errorf("%s has the sign %d, is whole: %t, and is the decimal %s", a, n.Sign(), n.IsWhole(), n.Decimal())
	}
	want, _ := x.Float64()
	if got, finite := n.Float(); got != want || finite == math.IsInf(want, 0) {
		t.Errorf("%s is the float %v, finite: %t", a, got, finite)
	}
	if !x.IsInt() {
		return
	}
	if i, fits := n.Int(); fits != x.Num().IsInt64() || fits && i != x.Num().Int64() {
		t.Errorf("%s is the int64 %d, fits: %t", a, i, fits)
	}
	if u, fits := n.Uint(); fits != x.Num().IsUint64() || fits && u != x.Num().Uint64() {
		t.Errorf("%s is the uint64 %d, fits: %t", a, u, fits)
	}
}

func TestArithmeticIsExact(t *testing.T) {
	for _, a := range edges {
		for _, b := range edges {
			compareArithmetic(t, a, b)
		}
	}
}

func FuzzNumber(f *testing.F) {
	for i, edge := range edges {
		f.Add(edge, edges[len(edges)-1-i])
	}
	spelling := regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)
	f.Fuzz(func(t *testing.T, a, b string) {
		_, errA := ParseNumber([]byte(a))
		_, errB := ParseNumber([]byte(b))
		if errors.Is(errA, ErrNotNumber) == spelling.MatchString(a) {
			t.Fatalf("%q: %v", a, errA)
		}
		if errA == nil && errB == nil {
			compareArithmetic(t, a, b)
		}
	})
}

func TestNumbersFromGoValues(t *testing.T) {
	for want, n := range map[string]Number{
		"0":                      FromInt(0),
		"-1":                     FromInt(-1),
		"-9223372036854775808":   FromInt(math.MinInt64),
		"18446744073709551615":   FromUint(math.MaxUint64),
		"-1.50":                  FromDigits(150, -2, true),
		"0.1":                    FromFloat(0.1),
		"-99999999999999999.99":  FromDecimal(decimal.RequireFromString("-99999999999999999.99")),
		"1.7976931348623157e308": FromFloat(math.MaxFloat64),
	} {
		if n.String() != want {
			t.Errorf("got %s, want %s", n, want)
		}
	}
}

func TestAZeroIsNeverPadded(t *testing.T) {
	for _, text := range []string{"0e1", "-0e1", "0e20", "0e21"} {
		if got := number(t, text).String(); got != "0" {
			t.Errorf("%s: got %s", text, got)
		}
	}
}

func TestParseDigits(t *testing.T) {
	for text, want := range map[string]int64{"0": 0, "9": 9, "007": 7, "999999999999999999": 999999999999999999} {
		if got, ok := ParseDigits([]byte(text)); !ok || got != want {
			t.Errorf("%s: got %d and %t", text, got, ok)
		}
	}
	for _, text := range []string{"", "/", ":", "-1", "1.0", "1000000000000000000"} {
		if _, ok := ParseDigits([]byte(text)); ok {
			t.Errorf("%q was accepted", text)
		}
	}
}
