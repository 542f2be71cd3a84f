package typescript

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
)

type zodWriter struct {
	catalog  *catalog.Catalog
	exact    bool
	declared map[*catalog.Entry]bool
	helpers  map[string]bool // the source of each that the module uses
}

func zodModule(exact bool) func(*catalog.Catalog) []byte {
	return func(c *catalog.Catalog) []byte {
		w := zodWriter{c, exact, map[*catalog.Entry]bool{}, map[string]bool{}}
		schemas := declarations(c, w.declaration)
		blocks := append([]string{header, "import { z } from 'zod';\n"}, slices.Sorted(maps.Keys(w.helpers))...)
		return []byte(strings.Join(append(blocks, schemas), "\n"))
	}
}

func (w zodWriter) declaration(entry *catalog.Entry) string {
	schema, name := "z.custom<"+global(w.catalog, "Uint8Array")+">((value) => value instanceof Uint8Array)", entry.Name+"Schema"
	if !entry.Raw {
		schema = w.schema(entry.Type, entry.Direction)
	}
	w.declared[entry] = true
	if entry.Recursive {
		// TypeScript can't infer a type from a schema that contains itself.
		return typeWriter{catalog: w.catalog, forZod: true}.declaration(entry) + "export const " + name + ": z.ZodType<" + entry.Name + "> = " + schema + ";\n"
	}
	return jsDoc(entry.Type) + "export const " + name + " = " + schema + ";\nexport type " + entry.Name + " = z.infer<typeof " + name + ">;\n"
}

func (w zodWriter) reference(entry *catalog.Entry) string {
	if w.declared[entry] {
		return entry.Name + "Schema"
	}
	return "z.lazy(() => " + entry.Name + "Schema)"
}

func (w zodWriter) schema(t *model.Type, direction model.Direction) string {
	t = catalog.Spelled(t, direction)
	if catalog.AddsNull(t, direction) {
		return w.bare(t, direction) + ".nullable()"
	}
	return w.bare(t, direction)
}

func (w zodWriter) bare(t *model.Type, direction model.Direction) string {
	switch t.Kind {
	case model.Reference:
		return w.reference(w.catalog.Named(t, direction))
	case model.Unknown:
		return "z.unknown()"
	case model.Object:
		return w.countingKeys(t, w.object(t, direction))
	case model.Record:
		return w.countingKeys(t, w.record(t, direction))
	case model.Array:
		return "z.array(" + w.schema(t.Of, direction) + ")" + lengths(t) + w.unique(t, direction)
	case model.Union:
		return w.union(t, direction)
	default:
		return w.scalar(t)
	}
}

func lengths(t *model.Type) (calls string) {
	least, most := t.Lengths()
	if least > 0 {
		calls += ".min(" + strconv.Itoa(least) + ")"
	}
	if most < math.MaxInt {
		calls += ".max(" + strconv.Itoa(most) + ")"
	}
	return calls
}

func (w zodWriter) unique(t *model.Type, direction model.Direction) string {
	if !t.Unique {
		return ""
	}
	if w.exact {
		if identity := w.identity(catalog.Spelled(t.Of.Base(), direction)); identity != "" {
			return ".check(" + w.helper("uniqueBy") + "(" + identity + "))"
		}
	}
	return ".check(" + w.helper("unique") + "())"
}

// identity returns a function whose results are equal for equal items, or "" if
// each item has just one spelling.
func (w zodWriter) identity(item *model.Type) string {
	switch {
	case item.Kind == model.UUID:
		return "(id) => id.toLowerCase()"
	case item.Kind == model.DateTime:
		return w.helper("instant")
	case item.Kind == model.Time:
		return "(time) => " + w.helper("instant") + "(`1970-01-01T${time}Z`)"
	case item.Kind == model.Binary:
		return "atob"
	case item.Quoted && item.Kind == model.Integer:
		return "BigInt"
	case item.Quoted && item.Kind.IsNumeric():
		return "Number"
	}
	return ""
}

// inherited are the methods of every object. Zod reads one as the value of a key
// that was left out.
var inherited = strings.Fields(`constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf
	__defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__`)

func (w zodWriter) object(t *model.Type, direction model.Direction) string {
	var members []string
	for _, field := range t.FieldsFor(direction) {
		members = append(members, jsDoc(field.Type)+ownKey(field.Wire)+": "+w.field(field, direction))
	}
	schema := block("z.object({", members, ",", "})")
	switch {
	case t.Of != nil:
		// Inferred from the other keys alone, the type would refuse the declared ones.
		values := typeWriter{catalog: w.catalog}.anyValue(t, direction)
		schema += ".catchall<z.ZodType<" + values + ">>(" + w.schema(t.Of, direction) + ")"
	case w.exact && !t.IgnoreUnknown:
		schema = block("z.strictObject({", members, ",", "})")
	}
	if dropped := w.dropped(t, direction); dropped != nil {
		return "z.preprocess(" + w.helper("without") + "(" + list(dropped) + "), " + schema + ")"
	}
	return schema
}

func (w zodWriter) field(field *model.Field, direction model.Direction) string {
	schema := w.schema(field.Type, direction)
	if !field.Required(direction) {
		schema += ".optional()"
	} else if w.exact && field.Type.Any(func(base *model.Type) bool { return base.Kind == model.Unknown }) {
		schema += ".refine((value): boolean => value !== undefined, 'Required')"
	}
	if slices.Contains(inherited, field.Wire) {
		return "z.preprocess(" + w.helper("withoutMethod") + ", " + schema + ")"
	}
	return schema
}

// dropped returns the read-only keys that an input's schema must remove itself,
// since it would refuse or keep them.
func (w zodWriter) dropped(object *model.Type, direction model.Direction) (keys []string) {
	if direction == model.Output || object.Of == nil && (!w.exact || object.IgnoreUnknown) {
		return nil
	}
	for _, field := range object.Fields {
		if field.ReadOnly {
			keys = append(keys, quote(field.Wire))
		}
	}
	return keys
}

func (w zodWriter) record(t *model.Type, direction model.Direction) string {
	keys := "z.string()"
	if t.KeyPattern != "" {
		keys += ".regex(" + regexLiteral(t.KeyPattern) + ")"
	}
	return "z.record(" + keys + ", " + w.schema(t.Of, direction) + ")"
}

// countingKeys bounds the number of keys that are sent, before any are dropped.
func (w zodWriter) countingKeys(t *model.Type, schema string) string {
	if count := w.exactLength(t, "keyCount"); count != "" {
		return "z.unknown()" + count + ".pipe(" + schema + ")"
	}
	return schema
}

func (w zodWriter) union(t *model.Type, direction model.Direction) string {
	variants, discriminated := make([]string, len(t.Variants)), t.Discriminator != nil
	for i, variant := range t.Variants {
		discriminated = discriminated && w.showsTag(variant, direction)
		if entry := w.catalog.NamedVariant(variant, direction); entry != nil {
			variants[i] = w.reference(entry)
		} else {
			variants[i] = w.schema(catalog.Choice(t, variant, direction), direction)
		}
	}
	switch {
	case discriminated:
		return "z.discriminatedUnion(" + quote(t.Discriminator.Wire) + ", " + list(variants) + ")"
	case t.Exclusive && w.exact:
		// Plain objects drop undeclared keys, so there a right value may fit several.
		return "z.xor(" + list(variants) + ")"
	}
	return "z.union(" + list(variants) + ")"
}

// showsTag reports whether Zod can see the tag in a variant's schema. A step
// before the object hides it, and so does the annotation of a recursive type.
func (w zodWriter) showsTag(variant *model.Variant, direction model.Direction) bool {
	object := variant.Tagged.Base()
	if least, most := object.Lengths(); least > 0 || most < math.MaxInt || w.dropped(object, direction) != nil {
		return false
	}
	entry := w.catalog.NamedVariant(variant, direction)
	return entry == nil || !entry.Recursive && (entry.Type.Kind != model.Reference || !w.catalog.Named(entry.Type, direction).Recursive)
}
