package contract

import (
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
)

// An ObjectType has declared keys, and refuses any other. It is also a [Member]
// that stands for all its fields, as [Extend] does.
type ObjectType struct {
	derivable[ObjectType]
	spreadPart
}

type spreadPart = decl.SpreadPart

func (b *ObjectType) hold(t *decl.Type) {
	b.derivable.hold(t)
	b.spreadPart = decl.Spread(t)
}

// A Member is part of an object, input or output: the result of [Field],
// [Optional] or [Extend], or another object.
type Member interface{ decl.ObjectPart }

// Object returns the type of objects with these members. Handlers get a struct
// or a map[string]any.
func Object(members ...Member) ObjectType {
	t := &decl.Type{Kind: model.Object, Fields: []decl.Field{}}
	for _, member := range members {
		t.Apply(member)
	}
	return start[ObjectType](t)
}

// IgnoreUnknown drops undeclared keys.
func (b ObjectType) IgnoreUnknown() ObjectType {
	return b.with(func(t *decl.Type) { t.Unknown = decl.Ignore })
}

// RejectUnknown refuses undeclared keys in an API that otherwise drops them.
func (b ObjectType) RejectUnknown() ObjectType {
	return b.with(func(t *decl.Type) { t.Unknown = decl.Reject })
}

// OtherKeys gives undeclared keys a type, so that they are checked and kept. A
// map gets them beside the fields, and a struct in a map field that is tagged
// json:",inline". An object with no fields but these is a [Record].
func (b ObjectType) OtherKeys(values Type) ObjectType {
	return b.with(func(t *decl.Type) { t.Of = copyOf(values) })
}

// MinKeys sets the least number of keys that are sent.
func (b ObjectType) MinKeys(count int) ObjectType {
	return b.with(func(t *decl.Type) { t.Min = asNumber(t, count) })
}

// MaxKeys sets the greatest number of keys that are sent.
func (b ObjectType) MaxKeys(count int) ObjectType {
	return b.with(func(t *decl.Type) { t.Max = asNumber(t, count) })
}

// KeyPattern requires each key to match a regular expression, as [StringType.Pattern]
// does. It is for an object that has [ObjectType.OtherKeys] and no fields.
func (b ObjectType) KeyPattern(expression string) ObjectType {
	return b.with(func(t *decl.Type) { t.KeyPattern = expression })
}

// Lenient does for this object's own fields what [Lenient] does for a contract's.
func (b ObjectType) Lenient() ObjectType { return b.with(func(t *decl.Type) { t.Lenient = true }) }

// derivable has the methods that make one object from another.
type derivable[B any] struct{ builder[B] }

// Pick returns an object with only these fields, and without check functions.
func (b derivable[B]) Pick(names ...string) ObjectType { return b.derive(decl.Pick, names) }

// Omit returns an object without these fields, and without check functions.
func (b derivable[B]) Omit(names ...string) ObjectType { return b.derive(decl.Omit, names) }

// Partial returns an object whose fields are all optional and have no default,
// so that a PATCH resets nothing. The object's own check functions are dropped.
func (b derivable[B]) Partial() ObjectType { return b.derive(decl.Partial, nil) }

func (b derivable[B]) derive(verb string, names []string) ObjectType {
	source := copyOf(b)
	return wrap[ObjectType](&decl.Type{
		Kind: model.Object, Site: decl.Caller(1), Nullable: source.Nullable,
		Fields: []decl.Field{{Type: source, Spread: true}},
		Steps:  []decl.Step{{Verb: verb, Names: append([]string{}, names...)}},
	})
}

// Extend stands for all the fields and check functions of an object, or of a
// reference to one. A later field replaces one of the same name.
func Extend(object Type) Member {
	return decl.PartOf(decl.Field{Type: copyOf(object), Spread: true})
}

// A FieldMember is one key of an object, input or output.
type FieldMember struct{ fieldPart }

type fieldPart = decl.FieldPart

// Field declares a key that must be sent, unless its type has a default.
func Field(name string, t Type) FieldMember { return newField(name, t, false) }

// Optional declares a key that may be left out.
func Optional(name string, t Type) FieldMember { return newField(name, t, true) }

func newField(name string, t Type, optional bool) FieldMember {
	declared := copyOf(t)
	declared.Site, declared.Optional = decl.Caller(1), optional
	return FieldMember{decl.PartOf(decl.Field{Name: name, Type: declared})}
}

func (f FieldMember) with(change func(*decl.Type)) FieldMember {
	field := decl.FieldOf(f.fieldPart)
	field.Type = copyOf(decl.Hold(field.Type))
	change(field.Type)
	return FieldMember{decl.PartOf(field)}
}

// As sets the exact name that clients use. Handlers keep the declared one.
func (f FieldMember) As(wireName string) FieldMember {
	return f.with(func(t *decl.Type) { t.As = wireName })
}

// Required keeps a field of a lenient contract or object required and not null.
func (f FieldMember) Required() FieldMember { return f.with(func(t *decl.Type) { t.Required = true }) }

// NotNull keeps a field of a lenient contract or object from being null.
func (f FieldMember) NotNull() FieldMember { return f.with(func(t *decl.Type) { t.NotNull = true }) }

// ReadOnly keeps the field out of inputs, so that one type serves both ways. If
// a client sends it back, it is dropped.
func (f FieldMember) ReadOnly() FieldMember { return f.with(func(t *decl.Type) { t.ReadOnly = true }) }

// WriteOnly keeps the field out of answers: it is never written.
func (f FieldMember) WriteOnly() FieldMember {
	return f.with(func(t *decl.Type) { t.WriteOnly = true })
}

// A Place is where in a request or an answer a field stands.
type Place string

// The places. An output takes Header, Body and Payload.
const (
	Path    Place = "path"
	Query   Place = "query"
	Header  Place = "header"
	Cookie  Place = "cookie"
	Body    Place = "body"    // a key of the body's object
	Payload Place = "payload" // the whole body
)

// In sets the place of a field of an input or output. Without it, a field named
// like a route parameter is in the path, and any other is in the body for POST,
// PUT and PATCH and else in the query.
func (f FieldMember) In(place Place) FieldMember {
	return f.with(func(t *decl.Type) { t.In = model.Place(place) })
}
