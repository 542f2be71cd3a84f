package form

import (
	"bytes"
	"unicode/utf8"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/charset"
)

// Parse adds the pairs of a query or URL-encoded form, decoding them in place.
// The charset applies to the bytes that the escapes stand for.
func (b *Builder) Parse(encoded []byte, in charset.Charset) *errors.Issue {
	for len(encoded) > 0 {
		var pair []byte
		if pair, encoded, _ = cut(encoded, '&'); len(pair) == 0 {
			continue
		}
		if issue := b.Count(1); issue != nil {
			return issue
		}
		rawKey, rawText, hasText := cut(pair, '=')
		key, fault := decode(rawKey, in)
		if fault != nil {
			return Malformed(fault.detail, fault.hint, nil)
		}
		text, fault := decode(rawText, in)
		if fault != nil {
			return Malformed(fault.detail, fault.hint, key)
		}
		if issue := b.Add(key, Value{Text: text, Bare: !hasText}); issue != nil {
			return issue
		}
	}
	return nil
}

func cut(text []byte, separator byte) (before, after []byte, found bool) {
	if i := bytes.IndexByte(text, separator); i >= 0 {
		return text[:i], text[i+1:], true
	}
	return text, nil, false
}

type fault struct{ detail, hint string }

var (
	brokenEscape = &fault{"Has a broken % escape", "Send a plain % as %25"}
	notUTF8      = &fault{"Has bytes that are not UTF-8", "Encode text as UTF-8, or name the charset of a body in its Content-Type"}
)

// CheckUTF8 returns an issue for a key if its text is not UTF-8.
func CheckUTF8(key, text []byte) *errors.Issue {
	if utf8.Valid(key) && utf8.Valid(text) {
		return nil
	}
	return Malformed(notUTF8.detail, notUTF8.hint, key)
}

// needsWork marks the bytes that are not their own decoding in every charset.
var needsWork = func() (table [256]bool) {
	for c := range table {
		table[c] = c == '%' || c == '+' || c >= utf8.RuneSelf
	}
	return table
}()

func decode(text []byte, in charset.Charset) ([]byte, *fault) {
	written := 0
	for written < len(text) && !needsWork[text[written]] {
		written++
	}
	if written == len(text) {
		return text, nil
	}
	for i := written; i < len(text); i, written = i+1, written+1 {
		switch c := text[i]; c {
		case '+':
			text[written] = ' '
		case '%':
			if i+2 >= len(text) || hexValue(text[i+1])|hexValue(text[i+2]) > 15 {
				return nil, brokenEscape
			}
			text[written] = hexValue(text[i+1])<<4 | hexValue(text[i+2])
			i += 2
		default:
			text[written] = c
		}
	}
	if text = in.Convert(text[:written]); !utf8.Valid(text) {
		return nil, notUTF8
	}
	return text, nil
}

// hexValue returns the value of a hex digit, or more than 15.
func hexValue(c byte) byte {
	if c-'0' <= 9 {
		return c - '0'
	}
	if letter := c | 0x20 - 'a'; letter < 6 {
		return letter + 10
	}
	return 0xff
}
