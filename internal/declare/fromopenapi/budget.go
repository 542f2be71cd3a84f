package fromopenapi

import (
	"fmt"

	"github.com/stipule-go/stipule/internal/declare/decl"
)

// MaxTypes limits what a document may expand to. Everything that is copied for
// each use of a schema counts, at the costs below.
const MaxTypes = 150_000

const (
	costOfType      = 40
	costOfOperation = 8 * costOfType
	costOfValue     = 4 // of an enum, a default or an example
	bytesPerCost    = 8
)

var errMultiplies = fmt.Errorf("the document is too large: its $refs, allOfs, unions and defaults multiply to more than the limit of %d types", MaxTypes)

// spend counts work against the limit, and reports whether to go on.
func (c *converter) spend(cost int) bool {
	c.spent += cost
	if c.spent > MaxTypes*costOfType {
		c.refuse(errMultiplies)
	}
	return c.err == nil
}

func (c *converter) spendOnText(text string) bool { return c.spend(len(text) / bytesPerCost) }

func (c *converter) spendOnValue(v *node) {
	if !c.spend(costOfValue) {
		return
	}
	c.spendOnText(v.Text)
	for _, item := range v.Items {
		c.spendOnValue(item)
	}
	for _, member := range v.Members {
		c.spendOnText(member.Key)
		c.spendOnValue(member.Value)
	}
}

// spendOnExpansion counts what is small as a declaration and multiplies in use:
// unions of unions, and defaults that bring on further defaults.
func (c *converter) spendOnExpansion(types []*decl.Type) {
	counts := map[*decl.Type]int{}
	for _, t := range types {
		c.spend(c.countVariants(t, counts) / 8)
	}
	for _, t := range types {
		for _, value := range []*node{t.Default, t.Example} {
			if value != nil {
				c.spendOnFilling(value, t, map[*decl.Type]bool{t: value == t.Default})
			}
		}
	}
}

// countVariants returns how many types a value of t may be tried as.
func (c *converter) countVariants(t *decl.Type, counts map[*decl.Type]int) int {
	base := c.definitions.base(t)
	if counts[base] == 0 {
		count := 1
		for _, variant := range base.Variants {
			count = min(count+c.countVariants(variant, counts), 16*MaxTypes*costOfType)
		}
		counts[base] = count
	}
	return counts[base]
}

// spendOnFilling counts a value as it is once the defaults of its absent fields
// are filled in. A default that is being filled in already ends the count.
func (c *converter) spendOnFilling(value *node, t *decl.Type, isFilling map[*decl.Type]bool) {
	base := c.definitions.base(t)
	if !kindOf(value).has(objects | arrays) {
		c.spendOnText(value.Text)
		return
	}
	if !c.spend(1 + len(base.Fields)*(1+len(value.Members)/32)) {
		return
	}
	for _, variant := range base.Variants {
		c.spendOnFilling(value, variant, isFilling)
	}
	if base.Of != nil {
		for _, item := range value.Items {
			c.spendOnFilling(item, base.Of, isFilling)
		}
		for _, member := range value.Members {
			c.spendOnFilling(member.Value, base.Of, isFilling)
		}
	}
	for _, field := range base.Fields {
		switch given := value.Get(field.Name); {
		case given != nil:
			c.spendOnFilling(given, field.Type, isFilling)
		case field.Type.Default != nil && !isFilling[field.Type] && kindOf(value) == objects:
			isFilling[field.Type] = true
			c.spendOnValue(field.Type.Default)
			c.spendOnFilling(field.Type.Default, field.Type, isFilling)
			isFilling[field.Type] = false
		}
	}
}
