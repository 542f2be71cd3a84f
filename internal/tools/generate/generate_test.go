package generate_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/testkit/exporttest"
	"github.com/stipule-go/stipule/internal/testkit/testapi"
	"github.com/stipule-go/stipule/internal/tools/generate"
)

// In the types of these tests, ' stands for ".
const (
	text     = `{'type':'string'}`
	optional = `{'type':'integer','optional':true}`
)

// resolve returns an API that has one named type, "it", and that type.
func resolve(t *testing.T, typ string) (*model.API, *model.Type) {
	t.Helper()
	document := `{'stipule':2,'info':{'title':'t','version':'1'},'types':{'it':` + typ + `}}`
	api, err := action.ReadDocument([]byte(strings.ReplaceAll(document, "'", `"`)))
	if err != nil {
		t.Fatalf("%s: %v", typ, err)
	}
	resolved, _ := registry.Model(api)
	return resolved, resolved.Types[0].Type
}

func TestValuesFit(t *testing.T) {
	for _, typ := range []string{
		`{'type':'http_date'}`,
		`{'type':'boolean','quoted':true}`,
		`{'type':'number','quoted':true,'exclusive_min':0,'exclusive_max':0.0001}`,
		`{'type':'integer','min':9223372036854775808,'max':18446744073709551615}`,
		`{'type':'integer','min':-7,'max':-7}`,
		`{'type':'decimal','multiple_of':0.3,'min':1,'max':1.3}`,
		`{'type':'string','pattern':'^[A-F]+-\\d$','min':12,'max':12}`,
		`{'type':'string','format':'email','enforce_format':true,'max':8}`,
		`{'type':'string','format':'uuid','enforce_format':true,'pattern':'^0{8}','example':'00000000-1111-4222-8333-444444444444'}`,
		`{'type':'string','pattern':'^a(b{0}c){20}$'}`,
		`{'type':'binary','min':20,'max':20}`,
		`{'type':'array','unique':true,'min':3,'of':{'type':'string','enum':['a','b','c']}}`,
		`{'type':'record','min':40,'max':40,'of':` + text + `}`,
		`{'type':'record','max':1,'of':` + text + `}`,
		`{'type':'record','min':3,'key_pattern':'^x-[0-9]$','of':` + text + `}`,
		`{'type':'object','min':2,'max':2,'shape':{'a':` + optional + `,'b':` + optional + `,'c':` + text + `}}`,
		`{'type':'object','min':3,'of':{'type':'date'},'shape':{'amber':` + optional + `}}`,
		`{'type':'object','min':1,'unknown':'ignore','shape':{}}`,
		`{'type':'object','shape':{'a':{'type':'date','zero_if_none':true},'b':{'type':'date','read_only':true},'c':{'type':'date','write_only':true}}}`,
		`{'type':'union','exclusive':true,'variants':[{'type':'integer'},{'type':'number'}]}`,
		`{'type':'union','exclusive':true,'variants':[{'type':'object','shape':{'a':` + optional + `}},{'type':'object','shape':{'b':` + optional + `}}]}`,
		`{'type':'union','variants':[{'type':'array','min':2,'of':{'type':'reference','to':'it'}},{'type':'date'}]}`,
	} {
		api, it := resolve(t, typ)
		for _, direction := range []model.Direction{model.Input, model.Output} {
			g := generate.New(api, direction, 1)
			for i := range 60 {
				if value := g.Value(it, generate.Style(i%3)); !g.Fits(it, value) {
					t.Fatalf("%s: %s does not fit, in style %d", typ, value, i%3)
				}
			}
		}
	}
}

func TestWhatIsInAValue(t *testing.T) {
	const (
		one     = `{'type':'literal','value':1`
		oneWay  = `'type':'object','shape':{'r':` + one + `,'read_only':true},'w':` + one + `,'write_only':true},'o':` + one + `,'optional':true}}`
		example = `{'type':'array','example':[{'w':1}],'of':{` + oneWay + `}}`
	)
	for _, tc := range []struct {
		typ       string
		direction model.Direction
		style     generate.Style
		known     string
		want      string
	}{
		{`{` + oneWay + `}`, model.Input, generate.Minimal, ``, `{"w":1}`},
		{`{` + oneWay + `}`, model.Output, generate.Plausible, ``, `{"r":1,"o":1}`},
		{example, model.Input, generate.Plausible, ``, `[{"w":1}]`},
		{`{'type':'array','max':1,'of':` + one + `}}`, model.Input, generate.Plausible, ``, `[1]`},
		{`{'type':'record','of':` + text + `}`, model.Input, generate.Minimal, ``, `{}`},
		{`{'type':'object','shape':{'v':{'type':'integer'}}}`, model.Input, generate.Minimal, `"42"`, `{"v":42}`},
		{`{'type':'object','shape':{'v':{'type':'integer'}}}`, model.Input, generate.Minimal, `42`, `{"v":42}`},
		{`{'type':'object','shape':{'v':` + text + `}}`, model.Input, generate.Minimal, `42`, `{"v":"42"}`},
		{`{'type':'object','shape':{'v':{'type':'array','of':{'type':'integer'}}}}`, model.Input, generate.Minimal, `42`, `{"v":[42]}`},
		{`{'type':'object','shape':{'v':{'type':'integer','max':41}}}`, model.Input, generate.Minimal, `42`, `{"v":1}`},
	} {
		api, it := resolve(t, tc.typ)
		g := generate.New(api, tc.direction, 1)
		known, _ := jsontree.Parse([]byte(tc.known))
		g.Known = map[string]*jsontree.Value{"v": known}
		if got := g.Value(it, tc.style).String(); got != tc.want {
			t.Errorf("%s: got %s, want %s", tc.typ, got, tc.want)
		}
	}
}

func TestValuesSuitTheirStyle(t *testing.T) {
	const others = `{'type':'object','shape':{'a':{'type':'literal','value':2}},'of':{'type':'literal','value':1}}`
	for _, tc := range []struct {
		typ          string
		style        generate.Style
		all, someOne string // patterns for every value, and for at least one
	}{
		{text, generate.Plausible, `^"[a-z]+"$`, ``},
		{text, generate.Random, ``, `[a-z]\d+"`},
		{text, generate.Random, ``, `[^ -~]`},
		{`{'type':'string','format':'email'}`, generate.Plausible, `^"[a-z]+@example.com"$`, ``},
		{`{'type':'string','format':'email'}`, generate.Random, `^"[a-z]+\d+@example.com"$`, ``},
		{`{'type':'string','format':'email','max':5}`, generate.Plausible, `^"[a-z]{1,5}"$`, ``},
		{`{'type':'object','shape':{'home_url':` + text + `}}`, generate.Plausible, `"https://example.com/`, ``},
		{`{'type':'string','pattern':'^[!a]$'}`, generate.Random, `^"a"$`, ``},
		{`{'type':'string','example':'x'}`, generate.Minimal, `^"x"$`, ``},
		{`{'type':'string','enum':['a','b']}`, generate.Minimal, `^"a"$`, ``},
		{`{'type':'string','enum':['a','b']}`, generate.Plausible, ``, `b`},
		{`{'type':'unknown'}`, generate.Plausible, `^"[a-z]+"$`, ``},
		{`{'type':'unknown'}`, generate.Random, ``, `^{`},
		{`{'type':'date','nullable':true}`, generate.Plausible, `^"202`, ``},
		{`{'type':'date','nullable':true}`, generate.Random, ``, `null`},
		{`{'type':'datetime'}`, generate.Plausible, `:\d\dZ"$`, ``},
		{`{'type':'datetime'}`, generate.Random, ``, `\.\d+[+-]`},
		{`{'type':'integer'}`, generate.Minimal, `^1$`, ``},
		{`{'type':'integer'}`, generate.Plausible, `^([1-9]\d?|100)$`, `\d\d`},
		{`{'type':'integer'}`, generate.Random, ``, `^-`},
		{`{'type':'decimal'}`, generate.Plausible, `^\d+\.\d\d$`, `^\d\d`},
		{`{'type':'decimal','min':0,'max':1}`, generate.Plausible, `^[01]\.\d\d$`, ``},
		{others, generate.Plausible, `^{"a":2}$`, ``},
		{others, generate.Random, ``, `:1`},
		{`{'type':'record','of':{'type':'literal','value':1}}`, generate.Plausible, `^{"[a-z]+":1,"[a-z]+":1}$`, ``},
	} {
		api, it := resolve(t, tc.typ)
		g := generate.New(api, model.Output, 1)
		var values []string
		for range 100 {
			values = append(values, g.Value(it, tc.style).String())
		}
		misses := slices.DeleteFunc(slices.Clone(values), regexp.MustCompile(tc.all).MatchString)
		if len(misses) > 0 || !slices.ContainsFunc(values, regexp.MustCompile(tc.someOne).MatchString) {
			t.Errorf("%+v: got %v, with the misses %v", tc, values[:5], misses)
		}
	}
}

func TestVariationsStandOnBothSidesOfEachRule(t *testing.T) {
	for _, tc := range []struct{ typ, valid, broken string }{
		{`{'type':'integer','min':3,'exclusive_max':9}`, `3;8`, `2;9;3.5`},
		{`{'type':'decimal','exclusive_min':1,'max':2}`, `1.01;2.00`, `1.00;2.01`},
		{`{'type':'integer','quoted':true}`, `"1"`, `1`},
		{`{'type':'integer','quotes_optional':true}`, `1;"1"`, `"text"`},
		{`{'type':'boolean','quoted':true}`, `"true";"false"`, `true`},
		{`{'type':'http_date'}`, `"Thu, 29 Feb 2024 23:59:59 GMT"`, `"2024-02-29T12:00:00Z"`},
		{`{'type':'string','enum':['a','b']}`, `"a";"b"`, `"";null`},
		{`{'type':'string','min':2,'max':3}`, `2 characters;3 characters;"😀😀😀"`, `1 characters;4 characters`},
		{`{'type':'binary','min':2,'max':3}`, `2 bytes;3 bytes`, `1 bytes;4 bytes`},
		{`{'type':'array','min':1,'max':2,'unique':true,'of':{'type':'integer'}}`, `1 items;2 items`, `0 items;3 items;[1,1]`},
		{`{'type':'record','min':1,'max':2,'key_pattern':'^a','of':` + text + `}`, `1 key;2 keys`, `0 keys;3 keys;a key outside the pattern`},
		{`{'type':'object','max':1,'shape':{'a':` + optional + `,'b':` + optional + `}}`, `{};1 key`, `2 keys;an undeclared key`},
		{`{'type':'object','shape':{'a':{'type':'integer','read_only':true},'b':{'type':'integer'}}}`, `{"b":1,"a":1}`, `left out`},
		{`{'type':'object','shape':{'a':{'type':'integer','zero_if_none':true}}}`, `{};{"a":null}`, `{"a":true}`},
		{`{'type':'union','exclusive':true,'variants':[{'type':'integer','max':5},{'type':'integer','min':5}]}`, `4;6`, `5`},
	} {
		api, it := resolve(t, tc.typ)
		g := generate.New(api, model.Input, 1)
		variations := g.Variations(it)
		for isValid, wanted := range map[bool]string{true: tc.valid, false: tc.broken} {
			// Each is a variation's value or its change.
			for want := range strings.SplitSeq(wanted, ";") {
				if !slices.ContainsFunc(variations, func(v generate.Variation) bool {
					return (v.Change == want || v.Value.String() == want) && g.Fits(it, v.Value) == isValid
				}) {
					t.Errorf("%s: there is no variation %s whose fitting is %t", tc.typ, want, isValid)
				}
			}
		}
	}
}

func TestATypeWithoutAUsableValueEnds(t *testing.T) {
	api, it := resolve(t, `{'type':'array','min':60000,'of':{'type':'array','min':60000,'of':{'type':'literal','value':1}}}`)
	if value := generate.New(api, model.Input, 1).Value(it, generate.Minimal); len(value.Items) > 10 {
		t.Errorf("got %d arrays", len(value.Items))
	}
}

func TestASchemaWithoutATypeGivesWhatItDescribes(t *testing.T) {
	api, typ := resolve(t, `{'type':'union','variants':[{'type':'object','shape':{}},{'type':'reference','to':'rest'}]},
		'rest':{'type':'union','variants':[{'type':'array','of':{'type':'unknown'}},{'type':'number'},{'type':'boolean'},`+text+`]}`)
	for seed := range uint64(20) {
		if got := generate.New(api, model.Output, seed).Value(typ, generate.Plausible).String(); got != "{}" {
			t.Fatalf("got %s, want an object", got)
		}
	}
}

// A seed is how a failure is run again, and what keeps a mock's answers still. So a
// change in what one gives must be meant: -update rewrites the golden file.
func TestWhatASeedGives(t *testing.T) {
	samples := func(api *action.API) (text []byte, _ error) {
		resolved, err := registry.Model(api)
		if err != nil {
			return nil, err
		}
		for _, named := range resolved.Types {
			g := generate.New(resolved, model.Input, 1)
			text = fmt.Appendf(text, "%s\n  %s\n", named.Name, g.Value(named.Type, generate.Minimal))
			var many []byte
			for i := range 40 {
				many = append(many, g.Value(named.Type, generate.Style(i%3)).Compact()...)
			}
			variations := g.Variations(named.Type)
			for _, variation := range variations {
				many = fmt.Append(many, variation)
			}
			text = fmt.Appendf(text, "  40 values and %d variations, with the hash %x\n", len(variations), generate.SeedOf(string(many)))
		}
		return text, nil
	}
	exporttest.MatchesGolden(t, samples, testapi.Everything(), "everything.txt")
	exporttest.MatchesGolden(t, samples, testapi.Advanced(), "advanced.txt")
}

func TestReseedStartsOver(t *testing.T) {
	api, it := resolve(t, `{'type':'uuid'}`)
	g := generate.New(api, model.Input, 1)
	first := g.Value(it, generate.Random)
	g.Reseed(1)
	if again := g.Value(it, generate.Random); !again.Equal(first) || g.Value(it, generate.Random).Equal(first) {
		t.Errorf("got %s, and then %s", first, again)
	}
}
