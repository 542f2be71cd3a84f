package scalar

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"
)

func TestDatesAreRealDays(t *testing.T) {
	for _, year := range []int{0, 1900, 2000, 2023, 2024, 9999} {
		for month := range 14 {
			for day := range 33 {
				text := fmt.Sprintf("%04d-%02d-%02d", year, month, day)
				_, err := time.Parse(time.DateOnly, text)
				y, m, d, ok := ParseDate([]byte(text))
				if ok != (err == nil) || ok && string(AppendDate(nil, y, m, d)) != text {
					t.Errorf("%s: got %d, %d, %d and %t", text, y, m, d, ok)
				}
			}
		}
	}
}

// damaged returns text with each byte in turn replaced by the neighbours of the
// digits, cut off, and lengthened.
func damaged(text string) (all []string) {
	for i := range text {
		for _, other := range "/:;x" {
			if byte(other) != text[i] {
				all = append(all, text[:i]+string(other)+text[i+1:])
			}
		}
		all = append(all, text[:i])
	}
	return append(all, text+"0", " "+text)
}

func TestEveryByteOfADateCounts(t *testing.T) {
	for _, text := range damaged("2000-01-10") {
		if _, _, _, ok := ParseDate([]byte(text)); ok {
			t.Errorf("%q was accepted", text)
		}
	}
	for _, text := range damaged("2000-01-10T10:00:00.5+01:00") {
		for _, loose := range []bool{false, true} {
			if _, ok := ParseDateTime([]byte(text), loose); ok {
				t.Errorf("%q was accepted; loose is %t", text, loose)
			}
		}
	}
}

func TestParseClock(t *testing.T) {
	for text, want := range map[string]Clock{
		"00:00": {}, "23:59": {23, 59, 0, 0}, "09:05:59": {9, 5, 59, 0}, "01:02:00.9": {1, 2, 0, 900_000_000},
		"01:02:03.123456789": {1, 2, 3, 123_456_789}, "01:02:03.0000000019": {1, 2, 3, 1},
	} {
		if got, ok := ParseClock([]byte(text)); !ok || got != want {
			t.Errorf("%s: got %v and %t, want %v", text, got, ok, want)
		}
	}
	for _, text := range []string{"", "1", "12", "12:", "1:00", "24:00", "12:60", "12-00", "12:00:", "12:00:6", "12:00:60", "12:00:00.", "12:00:00,5", "12:00.5", "12:00Z"} {
		if _, ok := ParseClock([]byte(text)); ok {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestParseDateTime(t *testing.T) {
	const refused = ""
	for _, tc := range []struct{ text, strict, loose string }{
		{"2024-02-29T12:30:45Z", "12:30:45Z", "12:30:45Z"},
		{"2024-02-29t12:30:45.25z", "12:30:45.25Z", "12:30:45.25Z"},
		{"2024-02-29T12:30:45+23:59", "12:30:45+23:59", "12:30:45+23:59"},
		{"2024-02-29T12:30:45-00:30", "12:30:45-00:30", "12:30:45-00:30"},
		{"2024-02-29T12:30:45+00:00", "12:30:45Z", "12:30:45Z"},
		{"2024-02-29 12:30:45Z", refused, "12:30:45Z"},
		{"2024-02-29T12:30:45 02:00", refused, "12:30:45+02:00"},
		{"2024-02-29T12:30Z", refused, "12:30:00Z"},
		{"2024-02-29T12:30:45", refused, refused},
		{"2024-02-29T23:59:60Z", refused, refused},
		{"2024-02-29T12:30:45+24:00", refused, refused},
		{"2024-02-29T12:30:45+01:60", refused, refused},
		{"2024-02-29T12:30:45+0100", refused, refused},
		{"2024-02-29T12:30:45ZZ", refused, refused},
		{"2024-02-29TZ", refused, refused},
		{"2023-02-29T12:30:45Z", refused, refused},
	} {
		for loose, want := range map[bool]string{false: tc.strict, true: tc.loose} {
			instant, ok := ParseDateTime([]byte(tc.text), loose)
			if got := instant.Format(time.RFC3339Nano); ok != (want != refused) || ok && got != "2024-02-29T"+want {
				t.Errorf("%s, loose %t: got %s and %t, want %q", tc.text, loose, got, ok, want)
			}
		}
	}
}

func TestLacksOffset(t *testing.T) {
	for text, want := range map[string]bool{"2024-02-29T12:30:45": true, "2024-02-29 12:30": true, "2024-02-29T12:30:45Z": false, "2024-02-29": false} {
		if LacksOffset([]byte(text)) != want {
			t.Errorf("%s: want %t", text, want)
		}
	}
}

func TestAppendUTCAgreesWithTime(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	first, last := time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC), time.Date(9999, 12, 31, 23, 59, 59, 999_999_999, time.UTC)
	instants := []time.Time{first, last, time.Unix(0, 0), time.Unix(-1, 1), {}}
	for range 5000 {
		nanoseconds := random.Int64N(1e9)
		nanoseconds -= nanoseconds % int64(powersOfTen[random.IntN(10)])
		instants = append(instants, time.Unix(first.Unix()+random.Int64N(last.Unix()-first.Unix()), nanoseconds).In(time.FixedZone("", 3600)))
	}
	for decimals, layout := range map[int]string{
		AllDecimals: time.RFC3339Nano, 0: time.RFC3339, 3: "2006-01-02T15:04:05.000Z", 9: "2006-01-02T15:04:05.000000000Z",
	} {
		for _, instant := range instants {
			if got, ok := AppendUTC(nil, instant, decimals); !ok || string(got) != instant.UTC().Format(layout) {
				t.Fatalf("%v with %d decimals: got %s", instant, decimals, got)
			}
		}
	}
	for _, beyond := range []time.Time{first.Add(-1), last.Add(1)} {
		if got, ok := AppendUTC(nil, beyond, 0); ok || got != nil {
			t.Errorf("%v: got %s", beyond, got)
		}
	}
}
