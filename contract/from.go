package contract

import (
	"encoding"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"strings"
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/names"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// From derives an object from a struct, by encoding/json's rules for tags and
// embedding. A field is optional if it is tagged omitempty or omitzero, nullable
// if it is a pointer, and both if it is an [Opt]. An any or a json.RawMessage
// is unknown, and a type with UnmarshalText is a string.
//
// Each of overrides replaces the derived field of the same name, to give it
// constraints or a shape.
func From[T any](overrides ...FieldMember) ObjectType {
	d := deriver{site: decl.Caller(0), open: map[reflect.Type]*decl.Definition{}}
	goType := reflect.TypeFor[T]()
	if goType.Kind() != reflect.Struct {
		return wrap[ObjectType](d.mistake("From needs a struct, and %s is none", goType))
	}
	object := copyOf(decl.Hold(d.derive(goType)))
	if object.Target != nil {
		object = copyOf(decl.Hold(object.Target.Type))
	}
	object.Fields = append([]decl.Field{}, object.Fields...)
	for _, override := range overrides {
		replaceField(object, goType, decl.FieldOf(override.fieldPart))
	}
	return wrap[ObjectType](object)
}

func replaceField(object *decl.Type, goType reflect.Type, replacement decl.Field) {
	var known []string
	for i, field := range object.Fields {
		if field.Name == replacement.Name {
			object.Fields[i] = replacement
			return
		}
		known = append(known, field.Name)
	}
	object.Mistakes = append(object.Mistakes,
		fmt.Sprintf("%s has no field %q to override%s", goType, replacement.Name, names.Suggest(replacement.Name, known)))
}

type deriver struct {
	site decl.Site
	// open has the types that are being derived. One that is met again gets a
	// definition, because only a named type can contain itself.
	open map[reflect.Type]*decl.Definition
}

var kindsOfGoTypes = map[reflect.Type]model.Kind{
	reflect.TypeFor[decimal.Decimal](): model.Decimal,
	reflect.TypeFor[json.RawMessage](): model.Unknown,
	reflect.TypeFor[any]():             model.Unknown,
	reflect.TypeFor[time.Time]():       model.DateTime,
	reflect.TypeFor[uuid.UUID]():       model.UUID,
	reflect.TypeFor[LocalDate]():       model.Date,
	reflect.TypeFor[LocalTime]():       model.Time,
	reflect.TypeFor[File]():            model.Binary,
}

func (d *deriver) derive(goType reflect.Type) *decl.Type {
	if _, isOpen := d.open[goType]; !isOpen {
		d.open[goType] = nil
		defer delete(d.open, goType)
		derived := d.structure(goType)
		if d.open[goType] == nil {
			return derived
		}
		d.open[goType].Type = derived
	} else if d.open[goType] == nil {
		name, _, _ := strings.Cut(goType.Name(), "[")
		d.open[goType] = &decl.Definition{Name: names.Format(name, "snake"), Derivation: decl.Derivation{GoType: goType}}
	}
	return &decl.Type{Kind: model.Reference, Site: d.site, Target: d.open[goType]}
}

func (d *deriver) structure(goType reflect.Type) *decl.Type {
	t := &decl.Type{Kind: kindsOfGoTypes[goType], Site: d.site}
	switch kind, zero := goType.Kind(), reflect.Zero(goType); {
	case t.Kind != 0:
	case gotype.IsOpt(goType):
		t = d.derive(goType.Field(0).Type)
		t.Nullable = true
	case kind == reflect.Pointer:
		t = d.derive(goType.Elem())
		t.Nullable = true
	case gotype.Implements[encoding.TextUnmarshaler](goType), gotype.Implements[encoding.TextMarshaler](goType):
		t.Kind = model.String
	case gotype.Implements[json.Unmarshaler](goType), gotype.Implements[json.Marshaler](goType):
		t.Kind = model.Unknown
	case kind == reflect.String:
		t.Kind = model.String
	case kind == reflect.Bool:
		t.Kind = model.Boolean
	case zero.CanFloat():
		t.Kind = model.Number
	case zero.CanInt(), zero.CanUint():
		t.Kind = model.Integer
		least, greatest := gotype.IntegerRange(goType)
		if least > math.MinInt64 {
			t.Min = new(scalar.FromInt(least))
		}
		if greatest < math.MaxInt64 {
			t.Max = new(scalar.FromInt(greatest))
		}
	case kind == reflect.Slice && goType.Elem() == reflect.TypeFor[byte]():
		t.Kind = model.Binary
	case kind == reflect.Slice:
		t.Kind, t.Of = model.Array, d.derive(goType.Elem())
	case kind == reflect.Map && goType.Key().Kind() == reflect.String:
		t.Kind, t.Of = model.Record, d.derive(goType.Elem())
	case kind == reflect.Struct:
		t.Kind, t.Fields = model.Object, d.fields(goType)
	default:
		return d.mistake(`From has no type for %s; tag the field json:"-" or change its Go type`, goType)
	}
	return t
}

func (d *deriver) fields(goType reflect.Type) []decl.Field {
	fields := []decl.Field{}
	for _, field := range gotype.Fields(goType) {
		t := d.derive(field.Type)
		t.Optional = field.OmitEmpty || field.OmitZero || field.BehindPointer || gotype.IsOpt(field.Type)
		if field.Quoted && t.Kind.IsScalar() {
			t.Quoted = true
		}
		fields = append(fields, decl.Field{Name: field.Name, Type: t})
	}
	return fields
}

func (d *deriver) mistake(format string, args ...any) *decl.Type {
	return &decl.Type{Site: d.site, Mistakes: []string{fmt.Sprintf(format, args...)}}
}
