package scalar

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"strings"

	"github.com/google/uuid"
)

// ParseBoolean reads true, 1, yes and on, or false, 0, no and off, in any case.
func ParseBoolean(text []byte) (value, ok bool) {
	if len(text) > len("false") {
		return false, false
	}
	switch strings.ToLower(string(text)) {
	case "true", "1", "yes", "on":
		return true, true
	case "false", "0", "no", "off":
		return false, true
	}
	return false, false
}

// ParseUUID reads 8-4-4-4-12 hex digits of any case and version.
func ParseUUID(text []byte) (uuid.UUID, bool) {
	if len(text) != 36 {
		return uuid.Nil, false
	}
	id, err := uuid.ParseBytes(text)
	return id, err == nil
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
