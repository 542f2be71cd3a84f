// Package printable makes other people's text safe to show in a terminal.
package printable

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Line returns text with Go's escape in place of each control character, line
// breaks included, and of each byte that is not UTF-8.
func Line(text string) string {
	var line strings.Builder
	for text != "" {
		_, size := utf8.DecodeRuneInString(text)
		character := text[:size]
		if !Is(character) {
			quoted := strconv.Quote(character)
			character = quoted[1 : len(quoted)-1]
		}
		line.WriteString(character)
		text = text[size:]
	}
	return line.String()
}

// Is reports whether Line would leave text as it is.
func Is(text string) bool {
	return utf8.ValidString(text) && !strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsGraphic(r) })
}

// Excerpt returns the start of a body, at most limit bytes of it, as one Line.
func Excerpt(body []byte, limit int) string {
	if len(body) <= limit {
		return Line(strings.Join(strings.Fields(string(body)), " "))
	}
	end := limit
	for end > 0 && end > limit-utf8.UTFMax && !utf8.RuneStart(body[end]) {
		end--
	}
	return Excerpt(body[:end], limit) + " [...]"
}
