package form

import (
	"fmt"
	"io"
	"net/url"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/charset"
)

func newBuilder(tree *Tree, keys, depth int) *Builder {
	return &Builder{Tree: tree, Root: tree.Root(), Limits: &model.Limits{Keys: keys, Depth: depth}}
}

// outline shows the children of a node. A bare value is !, and [] marks a listed key.
func outline(node *Node) string {
	var parts []string
	for _, child := range node.Children {
		part := string(child.Key)
		if child.Listed {
			part += "[]"
		}
		for _, value := range child.Values {
			if value.Bare {
				part += "!"
			} else {
				part += "=" + string(value.Text)
			}
		}
		if len(child.Children) > 0 {
			part += "{" + outline(child) + "}"
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, "|")
}

func TestParse(t *testing.T) {
	for query, want := range map[string]string{
		"":                           "",
		"&&a=1&&b&c=&":               "a=1|b!|c=",
		"a=1&b=2&a=3":                "a=1=3|b=2",
		"a=b=c;d":                    "a=b=c;d",
		"=1":                         "=1",
		"a+b=c+%2B%26%3d%c3%A9":      "a b=c +&=é",
		"%61=%2541":                  "a=%41",
		"é=ü":                        "é=ü",
		"id[]=1&id[]=2":              "id[]=1=2",
		"f[p][max]=5&f[p][min]=1":    "f{p{max=5|min=1}}",
		"f%5Bp%5D=5&f[q][]=6":        "f{p=5|q[]=6}",
		"a[=1&a]=2&[a]=3":            "a[=1|a]=2|[a]=3",
		"a[b]c=1&a[b[c]]=2&a[b][=3":  "a[b]c=1|a[b[c]]=2|a[b][=3",
		"a[b]c]=1":                   "a[b]c]=1",
		"a[[]=1":                     "a[[]=1",
		"page[size]=1&page[other]=2": "page[size]=1|page{other=2}",
	} {
		b := newBuilder(new(Tree), 100, 64)
		b.Whole = map[string]bool{"page[size]": true}
		issue := b.Parse([]byte(query), charset.Charset{})
		if got := outline(b.Root); issue != nil || got != want {
			t.Errorf("%s: got %s and %v, want %s", query, got, issue, want)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for _, tc := range []struct{ query, code, pointer, detail string }{
		{"a=%", errors.InputMalformed, "/a", "broken % escape"},
		{"a=%4", errors.InputMalformed, "/a", "broken % escape"},
		{"a=%4g", errors.InputMalformed, "/a", "broken % escape"},
		{"a=%g4", errors.InputMalformed, "/a", "broken % escape"},
		{"%=1", errors.InputMalformed, "", "broken % escape"},
		{"a=%ff", errors.InputMalformed, "/a", "not UTF-8"},
		{"a=\x80", errors.InputMalformed, "/a", "not UTF-8"},
		{"%e9=1", errors.InputMalformed, "", "not UTF-8"},
		{"lines[][sku]=a", errors.InputMalformed, "/lines", "Empty brackets"},
		{"a&a&&a&a", errors.InputMalformed, "", "limit of 3 keys"},
		{"a[b][c][d]=1", errors.DepthExceeded, "", "limit of 3 levels"},
		{"a[b][c][]=1", errors.DepthExceeded, "", "limit of 3 levels"},
		{"a[b][c][d][=1", errors.DepthExceeded, "", "limit of 3 levels"},
	} {
		issue := newBuilder(new(Tree), 3, 3).Parse([]byte(tc.query), charset.Charset{})
		if issue == nil || issue.Code != tc.code || issue.Path.Pointer() != tc.pointer || !strings.Contains(issue.Detail, tc.detail) {
			t.Errorf("%s: got %v, want %s at %q with %q", tc.query, issue, tc.code, tc.pointer, tc.detail)
		}
	}
	if issue := newBuilder(new(Tree), 3, 3).Parse([]byte("a[b][c]=1&&a[d][]=1&e&"), charset.Charset{}); issue != nil {
		t.Errorf("a query at both limits: %v", issue)
	}
}

func TestTheCharsetAppliesToEscapedBytes(t *testing.T) {
	latin1, _ := charset.Lookup("iso-8859-1")
	b := newBuilder(new(Tree), 10, 10)
	if issue := b.Parse([]byte("%e9=\xfc%ff"), latin1); issue != nil || outline(b.Root) != "é=üÿ" {
		t.Errorf("got %s and %v", outline(b.Root), issue)
	}
}

func TestCheckUTF8(t *testing.T) {
	for pair, want := range map[[2]string]string{{"é", "ü"}: "", {"a", "\xff"}: "/a", {"\xff", "a"}: "/\uFFFD"} {
		issue := CheckUTF8([]byte(pair[0]), []byte(pair[1]))
		if (issue == nil) != (want == "") || issue != nil && issue.Path.Pointer() != want {
			t.Errorf("%q: got %v, want an issue at %q", pair, issue, want)
		}
	}
}

func TestMayBeBlankFollowsTheLastValue(t *testing.T) {
	var node Node
	for _, text := range []string{"", "!", " a", "a "} {
		node.Append(Value{Text: []byte(text)})
		if want := text == "" || text[0] == ' '; node.MayBeBlank != want || node.HasFile {
			t.Errorf("%q: want %t, and no file", text, want)
		}
	}
}

func TestATreeKeepsNothingOfTheRequestBefore(t *testing.T) {
	var tree Tree
	for count := range 3 * searchLimit {
		b := newBuilder(&tree, 1000, 10)
		for i := range 2 * count {
			if err := b.Add(tree.Keep(fmt.Sprint("k", i%count, "[]")), Value{File: &File{}}); err != nil {
				t.Fatal(err)
			}
		}
		last := b.Root.Child(fmt.Append(nil, "k", count-1))
		if len(b.Root.Children) != count || count > 0 && (len(last.Values) != 2 || !last.HasFile || last.Depth != 2) {
			t.Fatalf("%d keys sent twice give %s", count, outline(b.Root))
		}
		tree.Reset()

		b = newBuilder(&tree, 1000, 10)
		if err := b.Add(tree.Keep("a"), Value{Text: tree.Keep("1")}); err != nil {
			t.Fatal(err)
		}
		if outline(b.Root) != "a=1" || b.Root.Children[0].HasFile || b.Root.Child([]byte("k0")) != nil {
			t.Fatalf("after %d keys: %s", count, outline(b.Root))
		}
		tree.Reset()
	}
}

func TestResetLetsGoOfALargeTree(t *testing.T) {
	for tree, isKept := range map[*Tree]bool{
		{nodes: make([]*Node, mostIdleNodes), text: make([]byte, largestIdleText)}: true,
		{nodes: make([]*Node, mostIdleNodes+1)}:                                    false,
		{nodes: make([]*Node, 1), text: make([]byte, largestIdleText+1)}:           false,
	} {
		tree.Reset()
		if (tree.nodes != nil) != isKept {
			t.Errorf("%d nodes are left; the tree must be kept: %t", len(tree.nodes), isKept)
		}
	}
}

func TestCutHeaderList(t *testing.T) {
	for list, want := range map[string][]string{
		"":                      {""},
		" a ,\tb,,c ":           {"a", "b", "", "c"},
		`W/"a,b", "c"`:          {`W/"a,b"`, `"c"`},
		`"",a`:                  {`""`, "a"},
		`"a\",b",c`:             {`"a\",b"`, "c"},
		`"a\\",b`:               {`"a\\"`, "b"},
		`"a,b`:                  {`"a,b`},
		`</a,b>; rel=x, </c,d>`: {"</a,b>; rel=x", "</c,d>"},
		`<,a`:                   {"<", "a"},
		`a<b,c>`:                {"a<b", "c>"},
	} {
		var got []string
		for rest, more := []byte(list), true; more; {
			var element []byte
			element, rest, more = CutHeaderList(rest)
			got = append(got, string(element))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", list, got, want)
		}
	}
}

func TestFile(t *testing.T) {
	open := func() io.Reader { return strings.NewReader("abc") }
	for file, length := range map[*File]int64{{Data: []byte("abc")}: 3, {Open: open, Size: 3}: 3, {Open: open, Size: -1}: -1} {
		whole, _ := file.Bytes()
		streamed, _ := io.ReadAll(file.Reader())
		if file.Length() != length || string(whole) != "abc" || string(streamed) != "abc" {
			t.Errorf("got the length %d, %q and %q", file.Length(), whole, streamed)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"a=1&b=%20+&a", "a[b][]=1", "%zz", "a[[=]]"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, query string) {
		b := newBuilder(new(Tree), len(query), 4)
		issue := b.Parse([]byte(query), charset.Charset{})
		decoded, err := url.QueryUnescape(query)
		if strings.ContainsAny(decoded, "[;") || len(query) > 1000 {
			return // net/url has no brackets, refuses semicolons, and has its own limit of keys
		}
		if valid := err == nil && utf8.ValidString(decoded); valid != (issue == nil) {
			t.Fatalf("%q: valid is %t, but the issue is %v", query, valid, issue)
		}
		want, _ := url.ParseQuery(query)
		if issue == nil && len(want) != len(b.Root.Children) {
			t.Fatalf("%q: got %s, want %q", query, outline(b.Root), want)
		}
		for _, child := range b.Root.Children {
			same := slices.EqualFunc(child.Values, want[string(child.Key)], func(v Value, text string) bool { return string(v.Text) == text })
			if issue == nil && !same {
				t.Fatalf("%q: got %s, want %q", query, outline(b.Root), want)
			}
		}
	})
}

func TestAValueEndsAndIsDecodedAtEveryOffset(t *testing.T) {
	for length := range 20 {
		word := strings.Repeat("x", length)
		for sent, want := range map[string]string{"": "", "+y": " y", "%41": "A", "é": "é", ",": ",", "&b=12345678": "|b=12345678"} {
			b := newBuilder(new(Tree), 10, 10)
			if issue := b.Parse([]byte("a="+word+sent), charset.Charset{}); issue != nil || outline(b.Root) != "a="+word+want {
				t.Errorf("%s: got %s and %v", word+sent, outline(b.Root), issue)
			}
		}
	}
}

func TestAKeyEndsAndIsDecodedAtEveryOffset(t *testing.T) {
	for length := range 20 {
		word := strings.Repeat("x", 1+length)
		for sent, want := range map[string]string{
			"": "!", "=1": "=1", "Z9=1": "Z9=1", `\=1`: `\=1`, "+y=1": " y=1", "%41=1": "A=1", "é=1": "é=1", "[y]=1": "{y=1}",
		} {
			for rest, wantRest := range map[string]string{"": "", "&b=12345678": "|b=12345678"} {
				b := newBuilder(new(Tree), 10, 10)
				if issue := b.Parse([]byte(word+sent+rest), charset.Charset{}); issue != nil || outline(b.Root) != word+want+wantRest {
					t.Errorf("%s: got %s and %v", word+sent+rest, outline(b.Root), issue)
				}
			}
		}
	}
}

func TestKeysWithTheSameBitStayApart(t *testing.T) {
	if keyBit([]byte("abc")) != keyBit([]byte("axc")) {
		t.Fatal("the test needs other keys")
	}
	b := newBuilder(new(Tree), 10, 10)
	if issue := b.Parse([]byte("abc=1&axc=2&=3&abc=4&axc=5&=6"), charset.Charset{}); issue != nil || outline(b.Root) != "abc=1=4|axc=2=5|=3=6" {
		t.Errorf("got %s and %v", outline(b.Root), issue)
	}
}

func TestManyKeysAreFoundWithoutASearch(t *testing.T) {
	var tree Tree
	root := tree.Root()
	for count := 1; count <= searchLimit+2; count++ {
		tree.Under(root, fmt.Append(nil, count))
		if isIndexed := len(root.byKey) == count; isIndexed != (count > searchLimit) {
			t.Errorf("%d of %d keys are in the map", len(root.byKey), count)
		}
	}
}

func TestResetReusesNodesAndText(t *testing.T) {
	var tree Tree
	first, text := tree.Root(), tree.Keep("a")
	first.Commas, first.Listed, first.MayBeBlank = true, true, true
	tree.Reset()
	if again := tree.Root(); again != first || again.Commas || again.Listed || again.MayBeBlank || &tree.Keep("b")[0] != &text[0] {
		t.Errorf("got %+v, or text in a new place", again)
	}
}
