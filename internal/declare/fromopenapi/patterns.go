package fromopenapi

import (
	"errors"
	"regexp"
	"regexp/syntax"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/syntax/pattern"
)

// A respelled pattern is one that a contract can have, or the reason that there is none.
type respelled struct {
	source string
	err    error
}

const longestPattern = 16 << 10

// pattern returns a pattern as a contract has it, or "" if it can't be enforced.
func (c *converter) pattern(t *decl.Type, source string, at *node) string {
	c.spendOnText(source)
	known, isKnown := c.patterns[source]
	if !isKnown {
		known = c.compilable(source)
		c.patterns[source] = known
	}
	if known.err != nil {
		c.loosened(t, at, "the pattern is not enforced: %v", known.err)
	}
	return known.source
}

var lookaround = regexp.MustCompile(`(^|[^\\])\(\?<?[=!]`)

func (c *converter) compilable(source string) respelled {
	if len(source) > longestPattern {
		return respelled{err: errors.New("it is longer than 16 KiB")}
	}
	source = respell(source)
	parsed, err := syntax.Parse(source, syntax.Perl)
	if err != nil && lookaround.MatchString(source) {
		return respelled{err: errors.New("it has a lookahead or a lookbehind, which Go's regular expressions lack")}
	}
	if err == nil && !c.spend(costOfValue*sizeOf(parsed)) {
		return respelled{err: c.err}
	}
	if _, err := pattern.Compile(source); err != nil {
		return respelled{err: errors.New("it " + printable(err.Error()))}
	}
	return respelled{source: source}
}

// sizeOf estimates the instructions of a compiled pattern, which has a copy of
// what is repeated for each count.
func sizeOf(r *syntax.Regexp) int {
	size := 1 + len(r.Rune)/16
	if r.Op == syntax.OpLiteral {
		size = len(r.Rune)
	}
	for _, sub := range r.Sub {
		size += sizeOf(sub)
	}
	return size * max(1, r.Min, r.Max)
}

var (
	unicodeEscape = regexp.MustCompile(`^\\u([0-9a-fA-F]{4}|\{[0-9a-fA-F]{1,6}\})`)
	namedClass    = regexp.MustCompile(`^\\[pP]\{\w+\}`)
	counted       = regexp.MustCompile(`^\{\d+(,\d*)?\}`)
	setEscape     = regexp.MustCompile(`^\\[dDwWsSpP]`)
)

// respell rewrites what other dialects of regular expressions allow, with one
// plain meaning, in the syntax that Go and JavaScript's u mode share: \_ and \@,
// \u0041, \A and \z, a lone brace, (?P<name>, and the hyphen in [\w-.].
func respell(source string) string {
	var out strings.Builder
	inClass, previous := false, ""
	for rest := source; rest != ""; {
		token := firstToken(rest, inClass)
		rest = rest[len(token):]
		switch {
		case token[0] == '\\':
			out.WriteString(respellEscape(token, inClass))
		case inClass && token == "-" && previous != "[" && !strings.HasPrefix(rest, "]") && (setEscape.MatchString(previous) || setEscape.MatchString(rest)):
			out.WriteString(`\-`)
		case !inClass && (token == "{" || token == "}" || token == "]"):
			out.WriteString(`\` + token)
		case token == "(?P<":
			out.WriteString("(?<")
		default:
			out.WriteString(token)
		}
		inClass = token == "[" || inClass && token != "]"
		previous = token
	}
	return out.String()
}

func firstToken(rest string, inClass bool) string {
	_, size := utf8.DecodeRuneInString(rest)
	switch {
	case rest[0] == '\\':
		_, escaped := utf8.DecodeRuneInString(rest[1:])
		size = max(1+escaped, len(unicodeEscape.FindString(rest)), len(namedClass.FindString(rest)))
	case inClass && strings.HasPrefix(rest, "[:") && strings.Contains(rest, ":]"):
		size = strings.Index(rest, ":]") + len(":]")
	case inClass:
	case rest[0] == '{':
		size = max(1, len(counted.FindString(rest)))
	case strings.HasPrefix(rest, "(?P<"):
		size = len("(?P<")
	}
	return rest[:size]
}

const plainPunctuation = " !\"#%&',:;<=>@_`~"

func respellEscape(escape string, inClass bool) string {
	if unicodeEscape.MatchString(escape) {
		code, _ := strconv.ParseInt(strings.Trim(escape[2:], "{}"), 16, 32)
		switch {
		case code < utf8.RuneSelf:
			return `\x` + strconv.FormatInt(0x100+code, 16)[1:]
		case utf8.ValidRune(rune(code)):
			return string(rune(code))
		}
		return escape // half of a surrogate pair
	}
	escaped := escape[1:]
	switch {
	case escaped == "A" && !inClass:
		return "^"
	case (escaped == "z" || escaped == "Z") && !inClass:
		return "$"
	case escaped == "-" && !inClass, len(escaped) == 1 && strings.ContainsAny(escaped, plainPunctuation):
		return escaped
	}
	return escape
}
