// Package kinds reads, checks and writes scalars. Each kind of scalar has one
// file, and a case in kindOf.
package kinds

import (
	"reflect"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// Input is the state of reading one message.
type Input struct {
	report.Report
	JSON  jsonscan.Scanner
	Arena memory.Arena
}

// A Codec moves one scalar type between the wire and one Go type, and applies
// the type's rules both ways. It never changes once it is made.
//
// The two methods that read store a value at dst, unless that is nowhere. They
// report false, with no issue, if what was sent is no spelling of their kind.
type Codec interface {
	// ReadJSON reads the scanner's next value. If it reports false, as it does
	// for null, that value is still the next.
	ReadJSON(in *Input, dst memory.Address) bool
	// ReadText reads the forgiving spellings of queries and forms.
	ReadText(in *Input, text []byte, dst memory.Address) bool
	// AppendJSON writes the value at src as nearly as JSON allows, even if it
	// breaks a rule.
	AppendJSON(out []byte, r *report.Report, src memory.Address) []byte
}

// A kind is what the other packages need to know of one kind of scalar.
type kind struct {
	usual       reflect.Type // the Go type that an any holds
	description string       // it completes "Must be …"
	// codec returns nil if h does not hold values of the kind without conversion.
	codec func(t *model.Type, h holder) Codec
	// hint names the likely cause of text that is no value, or returns "". It may be nil.
	hint func(text []byte) string
}

func kindOf(k model.Kind) kind {
	switch k {
	case model.String:
		return stringKind()
	case model.Integer:
		return integerKind()
	case model.Number:
		return floatKind()
	case model.Decimal:
		return decimalKind()
	case model.Boolean:
		return booleanKind()
	case model.Date:
		return dateKind()
	case model.DateTime:
		return dateTimeKind()
	case model.HTTPDate:
		return httpDateKind()
	case model.Time:
		return timeKind()
	case model.UUID:
		return uuidKind()
	case model.Binary:
		return binaryKind()
	default:
		return kind{}
	}
}

// A holder is the Go type that holds a scalar.
type holder struct {
	goType reflect.Type
	boxed  bool // the value is of goType, and stands in an any
}

// is reports whether the Go type is T, or is defined from it.
func is[T any](h holder) bool {
	want := reflect.TypeFor[T]()
	return h.goType == want || h.goType.Kind() == want.Kind() && h.goType.ConvertibleTo(want)
}

// store sets dst, unless that is nowhere. The holder has the layout of T.
func store[T any](h *holder, dst memory.Address, value T) {
	switch {
	case !dst.Exists():
	case h.boxed:
		*memory.At[any](dst) = value
	default:
		*memory.At[T](dst) = value
	}
}

// load returns what store has set.
func load[T any](h *holder, src memory.Address) T {
	if h.boxed {
		return (*memory.At[any](src)).(T)
	}
	return *memory.At[T](src)
}

// For returns the codec of a scalar base type in a Go type that holds it without
// conversion, and else nil. An any holds the usual Go type.
func For(t *model.Type, goType reflect.Type) Codec {
	h := holder{goType: goType}
	if gotype.IsAny(goType) {
		h = holder{goType: Usual(t), boxed: true}
	}
	return kindOf(ValueKind(t, h.goType)).codec(t, h)
}

// Usual returns the Go type in which an any holds a scalar base type.
func Usual(t *model.Type) reflect.Type {
	if t.IsUint64() {
		return reflect.TypeFor[uint64]()
	}
	return kindOf(ValueKind(t, reflect.TypeFor[any]())).usual
}

// IsUsual reports whether goType is the usual type of some kind.
func IsUsual(goType reflect.Type) bool {
	for k := model.String; k < model.Literal; k++ {
		if kindOf(k).usual == goType {
			return true
		}
	}
	return false
}

// ValueKind returns the kind of a base type or, for a literal, the kind as which
// goType holds its value.
func ValueKind(t *model.Type, goType reflect.Type) model.Kind {
	switch {
	case t.Kind != model.Literal:
		return t.Kind
	case t.Value.Kind == jsonscan.String:
		return model.String
	case t.Value.Kind == jsonscan.Boolean:
		return model.Boolean
	case reflect.Zero(goType).CanFloat():
		return model.Number
	}
	n, _ := scalar.ParseNumber([]byte(t.Value.Text))
	if _, fits := n.Int(); fits && n.IsWhole() {
		return model.Integer
	}
	return model.Decimal
}

// Describe returns the words for a base type that complete "Must be …".
func Describe(t *model.Type) string {
	switch t.Kind {
	case model.Literal:
		return t.Value.String()
	case model.Unknown:
		return "JSON or text"
	case model.Object, model.Record:
		return "an object"
	case model.Array:
		return "an array"
	case model.Union:
		var choices []string
		for _, variant := range t.Variants {
			if choice := Describe(variant.Type.Base()); !slices.Contains(choices, choice) {
				choices = append(choices, choice)
			}
		}
		return strings.Join(choices, " or ")
	default:
		return kindOf(t.Kind).description
	}
}

// Hint names the likely cause of text that is no value of a base type, or returns "".
func Hint(t *model.Type, text []byte) string {
	if hint := kindOf(t.Kind).hint; hint != nil {
		return hint(text)
	}
	return ""
}

// AppendUnwritable reports a value that has no JSON, and writes null in its place.
func AppendUnwritable(out []byte, r *report.Report, detail string) []byte {
	r.Add(errors.TypeInvalid, detail)
	return append(out, "null"...)
}
