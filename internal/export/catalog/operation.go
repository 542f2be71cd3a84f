package catalog

import (
	"slices"

	"github.com/stipule-go/stipule/internal/model"
)

// An Operation is an action with an entry for each part that it has.
type Operation struct {
	*model.Action
	Name        string // the start of its parts' names
	OperationID string // the action's own, or else one from its name
	Parts       []Part
	Responses   []*Response
}

// A Part is one place of a request or an answer.
type Part struct {
	// Role is Path, Query, Headers, Cookies or Body in a request. In an answer it
	// is Output, Item (of a stream) or OutputHeaders, and in an error Body or Headers.
	Role   string
	Answer *model.Answer // nil in a request or an error
	*Entry
}

// Part returns the entry of a request's part, or nil.
func (o *Operation) Part(role string) *Entry { return find(o.Parts, nil, role) }

func find(parts []Part, answer *model.Answer, roles ...string) *Entry {
	for _, part := range parts {
		if part.Answer == answer && slices.Contains(roles, part.Role) {
			return part.Entry
		}
	}
	return nil
}

// A NamedError is a raised error that has fields of its own. It has a Body if
// they add to the API's error body, and Headers if there are any.
type NamedError struct {
	model.Error
	Parts []Part
}

func (c *Catalog) operation(action *model.Action) *Operation {
	name, in := c.names.operations[action], action.Input
	o := &Operation{Action: action, Name: name.stem, OperationID: name.id}
	o.Parts = c.nameParts(o.Name,
		Part{Role: "Path", Entry: &Entry{Type: closedObject(action.PathFields()), InText: true}},
		Part{Role: "Query", Entry: &Entry{Type: queryObject(in), InText: true}},
		Part{Role: "Headers", Entry: &Entry{Type: openObject(in.FieldsIn(model.Header)), InText: true}},
		Part{Role: "Cookies", Entry: &Entry{Type: openObject(in.FieldsIn(model.Cookie)), InText: true}},
		Part{Role: "Body", Entry: &Entry{Type: in.Body, Raw: in.IsRaw(), TakesFiles: takesFiles(in)}},
	)
	for _, answer := range action.Answers {
		role := "Output"
		if answer.IsStream() {
			role = "Item"
		}
		o.Parts = append(o.Parts, c.nameParts(o.Name+identifier(answer.Name),
			Part{role, answer, &Entry{Type: answer.Body, Direction: model.Output, Raw: answer.IsRaw()}},
			Part{"OutputHeaders", answer, &Entry{Type: openObject(answer.FieldsIn(model.Header)), Direction: model.Output}},
		)...)
	}
	return o
}

func takesFiles(input *model.Block) bool {
	return !input.IsRaw() && input.Accepts(model.Multipart) && slices.ContainsFunc(input.Body.Base().FieldsFor(model.Input), HoldsFiles)
}

// nameParts returns the parts that have a type, each with a name.
func (c *Catalog) nameParts(stem string, parts ...Part) []Part {
	parts = slices.DeleteFunc(parts, func(p Part) bool { return p.Type == nil })
	for _, part := range parts {
		part.Name = c.names.claim(stem + part.Role)
		part.Component = part.Name
	}
	return parts
}

// closedObject returns an object of fields, or nil if there are none.
func closedObject(fields []*model.Field) *model.Type {
	if len(fields) == 0 {
		return nil
	}
	return &model.Type{Kind: model.Object, Fields: fields}
}

func openObject(fields []*model.Field) *model.Type {
	object := closedObject(fields)
	if object != nil {
		object.IgnoreUnknown = true
	}
	return object
}

func queryObject(input *model.Block) *model.Type {
	if input.IgnoreUnknownQuery {
		return openObject(input.FieldsIn(model.Query))
	}
	return closedObject(input.FieldsIn(model.Query))
}

func (c *Catalog) listErrors() {
	if body := c.api.ErrorBody; body.Kind == model.Reference {
		c.Error = c.visit(body.Target.Type, model.Output, c.names.of(body.Target), false)
	} else {
		c.Error = c.visit(body, model.Output, c.names.claim("ErrorBody"), false)
	}
	for _, raised := range errorsWithFields(c.api) {
		body := &Entry{Direction: model.Output}
		if raised.Whole.Body != c.api.ErrorBody {
			body.Type = raised.Whole.Body
		}
		headers := &Entry{Type: openObject(raised.Whole.FieldsIn(model.Header)), Direction: model.Output}
		parts := c.nameParts(identifier(raised.Code)+"Error", Part{Role: "Body", Entry: body}, Part{Role: "Headers", Entry: headers})
		c.descendParts(parts)
		c.Errors = append(c.Errors, &NamedError{raised, parts})
	}
}

// errorsWithFields returns each raised error that has fields once.
func errorsWithFields(api *model.API) []model.Error {
	var all []model.Error
	for _, action := range api.Actions {
		for _, raised := range action.Raises {
			if raised.Whole != nil && !slices.Contains(all, raised) {
				all = append(all, raised)
			}
		}
	}
	return all
}
