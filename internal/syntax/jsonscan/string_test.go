package jsonscan

import (
	"bytes"
	"encoding/json"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"
)

// escapes matches a pair of surrogates, or else captures a lone one, or else
// matches any other escape.
var escapes = regexp.MustCompile(`\\u[dD][89abAB]..\\u[dD][c-fC-F]..|(\\u[dD][89a-fA-F])|\\.`)

func hasLoneSurrogate(text string) bool {
	for _, match := range escapes.FindAllStringSubmatch(text, -1) {
		if match[1] != "" {
			return true
		}
	}
	return false
}

// pieces are the bytes at which the treatment of a string changes.
var pieces = []string{
	"", "\x00", "\x1f", " ", "!", `"`, "#", "[", `\`, "]", "\x7f", "\b", "\f", "\n", "\r", "\t", "/", "<",
	"\u0080", "\u07ff", "\u0800", "\u0fff", "\u1000", "\ucfff", "\ud000", "\ud7ff", "\ue000", "\ufffd", "\U00010000", "\U0010ffff",
	"\u2027", "\u2028", "\u2029", "\u202a", "\u2068", "\u3028", "é\u2028é",
	"\x80", "\xc1\xbf", "\xc2", "\xc2a", "\xdf\xc0", "\xe0\x9f\xbf", "\xe0\xa0", "\xe1\x80", "\xe1a\x80", "\xe1\x80a",
	"\xed\xa0\x80", "\xf0\x8f\xbf\xbf", "\xf4\x90\x80\x80", "\xff",
	`\"`, `\\`, `\/`, `\b`, `\f`, `\n`, `\r`, `\t`, `\a`, `\n\n`, `\né\t`, `\u0000`, `\u1aF0`, `\uffff`, `\u123`, `\u12g4`, `\U0041`, `\x0041`,
	`\ud83d\ude00`, `\ud83d`, `\ude00`, `\ud83d\u0041`, `\ud83dxude00`, `\ud83d\ud83d`,
}

// eachPlacement puts each piece at every offset within two words.
func eachPlacement(visit func(text string)) {
	for _, piece := range pieces {
		for before := range 2*wordSize + 1 {
			for _, after := range []int{0, 1, wordSize - 1, wordSize} {
				visit(strings.Repeat("a", before) + piece + strings.Repeat("z", after))
			}
		}
	}
}

func compareString(t *testing.T, text []byte) {
	t.Helper()
	var s Scanner
	s.Reset(text[:len(text):len(text)], 1)
	got, isString := s.String()
	s.End()
	var want string
	valid := isStrictJSON(text) && bytes.Contains(text, []byte(`"`)) && json.Unmarshal(text, &want) == nil
	if valid != (isString && s.Err() == nil) || valid && string(got) != want {
		t.Fatalf("%q: got %q and the error %v, want %q, valid %t", text, got, s.Err(), want, valid)
	}
}

func TestStringAgreesWithEncodingJSON(t *testing.T) {
	eachPlacement(func(text string) {
		compareString(t, []byte(`"`+text+`"`))
		compareString(t, []byte(` "`+text+`"        `))
		compareString(t, []byte(`"`+text))
	})
}

func FuzzString(f *testing.F) {
	for _, piece := range pieces {
		f.Add([]byte(`"some ` + piece + ` text"`))
	}
	f.Fuzz(compareString)
}

func TestStringLeavesAnotherValueUnread(t *testing.T) {
	s := scannerOf(` 12`)
	if _, isString := s.String(); isString || s.Err() != nil || string(s.Remaining()) != "12" {
		t.Errorf("got %t and %v, with %q left", isString, s.Err(), s.Remaining())
	}
}

func compareAppendString(t *testing.T, text string) {
	t.Helper()
	want := bytes.NewBufferString("[")
	encoder := json.NewEncoder(want)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(text); err != nil {
		t.Fatal(err)
	}
	// What an earlier answer left in the buffer must not matter.
	for _, out := range [][]byte{[]byte("["), []byte("[" + strings.Repeat(`x"`, 40))[:1]} {
		got, isUTF8 := AppendString(out, text)
		if string(got)+"\n" != want.String() || isUTF8 != utf8.ValidString(text) {
			t.Fatalf("%q: got %s and %t, want %s", text, got, isUTF8, want)
		}
	}
}

func TestAppendStringAgreesWithEncodingJSON(t *testing.T) {
	eachPlacement(func(text string) { compareAppendString(t, text) })
}

func FuzzAppendString(f *testing.F) {
	for _, piece := range pieces {
		f.Add("some " + piece + " text")
	}
	f.Fuzz(compareAppendString)
}
