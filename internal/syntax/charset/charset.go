// Package charset converts text to UTF-8.
package charset

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
)

// A Charset is an encoding that a client has named. The zero value is UTF-8.
type Charset struct {
	legacy encoding.Encoding
	utf16  binary.ByteOrder
}

// Lookup finds a charset by any name that browsers know. As in a browser,
// ISO-8859-1 is read as Windows-1252. The empty name is UTF-8.
func Lookup(name string) (Charset, bool) {
	// Text that is labelled ASCII but has other bytes is nearly always UTF-8.
	if name == "" || strings.EqualFold(name, "utf-8") || strings.EqualFold(name, "us-ascii") {
		return Charset{}, true
	}
	found, err := htmlindex.Get(name)
	if err != nil {
		return Charset{}, false
	}
	canonical, _ := htmlindex.Name(found)
	switch canonical {
	case "utf-8":
		return Charset{}, true
	case "utf-16le":
		return Charset{utf16: binary.LittleEndian}, true
	case "utf-16be":
		return Charset{utf16: binary.BigEndian}, true
	case "replacement":
		return Charset{}, false
	}
	return Charset{legacy: found}, true
}

// IsUTF8 reports whether text needs no conversion.
func (c Charset) IsUTF8() bool { return c.legacy == nil && c.utf16 == nil }

// IsUTF16 reports whether even ASCII is spelled differently in the charset.
func (c Charset) IsUTF16() bool { return c.utf16 != nil }

// Marked returns the charset that a byte-order mark at the start of data names,
// or c if there is none, and data without the mark.
func (c Charset) Marked(data []byte) (Charset, []byte) {
	switch {
	case len(data) == 0 || data[0] < utf8.RuneSelf:
	case bytes.HasPrefix(data, []byte("\xef\xbb\xbf")):
		return Charset{}, data[3:]
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
		return Charset{utf16: binary.LittleEndian}, data[2:]
	case bytes.HasPrefix(data, []byte("\xfe\xff")):
		return Charset{utf16: binary.BigEndian}, data[2:]
	}
	return c, data
}

// Decode converts a whole text, which may start with a byte-order mark.
func (c Charset) Decode(data []byte) []byte {
	c, data = c.Marked(data)
	return c.Convert(data)
}

// invalid stands for bytes that mean nothing in their charset. It is not UTF-8,
// so whoever reads the result refuses it, and can say where.
const invalid = "\xff"

// Convert returns data as UTF-8, and may return data itself.
func (c Charset) Convert(data []byte) []byte {
	switch {
	case c.utf16 != nil:
		return fromUTF16(data, c.utf16)
	case c.legacy != nil:
		converted, err := c.legacy.NewDecoder().Bytes(data)
		if err != nil {
			return []byte(invalid)
		}
		return bytes.ReplaceAll(converted, []byte(string(utf8.RuneError)), []byte(invalid))
	}
	return data
}

// fromUTF16 is here because x/text would put U+FFFD for a lone surrogate, which
// could then not be told from a U+FFFD that was sent.
func fromUTF16(data []byte, order binary.ByteOrder) []byte {
	converted := make([]byte, 0, len(data)/2)
	for ; len(data) >= 2; data = data[2:] {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) {
			if len(data) < 4 {
				break
			}
			r = utf16.DecodeRune(r, rune(order.Uint16(data[2:])))
			if r == utf8.RuneError {
				break
			}
			data = data[2:]
		}
		converted = utf8.AppendRune(converted, r)
	}
	if len(data) > 0 {
		converted = append(converted, invalid...)
	}
	return converted
}
