package jsonscan

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// isPlain reports whether a byte is ASCII that stands for itself in a string.
func isPlain(c byte) bool { return c >= ' ' && c < utf8.RuneSelf && c != '"' && c != '\\' }

// specialBytes returns 0 if all eight bytes of a word are plain. Else its lowest
// set bit is in the first byte that is not. A subtraction sets the top bit of a
// byte that is below a space, or that the XOR with a quote or backslash has zeroed.
func specialBytes(word uint64) uint64 {
	control := word - ' '*eachByte
	quote := word ^ '"'*eachByte - eachByte
	backslash := word ^ '\\'*eachByte - eachByte
	return (word | control | quote | backslash) & topBits
}

// String reads the next value if that is a string, and returns its contents.
// They are valid until the next read, and are a copy only if there are escapes.
func (s *Scanner) String() (text []byte, isString bool) {
	if !s.at('"') && s.next() != '"' {
		return nil, false
	}
	data, start := s.data, s.pos+1
	i := start
	for ; i+wordSize <= len(data); i += wordSize {
		special := specialBytes(binary.LittleEndian.Uint64(data[i:]))
		if special == 0 {
			continue
		}
		i += bits.TrailingZeros64(special) / 8
		if data[i] == '"' {
			s.pos = i + 1
			return data[start:i], true
		}
		break
	}
	return s.restOfString(start, i), true
}

// restOfString goes on with a string whose bytes from start up to i are plain.
func (s *Scanner) restOfString(start, i int) []byte {
	data := s.data
	i = skipText(data, i)
	if i < len(data) && data[i] == '"' {
		s.pos = i + 1
		return data[start:i]
	}
	unquoted := append(s.unquoted[:0], data[start:i]...)
	for i < len(data) && data[i] == '\\' {
		r, size := unescape(data[i:])
		if size == 0 {
			s.fail(i, "a valid escape")
			return nil
		}
		unquoted = utf8.AppendRune(unquoted, r)
		start = i + size
		i = start
		if i < len(data) && data[i] != '\\' {
			i = skipText(data, i)
			unquoted = append(unquoted, data[start:i]...)
		}
	}
	s.unquoted = unquoted
	switch {
	case i < len(data) && data[i] == '"':
		s.pos = i + 1
		return unquoted
	case i < len(data) && data[i] >= utf8.RuneSelf:
		s.fail(i, "UTF-8 text")
	default:
		s.fail(i, "the string's closing quote")
	}
	return nil
}

// skipText returns the offset of the first byte from i on that can't stand for
// itself in a string: a quote, a backslash, a control character or broken UTF-8.
func skipText(data []byte, i int) int {
	for {
		i = skipPlain(data, i)
		end := skipMultibyte(data, i)
		if end == i {
			return i
		}
		i = end
	}
}

func skipPlain(data []byte, i int) int {
	for ; i+wordSize <= len(data); i += wordSize {
		if special := specialBytes(binary.LittleEndian.Uint64(data[i:])); special != 0 {
			return i + bits.TrailingZeros64(special)/8
		}
	}
	for i < len(data) && isPlain(data[i]) {
		i++
	}
	return i
}

// skipMultibyte passes over valid characters outside ASCII. The first two cases
// are the lead bytes after which any continuation is valid, which is all but a few.
func skipMultibyte(data []byte, i int) int {
	for i < len(data) && data[i] >= utf8.RuneSelf {
		switch lead := data[i]; {
		case lead >= 0xc2 && lead <= 0xdf && i+1 < len(data) && !utf8.RuneStart(data[i+1]):
			i += 2
		case lead >= 0xe1 && lead <= 0xec && i+2 < len(data) && !utf8.RuneStart(data[i+1]) && !utf8.RuneStart(data[i+2]):
			i += 3
		default:
			_, size := utf8.DecodeRune(data[i:])
			if size == 1 {
				return i
			}
			i += size
		}
	}
	return i
}

// unescaped has the byte that a backslash and one letter stand for.
var unescaped = [256]byte{'"': '"', '\\': '\\', '/': '/', 'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t'}

const unitLength = len(`\u0000`)

// unescape reads the escape that starts text. The size is 0 if it is broken.
func unescape(text []byte) (r rune, size int) {
	if len(text) > 1 && unescaped[text[1]] != 0 {
		return rune(unescaped[text[1]]), 2
	}
	first, ok := codeUnit(text)
	if !ok {
		return 0, 0
	}
	if !utf16.IsSurrogate(first) {
		return first, unitLength
	}
	second, ok := codeUnit(text[unitLength:])
	r = utf16.DecodeRune(first, second)
	if !ok || r == utf8.RuneError {
		return 0, 0
	}
	return r, 2 * unitLength
}

// codeUnit reads \uXXXX.
func codeUnit(text []byte) (unit rune, ok bool) {
	if len(text) < unitLength || text[0] != '\\' || text[1] != 'u' {
		return 0, false
	}
	a, b, c, d := scalar.HexValue(text[2]), scalar.HexValue(text[3]), scalar.HexValue(text[4]), scalar.HexValue(text[5])
	return rune(a)<<12 | rune(b)<<8 | rune(c)<<4 | rune(d), a|b|c|d <= 0xf
}

// AppendString appends text as a JSON string. It reports false if text was
// not UTF-8, in which case U+FFFD stands for each bad byte.
func AppendString(out []byte, text string) ([]byte, bool) {
	// The text is copied first and then looked at, together with its closing quote.
	// The spare word lets a short one be looked at in one step.
	out = slices.Grow(out, len(text)+len(`""`)+wordSize)
	start := len(out) + 1
	end := start + len(text)
	out = out[:end+1]
	out[start-1], out[end] = '"', '"'
	copy(out[start:], text)
	plain := skipPlain(out[:end+wordSize], start)
	if plain == end {
		return out, true
	}
	return appendEscaped(out[:plain], text[plain-start:])
}

// escapeLetters has the letter that stands for a byte after a backslash.
var escapeLetters = [256]byte{'"': '"', '\\': '\\', '\b': 'b', '\f': 'f', '\n': 'n', '\r': 'r', '\t': 't'}

// appendEscaped appends the rest of a string, and its closing quote.
func appendEscaped(out []byte, text string) ([]byte, bool) {
	const hex = "0123456789abcdef"
	valid := true
	for {
		length := unescapedLength(text)
		out = append(out, text[:length]...)
		text = text[length:]
		if text == "" {
			return append(out, '"'), valid
		}
		if letter := escapeLetters[text[0]]; letter != 0 {
			out = append(out, '\\', letter)
			text = text[1:]
			continue
		}
		r, size := utf8.DecodeRuneInString(text)
		valid = valid && r != utf8.RuneError
		out = append(out, '\\', 'u', hex[r>>12&0xf], hex[r>>8&0xf], hex[r>>4&0xf], hex[r&0xf])
		text = text[size:]
	}
}

// unescapedLength returns how many bytes at the start of text are written as they are.
func unescapedLength(text string) int {
	data := []byte(text) // it is not changed, so the compiler makes no copy
	i := 0
	for {
		i = skipPlain(data, i)
		end := skipMultibyte(data, i)
		for j := i; j < end; j++ {
			if endsJavaScriptLine(data[j:end]) {
				return j
			}
		}
		if end == i {
			return i
		}
		i = end
	}
}

// endsJavaScriptLine reports whether text starts with U+2028 or U+2029.
func endsJavaScriptLine(text []byte) bool {
	return text[0] == 0xe2 && text[1] == 0x80 && text[2]&^1 == 0xa8
}

// Quote returns text as a JSON string.
func Quote(text string) string {
	var buffer [64]byte
	quoted, _ := AppendString(buffer[:0], text)
	return string(quoted)
}
