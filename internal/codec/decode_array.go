package codec

import (
	"bytes"
	"cmp"
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// A scratch holds an array's items until their number is known, so that the
// handler gets one slice of the right size. Its items are zero between uses.
type scratch struct {
	items reflect.Value // a slice whose length is its capacity
	first address
	room  int
	// The handler's slice is made in exact and then moved, since reflect takes
	// long to get from an address to a value.
	exact   reflect.Value
	exactAt address
}

func newScratch(slice reflect.Type) *scratch {
	exact := reflect.New(slice)
	return &scratch{items: reflect.New(slice).Elem(), exact: exact.Elem(), exactAt: addressIn(exact)}
}

// largestScratch is the size in bytes from which a scratch is not kept.
const largestScratch = 4 << 20

// A list is an array that is being read.
type list struct {
	shape    *shape
	scratch  *scratch // nil if the items are only checked
	length   int
	stored   int
	before   int // the count of issues at its start
	distinct distinctSet
}

func (d *decoder) array(sh *shape, src *form.Node, kind jsonscan.Kind, dst address) {
	if src == nil && kind != jsonscan.Array {
		d.wrongType(sh.typ, nil, kind)
		return
	}
	if hint := whyNoArray(src); hint != "" {
		d.wrongType(sh.typ, src, kind).Hint = hint
		return
	}
	l := list{shape: sh, before: d.count}
	if dst.exists() {
		if l.scratch, _ = sh.scratch.Get().(*scratch); l.scratch == nil {
			l.scratch = newScratch(sh.container)
		}
	}
	if src == nil {
		for more := d.json.Open(kind); more; more = d.json.More(kind) {
			d.item(&l, nil)
		}
	} else {
		d.textItems(&l, src)
	}
	d.checkArray(&sh.rules, l.length, &l.distinct)
	if dst.exists() {
		l.moveTo(dst)
	}
}

func (d *decoder) item(l *list, src *form.Node) {
	// An array that is already refused is only checked, which takes no memory.
	dst := nowhere
	if l.scratch != nil && d.count == l.before && l.length < l.shape.rules.most {
		if s := l.scratch; l.stored == s.room {
			s.items.Grow(1)
			s.items.SetLen(s.items.Cap())
			s.first, s.room = addressIn(s.items), s.items.Len()
		}
		dst = l.scratch.first.plus(uintptr(l.stored) * l.shape.itemSize)
		l.stored++
	}
	before := d.tally()
	d.wantsIdentity = l.shape.typ.Unique
	d.value(l.shape.item, src, dst)
	if d.count != before.count {
		d.under(before.kept, l.length)
	} else if l.shape.typ.Unique {
		l.distinct.add(d.identity)
	}
	d.wantsIdentity = false
	l.length++
}

func (l *list) moveTo(dst address) {
	sh, items := l.shape, l.scratch.items
	items.SetLen(l.stored)
	if exact := l.scratch.exact; l.stored == 0 {
		exact.Set(sh.empty)
	} else {
		exact.Grow(l.stored)
		exact.SetLen(l.stored)
		reflect.Copy(exact, items)
	}
	if sh.held == inAny {
		var boxed []any
		l.scratch.exactAt.moveSlice(addressOf(&boxed))
		*at[any](dst) = boxed
	} else {
		l.scratch.exactAt.moveSlice(dst)
	}
	items.Clear()
	if items.SetLen(l.scratch.room); uintptr(l.scratch.room)*sh.itemSize <= largestScratch {
		sh.scratch.Put(l.scratch)
	}
}

// whyNoArray returns a hint if a form's node cannot be read as an array.
func whyNoArray(src *form.Node) string {
	switch {
	case src == nil:
	case src.IsItem:
		return "Number the items of a nested array, as in name[0][0]"
	case len(src.Children) > 0 && len(src.Values) > 0:
		return "Number either all the items or none"
	case slices.ContainsFunc(src.Children, func(child *form.Node) bool { return len(bytes.Trim(child.Key, "0123456789")) > 0 }):
		return "Number the items, as in name[0] or name[0][key]"
	}
	return ""
}

func (d *decoder) textItems(l *list, src *form.Node) {
	// An index only gives the order, so a huge one costs nothing.
	for _, child := range slices.SortedStableFunc(slices.Values(src.Children), compareIndexes) {
		if l.shape.typ.Comma && len(child.Children) == 0 && len(child.Values) == 1 {
			d.valuesAsItems(l, child)
		} else if !l.shape.item.isBlank(child) {
			d.item(l, child)
		}
	}
	// name[]= alone is how a form says "no items".
	if len(src.Values) > 1 || len(src.Values) == 1 && (src.HasFile || len(src.Values[0].Text) > 0) {
		d.valuesAsItems(l, src)
	}
}

func (d *decoder) valuesAsItems(l *list, src *form.Node) {
	item := &form.Node{Depth: src.Depth + 1, IsItem: true}
	for _, value := range src.Values {
		for rest, more := value.Text, true; more && !d.full(); {
			text := rest
			if more = false; l.shape.typ.Comma || src.Commas {
				text, rest, more = bytes.Cut(rest, []byte(","))
			}
			if src.Commas {
				text = bytes.Trim(text, " \t")
			}
			item.Values = item.Values[:0]
			if item.Append(form.Value{Text: text, File: value.File}); !l.shape.item.isBlank(item) {
				d.item(l, item)
			}
		}
	}
	if d.unreadable == item && l.length == 1 && !src.Listed {
		d.unreadable = src
	}
}

func compareIndexes(a, b *form.Node) int {
	first, second := bytes.TrimLeft(a.Key, "0"), bytes.TrimLeft(b.Key, "0")
	return cmp.Or(cmp.Compare(len(first), len(second)), bytes.Compare(first, second))
}
