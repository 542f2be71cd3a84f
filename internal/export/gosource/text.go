package gosource

import (
	"encoding/json"
	"go/token"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

var initialisms = strings.Fields(`acl api cpu css csv dns html http https id ip json jwt ok pdf sdk sku sms sql ssh ssl sso
	tcp tls ttl udp ui uid uri url utc uuid xml`)

// goWords joins the words of a name as Go does: user_id gives UserID.
func goWords(name string) string {
	var joined strings.Builder
	for _, word := range names.Words(name) {
		singular, isPlural := strings.CutSuffix(word, "s")
		switch {
		case slices.Contains(initialisms, word):
			joined.WriteString(strings.ToUpper(word))
		case isPlural && slices.Contains(initialisms, singular):
			joined.WriteString(strings.ToUpper(singular) + "s")
		default:
			joined.WriteString(names.Pascal(word))
		}
	}
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return r
	}, joined.String())
}

// exported returns an exported identifier for any name.
func exported(name string) string {
	identifier := goWords(name)
	if !token.IsExported(identifier) {
		return "X" + identifier
	}
	return identifier
}

// unexported lowers the first word of an exported identifier.
func unexported(identifier string) string {
	runes := []rune(identifier)
	for i := 0; i < len(runes) && unicode.IsUpper(runes[i]); i++ {
		isPlural := i+1 < len(runes) && runes[i+1] == 's' && (i+2 == len(runes) || !unicode.IsLower(runes[i+2]))
		startsWord := i > 0 && i+1 < len(runes) && unicode.IsLower(runes[i+1]) && !isPlural
		if startsWord {
			break
		}
		runes[i] = unicode.ToLower(runes[i])
	}
	return string(runes)
}

// A scope hands out identifiers, each once. It has the last number that was added
// to each, which is 1 for none.
type scope map[string]int

func newScope(reserved ...string) scope {
	s := scope{}
	for _, name := range reserved {
		s[name] = 1
	}
	return s
}

func (s scope) claim(wanted string) string {
	name := wanted
	for s[name] > 0 {
		s[wanted]++
		name = wanted + strconv.Itoa(s[wanted])
	}
	s[name] = 1
	return name
}

// quote returns a string literal, in backquotes where that is easier to read.
func quote(text string) string {
	isOdd := func(r rune) bool { return r == '`' || r != '\n' && !unicode.IsPrint(r) || r == unicode.ReplacementChar }
	if strings.ContainsAny(text, "\"\\\n") && !strings.ContainsFunc(text, isOdd) {
		return "`" + text + "`"
	}
	return strconv.Quote(text)
}

func quoteAll(texts []string) []string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = quote(text)
	}
	return quoted
}

const lineWidth = 100

// comment returns the first paragraph of a text as lines of comment, or "". None
// of them can be a directive.
func comment(text string) string {
	paragraph, _, _ := strings.Cut(strings.TrimSpace(strings.ReplaceAll(text, "\r", "")), "\n\n")
	words := strings.FieldsFunc(strings.ReplaceAll(paragraph, "+build", "+ build"), func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) })
	var lines strings.Builder
	for len(words) > 0 {
		line, count := "// "+words[0], 1
		for ; count < len(words) && len(line)+len(words[count]) < lineWidth; count++ {
			line += " " + words[count]
		}
		lines.WriteString(line + "\n")
		words = words[count:]
	}
	return lines.String()
}

// documentation is comment with Go's mark for what is deprecated.
func documentation(text string, isDeprecated bool) string {
	lines := comment(text)
	switch {
	case !isDeprecated:
		return lines
	case lines != "":
		lines += "//\n"
	}
	return lines + "// Deprecated: the API marks it so.\n"
}

// call returns a call, with one argument on each line unless all fit on one.
func call(function string, arguments ...string) string {
	inline := strings.Join(arguments, ", ")
	if len(arguments) < 2 || len(inline) < lineWidth*3/4 && !strings.Contains(inline, "\n") {
		return function + "(" + inline + ")"
	}
	return tallCall(function, nil, arguments)
}

// tallCall returns a call with its first arguments in the first line, and each of
// the others in a line of its own.
func tallCall(function string, first, others []string) string {
	opening := function + "(" + strings.Join(first, ", ")
	switch {
	case len(others) == 0:
		return opening + ")"
	case len(first) > 0:
		opening += ","
	}
	return opening + "\n" + strings.Join(others, ",\n") + ",\n)"
}

// value returns Go whose JSON is exactly v.
func (f *file) value(v *jsontree.Value) string {
	switch {
	case v.Kind == jsonscan.Null:
		return "nil"
	case v.Kind == jsonscan.String:
		return quote(v.Text)
	case v.Kind == jsonscan.Boolean, v.Kind == jsonscan.Number && isConstant(v.Text):
		return v.Text
	}
	return f.use("json.RawMessage") + "(" + quote(v.String()) + ")"
}

// isConstant reports whether a number keeps its spelling as an untyped constant.
func isConstant(spelling string) bool {
	if !strings.ContainsAny(spelling, ".eE") {
		whole, err := strconv.ParseInt(spelling, 10, 32)
		return err == nil && strconv.FormatInt(whole, 10) == spelling
	}
	float, _ := strconv.ParseFloat(spelling, 64)
	written, _ := json.Marshal(float)
	return string(written) == spelling
}
