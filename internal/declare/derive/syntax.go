package derive

import (
	"reflect"
	"regexp"
	"strings"
)

// A writtenRule is one rule of a validate tag, such as min=3.
type writtenRule struct{ name, param string }

func (r writtenRule) String() string {
	if r.param == "" {
		return r.name
	}
	return r.name + "=" + r.param
}

// A choice is what stands between two commas: rules of which one must hold.
type choice []writtenRule

// is reports whether the choice is one word, such as dive.
func (c choice) is(word string) bool { return len(c) == 1 && c[0] == writtenRule{name: word} }

func (c choice) name() string {
	var names []string
	for _, rule := range c {
		names = append(names, rule.name)
	}
	return strings.Join(names, "|")
}

func (c choice) String() string {
	var rules []string
	for _, rule := range c {
		rules = append(rules, rule.String())
	}
	return strings.Join(rules, "|")
}

// rulesTag returns a field's validate tag, or else gin's binding tag.
func rulesTag(tag reflect.StructTag) string {
	if rules := tag.Get("validate"); rules != "" {
		return rules
	}
	return tag.Get("binding")
}

// skipsRules is the tag of a field that the validator does not look at or into.
const skipsRules = "-"

var paramEscapes = strings.NewReplacer("0x2C", ",", "0x7C", "|")

func parseRules(tag string) []choice {
	if tag == "" {
		return nil
	}
	var choices []choice
	for part := range strings.SplitSeq(tag, ",") {
		var c choice
		for rule := range strings.SplitSeq(part, "|") {
			name, param, _ := strings.Cut(rule, "=")
			c = append(c, writtenRule{name, paramEscapes.Replace(param)})
		}
		choices = append(choices, c)
	}
	return choices
}

var paramWord = regexp.MustCompile(`'[^']*'|\S+`)

// words splits a parameter at spaces that are not inside single quotes.
func words(param string) []string {
	found := paramWord.FindAllString(param, -1)
	for i, word := range found {
		found[i] = strings.ReplaceAll(word, "'", "")
	}
	return found
}
