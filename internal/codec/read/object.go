package read

import (
	"math/bits"

	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/rules"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// An object reads declared fields into a struct or a map.
type object struct {
	bound      *bind.Object
	fields     []field
	shortKeys  jsonscan.KeySet // those of jsonKeys that the scanner finds by itself
	jsonKeys   keyTable
	textKeys   keyTable
	needed     fieldSet // the fields that are required or have a default
	size       rules.Length
	undeclared undeclaredKeys
}

// A field is a declared field with its slot.
type field struct {
	// next is the key of the field after this one, since most clients send keys in
	// declared order.
	next jsonscan.ExpectedKey
	// plain is that of the slot, if inStruct holds.
	plain scalarReader
	// plainText is the same for one word of a form, unless that could be null.
	plainText kinds.Codec
	// slot is nil for a read-only field of an input, which is dropped.
	slot *slot
	// inStruct says that the value is at offset in the object's own memory.
	inStruct bool
	offset   uintptr
	location *memory.Location

	name     string // as declared
	textKey  string
	jsonStep any // the key, as a path has it
	required bool
}

func (o *object) compile(c *Compiler, bound *bind.Object, options Options) *object {
	count := len(bound.Fields) + len(bound.Dropped)
	o.bound, o.size = bound, rules.LengthOf(bound.Type)
	o.fields, o.needed = make([]field, 0, count), newFieldSet(count)
	for i, declared := range bound.Fields {
		f := newField(declared.Field, options)
		f.slot, f.location = c.slot(declared.Slot, options), declared.Location
		if f.location != nil {
			f.offset, f.inStruct = f.location.Offset()
		}
		if f.inStruct {
			f.plain = f.slot.plain
		}
		if !f.slot.text.wordIsNull {
			f.plainText, _ = f.plain.(kinds.Codec)
		}
		if f.required || declared.Type.Default != nil {
			o.needed.add(i)
		}
		o.fields = append(o.fields, f)
	}
	if options.Direction == model.Input {
		for _, dropped := range bound.Dropped {
			o.fields = append(o.fields, newField(dropped, options))
		}
	}
	o.indexKeys(options.Dialect)
	o.undeclared.compile(c, o, options)
	return o
}

func newField(declared *model.Field, o Options) field {
	f := field{next: jsonscan.NoExpectedKey(), name: declared.Name, textKey: declared.Wire, jsonStep: declared.Wire}
	if declared.In == "" || declared.In == model.Body {
		f.textKey = declared.FormKey()
	}
	travelsOneWay := declared.ReadOnly || declared.WriteOnly
	f.required = declared.Required(o.Direction) && (o.Dialect == Wire || !travelsOneWay)
	return f
}

func (o *object) indexKeys(dialect Dialect) {
	room, spellingsDiffer := len(o.fields), false
	if dialect == Marshaled {
		room *= 2
	}
	o.jsonKeys, o.shortKeys = newKeyTable(room), jsonscan.NewKeySet(room)
	for i := range o.fields {
		f := &o.fields[i]
		spellingsDiffer = spellingsDiffer || f.textKey != f.jsonStep
		if dialect != Declared {
			o.addJSONKey(f.jsonStep.(string), i)
		}
	}
	for i := 0; i < len(o.fields) && (dialect == Declared || dialect == Marshaled); i++ {
		o.addJSONKey(o.fields[i].name, i)
	}
	o.textKeys = o.jsonKeys
	if spellingsDiffer {
		o.textKeys = newKeyTable(len(o.fields))
		for i := range o.fields {
			o.textKeys.add(o.fields[i].textKey, i)
		}
	}
}

// addJSONKey does nothing for a key that an earlier field has.
func (o *object) addJSONKey(key string, position int) {
	if o.jsonKeys.find([]byte(key)) >= 0 {
		return
	}
	o.jsonKeys.add(key, position)
	o.shortKeys.Add(key, position)
	if position > 0 && o.fields[position-1].next == jsonscan.NoExpectedKey() {
		o.fields[position-1].next = jsonscan.NewExpectedKey(key)
	}
}

func (o *object) readJSON(d *decoder, kind jsonscan.Kind, dst memory.Address) {
	if kind != jsonscan.Object {
		d.wrongJSON(o.bound.Type, kind)
		return
	}
	into := target{object: dst}
	if o.bound.Map != nil {
		into = newMapTarget(o.bound, dst)
	}
	o.jsonMembers(d, &into)
}

func (o *object) readText(d *decoder, src *form.Node, dst memory.Address) bool {
	if !d.expectKeys(o.bound.Type, src) {
		return false
	}
	into := newTarget(o.bound, dst)
	o.textMembers(d, src, &into)
	return true
}

// jsonMembers reads the object that the scanner is at.
func (o *object) jsonMembers(d *decoder, into *target) {
	var room smallFieldSet
	sent, others := room.sizedLike(o.needed), otherKeys{}
	count := 0
	for i := d.JSON.FirstKey(&o.shortKeys); i != jsonscan.NoKey; count++ {
		if i == jsonscan.OtherKey {
			key := d.JSON.Key()
			i = o.jsonKeys.find(key)
			if i < 0 {
				o.undeclared.read(d, key, nil, into, &others)
				i = d.JSON.NextKey(&o.shortKeys)
				continue
			}
		}
		f, before, isRepeated := &o.fields[i], d.Count(), sent.has(i)
		sent.add(i)
		isPlain := f.plain != nil && !isRepeated
		if !isPlain || !f.plain.ReadJSON(&d.Input, into.object.Field(f.offset)) {
			f.readJSON(d, into, isRepeated)
		}
		if d.Count() != before {
			d.under(before, f.jsonStep)
		}
		if d.JSON.SkipKey(&f.next) {
			i++
		} else {
			i = d.JSON.NextKey(&o.shortKeys)
		}
	}
	if !sent.covers(o.needed) {
		o.settleOmitted(d, sent, into, func(f *field) any { return f.jsonStep })
	}
	o.size.Check(&d.Report, count)
}

func (f *field) readJSON(d *decoder, into *target, isRepeated bool) {
	switch {
	case isRepeated:
		d.Duplicate()
		d.JSON.Skip()
	case f.slot == nil:
		d.JSON.Skip()
	case f.inStruct:
		f.slot.readJSON(d, into.object.Field(f.offset))
	default:
		f.slot.readMember(d, into.place(f))
		into.commit(f.name)
	}
}

// readMember is readJSON with the shortcut for plain scalars.
func (s *slot) readMember(d *decoder, dst memory.Address) {
	if s.plain == nil || !s.plain.ReadJSON(&d.Input, dst) {
		s.readJSON(d, dst)
	}
}

// textMembers reads the keys of a node.
func (o *object) textMembers(d *decoder, src *form.Node, into *target) {
	var room smallFieldSet
	sent, others := room.sizedLike(o.needed), otherKeys{}
	count := 0
	for _, child := range src.Children {
		i := o.textKeys.find(child.Key)
		switch {
		case i < 0 && o.undeclared.isOmitted(src, child):
		case i < 0:
			count++
			o.undeclared.read(d, child.Key, child, into, &others)
		case o.fields[i].slot != nil && !o.fields[i].slot.text.isOmitted(child):
			count++
			sent.add(i)
			f, before := &o.fields[i], d.Count()
			if !f.readWord(d, child, into.object) {
				f.slot.readText(d, child, into.place(f))
				into.commit(f.name)
			}
			if d.Count() != before {
				d.under(before, f.textKey)
			}
		}
	}
	if !sent.covers(o.needed) {
		o.settleOmitted(d, sent, into, func(f *field) any { return f.textKey })
	}
	o.size.Check(&d.Report, count)
}

// readWord is the shortcut for a plain scalar. It reports false if it has not read it.
func (f *field) readWord(d *decoder, src *form.Node, object memory.Address) bool {
	if f.plainText == nil || len(src.Values) != 1 || len(src.Children) > 0 || src.Listed {
		return false
	}
	text := src.Values[0].Text
	return isTrimmed(text) && f.plainText.ReadText(&d.Input, text, object.Field(f.offset))
}

// settleOmitted reports the fields that were not sent, or gives them their defaults.
func (o *object) settleOmitted(d *decoder, sent fieldSet, into *target, stepOf func(*field) any) {
	for word, needed := range o.needed {
		for missing := needed &^ sent[word]; missing != 0; missing &= missing - 1 {
			f, before := &o.fields[64*word+bits.TrailingZeros64(missing)], d.Count()
			f.omitted(d, into)
			if d.Count() != before {
				d.under(before, stepOf(f))
			}
		}
	}
}

func (f *field) omitted(d *decoder, into *target) {
	switch {
	case f.required:
		d.Missing(f.slot.use)
	case f.slot.fallback != nil:
		f.slot.readDefault(d, into.place(f))
		into.commit(f.name)
	}
}
