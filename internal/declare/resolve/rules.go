package resolve

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/pattern"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

var (
	keysOfAnyType = []string{"type", "optional", "nullable", "default", "default_on_null", "zero_if_none", "description", "example", "deprecated"}
	keysOfNumbers = []string{"min", "max", "exclusive_min", "exclusive_max", "multiple_of", "format", "enforce_format", "quoted", "quotes_optional"}
	keysOfKind    = map[model.Kind][]string{
		model.String:    {"min", "max", "enum", "pattern", "format", "enforce_format"},
		model.Integer:   append([]string{"enum"}, keysOfNumbers...),
		model.Number:    keysOfNumbers,
		model.Decimal:   keysOfNumbers,
		model.Boolean:   {"quoted"},
		model.Binary:    {"min", "max"},
		model.Literal:   {"value"},
		model.Object:    {"shape", "unknown", "of", "min", "max", "key_pattern"},
		model.Array:     {"of", "min", "max", "unique", "comma", "separator"},
		model.Record:    {"of", "min", "max", "key_pattern"},
		model.Union:     {"variants", "discriminator", "exclusive"},
		model.Reference: {"to"},
	}
	neededKey     = map[model.Kind]string{model.Literal: "value", model.Array: "of", model.Record: "of", model.Union: "variants"}
	positionOfKey = map[string]string{
		"as": "a field", "form_as": "a field", "read_only": "a field", "write_only": "a field",
		"in": "a top-level field of an input or output", "tag": "a variant of a union", "export_as": "a named type",
	}
	keysOfField   = []string{"as", "form_as", "read_only", "write_only"}
	formatsOfKind = map[model.Kind][]string{
		model.String:  {"date", "datetime", "email", "hostname", "ipv4", "ipv6", "password", "text", "url", "uuid"},
		model.Integer: {"int32", "int64"},
		model.Number:  {"double", "float"},
		model.Decimal: {"double", "float"},
	}
)

// checkKeys reports whether a type has the keys that its kind needs, and no
// key that makes no sense for it.
func (r *resolver) checkKeys(t *decl.Type, where decl.Where, positional []string) bool {
	declared, usable := r.keysOf(t), true
	for _, key := range declared {
		switch {
		case slices.Contains(keysOfAnyType, key), slices.Contains(keysOfKind[t.Kind], key), slices.Contains(positional, key):
		case positionOfKey[key] != "":
			r.mistakes.Add(where, "only %s takes %q; remove it", positionOfKey[key], key)
		default:
			r.mistakes.Add(where, "the type %s does not take %q; remove it", t.Kind, key)
			usable = false
		}
	}
	if key := neededKey[t.Kind]; key != "" && !slices.Contains(declared, key) {
		r.mistakes.Add(where, "the %s is empty: it needs %q", t.Kind, key)
		usable = false
	}
	return usable
}

// checkRules compiles a type's patterns, and reports whether its constraints
// can be applied.
func (r *resolver) checkRules(t *model.Type, where decl.Where) (usable bool) {
	usable = r.oneOf(where, "the format of a "+t.Kind.String(), t.Format, formatsOfKind[t.Kind]...)
	if t.EnforceFormat {
		t.FormatMatcher = r.formatMatcher(t.Format)
	}
	var patternMistake, keyPatternMistake string
	t.Matcher, patternMistake = r.matcher(t.Pattern)
	t.KeyMatcher, keyPatternMistake = r.matcher(t.KeyPattern)

	mistakes := append(keywordMistakes(t), patternMistake, keyPatternMistake, enumMistake(t), BoundsMistake(t.Kind, t.Rules))
	for _, mistake := range mistakes {
		if mistake != "" {
			r.mistakes.Add(where, "%s", mistake)
			usable = false
		}
	}
	if t.Unique || t.Comma {
		r.onceBuilt = append(r.onceBuilt, func() { r.checkItems(t, where) })
	}
	return usable
}

// formatMatcher returns nil for a format that every string has.
func (r *resolver) formatMatcher(format string) *regexp.Regexp {
	source := pattern.ForFormat(format)
	if source != "" && r.formats[source] == nil {
		r.formats[source] = regexp.MustCompile(source)
	}
	return r.formats[source]
}

// matcher compiles a user's pattern. It returns nil for the empty one.
func (r *resolver) matcher(source string) (_ *regexp.Regexp, mistake string) {
	if source == "" || r.patterns[source] != nil {
		return r.patterns[source], ""
	}
	matcher, err := pattern.Compile(source)
	if err != nil {
		return nil, fmt.Sprintf("the pattern %q %v", source, err)
	}
	r.patterns[source] = matcher
	return matcher, ""
}

// keywordMistakes lists the rules that have a value which they can't have, or
// that lack another rule which they need.
func keywordMistakes(t *model.Type) (mistakes []string) {
	if t.EnforceFormat && t.Format == "" {
		mistakes = append(mistakes, "enforce_format needs a format")
	}
	if t.KeyPattern != "" && t.Kind != model.Record {
		mistakes = append(mistakes, "a key pattern is for an object that has other keys and no fields")
	}
	if t.Separator != "" && (!t.Comma || t.Separator != "|" && t.Separator != " ") {
		mistakes = append(mistakes, `a separator is "|" or " ", and needs comma`)
	}
	if t.Kind == model.Literal && t.Value.Kind != jsonscan.String && t.Value.Kind != jsonscan.Boolean && !isNumber(t.Value) {
		mistakes = append(mistakes, "a literal's value must be a string, a boolean or a number within float64")
	}
	return mistakes
}

// checkItems looks at the items of an array that is unique or has separators.
func (r *resolver) checkItems(array *model.Type, where decl.Where) {
	item := array.Of
	if !item.IsScalar() && !item.Base().Broken {
		r.mistakes.Add(where, "unique and comma are for arrays of scalars; remove them")
	}
	least, _ := array.Lengths()
	values := item.Base().Listed()
	if array.Unique && !item.HoldsNull() && values != nil && len(values) < least {
		r.mistakes.Add(where, "no array meets both unique and min %d, since the items have fewer values; lower min", least)
	}
}

func isNumber(v *jsontree.Value) bool {
	n, err := scalar.ParseNumber([]byte(v.Text))
	_, fits := n.Float() // OpenAPI's tools can read no other
	return v.Kind == jsonscan.Number && err == nil && fits
}

func enumMistake(t *model.Type) string {
	if t.Enum != nil && len(t.Enum) == 0 {
		return "the enum is empty; list at least one value"
	}
	seen := map[string]bool{}
	for _, value := range t.Enum {
		if t.Kind == model.String && value.Kind != jsonscan.String || t.Kind == model.Integer && !isNumber(value) {
			return "the enum value " + value.String() + " is no " + t.Kind.String()
		}
		if seen[value.Text] {
			return "the enum value " + value.String() + " stands twice; remove one"
		}
		seen[value.Text] = true
	}
	return ""
}

// BoundsMistake returns what is wrong with the bounds of a kind of type, or "".
func BoundsMistake(kind model.Kind, rules model.Rules) string {
	t := model.Type{Kind: kind, Rules: rules}
	if !t.Kind.IsNumeric() {
		for _, length := range []*scalar.Number{t.Min, t.Max} {
			if length != nil && (length.Sign() < 0 || !length.IsWhole()) {
				return "min and max are lengths here, so they must be whole and not negative"
			}
		}
	}
	if t.MultipleOf != nil && t.MultipleOf.Sign() <= 0 {
		return "multiple_of must be above zero"
	}
	lower, upper := t.Bounds()
	if lower != nil && upper != nil {
		order := lower.Value.Compare(upper.Value)
		if order > 0 || order == 0 && (lower.Exclusive || upper.Exclusive) {
			return "no value meets both min " + lower.Value.String() + " and max " + upper.Value.String() + "; change one"
		}
	}
	if step, exists := t.Step(); exists {
		least, greatest := t.Extremes(step)
		if least != nil && greatest != nil && least.GreaterThan(*greatest) {
			return "no " + t.Kind.String() + " between min and max is a multiple of " + step.String() + "; widen them"
		}
	}
	return ""
}
