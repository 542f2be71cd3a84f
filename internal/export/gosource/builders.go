package gosource

import (
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

var builderOfKind = map[model.Kind]string{
	model.String: "c.String", model.Integer: "c.Integer", model.Number: "c.Number", model.Decimal: "c.Decimal",
	model.Boolean: "c.Boolean", model.Date: "c.Date", model.DateTime: "c.DateTime", model.HTTPDate: "c.HTTPDate",
	model.Time: "c.Time", model.UUID: "c.UUID", model.Binary: "c.Binary", model.Unknown: "c.Unknown",
}

// A chain is a builder and the methods that are called on it.
type chain struct{ strings.Builder }

func (c *chain) flag(method string, isSet bool) {
	if isSet {
		c.WriteString("." + method + "()")
	}
}

// with calls a method, unless its argument is "".
func (c *chain) with(method, argument string) {
	if argument != "" {
		c.WriteString("." + method + "(" + argument + ")")
	}
}

func (c *chain) text(method, text string) {
	if text != "" {
		c.with(method, quote(text))
	}
}

// describe puts a long description in a line of its own, out of the rules' way.
func (c *chain) describe(text string) {
	lastLine := c.String()[strings.LastIndex(c.String(), "\n")+1:]
	if text != "" && len(lastLine)+len(text) > lineWidth/2 {
		c.WriteString(".\nDescription(" + quote(text) + ")")
		return
	}
	c.text("Description", text)
}

// builder returns the expression that declares a type.
func (f *file) builder(t *decl.Type, where decl.Where) string {
	f.use("c.Type")
	f.checkExpressible(t, where)
	var c chain
	c.WriteString(f.constructor(t, where))
	f.constraints(&c, t, where)
	c.flag("Nullable", t.Nullable)
	if t.Default != nil {
		c.with("Default", f.value(t.Default))
	}
	c.flag("DefaultOnNull", t.DefaultOnNull)
	c.flag("Deprecated", t.Deprecated)
	if t.Example != nil {
		c.with("Example", f.value(t.Example))
	}
	c.describe(t.Description)
	return c.String()
}

// checkExpressible reports what only a struct's tags can declare.
func (f *file) checkExpressible(t *decl.Type, where decl.Where) {
	isQuotedByTag := t.Quoted && t.Kind != model.Integer && t.Kind != model.Decimal
	if t.ZeroIfNone || t.FormAs != "" || t.QuotesOptional || isQuotedByTag {
		f.mistakes.Add(where, "it was derived from a struct's tags, which have no builders; keep that struct")
	}
}

func (f *file) constructor(t *decl.Type, where decl.Where) string {
	switch {
	case t.Enum != nil && t.Kind == model.String:
		return call("c.Enum", f.enumValues(t.Enum)...)
	case t.Enum != nil:
		return call("c.IntegerEnum", f.enumValues(t.Enum)...)
	case t.Kind == model.Literal:
		return call("c.Literal", literal(t.Value))
	case t.Kind == model.Reference:
		return call("c.Ref", quote(t.To))
	case t.Kind == model.Array:
		return call("c.Array", f.builder(t.Of, where))
	case t.Kind == model.Record && t.Min == nil && t.Max == nil && t.KeyPattern == "":
		return call("c.Record", f.builder(t.Of, where))
	case t.Kind == model.Object, t.Kind == model.Record:
		return f.object(t, where)
	case t.Kind == model.Union:
		return f.union(t, where)
	}
	return call(builderOfKind[t.Kind])
}

func (f *file) enumValues(values []*jsontree.Value) []string {
	spelled := make([]string, len(values))
	for i, v := range values {
		spelled[i] = quote(v.Text)
		if v.Kind == jsonscan.Number {
			spelled[i] = wholeNumber(v)
		}
	}
	return spelled
}

// wholeNumber spells a value of an integer enum without a point or an exponent.
func wholeNumber(v *jsontree.Value) string {
	n, _ := scalar.ParseNumber([]byte(v.Text)) // resolve has read it
	return n.Decimal().String()
}

func literal(v *jsontree.Value) string {
	if v.Kind == jsonscan.String {
		return quote(v.Text)
	}
	_, err := strconv.ParseInt(v.Text, 10, 64)
	if v.Kind == jsonscan.Number && err != nil && !strings.ContainsAny(v.Text, ".eE") {
		return v.Text + ".0" // beyond int64
	}
	return v.Text
}

func (f *file) object(t *decl.Type, where decl.Where) string {
	var members []string
	for _, field := range t.Fields {
		members = append(members, f.field(field, where))
	}
	var c chain
	c.WriteString(tallCall("c.Object", nil, members))
	c.flag("IgnoreUnknown", t.Unknown == decl.Ignore)
	c.flag("RejectUnknown", t.Unknown == decl.Reject)
	if t.Of != nil {
		c.with("OtherKeys", f.builder(t.Of, where))
	}
	return c.String()
}

func (f *file) field(field decl.Field, where decl.Where) string {
	t, function := field.Type, "c.Field"
	if t.Optional {
		function = "c.Optional"
	}
	var c chain
	c.WriteString(function + "(" + quote(field.Name) + ", " + f.builder(t, where.In("field", field.Name)) + ")")
	if t.In != "" {
		c.with("In", "c."+exported(string(t.In)))
	}
	c.text("As", t.As)
	c.flag("ReadOnly", t.ReadOnly)
	c.flag("WriteOnly", t.WriteOnly)
	return c.String()
}

func (f *file) union(t *decl.Type, where decl.Where) string {
	var variants []string
	for _, variant := range t.Variants {
		built := f.builder(variant, where)
		if t.Discriminator != "" {
			built = "c.Variant(" + quote(*variant.Tag) + ", " + built + ")"
		}
		variants = append(variants, built)
	}
	switch {
	case t.Discriminator != "":
		return tallCall("c.Discriminated", []string{quote(t.Discriminator)}, variants)
	case t.Exclusive:
		return call("c.OneOf", variants...)
	}
	return call("c.Union", variants...)
}

func (f *file) constraints(c *chain, t *decl.Type, where decl.Where) {
	suffix := ""
	if t.Kind == model.Object || t.Kind == model.Record {
		suffix = "Keys"
	}
	c.with("Min"+suffix, f.bound(t, t.Min, where))
	c.with("ExclusiveMin", f.bound(t, t.ExclusiveMin, where))
	c.with("Max"+suffix, f.bound(t, t.Max, where))
	c.with("ExclusiveMax", f.bound(t, t.ExclusiveMax, where))
	c.with("MultipleOf", f.bound(t, t.MultipleOf, where))
	c.text("Pattern", t.Pattern)
	c.text("KeyPattern", t.KeyPattern)
	if t.EnforceFormat {
		c.text("EnforceFormat", t.Format)
	} else {
		c.text("Format", t.Format)
	}
	c.flag("Unique", t.Unique)
	c.flag("Quoted", t.Quoted)
	c.flag("Comma", t.Comma && t.Separator == "")
	c.text("SeparatedBy", t.Separator)
}

// bound returns the argument for a bound of t, or "" if there is none.
func (f *file) bound(t *decl.Type, n *scalar.Number, where decl.Where) string {
	if n == nil {
		return ""
	}
	whole, fitsInt := n.Int()
	_, fitsFloat := n.Float()
	switch {
	case t.Kind == model.Decimal:
		return quote(n.String())
	case t.Kind == model.Number && fitsFloat:
		return n.String()
	case !fitsInt || !n.IsWhole():
		f.mistakes.Add(where, "the builder of a %s cannot take the bound %s", t.Kind, n)
	}
	return strconv.FormatInt(whole, 10)
}

// A definition is a named type with its place in the declaration.
type definition struct {
	*decl.Definition
	where decl.Where
}

// nameDefinitions names each definition's variable and Go type. It returns them
// in the order of the model's types.
func (f *file) nameDefinitions() []definition {
	var all []definition
	add := func(types []*decl.Definition) {
		for _, declared := range types {
			named := f.api.Types[len(all)]
			f.names[named.Type] = f.globals.claim(exported(named.Name))
			f.variables[declared] = f.globals.claim(unexported(f.names[named.Type]) + "Type")
			all = append(all, definition{declared, decl.Where{}.In("type", declared.Name)})
		}
	}
	addOf := func(blocks ...*decl.Block) {
		for _, block := range blocks {
			if block != nil {
				add(block.Types)
			}
		}
	}
	add(f.declared.Types)
	for _, e := range f.declared.Errors {
		addOf(e.Fields)
	}
	for _, contract := range f.declared.Contracts {
		add(contract.Types)
		for _, action := range contract.Actions {
			add(action.Types)
			addOf(action.Input)
			addOf(action.AllAnswers()...)
		}
	}
	return all
}

func (f *file) writeDefinition(d definition) {
	if d.Type.Optional {
		f.mistakes.Add(d.where, "a named type is optional, which builders say of each field; move that to the fields")
	}
	var c chain
	c.WriteString("c.Define(" + quote(d.Name) + ", " + f.builder(d.Type, d.where) + ")")
	c.text("As", d.Type.ExportAs)
	f.printf("var %s = %s\n\n", f.variables[d.Definition], c.String())
	f.writePending()
}

func (f *file) variablesOf(types []*decl.Definition) []string {
	var variables []string
	for _, declared := range types {
		variables = append(variables, f.variables[declared])
	}
	return variables
}
