package diff_test

import (
	"fmt"
	"strings"
	"testing"
)

func TestTypes(t *testing.T) {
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
	object := func(keys string) string { return `{'type':'object',` + keys + `}` }
	withA := func(keys string) string { return object(`'shape':{'a':{'type':'string'` + keys + `}}`) }
	oneOf := func(variants ...string) string {
		return `{'type':'union','exclusive':true,'variants':[` + strings.Join(variants, ",") + `]}`
	}
	const (
		upTo5 = `{'type':'integer','max':5}`
		from5 = `{'type':'integer','min':5}`
		over5 = `{'type':'integer','exclusive_min':5}`
		cat   = `{'type':'object','unknown':'ignore','shape':{'is':{'type':'literal','value':'cat'}}}`
		dog   = `{'type':'object','unknown':'ignore','shape':{'is':{'type':'literal','value':'dog'}}}`
		named = `{'type':'object','unknown':'ignore','shape':{'name':` + text + `}}`
	)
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

		// Bounds.
		{`{'type':'integer','min':2}`, `{'type':'integer','min':1}`, widens},
		{`{'type':'integer','max':1}`, `{'type':'integer','exclusive_max':2}`, same},
		{`{'type':'number','exclusive_min':1}`, `{'type':'number','min':1}`, widens},
		{`{'type':'integer','multiple_of':2}`, `{'type':'integer','multiple_of':3}`, replaces},
		{`{'type':'integer','min':0}`, `{'type':'integer','min':0,'max':18446744073709551615}`, widens},
		{`{'type':'array','min':1,'of':` + text + `}`, `{'type':'array','of':` + text + `}`, widens},
		{`{'type':'string','format':'email','enforce_format':true}`, text, widens},

		// Spellings.
		{`{'type':'http_date'}`, `{'type':'datetime'}`, replaces},
		{`{'type':'http_date'}`, text, widens},
		{`{'type':'boolean'}`, `{'type':'boolean','quoted':true}`, replaces},
		{`{'type':'number'}`, `{'type':'number','quoted':true}`, replaces},
		{integer, `{'type':'integer','quotes_optional':true}`, "safe same breaking same"},
		{integer, `{'type':'integer','quoted':true,'quotes_optional':true}`, "safe breaking breaking breaking"},
		{`{'type':'integer','quoted':true,'quotes_optional':true}`, text, "breaking breaking breaking safe"},
		{text, `{'type':'string','form_as':'other'}`, "breaking same breaking same"},
		{text, `{'type':'string','zero_if_none':true}`, "safe same breaking same"},
		{`{'type':'string','zero_if_none':true}`, `{'type':'string','optional':true,'nullable':true}`, "safe breaking breaking safe"},

		// Fields that travel one way.
		{withA(``), withA(`,'read_only':true`), "breaking same breaking same"},
		{withA(`,'optional':true`), withA(`,'optional':true,'read_only':true`), "breaking same safe same"},
		{withA(``), withA(`,'write_only':true`), "same breaking same safe"},
		{withA(`,'optional':true`), withA(`,'optional':true,'write_only':true`), "same safe same safe"},
		{object(`'shape':{}`), withA(`,'read_only':true`), "same safe breaking breaking"},
		{object(`'shape':{}`), withA(`,'write_only':true`), "breaking same breaking same"},
		{withA(`,'read_only':true,'max':1`), withA(`,'read_only':true`), "same breaking same safe"},
		{object(`'unknown':'ignore','shape':{}`), object(`'unknown':'ignore','shape':{'a':{'type':'string','read_only':true}}`), "same safe same breaking"},

		// Undeclared keys.
		{object(`'shape':{}`), object(`'shape':{},'unknown':'ignore'`), "safe same breaking same"},
		{object(`'shape':{}`), object(`'shape':{},'of':` + text), "safe safe breaking safe"},
		{object(`'shape':{},'unknown':'ignore'`), object(`'shape':{},'of':` + text), "breaking safe breaking safe"},
		{object(`'shape':{},'unknown':'ignore'`), object(`'shape':{},'of':{'type':'unknown'}`), "safe safe breaking safe"},
		{object(`'shape':{},'of':` + text), `{'type':'record','of':` + text + `}`, same},
		{object(`'shape':{},'of':` + upTo5), object(`'shape':{},'of':` + integer), widens},
		{object(`'shape':{'a':{'type':'integer','max':5,'optional':true}},'of':` + integer), object(`'shape':{},'of':` + integer), widens},
		{object(`'shape':{'a':` + integer + `},'of':` + integer), object(`'shape':{},'of':` + integer), widens},
		{object(`'shape':{},'of':{'type':'unknown'}`), object(`'shape':{'a':{'type':'string','optional':true}},'of':{'type':'unknown'}`), "safe safe breaking safe"},
		{`{'type':'record','max':2,'of':` + text + `}`, `{'type':'record','max':3,'of':` + text + `}`, widens},
		{object(`'min':1,'shape':{'a':{'type':'string','optional':true}}`), withA(`,'optional':true`), widens},
		{`{'type':'record','key_pattern':'a','of':` + text + `}`, `{'type':'record','of':` + text + `}`, widens},

		// Exactly one variant.
		{oneOf(text, integer), plain(text + "," + integer), same},
		{oneOf(upTo5, integer), plain(upTo5 + "," + integer), widens},
		{`{'type':'date','nullable':true}`, `{'type':'date','nullable':true,'description':'d'}`, same},
		{oneOf(upTo5, over5), plain(upTo5 + "," + over5), same},
		{oneOf(upTo5, from5), plain(upTo5 + "," + from5), widens},
		{oneOf(text, upTo5), oneOf(text, upTo5, over5), widens},
		{oneOf(text, upTo5), oneOf(text, upTo5, from5), "breaking breaking breaking safe"},
		{oneOf(text, cat), oneOf(text, cat, dog), widens},
		{oneOf(text, cat), oneOf(text, cat, named), "breaking breaking breaking safe"},
		{oneOf(text, withA(``)), oneOf(text, withA(``), named), widens},
	} {
		var verdicts []string
		for _, pair := range [][2]string{{tc[0], tc[1]}, {tc[1], tc[0]}} {
			for _, block := range []string{"input", "output"} {
				document := func(typ string) string { return withAction(fmt.Sprintf(`,'%s':{'shape':{'v':%s}}`, block, typ)) }
				verdicts = append(verdicts, verdict(t, document(pair[0]), document(pair[1])))
			}
		}
		if got := strings.Join(verdicts, " "); got != tc[2] {
			t.Errorf("%s to %s\ngot  %s\nwant %s", tc[0], tc[1], got, tc[2])
		}
	}
}

func TestActions(t *testing.T) {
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
		if got := verdict(t, tc[0], tc[1]); got != tc[2] {
			t.Errorf("%s: got %s, want %s", name, got, tc[2])
		}
	}
}
