package jsonscan

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"
	"unicode/utf8"
)

func scannerOf(text string) *Scanner {
	s := new(Scanner)
	s.Reset([]byte(text), 64)
	return s
}

// errorOf returns what is wrong with text as one whole value.
func errorOf(text string, maxDepth int) *Error {
	var s Scanner
	s.Reset([]byte(text), maxDepth)
	s.Skip()
	s.End()
	return s.Err()
}

func TestPeek(t *testing.T) {
	for firsts, want := range map[string]string{
		"n": "null", "tf": "boolean", "-0123456789": "number", `"`: "string", "[": "array", "{": "object",
		"+.'}],:N\f\v\x00": "invalid",
	} {
		for _, first := range firsts {
			if got := scannerOf(" \t\r\n" + string(first)).Peek(); got.String() != want {
				t.Errorf("%q starts %s, want %s", first, got, want)
			}
		}
	}
}

func TestIndentationOfAnyWidthIsSkipped(t *testing.T) {
	for width := range 20 {
		for trailing := range 10 {
			text := "\n" + strings.Repeat(" ", width) + "1" + strings.Repeat(" ", trailing)
			if got := scannerOf(text).Skip(); string(got) != "1" {
				t.Errorf("%q: got %q", text, got)
			}
		}
	}
}

func TestErrorsSayWhereAndWhy(t *testing.T) {
	for _, tc := range []struct {
		text           string
		line, column   int
		expected, hint string
	}{
		{``, 1, 1, "a value", "ends too early"},
		{`[1`, 1, 3, "a comma or ]", "ends too early"},
		{`{"a":1 "b":2}`, 1, 8, "a comma or }", ""},
		{`[1}`, 1, 3, "a comma or ]", ""},
		{"[1, \n]", 2, 1, "a value", "trailing comma"},
		{`{"a":1,}`, 1, 8, "a key in double quotes", "trailing comma"},
		{`{"a" 1}`, 1, 6, "a colon", ""},
		{"{\n\"é\": 1,\n\"ü\": x}", 3, 6, "a value", ""},
		{`[// one`, 1, 2, "a value", "no comments"},
		{`[/* one`, 1, 2, "a value", "no comments"},
		{`# one`, 1, 1, "a value", "no comments"},
		{`{'a':1}`, 1, 2, "a key in double quotes", "not single quotes"},
		{`“a”`, 1, 1, "a value", "curly quotes"},
		{`NaN`, 1, 1, "a value", "only words"},
		{`True`, 1, 1, "a value", "only words"},
		{`tru`, 1, 1, "a value", ""},
		{`nulL`, 1, 1, "a value", ""},
		{`--boundary`, 1, 2, "a digit", "multipart"},
		{`[--1]`, 1, 3, "a digit", ""},
		{`-x`, 1, 2, "a digit", ""},
		{`1.e1`, 1, 3, "a digit", ""},
		{`1e+x`, 1, 4, "a digit", ""},
		{`01`, 1, 2, "the end of the text", ""},
		{`{} {}`, 1, 4, "the end of the text", ""},
		{"\"a\xe9\"", 1, 3, "UTF-8 text", "not UTF-8"},
		{"\"a\x80\"", 1, 3, "UTF-8 text", "not UTF-8"},
		{"{\x00}", 1, 2, "a key in double quotes", "not UTF-8"},
		{"\uFFFD", 1, 1, "a value", ""},
		{"\"a\nb\"", 1, 3, "the string's closing quote", "must be escaped"},
		{"\"a\x1f\"", 1, 3, "the string's closing quote", "must be escaped"},
		{"1. ", 1, 3, "a digit", ""},
		{`"a\x"`, 1, 3, "a valid escape", ""},
		{`"\ud83d"`, 1, 2, "a valid escape", "surrogate"},
		{`"\uDE00\uD83D"`, 1, 2, "a valid escape", "surrogate"},
	} {
		err := errorOf(tc.text, 64)
		if err == nil {
			t.Errorf("%q was accepted", tc.text)
			continue
		}
		hintFits := strings.Contains(err.Hint, tc.hint) && (tc.hint == "") == (err.Hint == "")
		if err.Line != tc.line || err.Column != tc.column || err.Message != "Expected "+tc.expected || !hintFits || err.TooDeep {
			t.Errorf("%q: got %v, want %d:%d, %q and the hint %q", tc.text, err, tc.line, tc.column, tc.expected, tc.hint)
		}
	}
}

func TestErrorText(t *testing.T) {
	for text, want := range map[string]string{
		`[x]`:  "line 1, column 2: Expected a value",
		`[1,]`: "line 1, column 4: Expected a value. JSON allows no trailing comma",
	} {
		if got := errorOf(text, 64).Error(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestDepthLimit(t *testing.T) {
	for text, depth := range map[string]int{`[]`: 1, `[1]`: 1, `{"a":[]}`: 2, `[[1],[],{"a":1},[2]]`: 2, `[[[0]]]`: 3} {
		if err := errorOf(text, depth); err != nil {
			t.Errorf("%s within %d levels: %v", text, depth, err)
		}
		if err := errorOf(text, depth-1); err == nil || !err.TooDeep {
			t.Errorf("%s within %d levels: got %v, want it too deep", text, depth-1, err)
		}
	}
}

func TestBoolean(t *testing.T) {
	for _, tc := range []struct {
		text, rest       string
		value, isBoolean bool
	}{
		{"true", "", true, true}, {" false", "", false, true}, {"true,", ",", true, true},
		{"tru", "tru", false, false}, {"fals", "fals", false, false}, {"null,", "null,", false, false},
	} {
		s := scannerOf(tc.text)
		value, isBoolean := s.Boolean()
		if value != tc.value || isBoolean != tc.isBoolean || string(s.Remaining()) != tc.rest {
			t.Errorf("%q: got %t and %t, with %q left", tc.text, value, isBoolean, s.Remaining())
		}
	}
}

func TestSeekReturnsToAValueUnlessTheScannerHasFailed(t *testing.T) {
	long := "[" + strings.Repeat("1,", longValue) + "1]"
	s := scannerOf(long + " x")
	start := s.Mark()
	for range 2 {
		s.Seek(start)
		if got := s.Skip(); string(got) != long {
			t.Fatalf("skipped %q", got)
		}
	}
	if s.ends[0] != len(long) {
		t.Errorf("the end of a long value is not remembered: %v", s.ends)
	}
	s.Skip()
	first := s.Err()
	s.Seek(start)
	s.Skip()
	if first == nil || s.Err() != first || len(s.Remaining()) > 0 {
		t.Errorf("the error %v became %v, with %q left", first, s.Err(), s.Remaining())
	}
}

func TestAbortEndsALoop(t *testing.T) {
	s := scannerOf(`[1,2]`)
	s.Open(s.Peek())
	s.Skip()
	s.Abort()
	if s.More(Array) || s.Err() == nil {
		t.Error("the scanner goes on")
	}
}

func TestResetLetsGoOfALargeBuffer(t *testing.T) {
	for size, isKept := range map[int]bool{longestIdleString: true, longestIdleString + 1: false} {
		s := Scanner{unquoted: make([]byte, size)}
		s.Reset(nil, 1)
		if (s.unquoted != nil) != isKept {
			t.Errorf("a buffer of %d bytes must be kept: %t", size, isKept)
		}
	}
}

func TestEnclose(t *testing.T) {
	for open, want := range map[string]string{":": ":[]", ":,1": ":[1]", ":,1,2": ":[1,2]"} {
		if got := Enclose([]byte(open), 1, '[', ']'); string(got) != want {
			t.Errorf("%s: got %s, want %s", open, got, want)
		}
	}
}

// isStrictJSON is json.Valid with this package's rules for strings.
func isStrictJSON(text []byte) bool {
	return json.Valid(text) && utf8.Valid(text) && !hasLoneSurrogate(string(text))
}

func FuzzSkip(f *testing.F) {
	for _, seed := range []string{
		`{"a":[1,-2.5e+3,true,false,null,"\u00e9\n"],"b":{}}`, " [ \n        1 , 2 ] ", `[1,]`, `{"a"}`, `"\ud800"`, `-`, `1.`, `[nul]`, "\"\xff\"",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		var s Scanner
		s.Reset(text, 10_000) // the limit of encoding/json
		value := s.Skip()
		s.End()
		if valid := isStrictJSON(text); valid != (s.Err() == nil) {
			t.Fatalf("%q: valid is %t, but the error is %v", text, valid, s.Err())
		}
		if s.Err() == nil && !bytes.Equal(value, bytes.Trim(text, " \t\r\n")) {
			t.Fatalf("%q: skipped %q", text, value)
		}
	})
}
