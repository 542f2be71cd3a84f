package jsonscan

import (
	"bytes"
	"fmt"
	"unicode/utf8"
)

// An Error says where a text stops being JSON. It never quotes the text.
type Error struct {
	TooDeep      bool // the syntax is sound so far, but the nesting limit is passed
	Line, Column int  // from 1; columns count characters
	Message      string
	Hint         string // the likely cause, or ""
}

func (e *Error) Error() string {
	text := fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Message)
	if e.Hint != "" {
		text += ". " + e.Hint
	}
	return text
}

func (s *Scanner) fail(at int, expected string) {
	if s.err == nil {
		s.stop(&Error{Message: "Expected " + expected, Hint: likelyCause(s.data[:at], s.data[at:])}, at)
	}
}

func (s *Scanner) stop(err *Error, at int) {
	before := s.data[:at]
	err.Line = 1 + bytes.Count(before, []byte("\n"))
	err.Column = 1 + utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:])
	s.err, s.pos = err, len(s.data)
}

func likelyCause(before, rest []byte) string {
	startsWith := func(prefixes ...string) bool {
		for _, prefix := range prefixes {
			if bytes.HasPrefix(rest, []byte(prefix)) {
				return true
			}
		}
		return false
	}
	r, size := utf8.DecodeRune(rest)
	switch {
	case string(before) == "-" && startsWith("-"):
		return "It looks like a multipart body; let the HTTP client set Content-Type"
	case len(rest) == 0:
		return "The text ends too early; it may have been cut off"
	case r == utf8.RuneError && size == 1, r == 0:
		return "The encoding is not UTF-8; send UTF-8, or name the charset in Content-Type"
	case startsWith("}", "]") && bytes.HasSuffix(bytes.TrimRight(before, " \t\r\n"), []byte(",")):
		return "JSON allows no trailing comma"
	case startsWith("//", "/*", "#"):
		return "JSON allows no comments"
	case startsWith("'"):
		return "JSON needs double quotes, not single quotes"
	case startsWith("“", "”", "‘", "’"):
		return "JSON needs straight double quotes, not curly quotes"
	case startsWith(`\ud`, `\uD`):
		return "A surrogate escape must be one half of a pair"
	case startsWith("NaN", "Infinity", "undefined", "None", "True", "False"):
		return "The only words in JSON are true, false and null"
	case r < ' ':
		return "Line breaks and control characters in a string must be escaped"
	}
	return ""
}
