package bind

import (
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/model"
)

// A Block is the fields of a message, from all its places, in one Go value.
type Block struct {
	*model.Block
	// Fields has every field that the Go value holds one by one.
	Fields *Object
	// WholeBody is set if the Go value has its own JSON method. That then deals
	// with the body, and Fields has only the other places.
	WholeBody *Slot
	// Checks are the functions on a whole input.
	Checks []BlockCheck
}

// A BlockCheck is a user's function, with the binding of its argument.
type BlockCheck struct {
	model.Check
	Argument *Block
}

// ChecksPayload reports whether some check function is given the payload.
func (b *Block) ChecksPayload() bool {
	takesPayload := func(check BlockCheck) bool {
		argument := check.Argument.Fields
		return slices.ContainsFunc(argument.Fields, func(f Field) bool {
			return f.In == model.Payload && (f.Location != nil || argument.Map != nil)
		})
	}
	return b.Payload != nil && (len(b.Payload.Type.Checks) > 0 || slices.ContainsFunc(b.Checks, takesPayload))
}

// Block binds the fields of every place.
func (b *Binder) Block(block *model.Block, goType reflect.Type) *Block {
	bound := b.block(block, goType)
	if b.Writes || b.Direction == model.Output {
		return bound
	}
	for _, check := range block.Object.Checks {
		b.forCheck(func(b *Binder) {
			bound.Checks = append(bound.Checks, BlockCheck{check, b.block(block, check.GoType)})
		})
	}
	return bound
}

func (b *Binder) block(block *model.Block, goType reflect.Type) *Block {
	bound := &Block{Block: block}
	switch {
	case IsPayloadItself(block, goType):
		payload := Field{Field: block.Payload, Slot: b.Slot(block.Payload.Type, goType), Location: &memory.Location{}}
		bound.Fields = &Object{Pair: Pair{block.Object, goType}, Fields: []Field{payload}}
	case goType == rawType:
		b.Mismatch("json.RawMessage can hold one field, not all; use a struct, or declare the body as one field with .In(contract.Payload)")
		bound.Fields = b.Object(block.Object, anyType)
	case block.Body != nil && block.Payload == nil && b.usesJSONMethod(Pair{block.Body, goType}):
		others := *block.Object
		others.Fields = slices.DeleteFunc(slices.Clone(others.Fields), func(f *model.Field) bool { return f.In == model.Body })
		bound.WholeBody = b.Slot(block.Body, goType)
		bound.Fields = &Object{Pair: Pair{&others, goType}}
		if len(others.Fields) > 0 {
			b.fillObject(bound.Fields)
		}
	default:
		declaresNone := len(block.Object.Fields) == 0 && block.Body == nil
		if declaresNone && !b.Lenient && goType.Kind() == reflect.Struct && len(gotype.Fields(goType)) > 0 {
			b.Mismatch("%s has fields, but the action declares none here; declare them, or use struct{}", goType)
		}
		bound.Fields = b.Object(block.Object, goType)
	}
	return bound
}

// IsPayloadItself reports whether goType stands for a block's only field, its
// payload, and not for a struct or map around that.
func IsPayloadItself(block *model.Block, goType reflect.Type) bool {
	payload := block.Payload
	switch {
	case payload == nil || len(block.Object.Fields) > 1 || goType == anyType:
		return false
	case goType.Kind() != reflect.Struct || gotype.IsOpt(goType) || payload.Type.Base().Field(payload.Name) != nil:
		return true
	case kinds.IsUsual(goType) || payload.Type.Base().Kind == model.Binary && kinds.For(payload.Type.Base(), goType) != nil:
		return true
	}
	return FieldsFor(goType, payload)[0] == nil
}

// In returns the part of an object that stands in one place.
func (o *Object) In(place model.Place) *Object {
	part := *o
	part.Fields = nil
	for _, field := range o.Fields {
		if field.In == place {
			part.Fields = append(part.Fields, field)
		}
	}
	return &part
}
