package fromopenapi

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/resolve"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/pattern"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

var (
	// kindOfFormat has the formats that are types of their own, and so are enforced.
	kindOfFormat = map[string]model.Kind{"date": model.Date, "date-time": model.DateTime, "uuid": model.UUID, "byte": model.Binary}
	// stringFormats has what a contract calls each format of a string that it knows.
	stringFormats = map[string]string{
		"date": "date", "date-time": "datetime", "uuid": "uuid", "email": "email", "hostname": "hostname",
		"ipv4": "ipv4", "ipv6": "ipv6", "password": "password", "text": "text", "uri": "url", "url": "url",
	}
	numberFormats = map[string]model.Kind{"int32": model.Integer, "int64": model.Integer, "float": model.Number, "double": model.Number}
)

// kindsOfFormat returns the values to which a format makes a difference.
func kindsOfFormat(format string) kinds {
	switch {
	case stringFormats[format] != "" || format == "byte" || format == "binary":
		return texts
	case numberFormats[format] != 0:
		return numbers
	}
	return 0
}

func (c *converter) text(j *conjunction) *decl.Type {
	if slices.ContainsFunc(j.members, func(s *schema) bool { return s.isFile }) {
		file := &decl.Type{Kind: model.Binary}
		c.setLengths(file, j, "minLength", "maxLength")
		return file
	}
	format := textOf(j.first("format"))
	t := &decl.Type{Kind: model.String}
	t.Format = stringFormats[format]
	c.setLengths(t, j, "minLength", "maxLength")
	c.setPattern(t, j)
	isPlain := t.Min == nil && t.Max == nil && j.values == nil && !c.loose[t]
	switch kind := kindOfFormat[format]; {
	case kind != 0 && isPlain && t.Pattern == "":
		return &decl.Type{Kind: kind}
	case isPlain && t.Pattern == pattern.Time:
		return &decl.Type{Kind: model.Time}
	case kind == model.Binary:
		t.Pattern = cmp.Or(t.Pattern, pattern.Base64)
	case kind != 0:
		t.EnforceFormat = true
	}
	return t
}

// setPattern takes the pattern that a format stands for as that format, enforced.
func (c *converter) setPattern(t *decl.Type, j *conjunction) {
	for _, declared := range j.all("pattern") {
		switch {
		case declared.Text == "":
		case declared.Text == pattern.ForFormat(t.Format):
			t.EnforceFormat = true
		case t.Pattern == "":
			t.Pattern = c.pattern(t, declared.Text, declared)
		case t.Pattern != c.pattern(t, declared.Text, declared):
			c.loosened(t, declared, "only the first of several patterns for one string is enforced")
		}
	}
}

func numberAt(v *node) *scalar.Number {
	n, _ := scalar.ParseNumber([]byte(v.Text)) // inspect has kept only readable numbers
	return &n
}

// The directions in which a bound gets tighter.
const (
	upwards   = 1
	downwards = -1
)

func tighter(bound, other *scalar.Number, inwards int) *scalar.Number {
	if bound == nil || other.Compare(*bound)*inwards > 0 {
		return other
	}
	return bound
}

func (c *converter) setLengths(t *decl.Type, j *conjunction, least, most string) {
	length := func(bound *scalar.Number, keyword string, inwards int) *scalar.Number {
		for _, declared := range j.all(keyword) {
			n, fits := numberAt(declared).Int()
			if !fits {
				n = math.MaxInt64
			}
			if numberAt(declared).Sign() < 0 {
				c.note(declared, "a length cannot be negative; it is ignored")
			} else if n > 0 || inwards == downwards {
				bound = tighter(bound, new(scalar.FromInt(n)), inwards)
			}
		}
		return bound
	}
	t.Min, t.Max = length(nil, least, upwards), length(nil, most, downwards)
	if t.Min != nil && t.Max != nil && t.Min.Compare(*t.Max) > 0 {
		t.Min, t.Max = nil, nil
		c.loosened(t, j.first(least), "%q is above %q, so neither is enforced", least, most)
	}
}

func (c *converter) number(j *conjunction, of kinds) *decl.Type {
	t := &decl.Type{Kind: model.Number}
	if !of.has(fractions) {
		t.Kind = model.Integer
	}
	for _, member := range j.ruled {
		addBound(&t.Min, &t.ExclusiveMin, member.get("minimum"), member.get("exclusiveMinimum"), upwards)
		addBound(&t.Max, &t.ExclusiveMax, member.get("maximum"), member.get("exclusiveMaximum"), downwards)
		c.addStep(t, member.get("multipleOf"))
	}
	if t.Kind == model.Integer {
		fitInteger(t)
	} else {
		fitFloat(t)
	}
	if format := textOf(j.first("format")); numberFormats[format] == t.Kind {
		t.Format = format
	}
	if mistake := resolve.BoundsMistake(t.Kind, t.Rules); mistake != "" {
		t.Rules = model.Rules{Format: t.Format}
		c.loosened(t, j.at(), "no number meets all the bounds, so they are not enforced")
	}
	return t
}

// addBound reads both spellings of an exclusive bound: a flag, and a number.
func addBound(inclusive, exclusive **scalar.Number, bound, excluded *node, inwards int) {
	if isTrue(excluded) {
		bound, excluded = nil, bound
	}
	if bound != nil {
		*inclusive = tighter(*inclusive, numberAt(bound), inwards)
	}
	if excluded != nil && excluded.Kind == jsonscan.Number {
		*exclusive = tighter(*exclusive, numberAt(excluded), inwards)
	}
}

func (c *converter) addStep(t *decl.Type, declared *node) {
	if declared == nil {
		return
	}
	switch step := numberAt(declared); {
	case step.Sign() <= 0:
		c.note(declared, `"multipleOf" must be above zero; it is ignored`)
	case t.MultipleOf == nil || step.IsMultipleOf(*t.MultipleOf):
		t.MultipleOf = step
	case !t.MultipleOf.IsMultipleOf(*step):
		c.loosened(t, declared, `only the first "multipleOf" of several for one number is enforced`)
	}
}

func boundsOf(t *decl.Type) []**scalar.Number {
	return []**scalar.Number{&t.Min, &t.Max, &t.ExclusiveMin, &t.ExclusiveMax, &t.MultipleOf}
}

// roundedInt64 is how far the ends of int64 move when a tool prints them as floats.
var roundedInt64 = numberAt(jsontree.Number("9223372036854776000"))

// fitInteger spells an integer's bounds as int64s. If they reach beyond that, the
// type becomes a decimal that is whole.
func fitInteger(t *decl.Type) {
	if step, exists := (&model.Type{Kind: t.Kind, Rules: t.Rules}).Step(); exists && t.MultipleOf != nil {
		t.MultipleOf = new(scalar.FromDecimal(step))
	}
	for _, bound := range []**scalar.Number{&t.Min, &t.ExclusiveMax} {
		if *bound != nil {
			*bound = new(scalar.FromDecimal((*bound).Decimal().Ceil()))
		}
	}
	for _, bound := range []**scalar.Number{&t.Max, &t.ExclusiveMin} {
		if *bound != nil {
			*bound = new(scalar.FromDecimal((*bound).Decimal().Floor()))
		}
	}
	for _, bound := range boundsOf(t) {
		if *bound == nil {
			continue
		}
		whole, fits := (*bound).Int()
		switch {
		case fits:
			*bound = new(scalar.FromInt(whole))
		case bound != &t.MultipleOf && (*bound).Decimal().Abs().Cmp(roundedInt64.Decimal()) <= 0:
			*bound = nil
		default:
			t.Kind = model.Decimal
		}
	}
	if t.Kind == model.Decimal {
		t.MultipleOf = cmp.Or(t.MultipleOf, new(scalar.FromInt(1)))
	}
}

// fitFloat gives a number's bounds their shortest spelling. If one has more digits
// than a float, the type becomes a decimal.
func fitFloat(t *decl.Type) {
	for _, bound := range boundsOf(t) {
		if *bound == nil {
			continue
		}
		f, _ := (*bound).Float()
		if shortest := scalar.FromFloat(f); shortest.Compare(**bound) == 0 {
			*bound = &shortest
		} else {
			t.Kind = model.Decimal
		}
	}
}

// enumeration returns the type of a conjunction that lists its values.
func (c *converter) enumeration(j *conjunction) *decl.Type {
	byKind := map[kinds][]*node{}
	for _, value := range j.values {
		kind := kindOf(value)
		if _, fits := numberAt(value).Int(); kind == integers && !fits {
			kind = fractions
		}
		byKind[kind] = append(byKind[kind], value)
	}
	isBounded := j.hasAny("minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf")
	isConstant := j.hasAny("const") && !isBounded && !j.hasAny("minLength", "maxLength", "pattern")
	var variants []*decl.Type
	for _, kind := range []kinds{objects, arrays, integers, fractions, booleans, texts} {
		values := byKind[kind]
		switch {
		case len(values) == 0:
		case kind.has(objects | arrays):
			variants = append(variants, c.loosened(c.anyOfKinds(kind), values[0], "an object or an array among the listed values is not compared"))
		case kind == booleans && len(values) == 2:
			variants = append(variants, &decl.Type{Kind: model.Boolean})
		case kind == texts && !isConstant:
			variants = append(variants, c.withEnum(c.text(j), values))
		case kind == integers && !isConstant:
			variants = append(variants, c.withEnum(c.number(j, integers), values))
		case kind == fractions && isBounded:
			variants = append(variants, c.loosened(c.unionOf(literals(values)), values[0], "the bounds are not applied to listed numbers that are not whole"))
		default:
			variants = append(variants, literals(values)...)
		}
	}
	return c.unionOf(variants)
}

func (c *converter) withEnum(t *decl.Type, values []*node) *decl.Type {
	if t.Kind == model.Decimal || t.Kind == model.Binary {
		return c.unionOf(literals(values))
	}
	for _, value := range values {
		t.Enum = append(t.Enum, c.newSample("enum value", value, plainest(value)))
	}
	return t
}

func literals(values []*node) []*decl.Type {
	var types []*decl.Type
	for _, value := range values {
		types = append(types, &decl.Type{Kind: model.Literal, Value: plainest(value)})
	}
	return types
}

// plainest returns a scalar with a number spelled as Go writes it: 2 for 2.0.
func plainest(v *node) *node {
	if v.Kind != jsonscan.Number {
		return v
	}
	if whole, fits := numberAt(v).Int(); fits && kindOf(v) == integers {
		return jsontree.Number(scalar.FromInt(whole).String())
	}
	if spelling := numberAt(v).String(); strings.Contains(spelling, ".") && !strings.Contains(spelling, "e") {
		return jsontree.Number(strings.TrimSuffix(strings.TrimRight(spelling, "0"), "."))
	}
	return v
}
