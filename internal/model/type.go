// Package model is the resolved description of an API. Names, scopes, key
// formats, places and shorthand are settled in it, and it never changes once
// package resolve has returned it.
package model

import (
	"reflect"
	"regexp"
	"slices"
	"time"

	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// Rules are a type's constraints and the hints on its spelling.
type Rules struct {
	// Min and Max bound a number, the length of a string, binary or array, or
	// the number of keys of a record or an object.
	Min, Max                   *scalar.Number
	ExclusiveMin, ExclusiveMax *scalar.Number
	MultipleOf                 *scalar.Number
	Enum                       []*jsontree.Value // nil if there is none
	Pattern                    string
	Format                     string
	EnforceFormat              bool
	Unique                     bool
	// Quoted says that a number or boolean travels inside a JSON string. With
	// QuotesOptional, an input may also have the other spelling.
	Quoted, QuotesOptional bool
	// Comma says that an array's items may share one value in text, with commas
	// between them, or with Separator if that is set: "|" or " ".
	Comma      bool
	Separator  string
	KeyPattern string // what each key of a record must match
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
	// Fields names all the fields of an object that Run looks at, if they are
	// known. An object derived from it keeps the check if it keeps those fields,
	// with RunPartial in place of Run where they have become optional.
	Fields     []string
	RunPartial func(value reflect.Value) error
}

// A Sample is a default or an example.
type Sample struct {
	Declared []byte          // JSON with declared names
	Wire     *jsontree.Value // as a client would send it
}

// A Type describes the values that a field, an item or a variant may have. Resolve
// copies the nullability, the default and the checks of a named type into each
// reference to it; for the rest, see Base.
type Type struct {
	Kind Kind
	Rules
	Doc
	Nullable      bool
	DefaultOnNull bool
	// ZeroIfNone lets an input leave the value out or send null, both of which
	// give the handler Go's zero value. It says nothing of outputs.
	ZeroIfNone bool
	// FloatNumbers makes an any hold the numbers in an unknown as encoding/json does,
	// as float64. Like a check, it is about Go, and no document has it.
	FloatNumbers bool
	// ViaParam has a string read by the Go type's UnmarshalParam. It too is about Go.
	ViaParam bool
	Default  *Sample
	Example  *Sample
	Checks   []Check
	Broken   bool // replaces a type that has a mistake, so that checking can go on

	Matcher       *regexp.Regexp  // Pattern, compiled
	FormatMatcher *regexp.Regexp  // an enforced string format, compiled
	KeyMatcher    *regexp.Regexp  // KeyPattern, compiled
	Precision     time.Duration   // to which a datetime is written; 0 for all its digits
	Value         *jsontree.Value // of a literal
	Fields        []*Field        // of an object; see FieldsFor
	IgnoreUnknown bool            // of an object without Of
	// Of is the type of an array's items, of a record's values, or of the values
	// under an object's undeclared keys.
	Of            *Type
	Variants      []*Variant // of a union
	Exclusive     bool       // a value of a plain union must fit exactly one variant
	Discriminator *Field     // of a discriminated union; it has no Type
	Target        *Named     // of a reference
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
	// ExportAs is the type's exact name in exports, or "".
	ExportAs string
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
	if t.DefaultOnNull {
		return true
	}
	i := t.NullVariant()
	return !t.Nullable && i >= 0 && t.Base().Variants[i].Type.NullMeansDefault()
}

// NullVariant returns the position of the first variant that an input's null
// belongs to, or -1.
func (t *Type) NullVariant() int {
	return slices.IndexFunc(t.Base().Variants, func(v *Variant) bool { return v.Type.NullOnWire(Input) })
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
	return firstField(t.Fields, func(f *Field) bool { return f.Name == name })
}

// FieldsFor returns the object's fields that travel in a direction.
func (t *Type) FieldsFor(d Direction) []*Field {
	return slices.DeleteFunc(slices.Clone(t.Fields), func(f *Field) bool { return !f.Travels(d) })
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
		inner = base.Of
		if field := base.WireField(wire); field != nil {
			inner = field.Type
		}
		return inner != nil
	})
	return inner
}

// WireField returns the object's field with this wire name, or nil.
func (t *Type) WireField(wire string) *Field {
	return firstField(t.Fields, func(f *Field) bool { return f.Wire == wire })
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

// NullOnWire reports whether null may be on the wire. A null that the default
// replaces may be sent, and is never received.
func (t *Type) NullOnWire(d Direction) bool {
	if t.DefaultOnNull {
		return d == Input
	}
	base := t.Base()
	return t.Nullable || base.Kind == Unknown || t.ZeroIfNone && d == Input ||
		slices.ContainsFunc(base.Variants, func(v *Variant) bool { return v.Type.NullOnWire(d) })
}

// WireEnum returns the values of an enum as they are in JSON.
func (t *Type) WireEnum() []*jsontree.Value {
	values := slices.Clone(t.Enum)
	for i, value := range values {
		if value.Kind == jsonscan.Number {
			n, _ := scalar.ParseNumber([]byte(value.Text))
			values[i] = t.WireNumber(n.Decimal().String())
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
		return []*jsontree.Value{{Kind: t.JSONKind(), Text: "true"}, {Kind: t.JSONKind(), Text: "false"}}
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
		if t.Quoted {
			return jsonscan.String
		}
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

// AllowsJSON reports whether a value of t, other than null, can be of a kind of JSON.
func (t *Type) AllowsJSON(kind jsonscan.Kind) bool {
	return t.Any(func(base *Type) bool {
		if base.QuotesOptional {
			bare := Type{Kind: base.Kind}
			return kind == jsonscan.String || kind == bare.JSONKind()
		}
		return base.Kind == Unknown || base.JSONKind() == kind
	})
}

// TakesFiles reports whether an uploaded file can be a value or an item of t.
func (t *Type) TakesFiles() bool {
	return t.Any(func(base *Type) bool {
		return base.Kind == Binary || base.Kind == Array && base.Of.Base().Kind == Binary
	})
}
