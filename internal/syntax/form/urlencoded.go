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
	for start := 0; start < len(encoded); start++ {
		if encoded[start] == '&' {
			continue
		}
		if issue := b.Count(1); issue != nil {
			return issue
		}
		keyEnd, inKey := keyToken.end(encoded, start)
		end, inValue := keyEnd, uint8(0)
		if keyEnd < len(encoded) && encoded[keyEnd] == '=' {
			end, inValue = valueToken.end(encoded, keyEnd+1)
		}
		isPlain := inKey == 0 && inValue&needsDecoding == 0 && end > keyEnd
		if isPlain {
			b.Tree.Under(b.Root, encoded[start:keyEnd]).appendText(encoded[keyEnd+1 : end])
		} else if issue := b.addPair(encoded[start:keyEnd], encoded[keyEnd:end], inKey, inValue, in); issue != nil {
			return issue
		}
		start = end
	}
	return nil
}

// addPair adds a key and what follows it, which is nothing or starts with =. It is
// given the classes of the bytes in each.
func (b *Builder) addPair(key, rest []byte, inKey, inValue uint8, in charset.Charset) *errors.Issue {
	var fault *fault
	if inKey&needsDecoding != 0 {
		key, fault = decode(key, in)
	}
	switch {
	case fault != nil:
		return Malformed(fault.detail, fault.hint, nil)
	case len(rest) == 0:
		return b.Add(key, Value{Bare: true})
	}
	text := rest[1:]
	if inValue&needsDecoding != 0 {
		text, fault = decode(text, in)
	}
	if fault != nil {
		return Malformed(fault.detail, fault.hint, key)
	}
	return b.Add(key, Value{Text: text})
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

// A token is a key or a value.
type token struct {
	ends uint8 // the classes that end it
	// No ASCII byte from some limit up has a class that matters to the token. This
	// word has that limit in each byte.
	plainFrom uint64
}

const eachByte = 0x0101010101010101

var (
	keyToken   = token{ampersand | equals, ('[' + 1) * eachByte}
	valueToken = token{ampersand, ('+' + 1) * eachByte}
)

// end returns where the token that starts at i ends, and the classes in it. It
// passes over the plain bytes at its start eight at a time.
func (t token) end(text []byte, i int) (_ int, seen uint8) {
	for ; i+8 <= len(text); i += 8 {
		word := binary.LittleEndian.Uint64(text[i : i+8])
		if notPlain := (word - t.plainFrom | word) & (0x80 * eachByte); notPlain != 0 {
			i += bits.TrailingZeros64(notPlain) / 8
			break
		}
	}
	for ; i < len(text); i++ {
		class := classOf[text[i]]
		if class&t.ends != 0 {
			break
		}
		seen |= class
	}
	return i, seen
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
	for i := 0; i < len(text); i++ {
		c := text[i]
		switch {
		case c > '+':
		case c == '+':
			c = ' '
		case c == '%':
			if i+2 >= len(text) {
				return nil, brokenEscape
			}
			escaped := scalar.HexValue(text[i+1])<<4 | scalar.HexValue(text[i+2])
			if escaped < 0 {
				return nil, brokenEscape
			}
			c = byte(escaped)
			i += 2
		}
		text[written] = c
		written++
		all |= c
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
