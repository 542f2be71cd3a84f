package scalar

import (
	"strings"
	"testing"

	"github.com/google/uuid"
)

func TestParseBoolean(t *testing.T) {
	for _, tc := range []struct {
		texts     []string
		value, ok bool
	}{
		{[]string{"true", "1", "yes", "on", "TRUE", "Yes", "oN"}, true, true},
		{[]string{"false", "0", "no", "off", "FALSE", "fAlse", "Off"}, false, true},
		{[]string{"", "t", "y", "2", "01", "true ", "Z", "NULL", "FALSEY"}, false, false},
	} {
		for _, text := range tc.texts {
			if value, ok := ParseBoolean([]byte(text)); value != tc.value || ok != tc.ok {
				t.Errorf("%q: got %t and %t", text, value, ok)
			}
		}
	}
}

func TestUUID(t *testing.T) {
	const text = "01234567-89ab-cdef-f0e1-d2c3b4a59687"
	for _, spelling := range []string{text, strings.ToUpper(text)} {
		id, ok := ParseUUID([]byte(spelling))
		if !ok || id != uuid.MustParse(text) || string(AppendUUID(nil, id)) != text {
			t.Errorf("%s: got %s and %t", spelling, id, ok)
		}
	}
	others := []string{"{" + text + "}", "urn:uuid:" + text, strings.ReplaceAll(text, "-", ""), "g" + text[1:], text[:35] + "G"}
	for _, spelling := range append(damaged(text), others...) {
		if _, ok := ParseUUID([]byte(spelling)); ok {
			t.Errorf("%q was accepted", spelling)
		}
	}
}

func TestParseBase64(t *testing.T) {
	const refused = "refused"
	for _, tc := range []struct{ text, strict, loose string }{
		{"", "", ""},
		{"YQ==", "a", "a"},
		{"+/8=", "\xfb\xff", "\xfb\xff"},
		{"YQ", refused, "a"},
		{"-_8=", refused, "\xfb\xff"},
		{" /8", refused, "\xfb\xff"},
		{"YQ=", refused, refused},
		{"Y", refused, refused},
		{"YWJj\n", refused, refused},
		{"YW\rJj", refused, refused},
	} {
		for loose, want := range map[bool]string{false: tc.strict, true: tc.loose} {
			data, ok := ParseBase64([]byte(tc.text), loose)
			if ok != (want != refused) || ok && (string(data) != want || data == nil) {
				t.Errorf("%q, loose %t: got %q and %t, want %q", tc.text, loose, data, ok, want)
			}
		}
	}
}
