package read

import (
	"slices"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/rules"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// undeclaredKeys says what becomes of the keys that an object does not declare:
// they are refused, ignored, or read as values of one type.
type undeclaredKeys struct {
	typ     *model.Type
	ignored bool
	costly  bool // an ignored key counts against the variant that is being tried
	others  *bind.Others
	value   *slot // of others
	// reserved has the keys that are refused even so, and lookalikes those that are
	// refused in any case of their letters.
	reserved, lookalikes []string
	allowed              []string // the declared keys, for the issue
}

// otherKeys is the state of one object's undeclared keys, while it is read.
type otherKeys struct {
	seen   map[string]bool
	inline *mapFiller // the map in a struct that holds them
}

func (u *undeclaredKeys) compile(c *Compiler, o *object, options Options) {
	bound := o.bound
	u.typ, u.others = bound.Type, bound.Others
	u.ignored = u.typ.IgnoreUnknown && options.Dialect != Declared || options.Dialect == Marshaled
	u.costly = options.Dialect == Marshaled
	if u.others != nil {
		u.value = c.slot(u.others.Value, options)
	}
	for _, declared := range bound.Fields {
		u.allowed = append(u.allowed, declared.Wire)
		if u.others != nil && declared.Name != declared.Wire {
			u.reserved = append(u.reserved, declared.Name) // in a map it would replace the field
		}
	}
	for _, dropped := range bound.Dropped {
		u.reserved = append(u.reserved, dropped.Wire)
		if u.others != nil {
			u.reserved = append(u.reserved, dropped.Name)
		}
	}
	if options.Lookalikes == NoLookalikes {
		return
	}
	u.lookalikes = slices.Concat(u.allowed, u.reserved)
	if options.Lookalikes == InOtherCaseOrPlace {
		for _, declared := range u.typ.Fields {
			u.lookalikes = append(u.lookalikes, declared.Wire)
		}
	}
}

// isOmitted reports whether the node of an undeclared key counts as not sent.
func (u *undeclaredKeys) isOmitted(parent, src *form.Node) bool {
	return isFrameworkKey(parent, src.Key) || u.value != nil && u.value.text.isOmitted(src)
}

// read deals with the value of an undeclared key: a node or, if that is nil, the
// scanner's next value.
func (u *undeclaredKeys) read(d *decoder, key []byte, src *form.Node, into *target, others *otherKeys) {
	switch {
	case u.value == nil && !u.ignored, u.isReserved(key):
		u.refuse(d, key)
	case u.value != nil:
		u.readOther(d, d.Arena.Keep(key), src, into, others)
		return
	case u.costly:
		d.Penalize(1)
	}
	if src == nil {
		d.JSON.Skip()
	}
}

func (u *undeclaredKeys) isReserved(key []byte) bool {
	for _, reserved := range u.reserved {
		if reserved == string(key) {
			return true
		}
	}
	for _, declared := range u.lookalikes {
		if strings.EqualFold(declared, string(key)) {
			return true
		}
	}
	return false
}

func (u *undeclaredKeys) refuse(d *decoder, key []byte) {
	before, name := d.Count(), ""
	keeps := d.Keeps()
	meta := d.Add(errors.FieldUnknown, "Unknown field")
	if keeps {
		name = string(key)
		meta.Allowed, meta.Suggestion = u.allowed, names.Nearest(name, u.allowed)
		if elsewhere := u.typ.WireField(name); elsewhere != nil && elsewhere.In != "" && !slices.Contains(u.allowed, name) {
			meta.Hint = "It belongs in the " + string(elsewhere.In)
		}
	}
	d.under(before, name)
}

func (u *undeclaredKeys) readOther(d *decoder, key string, src *form.Node, into *target, others *otherKeys) {
	before := d.Count()
	if others.seen[key] {
		d.Duplicate()
	}
	if others.seen == nil {
		others.seen = map[string]bool{}
	}
	others.seen[key] = true
	rules.CheckKey(&d.Report, u.typ, key)

	filler, dst := u.fillerFor(into, others), memory.Nowhere()
	if filler != nil {
		dst = filler.cell
	}
	if src == nil {
		u.value.readJSON(d, dst)
	} else {
		u.value.readText(d, src, dst)
	}
	if filler != nil {
		filler.commit(key)
	}
	if d.Count() != before {
		d.under(before, key)
	}
}

// fillerFor returns the map that keeps the undeclared keys, or nil.
func (u *undeclaredKeys) fillerFor(into *target, others *otherKeys) *mapFiller {
	if u.others.Location == nil || !into.object.Exists() {
		return into.entries
	}
	if others.inline == nil {
		others.inline = newMapFiller(u.others.Location.Reach(into.object).Value(u.others.Map))
	}
	return others.inline
}
