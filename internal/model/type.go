// Package model is the resolved description of an API. Names, scopes, key
// formats, places and shorthand are settled in it, and it never changes once
// package resolve has returned it.
package model

import (
	"reflect"
	"regexp"
	"slices"
	"strconv"

	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// Kind says what a type is.
type Kind uint8

// The kinds. Those up to Literal are scalars.
const (
	String Kind = iota + 1
	Integer
	Number
	Decimal
	Boolean
	Date
	DateTime
	Time
	UUID
	Binary
	Literal
	Unknown
	Object
	Array
	Record
	Union
	Reference
)

// KindNames lists the kinds as documents spell them, from String on.
func KindNames() []string {
	return []string{
		"string", "integer", "number", "decimal", "boolean", "date", "datetime", "time", "uuid", "binary",
		"literal", "unknown", "object", "array", "record", "union", "reference",
	}
}

func (k Kind) String() string { return KindNames()[k-1] }

// IsScalar reports whether values of the kind have no parts.
func (k Kind) IsScalar() bool { return k <= Literal }

// IsNumeric reports whether the kind is integer, number or decimal.
func (k Kind) IsNumeric() bool { return k == Integer || k == Number || k == Decimal }

// Rules are a type's constraints and the hints on its spelling.
type Rules struct {
	// Min and Max bound a number, or the length of a string, binary or array.
	Min, Max                   *scalar.Number
	ExclusiveMin, ExclusiveMax *scalar.Number
	MultipleOf                 *scalar.Number
	Enum                       []*jsontree.Value // nil if there is none
	Pattern                    string
	Format                     string
	EnforceFormat              bool
	Unique                     bool
	Quoted                     bool
	Comma                      bool
}

// Doc is what a type or action says about itself.
type Doc struct {
	Description string
	Deprecated  bool
}

// A Check is a user's function on a value of GoType.
type Check struct {
	GoType reflect.Type
	Run    func(value reflect.Value) error
}

// A Sample is a default or an example.
type Sample struct {
	Declared []byte          // JSON with declared names
	Wire     *jsontree.Value // as a client would send it
}

// A Type describes the values that may stand in one position. A reference
// already has the presence and the checks of the type that it names.
type Type struct {
	Kind Kind
	Rules
	Doc
	Nullable      bool
	DefaultOnNull bool
	Default       *Sample
	Example       *Sample
	Checks        []Check
	Broken        bool // stands in for a type with a mistake, so that others can be found

	Matcher       *regexp.Regexp  // Pattern, compiled
	FormatMatcher *regexp.Regexp  // an enforced string format, compiled
	Value         *jsontree.Value // of a literal
	Fields        []*Field        // of an object
	IgnoreUnknown bool            // of an object
	Of            *Type           // an array's items, a record's values
	Variants      []*Variant      // of a union
	Discriminator *Field          // of a discriminated union; it has no Type
	Target        *Named          // of a reference
}

// A Field is one key of an object.
type Field struct {
	Name     string // as declared, and as handlers get it
	Wire     string // as clients spell it
	Type     *Type
	Optional bool
	In       Place // for a field of an input or output
	IsTag    bool  // the discriminator of a variant: a Go struct may leave it out
}

// A Variant is one choice of a union.
type Variant struct {
	Type *Type // as declared
	// In a discriminated union, Tagged is the object that is on the wire: that
	// of Type, with the discriminator as a literal field. It is Type itself if
	// that declares the field so.
	Tagged *Type
	Tag    string
}

// Value returns the type that a value of this variant has on the wire.
func (v *Variant) Value() *Type {
	if v.Tagged != nil {
		return v.Tagged
	}
	return v.Type
}

// A Named type is a definition in some scope.
type Named struct {
	Name string
	// Scope is empty for the API, and else the contract, action and block.
	Scope []string
	Type  *Type
}

// Base follows references to the type that has the structure and the rules.
func (t *Type) Base() *Type {
	for t.Kind == Reference {
		t = t.Target.Type
	}
	return t
}

// Any reports whether test holds for the base of t or, in a union, for that of
// some variant.
func (t *Type) Any(test func(base *Type) bool) bool {
	base := t.Base()
	if base.Kind != Union {
		return test(base)
	}
	return slices.ContainsFunc(base.Variants, func(v *Variant) bool { return v.Type.Any(test) })
}

// HoldsNull reports whether null is one of the values that a handler has.
func (t *Type) HoldsNull() bool { return t.NullOnWire(Output) }

// NullMeansDefault reports whether a null that is sent becomes a default: the
// type's own, or that of the first variant that takes null.
func (t *Type) NullMeansDefault() bool {
	variants := t.Base().Variants
	i := slices.IndexFunc(variants, func(v *Variant) bool { return v.Type.NullOnWire(Input) })
	return t.DefaultOnNull || !t.Nullable && i >= 0 && variants[i].Type.NullMeansDefault()
}

// IsFreeText reports whether any text, the empty one too, is a value of t.
func (t *Type) IsFreeText() bool {
	return t.Any(func(base *Type) bool { return base.Kind == Unknown || base.Kind == String && base.Enum == nil })
}

// IsScalar reports whether no value of t has parts.
func (t *Type) IsScalar() bool {
	return !t.Any(func(base *Type) bool { return !base.Kind.IsScalar() })
}

// Field returns the object's field with this declared name, or nil.
func (t *Type) Field(name string) *Field {
	if i := slices.IndexFunc(t.Fields, func(f *Field) bool { return f.Name == name }); i >= 0 {
		return t.Fields[i]
	}
	return nil
}

// Inside returns the type of what stands under a wire name, or of an item. In a
// union that is the first variant's that has one. It returns nil if t is nil or
// has none.
func (t *Type) Inside(wire string) (inner *Type) {
	if t == nil {
		return nil
	}
	if key := t.Base().Discriminator; key != nil && key.Wire == wire {
		return &Type{Kind: String}
	}
	t.Any(func(base *Type) bool {
		if inner = base.Of; base.WireField(wire) != nil {
			inner = base.WireField(wire).Type
		}
		return inner != nil
	})
	return inner
}

// WireField returns the object's field with this wire name, or nil.
func (t *Type) WireField(wire string) *Field {
	if i := slices.IndexFunc(t.Fields, func(f *Field) bool { return f.Wire == wire }); i >= 0 {
		return t.Fields[i]
	}
	return nil
}

// Children returns the types directly inside t. It does not follow a reference.
func (t *Type) Children() []*Type {
	var children []*Type
	for _, field := range t.Fields {
		children = append(children, field.Type)
	}
	for _, variant := range t.Variants {
		children = append(children, variant.Type)
	}
	if t.Of != nil {
		children = append(children, t.Of)
	}
	return children
}

// Direction says who reads a value.
type Direction uint8

// The directions.
const (
	Input  Direction = iota // the server reads it
	Output                  // the client reads it
)

// Required reports whether the field is always on the wire. A field with a
// default may be left out of an input, and is always in an output.
func (f *Field) Required(d Direction) bool {
	if f.Type.Default != nil {
		return d == Output || f.In == Path
	}
	return !f.Optional
}

// NullOnWire reports whether null may be on the wire. A null that the default
// replaces may be sent, and is never received.
func (t *Type) NullOnWire(d Direction) bool {
	if t.DefaultOnNull {
		return d == Input
	}
	base := t.Base()
	return t.Nullable || base.Kind == Unknown ||
		slices.ContainsFunc(base.Variants, func(v *Variant) bool { return v.Type.NullOnWire(d) })
}

// WireEnum returns the values of an enum as they are in JSON.
func (t *Type) WireEnum() []*jsontree.Value {
	values := slices.Clone(t.Enum)
	for i, value := range values {
		if value.Kind == jsonscan.Number {
			n, _ := scalar.ParseNumber([]byte(value.Text))
			whole, _ := n.Int()
			values[i] = t.WireNumber(strconv.FormatInt(whole, 10))
		}
	}
	return values
}

// Listed returns every value of an enum, a literal or a boolean, and else nil.
func (t *Type) Listed() []*jsontree.Value {
	switch t.Kind {
	case Literal:
		return []*jsontree.Value{t.Value}
	case Boolean:
		return []*jsontree.Value{jsontree.Bool(true), jsontree.Bool(false)}
	default:
		return t.WireEnum()
	}
}

// WireNumber returns a number as a numeric type has it in JSON: quoted or not.
func (t *Type) WireNumber(spelling string) *jsontree.Value {
	return &jsontree.Value{Kind: t.JSONKind(), Text: spelling}
}

// JSONKind returns the kind of JSON that a base type's values are. A union and
// unknown have no one kind.
func (t *Type) JSONKind() jsonscan.Kind {
	switch t.Kind {
	case Integer, Number, Decimal:
		if t.Quoted {
			return jsonscan.String
		}
		return jsonscan.Number
	case Boolean:
		return jsonscan.Boolean
	case Literal:
		return t.Value.Kind
	case Object, Record:
		return jsonscan.Object
	case Array:
		return jsonscan.Array
	case Union, Unknown, Reference:
		return jsonscan.Invalid
	default:
		return jsonscan.String
	}
}
