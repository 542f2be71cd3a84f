package scalar

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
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

var hexValues = func() (table [256]byte) {
	for c := range table {
		digit, err := strconv.ParseUint(string(rune(c)), 16, 8)
		if table[c] = byte(digit); err != nil {
			table[c] = 0xff
		}
	}
	return table
}()

// HexValue returns the value of a hex digit, or more than 15 for another byte.
func HexValue(c byte) byte { return hexValues[c] }

// ParseUUID reads 8-4-4-4-12 hex digits of any case and version.
func ParseUUID(text []byte) (id uuid.UUID, ok bool) {
	if len(text) != 36 || text[8] != '-' || text[13] != '-' || text[18] != '-' || text[23] != '-' {
		return id, false
	}
	var all byte
	for i, start := range &[...]uint8{0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34} {
		high, low := HexValue(text[start]), HexValue(text[start+1])
		id[i], all = high<<4|low, all|high|low
	}
	return id, all <= 15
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
	out = hex.AppendEncode(out, id[:4])
	for _, group := range [...][]byte{id[4:6], id[6:8], id[8:10], id[10:]} {
		out = hex.AppendEncode(append(out, '-'), group)
	}
	return out
}
