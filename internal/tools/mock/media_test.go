package mock

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

func TestAValueInEachMediaType(t *testing.T) {
	for _, tc := range []struct{ mediaType, value, want string }{
		{"text/plain", `null`, ""},
		{"text/plain", `"a"`, "a"},
		{"text/plain", `[1]`, "[1]"},
		{"text/html", `"<b>"`, "<pre>&lt;b&gt;</pre>\n"},
		{"application/yaml", `1`, "1\n"},
		{"text/csv", `-1`, "value\n-1\n"},
		{"text/csv", `[1]`, "value\n[1]\n"},
		{"text/csv", `{"a":[],"=b":"-1"}`, "a,'=b\n[],'-1\n"},
		{"text/csv", `[{"a":1}]`, "a\n1\n"},
		{"text/csv", `{"n":2,"rows":[{"a":1},{"b":2,"a":null}]}`, "a,b\n1,\n,2\n"},
		{"text/xml", `{"1 a":["<",null,true,1]}`, `<?xml version="1.0" encoding="UTF-8"?>` + "\n" +
			"<answer><__a><item>&lt;</item><item></item><item>true</item><item>1</item></__a></answer>"},
	} {
		value, _ := jsontree.Parse([]byte(tc.value))
		if got := writerFor(tc.mediaType)(value); string(got) != tc.want {
			t.Errorf("%s as %s: got %q, want %q", tc.value, tc.mediaType, got, tc.want)
		}
	}
}

func TestASampleIsOfItsMediaType(t *testing.T) {
	for _, mediaType := range []string{"image/png", "image/gif", "image/jpeg", "text/plain"} {
		sample := sampleOf(mediaType)
		if got := http.DetectContentType(sample); len(sample) == 0 || !strings.HasPrefix(got, mediaType) {
			t.Errorf("%s: got %d bytes of %s", mediaType, len(sample), got)
		}
	}
}
