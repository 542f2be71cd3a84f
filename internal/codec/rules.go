package codec

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/names"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// rules are a type's constraints, ready to apply. JSON, text, defaults and
// outputs are all held to them by the functions in this file.
type rules struct {
	typ          *model.Type
	least, most  int // lengths
	hasPattern   bool
	lower, upper *model.Bound
	// A number strictly between these floats meets every rule. Most do, which
	// saves the exact arithmetic; they are equal if there are other rules.
	surelyAbove, surelyBelow float64

	// The values of an enum or a literal, and how an issue lists them.
	strings  []string
	position map[string]int // in strings, if there are too many to search
	numbers  []scalar.Number
	expected any
}

func newRules(t *model.Type) rules {
	r := rules{typ: t, most: math.MaxInt, hasPattern: t.Matcher != nil || t.FormatMatcher != nil}
	if t.Kind.IsNumeric() {
		r.lower, r.upper = t.Bounds()
		if t.Enum == nil && t.MultipleOf == nil && (!t.EnforceFormat || t.Kind == model.Integer) {
			r.surelyAbove, r.surelyBelow = nearestFloat(r.lower, -1), nearestFloat(r.upper, 1)
		}
	} else {
		r.least, r.most = t.Lengths()
	}
	values := t.Enum
	if t.Kind == model.Literal {
		values = []*jsontree.Value{t.Value}
	}
	var spellings []json.Number
	for _, value := range values {
		if value.Kind == jsonscan.Number {
			n, _ := scalar.ParseNumber([]byte(value.Text))
			r.numbers, spellings = append(r.numbers, n), append(spellings, json.Number(value.Text))
		} else {
			r.strings = append(r.strings, value.Text)
		}
	}
	if len(r.strings) > 8 {
		r.position = make(map[string]int, len(r.strings))
		for i, value := range r.strings {
			r.position[value] = i
		}
	}
	switch {
	case t.Kind != model.Literal && spellings != nil:
		r.expected = spellings
	case t.Kind != model.Literal:
		r.expected = r.strings
	case spellings != nil:
		r.expected = spellings[0]
	case t.Value.Kind == jsonscan.Boolean:
		r.expected = t.Value.Text == "true"
	default:
		r.expected = t.Value.Text
	}
	return r
}

// nearestFloat returns a bound as a float, and an open one as infinity. Rounding
// keeps order, so a number whose float is beyond that is beyond the bound.
func nearestFloat(bound *model.Bound, sign int) float64 {
	if bound == nil {
		return math.Inf(sign)
	}
	f, _ := bound.Value.Float()
	return f
}

// surelyMet reports whether the numbers that round to f all meet the rules.
func (r *rules) surelyMet(f float64) bool { return f > r.surelyAbove && f < r.surelyBelow }

const mustBeListed = "Must be one of the listed values"

func (r *report) notListed(rules *rules) {
	detail := mustBeListed
	if rules.typ.Kind == model.Literal && r.keeps() {
		detail = "Must be " + rules.typ.Value.String()
	}
	r.add(errors.ValueInvalid, detail).Expected = rules.expected
}

// checkListed holds text to an enum, and returns the enum's own copy of it.
// Start-up has held those values to the other rules.
func checkListed[T string | []byte](r *report, rules *rules, text T) string {
	if rules.position != nil {
		if i, found := rules.position[string(text)]; found {
			return rules.strings[i]
		}
	} else {
		for _, value := range rules.strings {
			if value == string(text) {
				return value
			}
		}
	}
	r.notListed(rules)
	return ""
}

// surelyFits reports whether every string of so many bytes meets the rules. A
// code point takes one to four, which mostly settles it without a count.
func (r *rules) surelyFits(size int) bool {
	return size <= r.most && (size+3)/4 >= r.least && !r.hasPattern
}

// checkString reports whether text, which is UTF-8, meets the rules but an enum.
func checkString[T string | []byte](r *report, rules *rules, text T) bool {
	if !r.checkLength(rules, countRunes(text)) {
		return false
	}
	switch t := rules.typ; {
	case t.Matcher != nil && !t.Matcher.Match([]byte(text)):
		r.add(errors.ValueInvalid, "Must match the pattern").Expected = t.Pattern
	case t.FormatMatcher != nil && !t.FormatMatcher.Match([]byte(text)):
		r.add(errors.ValueInvalid, "Must be a valid "+t.Format).Expected = t.Format
	default:
		return true
	}
	return false
}

func countRunes[T string | []byte](text T) (count int) {
	for i := range len(text) {
		if utf8.RuneStart(text[i]) {
			count++
		}
	}
	return count
}

// checkLength reports whether a string, binary or array may have this length.
func (r *report) checkLength(rules *rules, length int) bool {
	if length >= rules.least && length <= rules.most {
		return true
	}
	short, long, unit := errors.StringTooShort, errors.StringTooLong, "character"
	switch rules.typ.Kind {
	case model.Binary:
		unit = "byte"
	case model.Array:
		short, long, unit = errors.ArrayTooSmall, errors.ArrayTooLarge, "item"
	default:
	}
	code, phrase, limit := short, "Must have at least ", rules.least
	if length > rules.most {
		code, phrase, limit = long, "Must have at most ", rules.most
	}
	meta := r.add(code, phrase+names.Count(limit, unit))
	meta.Actual = length
	setBound(meta, code == long, strconv.Itoa(limit))
	return false
}

func setBound(meta *errors.Meta, isMax bool, bound string) {
	if isMax {
		meta.Max = json.Number(bound)
	} else {
		meta.Min = json.Number(bound)
	}
}

// checkNumber reports whether n meets the rules.
func (r *report) checkNumber(rules *rules, n scalar.Number) bool {
	switch t := rules.typ; {
	case rules.numbers != nil && !slices.ContainsFunc(rules.numbers, func(m scalar.Number) bool { return n.Compare(m) == 0 }):
		r.notListed(rules)
	case !r.checkBounds(rules, n):
	case t.MultipleOf != nil && !n.IsMultipleOf(*t.MultipleOf):
		r.add(errors.ValueInvalid, "Must be a multiple of "+t.MultipleOf.String())
	case t.EnforceFormat && (t.Format == "float" || t.Format == "double") && !fitsFloat(n, t.Format == "float"):
		r.add(errors.ValueInvalid, "Must be within the range of a "+t.Format).Expected = t.Format
	default:
		return true
	}
	return false
}

func fitsFloat(n scalar.Number, single bool) bool {
	f, fits := n.Float()
	return fits && (!single || math.Abs(f) <= math.MaxFloat32)
}

func (r *report) checkBounds(rules *rules, n scalar.Number) bool {
	switch {
	case rules.lower != nil && beyond(rules.lower.Value.Compare(n), rules.lower):
		r.outOfRange(rules.lower, false)
	case rules.upper != nil && beyond(n.Compare(rules.upper.Value), rules.upper):
		r.outOfRange(rules.upper, true)
	default:
		return true
	}
	return false
}

// checkRounded refuses a float that rounding has put on an exclusive bound which
// its digits were inside.
func (r *report) checkRounded(rules *rules, f float64, single bool) bool {
	for i, bound := range [...]*model.Bound{rules.lower, rules.upper} {
		if edge := nearestFloat(bound, 1); bound != nil && bound.Exclusive && (f == edge || single && f == float64(float32(edge))) {
			r.outOfRange(bound, i == 1)
			return false
		}
	}
	return true
}

func beyond(order int, bound *model.Bound) bool { return order > 0 || order == 0 && bound.Exclusive }

func (r *report) outOfRange(bound *model.Bound, isMax bool) {
	code, phrase := errors.NumberTooSmall, "Must be at least "
	switch {
	case isMax && bound.Exclusive:
		code, phrase = errors.NumberTooLarge, "Must be less than "
	case isMax:
		code, phrase = errors.NumberTooLarge, "Must be at most "
	case bound.Exclusive:
		phrase = "Must be greater than "
	}
	detail := phrase + bound.Value.String()
	setBound(r.add(code, detail), isMax, detail[len(phrase):])
}

// checkInteger returns a whole number as an int64, and whether it meets the rules.
func (r *report) checkInteger(rules *rules, n scalar.Number) (int64, bool) {
	value, fits := n.Int()
	if fits && rules.surelyMet(float64(value)) {
		return value, true
	}
	met := r.checkNumber(rules, n)
	if met && !fits {
		r.overflow(n, scalar.FromInt(math.MinInt64), scalar.FromInt(math.MaxInt64))
	}
	return value, met && fits
}

// overflow reports a number that is outside the range of its Go type.
func (r *report) overflow(n, least, greatest scalar.Number) {
	if n.Sign() < 0 {
		r.outOfRange(&model.Bound{Value: least}, false)
	} else {
		r.outOfRange(&model.Bound{Value: greatest}, true)
	}
}

// checkArray applies the rules on an array as a whole.
func (r *report) checkArray(rules *rules, length int, items *distinctSet) {
	r.checkLength(rules, length)
	if rules.typ.Unique && items.hasRepeat() {
		r.add(errors.ValueInvalid, "Must not have the same item twice")
	}
}
