package contract

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/derive"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// A Type is the result of any builder in this package.
type Type interface{ decl.Holding[decl.Type] }

// A BasicType is a type that takes no constraints of its own.
type BasicType struct{ builder[BasicType] }

// builder has the methods of every type. B is the builder that embeds it, so
// that a chain keeps its kind.
type builder[B any] struct{ typeHolder }

type typeHolder = decl.Holder[decl.Type]

func (b *builder[B]) hold(t *decl.Type) { b.typeHolder = decl.Hold(t) }

func wrap[B any](t *decl.Type) B {
	var built B
	any(&built).(interface{ hold(*decl.Type) }).hold(t) // every B embeds a builder
	return built
}

// start wraps a new type, and notes the line that called its constructor.
func start[B any](t *decl.Type) B {
	t.Site = decl.Caller(1)
	return wrap[B](t)
}

// copyOf returns a copy of t's declaration that is safe to change and append to.
func copyOf(t Type) *decl.Type {
	held := decl.Held(t)
	if held == nil {
		return &decl.Type{Mistakes: []string{"the type is nil or a zero value; make it with a builder such as String()"}}
	}
	declared := *held
	declared.Checks, declared.Steps = slices.Clip(held.Checks), slices.Clip(held.Steps)
	declared.Mistakes, declared.Derivation = slices.Clip(held.Mistakes), decl.Derivation{}
	return &declared
}

// namedCopyOf is copyOf for a definition, which changes nothing of a derived type.
func namedCopyOf(t Type) *decl.Type {
	declared := copyOf(t)
	if held := decl.Held(t); held != nil {
		declared.Derivation = held.Derivation
	}
	return declared
}

func (b builder[B]) with(change func(*decl.Type)) B {
	declared := copyOf(b)
	change(declared)
	return wrap[B](declared)
}

// Nullable makes null a value of the type.
func (b builder[B]) Nullable() B { return b.with(func(t *decl.Type) { t.Nullable = true }) }

// Default gives the value of a field that is left out. It is read as its JSON,
// with declared names for keys; a decimal may be given as a string.
func (b builder[B]) Default(value any) B {
	return b.with(func(t *decl.Type) { t.Default = asJSON(t, "default", value) })
}

// DefaultOnNull makes the default replace null too.
func (b builder[B]) DefaultOnNull() B { return b.with(func(t *decl.Type) { t.DefaultOnNull = true }) }

// Description documents the type, or the field that has it.
func (b builder[B]) Description(text string) B {
	return b.with(func(t *decl.Type) { t.Description = text })
}

// Example gives a value for docs, mocks and tests. It is read as a default is.
func (b builder[B]) Example(value any) B {
	return b.with(func(t *decl.Type) { t.Example = asJSON(t, "example", value) })
}

// Deprecated marks the type, or the field that has it, in every export.
func (b builder[B]) Deprecated() B { return b.with(func(t *decl.Type) { t.Deprecated = true }) }

// asJSON converts a Go value, or notes on t why it can't.
func asJSON(t *decl.Type, what string, value any) *jsontree.Value {
	tree, err := derive.JSON(value)
	if err != nil {
		t.Mistakes = append(t.Mistakes, fmt.Sprintf("the %s has no JSON form: %v", what, err))
	}
	return tree
}

// Check adds a function that judges what a client sent. It runs only on a value
// that is not null and has no other issue, and may run more than once. V is
// bound as a handler's input is, but a struct may leave out fields.
//
// The function returns nil, or issues made with errors.Invalid and errors.Join.
// The text of any other error becomes the detail of a value_invalid issue.
func Check[V any](t Type, check func(V) error) BasicType {
	declared := copyOf(t)
	if check == nil {
		declared.Mistakes = append(declared.Mistakes, "the check function is nil")
	}
	declared.Checks = append(declared.Checks, model.Check{
		GoType: reflect.TypeFor[V](),
		Run: func(value reflect.Value) error {
			typed, _ := reflect.TypeAssert[V](value)
			return check(typed)
		},
	})
	return wrap[BasicType](declared)
}
