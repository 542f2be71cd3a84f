package scalar

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func compareShortFloat(t *testing.T, digits uint64, decimals uint8) {
	t.Helper()
	decimals %= 20
	want, _ := strconv.ParseFloat(fmt.Sprintf("%de-%d", digits, decimals), 64)
	got, negated := ShortFloat(digits, int32(decimals), false), ShortFloat(digits, int32(decimals), true)
	if got != want || negated != -want {
		t.Fatalf("%d with %d decimals: got %v and %v, want ±%v", digits, decimals, got, negated, want)
	}
}

func TestShortFloatAgreesWithStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for decimals := range uint8(20) {
		for _, digits := range []uint64{0, 1, 1<<53 - 1, 1 << 53, 1<<53 + 1, 1<<53 + 3, 1<<54 + 2, 1 << 63, 1<<63 + 1<<10, 1<<63 + 1<<10 + 1, math.MaxUint64} {
			compareShortFloat(t, digits, decimals)
		}
		for range 2000 {
			compareShortFloat(t, random.Uint64()>>random.IntN(16), decimals)
		}
	}
}

func FuzzShortFloat(f *testing.F) {
	f.Add(uint64(1990), uint8(2))
	f.Add(uint64(9007199254740993), uint8(1))
	f.Fuzz(compareShortFloat)
}

func TestAppendFloat(t *testing.T) {
	for value, want := range map[float64]string{
		0: "0", 1: "1", -0.5: "-0.5", 19.9: "19.9", 100: "100", 1.01: "1.01", 1.001: "1.001", 0.000001: "0.000001", 0.0000001: "0.0000001",
		999999999.999999: "999999999.999999", 1e9: "1000000000", 0.30000000000000004: "0.30000000000000004",
		1e20: "100000000000000000000", 1e21: "1e21", -1.5e300: "-1.5e300", 1e-22: "1e-22", 5e-324: "5e-324",
	} {
		if got := string(AppendFloat([]byte("0"), value)); got != "0"+want {
			t.Errorf("%v: got %s after the 0, want %s", value, got, want)
		}
	}
}

func compareAppendFloat(t *testing.T, value float64) {
	t.Helper()
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return
	}
	got := string(AppendFloat(nil, value))
	if want := number(t, strconv.FormatFloat(value, 'e', -1, 64)).String(); got != want {
		t.Fatalf("%v: got %s, want %s", value, got, want)
	}
}

func TestAppendFloatAgreesWithStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 20_000 {
		compareAppendFloat(t, math.Float64frombits(random.Uint64()))
		price := float64(random.Int64()>>random.IntN(63)) / math.Pow10(random.IntN(9))
		compareAppendFloat(t, price)
		compareAppendFloat(t, -math.Nextafter(price, 0))
	}
}

// Near a power of two the steps differ, and with few bits set a decimal can be a tie.
func TestAppendFloatAtEveryExponent(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for exponent := -14; exponent <= 56; exponent++ {
		power := math.Ldexp(1, exponent)
		for _, value := range []float64{math.Nextafter(power, 0), power, math.Nextafter(power, math.Inf(1))} {
			compareAppendFloat(t, value)
		}
		for range 1000 {
			compareAppendFloat(t, power*(1+random.Float64()))
			compareAppendFloat(t, math.Float64frombits(math.Float64bits(power)|random.Uint64()<<random.IntN(52)%(1<<52)))
		}
	}
}

func FuzzAppendFloat(f *testing.F) {
	for _, seed := range []float64{19.9, 1e-7, 999999999.999999, 1e20, math.MaxFloat64} {
		f.Add(seed)
	}
	f.Fuzz(compareAppendFloat)
}

func TestAppendUintAgreesWithStrconv(t *testing.T) {
	for _, power := range powersOfTen {
		for _, u := range []uint64{power - 1, power, power + 1, 1234567890123456789 % power} {
			if got, want := string(AppendUint(nil, u)), strconv.FormatUint(u, 10); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		}
	}
}

func TestHasNoExponent(t *testing.T) {
	for f, want := range map[float64]bool{0: false, math.Nextafter(1e-19, 0): false, 1e-19: true, math.Nextafter(1e20, 0): true, 1e20: false} {
		if HasNoExponent(f) != want || HasNoExponent(-f) != want {
			t.Errorf("±%v: want %t", f, want)
		}
	}
}
