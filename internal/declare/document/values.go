package document

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/names"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// A value ties a part of a declaration to its JSON. write returns nil for what
// was not declared.
type value struct {
	read  func(at cursor, v *jsontree.Value)
	write func() *jsontree.Value
}

// A key is a member of a JSON object with fixed keys.
type key struct {
	name string
	value
}

// A cursor is the reader's position in the document, for the wording of mistakes.
type cursor struct {
	where    decl.Where
	key      string
	mistakes *decl.Mistakes
}

func (c cursor) fail(format string, args ...any) { c.mistakes.Add(c.where, format, args...) }

// expect reports whether v has a kind, and records a mistake if not.
func (c cursor) expect(v *jsontree.Value, kind jsonscan.Kind) bool {
	if v.Kind != kind {
		c.fail("%s must be a JSON %s, not %s", c.key, kind, v.Kind)
	}
	return v.Kind == kind
}

// anyText is text that is written even if it is empty.
func anyText(target *string) value {
	return value{text(target).read, func() *jsontree.Value { return jsontree.String(*target) }}
}

func text[S ~string](target *S) value {
	return value{
		read: func(at cursor, v *jsontree.Value) {
			if at.expect(v, jsonscan.String) {
				*target = S(v.Text)
			}
		},
		write: func() *jsontree.Value {
			if *target == "" {
				return nil
			}
			return jsontree.String(string(*target))
		},
	}
}

// unlessZero returns written, or nil if what was declared is zero.
func unlessZero[T comparable](declared T, written *jsontree.Value) *jsontree.Value {
	if declared == *new(T) {
		return nil
	}
	return written
}

func flag(target *bool) value {
	written := jsontree.Bool(true)
	return value{
		read:  func(at cursor, v *jsontree.Value) { *target = at.expect(v, jsonscan.Boolean) && v.Text == "true" },
		write: func() *jsontree.Value { return unlessZero(*target, written) },
	}
}

func number(target **scalar.Number) value {
	return value{
		read: func(at cursor, v *jsontree.Value) {
			if !at.expect(v, jsonscan.Number) {
				return
			}
			n, err := scalar.ParseNumber([]byte(v.Text))
			if err != nil {
				at.fail("%s has %v", at.key, err)
				return
			}
			*target = &n
		},
		write: func() *jsontree.Value {
			if *target == nil {
				return nil
			}
			return jsontree.Number((*target).String())
		},
	}
}

// count is a whole number above zero.
func count(target *int) value {
	return value{
		read: func(at cursor, v *jsontree.Value) {
			var n *scalar.Number
			number(&n).read(at, v)
			if n == nil {
				return
			}
			i, fits := n.Int()
			if n.IsWhole() && fits && i > 0 && i <= math.MaxInt {
				*target = int(i)
			} else {
				at.fail("%s must be a whole number above zero", at.key)
			}
		},
		write: func() *jsontree.Value { return unlessZero(*target, jsontree.Int(*target)) },
	}
}

func kind(target *model.Kind) value {
	return value{
		read: func(at cursor, v *jsontree.Value) {
			if !at.expect(v, jsonscan.String) {
				return
			}
			known := model.KindNames()
			*target = model.Kind(slices.Index(known, v.Text) + 1)
			if v.Text == "float" {
				*target = model.Number
			}
			if *target == 0 {
				at.fail("there is no type %q%s", v.Text, cmp.Or(names.Suggest(v.Text, known), "; use one of "+strings.Join(known, ", ")))
			}
		},
		write: func() *jsontree.Value {
			if *target == 0 {
				return nil
			}
			return jsontree.String(target.String())
		},
	}
}

func anyJSON(target **jsontree.Value) value {
	return value{
		read:  func(_ cursor, v *jsontree.Value) { *target = v },
		write: func() *jsontree.Value { return *target },
	}
}

func object(keys ...key) value {
	return value{
		read: func(at cursor, v *jsontree.Value) {
			if !at.expect(v, jsonscan.Object) {
				return
			}
			seen := make([]bool, len(keys))
			for _, member := range v.Members {
				i := slices.IndexFunc(keys, func(k key) bool { return k.name == member.Key })
				switch {
				case i < 0:
					at.fail("unknown key %q%s", member.Key, cmp.Or(names.Suggest(member.Key, namesOf(keys)), "; remove it"))
				case seen[i]:
					at.fail("the key %q stands twice; remove one", member.Key)
				default:
					seen[i] = true
					at.key = fmt.Sprintf("%q", member.Key)
					keys[i].read(at, member.Value)
				}
			}
		},
		write: func() *jsontree.Value {
			written := jsontree.Object()
			for _, k := range keys {
				written.Add(k.name, k.write())
			}
			return unlessZero(len(written.Members), written)
		},
	}
}

func namesOf(keys []key) []string {
	known := make([]string, len(keys))
	for i, k := range keys {
		known[i] = k.name
	}
	return known
}

// requiring makes an object without a certain key a mistake.
func requiring(name string, inner value) value {
	return value{write: inner.write, read: func(at cursor, v *jsontree.Value) {
		inner.read(at, v)
		if v.Kind == jsonscan.Object && v.Get(name) == nil {
			at.fail("the key %q is missing", name)
		}
	}}
}

// within adds a step to the location of the mistakes in a value.
func within(step string, inner value) value {
	return value{write: inner.write, read: func(at cursor, v *jsontree.Value) {
		at.where = at.where.Under(step)
		inner.read(at, v)
	}}
}

// allocate returns what slot points at, making it first if it is nil.
func allocate[T any](slot **T) *T {
	if *slot == nil {
		*slot = new(T)
	}
	return *slot
}

// optional is a value behind a pointer, which is written even if it is empty.
func optional[T any](slot **T, describe func(*T) value) value {
	return value{
		read: func(at cursor, v *jsontree.Value) { describe(allocate(slot)).read(at, v) },
		write: func() *jsontree.Value {
			if *slot == nil {
				return nil
			}
			return cmp.Or(describe(*slot).write(), jsontree.Object())
		},
	}
}

// orEmpty writes a list or an object even if it has nothing in it.
func orEmpty(inner value, empty *jsontree.Value) value {
	return value{read: inner.read, write: func() *jsontree.Value { return cmp.Or(inner.write(), empty) }}
}

// keptWhenEmpty tells an empty list that was declared from none at all.
func keptWhenEmpty[T any](items *[]T, inner value, empty *jsontree.Value) value {
	return value{
		read: func(at cursor, v *jsontree.Value) {
			*items = []T{}
			inner.read(at, v)
		},
		write: func() *jsontree.Value {
			if *items == nil {
				return nil
			}
			return cmp.Or(inner.write(), empty)
		},
	}
}

func list[T any](items *[]T, describe func(*T) value) value {
	return value{
		read: func(at cursor, v *jsontree.Value) {
			if !at.expect(v, jsonscan.Array) {
				return
			}
			at.key = "each item of " + at.key
			for _, written := range v.Items {
				var item T
				describe(&item).read(at, written)
				*items = append(*items, item)
			}
		},
		write: func() *jsontree.Value {
			written := jsontree.Array()
			for i := range *items {
				written.Items = append(written.Items, describe(&(*items)[i]).write())
			}
			return unlessZero(len(*items), written)
		},
	}
}

// named is a list that is written as an object, with each item's name as its key.
func named[T any](what string, items *[]T, describe func(*T) (name *string, body value)) value {
	return value{
		read: func(at cursor, v *jsontree.Value) {
			if !at.expect(v, jsonscan.Object) {
				return
			}
			for _, member := range v.Members {
				var item T
				name, body := describe(&item)
				*name = member.Key
				body.read(cursor{at.where.In(what, member.Key), "the " + what, at.mistakes}, member.Value)
				*items = append(*items, item)
			}
		},
		write: func() *jsontree.Value {
			written := jsontree.Object()
			for i := range *items {
				name, body := describe(&(*items)[i])
				written.Add(*name, cmp.Or(body.write(), jsontree.Object()))
			}
			return unlessZero(len(*items), written)
		},
	}
}
