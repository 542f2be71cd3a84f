package jsonscan

import (
	"encoding/binary"
	"slices"
	"strings"
	"unicode/utf8"
)

// AppendString appends text as a JSON string. It reports false if text was
// not UTF-8, in which case U+FFFD stands for each bad byte.
//
// Most strings are short and need no escape. They are looked at while they are
// copied, in pieces that may overlap, so that there is no remainder.
func AppendString(out []byte, text string) ([]byte, bool) {
	start, length := len(out)+1, len(text)
	if start+length >= cap(out) {
		out = slices.Grow(out, length+len(`""`))
	}
	out = out[:start+length+1]
	contents := out[start : start+length : start+length+1]
	var marks, all uint64
	switch data := []byte(text); { // it is not changed, so the compiler makes no copy
	case length >= wordSize:
		all = copyWord(contents, data, length-wordSize)
		marks = markEscapable(all)
		for i := 0; i < length-wordSize && marks == 0; i += wordSize {
			word := copyWord(contents, data, i)
			marks, all = markEscapable(word), all|word
		}
	case length >= wordSize/2:
		head, tail := binary.LittleEndian.Uint32(data), binary.LittleEndian.Uint32(data[length-4:])
		binary.LittleEndian.PutUint32(contents, head)
		binary.LittleEndian.PutUint32(contents[length-4:], tail)
		all = uint64(head) | uint64(tail)<<32
		marks = markEscapable(all)
	case length > 0:
		contents[0], contents[length/2], contents[length-1] = data[0], data[length/2], data[length-1]
		all = uint64(data[0]) | uint64(data[length/2])<<8 | uint64(data[length-1])*eachByte<<16
		marks = markEscapable(all)
	}
	out[start-1], out[start+length] = '"', '"'
	isASCII := all&topBits == 0
	if marks == 0 && (isASCII || isOrdinary(text)) {
		return out, true
	}
	return appendContents(out[:start], text)
}

// copyWord copies the word at i, and returns it.
func copyWord(to, from []byte, i int) uint64 {
	word := wordAt(from, i)
	binary.LittleEndian.PutUint64(to[i:i+wordSize], word)
	return word
}

// These two may stand in JSON, but end a line in older JavaScript.
const lineSeparator, paragraphSeparator = '\u2028', '\u2029'

// appendContents appends any text, and the closing quote.
func appendContents(out []byte, text string) (_ []byte, isValid bool) {
	if isOrdinary(text) {
		return append(appendEscaped(out, text), '"'), true
	}
	isValid = true
	done := 0
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRuneInString(text[i:])
		isBroken := r == utf8.RuneError && size == 1
		if isBroken || r == lineSeparator || r == paragraphSeparator {
			out = appendUnit(appendEscaped(out, text[done:i]), r)
			isValid, done = isValid && !isBroken, i+size
		}
		i += size
	}
	return append(appendEscaped(out, text[done:]), '"'), isValid
}

// isOrdinary reports whether text is UTF-8 and has neither separator.
func isOrdinary(text string) bool {
	const firstByte = 0xe2 // of both
	hasSeparator := strings.IndexByte(text, firstByte) >= 0 &&
		(strings.ContainsRune(text, lineSeparator) || strings.ContainsRune(text, paragraphSeparator))
	return !hasSeparator && isUTF8([]byte(text))
}

// escapeLetters has the letter that stands for a byte after a backslash.
var escapeLetters = [256]byte{'"': '"', '\\': '\\', '\b': 'b', '\f': 'f', '\n': 'n', '\r': 'r', '\t': 't'}

// appendEscaped appends text with its quotes, backslashes and control characters escaped.
func appendEscaped(out []byte, text string) []byte {
	out, rest := appendVerbatim(out, []byte(text))
	for len(rest) > 0 {
		if letter := escapeLetters[rest[0]]; letter != 0 {
			out = append(out, '\\', letter)
		} else {
			out = appendUnit(out, rune(rest[0]))
		}
		out, rest = appendVerbatim(out, rest[1:])
	}
	return out
}

func appendUnit(out []byte, r rune) []byte {
	const hex = "0123456789abcdef"
	return append(out, '\\', 'u', hex[r>>12&0xf], hex[r>>8&0xf], hex[r>>4&0xf], hex[r&0xf])
}

// Quote returns text as a JSON string.
func Quote(text string) string {
	var buffer [64]byte
	quoted, _ := AppendString(buffer[:0], text)
	return string(quoted)
}
