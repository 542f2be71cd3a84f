package pattern

import (
	"fmt"
	"net/netip"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

func TestFormats(t *testing.T) {
	longestLabel := strings.Repeat("a", 63)
	for _, tc := range []struct {
		format          string
		matches, misses []string
	}{
		{"email", []string{"a@b.example", "a.b+c@x-y.example"}, []string{"a@b", "@b.example", "a..b@c.example", "a b@c.example", "a@-b.example"}},
		{"hostname", []string{"localhost", "a.example.", longestLabel}, []string{"", "-a", "a-", "a..b", "a_b", longestLabel + "a"}},
		{"ipv4", []string{"0.0.0.0", "255.249.199.99"}, []string{"256.0.0.0", "01.0.0.0", "1.2.3", "1.2.3.4.5"}},
		{"url", []string{"https://a.example", "ftp://u:p@a.example:21/a%20b?c=/#d", "http://[::1]:80/"}, []string{"/a", "a.example", "http://", "http://a b", "http://a/%2"}},
		{"uuid", []string{"01234567-89ab-CDEF-0123-456789abcdef"}, []string{"0123456789abcdef0123456789abcdef"}},
		{"date", []string{"2024-02-29"}, []string{"2023-02-29"}},
		{"datetime", []string{"2024-02-29t23:59:59.5+01:00"}, []string{"2024-02-29T23:59:60Z", "2024-02-29T10:00Z", "2024-02-29T10:00:00"}},
	} {
		matcher, err := Compile(ForFormat(tc.format))
		if err != nil {
			t.Fatalf("the pattern of %s %v", tc.format, err)
		}
		wantMatches(t, tc.format, matcher.MatchString, tc.matches, tc.misses)
	}
	if source := ForFormat("password"); source != "" {
		t.Errorf("any string is a password, but the pattern is %s", source)
	}
}

func TestDatePatternAgreesWithTheServer(t *testing.T) {
	matcher := regexp.MustCompile(Date)
	var texts []string
	for year := range 2500 {
		texts = append(texts, fmt.Sprintf("%04d-02-29", year))
	}
	for i := range 14 * 33 {
		texts = append(texts, fmt.Sprintf("2023-%02d-%02d", i/33, i%33))
	}
	for _, text := range texts {
		if _, _, _, ok := scalar.ParseDate([]byte(text)); matcher.MatchString(text) != ok {
			t.Errorf("%s: the server says %t", text, ok)
		}
	}
}

func TestIPv6PatternAgreesWithNetip(t *testing.T) {
	matcher := regexp.MustCompile(ForFormat("ipv6"))
	groups := func(count int, more ...string) string {
		return strings.Join(append(slices.Repeat([]string{"a1"}, count), more...), ":")
	}
	var texts []string
	for before := range 10 {
		texts = append(texts, groups(before), groups(before, "1.2.3.4", "a"), groups(before+1, "1.2.3.4"))
		for after := range 10 {
			texts = append(texts, groups(before)+"::"+groups(after), groups(before)+"::"+groups(after, "1.2.3.4"))
		}
	}
	for _, text := range append(texts, "1::2::3", "12345::", "g::") {
		if _, err := netip.ParseAddr(text); matcher.MatchString(text) != (err == nil) {
			t.Errorf("%s: netip says %v", text, err)
		}
	}
}
