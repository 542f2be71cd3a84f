package typescript

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"github.com/stipule-go/stipule/internal/jsonscan"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/pattern"
)

var (
	plainKinds = map[model.Kind]string{
		model.Boolean: "z.boolean()", model.Date: "z.iso.date()", model.DateTime: "z.iso.datetime()",
		model.Time: "z.iso.time()", model.UUID: "z.uuid()", model.Binary: "z.string()",
	}
	// exactKinds replace plainKinds where those differ from the server.
	exactKinds = map[model.Kind]string{
		model.DateTime: "z.string().regex(" + regexLiteral(pattern.DateTime) + ")", // z.iso.datetime takes no t or z
		model.UUID:     "z.guid()",
		model.Binary:   "z.string().regex(" + regexLiteral(pattern.Base64) + ")",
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
	case t.Enum != nil && t.JSONKind() == jsonscan.String:
		return "z.enum(" + list(literals(t.WireEnum())) + ")"
	case t.Enum != nil:
		return "z.literal(" + list(literals(t.WireEnum())) + ")"
	case t.Kind == model.String:
		return w.string(t)
	case t.Quoted:
		return w.quoted(t)
	case t.Kind.IsNumeric():
		return number(t)
	case w.exact:
		return cmp.Or(exactKinds[t.Kind], plainKinds[t.Kind]) + w.exactLength(t, "bytes")
	}
	return plainKinds[t.Kind]
}

func (w zodWriter) string(t *model.Type) string {
	schema := "z.string()"
	if !w.exact {
		schema = cmp.Or(plainFormats[t.Format], schema) + lengths(t)
	} else if t.FormatMatcher != nil {
		schema += ".regex(" + regexLiteral(pattern.ForFormat(t.Format)) + ")"
	}
	if t.Pattern != "" {
		schema += ".regex(" + regexLiteral(t.Pattern) + ")"
	}
	if w.exact {
		schema += w.exactLength(t, "codePoints")
	}
	return schema
}

// exactLength bounds a length as the server counts it, with one of zodHelpers.
func (w zodWriter) exactLength(t *model.Type, helper string) string {
	least, most := t.Lengths()
	if least == 0 && most == math.MaxInt {
		return ""
	}
	arguments := strconv.Itoa(least)
	if most < math.MaxInt {
		arguments += ", " + strconv.Itoa(most)
	}
	w.helpers[helper] = true
	return ".check(" + helper + "(" + arguments + "))"
}

func number(t *model.Type) string {
	schema := "z.number()"
	if t.Kind == model.Integer {
		schema += ".int()"
	}
	lower, upper := t.Bounds()
	schema += bound(lower, "min", "gt") + bound(upper, "max", "lt")
	if t.MultipleOf != nil {
		schema += ".multipleOf(" + t.MultipleOf.String() + ")"
	}
	return schema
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
	spelling := pattern.Decimal
	if t.Kind == model.Integer {
		spelling = pattern.Integer
	}
	schema := "z.string().regex(" + regexLiteral(spelling) + ")"
	switch step, _ := t.Step(); {
	case t.Kind == model.Integer && (w.exact || number(t) != "z.number().int()"):
		least, greatest := t.Extremes(step)
		w.helpers["integerText"] = true
		return schema + fmt.Sprintf(".check(integerText('%s', '%s', '%s'))", least, greatest, step)
	case t.Kind == model.Decimal && number(t) != "z.number()":
		return schema + ".refine((text) => " + number(t) + ".safeParse(Number(text)).success, 'Out of range')"
	}
	return schema
}

// zodHelpers end a module that calls them. Being function declarations, they
// can be called from above.
var zodHelpers = []struct{ name, source string }{
	{"codePoints", `function codePoints(min: number, max = Infinity) {
  const fits = (length: number) => length >= min && length <= max;
  return z.refine<string>((text) => fits(Array.from(text).length), 'Too short or too long');
}
`},
	{"bytes", `function bytes(min: number, max = Infinity) {
  const fits = (length: number) => length >= min && length <= max;
  return z.refine<string>((base64) => fits(Math.floor((base64.replace(/=/g, '').length * 3) / 4)), 'Too short or too long');
}
`},
	{"integerText", `function integerText(min: string, max: string, step: string) {
  const fits = (n: bigint) => n >= BigInt(min) && n <= BigInt(max) && n % BigInt(step) === BigInt(0);
  return z.refine<string>((text) => /^-?\d+$/.test(text) && fits(BigInt(text)), 'Out of range');
}
`},
}
