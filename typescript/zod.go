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
	schema, name := "z.custom<Uint8Array>((value) => value instanceof Uint8Array)", entry.Name+"Schema"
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
		return w.object(t, direction)
	case model.Record:
		return "z.record(z.string(), " + w.schema(t.Of, direction) + ")"
	case model.Array:
		return "z.array(" + w.schema(t.Of, direction) + ")" + lengths(t) + w.unique(t)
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

func (w zodWriter) unique(t *model.Type) string {
	if !t.Unique {
		return ""
	}
	if w.exact {
		if identity := w.identity(t.Of.Base()); identity != "" {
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
	case item.Quoted:
		return "Number"
	}
	return ""
}

// inherited are the methods of every object. Zod reads one as the value of a key
// that was left out.
var inherited = strings.Fields(`constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf
	__defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__`)

func (w zodWriter) object(t *model.Type, direction model.Direction) string {
	members := make([]string, len(t.Fields))
	for i, field := range t.Fields {
		name, schema := key(field.Wire), w.schema(field.Type, direction)
		if field.Wire == "__proto__" {
			name = "['__proto__']" // spelled plainly, it would set the prototype
		}
		if !field.Required(direction) {
			schema += ".optional()"
		} else if w.exact && field.Type.Any(func(base *model.Type) bool { return base.Kind == model.Unknown }) {
			schema += ".refine((value): boolean => value !== undefined, 'Required')"
		}
		if slices.Contains(inherited, field.Wire) {
			schema = "z.preprocess(" + w.helper("withoutMethod") + ", " + schema + ")"
		}
		members[i] = jsDoc(field.Type) + name + ": " + schema
	}
	if w.exact && !t.IgnoreUnknown {
		return block("z.strictObject({", members, ",", "})")
	}
	return block("z.object({", members, ",", "})")
}

func (w zodWriter) union(t *model.Type, direction model.Direction) string {
	variants, discriminated := make([]string, len(t.Variants)), t.Discriminator != nil
	for i, variant := range t.Variants {
		entry := w.catalog.NamedVariant(variant, direction)
		if entry == nil {
			variants[i] = w.schema(catalog.Choice(t, variant, direction), direction)
			continue
		}
		variants[i] = w.reference(entry)
		// Zod must see the tag in each variant's type, and an annotation hides it.
		discriminated = discriminated && !entry.Recursive && (entry.Type.Kind != model.Reference || !w.catalog.Named(entry.Type, direction).Recursive)
	}
	if discriminated {
		return "z.discriminatedUnion(" + quote(t.Discriminator.Wire) + ", " + list(variants) + ")"
	}
	return "z.union(" + list(variants) + ")"
}
