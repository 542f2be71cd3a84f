package derive

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

var durationType = reflect.TypeFor[time.Duration]()

// JSON returns a Go value as a declaration holds it. Decimals keep their digits.
func JSON(value any) (*jsontree.Value, error) {
	if d, isDecimal := value.(decimal.Decimal); isDecimal {
		return jsontree.Number(scalar.FromDecimal(d).String()), nil // its own JSON is a string
	}
	var data []byte
	err := guarded(func() (err error) {
		data, err = gotype.Marshal(value)
		return err
	})
	if err != nil {
		return nil, err
	}
	return jsontree.Parse(data)
}

// readSamples gives a field the default and the example that its tags have.
func (d *deriver) readSamples(t *decl.Type, f taggedField) {
	parse := func(what, text string) *jsontree.Value {
		if t.ViaParam {
			return jsontree.String(text)
		}
		value, err := d.sample(f.Type, text)
		if err != nil {
			t.Mistakes = append(t.Mistakes, fmt.Sprintf("the %s %q is no %s", what, text, f.Type))
		}
		return value
	}
	if text, found := f.Tag.Lookup("example"); found {
		t.Example = parse("example", text)
	}
	if text, found := defaultTag(f.Tag); found {
		t.Default = parse("default", text)
	} else if !holderOf(f.Type).isNullable() && !f.BehindPointer && isFilledByDefaults(t) {
		t.Default = jsontree.Object()
	}
	if t.Default != nil {
		// As if the struct had been filled with its defaults before Bind.
		t.DefaultOnNull = !holderOf(f.Type).isNullable() && t.Kind != model.Unknown
		t.Nullable = t.Nullable && !t.DefaultOnNull
		t.ZeroIfNone = false
	}
}

// defaultTag returns a field's default tag, or the default in gin's form tag.
func defaultTag(tag reflect.StructTag) (text string, found bool) {
	if text, found := tag.Lookup("default"); found {
		return text, true
	}
	for _, option := range strings.Split(tag.Get("form"), ",")[1:] {
		if text, found := strings.CutPrefix(option, "default="); found {
			return text, true
		}
	}
	return "", false
}

// isFilledByDefaults reports whether t is an object that needs no key, and has a default for one.
func isFilledByDefaults(t *decl.Type) bool {
	passesZero := t.ZeroIfNone
	if t.Target != nil && t.Target.Type != nil {
		t = t.Target.Type
	}
	if t.Checks != nil && !passesZero {
		return false // no check runs on a default
	}
	hasDefault := func(f decl.Field) bool { return f.Type.Default != nil }
	isRequired := func(f decl.Field) bool { return !hasDefault(f) && !f.Type.Optional && !f.Type.ZeroIfNone }
	return slices.ContainsFunc(t.Fields, hasDefault) && !slices.ContainsFunc(t.Fields, isRequired)
}

// sample reads the text of a tag as a value of a Go type. Text needs no quotes,
// and a list no brackets. Anything else is JSON.
func (d *deriver) sample(goType reflect.Type, text string) (*jsontree.Value, error) {
	goType = holderOf(goType).value
	if duration, err := time.ParseDuration(text); err == nil && goType == durationType {
		return jsontree.Number(scalar.FromInt(int64(duration)).String()), nil
	}
	switch d.kindOf(goType) {
	case model.String, model.Date, model.DateTime, model.Time, model.UUID, model.Binary:
		return jsontree.String(text), nil
	case model.Array:
		if !strings.HasPrefix(text, "[") {
			return d.listSample(goType.Elem(), text)
		}
	case model.Unknown:
		if _, err := jsontree.Parse([]byte(text)); err != nil {
			return jsontree.String(text), nil
		}
	}
	return jsontree.Parse([]byte(text))
}

func (d *deriver) listSample(item reflect.Type, text string) (*jsontree.Value, error) {
	if text == "" {
		return jsontree.Array(), nil
	}
	if d.kindOf(holderOf(item).value) == model.Array {
		return jsontree.Parse([]byte("[" + text + "]"))
	}
	list := jsontree.Array()
	for part := range strings.SplitSeq(text, ",") {
		value, err := d.sample(item, strings.TrimSpace(part))
		if err != nil {
			return nil, err
		}
		list.Items = append(list.Items, value)
	}
	return list, nil
}
