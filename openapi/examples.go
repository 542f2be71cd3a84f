package openapi

import (
	"cmp"
	"slices"

	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/tools/generate"
)

// An exampler puts together the requests that a docs page proposes, since the
// page's own guesses break rules. It prefers declared examples, then defaults, and
// makes up the rest. Each example is checked against its type, and is nil if none
// that fits was found.
type exampler struct {
	generator *generate.Generator
	sizes     map[*model.Type]int // see size
	left      int                 // values until the rest of the example is minimal
}

const (
	// optionalDepth is how deep an example goes with fields that may be left out.
	optionalDepth = 2
	// deepestExample is the depth from which the generator makes a value, since it
	// knows the way out of a recursive type.
	deepestExample = 5
	// largestExample is the number of values, and of characters that rules demand,
	// beyond which an example helps no reader and slows start-up.
	largestExample = 1000
)

func newExampler(api *model.API) *exampler {
	return &exampler{generator: generate.New(api, model.Input, 0), sizes: map[*model.Type]int{}}
}

// of returns an example of a body.
func (e *exampler) of(t *model.Type) *jsontree.Value { return e.example(t, 0) }

// ofForm is of for a form, whose text can't always spell null.
func (e *exampler) ofForm(t *model.Type) *jsontree.Value {
	example := e.of(t)
	if example == nil || example.Kind != jsonscan.Object {
		return nil
	}
	for _, field := range t.Fields {
		if jsontree.Null().Equal(example.Get(field.Wire)) && !field.Required(model.Input) {
			example = example.With(field.Wire, nil)
		}
	}
	return example
}

// ofParameter returns an example for a parameter that declares one, that must be
// sent, or that a docs page fills in regardless, as it does objects.
func (e *exampler) ofParameter(field *model.Field) *jsontree.Value {
	t := field.Type
	holdsObjects := slices.ContainsFunc(catalog.Arrays(t), func(array *model.Type) bool { return len(catalog.Objects(array.Of)) > 0 })
	switch {
	case declaredExample(t) != nil, field.In == model.Path:
	case t.Default != nil:
		return nil
	case !field.Required(model.Input) && len(catalog.Objects(t)) == 0 && !holdsObjects:
		return nil
	}
	depth := optionalDepth // an optional filter must not hide everything
	if field.Required(model.Input) {
		depth = optionalDepth - 1 // an empty object in brackets is not sent at all
	}
	return e.example(t, depth)
}

func declaredExample(t *model.Type) *jsontree.Value {
	for t.Example == nil && t.Kind == model.Reference {
		t = t.Target.Type
	}
	if t.Example == nil {
		return nil
	}
	return t.Example.Wire
}

// example returns a likely value if that fits, and else the least that t allows.
func (e *exampler) example(t *model.Type, depth int) *jsontree.Value {
	if declared := declaredExample(t); declared != nil && e.isUsable(t, declared) {
		return declared
	}
	if e.isLarge(t) {
		return nil
	}
	e.generator.Reseed(0) // so that no example changes with the others
	e.left = largestExample
	if likely := e.value(t, depth); e.isUsable(t, likely) {
		return likely
	}
	if least := e.generator.Value(t, generate.Minimal); e.isUsable(t, least) {
		return least
	}
	return nil
}

func (e *exampler) isUsable(t *model.Type, value *jsontree.Value) bool {
	return readable(value) != nil && e.generator.Fits(t, value)
}

func (e *exampler) isLarge(t *model.Type) bool { return e.size(t) > largestExample }

// size estimates the smallest value of t, up to just beyond largestExample. Inside
// itself, a recursive type counts for nothing.
func (e *exampler) size(t *model.Type) int {
	t = t.Base()
	if size, known := e.sizes[t]; known {
		return size
	}
	e.sizes[t] = 0
	size, each := 1, 1
	for _, field := range t.Fields {
		if field.Required(model.Input) {
			size += e.size(field.Type)
		}
	}
	for _, variant := range t.Variants {
		size = max(size, e.size(variant.Type))
	}
	if t.Of != nil {
		each = e.size(t.Of)
	}
	if least, _ := t.Lengths(); !t.Kind.IsNumeric() {
		size += min(least, largestExample) * each
	}
	e.sizes[t] = min(size, largestExample+1)
	return e.sizes[t]
}

// value returns a likely value of t.
func (e *exampler) value(t *model.Type, depth int) *jsontree.Value {
	base := t.Base()
	least, most := base.Lengths()
	takesOne := least <= 1 && most > 0 && base.Of != nil && !e.isLarge(base.Of)
	e.left--
	switch {
	case declaredExample(t) != nil:
		return declaredExample(t)
	case t.Default != nil && t.Default.Wire.Kind != jsonscan.Null:
		return t.Default.Wire
	case depth >= deepestExample || e.left < 0:
	case base.Kind == model.Object && base.Min == nil && base.Max == nil:
		return e.object(base, depth)
	case base.Kind == model.Array && takesOne:
		return jsontree.Array(e.value(base.Of, depth+1))
	case base.Kind == model.Record && takesOne && base.KeyPattern == "" && depth < optionalDepth:
		return jsontree.Object().Add("key", e.value(base.Of, depth+1))
	case base.Kind == model.Union && !base.Exclusive:
		return e.value(base.Variants[0].Value(), depth)
	}
	if stock := stockValue(base); stock != nil && e.generator.Fits(base, stock) {
		return stock
	}
	return e.generator.Value(withoutPresence(t), generate.Minimal)
}

// stockTexts has a value for each format and kind. They read as placeholders, and
// stay the same from one release to the next.
var stockTexts = map[string]string{
	"string": "text", "unknown": "text", "binary": "ZXhhbXBsZQ==", "uuid": "00000000-0000-4000-8000-000000000001",
	"date": "2024-05-17", "time": "09:30:00", "datetime": "2024-05-17T09:30:00Z", "http_date": "Fri, 17 May 2024 09:30:00 GMT",
	"email": "name@example.com", "hostname": "example.com", "url": "https://example.com/", "ipv4": "192.0.2.1", "ipv6": "2001:db8::1",
}

// stockValue returns nil for a type that has none.
func stockValue(base *model.Type) *jsontree.Value {
	if listed := base.Listed(); listed != nil {
		return listed[0]
	}
	if text := cmp.Or(stockTexts[base.Format], stockTexts[base.Kind.String()]); text != "" {
		return jsontree.String(text)
	}
	return nil
}

// withoutPresence returns t as a type whose value can't be left out.
func withoutPresence(t *model.Type) *model.Type {
	if t.Default == nil && !t.ZeroIfNone {
		return t
	}
	needed := *t
	needed.Default, needed.DefaultOnNull, needed.ZeroIfNone = nil, false, false
	return &needed
}

func (e *exampler) object(t *model.Type, depth int) *jsontree.Value {
	object := jsontree.Object()
	for _, field := range t.FieldsFor(model.Input) {
		isWelcome := depth < optionalDepth && e.left > 0 && !field.Type.Deprecated && !e.isLarge(field.Type)
		if field.Required(model.Input) || isWelcome {
			object.Add(field.Wire, e.value(field.Type, depth+1))
		}
	}
	return object
}
