package source

import (
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// A Place is where a value stands.
type Place struct {
	File    string // "" for the root file
	Pointer string // RFC 6901
	Order   int    // rises from the start of the root file to the end of the last
}

// longestPointer keeps many places under one long key from using up memory.
const longestPointer = 1024

// Places finds values in the document. A value that YAML aliases share stands at
// its anchor, and one that is in no file is left out.
func (d *Document) Places(values []*jsontree.Value) map[*jsontree.Value]Place {
	f := finder{wanted: map[*jsontree.Value]bool{}, found: map[*jsontree.Value]Place{}}
	for _, v := range values {
		f.wanted[v] = true
	}
	for i, file := range d.files {
		if i > 0 {
			f.file = file.name
		}
		f.search(file.root, nil)
	}
	return f.found
}

type finder struct {
	file   string
	wanted map[*jsontree.Value]bool
	found  map[*jsontree.Value]Place
}

func (f *finder) search(v *jsontree.Value, keys []string) {
	if len(f.wanted) == 0 {
		return
	}
	if f.wanted[v] {
		delete(f.wanted, v)
		f.found[v] = Place{f.file, pointerOf(keys), len(f.found) + 1}
	}
	keys = append(keys, "")
	for i, item := range v.Items {
		keys[len(keys)-1] = strconv.Itoa(i)
		f.search(item, keys)
	}
	for _, member := range v.Members {
		keys[len(keys)-1] = member.Key
		f.search(member.Value, keys)
	}
}

var tokenEscaper = strings.NewReplacer("~", "~0", "/", "~1")

func pointerOf(keys []string) string {
	var pointer strings.Builder
	for _, key := range keys {
		if pointer.Len()+len(key) > longestPointer {
			return pointer.String() + "/…"
		}
		pointer.WriteString("/" + tokenEscaper.Replace(key))
	}
	return pointer.String()
}

// String returns the place as a $ref spells it, without percent-escapes. It is in
// quotes if it has a character that a terminal would act on.
func (p Place) String() string {
	text := p.File + "#" + p.Pointer
	if strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}
