package typescript

import (
	"slices"
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
)

// This file writes the types of a client's requests and results.

// declaration is that of [Types], but for files, which are blobs, and for values
// that can't be sent.
func (w clientWriter) declaration(entry *catalog.Entry) string {
	blob := global(w.catalog, "Blob")
	switch {
	case entry.Raw && entry.Direction == model.Input:
		return jsDoc(entry.Type) + "export type " + entry.Name + " = " + blob + " | " + global(w.catalog, "Uint8Array") + ";\n"
	case entry.Raw:
		return jsDoc(entry.Type) + "export type " + entry.Name + " = " + blob + ";\n"
	case entry.TakesFiles:
		return jsDoc(entry.Type) + "export type " + entry.Name + " = " + w.bodyWithFiles(entry.Type) + ";\n"
	case entry.InText:
		return "export interface " + entry.Name + " " + w.textFields(entry.Type) + "\n"
	}
	return w.types.declaration(entry)
}

// textFields leaves out null where the server would take its text for a string.
func (w clientWriter) textFields(part *model.Type) string {
	var members []string
	for _, field := range part.Fields {
		choices := w.types.choices(field.Type, model.Input)
		if field.Type.IsFreeText() && field.Type.NullOnWire(model.Input) {
			choices = w.withoutNull(field.Type, choices)
		}
		members = append(members, w.types.member(field, choices, model.Input))
	}
	return block("{", members, ";", "}")
}

func (w clientWriter) withoutNull(t *model.Type, choices []string) []string {
	if t.Kind == model.String {
		return []string{"string"}
	}
	return []string{global(w.catalog, "NonNullable") + "<" + strings.Join(choices, " | ") + ">"}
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
