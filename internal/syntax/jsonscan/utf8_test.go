package jsonscan

import (
	"bytes"
	"strings"
	"testing"
	"unicode/utf8"
)

// Every byte at which the machine's choice changes is tried in every place of a
// character, and that character across the edge of a block.
func TestIsUTF8AgreesWithTheStandardLibrary(t *testing.T) {
	edges := []byte{0, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xe1, 0xec, 0xed, 0xee, 0xef, 0xf0, 0xf1, 0xf3, 0xf4, 0xf5, 0xff}
	text := bytes.Repeat([]byte("a"), 70)
	for n := range len(edges) * len(edges) * len(edges) * len(edges) {
		start := n % 37
		for i, rest := 0, n; i < 4; i, rest = i+1, rest/len(edges) {
			text[start+i] = edges[rest%len(edges)]
		}
		for _, part := range [][]byte{text, text[:start+4]} {
			if isUTF8(part) != utf8.Valid(part) {
				t.Fatalf("%q: got %t", part, isUTF8(part))
			}
		}
		copy(text[start:], "aaaa")
	}
}

func TestACharacterCanNotGoOnAfterABlockOfASCII(t *testing.T) {
	if text := []byte(strings.Repeat("a", 31) + "\xc3" + strings.Repeat("a", 32) + "\xa9"); isUTF8(text) {
		t.Errorf("%q has passed", text)
	}
}
