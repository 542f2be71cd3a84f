package printable

import (
	"testing"
)

func TestLine(t *testing.T) {
	for text, want := range map[string]string{
		`plain "text" \ naïve 😀`: `plain "text" \ naïve 😀`,
		"\x1b[2J":                `\x1b[2J`,
		"a\r\nb\tc":              `a\r\nb\tc`,
		"\x7f\u009b\u202e":       `\x7f\u009b\u202e`,
		"\xff\ufffd":             `\xff` + "\ufffd",
	} {
		if got := Line(text); got != want || Is(text) != (text == want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestExcerpt(t *testing.T) {
	for body, want := range map[string]string{
		"":         "",
		"a\n b":    "a b",
		"abcd":     "abcd",
		"abcde":    "abcd [...]",
		"abc😀":     "abc [...]",
		"\x1b[2Jx": `\x1b[2J [...]`,
	} {
		if got := Excerpt([]byte(body), 4); got != want {
			t.Errorf("%q: got %s, want %s", body, got, want)
		}
	}
}

func TestExcerptStepsBackByOneCharacterAtMost(t *testing.T) {
	for _, tc := range []struct {
		body  string
		limit int
		want  string
	}{
		{"a😀", 4, "a [...]"},
		{"😀", 3, " [...]"},
		{"a", 0, " [...]"},
		{"\x80\x80", 1, " [...]"},
		{"a\x80\x80\x80\x80\x80\x80", 6, `a\x80 [...]`},
	} {
		if got := Excerpt([]byte(tc.body), tc.limit); got != tc.want {
			t.Errorf("%d bytes of %q: got %s, want %s", tc.limit, tc.body, got, tc.want)
		}
	}
}
