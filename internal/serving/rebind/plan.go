// Package rebind gives checked values to a handler that binds the request itself.
//
// Such a handler is a second reader of the request. Echo's Bind fills one struct
// from the path, the query and the body, the last of them winning, and it knows
// fewer spellings than a contract does. So after it has run, each field that the
// contract declares is set to what was checked for it.
package rebind

import (
	"reflect"
	"slices"
	"sync"

	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/model"
)

// A Binder serves the handlers of one action. It is safe for concurrent use.
type Binder struct {
	action        *model.Action
	invalidStatus int
	leavesParams  bool     // the route has a parameter that is no field
	hasReadOnly   bool     // somewhere in the body
	plans         sync.Map // reflect.Type to *plan, made on first use
}

// New returns the binder of an action.
func New(api *model.API, action *model.Action) *Binder {
	return &Binder{
		action: action, invalidStatus: api.InvalidStatus,
		leavesParams: len(action.Params()) > len(action.Input.FieldsIn(model.Path)),
		hasReadOnly:  hasReadOnly(action.Input.Body, map[*model.Type]bool{}),
	}
}

// A plan says where the declared fields are in one Go type.
type plan struct {
	// whole reads into a Go type that is no struct. It is nil if that can't be done.
	whole *codec.Reader
	// parts has the struct itself, and then each struct in it that echo looks into.
	parts []part
	// leavesBody says that the struct is meant for a body that is no plain object.
	leavesBody bool
	// isDirect says that the first part's reader alone fills all that is declared.
	isDirect bool
}

// A part is a struct with the declared fields that it has.
type part struct {
	index  []int
	goType reflect.Type
	reader *codec.Reader
	fields []field
}

// A field is a declared field with the Go field that is meant for it.
type field struct {
	*model.Field
	goField *gotype.Field
	// parsesItself says that the Go type has one of echo's methods for parameters.
	parsesItself bool
}

func (b *Binder) planFor(t reflect.Type) *plan {
	known, found := b.plans.Load(t)
	if !found {
		known, _ = b.plans.LoadOrStore(t, newPlan(b.action.Input, t))
	}
	return known.(*plan)
}

var lenient = bind.Options{Lenient: true}

func newPlan(input *model.Block, t reflect.Type) *plan {
	if t.Kind() != reflect.Struct {
		return &plan{whole: wholeReader(input, t)}
	}
	fields, isFlat := flatFields(input, t)
	p := &plan{leavesBody: !isFlat}
	p.addPart(nil, t, fields)
	p.isDirect = len(p.parts) == 1 && isFlat && !slices.ContainsFunc(p.parts[0].fields, func(f field) bool { return f.parsesItself })
	return p
}

// wholeReader reads the payload if there is one, and else every field.
func wholeReader(input *model.Block, t reflect.Type) *codec.Reader {
	fields := input.Object.Fields
	if input.Payload != nil {
		fields = []*model.Field{input.Payload}
	}
	reader, mismatches := codec.NewRereader(blockOf(fields), t, lenient)
	if mismatches != nil || gotype.IsAny(t) {
		return nil
	}
	return reader
}

// flatFields returns the fields of an input, with those of a payload in place of
// that, as Bind has them in one struct. The body's come first, so that they get
// the first choice of names. It reports false if a payload has no such fields.
func flatFields(input *model.Block, t reflect.Type) (fields []*model.Field, isFlat bool) {
	isFlat = true
	switch payload := input.Payload; {
	case input.Body == nil:
	case payload != nil && input.Body.Base().Field(payload.Name) == nil && bind.FieldsFor(t, payload)[0] != nil:
		fields = append(fields, payload)
	case input.Body.Base().Kind != model.Object:
		isFlat = false
	default:
		for _, declared := range input.Body.Base().Fields {
			inBody := *declared
			inBody.In, inBody.Optional = model.Body, true // the whole payload may be absent
			fields = append(fields, &inBody)
		}
	}
	for _, declared := range input.Object.Fields {
		if declared.In != model.Body && declared.In != model.Payload {
			fields = append(fields, declared)
		}
	}
	return fields, isFlat
}

// blockOf returns a block that reads some fields of a checked request, and ignores the rest.
func blockOf(fields []*model.Field) *model.Block {
	travelling := slices.DeleteFunc(slices.Clone(fields), func(f *model.Field) bool { return f.ReadOnly })
	block := &model.Block{Object: &model.Type{Kind: model.Object, Fields: travelling, IgnoreUnknown: true}, IgnoreUnknownQuery: true}
	if payloads := block.FieldsIn(model.Payload); len(payloads) > 0 {
		block.Payload, block.Body = payloads[0], payloads[0].Type
	} else if keys := block.FieldsIn(model.Body); len(keys) > 0 {
		block.Body = &model.Type{Kind: model.Object, Fields: keys, IgnoreUnknown: true}
	}
	return block
}

// addPart adds the struct at an index, and then the structs in it that may hold
// the fields that it lacks.
func (p *plan) addPart(index []int, t reflect.Type, declared []*model.Field) {
	added := part{index: index, goType: t}
	var found, missing []*model.Field
	for i, match := range bind.FieldsFor(t, declared...) {
		// Echo fills the fields of an inner struct by their tags only.
		if match == nil || match.Unsettable || index != nil && match.PlaceNames() == nil {
			missing = append(missing, declared[i])
			continue
		}
		found = append(found, declared[i])
		added.fields = append(added.fields, field{declared[i], match, parsesItself(match.Type)})
	}
	if index == nil || found != nil {
		var mismatches []string
		added.reader, mismatches = codec.NewRereader(blockOf(found), t, lenient)
		if mismatches == nil {
			p.parts = append(p.parts, added)
		}
	}
	for _, inner := range slices.Concat(gotype.Fields(t), innerOutsideJSON(t)) {
		isTaken := slices.ContainsFunc(added.fields, func(f field) bool { return slices.Equal(f.goField.Index, inner.Index) })
		if missing != nil && !isTaken && !inner.BehindPointer && inner.Type.Kind() == reflect.Struct && !kinds.IsUsual(inner.Type) {
			p.addPart(slices.Concat(index, inner.Index), inner.Type, missing)
		}
	}
}

// innerOutsideJSON returns the exported fields of t that are tagged json:"-".
func innerOutsideJSON(t reflect.Type) (fields []gotype.Field) {
	for source := range t.Fields() {
		if source.IsExported() && !source.Anonymous && source.Tag.Get("json") == "-" {
			fields = append(fields, gotype.Field{Index: source.Index, Type: source.Type})
		}
	}
	return fields
}

// The methods by which a Go type reads a parameter for echo.
type (
	paramUnmarshaler  interface{ UnmarshalParam(value string) error }
	paramsUnmarshaler interface{ UnmarshalParams(values []string) error }
)

func parsesItself(t reflect.Type) bool {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return gotype.Implements[paramUnmarshaler](t) || gotype.Implements[paramsUnmarshaler](t)
}
