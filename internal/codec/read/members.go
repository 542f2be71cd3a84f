package read

import (
	"math/bits"

	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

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
		isPlain := f.plain != nil && !isRepeated && into.entries == nil
		isRead := isPlain && f.plain.ReadJSON(&d.Input, into.object.Field(f.offset))
		if !isRead {
			f.readJSON(d, into, isRepeated)
		}
		if d.Count() != before {
			d.under(before, f.jsonStep)
		}
		isInOrder := d.JSON.SkipKey(&f.next)
		if isInOrder {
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
	isRead := s.plain != nil && s.plain.ReadJSON(&d.Input, dst)
	if !isRead {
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
		if i < 0 {
			if !o.undeclared.isOmitted(src, child) {
				count++
				o.undeclared.read(d, child.Key, child, into, &others)
			}
			continue
		}
		f, before := &o.fields[i], d.Count()
		if f.slot == nil || f.slot.text.isOmitted(child) {
			continue
		}
		count++
		sent.add(i)
		isRead := f.readWord(d, child, into)
		if !isRead {
			f.slot.readText(d, child, into.place(f))
			into.commit(f.name)
		}
		if d.Count() != before {
			d.under(before, f.textKey)
		}
	}
	if !sent.covers(o.needed) {
		o.settleOmitted(d, sent, into, func(f *field) any { return f.textKey })
	}
	o.size.Check(&d.Report, count)
}

// readWord is the shortcut for a plain scalar. It reports false if it has not read it.
func (f *field) readWord(d *decoder, src *form.Node, into *target) bool {
	if f.plainText == nil || into.entries != nil || len(src.Values) != 1 || len(src.Children) > 0 || src.Listed {
		return false
	}
	text := src.Values[0].Text
	return isTrimmed(text) && f.plainText.ReadText(&d.Input, text, into.object.Field(f.offset))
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
