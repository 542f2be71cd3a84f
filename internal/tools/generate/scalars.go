package generate

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"net/http"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/pattern"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

var (
	words = strings.Fields("amber birch cedar delta ember fern garnet harbor island juniper lagoon maple north orchard pebble river")
	// awkward has text that is valid, and that careless code mishandles.
	awkward = []string{"", " padded ", "naïve café", "日本語", "😀", `"quoted" \ 'text'`, "a&b=c+d%20;", "<b>bold</b>", "two\nlines", "0", "%_"}
)

// scalar tries candidates until one fits, and falls back on a declared value.
func (g *Generator) scalar(t *model.Type, at position) *jsontree.Value {
	var candidate *jsontree.Value
	for attempt := range attempts {
		candidate = g.candidate(t, at, attempt)
		if g.Fits(t, candidate) {
			return candidate
		}
	}
	if sample := cmp.Or(t.Example, t.Default); sample != nil {
		return sample.Wire
	}
	return candidate
}

func (g *Generator) candidate(t *model.Type, at position, attempt int) *jsontree.Value {
	switch {
	case t.Enum != nil && at.style == Minimal && attempt == 0:
		return t.WireEnum()[0]
	case t.Listed() != nil:
		return pick(g, t.Listed())
	case t.Kind.IsNumeric():
		return wireNumber(t, g.number(t, at.style, attempt))
	case t.Kind == model.Binary:
		least, most := t.Lengths()
		return g.binary(min(max(least, 1+g.random.IntN(12)), most, longest))
	case t.Kind == model.Unknown && at.style == Random:
		return pick(g, ofEachKind())
	}
	return jsontree.String(g.text(t, at, attempt))
}

// text returns a candidate for a type that is spelled as a string. Where it has
// both a pattern and a format, attempts take turns between them.
func (g *Generator) text(t *model.Type, at position, attempt int) string {
	least, most := t.Lengths()
	isLate := attempt >= attempts/2
	hasFormat := t.FormatMatcher != nil || pattern.ForFormat(t.Format) != ""
	switch {
	case t.Matcher != nil && (!hasFormat || attempt%2 == 1):
		text := g.matching(t.Matcher, min(least, longest), attempt)
		if attempt%3 == 2 { // a pattern without an anchor leaves room
			return g.resized(text, least, most)
		}
		return text
	case t.FormatMatcher != nil && isLate:
		return g.matching(t.FormatMatcher, min(least, longest), attempt)
	}
	formatted := g.formatted(cmp.Or(t.Format, t.Kind.String()), at)
	if formatted != "" && (t.Kind != model.String || !isLate) {
		return formatted
	}
	return g.resized(g.word(at.style), least, most)
}

func (g *Generator) word(style Style) string {
	switch {
	case style != Random:
		return pick(g, words)
	case g.oneIn(3):
		return pick(g, awkward)
	}
	return pick(g, words) + fmt.Sprint(g.random.IntN(100_000))
}

// formatted returns text in a format, or in the one that a field's name suggests.
// Addresses are from the ranges that are set aside for examples.
func (g *Generator) formatted(format string, at position) string {
	instant := time.Date(2024, 1, 1, 0, 0, 0, 0, time.UTC).Add(time.Duration(g.random.IntN(2*365*24*3600)) * time.Second)
	for _, suggestion := range []string{"email", "url"} {
		if format == "string" && at.style != Random && strings.HasSuffix(strings.ToLower(at.name), suggestion) {
			format = suggestion
		}
	}
	word := pick(g, words)
	if at.style == Random {
		word += fmt.Sprint(g.random.IntN(100_000))
	}
	switch format {
	case "date":
		return instant.Format(time.DateOnly)
	case "time":
		return instant.Format(time.TimeOnly)
	case "http_date":
		return instant.Format(http.TimeFormat)
	case "datetime":
		if at.style == Random && g.oneIn(2) {
			instant = instant.Add(time.Duration(g.random.IntN(1000)) * time.Millisecond).In(time.FixedZone("", 1800*(g.random.IntN(48)-24)))
		}
		return instant.Format(time.RFC3339Nano)
	case "uuid":
		id := uuid.UUID(g.bytes(16))
		id[6], id[8] = id[6]&0x0f|0x40, id[8]&0x3f|0x80 // version 4
		return id.String()
	case "email":
		return word + "@example.com"
	case "hostname":
		return word + ".example.com"
	case "url":
		return "https://example.com/" + word
	case "ipv4":
		return fmt.Sprintf("192.0.2.%d", 1+g.random.IntN(254))
	case "ipv6":
		return fmt.Sprintf("2001:db8::%x", 1+g.random.IntN(0xfffe))
	}
	return ""
}

// resized pads or cuts text to a length in code points.
func (g *Generator) resized(text string, least, most int) string {
	runes := []rune(text)
	for len(runes) < min(least, longest) {
		runes = append(runes, []rune(pick(g, words))...)
	}
	return string(runes[:min(max(least, utf8.RuneCountInString(text)), most, len(runes))])
}

func (g *Generator) bytes(length int) []byte {
	data := make([]byte, length)
	for i := range data {
		data[i] = byte(g.random.UintN(256))
	}
	return data
}

func (g *Generator) binary(length int) *jsontree.Value {
	return jsontree.String(base64.StdEncoding.EncodeToString(g.bytes(length)))
}

func wireNumber(t *model.Type, d decimal.Decimal) *jsontree.Value {
	if t.Kind == model.Integer {
		return t.WireNumber(d.String())
	}
	return t.WireNumber(scalar.FromDecimal(d).String())
}

// grid returns a step between values of a numeric type, and the least and the
// greatest value on it. Without a declared step it is the coarsest, from cents
// on, that the bounds leave a value on.
func grid(t *model.Type) (step decimal.Decimal, least, greatest *decimal.Decimal) {
	step, declared := t.Step()
	for exponent := int32(-2); ; exponent-- {
		if !declared {
			step = decimal.New(1, exponent)
		}
		least, greatest = t.Extremes(step)
		if declared || least == nil || greatest == nil || !least.GreaterThan(*greatest) {
			return step, least, greatest
		}
	}
}

// number returns a value near zero, or as near as the bounds allow.
func (g *Generator) number(t *model.Type, style Style, attempt int) decimal.Decimal {
	step, least, greatest := grid(t)
	span := int64(100)
	if t.Kind != model.Integer || style == Random && g.oneIn(2) {
		span = 10_000
	}
	count := 1 + g.random.Int64N(span)
	switch {
	case style == Minimal && attempt == 0:
		count = 1
	case style == Random && g.oneIn(4):
		count = 1 - count
	}
	value, offset := step.Mul(decimal.NewFromInt(count)), step.Mul(decimal.NewFromInt(count-1).Abs())
	if least != nil && greatest != nil {
		offset = offset.Mod(greatest.Sub(*least).Add(step))
	}
	switch {
	case least != nil && value.LessThan(*least):
		return least.Add(offset)
	case greatest != nil && value.GreaterThan(*greatest):
		return greatest.Sub(offset)
	}
	return value
}

func ofEachKind() []*jsontree.Value {
	return []*jsontree.Value{
		jsontree.String("text"), jsontree.Int(7), jsontree.Bool(true),
		jsontree.Array(jsontree.Int(1)), jsontree.Object().Add("key", jsontree.String("value")),
	}
}
