package contract

import (
	"reflect"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/derive"
	"github.com/stipule-go/stipule/internal/model"
)

// From derives an object from a struct, by encoding/json's rules for tags and
// embedding. A field is optional if it is tagged omitempty or omitzero, nullable
// if it is a pointer, and both if it is an [Opt]. An any or a json.RawMessage
// is unknown, and a type with UnmarshalText is a string. A nested struct becomes
// a named type.
//
// Each of overrides replaces the derived field of the same name, to give it
// constraints or a shape.
func From[T any](overrides ...FieldMember) ObjectType {
	options := derive.Options{Site: decl.Caller(0), Kinds: kindsOfGoTypes}
	for _, override := range overrides {
		override.applyTo(&options)
	}
	return wrap[ObjectType](derive.From(reflect.TypeFor[T](), options))
}

// FromTags derives an object from a struct that is tagged for echo's Bind and
// for go-playground/validator, and gives the verdicts and the values of those two.
//
//	type search struct {
//		Shelf string `param:"shelf"`
//		Text  string `query:"q" validate:"required,max=80" doc:"Words of the title"`
//		Limit int    `query:"limit" validate:"min=1,max=100" default:"20"`
//	}
//
// Places come from the tags param, query, header and form, and rules from
// validate or binding. A field may be left out if its zero value passes its
// rules. The tags default, doc and example are read too. A rule that is not
// known is a mistake, unless it is given as a [Rule] or a [RuleFunc].
func FromTags[T any](options ...TagOption) ObjectType {
	all, hasNil := derive.Options{Site: decl.Caller(0), Kinds: kindsOfGoTypes}, false
	for _, option := range options {
		if option == nil {
			hasNil = true
			continue
		}
		option.applyTo(&all)
	}
	object := derive.FromTags(reflect.TypeFor[T](), all)
	if hasNil {
		object.Mistakes = append(object.Mistakes, "FromTags was given nil; create that option before this")
	}
	return wrap[ObjectType](object)
}

var kindsOfGoTypes = map[reflect.Type]model.Kind{
	reflect.TypeFor[LocalDate](): model.Date,
	reflect.TypeFor[LocalTime](): model.Time,
	reflect.TypeFor[File]():      model.Binary,
	reflect.TypeFor[Content]():   model.Binary,
}

// A TagOption is a [Rule], a [RuleFunc], or a [Field] or [Optional] that replaces
// the struct's field of that name, with its rules.
type TagOption interface{ applyTo(*derive.Options) }

func (f FieldMember) applyTo(options *derive.Options) {
	options.Overrides = append(options.Overrides, decl.FieldOf(f.fieldPart))
}

type ruleOption struct{ rule *derive.Rule }

func (r ruleOption) applyTo(options *derive.Options) { options.Rules = append(options.Rules, r.rule) }

// Rule makes a name in validate tags stand for a type, which the exports show.
// It replaces a rule of the validator's that has the same name.
func Rule(name string, t Type) TagOption {
	return ruleOption{&derive.Rule{Name: name, Type: copyOf(t)}}
}

// RuleFunc makes a name in validate tags stand for a function, which gets the
// field's value and what the tag has after "=". It reports as that of [Check]
// does. At start-up it is asked about the zero value, to learn whether the field
// may be left out.
func RuleFunc[V any](name string, check func(value V, param string) error) TagOption {
	rule := &derive.Rule{Name: name, GoType: reflect.TypeFor[V]()}
	if check != nil {
		rule.Run = func(value reflect.Value, param string) error {
			typed, _ := reflect.TypeAssert[V](value)
			return check(typed, param)
		}
	}
	return ruleOption{rule}
}
