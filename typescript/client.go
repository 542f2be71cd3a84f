package typescript

import (
	_ "embed"
	"regexp"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// clientRuntime is the part of a client that is the same for every API.
//
//go:embed client_runtime.ts
var clientRuntime string

// A clientWriter writes one client: the API's types, a request and a result type
// for each action, createClient, the table of routes, and clientRuntime.
type clientWriter struct {
	catalog *catalog.Catalog
	types   typeWriter
	// renamed has the name in this module of each type that the client adds. The
	// API's own types keep theirs.
	renamed map[string]string
	taken   map[string]bool
}

var runtimeType = regexp.MustCompile(`(?m)^(?:export )?(?:interface|type) (\w+)`)

func client(c *catalog.Catalog) []byte {
	w := clientWriter{catalog: c, types: typeWriter{catalog: c}, renamed: map[string]string{}, taken: map[string]bool{}}
	for _, match := range runtimeType.FindAllStringSubmatch(clientRuntime, -1) {
		w.name(match[1])
	}
	blocks := []string{header + "/// <reference lib=\"es2020\" />\n", w.createClient(), declarations(c, w.declaration)}
	for _, operation := range c.Operations {
		blocks = append(blocks, w.requestType(operation), w.resultType(operation))
	}
	return []byte(strings.Join(append(blocks, w.routes(), w.runtime()), "\n"))
}

// name returns what one of the client's own types is called in this module.
func (w clientWriter) name(wanted string) string {
	if w.renamed[wanted] == "" {
		name := names.Unused(wanted, "", func(name string) bool { return w.catalog.Declares(name) || w.taken[name] })
		w.renamed[wanted], w.taken[name] = name, true
	}
	return w.renamed[wanted]
}

var (
	commentOrName  = regexp.MustCompile(`(?s)/\*\*.*?\*/|// [^\n]*|\b[A-Z]\w+`)
	runtimeGlobals = strings.Fields(`AbortSignal Array AsyncGenerator Blob Error Exclude File FormData Headers JSON Map Math Number Object
		Promise RegExp Request RequestInit Response String TextDecoder TypeError Uint8Array URL`)
)

// runtime returns clientRuntime with names that the API's types do not hide.
func (w clientWriter) runtime() string {
	return commentOrName.ReplaceAllStringFunc(clientRuntime, func(word string) string {
		switch {
		case w.renamed[word] != "":
			return w.renamed[word]
		case slices.Contains(runtimeGlobals, word):
			return global(w.catalog, word)
		}
		return word
	})
}

// createClient writes the function that users call. It groups the actions by
// contract; one that has none stands at the top.
func (w clientWriter) createClient() string {
	var order []string
	groups := map[string][]*catalog.Operation{}
	for _, operation := range w.catalog.Operations {
		if groups[operation.Contract] == nil {
			order = append(order, operation.Contract)
		}
		groups[operation.Contract] = append(groups[operation.Contract], operation)
	}
	var members []string
	top := newKeys()
	for _, contract := range order {
		if contract == "" {
			members = append(members, w.methods(groups[contract], top)...)
		} else {
			members = append(members, top.claim(contract)+": "+block("{", w.methods(groups[contract], newKeys()), ",", "}"))
		}
	}
	call := "const call = caller(options);"
	if len(members) == 0 {
		call = "void [caller(options), routes];"
	}
	body := block("{", []string{call, "return " + block("{", members, ",", "}") + ";"}, "", "}")
	return "/** Returns a client. A call rejects only if a value can't be sent or the server can't be reached. */\n" +
		"export function createClient(options: " + w.name("ClientOptions") + ") " + body + "\n\n" +
		"export type " + w.name("ApiClient") + " = " + global(w.catalog, "ReturnType") + "<typeof createClient>;\n"
}

// keys hands out the keys of one object, in camel case.
type keys map[string]bool

// newKeys leaves out "then", which would make await take the object for a promise.
func newKeys() keys { return keys{"then": true} }

func (k keys) claim(name string) string {
	name = names.Unused(names.Format(name, "camel"), "", func(name string) bool { return k[name] })
	k[name] = true
	return ownKey(name)
}

func (w clientWriter) methods(operations []*catalog.Operation, keys keys) []string {
	methods := make([]string, len(operations))
	for i, o := range operations {
		about := lines(commentEscaper.Replace(strings.TrimSpace(headingOf(o) + "\n\n" + o.Description)))
		if o.Deprecated {
			about = append(about, "@deprecated")
		}
		request, result, generic := w.name(o.Name+"Request"), w.name(o.Name+"Result"), acceptParameter(o)
		if generic != "" {
			request, result = request+"<TAccept>", result+"<TAccept>"
		}
		colon := "?: "
		if needsValues(o) {
			colon = ": "
		}
		methods[i] = comment(about) + keys.claim(o.Action.Name) + ": " + generic + "(request" + colon + request + ") => call<" + result + ">(routes." + o.Name + ", request)"
	}
	return methods
}
