package source

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

func TestCountMarks(t *testing.T) {
	for text, want := range map[string]int{
		"": 0, "[a,{?": 4, "-": 1, "- a": 1, "-\n": 1, "-!": 0, "a-b": 0, `"-b`: 0,
		":a": 0, "a:": 1, "a: b": 1, "a:b": 0, `":1`: 1, `'a':1`: 1, "a :1": 1,
	} {
		if got := countMarks([]byte(text)); got != want {
			t.Errorf("%q: got %d, want %d", text, got, want)
		}
	}
}

func TestASizeMayReachItsLimits(t *testing.T) {
	for before, want := range map[size]error{
		{MaxValues - 1, MaxBytes - 1}: nil, {MaxValues, 0}: errTooManyValues, {0, MaxBytes}: errTooLong,
	} {
		if err := before.add("a"); !errors.Is(err, want) {
			t.Errorf("at %v: got %v, want %v", before, err, want)
		}
	}
}

func TestAFileCountsWithThoseBeforeIt(t *testing.T) {
	const text = `{"a":1}` // seven bytes, and two values and a key
	for _, tc := range []struct {
		bytes int
		size  size
		want  error
	}{
		{MaxBytes - 7, size{MaxValues - 3, MaxBytes - 2}, nil},
		{MaxBytes - 6, size{}, errTooLong},
		{0, size{MaxValues - 2, 0}, errTooManyValues},
		{0, size{0, MaxBytes - 1}, errTooLong},
	} {
		d := newDocument(nil)
		d.bytes, d.size = tc.bytes, tc.size
		if _, err := d.add("", []byte(text)); !errors.Is(err, tc.want) {
			t.Errorf("%+v: got %v", tc, err)
		}
	}
	for before, want := range map[int]error{MaxValues - 2: nil, MaxValues - 1: errTooManyValues} {
		d := Document{size: size{values: before}}
		if _, err := d.parse([]byte(text)); !errors.Is(err, want) {
			t.Errorf("after %d values: got %v before the tree is built, want %v", before, err, want)
		}
	}
}

func TestTheLimitOfFiles(t *testing.T) {
	d, err := Open(fstest.MapFS{"a": {Data: []byte("1")}, "b": {Data: []byte("2")}, "c": {Data: []byte("3")}}, "a")
	if err != nil {
		t.Fatal(err)
	}
	d.files = slices.Repeat(d.files, MaxFiles-1)
	for _, name := range []string{"b", "b", "c"} {
		if _, err := d.Follow(name, nil); (err != nil) != (name == "c") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestYAMLAtItsEdges(t *testing.T) {
	merging := func(count int) string { return "a: &a {k: 1}\nb: {<<: [" + strings.Repeat("*a,", count) + "]}" }
	hex := func(length int) string { return "!!int 0x" + strings.Repeat("0", length-2) }
	for text, want := range map[string]string{
		merging(mostMerged):           `{"a":{"k":1},"b":{"k":1}}`,
		merging(mostMerged + 1):       "line 2: the YAML merge key << takes at most 100 mappings",
		"<<: [{a: 1}, {a: 2, b: 2}]":  `{"a":1,"b":2}`,
		"&k a: 1\nb: *k\nc: {*k : 2}": `{"a":1,"b":"a","c":{"a":2}}`,
		"a: 1\n---\n[":                "the file has several YAML documents; keep one",
		`{"a":1,"a":2}`:               `{"a":2}`,
		`{"a":1,"b":1,"b":2}`:         `{"a":1,"b":2}`,
		hex(scalar.MaxDigits):         "0",
		hex(scalar.MaxDigits + 1):     `"0x` + strings.Repeat("0", scalar.MaxDigits-1) + `"`,
	} {
		d, err := Parse([]byte(text))
		got := fmt.Sprint(err)
		if err == nil {
			got = d.Root.String()
		}
		if got != want {
			t.Errorf("%.40q: got %s, want %s", text, got, want)
		}
	}
}

func TestPlacesAreInOrderAndAtTheirAnchors(t *testing.T) {
	d, err := Parse([]byte("a: &x [1]\nb: *x\nc: 2\nc: 3"))
	if err != nil {
		t.Fatal(err)
	}
	shared, last := d.Root.Get("b"), d.Root.Get("c")
	got := d.Places(append(d.Repeated, shared))
	if want := map[*jsontree.Value]Place{shared: {"", "/a", 1}, last: {"", "/c", 2}}; !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	for reference, want := range map[string]*jsontree.Value{"#": d.Root, "#/": d.Root, "#/a/0": shared.Items[0], "#/a/-1": nil, "#/a/x": nil, "#a": nil, "#/x/y": nil, "other": nil} {
		if got, _ := d.Follow(reference, nil); got != want {
			t.Errorf("%s leads to %v", reference, got)
		}
	}
}

func TestALongPointerIsCut(t *testing.T) {
	long := strings.Repeat("a", longestPointer-2)
	for last, want := range map[string]string{"b": "/b", "bc": "/…"} {
		if got := pointerOf([]string{long, last}); got != "/"+long+want {
			t.Errorf("%s: the pointer ends in %s", last, got[len(long):])
		}
	}
}
