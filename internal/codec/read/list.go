package read

import (
	"reflect"

	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/rules"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// A list reads an array.
type list struct {
	bound        *bind.List
	item         *slot
	length       rules.Length
	buffers      *memory.BufferPool
	reusesBuffer bool
	identity     *identity       // nil unless the items must be unique
	runs         kinds.RunReader // nil unless they are numbers that need nothing but their codec
}

func (l *list) compile(c *Compiler, bound *bind.List, o Options) *list {
	l.bound, l.length, l.buffers = bound, rules.LengthOf(bound.Type), memory.NewBufferPool(bound.Slice)
	l.reusesBuffer = !bind.MayPointIntoItself(bound.Slice.Elem())
	l.item = c.slot(bound.Item, o)
	if bound.Type.Unique {
		l.identity = c.identity(bound.Item, o)
	} else if !bound.Item.Shape.Bound().Boxed() {
		l.runs, _ = l.item.plain.(kinds.RunReader)
	}
	return l
}

// items is the state of one array, while it is read.
type items struct {
	count    int
	before   int            // the count of issues at its start
	buffer   *memory.Buffer // nil if the items are not needed
	distinct *rules.Distinct
}

func (l *list) begin(d *decoder, dst memory.Address) items {
	state := items{before: d.Count()}
	if l.identity != nil {
		state.distinct = rules.NewDistinct(l.bound.Type.Of)
	}
	if dst.Exists() || l.identity != nil {
		state.buffer = d.buffers.Get(l.buffers)
	}
	return state
}

// keepsNext reports whether the next item is to be stored. An array that is
// already refused is only checked, which takes no memory.
func (l *list) keepsNext(d *decoder, state *items) bool {
	return state.buffer != nil && d.Count() == state.before && state.count < l.length.Most
}

// account settles an item that has been read.
func (l *list) account(d *decoder, state *items, before int, src source, item memory.Address) {
	switch {
	case d.Count() != before:
		d.under(before, state.count)
	case state.distinct != nil && d.isClean(before):
		state.distinct.Add(l.identity.of(d, src, item))
	}
}

func (l *list) end(d *decoder, state *items, dst memory.Address) {
	l.length.Check(&d.Report, state.count)
	if state.distinct != nil {
		state.distinct.Check(&d.Report)
	}
	if state.buffer == nil {
		return
	}
	switch {
	case !dst.Exists():
	case l.bound.GoType == l.bound.Slice:
		state.buffer.CopyTo(dst, &d.Arena)
	case l.bound.Boxed():
		var boxed []any
		state.buffer.CopyTo(memory.Of(&boxed), &d.Arena)
		*memory.At[any](dst) = boxed
	default:
		reflect.Copy(dst.Value(l.bound.GoType), state.buffer.Items())
	}
	if l.reusesBuffer {
		d.buffers.Put(state.buffer)
	}
}

func (l *list) readJSON(d *decoder, kind jsonscan.Kind, dst memory.Address) {
	if kind != jsonscan.Array {
		d.wrongJSON(l.bound.Type, kind)
		return
	}
	state := l.begin(d, dst)
	for more := d.JSON.Open(kind); more; more = d.JSON.SkipComma() || d.JSON.More(kind) {
		before, start, item := d.Count(), d.JSON.Mark(), memory.Nowhere()
		if l.keepsNext(d, &state) {
			item = state.buffer.Next()
		}
		s := l.item
		isRead := s.plain != nil && s.plain.ReadJSON(&d.Input, item)
		switch {
		case isRead:
		case s.bareObject != nil && d.JSON.Peek() == jsonscan.Object:
			s.bareObject.jsonMembers(d, &target{object: item})
		default:
			s.readJSON(d, item)
		}
		if d.Count() != before || state.distinct != nil {
			l.account(d, &state, before, source{json: start}, item)
		}
		state.count++
		if l.runs != nil && l.keepsNext(d, &state) {
			first, room := state.buffer.Spare()
			count := l.runs.ReadRun(&d.Input, first, min(room, l.length.Most-state.count))
			state.buffer.Extend(count)
			state.count += count
		}
	}
	l.end(d, &state, dst)
}

// textItem reads one item from a form, and reports whether it was of the item type at all.
func (l *list) textItem(d *decoder, state *items, src *form.Node) (readable bool) {
	before, item := d.Count(), memory.Nowhere()
	if l.keepsNext(d, state) {
		item = state.buffer.Next()
	}
	readable = l.item.readText(d, src, item)
	l.account(d, state, before, d.here(src), item)
	state.count++
	return readable
}

// An identity gives JSON for an item that is equal for equal items.
type identity struct {
	// stored writes the item from where it was stored. It is nil if the Go type
	// is no plain one, and the item must be read again into an any.
	stored  kinds.Codec
	untyped *slot
	render  func(*any) []byte
}

func (c *Compiler) identity(item *bind.Slot, o Options) *identity {
	id := &identity{untyped: c.untyped(item.Use, o.again()), render: c.render(item.Use, false, kinds.AsCompared)}
	leaf, isScalar := item.Shape.(*bind.Scalar)
	// A null that is read as zero is the same item as a zero.
	isAlwaysStored := !item.Use.NullOnWire(o.Direction) || item.Use.ZeroIfNone && !item.Use.Nullable && !item.Shape.Bound().Boxed()
	if isScalar && item.Wrappers == nil && isAlwaysStored && !kinds.Converts(leaf.Codec) {
		if _, isBinary := leaf.Codec.(*kinds.Binary); !isBinary {
			id.stored = kinds.WithFidelity(leaf.Codec, kinds.AsCompared)
		}
	}
	return id
}

func (id *identity) of(d *decoder, src source, item memory.Address) []byte {
	if id.stored != nil && item.Exists() {
		before := d.Count()
		d.written = id.stored.AppendJSON(d.written[:0], &d.Report, item)
		d.Revert(before)
		return d.written
	}
	var value any
	d.reread(id.untyped, src, memory.Of(&value))
	return id.render(&value)
}
