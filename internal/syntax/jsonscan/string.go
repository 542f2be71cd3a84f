package jsonscan

import (
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// String reads the next value if that is a string, and returns its contents.
// They are valid until the next read, and are a copy only if there are escapes.
func (s *Scanner) String() (text []byte, isString bool) {
	data, i := s.data, s.pos
	if !isAt(data, i, '"') {
		i = skipSpace(data, i)
		if !isAt(data, i, '"') {
			s.pos = i
			return nil, false
		}
	}
	start := i + 1
	for i = start; i+wordSize <= len(data); i += wordSize {
		marks := markSpecial(wordAt(data, i))
		if marks == 0 {
			continue
		}
		i += firstMarked(marks)
		if data[i] == '"' {
			s.pos = i + 1
			return data[start:i], true
		}
		break
	}
	return s.restOfString(start, i), true
}

// restOfString goes on with a string whose bytes from start up to asciiEnd are
// ASCII without escapes.
func (s *Scanner) restOfString(start, asciiEnd int) []byte {
	data := s.data
	end := asciiEnd + verbatimLength(data[asciiEnd:])
	text := data[start:end]
	if isAt(data, end, '\\') {
		var rest []byte
		s.unquoted, rest = appendUnescaped(append(s.unquoted[:0], text...), data[end:])
		text, end = s.unquoted, len(data)-len(rest)
	}
	switch {
	case !isUTF8(data[asciiEnd:end]):
		s.fail(asciiEnd+validLength(data[asciiEnd:end]), "UTF-8 text")
	case isAt(data, end, '"'):
		s.pos = end + 1
		return text
	case isAt(data, end, '\\'):
		s.fail(end, "a valid escape")
	default:
		s.fail(end, "the string's closing quote")
	}
	return nil
}

// verbatimLength returns the offset of the first quote, backslash or control
// character in text, or its length.
func verbatimLength(text []byte) (i int) {
	for ; i+wordSize <= len(text); i += wordSize {
		if marks := markEscapable(wordAt(text, i)); marks != 0 {
			return i + firstMarked(marks)
		}
	}
	for i < len(text) && !needsEscape(text[i]) {
		i++
	}
	return i
}

// appendVerbatim moves the bytes that verbatimLength counts from text to out.
func appendVerbatim(out, text []byte) (_, rest []byte) {
	for ; len(text) > wordSize; text = text[wordSize:] {
		word := wordAt(text, 0)
		out = binary.LittleEndian.AppendUint64(out, word)
		if marks := markEscapable(word); marks != 0 {
			length := firstMarked(marks)
			return out[:len(out)-wordSize+length], text[length:]
		}
	}
	length := verbatimLength(text)
	return append(out, text[:length]...), text[length:]
}

// unescaped has the byte that a backslash and one letter stand for.
var unescaped = [256]byte{'"': '"', '\\': '\\', '/': '/', 'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t'}

// appendUnescaped appends what text stands for, up to a quote, a control
// character or a broken escape. It returns the text from there on.
func appendUnescaped(out, text []byte) (_, rest []byte) {
	for len(text) > 1 {
		switch {
		case text[0] == '\\' && text[1] == 'u':
			before := len(text)
			out, text = appendUnits(out, text)
			if len(text) == before {
				return out, text
			}
		case text[0] == '\\' && unescaped[text[1]] != 0:
			out, text = append(out, unescaped[text[1]]), text[2:]
		case needsEscape(text[0]):
			return out, text
		default:
			out, text = appendVerbatim(out, text)
		}
	}
	return appendVerbatim(out, text)
}

const unitLength = len(`\u0000`)

// appendUnits appends the characters of a run of \uXXXX escapes, up to a broken one.
func appendUnits(out, text []byte) (_, rest []byte) {
	for startsWithUnit(text) {
		r := scalar.HexUnit(text[2:unitLength])
		switch {
		case r < 0:
			return out, text
		case utf16.IsSurrogate(r):
			r = surrogatePair(r, text[unitLength:])
			if r == utf8.RuneError {
				return out, text
			}
			out, text = utf8.AppendRune(out, r), text[unitLength:]
		// The next two cases save a call of AppendRune for each character.
		case r >= 0x800:
			out = append(out, 0xe0|byte(r>>12), 0x80|byte(r>>6)&0x3f, 0x80|byte(r)&0x3f)
		case r >= utf8.RuneSelf:
			out = append(out, 0xc0|byte(r>>6), 0x80|byte(r)&0x3f)
		default:
			out = append(out, byte(r))
		}
		text = text[unitLength:]
	}
	return out, text
}

func startsWithUnit(text []byte) bool { return len(text) >= unitLength && string(text[:2]) == `\u` }

// surrogatePair returns utf8.RuneError unless text starts with the unit that completes first.
func surrogatePair(first rune, text []byte) rune {
	if !startsWithUnit(text) {
		return utf8.RuneError
	}
	return utf16.DecodeRune(first, scalar.HexUnit(text[2:unitLength]))
}
