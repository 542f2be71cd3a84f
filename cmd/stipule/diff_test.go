package main

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

// withAction returns a document with one action, POST /things/:id, and more keys.
func withAction(keys string) string {
	return `{"stipule":1,"info":{"title":"t","version":"1"},"security_schemes":{"token":{"type":"bearer"}},
		"contracts":{"things":{"actions":{"act":{"method":"POST","path":"/things/:id"` + keys + `}}}}}`
}

func runDiff(t *testing.T, older, newer string) (verdict string) {
	got := stipule(t, older, "diff", "--json", "-", fileWith(t, newer))
	var changes []struct{ Breaking bool }
	if err := json.Unmarshal([]byte(got.out), &changes); err != nil {
		t.Fatalf("%v: %s", err, got.err)
	}
	if len(changes) == 0 {
		return "same"
	}
	return []string{"safe", "breaking"}[got.status]
}

// In these cases ' stands for ".
func TestDiffOfTypes(t *testing.T) {
	const (
		text    = `{'type':'string'}`
		integer = `{'type':'integer'}`
		card    = `{'type':'object','tag':'card','shape':{'n':` + integer + `}}`
		cash    = `{'type':'object','tag':'cash','shape':{}}`
	)
	tagged := func(variants string) string {
		return `{'type':'union','discriminator':'kind','variants':[` + variants + `]}`
	}
	plain := func(variants string) string { return `{'type':'union','variants':[` + variants + `]}` }
	// Each case gives the verdict for an input and for an output, and then for
	// both when the change is made backwards.
	const same, widens, replaces = "same same same same", "safe breaking breaking safe", "breaking breaking breaking breaking"
	for _, tc := range [][3]string{
		{text, `{'type':'string','description':'d','format':'email'}`, same},
		{text, `{'type':'string','min':0}`, same},
		{`{'type':'integer','min':1}`, `{'type':'integer','exclusive_min':0}`, same},
		{`{'type':'string','enum':['a','b']}`, plain(`{'type':'literal','value':'b'},{'type':'literal','value':'a'}`), same},
		{tagged(card + "," + cash), tagged(cash + "," + card), same},
		{plain(text + "," + integer), plain(integer + "," + text), same},
		{`{'type':'number'}`, `{'type':'decimal'}`, "safe safe safe safe"},
		{text, `{'type':'string','optional':true}`, widens},
		{text, `{'type':'string','nullable':true}`, widens},
		{`{'type':'string','max':5}`, `{'type':'string','max':6}`, widens},
		{`{'type':'string','pattern':'a'}`, text, widens},
		{`{'type':'string','enum':['a']}`, `{'type':'string','enum':['a','b']}`, widens},
		{`{'type':'string','enum':['a']}`, text, widens},
		{`{'type':'literal','value':true}`, `{'type':'boolean'}`, widens},
		{`{'type':'uuid'}`, text, widens},
		{integer, `{'type':'decimal'}`, widens},
		{`{'type':'decimal','multiple_of':0.5}`, `{'type':'decimal','multiple_of':0.25}`, widens},
		{`{'type':'number','exclusive_max':1}`, `{'type':'number','max':1}`, widens},
		{`{'type':'array','unique':true,'of':` + text + `}`, `{'type':'array','of':` + text + `}`, widens},
		{`{'type':'record','of':` + integer + `}`, `{'type':'record','of':{'type':'number'}}`, widens},
		{text, `{'type':'unknown'}`, widens},
		{text, plain(integer + "," + text), widens},
		{tagged(card), tagged(card + "," + cash), widens},
		{tagged(card + "," + cash), tagged(strings.Replace(card, "integer", "number", 1) + "," + cash), widens},
		{text, integer, replaces},
		{integer, `{'type':'integer','quoted':true}`, replaces},
		{`{'type':'date'}`, `{'type':'datetime'}`, replaces},
		{text, `{'type':'string','as':'other'}`, replaces},
		{tagged(card), strings.Replace(tagged(card), "kind", "sort", 1), replaces},
		{text, `{'type':'string','default':'a'}`, "safe same breaking same"},
		{`{'type':'integer','default':1}`, `{'type':'integer','default':2}`, "breaking same breaking same"},
		{`{'type':'object','shape':{}}`, `{'type':'object','shape':{'a':` + text + `}}`, "breaking safe breaking breaking"},
		{`{'type':'object','shape':{}}`, `{'type':'object','shape':{'a':{'type':'string','optional':true}}}`, "safe safe breaking safe"},
	} {
		var verdicts []string
		for _, pair := range [][2]string{{tc[0], tc[1]}, {tc[1], tc[0]}} {
			for _, block := range []string{"input", "output"} {
				document := func(typ string) string {
					return withAction(strings.ReplaceAll(fmt.Sprintf(`,'%s':{'shape':{'v':%s}}`, block, typ), "'", `"`))
				}
				verdicts = append(verdicts, runDiff(t, document(pair[0]), document(pair[1])))
			}
		}
		if got := strings.Join(verdicts, " "); got != tc[2] {
			t.Errorf("%s to %s\ngot  %s\nwant %s", tc[0], tc[1], got, tc[2])
		}
	}
}

func TestDiffOfActions(t *testing.T) {
	tree := func(name, leaf string) string {
		return withAction(fmt.Sprintf(`,"types":{"%s":{"type":"union","variants":[{"type":"%s"},{"type":"array","of":{"type":"reference","to":"%[1]s"}}]}},
			"input":{"shape":{"v":{"type":"reference","to":"%[1]s"}}}`, name, leaf))
	}
	query := func(typ string) string { return withAction(`,"input":{"shape":{"v":{"in":"query",` + typ + `}}}`) }
	payload := func(typ string) string { return strings.Replace(query(typ), "query", "payload", 1) }
	bare := withAction("")
	for name, tc := range map[string][3]string{
		"renamed type":      {tree("a", "number"), tree("b", "number"), "same"},
		"deep in recursion": {tree("a", "number"), tree("b", "integer"), "breaking"},
		"renamed parameter": {bare, strings.NewReplacer(":id", ":key", `"act"`, `"other"`).Replace(bare), "same"},
		"typed parameter":   {bare, withAction(`,"input":{"shape":{"id":{"type":"uuid"}}}`), "breaking"},
		"moved route":       {bare, strings.Replace(bare, "POST", "PUT", 1), "breaking"},
		"key format":        {tree("a", "number"), strings.Replace(tree("a", "number"), `"info"`, `"key_format":"pascal","info"`, 1), "breaking"},
		"text is text":      {query(`"type":"integer"`), query(`"type":"string"`), "safe"},
		"one becomes many":  {query(`"type":"integer"`), query(`"type":"array","of":{"type":"integer"}`), "safe"},
		"one is too few":    {query(`"type":"string"`), query(`"type":"array","min":2,"of":{"type":"string"}`), "breaking"},
		"fewer spellings":   {query(`"type":"boolean"`), query(`"type":"string","enum":["true","false"]`), "breaking"},
		"payload default":   {payload(`"type":"integer","default":1`), payload(`"type":"integer","default":2`), "breaking"},
		"meaning of null":   {payload(`"type":"integer","nullable":true,"default":1`), payload(`"type":"integer","nullable":true,"default":1,"default_on_null":true`), "breaking"},
		"commas in a form":  {payload(`"type":"record","of":{"type":"array","comma":true,"of":{"type":"date"}}`), payload(`"type":"record","of":{"type":"array","of":{"type":"date"}}`), "breaking"},
		"JSON in a query":   {query(`"type":"object","shape":{"a":{"type":"integer"}}`), query(`"type":"object","shape":{"a":{"type":"string"}}`), "breaking"},
		"status":            {bare, withAction(`,"output":{"status":202}`), "breaking"},
		"new error":         {bare, withAction(`,"raises":["conflict"]`), "breaking"},
		"fewer errors":      {withAction(`,"raises":["conflict"]`), bare, "safe"},
		"security":          {bare, withAction(`,"security":["token"]`), "breaking"},
		"lower limit":       {bare, withAction(`,"limits":{"body":10}`), "breaking"},
		"fewer media types": {tree("a", "number"), strings.Replace(tree("a", "number"), `"shape"`, `"media_types":["application/json"],"shape"`, 1), "breaking"},
	} {
		if got := runDiff(t, tc[0], tc[1]); got != tc[2] {
			t.Errorf("%s: got %s, want %s", name, got, tc[2])
		}
	}
	stipule(t, query(`"type":"integer"`), "diff", "-", fileWith(t, query(`"type":"integer","max":5`))).
		want(t, 1, "breaking  POST /things/:id query v: changed max from none to 5\n", "1 of which")
}
