package gosource

import (
	"cmp"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// structs is what is known of the file's Go types.
type structs struct {
	names   map[*model.Type]string
	pending []func() // write the types that have a name and no declaration yet
	isFile  map[*model.Type]bool
	// containsItself says of an object whether Go needs a pointer to hold it.
	containsItself map[*model.Type]bool
}

func newStructs(api *model.API) structs {
	s := structs{names: map[*model.Type]string{}, isFile: map[*model.Type]bool{}, containsItself: map[*model.Type]bool{}}
	for _, action := range api.Actions {
		if action.Input.Body == nil || !action.Input.Accepts(model.Multipart) {
			continue
		}
		for _, field := range action.Input.Body.Base().Fields {
			field.Type.Any(func(t *model.Type) bool {
				s.isFile[cmp.Or(t.Of, t).Base()] = true
				return false
			})
		}
	}
	return s
}

func (f *file) writePending() {
	for ; len(f.pending) > 0; f.pending = f.pending[1:] {
		f.pending[0]()
	}
}

var goTypeOfKind = map[model.Kind]string{
	model.String: "string", model.Integer: "int64", model.Number: "float64", model.Decimal: "decimal.Decimal",
	model.Boolean: "bool", model.Date: "c.LocalDate", model.DateTime: "time.Time", model.HTTPDate: "time.Time",
	model.Time: "c.LocalTime", model.UUID: "uuid.UUID", model.Binary: "[]byte", model.Unknown: "json.RawMessage",
}

// goType returns the Go type for the values of t other than null. If that has to
// be declared, it gets the name given.
func (f *file) goType(t *model.Type, name string) string {
	if t.Kind == model.Reference {
		return f.names[t.Target.Type]
	}
	if !needsDeclaration(t) {
		return f.spelledOut(t, name)
	}
	if f.names[t] == "" {
		f.names[t] = f.globals.claim(name)
		f.pending = append(f.pending, func() { f.writeType(t, "") })
	}
	return f.names[t]
}

func needsDeclaration(t *model.Type) bool {
	return isStruct(t) || len(t.Enum) > 1
}

// isStruct reports whether a base type is held by a struct of its own.
func isStruct(t *model.Type) bool {
	switch t.Kind {
	case model.Object:
		return !slices.ContainsFunc(t.Fields, func(f *model.Field) bool { return !gotype.IsTagName(f.Name) })
	case model.Union:
		hasOddTag := t.Discriminator != nil && slices.ContainsFunc(t.Variants, func(v *model.Variant) bool { return !gotype.IsTagName(v.Tag) })
		return !hasOddTag && !isText(t)
	default:
		return false
	}
}

// isText reports whether a string can hold every value of a union.
func isText(t *model.Type) bool {
	return !t.HoldsNull() && !t.Any(func(base *model.Type) bool {
		return base.Kind != model.String && (base.Kind != model.Literal || base.Value.Kind != jsonscan.String)
	})
}

// spelledOut returns a Go type that is no struct, without any name of its own.
func (f *file) spelledOut(t *model.Type, name string) string {
	switch {
	case t.Kind == model.Array:
		return "[]" + f.orNull(t.Of, name+"Item")
	case t.Kind == model.Record:
		return "map[string]" + f.orNull(t.Of, name+"Value")
	case t.Kind == model.Object:
		return "map[string]any"
	case t.Kind == model.Union && isText(t):
		return "string"
	case t.Kind == model.Union:
		return "any"
	case t.Kind == model.Literal:
		return literalType(t)
	case t.Kind == model.Binary && f.isFile[t]:
		return f.use("c.File")
	case t.IsUint64():
		return "uint64"
	}
	return f.use(goTypeOfKind[t.Kind])
}

func literalType(t *model.Type) string {
	switch {
	case t.Value.Kind == jsonscan.String:
		return "string"
	case t.Value.Kind == jsonscan.Boolean:
		return "bool"
	case strings.ContainsAny(literal(t.Value), ".eE"):
		return "float64"
	}
	return "int64"
}

// canBeNil reports whether the Go type of t has nil among its values.
func (f *file) canBeNil(t *model.Type) bool {
	switch base := t.Base(); base.Kind {
	case model.Array, model.Record, model.Unknown:
		return true
	case model.Binary:
		return !f.isFile[base]
	case model.Object, model.Union:
		return !isStruct(base) && !isText(base)
	default:
		return false
	}
}

// orNull is goType for a value that is always there, and may be null.
func (f *file) orNull(t *model.Type, name string) string {
	if t.HoldsNull() && !f.canBeNil(t) {
		return "*" + f.goType(t, name)
	}
	return f.goType(t, name)
}

func mayBeAbsent(field *model.Field) bool { return field.Optional && field.Type.Default == nil }

// fieldType returns a Go type that tells apart all the states that a field has.
func (f *file) fieldType(field *model.Field, name string) string {
	t := field.Type
	holder := f.goType(t, name)
	isIndirect := mayBeAbsent(field) != t.HoldsNull() && !f.canBeNil(t)
	if isIndirect || field.In == "" && f.isRecursive(t.Base()) {
		holder = "*" + holder
	}
	if mayBeAbsent(field) && t.HoldsNull() && t.Base().Kind != model.Unknown {
		return f.use("c.Opt") + "[" + holder + "]"
	}
	return holder
}

// isRecursive reports whether an object's struct would contain itself.
func (f *file) isRecursive(object *model.Type) bool {
	if known, isKnown := f.containsItself[object]; isKnown {
		return known
	}
	isContained := map[*model.Type]bool{}
	for open := []*model.Type{object}; len(open) > 0; open = open[1:] {
		for _, field := range open[0].Fields {
			inner := field.Type.Base()
			if mayBeAbsent(field) == field.Type.HoldsNull() && !isContained[inner] {
				isContained[inner] = true
				open = append(open, inner)
			}
		}
	}
	f.containsItself[object] = isContained[object] && isStruct(object)
	return f.containsItself[object]
}

func (f *file) writeNamed(named *model.Named) {
	f.writeType(named.Type, named.Type.Description)
}

// writeType declares the Go type that has been named for t.
func (f *file) writeType(t *model.Type, description string) {
	name := f.names[t]
	if description != "" {
		f.printf("%s", documentation(name+": "+description, t.Deprecated))
	}
	switch {
	case t.Kind == model.Reference:
		f.printf("type %s = %s\n\n", name, f.goType(t, name))
	case t.Kind == model.Union && isStruct(t):
		f.writeUnion(t, name, description != "")
	case isStruct(t):
		f.writeStruct(name, t.Fields, t.Of)
	case t.Enum != nil:
		f.writeEnum(t, name)
	case t.Kind == model.Array || t.Kind == model.Record:
		f.printf("type %s %s\n\n", name, f.spelledOut(t, name))
	default:
		f.printf("type %s = %s\n\n", name, f.spelledOut(t, name))
	}
}

func (f *file) writeEnum(t *model.Type, name string) {
	f.printf("type %s %s\n\n// The values of %[1]s.\nconst (\n", name, f.spelledOut(t, name))
	for i, spelling := range f.enumValues(t.Enum) {
		words := goWords(t.Enum[i].Text)
		if strings.HasPrefix(t.Enum[i].Text, "-") {
			words = "Minus" + words
		}
		f.printf("%s %s = %s\n", f.globals.claim(name+cmp.Or(words, "Value")), name, spelling)
	}
	f.printf(")\n\n")
}
