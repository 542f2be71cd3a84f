package form

import "bytes"

// CutHeaderList returns the first element of a header's comma-separated list,
// without the spaces around it. By RFC 9110 a comma in double quotes separates
// nothing, and by RFC 8288 neither does one in the angle brackets of a link.
func CutHeaderList(list []byte) (element, rest []byte, more bool) {
	list = bytes.TrimLeft(list, " \t")
	i := 0
	if bytes.HasPrefix(list, []byte("<")) {
		i = max(bytes.IndexByte(list, '>'), 0)
	}
	for ; i < len(list); i++ {
		switch list[i] {
		case '"':
			i += quotedLength(list[i+1:])
		case ',':
			return bytes.TrimRight(list[:i], " \t"), list[i+1:], true
		}
	}
	return bytes.TrimRight(list, " \t"), nil, false
}

// quotedLength returns the length of a quoted string after its opening quote.
// One that is never closed has the rest of the text.
func quotedLength(text []byte) int {
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return len(text)
}
