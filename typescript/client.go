package typescript

import (
	_ "embed"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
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

// declaration is that of [Types], but that a client sends and receives files as blobs.
func (w clientWriter) declaration(entry *catalog.Entry) string {
	blob := global(w.catalog, "Blob")
	switch {
	case entry.Raw && entry.Direction == model.Input:
		return jsDoc(entry.Type) + "export type " + entry.Name + " = " + blob + " | " + global(w.catalog, "Uint8Array") + ";\n"
	case entry.Raw:
		return jsDoc(entry.Type) + "export type " + entry.Name + " = " + blob + ";\n"
	case entry.TakesFiles:
		return jsDoc(entry.Type) + "export type " + entry.Name + " = " + w.bodyWithFiles(entry.Type) + ";\n"
	}
	return w.types.declaration(entry)
}

// bodyWithFiles lets each binary at the top of a body be a Blob as well as base64.
func (w clientWriter) bodyWithFiles(body *model.Type) string {
	var members []string
	for _, field := range body.Base().FieldsFor(model.Input) {
		choices := w.types.choices(field.Type, model.Input)
		if catalog.HoldsFiles(field) {
			files := global(w.catalog, "Blob")
			if field.Type.Base().Kind == model.Array {
				files += "[]"
			}
			choices = slices.Insert(choices, 0, files)
		}
		members = append(members, w.types.member(field, choices, model.Input))
	}
	if body.Base().Of != nil {
		members = append(members, "[key: string]: unknown")
	}
	object := block("{", members, ";", "}")
	if body.NullOnWire(model.Input) {
		return object + " | null"
	}
	return object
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

// acceptable returns the media types that a caller can choose from, the usual one
// first, or nil if there is no choice.
func acceptable(o *catalog.Operation) []string {
	var usual, others []string
	for _, answer := range o.Answers {
		if len(answer.OtherMediaTypes) > 0 && !answer.IsError() {
			usual = withChoices(usual, answer.MediaTypes[0])
			others = withChoices(others, answer.OtherMediaTypes...)
		}
	}
	return withChoices(usual, others...)
}

// acceptParameter declares TAccept, if the type of the data depends on what is asked for.
func acceptParameter(o *catalog.Operation) string {
	mediaTypes := quoteAll(acceptable(o))
	if len(mediaTypes) == 0 {
		return ""
	}
	return "<TAccept extends " + strings.Join(mediaTypes, " | ") + " = " + mediaTypes[0] + ">"
}

func quoteAll(texts []string) []string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = quote(text)
	}
	return quoted
}

// isRequired reports whether a caller must give a part. A browser adds cookies itself.
func isRequired(o *catalog.Operation, role string) bool {
	part := o.Part(role)
	switch {
	case part == nil || role == "Cookies":
		return false
	case role == "Body":
		return o.Input.BodyRequired()
	}
	return slices.ContainsFunc(part.Type.Fields, func(field *model.Field) bool { return field.Required(model.Input) })
}

var requestRoles = []string{"Path", "Query", "Headers", "Cookies", "Body"}

func needsValues(o *catalog.Operation) bool {
	return slices.ContainsFunc(requestRoles, func(role string) bool { return isRequired(o, role) })
}

func (w clientWriter) requestType(o *catalog.Operation) string {
	var members []string
	for _, role := range requestRoles {
		values := w.partType(o.Part(role), role)
		switch {
		case isRequired(o, role):
			members = append(members, strings.ToLower(role)+": "+values)
		case values != "":
			members = append(members, strings.ToLower(role)+"?: "+values+" | undefined")
		}
	}
	if acceptable(o) != nil {
		members = append(members, "accept?: TAccept | undefined")
	}
	members = append(members, "signal?: "+global(w.catalog, "AbortSignal")+" | undefined")
	return "export interface " + w.name(o.Name+"Request") + acceptParameter(o) + " " + block("{", members, ";", "}") + "\n"
}

// partType returns the type of a request's part, or "". Any request may have more
// headers than it declares.
func (w clientWriter) partType(part *catalog.Entry, role string) string {
	switch {
	case role == "Headers" && part == nil:
		return w.name("HeaderValues")
	case role == "Headers":
		return part.Name + " | (" + part.Name + " & { [name: string]: unknown })"
	case part == nil:
		return ""
	}
	return part.Name
}

func (w clientWriter) resultType(o *catalog.Operation) string {
	var choices, declared []string
	// Exact statuses come first and "default" last, since each hides those after it.
	for _, response := range slices.SortedStableFunc(slices.Values(o.Responses), func(a, b *catalog.Response) int { return breadth(a.Key) - breadth(b.Key) }) {
		statuses := w.statuses(response.Key, declared)
		for _, outcome := range response.Outcomes {
			for _, status := range statuses {
				choices = withChoices(choices, w.outcomeType(o, status, outcome))
			}
		}
		for _, status := range w.statuses(response.Key, nil) {
			declared = append(declared, status.text)
		}
	}
	choices = append(choices, w.name("ApiUndeclared")+"<"+strings.Join(declared, " | ")+">")
	return "export type " + w.name(o.Name+"Result") + acceptParameter(o) + " =" + spaced(anyOf(choices)) + ";\n"
}

func breadth(key string) int {
	if key == model.AnyStatus {
		return 3
	}
	return strings.Count(key, "X")
}

// A statusType is the type of some statuses that are all successes, or none.
type statusType struct {
	text string
	ok   bool
}

func (w clientWriter) statuses(key string, except []string) []statusType {
	rangeOf := func(firstDigits string) string {
		arguments := []string{firstDigits}
		if len(except) > 0 {
			arguments = append(arguments, strings.Join(except, " | "))
		}
		return w.name("StatusRange") + "<" + strings.Join(arguments, ", ") + ">"
	}
	if key == model.AnyStatus {
		return []statusType{{rangeOf("2"), true}, {rangeOf("3 | 4 | 5"), false}}
	}
	if _, err := strconv.Atoi(key); err != nil {
		return []statusType{{rangeOf(key[:1]), key[0] == '2'}}
	}
	return []statusType{{key, key[0] == '2'}}
}

func (w clientWriter) outcomeType(o *catalog.Operation, status statusType, outcome catalog.Outcome) string {
	arguments := []string{status.text, w.dataType(o, outcome)}
	if outcome.Headers != nil {
		arguments = append(arguments, outcome.Headers.Name)
	}
	kind := "ApiFailure"
	if status.ok {
		kind = "ApiSuccess"
	}
	return w.name(kind) + "<" + strings.Join(arguments, ", ") + ">"
}

func (w clientWriter) dataType(o *catalog.Operation, outcome catalog.Outcome) string {
	iterable := global(w.catalog, "AsyncIterable")
	switch bodyKind(o, outcome) {
	case noBody:
		return "undefined"
	case eventsBody:
		return iterable + "<" + w.name("ApiEvent") + "<" + outcome.Body.Name + ">>"
	case linesBody:
		return iterable + "<" + outcome.Body.Name + ">"
	}
	if others := askable(o, outcome); others != nil {
		return "TAccept extends " + strings.Join(quoteAll(others), " | ") + " ? " + global(w.catalog, "Blob") + " : " + outcome.Body.Name
	}
	return outcome.Body.Name
}
