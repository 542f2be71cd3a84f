package scalar

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"strconv"
	"strings"

	"github.com/google/uuid"
)

// ParseBoolean reads true, 1, yes and on, or false, 0, no and off, in any case.
func ParseBoolean(text []byte) (value, ok bool) {
	switch string(text) {
	case "true", "1", "yes", "on":
		return true, true
	case "false", "0", "no", "off":
		return false, true
	}
	if len(text) <= len("false") && bytes.ContainsFunc(text, func(r rune) bool { return r >= 'A' && r <= 'Z' }) {
		return ParseBoolean(bytes.ToLower(text))
	}
	return false, false
}

var hexValues = func() (table [256]int8) {
	for c := range table {
		digit, err := strconv.ParseUint(string(rune(c)), 16, 8)
		table[c] = int8(digit)
		if err != nil {
			table[c] = -1
		}
	}
	return table
}()

// HexUnit returns the value of four hex digits, which is negative if one is none.
func HexUnit(text []byte) int32 {
	return HexValue(text[0])<<12 | HexValue(text[1])<<8 | HexValue(text[2])<<4 | HexValue(text[3])
}

// HexValue returns the value of a hex digit, or -1 for another byte.
func HexValue(c byte) int32 { return int32(hexValues[c]) }

const uuidLength = 36

// ParseUUID reads 8-4-4-4-12 hex digits of any case and version.
func ParseUUID(text []byte) (id uuid.UUID, ok bool) {
	if len(text) != uuidLength || text[8] != '-' || text[13] != '-' || text[18] != '-' || text[23] != '-' {
		return id, false
	}
	order := binary.BigEndian
	a, b, c, d := HexUnit(text[0:4]), HexUnit(text[4:8]), HexUnit(text[9:13]), HexUnit(text[14:18])
	order.PutUint64(id[:8], uint64(a)<<48|uint64(b)<<32|uint64(c)<<16|uint64(d))
	all := a | b | c | d
	a, b, c, d = HexUnit(text[19:23]), HexUnit(text[24:28]), HexUnit(text[28:32]), HexUnit(text[32:36])
	order.PutUint64(id[8:], uint64(a)<<48|uint64(b)<<32|uint64(c)<<16|uint64(d))
	return id, all|a|b|c|d >= 0
}

var urlSafeToStandard = strings.NewReplacer("-", "+", "_", "/", " ", "+")

// ParseBase64 reads standard base64 with padding and no line breaks. Loose
// also takes the URL-safe alphabet, no padding, and spaces for +.
func ParseBase64(text []byte, loose bool) ([]byte, bool) {
	if bytes.ContainsAny(text, "\r\n") {
		return nil, false
	}
	encoding := base64.StdEncoding
	if loose {
		text = []byte(urlSafeToStandard.Replace(string(text)))
		if !bytes.HasSuffix(text, []byte("=")) {
			encoding = base64.RawStdEncoding
		}
	}
	data, err := encoding.AppendDecode([]byte{}, text)
	return data, err == nil
}

// AppendUUID appends id in lower case.
func AppendUUID(out []byte, id uuid.UUID) []byte {
	order := binary.LittleEndian
	second, third := eightHexDigits(id[4:]), eightHexDigits(id[8:])
	out = append(order.AppendUint64(out, eightHexDigits(id[:])), '-')
	out = append(order.AppendUint32(out, uint32(second)), '-')
	out = append(order.AppendUint32(out, uint32(second>>32)), '-')
	out = append(order.AppendUint32(out, uint32(third)), '-')
	return order.AppendUint64(order.AppendUint32(out, uint32(third>>32)), eightHexDigits(id[12:]))
}

var hexPairs = func() (table [256]uint16) {
	const hex = "0123456789abcdef"
	for b := range table {
		table[b] = uint16(hex[b>>4]) | uint16(hex[b&0xf])<<8
	}
	return table
}()

// eightHexDigits spells four bytes, with the first digit in the lowest byte.
func eightHexDigits(b []byte) uint64 {
	return uint64(hexPairs[b[0]]) | uint64(hexPairs[b[1]])<<16 | uint64(hexPairs[b[2]])<<32 | uint64(hexPairs[b[3]])<<48
}
