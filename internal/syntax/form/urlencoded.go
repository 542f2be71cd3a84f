package form

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/syntax/charset"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// Parse adds the pairs of a query or URL-encoded form, decoding them in place.
// The charset applies to the bytes that the escapes stand for.
func (b *Builder) Parse(encoded []byte, in charset.Charset) *errors.Issue {
	for len(encoded) > 0 {
		if encoded[0] == '&' {
			encoded = encoded[1:]
			continue
		}
		if issue := b.Count(1); issue != nil {
			return issue
		}
		var issue *errors.Issue
		encoded, issue = b.parsePair(encoded, in)
		if issue != nil {
			return issue
		}
	}
	return nil
}

// parsePair adds the first pair, and returns what follows it.
func (b *Builder) parsePair(encoded []byte, in charset.Charset) (rest []byte, _ *errors.Issue) {
	key, inKey := token(encoded, ampersand|equals)
	rest = encoded[len(key):]
	var fault *fault
	if inKey&needsDecoding != 0 {
		key, fault = decode(key, in)
	}
	if fault != nil {
		return nil, Malformed(fault.detail, fault.hint, nil)
	}
	value := Value{Bare: len(rest) == 0 || rest[0] == '&'}
	if !value.Bare {
		text, inValue := valueToken(rest[1:])
		rest = rest[1+len(text):]
		if inValue&needsDecoding != 0 {
			text, fault = decode(text, in)
		}
		value.Text = text
	}
	switch {
	case fault != nil:
		return nil, Malformed(fault.detail, fault.hint, key)
	case inKey != 0:
		return rest, b.Add(key, value)
	}
	b.Tree.Under(b.Root, key).Append(value) // the key has no brackets
	return rest, nil
}

// The classes of bytes that do not stand for themselves.
const (
	ampersand = 1 << iota
	equals
	bracket
	needsDecoding
)

var classOf = func() (table [256]uint8) {
	table['&'], table['='], table['%'], table['+'] = ampersand, equals, needsDecoding, needsDecoding
	table['['] = bracket
	for c := utf8.RuneSelf; c < len(table); c++ {
		table[c] = needsDecoding
	}
	return table
}()

// valueToken is token for a value. It passes over eight bytes at a time while all
// are ASCII above '+', as those of numbers, words and identifiers are.
func valueToken(text []byte) (_ []byte, seen uint8) {
	const eachByte = 0x0101010101010101
	i := 0
	for ; i+8 <= len(text); i += 8 {
		word := binary.LittleEndian.Uint64(text[i:])
		if marks := (word - ('+'+1)*eachByte | word) & (0x80 * eachByte); marks != 0 {
			i += bits.TrailingZeros64(marks) / 8
			break
		}
	}
	rest, seen := token(text[i:], ampersand)
	return text[:i+len(rest)], seen
}

// token returns text up to the first byte of some classes, and the classes in it.
func token(text []byte, ends uint8) (_ []byte, seen uint8) {
	for i, c := range text {
		if class := classOf[c]; class != 0 {
			if class&ends != 0 {
				return text[:i], seen
			}
			seen |= class
		}
	}
	return text, seen
}

// A fault says why a token can't be decoded.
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

// decode replaces escapes in place, and converts the result to UTF-8.
func decode(text []byte, in charset.Charset) ([]byte, *fault) {
	written, all := 0, byte(0)
	for i := 0; i < len(text); i, written = i+1, written+1 {
		switch c := text[i]; c {
		case '+':
			text[written] = ' '
		case '%':
			if i+2 >= len(text) || scalar.HexValue(text[i+1])|scalar.HexValue(text[i+2]) < 0 {
				return nil, brokenEscape
			}
			text[written] = byte(scalar.HexValue(text[i+1])<<4 | scalar.HexValue(text[i+2]))
			i += 2
		default:
			text[written] = c
		}
		all |= text[written]
	}
	if all < utf8.RuneSelf && in.IsUTF8() {
		return text[:written], nil
	}
	text = in.Convert(text[:written])
	if !utf8.Valid(text) {
		return nil, notUTF8
	}
	return text, nil
}
