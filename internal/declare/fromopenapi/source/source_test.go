package source

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

func TestParse(t *testing.T) {
	for _, tc := range []struct{ name, text, want string }{
		{"JSON with a mark", "\xef\xbb\xbf {\"b\": 1.50, \"a\": \"\\/\"}", `{"b":1.50,"a":"/"}`},
		{"UTF-16", "\xff\xfea\x00:\x00 \x001\x00", `{"a":1}`},
		{"Windows line ends", "a: |\r\n  x\r\n  y\r\n", `{"a":"x\ny\n"}`},
		{"flow style", "{a: [1, b]}", `{"a":[1,"b"]}`},
		{"keys as they are spelled", "200: a\n1.10: b\non: c", `{"200":"a","1.10":"b","on":"c"}`},
		{"numbers", "[9007199254740993, 19.90, .5, 0x1F, 1_000, .inf, '7']", `[9007199254740993,19.90,0.5,31,1000,".inf","7"]`},
		{"words", "[yes, no, True, ~, 2024-02-29]", `["yes","no",true,null,"2024-02-29"]`},
		{"aliases and merges", "a: &x {p: 1, q: 2}\nb: {<<: *x, q: 3}\nc: *x", `{"a":{"p":1,"q":2},"b":{"q":3,"p":1},"c":{"p":1,"q":2}}`},
		{"a key twice", `{"a": 1, "b": 2, "a": 3}`, `{"a":3,"b":2}`},
		{"document marks", "---\na: 1\n---\n", `{"a":1}`},
		{"as deep as may be", strings.Repeat("[", MaxDepth) + strings.Repeat("]", MaxDepth), strings.Repeat("[", MaxDepth) + strings.Repeat("]", MaxDepth)},
	} {
		t.Run(tc.name, func(t *testing.T) {
			d, err := Parse([]byte(tc.text))
			if err != nil {
				t.Fatal(err)
			}
			if got := d.Root.String(); got != tc.want {
				t.Errorf("got %s, want %s", got, tc.want)
			}
		})
	}
}

// doubling returns YAML in which each anchor uses the one before as PREVIOUS.
func doubling(count int, value string) string {
	text := "a0: &a0 {k: 0}\n"
	for i := 1; i < count; i++ {
		text += fmt.Sprintf("a%d: &a%[1]d %s\n", i, strings.ReplaceAll(value, "PREVIOUS", fmt.Sprintf("*a%d", i-1)))
	}
	return text
}

func TestParseRefusals(t *testing.T) {
	for _, tc := range []struct{ name, text, want string }{
		{"empty", "# nothing\n", "empty"},
		{"a comment in JSON", "{\"a\": 1, // one\n\"b\": 2}", "no comments"},
		{"bad YAML", "a:\n\t- b", "neither JSON nor YAML"},
		{"two documents", "a: 1\n---\nb: 2", "several YAML documents"},
		{"a template", "a: {{ b }}", "line 1: a key"},
		{"an alias in its anchor", "a: &x [*x]", "inside its own anchor"},
		{"a merge of a scalar", "a: {<<: 1}", "only mappings"},
		{"too long", strings.Repeat(" ", MaxBytes+1), "32 MiB"},
		{"too many values", "[" + strings.Repeat("0,", MaxValues) + "0]", "1000000 keys and values"},
		{"aliases that multiply", doubling(40, "[PREVIOUS, PREVIOUS]"), "YAML alias"},
		{"text that multiplies", "a: &a " + strings.Repeat("x", 1<<20) + "\nb: [" + strings.Repeat("*a, ", 32) + "]", "32 MiB"},
		{"deep by aliases", doubling(MaxDepth, "[PREVIOUS]"), "too deep"},
		{"deep YAML", strings.Repeat("[", MaxDepth+1) + strings.Repeat("]", MaxDepth+1), "too deep"},
		{"deep JSON", strings.Repeat(`{"a":`, 5000), "too deep"},
	} {
		t.Run(tc.name, func(t *testing.T) {
			if _, err := Parse([]byte(tc.text)); err == nil || !strings.Contains(err.Error(), tc.want) {
				t.Errorf("got %v, want an error with %q", err, tc.want)
			}
		})
	}
}

func TestFollow(t *testing.T) {
	d, err := Open(fstest.MapFS{
		"api.yaml":        {Data: []byte("a/b: [x, {~c: y}]\n'{id}': z")},
		"more/one.yaml":   {Data: []byte("next: {$ref: 'two b.json#/v'}")},
		"more/two b.json": {Data: []byte(`{"v": "w"}`)},
	}, "api.yaml")
	if err != nil {
		t.Fatal(err)
	}
	for reference, want := range map[string]string{
		"#/a~1b/1/~0c": "#/a~1b/1/~0c", "#/%7Bid%7D": "#/{id}", "more/../api.yaml#/a~1b/0": "#/a~1b/0",
		"./more/two%20b.json": "more/two b.json#", `more\one.yaml#/next`: "more/one.yaml#/next",
		"#/a~1b/2": "leads nowhere", "#anchor": "leads nowhere",
		"../api.yaml": "out of the document's folder", "%2E%2E/api.yaml": "out of the document's folder",
		"/api.yaml": "out of the document's folder", `C:\api.yaml`: "out of the document's folder",
		"urn:a": "a URL", "gone.yaml": "does not exist", "more": "no ordinary file",
	} {
		target, err := d.Follow(reference, nil)
		got := d.Places([]*jsontree.Value{target})[target].String()
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) || errors.Is(err, ErrDangling) != (want == "leads nowhere") {
			t.Errorf("%s: got %s, want %s", reference, got, want)
		}
	}
	inner, err := d.Follow("more/one.yaml#/next/$ref", nil)
	if err != nil {
		t.Fatal(err)
	}
	if target, err := d.Follow(inner.Text, inner); err != nil || target.Text != "w" {
		t.Errorf("a $ref in another file gives %v, %v", target, err)
	}
}

func TestPlaceIsSafeToPrint(t *testing.T) {
	if got, want := (Place{Pointer: "/a\x1b[2J"}).String(), `"#/a\x1b[2J"`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestNameOf(t *testing.T) {
	for reference, want := range map[string]string{"#/a/b~1c%20d": "b/c d", "types/pet.yaml": "pet", "pet.json#/": "pet"} {
		if got := NameOf(reference); got != want {
			t.Errorf("NameOf(%s) = %s, want %s", reference, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("a: &x {p: 0x1F, ? q : [1e3, ~]}\nb: {<<: [*x]}")
	f.Fuzz(func(t *testing.T, text string) {
		d, err := Parse([]byte(text))
		if err != nil {
			return
		}
		if _, err := jsontree.Parse(d.Root.Compact()); err != nil {
			t.Fatalf("the tree is no JSON: %v", err)
		}
	})
}
