package generate

import (
	"slices"
	"strconv"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// mostKeys is the greatest number of keys that an object is ever filled up to.
const mostKeys = 2000

// object makes an object, or a record, which is an object without fields.
func (g *Generator) object(t *model.Type, at position) *jsontree.Value {
	object := jsontree.Object()
	for _, field := range t.FieldsFor(g.direction) {
		if field.Required(g.direction) || g.wantsOptional(at) {
			object.Add(field.Wire, g.field(field, at))
		}
	}
	count := len(object.Members)
	if t.Of != nil && (t.Kind == model.Record || at.style == Random) {
		count += g.count(at)
	}
	least, most := t.Lengths()
	// Required fields are only ever left out on purpose.
	required := countFunc(t.Fields, func(f *model.Field) bool { return f.Required(g.direction) })
	return g.withKeys(t, object, max(min(max(count, least), most, mostKeys), required), at)
}

func (g *Generator) wantsOptional(at position) bool {
	return !at.isMinimal() && (at.style != Random || g.oneIn(2))
}

func countFunc[T any](items []T, test func(T) bool) int {
	count := 0
	for _, item := range items {
		if test(item) {
			count++
		}
	}
	return count
}

func (g *Generator) field(field *model.Field, at position) *jsontree.Value {
	if known := g.known(field); known != nil {
		return known
	}
	return g.value(field.Type, at.inside(field.Name))
}

// known returns the known value of a field, if there is one that fits. It may have
// been given in quotes that the field does not have or the reverse, and may stand
// for the one item of an array.
func (g *Generator) known(field *model.Field) *jsontree.Value {
	given := g.Known[field.Name]
	if given == nil {
		return nil
	}
	spellings := []*jsontree.Value{given}
	switch given.Kind {
	case jsonscan.String:
		spellings = append(spellings, jsontree.Number(given.Text))
	case jsonscan.Array, jsonscan.Object:
	default:
		spellings = append(spellings, jsontree.String(given.Text))
	}
	for _, spelling := range spellings {
		spellings = append(spellings, jsontree.Array(spelling))
	}
	if i := slices.IndexFunc(spellings, func(v *jsontree.Value) bool { return g.Fits(field.Type, v) }); i >= 0 {
		return spellings[i]
	}
	return nil
}

// withKeys returns a copy of an object with as near to count keys as its type
// allows. Optional fields are the first to go and to come.
func (g *Generator) withKeys(t *model.Type, object *jsontree.Value, count int, at position) *jsontree.Value {
	sized := &jsontree.Value{Kind: jsonscan.Object, Members: slices.Clone(object.Members)}
	for _, field := range slices.Backward(t.FieldsFor(g.direction)) {
		isThere := sized.Get(field.Wire) != nil
		switch {
		case isThere && len(sized.Members) > count && !field.Required(g.direction):
			sized = sized.With(field.Wire, nil)
		case !isThere && len(sized.Members) < count:
			sized.Add(field.Wire, g.field(field, at))
		}
	}
	sized.Members = sized.Members[:min(count, len(sized.Members))]
	others := t.Of
	if others == nil && t.IgnoreUnknown {
		others = &model.Type{Kind: model.String}
	}
	for misses := 0; others != nil && len(sized.Members) < count && misses < attempts; {
		key := g.otherKey(t, sized, misses)
		if !isFreeKey(t, sized, key) {
			misses++
			continue
		}
		sized.Add(key, g.value(others, at.inside("")))
	}
	return sized
}

// otherKey returns a key that the object does not have or declare, if it finds one.
func (g *Generator) otherKey(t *model.Type, object *jsontree.Value, firstAttempt int) string {
	var key string
	for attempt := firstAttempt; attempt < attempts; attempt++ {
		key = pick(g, words)
		if attempt >= len(words)/2 {
			key += strconv.Itoa(g.random.IntN(100_000))
		}
		if t.KeyMatcher != nil && !t.KeyMatcher.MatchString(key) {
			key = g.matching(t.KeyMatcher, 0, attempt)
		}
		if isFreeKey(t, object, key) {
			break
		}
	}
	return key
}

func isFreeKey(t *model.Type, object *jsontree.Value, key string) bool {
	return object.Get(key) == nil && t.WireField(key) == nil && (t.KeyMatcher == nil || t.KeyMatcher.MatchString(key))
}

// count returns how many items or keys are wanted, whatever the bounds.
func (g *Generator) count(at position) int {
	switch {
	case at.isMinimal():
		return 0
	case at.style == Random:
		return g.random.IntN(4)
	}
	return 2
}

func (g *Generator) length(array *model.Type, at position) int {
	least, most := array.Lengths()
	return min(max(least, g.count(at)), most, longest)
}

func (g *Generator) array(t *model.Type, length int, at position) *jsontree.Value {
	array, seen, at := jsontree.Array(), map[string]bool{}, at.inside("")
	for misses := 0; len(array.Items) < length && misses < attempts*length; {
		item := g.value(t.Of, at)
		if t.Unique {
			if seen[item.String()] {
				at.style, at.spent = Random, false
				misses++
				continue
			}
			seen[item.String()] = true
		}
		array.Items = append(array.Items, item)
		if g.budget < -mostValues {
			break
		}
	}
	return array
}

// union makes a value of one variant. Where it must fit no other, richer and
// other variants are tried, since it is mostly optional fields that tell them apart.
func (g *Generator) union(t *model.Type, at position) *jsontree.Value {
	if len(t.Variants) == 2 && takesAllOtherKinds(t.Variants[1].Type) && !at.spent && !t.Exclusive {
		return g.value(t.Variants[0].Value(), at)
	}
	variant := pick(g, t.Variants)
	if at.isMinimal() {
		variant = slices.MinFunc(t.Variants, func(a, b *model.Variant) int { return g.depths.Of(a.Type) - g.depths.Of(b.Type) })
	}
	value := g.value(variant.Value(), at)
	for attempt := 0; t.Exclusive && attempt < attempts && !g.Fits(t, value); attempt++ {
		if at.depth >= 2*richDepth || g.budget < -richValues*attempts {
			break
		}
		value = g.rich(t.Variants[attempt%len(t.Variants)].Value(), at, attempt < len(t.Variants))
	}
	return value
}

// takesAllOtherKinds reports whether t is a named union of four kinds of JSON. It
// stands beside a schema of OpenAPI that has no type: "properties" alone lets a
// string through, but nobody means to send one.
func takesAllOtherKinds(t *model.Type) bool {
	kinds := map[jsonscan.Kind]bool{}
	for _, variant := range t.Base().Variants {
		kinds[variant.Type.JSONKind()] = true
	}
	return t.Kind == model.Reference && len(t.Base().Variants) == 4 && len(kinds) == 4 && !kinds[jsonscan.Invalid]
}

// rich makes a value whose own optional fields are there even if the budget is spent.
func (g *Generator) rich(t *model.Type, at position, isPlausible bool) *jsontree.Value {
	at.style, at.spent = Random, false
	if isPlausible {
		at.style = Plausible
	}
	if base := t.Base(); base.Kind == model.Object {
		return g.object(base, at)
	}
	return g.value(t, at)
}
