package read

import (
	"bytes"
	"mime"
	"reflect"

	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/charset"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// textRules say what the text of a query, form, path, header or cookie stands
// for, before its type reads it: nothing, null, JSON, or plain text.
type textRules struct {
	base        *model.Type
	freeText    bool // empty text is a value
	wordIsNull  bool // the word null is null
	emptyIsNull bool // empty text is null, not an omission
	takesFlag   bool // a key without = is true
	takesFiles  bool // a file is bytes, whatever its media type
	keepsSpaces bool // spaces around the text are part of it
	lastCounts  bool // of repeated values, because a form sends a hidden 0 before a checkbox
}

func newTextRules(use *model.Type) textRules {
	base := use.Base()
	kindOf := func(t *model.Type) model.Kind { return kinds.ValueKind(t, reflect.TypeFor[any]()) }
	t := textRules{
		base: base, freeText: use.IsFreeText(), takesFiles: use.TakesFiles(),
		takesFlag:  use.Any(func(t *model.Type) bool { return kindOf(t) == model.Boolean }),
		lastCounts: kindOf(base) == model.Boolean,
	}
	t.keepsSpaces = kindOf(base) == model.String || base.Kind == model.Binary || base.Kind == model.Array && base.Of.IsFreeText()
	// ZeroIfNone is about JSON's null. Text that is left empty is left out.
	takesNull := !use.ZeroIfNone && (use.HoldsNull() || use.DefaultOnNull || use.NullVariant() >= 0)
	t.emptyIsNull = takesNull && !t.freeText
	t.wordIsNull = t.emptyIsNull || use.Nullable && base.Kind == model.Unknown
	return t
}

// single returns the one value that src has, or nil if it has several or has brackets.
func (t *textRules) single(src *form.Node) *form.Value {
	if len(src.Children) > 0 || src.Listed || len(src.Values) == 0 || len(src.Values) > 1 && !t.lastCounts {
		return nil
	}
	return &src.Values[len(src.Values)-1]
}

const spaces = " \t\r\n"

// isTrimmed reports whether text starts and ends with a printing character.
func isTrimmed(text []byte) bool { return len(text) > 0 && text[0] > ' ' && text[len(text)-1] > ' ' }

// trimmed returns text as the type reads it.
func (t *textRules) trimmed(text []byte) []byte {
	if t.keepsSpaces || isTrimmed(text) {
		return text
	}
	return bytes.Trim(text, spaces)
}

// isBlank reports whether src is empty text, and that is no value of the type.
func (t *textRules) isBlank(src *form.Node) bool {
	if t.freeText {
		return false
	}
	v := t.single(src)
	return v != nil && v.File == nil && len(t.trimmed(v.Text)) == 0 && (!v.Bare || !t.takesFlag)
}

// isOmitted reports whether src counts as not sent.
func (t *textRules) isOmitted(src *form.Node) bool {
	return src.MayBeBlank && !t.emptyIsNull && t.isBlank(src)
}

func (t *textRules) isNull(src *form.Node) bool {
	if !t.wordIsNull {
		return false
	}
	v := t.single(src)
	return v != nil && string(t.trimmed(v.Text)) == "null" || t.isBlank(src)
}

// jsonIn returns the JSON that src holds in place of text: an object as the
// value of a key, or a file of a JSON media type.
func (t *textRules) jsonIn(src *form.Node) (text []byte, isJSON bool) {
	if t.base.Kind.IsScalar() && !src.HasFile || len(src.Values) != 1 || t.single(src) == nil {
		return nil, false
	}
	value, isFile := src.Values[0], src.HasFile
	text = value.Text
	if isFile {
		if t.takesFiles {
			return nil, false
		}
		text, isJSON = jsonFile(value.File)
		if !isJSON {
			return nil, false
		}
	}
	startsWith := func(prefix string) bool { return bytes.HasPrefix(bytes.TrimLeft(text, spaces), []byte(prefix)) }
	switch base := t.base; {
	case base.Kind == model.Array && isFile:
		return text, startsWith("[") || startsWith("null") // any other file is one item
	case base.Kind == model.Array:
		bracketsCouldBeAnItem := (base.Of.IsScalar() || base.Of.IsFreeText()) && !src.IsItem
		return text, startsWith("[") && !bracketsCouldBeAnItem
	case base.JSONKind() == jsonscan.Object, base.Discriminator != nil:
		return text, isFile || startsWith("{")
	}
	return text, isFile
}

func jsonFile(file *form.File) (text []byte, isJSON bool) {
	mediaType, params, _ := mime.ParseMediaType(file.ContentType)
	in, known := charset.Lookup(params["charset"])
	if !known || !model.IsJSON(mediaType) {
		return nil, false
	}
	data, err := file.Bytes()
	return in.Decode(data), err == nil
}

// isFrameworkKey reports whether a key is such as _method, _csrf or _, which
// forms and caches add at the top of a query or form.
func isFrameworkKey(parent *form.Node, key []byte) bool {
	return parent.Depth == 1 && len(key) > 0 && key[0] == '_'
}

// expectKeys reports whether a node has keys, as objects and records need.
func (d *decoder) expectKeys(t *model.Type, src *form.Node) bool {
	switch {
	case len(src.Values) == 0:
		return true
	case len(src.Values) > 1 && len(src.Children) == 0 && bytes.HasPrefix(src.Values[0].Text, []byte("{")):
		d.Duplicate()
	default:
		d.wrongText(t, src).Hint = "Send its keys in brackets, as in name[key]=value, or send one JSON object"
	}
	return false
}
