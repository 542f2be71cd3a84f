package typescript

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
)

// This file writes the table that tells a client's runtime how to call each route.
// client_runtime.ts explains its keys, under RouteSpec.

// An objectLiteral is the members of an object in source text.
type objectLiteral []string

// add adds a member, unless its value is empty.
func (o *objectLiteral) add(name, value string) {
	if value != "" {
		*o = append(*o, ownKey(name)+": "+value)
	}
}

func (o *objectLiteral) addFlag(name string, flag bool) {
	if flag {
		o.add(name, "true")
	}
}

// filled returns the object's text, or "" if it has no members.
func (o objectLiteral) filled() string {
	if len(o) == 0 {
		return ""
	}
	return o.String()
}

func (o objectLiteral) String() string {
	if len(o) > 0 && fitsLine(o) {
		return "{ " + strings.Join(o, ", ") + " }"
	}
	return block("{", o, ",", "}")
}

func filledList(items []string) string {
	if len(items) == 0 {
		return ""
	}
	return list(items)
}

func (w clientWriter) routes() string {
	var table objectLiteral
	for _, operation := range w.catalog.Operations {
		table.add(operation.Name, w.route(operation))
	}
	return "const routes = " + table.String() + " satisfies { [action: string]: " + w.name("RouteSpec") + " };\n"
}

func (w clientWriter) route(o *catalog.Operation) string {
	var route, answers objectLiteral
	route.add("method", quote(o.Method))
	route.add("path", pathSpec(o.Action))
	route.add("query", shapesOf(o.Input.FieldsIn(model.Query), 0).filled())
	route.add("headers", shapesOf(o.Input.FieldsIn(model.Header), 0).filled())
	route.add("cookies", shapesOf(o.Input.FieldsIn(model.Cookie), 0).filled())
	route.add("body", bodySpec(o).filled())
	route.add("accept", filledList(quoteAll(acceptable(o))))
	for _, response := range o.Responses {
		answers.add(response.Key, w.answerSpec(o, response).String())
	}
	route.add("answers", answers.String())
	return route.String()
}

func pathSpec(action *model.Action) string {
	var parts []string
	fields := action.PathFields()
	for _, segment := range action.Segments {
		if segment.Kind == model.Fixed {
			parts = append(parts, quote((&url.URL{Path: segment.Text}).EscapedPath()))
			continue
		}
		var param objectLiteral
		param.add("name", quote(segment.Text))
		param.addFlag("rest", segment.Kind == model.Rest)
		parts = append(parts, slices.Concat(param, shapeOf(fields[0].Type, 0)).String())
		fields = fields[1:]
	}
	return list(parts)
}

// bodySpec picks JSON wherever it can, since that spells every value.
func bodySpec(o *catalog.Operation) objectLiteral {
	var spec objectLiteral
	body, mediaTypes := o.Part("Body"), o.Input.MediaTypes
	if body == nil {
		return nil
	}
	if body.Raw {
		spec.add("raw", quote(model.Concrete(mediaTypes[0])))
		return spec
	}
	json := slices.IndexFunc(mediaTypes, model.IsJSON)
	if json >= 0 {
		spec.add("json", quote(mediaTypes[json]))
	}
	switch {
	case json >= 0 && !body.TakesFiles:
		return spec
	case body.TakesFiles || !slices.Contains(mediaTypes, model.Form):
		spec.add("form", quote(model.Multipart))
	default:
		spec.add("form", quote(model.Form))
	}
	spec.add("shape", keyShapes(body.Type, 0).String())
	return spec
}

// The kinds of body that the runtime reads.
const (
	noBody      = "none"
	jsonBody    = "json"
	problemBody = "problem"
	blobBody    = "blob"
	eventsBody  = "events"
	linesBody   = "lines"
)

func bodyKind(o *catalog.Operation, outcome catalog.Outcome) string {
	switch {
	case outcome.Body == nil || o.Method == http.MethodHead:
		return noBody
	case outcome.Body.Raw:
		return blobBody
	case outcome.MediaTypes[0] == model.EventStream:
		return eventsBody
	case outcome.MediaTypes[0] == model.NDJSON:
		return linesBody
	}
	return jsonBody
}

// askable returns the other media types in which a caller can ask for an outcome.
func askable(o *catalog.Operation, outcome catalog.Outcome) []string {
	if outcome.Answer == nil || outcome.Answer.IsError() || bodyKind(o, outcome) != jsonBody {
		return nil
	}
	return outcome.OtherMediaTypes
}

func (w clientWriter) answerSpec(o *catalog.Operation, response *catalog.Response) objectLiteral {
	var kinds, others []string
	var headers []*model.Field
	for _, outcome := range response.Outcomes {
		kind := bodyKind(o, outcome)
		if kind == jsonBody && w.catalog.IsProblem(outcome.Body) {
			kind = problemBody
		}
		kinds, others = withChoices(kinds, kind), withChoices(others, askable(o, outcome)...)
		if outcome.Headers != nil {
			headers = append(headers, outcome.Headers.Type.Fields...)
		}
	}
	var spec objectLiteral
	if !slices.Equal(kinds, []string{noBody}) {
		spec.add("body", list(quoteAll(kinds)))
	}
	spec.add("others", filledList(quoteAll(others)))
	spec.add("headers", headerTypes(headers).filled())
	return spec
}

// headerTypes lists what each header's text is to be read as. A header that is
// required but absent is null or an empty list, which have no text.
func headerTypes(headers []*model.Field) objectLiteral {
	var types objectLiteral
	seen := map[string]bool{}
	for _, header := range headers {
		if seen[header.Wire] {
			continue
		}
		seen[header.Wire] = true
		kinds := jsonKinds(header.Type)
		switch {
		case !header.Required(model.Output):
		case header.Type.HoldsNull():
			kinds = append(kinds, "null")
		case slices.Contains(kinds, "array"):
			kinds = append(kinds, "required")
		}
		types.add(header.Wire, list(quoteAll(kinds)))
	}
	return types
}

// jsonKinds returns the kinds of a header's values, and of their items.
func jsonKinds(t *model.Type) (kinds []string) {
	for _, base := range catalog.Alternatives(t) {
		kinds = withChoices(kinds, typeOf(base))
		if base.Kind == model.Array {
			kinds = withChoices(withChoices(kinds, "array"), jsonKinds(base.Of)...)
		}
	}
	return slices.DeleteFunc(kinds, func(kind string) bool { return kind == "object" })
}
