package jsonscan

import (
	"encoding/json"
	"math"
	"strconv"
	"strings"
	"testing"
)

func TestShortNumber(t *testing.T) {
	for text, want := range map[string]ShortNumber{
		"0":                     {},
		" \n-0":                 {Negative: true},
		" 9":                    {Digits: 9},
		"19.90":                 {Digits: 1990, Decimals: 2},
		"-0.05":                 {Digits: 5, Decimals: 2, Negative: true},
		"9999999999999999999":   {Digits: 9999999999999999999},
		"-9.999999999999999999": {Digits: 9999999999999999999, Decimals: 18, Negative: true},
	} {
		for _, rest := range []string{"", ",", ":", "/", "]"} {
			s := scannerOf(text + rest)
			if got, isShort := s.ShortNumber(); !isShort || got != want || string(s.Remaining()) != rest {
				t.Errorf("%q: got %+v and %t, with %q left", text+rest, got, isShort, s.Remaining())
			}
		}
	}
}

func TestShortNumberLeavesAllElseUnread(t *testing.T) {
	for _, text := range []string{
		"", "-", "+1", ".5", "1.", "1.e1", "00", "01", "-01", "1e1", "1E1", "1.5e1", `"1"`, "null",
		"10000000000000000000", "1.0000000000000000000",
	} {
		s := scannerOf(text)
		if _, isShort := s.ShortNumber(); isShort || s.Err() != nil || string(s.Remaining()) != text {
			t.Errorf("%q: got %t and %v, with %q left", text, isShort, s.Err(), s.Remaining())
		}
	}
}

func TestNumberLength(t *testing.T) {
	for _, tc := range []struct {
		text   string
		length int
		ok     bool
	}{
		{"0", 1, true}, {"-12,", 3, true}, {"012", 1, true}, {"-01", 2, true}, {"1.25x", 4, true}, {"1e5", 3, true},
		{"1E-5", 4, true}, {"0.5e+10]", 7, true}, {"1.2.3", 3, true},
		{"", 0, false}, {"-", 1, false}, {"+1", 0, false}, {".5", 0, false}, {"1.", 2, false}, {"1e", 2, false}, {"1e-", 3, false}, {"1e--1", 3, false},
	} {
		if length, ok := NumberLength([]byte(tc.text)); length != tc.length || ok != tc.ok {
			t.Errorf("%q: got %d and %t, want %d and %t", tc.text, length, ok, tc.length, tc.ok)
		}
	}
}

func FuzzShortNumber(f *testing.F) {
	for _, seed := range []string{"0", "-19.90", "1e3", "01", "1.", " 7 ", "9999999999999999999", "18446744073709551616", "0.1234567890123456", "1.5          ", "1.12345678e1", "1.1234567:"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s := scannerOf(text)
		got, isShort := s.ShortNumber()
		s.End()
		isShort = isShort && s.Err() == nil

		spelling, negative := strings.CutPrefix(strings.Trim(text, " \t\r\n"), "-")
		whole, fraction, _ := strings.Cut(spelling, ".")
		digits, err := strconv.ParseUint(whole+fraction, 10, 64)
		wantShort := json.Valid([]byte(text)) && err == nil && len(whole+fraction) <= 19
		want := ShortNumber{Digits: digits, Decimals: int32(len(fraction)), Negative: negative}
		if isShort != wantShort || isShort && got != want {
			t.Fatalf("%q: got %+v and %t, want %+v and %t", text, got, isShort, want, wantShort)
		}
	})
}

func FuzzInteger(f *testing.F) {
	for _, seed := range []string{"0", "-0", "-7", "01", "1.0", "1E3", "-", " 7 ", "999999999999999999", "1000000000000000000"} {
		f.Add(seed, int64(-7), int64(math.MaxInt64))
		f.Add(seed, int64(-6), int64(7))
		f.Add(seed, int64(0), int64(6))
	}
	f.Fuzz(func(t *testing.T, text string, least, greatest int64) {
		s := scannerOf(text)
		got, isRead := s.Integer(least, greatest)
		if !isRead && string(s.Remaining()) != text {
			t.Fatalf("%q: only %q is left", text, s.Remaining())
		}
		s.End()
		var want *int64
		isInteger := json.Unmarshal([]byte(text), &want) == nil && want != nil && *want > -1e18 && *want < 1e18
		wantRead := isInteger && *want >= least && *want <= greatest
		if (isRead && s.Err() == nil) != wantRead || wantRead && got != *want {
			t.Fatalf("%q: got %d and %t", text, got, isRead)
		}
	})
}
