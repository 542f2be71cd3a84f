package jsonscan

import (
	"encoding/binary"
	"math/bits"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// plain marks the bytes that stand for themselves in a JSON string.
var plain = func() (table [256]bool) {
	for c := ' '; c < utf8.RuneSelf; c++ {
		table[c] = c != '"' && c != '\\'
	}
	return table
}()

// skipPlain returns the offset of the first byte from i on that is not plain.
// It looks at eight bytes at a time: a byte's top bit ends up set if it is
// below a space, a quote, a backslash or outside ASCII.
func skipPlain(data []byte, i int) int {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	for ; i+8 <= len(data); i += 8 {
		w := binary.LittleEndian.Uint64(data[i:])
		if special := (w | (w - ones*' ') | (w ^ ones*'"' - ones) | (w ^ ones*'\\' - ones)) & tops; special != 0 {
			return i + bits.TrailingZeros64(special)/8
		}
	}
	for i < len(data) && plain[data[i]] {
		i++
	}
	return i
}

// string reads the string at the current position. It copies only if the
// string has escapes.
func (s *Scanner) string() []byte {
	data, start := s.data, s.pos+1
	escaped := false
	for i := start; ; {
		i = skipPlain(data, i)
		switch {
		case i < len(data) && data[i] == '"':
			s.pos = i + 1
			if !escaped {
				return data[start:i]
			}
			s.unquoted = append(s.unquoted, data[start:i]...)
			return s.unquoted
		case i == len(data) || data[i] < ' ':
			s.fail(i, "the string's closing quote")
			return nil
		case data[i] == '\\':
			r, size := unescape(data[i:])
			if size == 0 {
				s.fail(i, "a valid escape")
				return nil
			}
			if !escaped {
				escaped, s.unquoted = true, s.unquoted[:0]
			}
			s.unquoted = utf8.AppendRune(append(s.unquoted, data[start:i]...), r)
			i += size
			start = i
		default:
			r, size := utf8.DecodeRune(data[i:])
			if r == utf8.RuneError && size == 1 {
				s.fail(i, "UTF-8 text")
				return nil
			}
			i += size
		}
	}
}

// The one-letter escapes, and what each stands for.
const escapeLetters, escapedBytes = `"\/bfnrt`, "\"\\/\b\f\n\r\t"

// unescape reads the escape that starts text. The size is 0 if it is broken.
func unescape(text []byte) (r rune, size int) {
	if len(text) > 1 {
		if i := strings.IndexByte(escapeLetters, text[1]); i >= 0 {
			return rune(escapedBytes[i]), 2
		}
	}
	first, ok := codeUnit(text)
	if !ok {
		return 0, 0
	}
	if !utf16.IsSurrogate(first) {
		return first, 6
	}
	second, _ := codeUnit(text[6:])
	if r = utf16.DecodeRune(first, second); r == utf8.RuneError {
		return 0, 0
	}
	return r, 12
}

// codeUnit reads \uXXXX.
func codeUnit(text []byte) (rune, bool) {
	if len(text) < 6 || text[0] != '\\' || text[1] != 'u' {
		return 0, false
	}
	unit, err := strconv.ParseUint(string(text[2:6]), 16, 16)
	return rune(unit), err == nil
}

// AppendString appends text as a JSON string. It reports false if text was
// not UTF-8, in which case U+FFFD stands for each bad byte.
func AppendString(out []byte, text string) ([]byte, bool) {
	start := len(out) + 1
	out = append(append(append(out, '"'), text...), '"')
	if i := skipPlain(out, start); i < len(out)-1 {
		return appendEscaped(out[:i], text[i-start:])
	}
	return out, true
}

// appendEscaped appends the rest of a string, and its closing quote.
func appendEscaped(out []byte, text string) ([]byte, bool) {
	const hex = "0123456789abcdef"
	valid, start := true, 0
	for i := 0; i < len(text); {
		c := text[i]
		if plain[c] {
			i++
			continue
		}
		r, size := utf8.DecodeRuneInString(text[i:])
		if size > 1 && r != '\u2028' && r != '\u2029' { // those two end a line in JavaScript
			i += size
			continue
		}
		valid = valid && (r != utf8.RuneError)
		out = append(out, text[start:i]...)
		if letter := strings.IndexByte(escapedBytes, c); letter >= 0 {
			out = append(out, '\\', escapeLetters[letter])
		} else {
			out = append(out, '\\', 'u', hex[r>>12&15], hex[r>>8&15], hex[r>>4&15], hex[r&15])
		}
		i += size
		start = i
	}
	return append(append(out, text[start:]...), '"'), valid
}

// Quote returns text as a JSON string.
func Quote(text string) string {
	quoted, _ := AppendString(nil, text)
	return string(quoted)
}
