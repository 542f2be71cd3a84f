package diff_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/tools/diff"
)

// In the documents of these tests, ' stands for ".

// document returns an API with more keys, and one action with more keys.
func document(apiKeys, path, actionKeys string) string {
	return `{"stipule":2,"info":{"title":"t","version":"1"}` + apiKeys +
		`,"contracts":{"things":{"actions":{"act":{"method":"POST","path":"` + path + `"` + actionKeys + `}}}}}`
}

func withAction(keys string) string {
	const schemes = `,'security_schemes':{'token':{'type':'bearer'},'admin':{'type':'bearer'},'key':{'type':'api_key','in':'header','name':'X-Key'}}`
	return document(schemes, "/things/:id", keys)
}

func changes(t *testing.T, older, newer string) []diff.Change {
	t.Helper()
	var apis []*model.API
	for _, text := range []string{older, newer} {
		api, err := action.ReadDocument([]byte(strings.ReplaceAll(text, "'", `"`)))
		if err != nil {
			t.Fatalf("%s\n%v", text, err)
		}
		resolved, _ := registry.Model(api)
		apis = append(apis, resolved)
	}
	return diff.APIs(apis[0], apis[1])
}

func verdict(t *testing.T, older, newer string) string {
	t.Helper()
	found := changes(t, older, newer)
	switch {
	case len(found) == 0:
		return "same"
	case len(diff.Breaking(found)) == 0:
		return "safe"
	}
	return "breaking"
}

// A step is two versions, with the verdicts on the change and on its reverse.
type step struct{ older, newer, want string }

func wantVerdicts(t *testing.T, toDocument func(string) string, steps []step) {
	t.Helper()
	for _, s := range steps {
		older, newer := toDocument(s.older), toDocument(s.newer)
		if got := verdict(t, older, newer) + " " + verdict(t, newer, older); got != s.want {
			t.Errorf("%s to %s\ngot %s, want %s: %v", s.older, s.newer, got, s.want, changes(t, older, newer))
		}
		if found := changes(t, newer, newer); len(found) > 0 {
			t.Errorf("%s differs from itself: %v", s.newer, found)
		}
	}
}

func TestServers(t *testing.T) {
	// Each version is the route's path and then the URLs of the servers.
	wantVerdicts(t, func(version string) string {
		words := strings.Fields(version)
		var servers []string
		for _, url := range words[1:] {
			servers = append(servers, `{'url':'`+url+`'}`)
		}
		return document(`,'servers':[`+strings.Join(servers, ",")+`]`, words[0], "")
	}, []step{
		{"/a https://x/v1", "/a https://x/v2", "breaking breaking"},
		{"/a", "/a /v1", "breaking breaking"},
		{"/a", "/a https://x/", "same same"},
		{"/a https://x/v1", "/a https://y/v1/", "same same"},
		{"/a https://x/v1", "/v1/a https://x", "same same"},
		{"/a https://x/v1", "/v2/a https://x", "breaking breaking"},
		{"/a https://x/v1", "/a https://x/v2 https://x/v1", "same breaking"},
		{"/a https://x/v1 https://y/v2", "/a https://x/v2 https://y/v1", "breaking breaking"},
	})
}

func TestAnswers(t *testing.T) {
	const (
		id      = `'shape':{'id':{'type':'integer'}}`
		other   = `'shape':{'id':{'type':'string'}}`
		binary  = `'shape':{'v':{'type':'binary','in':'payload'}}`
		items   = `'shape':{'v':{'type':'integer','in':'payload'}}`
		ifMatch = `,'input':{'shape':{'if_match':{'type':'string','in':'header','optional':true}}}`
	)
	output := func(keys string) string { return `,'output':{` + keys + `}` }
	beside := func(keys string) string { return `,'answers':{'ok':{` + id + `},'other':{` + keys + `}}` }
	wantVerdicts(t, withAction, []step{
		{output(id), `,'answers':{'renamed':{` + id + `}}`, "same same"},
		{output(id), beside(`'status':201`), "breaking safe"},
		{output(id), beside(`'status':302`), "breaking safe"},
		{output(id), beside(`'status':404`), "breaking safe"},
		{output(id), beside(`'status':206`), "safe safe"},
		{output(id), beside(`'status':304`), "safe safe"},
		{output(id), beside(`'status':412`), "breaking safe"},
		{output(id) + ifMatch, beside(`'status':412`) + ifMatch, "safe safe"},
		{ifMatch, ifMatch + `,'raises':['precondition_failed']`, "safe safe"},
		{ifMatch, ifMatch + `,'raises':['conflict']`, "breaking safe"},
		{`,'security':['token']`, `,'security':['token'],'raises':['forbidden']`, "breaking safe"},
		{``, `,'raises':['precondition_failed']`, "breaking safe"},
		{beside(`'status':201,` + id), beside(`'status':201,` + other), "breaking breaking"},
		{beside(`'status':201`), beside(`'status':201,'shape':{'location':{'type':'string','in':'header'}}`), "safe breaking"},
		{output(id), output(`'status_range':'2XX',` + id), "breaking safe"},
		{beside(`'status':404,` + id), beside(`'status_range':'4XX',` + id), "breaking safe"},
		{beside(`'status':599,` + id), beside(`'status':599,` + other), "breaking breaking"},
		{beside(`'status_range':'4XX',` + id), beside(`'status_range':'default',` + id), "breaking safe"},
		{`,'answers':{'a':{'status':200},'b':{'status_range':'default'}}`, `,'answers':{'a':{'status':201},'b':{'status_range':'default'}}`, "breaking breaking"},
		{beside(`'status':409,` + id), output(id) + `,'raises':['conflict']`, "breaking breaking"},
		{beside(`'status':409`), output(id) + `,'raises':['conflict']`, "safe breaking"},

		{output(binary), output(`'file':true,` + binary), "safe safe"},
		{output(`'media_types':['image/png'],` + binary), output(`'media_types':['image/png','image/gif'],` + binary), "breaking safe"},
		{output(id), output(`'other_media_types':['text/csv'],` + id), "safe breaking"},
		{output(`'media_types':['a/b+json'],` + id), output(`'media_types':['a/b+json','a/c+json'],` + id), "safe breaking"},
		{output(binary) + ifMatch, output(`'file':true,` + binary), "safe safe"},
		{output(binary) + ifMatch, output(binary), "breaking safe"},
		{`,'answers':{'ok':{'file':true,` + binary + `},'same':{'status':304}}`, output(`'file':true,` + binary), "same safe"},
		{output(`'media_types':['text/event-stream'],` + binary), output(`'stream':'events',` + items), "safe breaking"},
		{output(`'media_types':['text/event-stream'],` + binary), output(`'stream':'lines',` + items), "breaking breaking"},
		{output(items), output(binary), "breaking breaking"},
		{output(items), output(`'stream':'lines',` + items), "breaking breaking"},
		{output(`'stream':'events',` + items), output(`'stream':'lines',` + items), "breaking breaking"},
		{output(`'stream':'events',` + items), output(`'stream':'events','shape':{'v':{'type':'number','in':'payload'}}`), "breaking safe"},
		{output(items), output(`'shape':{'v':{'type':'integer','in':'payload','optional':true}}`), "breaking same"},
	})
}

func TestInputs(t *testing.T) {
	const name = `'shape':{'name':{'type':'string'}}`
	list := func(place, keys string) string {
		return `'shape':{'v':{'type':'array','in':'` + place + `','of':{'type':'integer'}` + keys + `}}`
	}
	wantVerdicts(t, func(keys string) string { return withAction(`,'input':{` + keys + `}`) }, []step{
		{name, `'other_media_types':['text/xml'],` + name, "safe breaking"},
		{`'media_types':['application/json'],'other_media_types':['multipart/form-data'],` + name, name, "breaking breaking"},
		{name, `'unknown_query':'ignore',` + name, "safe breaking"},
		{`'shape':{}`, `'shape':{'at':{'type':'date','read_only':true}}`, "safe safe"},
		{`'shape':{'v':{'type':'date','in':'payload','optional':true}}`, `'shape':{'v':{'type':'date','in':'payload'}}`, "breaking same"},
		{list("query", ``), list("query", `,'comma':true`), "safe breaking"},
		{list("query", `,'comma':true`), list("query", `,'comma':true,'separator':'|'`), "breaking breaking"},
		{list("header", ``), list("header", `,'comma':true`), "same same"},
		{`'shape':{'v':{'type':'integer','in':'header'}}`, list("header", `,'min':1,'max':1`), "safe breaking"},
		{`'shape':{'v':{'type':'string','in':'header'}}`, `'shape':{'v':{'type':'array','in':'header','of':{'type':'string'}}}`, "breaking breaking"},
		{`'shape':{'v':{'type':'date','in':'header','as':'x-day'}}`, `'shape':{'v':{'type':'date','in':'header','as':'X-Day'}}`, "same same"},
	})
}

func TestSecurity(t *testing.T) {
	wantVerdicts(t, func(list string) string { return withAction(`,'security':[` + list + `]`) }, []step{
		{``, `'token'`, "breaking safe"},
		{``, `'token',{}`, "safe safe"},
		{`'token'`, `'token',{}`, "safe breaking"},
		{`'token'`, `'key','token'`, "safe breaking"},
		{`'token','key'`, `'key','token'`, "same same"},
		{`'token'`, `'admin'`, "breaking breaking"},
		{`'token'`, `{'token':[],'key':[]}`, "breaking safe"},
		{`'token'`, `{'token':['read']}`, "breaking safe"},
		{`{'token':['read']}`, `{'token':['read','write']}`, "breaking safe"},
		{`{'token':['write','read']}`, `{'token':['read','write']}`, "same same"},
		{`'key'`, `'key',{'token':['read']}`, "safe breaking"},
	})
}

func TestSchemes(t *testing.T) {
	oauth := func(flows string) string { return `a {'type':'oauth2','flows':{` + flows + `}}` }
	const password = `'password':{'token_url':'/t'}`
	// Each version is the name of the route's scheme, and its definition.
	wantVerdicts(t, func(version string) string {
		name, scheme, _ := strings.Cut(version, " ")
		return document(fmt.Sprintf(`,'security_schemes':{'%s':%s}`, name, scheme), "/", `,'security':['`+name+`']`)
	}, []step{
		{`a {'type':'bearer'}`, `b {'type':'bearer','description':'d'}`, "same same"},
		{`a {'type':'bearer'}`, `a {'type':'basic'}`, "breaking breaking"},
		{`a {'type':'api_key','in':'header','name':'X-API-Key'}`, `a {'type':'api_key','in':'header','name':'X-Api-Key'}`, "same same"},
		{`a {'type':'api_key','in':'query','name':'Key'}`, `a {'type':'api_key','in':'query','name':'key'}`, "breaking breaking"},
		{`a {'type':'api_key','in':'query','name':'key'}`, `a {'type':'api_key','in':'cookie','name':'key'}`, "breaking breaking"},
		{`a {'type':'bearer'}`, oauth(password), "safe safe"},
		{`a {'type':'openid_connect','url':'/a'}`, oauth(password), "breaking breaking"},
		{`a {'type':'openid_connect','url':'/a'}`, `a {'type':'openid_connect','url':'/b'}`, "breaking breaking"},
		{oauth(password), oauth(password + `,'implicit':{'authorization_url':'/a'}`), "safe breaking"},
		{oauth(password), oauth(`'password':{'token_url':'/other'}`), "breaking breaking"},
		{oauth(password), oauth(`'password':{'token_url':'/t','refresh_url':'/r'}`), "same breaking"},
		{oauth(password), oauth(`'password':{'token_url':'/t','scopes':{'read':''}}`), "safe breaking"},
	})
}

func TestErrorsAndSettings(t *testing.T) {
	busy := func(shape string) string { return `,'errors':{'busy':{'status':429` + shape + `}}` }
	wait := func(keys string) string { return busy(`,'fields':{'shape':{'wait':{'type':'integer'` + keys + `}}}`) }
	wantVerdicts(t, func(keys string) string {
		return document(keys, "/", `,'raises':['busy'],'output':{'shape':{'at':{'type':'datetime'}}}`)
	}, []step{
		{busy(``), wait(``), "safe breaking"},
		{busy(``), wait(`,'in':'header'`), "safe breaking"},
		{wait(`,'max':5`), wait(``), "breaking safe"},
		{busy(``), `,'errors':{'busy':{'status':503}}`, "breaking breaking"},
		{busy(``), busy(``) + `,'invalid_status':422`, "breaking breaking"},
		{busy(``), busy(``) + `,'error_body':{'type':{'type':'string'}}`, "breaking breaking"},
		{busy(``), busy(``) + `,'time_precision':'1ms'`, "safe breaking"},
		{busy(``) + `,'time_precision':'1s'`, busy(``) + `,'time_precision':'1ms'`, "breaking breaking"},
		{busy(``) + `,'limits':{'depth':5}`, busy(``) + `,'limits':{'depth':6}`, "safe breaking"},
	})
}

func TestChangesSayWhereAndWhat(t *testing.T) {
	answers := func(key string) string {
		return withAction(`,'answers':{'ok':{},'made':{'status':201,'shape':{'` + key + `':{'type':'date'}}}}`)
	}
	for _, tc := range []step{
		{answers(`a\u001b[2J`), answers("b"), `[breaking  POST /things/:id answer 201 body a\x1b[2J: was removed safe      POST /things/:id answer 201 body b: was added, and is required]`},
		{withAction(``), withAction(`,'output':{'status':202}`), `[breaking  POST /things/:id: the status changed from 204 to 202]`},
		{document(``, "/a", ``), document(`,'servers':[{'url':'/v2'}]`, "/a", ``), `[breaking  API: the base path changed from / to /v2]`},
		{withAction(`,'security':['key']`), withAction(``), `[safe      POST /things/:id: the route now admits a request without a credential]`},
	} {
		if got := fmt.Sprint(changes(t, tc.older, tc.newer)); got != tc.want {
			t.Errorf("got  %s\nwant %s", got, tc.want)
		}
	}
}

func TestAStringTakesNoFile(t *testing.T) {
	const binary, text = `{'shape':{'v':{'type':'binary'}}}`, `{'shape':{'v':{'type':'string'}}}`
	wantVerdicts(t, withAction, []step{{`,'input':` + binary, `,'input':` + text, "breaking breaking"}})
}
