package jsontree

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"
)

func parse(t *testing.T, text string) *Value {
	t.Helper()
	v, err := Parse([]byte(text))
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return v
}

func TestATreeKeepsOrderDigitsAndRepeats(t *testing.T) {
	const text = `{"z":[1.50,1e3,[],{}],"a":{"b":"\"é\n"},"z":null,"t":true}`
	var indented bytes.Buffer
	if err := json.Indent(&indented, []byte(text), "", "  "); err != nil {
		t.Fatal(err)
	}
	tree := parse(t, indented.String())
	if tree.String() != text || string(tree.Indented()) != indented.String()+"\n" {
		t.Errorf("got %s and\n%s", tree, tree.Indented())
	}
}

func TestParseRefuses(t *testing.T) {
	nested := func(depth int) string { return strings.Repeat("[", depth) + strings.Repeat("]", depth) }
	parse(t, nested(1000))
	for _, text := range []string{"", "1 2", `{"a":}`, nested(1001)} {
		if _, err := Parse([]byte(text)); err == nil {
			t.Errorf("%.20q was accepted", text)
		}
	}
}

func TestEqual(t *testing.T) {
	for _, tc := range []struct {
		a, b  string
		equal bool
	}{
		{`1`, `1.0`, true}, {`1e999`, `1e999`, true}, {`{"a":1,"b":[2]}`, `{"b":[2e0],"a":1}`, true}, {`null`, `null`, true},
		{`1`, `2`, false}, {`1`, `"1"`, false}, {`"1"`, `"1.0"`, false}, {`0`, `1e999`, false}, {`true`, `false`, false},
		{`[1,2]`, `[2,1]`, false}, {`[]`, `{}`, false}, {`{"a":1}`, `{"a":1,"b":1}`, false}, {`{"a":1}`, `{"b":1}`, false},
	} {
		a, b := parse(t, tc.a), parse(t, tc.b)
		if a.Equal(b) != tc.equal || b.Equal(a) != tc.equal {
			t.Errorf("%s and %s: want %t", tc.a, tc.b, tc.equal)
		}
	}
	var none *Value
	if !none.Equal(nil) || none.Equal(Null()) || Null().Equal(nil) || none.Get("a") != nil {
		t.Error("nil must equal only nil, and have no keys")
	}
}

func TestBuilding(t *testing.T) {
	object := Object().Add("a", Int(1)).Add("none", nil).AddText("b", "x").AddText("empty", "").
		AddFlag("c", true).AddFlag("unset", false).AddFilled("d", Strings("y")).AddFilled("hollow", Array())
	for want, got := range map[string]*Value{
		`{"a":1,"b":"x","c":true,"d":["y"]}`:          object,
		`{"a":false,"b":"x","c":true,"d":["y"]}`:      object.With("a", Bool(false)),
		`{"a":1,"c":true,"d":["y"]}`:                  object.With("b", nil),
		`{"a":1,"b":"x","c":true,"d":["y"],"e":null}`: object.With("e", Null()),
		`{"o":{"a":1}}`:                               Object().AddFilled("o", Object().Add("a", object.Get("a"))),
	} {
		if got.String() != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
