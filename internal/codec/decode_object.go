package codec

import (
	"bytes"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// A target is the struct or map that an object's fields go into.
type target struct {
	object address        // a struct, or nowhere
	values map[string]any // instead of a struct
	cell   *any           // where a value for the map is read
}

func newTarget(sh *shape, dst address) target {
	if !dst.exists() || sh.held == directly {
		return target{object: dst}
	}
	t := target{values: make(map[string]any, len(sh.fields)), cell: new(any)}
	store(sh, dst, t.values)
	return t
}

// place returns where a field's value is to be read into; commit must follow.
func (t *target) place(f *field) address {
	if f.location == nil || !t.object.exists() {
		return addressOf(t.cell)
	}
	return f.location.in(t.object, true)
}

func (t *target) commit(f *field) {
	if t.values != nil {
		t.values[f.Name], *t.cell = *t.cell, nil
	}
}

// A fieldSet has a bit for each field of an object.
type fieldSet struct {
	first uint64
	rest  []bool // from field 64 on
}

func (s *fieldSet) has(i int) bool {
	if i < 64 {
		return s.first&(1<<i) != 0
	}
	return i-64 < len(s.rest) && s.rest[i-64]
}

func (s *fieldSet) add(i int) {
	if i < 64 {
		s.first |= 1 << i
		return
	}
	for len(s.rest) <= i-64 {
		s.rest = append(s.rest, false)
	}
	s.rest[i-64] = true
}

// expectKeys reports whether the source has keys, as objects and records need.
func (d *decoder) expectKeys(t *model.Type, src *form.Node, kind jsonscan.Kind) bool {
	switch {
	case src == nil && kind == jsonscan.Object, src != nil && len(src.Values) == 0:
		return true
	case src == nil:
		d.wrongType(t, nil, kind)
	case len(src.Values) > 1 && len(src.Children) == 0 && bytes.HasPrefix(src.Values[0].Text, []byte("{")):
		d.duplicate()
		d.unreadable = src
	default:
		d.wrongType(t, src, kind).Hint = "Send its keys in brackets, as in name[key]=value, or send one JSON object"
	}
	return false
}

func (d *decoder) object(sh *shape, src *form.Node, kind jsonscan.Kind, dst address) {
	if d.expectKeys(sh.typ, src, kind) {
		into := newTarget(sh, dst)
		d.members(sh, src, &into)
	}
}

// members reads an object's keys, and then settles the fields that were not sent.
func (d *decoder) members(sh *shape, src *form.Node, into *target) {
	var sent fieldSet
	if src == nil {
		d.jsonMembers(sh, into, &sent)
	} else {
		d.textMembers(sh, src, into, &sent)
	}
	if len(sh.fields) < 64 && sent.first == 1<<len(sh.fields)-1 {
		return
	}
	for i := range sh.fields {
		if f, from := &sh.fields[i], len(d.issues); !sent.has(i) {
			if d.omitted(f, into); len(d.issues) != from {
				d.under(from, f.step)
			}
		}
	}
}

func (d *decoder) omitted(f *field, into *target) {
	switch {
	case f.Required(d.direction):
		d.missing(f.Type)
	case f.Type.Default != nil:
		d.readSample(f.slot, f.Type.Default, into.place(f))
		into.commit(f)
	}
}

func (d *decoder) jsonMembers(sh *shape, into *target, sent *fieldSet) {
	i, expected := -1, sh.fields
	if d.inSample() {
		expected = nil
	}
	for more := d.json.Open(jsonscan.Object); more; more = d.json.More(jsonscan.Object) {
		// Most clients send keys in declared order, so try the next one first.
		if i++; i >= len(expected) || !d.json.SkipKey(expected[i].spelling) {
			key := d.json.Key()
			if i = d.find(sh, key); i < 0 {
				d.undeclared(sh, key)
				d.json.Skip()
				continue
			}
		}
		f, from := &sh.fields[i], len(d.issues)
		if sent.has(i) {
			d.duplicate()
			d.json.Skip()
		} else {
			sent.add(i)
			d.value(f.slot, nil, into.place(f))
			into.commit(f)
		}
		if len(d.issues) != from || d.full() {
			d.under(from, f.step)
		}
	}
}

func (d *decoder) textMembers(sh *shape, src *form.Node, into *target, sent *fieldSet) {
	i := -1
	for _, child := range src.Children {
		if i++; i >= len(sh.fields) || sh.fields[i].Wire != string(child.Key) {
			i = d.find(sh, child.Key)
		}
		switch {
		case i < 0 && isFrameworkKey(src, child.Key):
		case i < 0:
			d.undeclared(sh, child.Key)
		case !sh.fields[i].slot.isOmitted(child):
			f, from := &sh.fields[i], len(d.issues)
			sent.add(i)
			d.value(f.slot, child, into.place(f))
			if into.commit(f); len(d.issues) != from {
				d.under(from, f.step)
			}
		}
	}
}

// isFrameworkKey reports whether a key is such as _method, _csrf or _, which
// forms and caches add at the top of a query or form.
func isFrameworkKey(parent *form.Node, key []byte) bool {
	return parent.Depth == 1 && len(key) > 0 && key[0] == '_'
}

// find returns the position of the field with a key, or -1.
func (d *decoder) find(sh *shape, key []byte) int {
	if d.inSample() {
		return slices.IndexFunc(sh.fields, func(f field) bool { return f.Name == string(key) })
	}
	if i, found := sh.byWire[string(key)]; found {
		return i
	}
	return -1
}

func (d *decoder) undeclared(sh *shape, key []byte) {
	looksLike := func(f *model.Field) bool { return strings.EqualFold(f.Wire, string(key)) }
	if sh.typ.IgnoreUnknown && !d.inSample() && (!d.refusesLookalikes || !slices.ContainsFunc(sh.typ.Fields, looksLike)) {
		return
	}
	from, keeps := len(d.issues), d.keeps()
	meta := d.add(errors.FieldUnknown, "Unknown field")
	name := ""
	if keeps {
		name = string(key)
		meta.Allowed, meta.Suggestion = sh.wireNames, names.Nearest(name, sh.wireNames)
		if elsewhere := sh.typ.WireField(name); elsewhere != nil && elsewhere.In != "" {
			meta.Hint = "It belongs in the " + string(elsewhere.In)
		}
	}
	d.under(from, name)
}
