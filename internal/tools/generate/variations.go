package generate

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// A Variation is a minimal value with one thing changed. The change is at the
// edge of a rule, on either side: Fits tells which.
type Variation struct {
	Path   string // where the change is, as a JSON pointer
	Change string
	Value  *jsontree.Value
}

// SentBack is the Change of a variation that has a read-only field in an input.
const SentBack = "a read-only field that is sent back"

// Variations returns a variation for each side of each rule in t, each enum
// value, each variant and each optional field.
func (g *Generator) Variations(t *model.Type) []Variation {
	v := varier{Generator: g, expansions: map[*model.Type]int{}}
	return v.of(t)
}

type varier struct {
	*Generator
	// expansions counts how often a type was varied. Twice is enough for a type
	// that is used all over, or inside itself.
	expansions map[*model.Type]int
}

type variations []Variation

func (list *variations) add(change string, value *jsontree.Value) {
	*list = append(*list, Variation{Change: change, Value: value})
}

// nest adds the variations of a part, each put into its whole by place.
func (list *variations) nest(step string, inner []Variation, place func(*jsontree.Value) *jsontree.Value) {
	for _, part := range inner {
		*list = append(*list, Variation{step + part.Path, part.Change, place(part.Value)})
	}
}

func (v varier) of(t *model.Type) []Variation {
	var list variations
	base := t.Base()
	list.add("null", jsontree.Null())
	list.add("a plain value", v.Value(t, Minimal))
	for _, value := range ofEachKind() {
		if value.Kind != base.JSONKind() {
			list.add("a JSON "+value.Kind.String(), value)
		}
	}
	v.expansions[base]++
	if v.expansions[base] > 2 {
		return list
	}
	switch base.Kind {
	case model.Object, model.Record:
		v.object(&list, base)
	case model.Array:
		v.array(&list, base)
	case model.Union:
		v.union(&list, base)
	case model.Integer, model.Number, model.Decimal:
		numberEdges(&list, base)
	default:
		v.textEdges(&list, base)
	}
	if base.Quoted || base.QuotesOptional {
		list.add("the other spelling, with or without quotes", requoted(base, v.Value(base, Minimal)))
	}
	for _, value := range base.WireEnum() {
		list.add("the enum value "+value.String(), value)
	}
	return list
}

// requoted returns a number or boolean in quotes if it has none, and the reverse.
func requoted(t *model.Type, value *jsontree.Value) *jsontree.Value {
	switch {
	case value.Kind != jsonscan.String:
		return jsontree.String(value.Text)
	case t.Kind == model.Boolean:
		return jsontree.Bool(value.Text == "true")
	}
	return jsontree.Number(value.Text)
}

func (v varier) object(list *variations, t *model.Type) {
	v.budget = richValues
	minimal := v.Generator.object(t, position{})
	varyUnder := func(key string, inner []Variation) {
		list.nest("/"+key, inner, func(value *jsontree.Value) *jsontree.Value { return minimal.With(key, value) })
	}
	for _, field := range t.Fields {
		switch {
		case field.Travels(v.direction):
			varyUnder(field.Wire, append(v.of(field.Type), Variation{Change: "left out"}))
		case field.ReadOnly:
			varyUnder(field.Wire, []Variation{{Change: SentBack, Value: v.Value(field.Type, Minimal)}})
		}
	}
	if t.Of == nil {
		extra := names.Unused("undeclared", "", func(name string) bool { return t.WireField(name) != nil })
		list.add("an undeclared key", minimal.With(extra, jsontree.String("text")))
	} else {
		varyUnder(v.otherKey(t, minimal, 0), v.of(t.Of))
	}
	if t.KeyMatcher != nil {
		list.add("a key outside the pattern", minimal.With("not listed!", v.Value(t.Of, Minimal)))
	}
	for _, count := range edges(t) {
		if count <= mostKeys {
			v.budget = richValues
			list.add(names.Count(count, "key"), v.withKeys(t, minimal, count, position{}))
		}
	}
}

// edges returns the lengths on both sides of a type's bounds.
func edges(t *model.Type) []int {
	least, most := t.Lengths()
	lengths := []int{least - 1, least}
	if most < math.MaxInt {
		lengths = append(lengths, most, most+1)
	}
	return slices.DeleteFunc(slices.Compact(lengths), func(n int) bool { return n < 0 || n > longest })
}

func (v varier) array(list *variations, t *model.Type) {
	sized := func(length int) *jsontree.Value {
		v.budget = richValues
		return v.Generator.array(t, length, position{})
	}
	for _, length := range edges(t) {
		list.add(fmt.Sprintf("%d items", length), sized(length))
	}
	least, _ := t.Lengths()
	rest := sized(min(max(least, 1), longest)).Items[1:]
	withFirst := func(item *jsontree.Value) *jsontree.Value {
		return jsontree.Array(append([]*jsontree.Value{item}, rest...)...)
	}
	if t.Unique {
		item := v.Value(t.Of, Minimal)
		list.add("the same item twice", jsontree.Array(append(withFirst(item).Items, item)...))
	}
	list.nest("/0", v.of(t.Of), withFirst)
}

func (v varier) union(list *variations, t *model.Type) {
	for _, variant := range t.Variants {
		list.nest("", v.of(variant.Value()), func(value *jsontree.Value) *jsontree.Value { return value })
	}
}

func numberEdges(list *variations, t *model.Type) {
	step, least, greatest := grid(t)
	add := func(change string, value decimal.Decimal) { list.add(change, wireNumber(t, value)) }
	add("zero", decimal.Zero)
	add("a negative number", step.Neg())
	inside := decimal.Zero // a value with room for half a step above it
	if greatest != nil {
		inside = decimal.Min(inside, greatest.Sub(step))
		add("the greatest value", *greatest)
		add("just above the greatest value", greatest.Add(step))
	}
	if least != nil {
		add("the least value", *least)
		add("just below the least value", least.Sub(step))
		inside = decimal.Max(inside, *least)
	}
	add("between two steps", inside.Add(step.Mul(decimal.New(5, -1))))
	if t.Enum != nil {
		add("outside the enum", decimal.NewFromInt(987_654))
	}
}

// nearMisses has, for each kind of text, spellings on both sides of its rule.
var nearMisses = map[model.Kind][]string{
	model.Date:     {"2024-02-29", "2023-02-29", "2024-13-01", "01/02/2024"},
	model.DateTime: {"2024-02-29T23:59:59.123+05:30", "2024-02-29T12:00:00", "2023-02-29T12:00:00Z", "2024-02-29"},
	model.HTTPDate: {"Thu, 29 Feb 2024 23:59:59 GMT", "Wed, 29 Feb 2023 12:00:00 GMT", "2024-02-29T12:00:00Z"},
	model.Time:     {"00:00", "23:59:59.999", "24:00", "12:00:00Z"},
	model.UUID:     {"00000000-0000-0000-0000-000000000000", "ABCDEF01-2345-1789-0BCD-EF0123456789", "abcdef01234517890bcdef0123456789"},
	model.Binary:   {"not base64!"},
	model.String:   {"", "not listed!", "naïve 日本語 😀", `"quoted" \ 'text' <b>`},
}

func (v varier) textEdges(list *variations, t *model.Type) {
	for _, text := range nearMisses[t.Kind] {
		list.add(fmt.Sprintf("the text %q", text), jsontree.String(text))
	}
	switch {
	case t.Kind == model.Boolean:
		for _, value := range t.Listed() {
			list.add(value.Text, value)
		}
	case t.Kind == model.Literal:
		for _, other := range append(ofEachKind()[:3], jsontree.Bool(false)) {
			list.add("another value than the literal", other)
		}
	case t.Kind == model.Binary:
		for _, length := range edges(t) {
			list.add(fmt.Sprintf("%d bytes", length), v.binary(length))
		}
	case t.Kind == model.String && t.Enum == nil:
		for _, length := range edges(t) {
			text := v.Value(t, Minimal).Text
			if t.Matcher != nil {
				text = v.matching(t.Matcher, length, 1)
			}
			list.add(fmt.Sprintf("%d characters", length), jsontree.String(v.resized(text, length, length)))
			list.add(fmt.Sprintf("%d characters outside ASCII", length), jsontree.String(strings.Repeat("😀", length)))
		}
	}
}
