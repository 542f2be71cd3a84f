package typescript

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/pattern"
)

var (
	plainKinds = map[model.Kind]string{
		model.Boolean: "z.boolean()", model.Date: "z.iso.date()", model.DateTime: "z.iso.datetime()",
		model.Time: "z.iso.time()", model.UUID: "z.uuid()", model.Binary: "z.string()",
	}
	plainFormats = map[string]string{
		"date": "z.iso.date()", "datetime": "z.iso.datetime()", "email": "z.email()", "hostname": "z.hostname()",
		"ipv4": "z.ipv4()", "ipv6": "z.ipv6()", "url": "z.url()", "uuid": "z.uuid()",
	}
)

func (w zodWriter) scalar(t *model.Type) string {
	switch {
	case t.Kind == model.Literal:
		return "z.literal(" + literal(t.Value) + ")"
	case catalog.Listed(t) != nil && t.JSONKind() == jsonscan.String:
		return "z.enum(" + list(literals(catalog.Listed(t))) + ")"
	case t.Enum != nil:
		return "z.literal(" + list(literals(t.WireEnum())) + ")"
	case t.Kind == model.String:
		return w.string(t)
	case t.Quoted:
		return w.quoted(t)
	case t.Kind.IsNumeric():
		return w.number(t)
	case t.Kind == model.HTTPDate:
		return "z.string()" + w.matching("httpDate", pattern.HTTPDate)
	case w.exact && t.Kind == model.DateTime:
		return "z.string()" + w.matching("datetime", pattern.DateTime) // z.iso.datetime takes no t or z
	case w.exact && t.Kind == model.UUID:
		return "z.guid()"
	case w.exact && t.Kind == model.Binary:
		return "z.string()" + w.matching("base64", pattern.Base64) + w.exactLength(t, "bytes")
	}
	return plainKinds[t.Kind]
}

func (w zodWriter) string(t *model.Type) string {
	schema := "z.string()"
	if !w.exact {
		schema = cmp.Or(plainFormats[t.Format], schema) + lengths(t)
	} else if t.FormatMatcher != nil {
		schema += w.matching(t.Format, pattern.ForFormat(t.Format))
	}
	if t.Pattern != "" {
		schema += ".regex(" + regexLiteral(t.Pattern) + ")"
	}
	if w.exact {
		schema += w.exactLength(t, "codePoints")
	}
	return schema
}

// exactLength bounds a length as the server counts it, with a helper.
func (w zodWriter) exactLength(t *model.Type, helper string) string {
	least, most := t.Lengths()
	if least == 0 && most == math.MaxInt {
		return ""
	}
	arguments := strconv.Itoa(least)
	if most < math.MaxInt {
		arguments += ", " + strconv.Itoa(most)
	}
	return ".check(" + w.helper(helper) + "(" + arguments + "))"
}

func (w zodWriter) number(t *model.Type) string {
	schema := "z.number()"
	if t.Kind == model.Integer {
		schema += ".int()"
	}
	lower, upper := catalog.Bounds(w.judged(t))
	schema += bound(lower, "min", "gt") + bound(upper, "max", "lt")
	switch {
	case t.MultipleOf == nil:
		return schema
	case w.exact:
		return schema + ".check(" + w.helper("multipleOf") + "('" + t.MultipleOf.String() + "'))"
	}
	return schema + ".multipleOf(" + t.MultipleOf.String() + ")"
}

// judged returns a numeric type with the rules that its schema checks. Plain Zod
// holds a value to its format, even if that is only a hint.
func (w zodWriter) judged(t *model.Type) *model.Type {
	judged := *t
	judged.EnforceFormat = t.EnforceFormat || !w.exact
	return &judged
}

func bound(b *model.Bound, inclusive, exclusive string) string {
	switch {
	case b == nil:
		return ""
	case b.Exclusive:
		return fmt.Sprintf(".%s(%s)", exclusive, b.Value)
	}
	return fmt.Sprintf(".%s(%s)", inclusive, b.Value)
}

// quoted checks a number in a string: an integer exactly, as a BigInt, and a
// decimal as nearly as a double can.
func (w zodWriter) quoted(t *model.Type) string {
	name, spelling := "decimal", pattern.Decimal
	if t.Kind == model.Integer {
		name, spelling = "integer", pattern.Integer
	}
	schema := "z.string()" + w.matching(name, spelling)
	step, _ := t.Step()
	switch {
	case t.Kind == model.Integer && (w.exact || w.number(t) != "z.number().int()"):
		least, greatest := w.judged(t).Extremes(step)
		return schema + fmt.Sprintf(".check(%s('%s', '%s', '%s'))", w.helper("integerText"), least, greatest, step)
	case t.Kind != model.Integer && w.number(t) != "z.number()":
		return schema + ".refine((text) => " + w.number(t) + ".safeParse(Number(text)).success, 'Out of range')"
	}
	return schema
}
