package diff

import (
	"math"
	"slices"
	"strconv"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// holds reports whether a value is one of a type's.
func (c *comparison) holds(t *model.Type, value *jsontree.Value) bool {
	fits := func(v *jsontree.Value) bool { return len(c.reader.Issues(t, v.Compact(), c.direction)) == 0 }
	if fits(value) {
		return true
	}
	return c.spelling.isText() && t.Kind.IsScalar() && fits(&jsontree.Value{Kind: t.JSONKind(), Text: value.Text})
}

// jsonKinds is a set of kinds of JSON, with a bit for each.
type jsonKinds uint

// jsonKindsOf returns the kinds of JSON as which a base type may travel.
func (c *comparison) jsonKindsOf(t *model.Type) jsonKinds {
	if t.QuotesOptional && c.direction == model.Input {
		return 1<<jsonscan.String | 1<<jsonscan.Number
	}
	return 1 << t.JSONKind()
}

// effectOfQuotes returns what becomes of the kinds of JSON that a scalar may be.
func (c *comparison) effectOfQuotes(older, newer *model.Type) effect {
	if c.spelling.isText() {
		return harmless
	}
	before, after := c.jsonKindsOf(older), c.jsonKindsOf(newer)
	return effectOf(before&^after != 0, after&^before != 0)
}

func effectOf(losesValues, gainsValues bool) effect {
	e := harmless
	if losesValues {
		e |= narrows
	}
	if gainsValues {
		e |= widens
	}
	return e
}

func (c *comparison) scalars(older, newer *model.Type, path string) {
	quotes := c.effectOfQuotes(older, newer)
	if quotes != harmless {
		c.note(quotes, path, "changed from %s to %s", describe(older), describe(newer))
	}
	switch {
	case quotes == replaces:
	case older.Kind != model.String && newer.Kind == model.String && newer.Enum != nil && older.JSONKind() != jsonscan.String:
		c.note(replaces, path, "changed from %s, with all its spellings, to listed strings", describe(older))
	case older.Listed() != nil || newer.Listed() != nil:
		c.listed(older, newer, path)
	case older.Kind.IsNumeric() && newer.Kind.IsNumeric():
		c.numbers(older, newer, path)
	case older.Kind == model.Binary && newer.Kind != model.Binary && c.direction == model.Input:
		c.note(replaces, path, "changed from binary to %s, which takes no file", describe(newer))
	case older.Kind != newer.Kind:
		c.note(effectOfKinds(older, newer), path, "changed from %s to %s", describe(older), describe(newer))
	case older.Kind == model.DateTime && c.direction == model.Output:
		c.rule("precision", precisionOf(older), precisionOf(newer), path)
	default:
		c.lengths(older, newer, path)
		c.rule("pattern", older.Pattern, newer.Pattern, path)
		c.rule("enforced format", enforcedFormat(older), enforcedFormat(newer), path)
	}
}

func precisionOf(t *model.Type) string {
	if t.Precision == 0 {
		return ""
	}
	return t.Precision.String()
}

func describe(t *model.Type) string {
	switch {
	case t.QuotesOptional:
		return t.Kind.String() + " with or without quotes"
	case t.Quoted:
		return "quoted " + t.Kind.String()
	}
	return t.Kind.String()
}

// effectOfKinds is for two kinds that are both spelled as strings or as text.
func effectOfKinds(older, newer *model.Type) effect {
	isAnyString := func(t *model.Type) bool {
		least, most := t.Lengths()
		return t.Kind == model.String && least == 0 && most == math.MaxInt && t.Pattern == "" && t.FormatMatcher == nil
	}
	switch {
	case isAnyString(newer):
		return widens
	case isAnyString(older):
		return narrows
	}
	return replaces
}

func (c *comparison) listed(older, newer *model.Type, path string) {
	before, after := older.Listed(), newer.Listed()
	c.toggled(before != nil, after != nil, path, "is now limited to listed values", "is no longer limited to listed values")
	for _, value := range slices.DeleteFunc(before, func(v *jsontree.Value) bool { return c.holds(newer, v) }) {
		c.note(narrows, path, "can no longer be %s", value)
	}
	for _, value := range slices.DeleteFunc(after, func(v *jsontree.Value) bool { return c.holds(older, v) }) {
		c.note(widens, path, "may now be %s", value)
	}
}

// rule compares a rule whose versions can't be ordered, such as a pattern.
func (c *comparison) rule(name, before, after, path string) {
	if before != "" && after != "" && before != after {
		c.note(replaces, path, "changed its %s from %q to %q", name, before, after)
	}
	c.toggled(before != "", after != "", path, "got the "+name+" "+strconv.Quote(after), "lost its "+name)
}

func enforcedFormat(t *model.Type) string {
	if t.FormatMatcher != nil || t.EnforceFormat && t.Format == "float" {
		return t.Format
	}
	return ""
}
