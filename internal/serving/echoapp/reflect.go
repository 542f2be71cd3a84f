package echoapp

import (
	"reflect"

	"github.com/stipule-go/stipule/internal/codec/memory"
)

// SameCode reports whether two functions run the same code, whatever they have captured.
func SameCode[F any](a, b F) bool {
	return reflect.ValueOf(a).Pointer() == reflect.ValueOf(b).Pointer()
}

// Identity returns a value that is equal exactly for copies of one function value.
func Identity[F ~func(C) error, C any](function F) memory.Address {
	return memory.Of(&function).Follow()
}

// A Group is what one of echo's groups knows of its place. E is the type of an app.
type Group[E any] struct {
	App          *E // nil if the router is no group
	Host, Prefix string
}

// GroupOf reads a group, or a struct that embeds one. Echo tells these things only
// by registering a route, which Attach must not do, so they come from its fields.
func GroupOf[E any](router any) (group Group[E]) {
	value := reflect.Indirect(reflect.ValueOf(router))
	if value.Kind() != reflect.Struct {
		return group
	}
	app := value.FieldByName("echo")
	if !app.IsValid() || app.Type() != reflect.TypeFor[*E]() {
		return group
	}
	group.App = memory.At[E](memory.In(app))
	for name, text := range map[string]*string{"host": &group.Host, "prefix": &group.Prefix} {
		if field := value.FieldByName(name); field.Kind() == reflect.String {
			*text = field.String()
		}
	}
	return group
}
