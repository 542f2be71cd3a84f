package contract_test

import (
	"encoding"
	"encoding/json"
	"fmt"
	"testing"
	"time"

	c "github.com/stipule-go/stipule/contract"
)

func TestOpt(t *testing.T) {
	for text, want := range map[string]struct {
		opt         c.Opt[int]
		or, updated int
	}{
		`{}`:         {c.Opt[int]{}, 7, 5},
		`{"v":null}`: {c.Null[int](), 7, 0},
		`{"v":2}`:    {c.Some(2), 2, 2},
	} {
		var got struct {
			V c.Opt[int] `json:"v,omitzero"`
		}
		err, updated := json.Unmarshal([]byte(text), &got), 5
		got.V.Update(&updated)
		if written, _ := json.Marshal(got); err != nil || got.V != want.opt || got.V.Or(7) != want.or || updated != want.updated || string(written) != text {
			t.Errorf("%s: got %+v, %d and %s, %v", text, got.V, updated, written, err)
		}
	}
}

func TestDatesAndTimesAsText(t *testing.T) {
	for _, tc := range []struct {
		target     encoding.TextUnmarshaler
		text, want string
	}{
		{new(c.LocalDate), "0001-02-28", "0001-02-28"},
		{new(c.LocalDate), "1900-02-29", ""},
		{new(c.LocalTime), "23:59", "23:59:00"},
		{new(c.LocalTime), "00:00:01.050", "00:00:01.05"},
		{new(c.LocalTime), "12:00:60", ""},
	} {
		if err := tc.target.UnmarshalText([]byte(tc.text)); (err != nil) != (tc.want == "") || err == nil && fmt.Sprint(tc.target) != tc.want {
			t.Errorf("%s: got %v, %v; want %q", tc.text, tc.target, err, tc.want)
		}
	}
	zone := time.FixedZone("", -8*3600)
	if got := c.DateOf(time.Date(2024, 1, 1, 23, 0, 0, 0, zone)).In(zone); !got.Equal(time.Date(2024, 1, 1, 8, 0, 0, 0, time.UTC)) {
		t.Errorf("the day starts at %v", got)
	}
}
