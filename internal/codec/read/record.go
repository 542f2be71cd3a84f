package read

import (
	"reflect"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/rules"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// A record reads keys of the client's choice into a map. It collects the entries
// first, so that the map is made once, at its full size.
type record struct {
	bound        *bind.Record
	value        *slot
	size         rules.Length
	keys, values *memory.BufferPool
	reusesValues bool // their buffer, that is
}

func (r *record) compile(c *Compiler, bound *bind.Record, o Options) *record {
	r.bound, r.size = bound, rules.LengthOf(bound.Type)
	r.keys = memory.NewBufferPool(reflect.TypeFor[[]string]())
	r.values = memory.NewBufferPool(reflect.SliceOf(bound.Map.Elem()))
	r.reusesValues = !bind.MayPointIntoItself(bound.Map.Elem())
	r.value = c.slot(bound.Value, o)
	return r
}

// entries is the state of one record, while it is read.
type entries struct {
	keys   *memory.Buffer
	values *memory.Buffer // nil if they are only checked
}

func (r *record) begin(dst memory.Address) entries {
	if !dst.Exists() {
		return entries{keys: r.keys.Get()}
	}
	return entries{r.keys.Get(), r.values.Get()}
}

// entry reads a value: a node or, if that is nil, the scanner's next one.
func (r *record) entry(d *decoder, state entries, key string, src *form.Node) {
	before, dst := d.Count(), memory.Nowhere()
	*memory.At[string](state.keys.Next()) = key
	if state.values != nil {
		dst = state.values.Next()
	}
	rules.CheckKey(&d.Report, r.bound.Type, key)
	if src == nil {
		r.value.readMember(d, dst)
	} else {
		r.value.readText(d, src, dst)
	}
	if d.Count() != before {
		d.under(before, key)
	}
}

func (r *record) readJSON(d *decoder, kind jsonscan.Kind, dst memory.Address) {
	if kind != jsonscan.Object {
		d.wrongJSON(r.bound.Type, kind)
		return
	}
	state := r.begin(dst)
	for more := d.JSON.Open(kind); more; more = d.JSON.More(kind) {
		r.entry(d, state, d.Arena.Keep(d.JSON.Key()), nil)
	}
	r.end(d, state, dst)
}

func (r *record) readText(d *decoder, src *form.Node, dst memory.Address) bool {
	if !d.expectKeys(r.bound.Type, src) {
		return false
	}
	state := r.begin(dst)
	for _, child := range src.Children {
		if !r.value.text.isOmitted(child) && !isFrameworkKey(src, child.Key) {
			r.entry(d, state, d.Arena.Keep(child.Key), child)
		}
	}
	r.end(d, state, dst)
	return true
}

func (r *record) end(d *decoder, state entries, dst memory.Address) {
	keys := memory.Items[string](state.keys)
	r.size.Check(&d.Report, len(keys))
	if state.values == nil {
		r.checkKeys(d, keys)
	} else {
		r.store(d, keys, state.values, dst)
	}
	if state.values != nil && r.reusesValues {
		r.values.Put(state.values)
	}
	r.keys.Put(state.keys)
}

// checkKeys finds what store would find wrong with the keys.
func (r *record) checkKeys(d *decoder, keys []string) {
	nothing := make([]struct{}, len(keys))
	if r.bound.Keys == bind.StringKeys() {
		fillMap(d, keys, nothing)
		return
	}
	r.fillAnyMap(d, reflect.MapOf(r.bound.Map.Key(), reflect.TypeFor[struct{}]()), keys, reflect.ValueOf(nothing))
}

// store makes the map. The commonest types are filled without reflect.
func (r *record) store(d *decoder, keys []string, values *memory.Buffer, dst memory.Address) {
	var made any
	switch r.bound.Map {
	case reflect.TypeFor[map[string]any]():
		made = fillMap(d, keys, memory.Items[any](values))
	case reflect.TypeFor[map[string]string]():
		made = fillMap(d, keys, memory.Items[string](values))
	case reflect.TypeFor[map[string]int]():
		made = fillMap(d, keys, memory.Items[int](values))
	case reflect.TypeFor[map[string]int64]():
		made = fillMap(d, keys, memory.Items[int64](values))
	case reflect.TypeFor[map[string]float64]():
		made = fillMap(d, keys, memory.Items[float64](values))
	default:
		made = r.fillAnyMap(d, r.bound.Map, keys, values.Items())
	}
	dst.Value(r.bound.GoType).Set(reflect.ValueOf(made))
}

// fillMap finds a repeated key by the map not growing.
func fillMap[V any](d *decoder, keys []string, values []V) map[string]V {
	made := make(map[string]V, len(keys))
	for i, key := range keys {
		size := len(made)
		made[key] = values[i]
		if len(made) == size {
			d.duplicateKey(key)
		}
	}
	return made
}

func (r *record) fillAnyMap(d *decoder, mapType reflect.Type, keys []string, values reflect.Value) any {
	made := reflect.MakeMapWithSize(mapType, len(keys))
	goKey := reflect.New(mapType.Key()).Elem()
	for i, key := range keys {
		before, size := d.Count(), made.Len()
		goKey.SetZero()
		if !r.bound.Keys.Parse(goKey, key) {
			d.Add(errors.ValueInvalid, "Is not a valid key")
			d.under(before, key)
			continue
		}
		made.SetMapIndex(goKey, values.Index(i))
		if made.Len() == size {
			d.duplicateKey(key)
		}
	}
	return made.Interface()
}

func (d *decoder) duplicateKey(key string) {
	before := d.Count()
	d.Duplicate()
	d.under(before, key)
}
