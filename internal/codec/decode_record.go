package codec

import (
	"reflect"

	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// keysOnly is the map of a record that is only checked.
var keysOnly = reflect.TypeFor[map[string]struct{}]()

func (d *decoder) record(sh *shape, src *form.Node, kind jsonscan.Kind, dst address) {
	if !d.expectKeys(sh.typ, src, kind) {
		return
	}
	container := sh.container
	if !dst.exists() {
		container = keysOnly
	}
	entries, key, value := reflect.MakeMap(container), reflect.New(container.Key()).Elem(), reflect.New(container.Elem()).Elem()
	cell := nowhere
	if dst.exists() {
		cell = addressIn(value.Addr())
		dst.reflected(sh.goType).Set(entries)
	}
	// The map itself tells of a repeated key, by not growing.
	entry := func(name string, src *form.Node) {
		before, known := d.tally(), entries.Len()
		d.value(sh.item, src, cell)
		key.SetString(name)
		if entries.SetMapIndex(key, value); entries.Len() == known {
			d.duplicate()
		}
		if value.SetZero(); d.count != before.count {
			d.under(before.kept, name)
		}
	}
	if src == nil {
		for more := d.json.Open(kind); more; more = d.json.More(kind) {
			entry(d.strings.keep(d.json.Key()), nil)
		}
		return
	}
	for _, child := range src.Children {
		if !sh.item.isOmitted(child) && !isFrameworkKey(src, child.Key) {
			entry(d.strings.keep(child.Key), child)
		}
	}
}
