package gosource

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

func jsonTag(name, option string) string {
	if option != "" || name == "-" {
		name += "," + option
	}
	return fmt.Sprintf("`json:\"%s\"`", name)
}

func (f *file) writeStruct(name string, fields []*model.Field, otherKeys *model.Type) {
	f.printf("type %s struct {\n", name)
	goNames, isDeclared := newScope(), map[string]bool{}
	for _, field := range fields {
		isDeclared[field.Name] = true
	}
	for _, field := range fields {
		goName := goNames.claim(exported(field.Name))
		// With the wire name, encoding/json can read and write the struct too.
		tagged, option := field.Name, ""
		if field.In == "" && gotype.IsTagName(field.Wire) && !isDeclared[field.Wire] {
			tagged = field.Wire
		}
		if mayBeAbsent(field) {
			option = "omitzero"
		}
		f.printf("%s", documentation(field.Type.Description, field.Type.Deprecated))
		f.printf("%s %s %s\n", goName, f.memberType(field, strings.TrimSuffix(name, "Input")+goName), jsonTag(tagged, option))
	}
	if otherKeys != nil {
		f.printf("%s map[string]%s `json:\",inline\"`\n", goNames.claim("OtherKeys"), f.orNull(otherKeys, name+"Value"))
	}
	f.printf("}\n\n")
}

// memberType is fieldType for any field, a stream's or a raw body's too.
func (f *file) memberType(field *model.Field, name string) string {
	switch {
	case field.IsStream:
		return f.use("iter.Seq2") + "[" + f.orNull(field.Type, name+"Item") + ", error]"
	case field.In != model.Payload || field.Type.Base().Kind != model.Binary:
		return f.fieldType(field, name)
	case field.Optional || field.Type.HoldsNull():
		return f.use("*c.Content")
	}
	return f.use("c.Content")
}

func (f *file) writeUnion(t *model.Type, name string, hasComment bool) {
	if hasComment {
		f.printf("//\n")
	}
	f.printf("// %s has exactly one of its fields set.\ntype %[1]s struct {\n", name)
	goNames := newScope()
	for _, variant := range t.Variants {
		goName, tag := goNames.claim(f.variantName(variant)), ""
		if t.Discriminator != nil {
			tag = jsonTag(variant.Tag, "omitzero")
		}
		f.printf("%s *%s %s\n", goName, f.goType(variant.Type, name+goName), tag)
	}
	f.printf("}\n\n")
}

func (f *file) variantName(variant *model.Variant) string {
	switch t := variant.Type; {
	case variant.Tagged != nil:
		return exported(variant.Tag)
	case t.Kind == model.Reference:
		return f.names[t.Target.Type]
	case t.Kind == model.Literal:
		return "Is" + goWords(strings.ReplaceAll(t.Value.Text, ".", " point "))
	case t.Enum != nil:
		return "Enum"
	default:
		return exported(t.Kind.String())
	}
}

// messageType returns the Go type of an input, an answer or an error's fields.
func (f *file) messageType(block *model.Block, name, role string) string {
	fields := block.Object.Fields
	switch {
	case len(fields) == 0:
		return "struct{}"
	case len(fields) == 1 && block.Payload != nil && f.standsAlone(block.Payload):
		return f.memberType(block.Payload, name)
	case slices.ContainsFunc(fields, func(field *model.Field) bool { return !gotype.IsTagName(field.Name) }):
		return "map[string]any"
	}
	name = f.globals.claim(name)
	f.pending = append(f.pending, func() {
		f.printf("%s", comment(name+" is "+role+"."))
		f.writeStruct(name, fields, nil)
	})
	return name
}

// standsAlone reports whether a payload's Go type can be the whole message. It
// can't if one of its fields would be taken for the payload.
func (f *file) standsAlone(payload *model.Field) bool {
	base := payload.Type.Base()
	isAlike := func(name string) bool { return names.Fold(exported(name)) == names.Fold(exported(payload.Name)) }
	switch {
	case base.Field(payload.Name) != nil:
		return true
	case base.Kind == model.Union && !isStruct(base) && !isText(base):
		return false // an any would get the payload in a map
	}
	return !slices.ContainsFunc(base.Fields, func(field *model.Field) bool { return isAlike(field.Name) || isAlike(field.Wire) }) &&
		!slices.ContainsFunc(base.Variants, func(v *model.Variant) bool { return isAlike(f.variantName(v)) })
}

// replyType returns what a handler returns: its one answer, or a choice of several.
func (f *file) replyType(o operation) string {
	if len(o.Answers) == 1 && o.Answers[0].Name == "" {
		return f.messageType(o.Answers[0].Block, o.method+"Output", "what "+o.method+" answers")
	}
	name := f.globals.claim(o.method + "Reply")
	f.pending = append(f.pending, func() {
		f.printf("%stype %s struct {\n", comment(name+" has the answers of "+o.method+". Set exactly one."), name)
		goNames := newScope()
		for _, answer := range o.Answers {
			declared := cmp.Or(answer.Name, "output")
			goName, tag := goNames.claim(exported(declared)), ""
			if names.Fold(goName) != names.Fold(declared) && gotype.IsTagName(declared) {
				tag = jsonTag(declared, "")
			}
			holder := f.messageType(answer.Block, o.method+goName, "the answer "+answer.Key()+" of "+o.method)
			f.printf("%s *%s %s // %s\n", goName, holder, tag, answer.Key())
		}
		f.printf("}\n\n")
	})
	return name
}
