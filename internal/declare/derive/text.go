package derive

import (
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// textRule returns the values that a rule for strings allows.
func textRule(t reflect.Type, rule writtenRule) (set, error) {
	withParam, takesParam := rulesWithText[rule.name]
	allowed := format(rule.name)
	switch {
	case !takesParam && allowed == nil:
		return nil, errUnknownRule
	case t == uuidType && strings.HasPrefix(rule.name, "uuid"):
		return uuidVersion(rule.name, allowed), nil
	case t.Kind() != reflect.String:
		return nil, errNotFor(t)
	case !takesParam:
		return allowed, nil
	case rule.param == "" || !utf8.ValidString(rule.param):
		return nil, errors.New("needs some text after =")
	}
	return withParam(rule.param), nil
}

// uuidVersion applies a rule for strings to a uuid.UUID.
func uuidVersion(name string, texts set) set {
	if name == "uuid" || name == "uuid_rfc4122" {
		return everything()
	}
	return tested("Must be a valid "+name, func(v reflect.Value) bool { return texts.judge(reflect.ValueOf(fmt.Sprint(v))) == nil })
}

// rulesWithText has the rules for strings whose parameter is text.
var rulesWithText = map[string]func(param string) set{
	"contains":     func(text string) set { return matching(regexp.QuoteMeta(text)) },
	"startswith":   func(text string) set { return matching("^" + regexp.QuoteMeta(text)) },
	"endswith":     func(text string) set { return matching(regexp.QuoteMeta(text) + "$") },
	"containsany":  func(text string) set { return matching("[" + inClass(text) + "]") },
	"containsrune": func(text string) set { return matching(regexp.QuoteMeta(firstRune(text))) },
	"excludesall":  func(text string) set { return matching("^[^" + inClass(text) + "]*$") },
	"excludesrune": func(text string) set { return matching("^[^" + inClass(firstRune(text)) + "]*$") },

	"excludes":       func(text string) set { return refusing("Must not contain ", text, strings.Contains) },
	"startsnotwith":  func(text string) set { return refusing("Must not start with ", text, strings.HasPrefix) },
	"endsnotwith":    func(text string) set { return refusing("Must not end with ", text, strings.HasSuffix) },
	"ne_ignore_case": func(text string) set { return refusing("Must not be ", text, strings.EqualFold) },
	"noneofci":       func(text string) set { return refusing("Must not be one of ", text, isListedInAnyCase) },
	"eq_ignore_case": func(text string) set { return needing("Must be ", text, strings.EqualFold) },
	"oneofci":        func(text string) set { return needing("Must be one of ", text, isListedInAnyCase) },

	"datetime": inLayout,
}

func matching(source string) set { return set{{matchers: []*matcher{newMatcher(source)}}} }

func needing(detail, param string, holds func(value, param string) bool) set {
	return tested(detail+strconv.Quote(param), func(v reflect.Value) bool { return holds(v.String(), param) })
}

func refusing(detail, param string, holds func(value, param string) bool) set {
	return needing(detail, param, func(value, param string) bool { return !holds(value, param) })
}

func isListedInAnyCase(value, list string) bool {
	return slices.ContainsFunc(words(list), func(word string) bool { return strings.EqualFold(word, value) })
}

func inLayout(layout string) set {
	if layout == time.DateOnly {
		return enforced("date")
	}
	allowed := needing("Must be a time in the layout ", layout, func(value, layout string) bool {
		_, err := time.Parse(layout, value)
		return err == nil
	})
	if layout == time.RFC3339 {
		return hinted("datetime", allowed)
	}
	return allowed
}

func firstRune(text string) string {
	_, size := utf8.DecodeRuneInString(text)
	return text[:size]
}

// inClass escapes text for use between a pattern's square brackets.
var inClass = strings.NewReplacer(`\`, `\\`, `[`, `\[`, `]`, `\]`, `^`, `\^`, `-`, `\-`).Replace
