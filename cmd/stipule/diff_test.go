package main

import "testing"

// withAction returns a document with one action, GET /things, and more keys.
func withAction(keys string) string {
	return `{"stipule":2,"info":{"title":"t","version":"1"},"security_schemes":{"token":{"type":"bearer"}},
		"contracts":{"things":{"actions":{"list":{"method":"GET","path":"/things"` + keys + `}}}}}`
}

func TestDiff(t *testing.T) {
	loose := withAction(`,"input":{"shape":{"v":{"type":"integer"}}}`)
	tight := withAction(`,"input":{"shape":{"v":{"type":"integer","max":5}}}`)
	stipule(t, loose, "diff", "-", fileWith(t, tight)).want(t, 1, "breaking  GET /things query v: changed max from none to 5\n", "1 of which")
	stipule(t, tight, "diff", "--json", "-", fileWith(t, loose)).want(t, 0, `"breaking": false`, "1 change, 0 of which")
	stipule(t, tight, "diff", "--json", "-", fileWith(t, tight)).want(t, 0, "[]\n", "0 changes")
}
