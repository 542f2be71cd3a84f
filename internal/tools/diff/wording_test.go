package diff_test

import (
	"strings"
	"testing"
)

// wantDetails takes two versions and the details of the changes between them,
// with a ! in front of each that is breaking.
func wantDetails(t *testing.T, toDocument func(string) string, steps []step) {
	t.Helper()
	for _, s := range steps {
		var details []string
		for _, change := range changes(t, toDocument(s.older), toDocument(s.newer)) {
			details = append(details, map[bool]string{true: "!"}[change.Breaking]+change.Detail)
		}
		if got := strings.Join(details, "; "); got != s.want {
			t.Errorf("%s to %s\ngot  %s\nwant %s", s.older, s.newer, got, s.want)
		}
	}
}

func TestTheWordingForAField(t *testing.T) {
	const (
		dates = `'array','of':{'type':'date'}`
		texts = `'array','of':{'type':'string'}`
		empty = `'object','shape':{}`
	)
	wantDetails(t, func(keys string) string { return withAction(`,'input':{'shape':{'v':{'type':` + keys + `}}}`) }, []step{
		{`'date'`, `'date','deprecated':true`, "was deprecated"},
		{`'date','deprecated':true`, `'date'`, ""},
		{`'integer','optional':true`, `'integer','default':1`, "got the default 1"},
		{`'integer','default':1`, `'integer','optional':true`, "!lost its default 1"},
		{`'integer'`, `'integer','multiple_of':2`, "!changed multiple_of from none to 2"},
		{`'integer','quoted':true`, `'integer','quotes_optional':true`, "changed from quoted integer to integer with or without quotes"},
		{`'number'`, `'number','exclusive_min':1`, "!changed min from none to 1 (exclusive)"},
		{`'number'`, `'number','format':'float','enforce_format':true`, `!got the enforced format "float"`},
		{`'number'`, `'number','format':'float'`, ""},
		{`'integer','min':0,'max':9223372036854775808`, `'integer','min':0`, "!changed max from 9223372036854775808 to 9223372036854775807"},
		{`'string','pattern':'a'`, `'string','pattern':'b'`, `!changed its pattern from "a" to "b"`},
		{`'string','pattern':'a'`, `'string','pattern':'a'`, ""},
		{`'date'`, `'string','min':1`, "!changed from date to string"},
		{`'date'`, `'string','max':99`, "!changed from date to string"},
		{`'date'`, `'string','pattern':'a'`, "!changed from date to string"},
		{`'string'`, `'string','enum':['a']`, "!is now limited to listed values"},
		{`'string','enum':['a']`, `'string','enum':['b']`, `!can no longer be "a"; may now be "b"`},
		{`'unknown'`, `'date','nullable':true`, "!is now a date, not any JSON"},
		{`'date','nullable':true,'optional':true`, `'date','zero_if_none':true`, "!now takes null for the zero value"},
		{`'date','zero_if_none':true`, `'date','nullable':true,'optional':true`, "now tells null from the zero value"},
		{dates, dates + `,'comma':true`, `is now split at ","`},
		{texts, texts + `,'comma':true`, `!is now split at ","`},
		{dates + `,'comma':true`, dates, `!is no longer split at ","`},
		{dates + `,'comma':true`, dates + `,'comma':true,'separator':'|'`, `!is now split at "|", not at ","`},
		{empty + `,'unknown':'ignore'`, empty + `,'of':{'type':'unknown'}`, "now keeps undeclared keys"},
		{`'union','variants':[{'type':'date'},{'type':'literal','value':1}]`, `'date'`, "!lost the variant 1"},
	})
}

func TestTheWordingForAnAction(t *testing.T) {
	const (
		body     = `'shape':{'v':{'type':'date'}}`
		bytes    = `'shape':{'v':{'type':'binary','in':'payload'}}`
		optional = `,'security':['token',{}]`
	)
	wantDetails(t, withAction, []step{
		{``, `,'deprecated':true`, "the route was deprecated"},
		{`,'deprecated':true`, ``, ""},
		{`,'limits':{'multipart':2,'keys':2}`, `,'limits':{'multipart':1,'keys':3}`, "!the multipart limit changed from 2 to 1; the keys limit changed from 2 to 3"},
		{``, optional, "the route now takes an optional credential"},
		{optional, ``, "the route no longer takes an optional credential"},
		{`,'security':[{'token':['a'],'key':[]}]`, `,'security':['admin']`,
			"!the route no longer admits a request with token (bearer; scopes a) and key (header x-key); the route now admits a request with admin (bearer)"},
		{``, `,'input':{` + body + `}`, "!the body was added"},
		{``, `,'input':{'shape':{'v':{'type':'date','optional':true}}}`, "the body was added"},
		{`,'input':{` + body + `}`, ``, "!the body was removed"},
		{``, `,'input':{'shape':{'v':{'type':'date','in':'cookie'}}}`, "!was added, and is required"},
		{`,'output':{` + bytes + `}`, `,'output':{` + body + `}`, "!the output body changed from raw bytes to structured data"},
		{`,'output':{'file':true,` + bytes + `}`, `,'output':{` + bytes + `}`, "the output no longer serves ranges and conditions"},
		{`,'answers':{'a':{},'b':{'status':404}}`, `,'answers':{'a':{}}`, "the route no longer answers 404"},
		{`,'answers':{'a':{},'b':{'status_range':'5XX'}}`, `,'answers':{'a':{}}`, "the route answers with fewer statuses (5XX)"},
		{`,'answers':{'a':{}}`, `,'answers':{'a':{},'b':{'status_range':'4XX'}}`, "!the route may now answer with more statuses (4XX)"},
	})
	wantDetails(t, func(path string) string { return document("", path, "") }, []step{
		{"/a", "/b", "!the route was removed; the route was added"},
	})
}

func TestWhichVariantsMayOverlap(t *testing.T) {
	const (
		one     = `{'type':'literal','value':1}`
		overlap = "!must fit exactly one variant, and may now fit several"
	)
	with := func(keys string) string { return `{'type':'object','shape':{'a':{'type':` + keys + `}}}` }
	for variants, want := range map[string]string{
		`{'type':'date'},{'type':'unknown'}`:                                     overlap,
		`{'type':'integer'},` + one:                                              overlap,
		`{'type':'integer','min':2},` + one:                                      "",
		with(`'date'`) + "," + with(`'integer'`):                                 "",
		with(`'date','optional':true`) + "," + with(`'integer','optional':true`): overlap,
		with(`'date','nullable':true`) + "," + with(`'integer','nullable':true`): overlap,
	} {
		wantDetails(t, func(isExclusive string) string {
			return withAction(`,'input':{'shape':{'v':{'type':'union','exclusive':` + isExclusive + `,'variants':[` + variants + `]}}}`)
		}, []step{{"false", "true", want}})
	}
}
