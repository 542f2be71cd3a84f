package rebind

import (
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/request"
)

// A Func is another binder, such as echo's.
type Func func(target any) error

// Correct runs the app's binder, and then sets right each declared field in which
// that has seen something other than what was checked. A field that was not sent
// keeps the value that it had.
func (b *Binder) Correct(r Request, target any, own Func) error {
	restore := b.offerCheckedJSON(r)
	defer restore()
	value, isSettable := targetOf(target)
	switch {
	case !isSettable:
		return own(target)
	case value.Kind() == reflect.Struct:
		return b.bindStruct(r, value, correcting, func() error { return own(target) })
	}
	if err := own(target); err != nil {
		return err
	}
	if value.Kind() == reflect.Map && value.Type().Key().Kind() == reflect.String {
		b.correctMap(r, value)
	}
	return nil
}

// Fill gives target all that a typed handler gets, defaults included. It calls
// rest, which may be nil, first if the contract leaves some of the request out.
// It reports false, having done nothing, if target can't be filled so.
func (b *Binder) Fill(r Request, target any, rest Func) (filled bool, err error) {
	value, isSettable := targetOf(target)
	if !isSettable {
		return false, nil
	}
	p := b.planFor(value.Type())
	needsRest := rest != nil && (b.HasUncheckedBody(r) || b.leavesParams)
	switch {
	case p.whole != nil && !r.Message.Body.Unchecked:
		value.SetZero()
		return true, b.refusal(b.read(p.whole, r, value))
	case p.parts == nil || p.leavesBody:
		return false, nil
	case p.isDirect && !needsRest && value.IsZero():
		return true, b.refusal(b.read(p.parts[0].reader, r, value))
	}
	return true, b.bindStruct(r, value, filling, func() error {
		if needsRest {
			return rest(target)
		}
		return nil
	})
}

// targetOf returns what a binder's argument points at, and allocates on the way
// as encoding/json does.
func targetOf(target any) (value reflect.Value, isSettable bool) {
	pointer := reflect.ValueOf(target)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		return pointer, false
	}
	value = pointer.Elem()
	if value.Kind() == reflect.Pointer && value.Type().Elem().Kind() == reflect.Struct {
		if value.IsNil() {
			value.Set(reflect.New(value.Type().Elem()))
		}
		value = value.Elem()
	}
	return value, true
}

// read returns the issues of values that have met the contract and do not fit
// their Go types.
func (b *Binder) read(reader *codec.Reader, r Request, into reflect.Value) []errors.Issue {
	issues, _ := reader.Read(r.Message, &b.action.Limits, into.Addr().Interface())
	// A payload of null has no fields, and so leaves them as they are.
	return slices.DeleteFunc(issues, func(issue errors.Issue) bool { return issue.Code == errors.ValueNull && len(issue.Path) == 0 })
}

func (b *Binder) refusal(issues []errors.Issue) error {
	if len(issues) == 0 {
		return nil
	}
	return request.Invalid(b.invalidStatus, issues, false)
}

// A mode says how much of a struct comes from the checked values.
type mode uint8

const (
	correcting mode = iota // what the app's binder has not read alike
	filling                // every field that was sent or has a default
)

// A correction is one Go field with what is to become of it.
type correction struct {
	field
	part *part
	// previous is valid for a field that was not sent. It is the value to go back to.
	previous reflect.Value
}

func (b *Binder) bindStruct(r Request, target reflect.Value, m mode, own func() error) error {
	sent := b.keysOf(r)
	corrections := b.prepare(sent, target, m)
	err := own()
	checked := map[*part]checkedPart{}
	var issues []errors.Issue
	for _, c := range corrections {
		switch {
		case c.previous.IsValid():
			c.in(target).Set(c.previous)
		case err != nil:
		default:
			if _, isRead := checked[c.part]; !isRead {
				checked[c.part] = b.readPart(r, c.part)
			}
			issues = append(issues, c.apply(sent, target, checked[c.part], m)...)
		}
	}
	if err != nil {
		return err
	}
	return b.refusal(issues)
}

// prepare lists the fields that the app's binder can't be left alone with. It
// empties those that were not sent, so that the binder can't write through a
// pointer to the value that is to be put back.
func (b *Binder) prepare(sent *sentKeys, target reflect.Value, m mode) (corrections []correction) {
	p := b.planFor(target.Type())
	for i := range p.parts {
		for _, f := range p.parts[i].fields {
			c := correction{field: f, part: &p.parts[i]}
			inBody := f.In == model.Body || f.In == model.Payload
			switch {
			case inBody && sent.Message.Body.Unchecked:
			case sent.has(f.Field) && (m == filling || c.part.index != nil || !sent.isReadAlike(f)):
				corrections = append(corrections, c)
			case sent.has(f.Field):
			case m == filling && f.Type.Default != nil && !f.ReadOnly:
				corrections = append(corrections, c)
			case sent.reaches(f):
				value := c.in(target)
				c.previous = reflect.New(value.Type()).Elem()
				c.previous.Set(value)
				value.SetZero()
				corrections = append(corrections, c)
			}
		}
	}
	return corrections
}

// in returns the correction's Go field in the target.
func (c *correction) in(target reflect.Value) reflect.Value {
	return fieldAt(fieldAt(target, c.part.index), c.goField.Index)
}

// fieldAt is FieldByIndex, and allocates the embedded structs on the way.
func fieldAt(value reflect.Value, index []int) reflect.Value {
	for _, i := range index {
		if value.Kind() == reflect.Pointer {
			if value.IsNil() {
				value.Set(reflect.New(value.Type().Elem()))
			}
			value = value.Elem()
		}
		value = value.Field(i)
	}
	return value
}

// A checkedPart is a new value of a part's struct, with the checked values in it.
type checkedPart struct {
	value  reflect.Value
	issues []errors.Issue
}

func (b *Binder) readPart(r Request, p *part) checkedPart {
	value := reflect.New(p.goType).Elem()
	return checkedPart{value, b.read(p.reader, r, value)}
}

// apply sets the field to its checked value, or returns why that does not fit its Go type.
func (c *correction) apply(sent *sentKeys, target reflect.Value, checked checkedPart, m mode) []errors.Issue {
	if node := sent.node(c.Field); c.parsesItself && node != nil {
		return c.parse(c.in(target), textsOf(node))
	}
	issues := slices.DeleteFunc(slices.Clone(checked.issues), func(issue errors.Issue) bool { return !c.isAbout(issue) })
	switch {
	case len(issues) == 0:
		c.in(target).Set(fieldAt(checked.value, c.goField.Index))
	case m == correcting && (c.In == model.Body || sent.HTTP.ContentLength == 0):
		return nil // the app's binder has read it in a way of its own, and from no other place
	}
	return issues
}

func (c *correction) isAbout(issue errors.Issue) bool {
	if c.In == model.Payload {
		return issue.In == string(model.Body)
	}
	return issue.In == string(c.In) && len(issue.Path) > 0 && (issue.Path[0] == c.Wire || issue.Path[0] == c.FormKey())
}

// parse gives the checked text to a Go type that reads parameters by itself.
func (c *correction) parse(field reflect.Value, texts []string) []errors.Issue {
	field.SetZero()
	if field.Kind() == reflect.Pointer {
		field.Set(reflect.New(field.Type().Elem()))
		field = field.Elem()
	}
	if c.Type.Base().Kind == model.Boolean {
		texts = texts[len(texts)-1:] // of several, the last counts
	}
	var err error
	switch own := field.Addr().Interface().(type) {
	case paramsUnmarshaler:
		err = own.UnmarshalParams(texts)
	case paramUnmarshaler:
		err = own.UnmarshalParam(texts[0])
	}
	if err == nil {
		return nil
	}
	path := errors.Path{c.Wire}
	return []errors.Issue{{Code: errors.ValueInvalid, Detail: "Is not a valid value", In: string(c.In), Path: path, Pointer: path.Pointer()}}
}

// correctMap takes out of a map what Bind has put under a declared key from
// another place than that key's.
func (b *Binder) correctMap(r Request, entries reflect.Value) {
	sent := b.keysOf(r)
	fields, _ := flatFields(b.action.Input, reflect.TypeFor[struct{}]())
	for _, f := range fields {
		key := reflect.ValueOf(f.Wire).Convert(entries.Type().Key())
		isSentInBody := func(other *model.Field) bool {
			return other.Wire == f.Wire && other.In == model.Body && sent.has(other)
		}
		if !entries.MapIndex(key).IsValid() || slices.ContainsFunc(fields, isSentInBody) || f.In == model.Body && r.Message.Body.Unchecked {
			continue
		}
		var replacement reflect.Value // without one, the key is deleted
		if sent.has(f) {
			replacement = asElement(textsOf(sent.node(f)), entries.Type().Elem())
		}
		entries.SetMapIndex(key, replacement)
	}
}

// asElement returns text as echo puts it in a map, or an invalid value if it would not.
func asElement(texts []string, element reflect.Type) reflect.Value {
	for _, value := range []reflect.Value{reflect.ValueOf(texts[0]), reflect.ValueOf(texts)} {
		if value.Type().AssignableTo(element) {
			return value
		}
	}
	return reflect.Value{}
}
