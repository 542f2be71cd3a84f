package read

import (
	"bytes"
	"cmp"
	"iter"
	"slices"

	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/syntax/form"
)

// readText reads the spellings that an array has in a form: a repeated key,
// numbered keys, and items with separators in one value.
func (l *list) readText(d *decoder, src *form.Node, dst memory.Address) bool {
	if hint := whyNoArray(src); hint != "" {
		d.wrongText(l.bound.Type, src).Hint = hint
		return false
	}
	state := l.begin(d, dst)
	// An index only gives the order, so a huge one costs nothing.
	for _, child := range slices.SortedStableFunc(slices.Values(src.Children), compareIndexes) {
		switch {
		case l.bound.Type.Comma && len(child.Children) == 0 && len(child.Values) == 1:
			l.valuesAsItems(d, &state, child)
		case !l.item.text.isBlank(child):
			l.textItem(d, &state, child)
		}
	}
	// name[]= alone is how a form says "no items".
	readable := true
	if len(src.Values) > 1 || len(src.Values) == 1 && (src.HasFile || len(src.Values[0].Text) > 0) {
		readable = l.valuesAsItems(d, &state, src)
	}
	l.end(d, &state, dst)
	// Only one plain value that is no item could have been meant as something else.
	return readable || state.count != 1 || src.Listed
}

// whyNoArray returns a hint if a form's node cannot be read as an array.
func whyNoArray(src *form.Node) string {
	isNamed := func(child *form.Node) bool { return len(bytes.Trim(child.Key, "0123456789")) > 0 }
	switch {
	case src.IsItem:
		return "Number the items of a nested array, as in name[0][0]"
	case len(src.Children) > 0 && len(src.Values) > 0:
		return "Number either all the items or none"
	case slices.ContainsFunc(src.Children, isNamed):
		return "Number the items, as in name[0] or name[0][key]"
	}
	return ""
}

func compareIndexes(a, b *form.Node) int {
	first, second := bytes.TrimLeft(a.Key, "0"), bytes.TrimLeft(b.Key, "0")
	return cmp.Or(cmp.Compare(len(first), len(second)), bytes.Compare(first, second))
}

// valuesAsItems reports whether the last item was of the item type at all.
func (l *list) valuesAsItems(d *decoder, state *items, src *form.Node) (readable bool) {
	item := &form.Node{Depth: src.Depth + 1, IsItem: true}
	readable = true
	for _, value := range src.Values {
		for text := range l.pieces(src, value.Text) {
			if d.Full() {
				return readable
			}
			item.Values = item.Values[:0]
			item.Append(form.Value{Text: text, File: value.File})
			if !l.item.text.isBlank(item) {
				readable = l.textItem(d, state, item)
			}
		}
	}
	return readable
}

// pieces returns the items in one value.
func (l *list) pieces(src *form.Node, text []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for rest, more := text, true; more; {
			var piece []byte
			switch t := l.bound.Type; {
			case src.Commas:
				piece, rest, more = form.CutHeaderList(rest)
			case t.Comma:
				piece, rest, more = bytes.Cut(rest, memory.Bytes(cmp.Or(t.Separator, ",")))
			default:
				piece, more = rest, false
			}
			if !yield(piece) {
				return
			}
		}
	}
}
