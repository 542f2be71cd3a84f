package names

import (
	"slices"
	"strings"
	"testing"
)

func TestWords(t *testing.T) {
	for name, want := range map[string]string{
		"user_id": "user id", "userId": "user id", "UserID": "user id", "HTTPServer": "http server", "aB": "a b", "ABc": "a bc",
		"line_1": "line 1", "line1Total": "line1 total", "--a..b  c": "a b c", "ÉtéÀ": "été à", "e\u0301_a": "e\u0301 a", "_": "",
	} {
		if got := strings.Join(Words(name), " "); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestFormat(t *testing.T) {
	for name, want := range map[string][]string{
		"user_id":  {"user_id", "userId", "UserId", "user-id", "user_id"},
		"lineID":   {"lineID", "lineId", "LineId", "line-id", "line_id"},
		"line_1":   {"line_1", "line1", "Line1", "line-1", "line_1"},
		"été_à":    {"été_à", "étéÀ", "ÉtéÀ", "été-à", "été_à"},
		"_destroy": slices.Repeat([]string{"_destroy"}, 5),
		"@a_b":     slices.Repeat([]string{"@a_b"}, 5),
		"":         slices.Repeat([]string{""}, 5),
	} {
		for i, format := range KeyFormats() {
			if got := Format(name, format); got != want[i] {
				t.Errorf("%s in %s: got %s, want %s", name, format, got, want[i])
			}
		}
	}
}

func TestNearest(t *testing.T) {
	long := strings.Repeat("x", longestName)
	candidates := []string{"id", "age", "name", "names", "user_id", "quantity", long}
	for name, want := range map[string]string{
		"ID": "id", "User-Id": "user_id", "names": "names",
		"ix": "", "ago": "age", "ages": "age", "axx": "", // one slip is allowed from three letters on
		"naem": "name", "anme": "name", "namex": "name", "nxmx": "",
		"quanti": "quantity", "quant": "", "xxantity": "quantity", "quantityxx": "quantity", "xxxntity": "", // and two from six
		long[1:] + "y": long, long + "x": "",
	} {
		if got := Nearest(name, candidates); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestDistance(t *testing.T) {
	for _, tc := range []struct {
		a, b string
		want int
	}{{"", "", 0}, {"", "ab", 2}, {"a", "b", 1}, {"ab", "ba", 1}, {"abc", "bc", 1}, {"abcd", "badc", 2}, {"abc", "cab", 2}, {"kitten", "sitting", 3}} {
		if distance(tc.a, tc.b) != tc.want || distance(tc.b, tc.a) != tc.want {
			t.Errorf("%q and %q: got %d and %d, want %d", tc.a, tc.b, distance(tc.a, tc.b), distance(tc.b, tc.a), tc.want)
		}
	}
}

func TestWording(t *testing.T) {
	taken := func(name string) bool { return name == "a" || name == "b" || name == "b_2" }
	for _, tc := range []struct{ got, want string }{
		{Unused("c", "_", taken), "c"},
		{Unused("a", "_", taken), "a_2"},
		{Unused("b", "_", taken), "b_3"},
		{Count(0, "key"), "0 keys"},
		{Count(1, "key"), "1 key"},
		{Count(2, "key"), "2 keys"},
		{Suggest("naem", []string{"name"}), `; did you mean "name"?`},
		{Suggest("other", []string{"name"}), ""},
		{Pascal("_show-pet"), "ShowPet"},
	} {
		if tc.got != tc.want {
			t.Errorf("got %q, want %q", tc.got, tc.want)
		}
	}
}

func TestNearestTakesTheClosestAndThenTheFirst(t *testing.T) {
	for want, candidates := range map[string][]string{
		"quantitx": {"quantixx", "quantitx", "xuantity"},
		"quantity": {"quantitx", "quantity", "QUANTITY"},
	} {
		if got := Nearest("quantity", candidates); got != want {
			t.Errorf("among %q: got %s, want %s", candidates, got, want)
		}
	}
}
