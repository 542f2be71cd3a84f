// Package generate makes up values of a type, as JSON with wire names: plausible
// ones for mocks, and for tests random ones, boundaries and near misses.
package generate

import (
	"cmp"
	"hash/fnv"
	"math/rand/v2"

	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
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

// Reseed makes the generator start over, as a new one with this seed would.
func (g *Generator) Reseed(seed uint64) { g.random = rand.New(rand.NewPCG(seed, 0)) }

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
	// Beyond this depth or this many values, a type is taken to have no value of
	// a usable size, and null stands in for the rest.
	deepest, mostValues = 200, 4 * longest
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

func (p position) isMinimal() bool { return p.spent || p.style == Minimal }

func (p position) inside(name string) position {
	p.depth, p.name = p.depth+1, cmp.Or(name, p.name)
	return p
}

func (g *Generator) value(t *model.Type, at position) *jsontree.Value {
	g.budget--
	if at.depth > deepest || g.budget < -mostValues {
		return jsontree.Null()
	}
	at.spent = at.spent || at.depth >= richDepth || g.budget < 0
	if ready := g.ready(t, at); ready != nil {
		return ready
	}
	switch t.Kind {
	case model.Reference:
		return g.value(t.Target.Type, at)
	case model.Object, model.Record:
		return g.object(t, at)
	case model.Array:
		return g.array(t, g.length(t, at), at)
	case model.Union:
		return g.union(t, at)
	case model.Literal:
		return t.Value
	default:
		return g.scalar(t, at)
	}
}

// ready returns an example, null or a default if that is to stand for t, and else nil.
func (g *Generator) ready(t *model.Type, at position) *jsontree.Value {
	wantsExample := t.Example != nil && (at.style != Random || g.oneIn(8))
	if wantsExample {
		example := g.travelling(t, t.Example.Wire)
		if g.Fits(t, example) {
			return example
		}
	}
	// Null or the default may be the only way out of a recursive type.
	needsWayOut := at.spent && !t.IsScalar()
	switch {
	case t.NullOnWire(g.direction) && (needsWayOut || at.style == Random && g.oneIn(6)):
		return jsontree.Null()
	case needsWayOut && t.Default != nil:
		return g.travelling(t, t.Default.Wire)
	}
	return nil
}

// travelling returns a declared value without the fields that only go the other way.
func (g *Generator) travelling(t *model.Type, v *jsontree.Value) *jsontree.Value {
	if t == nil {
		return v
	}
	kept := &jsontree.Value{Kind: v.Kind, Text: v.Text}
	for _, item := range v.Items {
		kept.Items = append(kept.Items, g.travelling(t.Inside(""), item))
	}
	for _, member := range v.Members {
		staysBehind := t.Any(func(base *model.Type) bool {
			field := base.WireField(member.Key)
			return field != nil && !field.Travels(g.direction)
		})
		if !staysBehind {
			kept.Add(member.Key, g.travelling(t.Inside(member.Key), member.Value))
		}
	}
	return kept
}

func (g *Generator) oneIn(n int) bool { return g.random.IntN(n) == 0 }

func pick[T any](g *Generator, choices []T) T { return choices[g.random.IntN(len(choices))] }
