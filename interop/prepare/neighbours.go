package main

import (
	"regexp"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// neighbours returns values that differ from v in one place. Unlike the
// generator's variations they know nothing of the type, so they reach spellings
// that no rule names.
func neighbours(v *jsontree.Value) []*jsontree.Value {
	var all []*jsontree.Value
	switch v.Kind {
	case jsonscan.Object:
		for _, member := range v.Members {
			for _, changed := range append(neighbours(member.Value), nil, jsontree.Null()) {
				all = append(all, v.With(member.Key, changed))
			}
		}
		for _, key := range []string{"", "__proto__", "constructor"} {
			all = append(all, v.With(key, jsontree.Bool(true)))
		}
	case jsonscan.Array:
		if len(v.Items) == 0 {
			break
		}
		first, rest := v.Items[0], v.Items[1:]
		for _, changed := range neighbours(first) {
			all = append(all, jsontree.Array(append([]*jsontree.Value{changed}, rest...)...))
			if first.Kind < jsonscan.Array {
				all = append(all, jsontree.Array(first, changed)) // perhaps one value in two spellings
			}
		}
		all = append(all, jsontree.Strings("0", "-0"), jsontree.Strings("QQ==", "QR=="))
	case jsonscan.Number:
		for _, spelling := range numberSpellings(v.Text) {
			all = append(all, jsontree.Number(spelling))
		}
	case jsonscan.String:
		for _, spelling := range textSpellings(v.Text) {
			all = append(all, jsontree.String(spelling))
		}
	default:
	}
	return all
}

var (
	plainNumber = regexp.MustCompile(`^-?(0|[1-9]\d*)(\.\d+)?$`)
	edgeNumbers = strings.Fields(`0 -0 0.07 0.3 1e2 1e-7 2147483648 9007199254740991 9007199254740993
		9223372036854775807 9223372036854775808 -9223372036854775809 3.5e38 1e309 1e-330 1e401`)
)

func numberSpellings(number string) []string {
	fraction := number
	if !strings.Contains(number, ".") {
		fraction += "."
	}
	return append([]string{number + "e0", fraction + "0", fraction + "0001", fraction + "00000000000000000001"}, edgeNumbers...)
}

// edits are slips and other spellings. Most match only one kind of text.
var edits = []struct {
	pattern      *regexp.Regexp
	replacements []string
}{
	{regexp.MustCompile(`^`), []string{" "}},
	{regexp.MustCompile(`.$`), []string{"", "$0\n", "$0.", "é", "😀", "$0\u00a0"}},
	{regexp.MustCompile(`^\d{4}-\d\d-\d\d`), []string{"0000-02-29", "1900-02-29", "2024-04-31", "2024-1-01"}},
	{regexp.MustCompile(`(\d)T(\d\d:)`), []string{"$1 $2", "${1}t$2", "${1}T24:"}},
	{regexp.MustCompile(`(:\d\d)Z$`), []string{"Z", "${1}z", "$1.000Z", "$1.0001Z", "$1.0000000001Z", "$1,5Z", "$1-00:00", "$1+23:59", "$1+24:00", "$1+0530", "$1+05"}},
	{regexp.MustCompile(`T.*:\d\dZ$`), []string{"T23:59:60Z"}},
	{regexp.MustCompile(`^(\d\d:\d\d):\d\d$`), []string{"$1", "$1:60", "$0.0", "$0.0001"}},
	{regexp.MustCompile(`^[\da-f]{8}-.*`), []string{"urn:uuid:$0", "{$0}"}},
	{regexp.MustCompile(`^[A-Za-z\d+/]{4,}={0,2}$`), []string{"QQ==", "QR==", "QQ", "-_-_", "$0\n$0"}},
	{regexp.MustCompile(`^\w+@`), []string{"a..b@", "a+b@", `"a b"@`}},
	{regexp.MustCompile(`example\.com`), []string{"localhost", "-a.com", "a_b.com", "[::1]", "a.com:port", strings.Repeat("a", 64) + ".com"}},
	{regexp.MustCompile(`^https://`), []string{"mailto:", "//", "https://a%zz@"}},
	{regexp.MustCompile(`^192\.0\.`), []string{"192.00.", "256.0."}},
	{regexp.MustCompile(`^2001:db8::.*`), []string{"::", "::ffff:192.0.2.1", "::ffff:192.0.2.01", "1::2::3", "$0%eth0"}},
}

func textSpellings(text string) []string {
	spellings := []string{strings.ToUpper(text)}
	if plainNumber.MatchString(text) {
		spellings = append(numberSpellings(text), "+"+text, "0"+text)
	}
	for _, edit := range edits {
		for _, replacement := range edit.replacements {
			spellings = append(spellings, edit.pattern.ReplaceAllString(text, replacement))
		}
	}
	return slices.DeleteFunc(spellings, func(spelling string) bool { return spelling == text })
}
