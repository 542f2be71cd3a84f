// Package generate makes up values of a type, as JSON with wire names: plausible
// ones for mocks, and for tests random ones, boundaries and near misses.
package generate

import (
	"cmp"
	"hash/fnv"
	"math/rand/v2"
	"slices"

	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// A Style says what kind of value is wanted.
type Style uint8

// The styles. All but Random prefer a declared example.
const (
	Minimal   Style = iota // as little as the type allows
	Plausible              // every field, with values that read well
	Random                 // anything that the type allows
)

// A Generator gives the same values for the same seed. It serves one goroutine.
type Generator struct {
	// Known has values to use for fields, by declared name, wherever they fit.
	Known map[string]*jsontree.Value

	random    *rand.Rand
	direction model.Direction
	depths    model.Depths
	reader    codec.SampleReader
	budget    int // values left before the current one turns minimal
}

// New returns a generator of values that travel in one direction.
func New(api *model.API, direction model.Direction, seed uint64) *Generator {
	return &Generator{random: rand.New(rand.NewPCG(seed, 0)), direction: direction, depths: api.LeastDepths()}
}

// SeedOf returns a seed that is the same for the same text.
func SeedOf(text string) uint64 {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(text)) // a hash takes any bytes
	return hash.Sum64()
}

// Fits reports whether v is a value of t.
func (g *Generator) Fits(t *model.Type, v *jsontree.Value) bool {
	return len(g.reader.Issues(t, v.Compact(), g.direction)) == 0
}

const (
	// Beyond this depth or this many values, the rest of a value is minimal.
	// That ends recursion, and keeps examples short enough to read.
	richDepth, richValues = 5, 200
	// attempts is how often a value is made before one that does not fit is
	// given up on, as when a pattern and a length hardly ever agree.
	attempts = 60
	// longest is the greatest length of a string or array that is ever made.
	longest = 70_000
)

// Value returns a value of t. It fits unless the type is all but impossible to
// meet by chance; an example is then the remedy.
func (g *Generator) Value(t *model.Type, style Style) *jsontree.Value {
	g.budget = richValues
	return g.value(t, position{style: style})
}

// A position is where in a value the generator is.
type position struct {
	style Style
	depth int
	name  string // of the nearest field
	spent bool   // take the shortest way out
}

func (p position) inside(name string) position {
	p.depth, p.name = p.depth+1, cmp.Or(name, p.name)
	return p
}

func (g *Generator) value(t *model.Type, at position) *jsontree.Value {
	if g.budget--; at.depth >= richDepth || g.budget < 0 {
		at.spent = true
	}
	isMinimal := at.spent || at.style == Minimal
	switch base := t.Base(); {
	case t.Example != nil && (at.style != Random || g.oneIn(8)) && g.Fits(t, t.Example.Wire):
		return t.Example.Wire
	case t.NullOnWire(g.direction) && (at.spent && !t.IsScalar() || at.style == Random && g.oneIn(6)):
		return jsontree.Null()
	case at.spent && t.Default != nil && !t.IsScalar():
		return t.Default.Wire // it may be the only way out of a recursive type
	case t.Kind == model.Reference:
		return g.value(t.Target.Type, at)
	case base.Kind == model.Object:
		return g.object(base, at, isMinimal)
	case base.Kind == model.Array:
		least, most := base.Lengths()
		return g.array(base, min(max(least, g.count(at, isMinimal)), most, longest), at)
	case base.Kind == model.Record:
		record := jsontree.Object()
		for _, i := range g.random.Perm(len(words))[:g.count(at, isMinimal)] {
			record.Add(words[i], g.value(base.Of, at.inside("")))
		}
		return record
	case base.Kind == model.Union && isMinimal:
		shallowest := slices.MinFunc(base.Variants, func(a, b *model.Variant) int { return g.depths.Of(a.Type) - g.depths.Of(b.Type) })
		return g.value(shallowest.Value(), at)
	case base.Kind == model.Union:
		return g.value(pick(g, base.Variants).Value(), at)
	}
	return g.scalar(t, at)
}

func (g *Generator) object(t *model.Type, at position, isMinimal bool) *jsontree.Value {
	object := jsontree.Object()
	for _, field := range t.Fields {
		if !field.Required(g.direction) && (isMinimal || at.style == Random && g.oneIn(2)) {
			continue
		}
		if known := g.known(field); known != nil {
			object.Add(field.Wire, known)
		} else {
			object.Add(field.Wire, g.value(field.Type, at.inside(field.Name)))
		}
	}
	return object
}

// known returns the known value of a field, if there is one that fits. It may
// have been given in quotes that the field does not have, or the reverse.
func (g *Generator) known(field *model.Field) *jsontree.Value {
	given := g.Known[field.Name]
	if given == nil {
		return nil
	}
	for _, value := range []*jsontree.Value{given, jsontree.String(given.String()), jsontree.Number(given.Text)} {
		if (value == given || given.Kind < jsonscan.Array && value.Kind != given.Kind) && g.Fits(field.Type, value) {
			return value
		}
	}
	return nil
}

func (g *Generator) count(at position, isMinimal bool) int {
	switch {
	case isMinimal:
		return 0
	case at.style == Random:
		return g.random.IntN(4)
	}
	return 2
}

func (g *Generator) array(t *model.Type, length int, at position) *jsontree.Value {
	array, seen, at := jsontree.Array(), map[string]bool{}, at.inside("")
	for misses := 0; len(array.Items) < length && misses < attempts*length; {
		item := g.value(t.Of, at)
		if t.Unique && seen[item.String()] {
			at.style, at.spent = Random, false
			misses++
			continue
		}
		seen[item.String()], array.Items = t.Unique, append(array.Items, item)
	}
	return array
}

func (g *Generator) oneIn(n int) bool { return g.random.IntN(n) == 0 }

func pick[T any](g *Generator, choices []T) T { return choices[g.random.IntN(len(choices))] }
