package read

import (
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/rules"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// A taggedUnion finds its discriminator, wherever that stands in the object, and
// reads that variant alone.
type taggedUnion struct {
	variants
	key     *model.Field
	keys    keyTable // the spellings of the discriminator in JSON
	byTag   keyTable
	allowed []string
}

func (u *taggedUnion) compile(c *Compiler, bound *bind.Union, o Options) *taggedUnion {
	u.key, u.keys, u.byTag = bound.Type.Discriminator, newKeyTable(2), newKeyTable(len(bound.Variants))
	if o.Dialect != Declared {
		u.keys.add(u.key.Wire, 0)
	}
	if o.Dialect == Declared || o.Dialect == Marshaled {
		u.keys.add(u.key.Name, 0)
	}
	for i, variant := range bound.Variants {
		u.byTag.add(variant.Tag, i)
		u.allowed = append(u.allowed, variant.Tag)
	}
	u.variants.compile(c, bound, o)
	return u
}

func (u *taggedUnion) readJSON(d *decoder, kind jsonscan.Kind, dst memory.Address) {
	if kind != jsonscan.Object {
		d.wrongJSON(u.bound.Type, kind)
		return
	}
	start := d.JSON.Mark()
	tag, tagKind := u.findTag(d)
	d.JSON.Seek(start)
	i := u.choose(d, tag, tagKind)
	if i < 0 {
		d.JSON.Skip()
		return
	}
	u.slots[i].readJSON(d, u.place(i, dst))
}

// findTag looks through the object that the scanner is at. The kind is Invalid
// if it has no discriminator.
func (u *taggedUnion) findTag(d *decoder) ([]byte, jsonscan.Kind) {
	for more := d.JSON.Open(jsonscan.Object); more; more = d.JSON.More(jsonscan.Object) {
		if u.keys.find(d.JSON.Key()) >= 0 {
			kind := d.JSON.Peek()
			return d.JSON.Scalar(kind), kind
		}
		d.JSON.Skip()
	}
	return nil, jsonscan.Invalid
}

func (u *taggedUnion) readText(d *decoder, src *form.Node, dst memory.Address) bool {
	if !d.expectKeys(u.bound.Type, src) {
		return false
	}
	tag, tagKind := tagIn(src.Child(memory.Bytes(u.key.Wire)))
	if i := u.choose(d, tag, tagKind); i >= 0 {
		u.slots[i].readText(d, src, u.place(i, dst))
	}
	return true
}

func tagIn(node *form.Node) ([]byte, jsonscan.Kind) {
	switch {
	case node != nil && len(node.Values) == 0:
		return nil, jsonscan.Object
	case node == nil || len(node.Values[0].Text) == 0:
		return nil, jsonscan.Invalid
	}
	return node.Values[0].Text, jsonscan.String
}

// choose returns the variant of a tag. If there is none it reports why, and returns -1.
func (u *taggedUnion) choose(d *decoder, tag []byte, kind jsonscan.Kind) int {
	before := d.Count()
	switch i := u.byTag.find(tag); {
	case i >= 0 && kind == jsonscan.String:
		return i
	case kind == jsonscan.Invalid:
		d.Missing(&model.Type{Kind: model.String})
	case kind == jsonscan.Null:
		d.Null(&model.Type{Kind: model.String})
	default:
		d.Add(errors.ValueInvalid, rules.MustBeListed).Expected = u.allowed
	}
	d.under(before, u.key.Wire)
	return -1
}
