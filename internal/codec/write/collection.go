package write

import (
	"reflect"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/rules"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// A list writes a slice or a Go array.
type list struct {
	typ      *model.Type
	item     *slot
	itemSize uintptr
	length   rules.Length
	// arrayLength is that of a Go array, or -1 for a slice.
	arrayLength int
}

func (l *list) compile(c *Compiler, bound *bind.List) *list {
	l.typ, l.itemSize, l.length, l.arrayLength = bound.Type, bound.Slice.Elem().Size(), rules.LengthOf(bound.Type), -1
	if bound.GoType.Kind() == reflect.Array {
		l.arrayLength = bound.GoType.Len()
	}
	l.item = c.slot(bound.Item)
	return l
}

func (l *list) append(out []byte, e *encoder, src memory.Address) ([]byte, bind.Presence) {
	if !e.enter() {
		return e.appendTooDeep(out)
	}
	first, length := src, l.arrayLength
	if length < 0 {
		first, length = src.Items()
	}
	var distinct *rules.Distinct
	// A trial does not write the content of a reader, so it can't compare files.
	if l.typ.Unique && (!e.InTrial() || !l.typ.Of.TakesFiles()) {
		distinct = rules.NewDistinct(l.typ.Of)
	}
	opening := len(out)
	for i := range length {
		out = append(out, ',')
		before, start, item := e.Count(), len(out), first.Plus(uintptr(i)*l.itemSize)
		switch {
		case l.item.plain != nil:
			out = l.item.plain.AppendJSON(out, &e.Report, item)
		case l.item.container != nil:
			out, _ = l.item.container.append(out, e, item)
		default:
			out = l.item.appendOrNull(out, e, item)
		}
		if e.Count() != before {
			e.Under(before, i)
		}
		if distinct != nil {
			distinct.Add(out[start:])
		}
	}
	l.length.Check(&e.Report, length)
	if distinct != nil {
		distinct.Check(&e.Report)
	}
	e.leave()
	return jsonscan.Enclose(out, opening, '[', ']'), bind.HasValue
}

// A record writes a map, sorted by key.
type record struct {
	typ     *model.Type
	mapType reflect.Type
	keys    bind.Keys
	value   *slot
	size    rules.Length
}

func (r *record) compile(c *Compiler, bound *bind.Record) *record {
	r.typ, r.mapType, r.keys, r.size = bound.Type, bound.Map, bound.Keys, rules.LengthOf(bound.Type)
	r.value = c.slot(bound.Value)
	return r
}

func (r *record) append(out []byte, e *encoder, src memory.Address) ([]byte, bind.Presence) {
	if !e.enter() {
		return e.appendTooDeep(out)
	}
	start, entries := len(out), r.entries(e, src, nil)
	out = r.appendEntries(out, e, entries)
	r.size.Check(&e.Report, len(entries))
	e.leave()
	return jsonscan.Enclose(out, start, '{', '}'), bind.HasValue
}

// An entry is a key of a map, with a copy of its value.
type entry struct {
	key   string
	value memory.Address
}

// entries returns those of the map at src, sorted. The function may be nil.
func (r *record) entries(e *encoder, src memory.Address, skips func(key string) bool) []entry {
	if !src.Exists() || !src.Follow().Exists() {
		return nil
	}
	var all []entry
	switch r.mapType {
	case reflect.TypeFor[map[string]any]():
		all = entriesOf(*memory.At[map[string]any](src))
	case reflect.TypeFor[map[string]string]():
		all = entriesOf(*memory.At[map[string]string](src))
	default:
		all = r.entriesOfAnyMap(e, src.Value(r.mapType))
	}
	if skips != nil {
		all = slices.DeleteFunc(all, func(found entry) bool { return skips(found.key) })
	}
	slices.SortFunc(all, func(a, b entry) int { return strings.Compare(a.key, b.key) })
	return all
}

func entriesOf[V any](source map[string]V) []entry {
	all, values := make([]entry, 0, len(source)), make([]V, len(source))
	for key, value := range source {
		values[len(all)] = value
		all = append(all, entry{key, memory.Of(&values[len(all)])})
	}
	return all
}

func (r *record) entriesOfAnyMap(e *encoder, source reflect.Value) []entry {
	all := make([]entry, 0, source.Len())
	values := reflect.MakeSlice(reflect.SliceOf(r.mapType.Elem()), source.Len(), source.Len())
	goKey := reflect.New(r.mapType.Key()).Elem()
	for found := source.MapRange(); found.Next(); {
		goKey.SetIterKey(found)
		key, err := r.keys.Format(goKey)
		if err != nil {
			e.Add(errors.TypeInvalid, "Has a key without a text form: "+err.Error())
			continue
		}
		value := values.Index(len(all))
		value.SetIterValue(found)
		all = append(all, entry{key, memory.In(value.Addr())})
	}
	return all
}

func (r *record) appendEntries(out []byte, e *encoder, entries []entry) []byte {
	for _, entry := range entries {
		before := e.Count()
		var isUTF8 bool
		out, isUTF8 = jsonscan.AppendString(append(out, ','), entry.key)
		if !isUTF8 {
			kinds.NotUTF8(&e.Report)
		}
		rules.CheckKey(&e.Report, r.typ, entry.key)
		out = r.value.appendOrNull(append(out, ':'), e, entry.value)
		if e.Count() != before {
			e.Under(before, entry.key)
		}
	}
	return out
}
