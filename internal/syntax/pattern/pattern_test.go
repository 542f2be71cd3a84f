package pattern

import (
	"strings"
	"testing"
)

func TestPatternsMatchAsInJavaScript(t *testing.T) {
	for _, tc := range []struct {
		source          string
		matches, misses []string
	}{
		{`b`, []string{"abc"}, []string{"B"}},
		{`^a$`, []string{"a"}, []string{"a\n", "\na"}},
		{`^.$`, []string{"a", "😀", "\t"}, []string{"\n", "\r", "\u2028", "\u2029"}},
		{`^[.]\.$`, []string{".."}, []string{"a.", ".a"}},
		{`^\s$`, []string{" ", "\v", "\u00a0", "\ufeff"}, []string{"a", "\u0085", "\u200b"}},
		{`^\S$`, []string{"a", "\u0085", "\u200b"}, []string{" ", "\v", "\u3000"}},
		{`^[\sa]$`, []string{"a", "\u00a0"}, []string{"b", "[", "]"}},
		{`^[^\S]$`, []string{"\u00a0"}, []string{"a"}},
		{`^\d\w$`, []string{"1_"}, []string{"١a", "1é"}},
		{`^\p{Lu}\P{L}\p{Letter}$`, []string{"É1é"}, []string{"é1é"}},
		{`^(?:a|b){2}(?<rest>c{1,2}?)(d{0,})(e)?$`, []string{"abcc"}, []string{"ac", "abccc"}},
		{`^[a\-z\]][\w-][é-ü]$`, []string{"--é", "]aü"}, []string{"b-é"}},
		{`^\x41\0\/\{$`, []string{"A\x00/{"}, nil},
		{`\0:`, []string{"\x00:"}, nil},
		{`\0`, []string{"\x00"}, []string{"0"}},
		{`\ba\B`, []string{"ab"}, []string{"a"}},
	} {
		matcher, err := Compile(tc.source)
		if err != nil {
			t.Errorf("%s %v", tc.source, err)
			continue
		}
		wantMatches(t, tc.source, matcher.MatchString, tc.matches, tc.misses)
	}
}

func wantMatches(t *testing.T, name string, match func(string) bool, matches, misses []string) {
	t.Helper()
	for _, text := range matches {
		if !match(text) {
			t.Errorf("%s misses %q", name, text)
		}
	}
	for _, text := range misses {
		if match(text) {
			t.Errorf("%s matches %q", name, text)
		}
	}
}

func TestPatternsThatOneLanguageLacks(t *testing.T) {
	for cause, sources := range map[string][]string{
		"not readable by Go":        {`(?=a)`, `(a)\1`, `[a`, `\u0041`},
		"are Go's own; write [Aa]":  {`(?i)a`, `(?P<name>a)`, `(?s:.)`},
		"two groups have one name":  {`(?<a>x)(?<a>y)`},
		"anchor cannot be repeated": {`^*`, `$?`, `\b+`, `\B{2}`},
		"for a plain":               {`a{`, `a}`, `a]`, `a{,2}`, `a{01}`},
		"no escape":                 {`\A`, `\z`, `\-`, `\pL`, `\x{41}`, `\01`, `\09`, `\Qa\E`, `[\a]`, `[+-\_]`},
		"no general category":       {`\p{Greek}`},
		"for a ] in a class":        {`[]a]`, `[^]a]`},
		"at a set":                  {`[\w-a]`, `[\s-\d]`},
		"[:alpha:] are Go's own":    {`[[:alpha:]]`, `[a[:^digit:]]`},
	} {
		for _, source := range sources {
			if _, err := Compile(source); err == nil || !strings.Contains(err.Error(), cause) {
				t.Errorf("%s: got %v, want %q", source, err, cause)
			}
		}
	}
}
