package read

import (
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/rules"
	"github.com/stipule-go/stipule/internal/model"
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
	// plain is that of the slot, for a value that is at offset or is only checked.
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
		if f.inStruct || bound.Map != nil {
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
