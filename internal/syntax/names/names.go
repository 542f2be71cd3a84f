// Package names respells names and finds near misses among them.
package names

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Words splits a name at whatever is no letter or digit, and where its case
// changes: user_id, userId and UserID all give user and id.
func Words(name string) []string {
	var words []string
	for _, part := range strings.FieldsFunc(name, func(r rune) bool { return !isWordRune(r) }) {
		runes, start := []rune(part), 0
		for i := 1; i < len(runes); i++ {
			beforeLower := i+1 < len(runes) && unicode.IsLower(runes[i+1])
			if unicode.IsUpper(runes[i]) && (!unicode.IsUpper(runes[i-1]) || beforeLower) {
				words = append(words, strings.ToLower(string(runes[start:i])))
				start = i
			}
		}
		words = append(words, strings.ToLower(string(runes[start:])))
	}
	return words
}

func isWordRune(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) }

// Pascal joins the words of a name, each with a capital.
func Pascal(name string) string { return joinCapitalised(Words(name)) }

func joinCapitalised(words []string) string {
	var joined strings.Builder
	for _, word := range words {
		first, size := utf8.DecodeRuneInString(word)
		joined.WriteRune(unicode.ToUpper(first))
		joined.WriteString(word[size:])
	}
	return joined.String()
}

// KeyFormats lists the key formats.
func KeyFormats() []string { return []string{"keep", "camel", "pascal", "kebab", "snake"} }

// Format respells a declared name in a key format. A name that starts with
// neither a letter nor a digit, such as _destroy or @type, is a marker that
// clients know by its spelling, and stays.
func Format(name, format string) string {
	first, _ := utf8.DecodeRuneInString(name)
	if !isWordRune(first) {
		return name
	}
	words := Words(name)
	switch format {
	case "camel":
		return words[0] + joinCapitalised(words[1:])
	case "pascal":
		return joinCapitalised(words)
	case "kebab":
		return strings.Join(words, "-")
	case "snake":
		return strings.Join(words, "_")
	}
	return name
}

// Fold drops case, underscores and hyphens, so that all spellings of a name are equal.
func Fold(name string) string {
	return strings.Map(func(r rune) rune {
		if r == '_' || r == '-' {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

// longestName bounds the work that Nearest does on a key that a client sent.
const longestName = 64

// Nearest returns the candidate that name is most likely a misspelling of, or "".
// It allows one edit for every three bytes of the name, and two at most.
func Nearest(name string, candidates []string) string {
	if len(name) > longestName {
		return ""
	}
	folded := Fold(name)
	best, limit := "", min(2, len(folded)/3)
	for _, candidate := range candidates {
		other := Fold(candidate)
		if len(other) > len(folded)+limit || len(other) < len(folded)-limit {
			continue
		}
		if d := distance(folded, other); d <= limit {
			best, limit = candidate, d-1
		}
	}
	return best
}

// Suggest returns `; did you mean "x"?` for a near miss, and else "".
func Suggest(name string, candidates []string) string {
	if nearest := Nearest(name, candidates); nearest != "" {
		return `; did you mean "` + nearest + `"?`
	}
	return ""
}

// distance counts the insertions, deletions, changes and swaps of neighbours from a
// to b. This is the optimal string alignment distance, whose table needs only its
// last three rows.
func distance(a, b string) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		older, previous, row = previous, row, older
		row[0] = i
		for j := 1; j <= len(b); j++ {
			change := previous[j-1]
			if a[i-1] != b[j-1] {
				change++
			}
			row[j] = min(change, previous[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return row[len(b)]
}

// Unused returns name or, if that is taken, name with the first free number
// from 2 on after the separator.
func Unused(name, separator string, taken func(string) bool) string {
	candidate := name
	for n := 2; taken(candidate); n++ {
		candidate = name + separator + strconv.Itoa(n)
	}
	return candidate
}

// Count returns a number with a noun, in the plural unless the number is 1.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
