package read

import (
	"encoding/json"
	"strconv"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// An unknown reads any JSON into an any, as encoding/json would, with json.Number
// for numbers unless the type asks for floats.
type unknown struct{ typ *model.Type }

func (u unknown) readJSON(d *decoder, _ jsonscan.Kind, dst memory.Address) {
	switch {
	case dst.Exists():
		*memory.At[any](dst) = u.value(d)
	case u.typ.FloatNumbers:
		u.value(d) // it may have a number that is too large
	default:
		d.JSON.Skip()
	}
}

func (u unknown) readText(d *decoder, src *form.Node, dst memory.Address) bool {
	return d.textAsJSON(u.typ, src, u, dst)
}

func (u unknown) value(d *decoder) any {
	switch kind := d.JSON.Peek(); kind {
	case jsonscan.Array:
		items := []any{}
		for more := d.JSON.Open(kind); more; more = d.JSON.More(kind) {
			items = append(items, u.value(d))
		}
		return items
	case jsonscan.Object:
		members := map[string]any{}
		for more := d.JSON.Open(kind); more; more = d.JSON.More(kind) {
			key := d.Arena.Keep(d.JSON.Key())
			members[key] = u.value(d)
		}
		return members
	case jsonscan.String:
		return d.Arena.Keep(d.JSON.Scalar(kind))
	case jsonscan.Number:
		return u.number(d, d.JSON.Scalar(kind))
	case jsonscan.Boolean:
		return string(d.JSON.Scalar(kind)) == "true"
	default:
		d.JSON.Scalar(kind)
		return nil
	}
}

func (u unknown) number(d *decoder, text []byte) any {
	if !u.typ.FloatNumbers {
		return json.Number(d.Arena.Keep(text))
	}
	f, err := strconv.ParseFloat(string(text), 64)
	if errors.Is(err, strconv.ErrRange) {
		d.Add(errors.ValueInvalid, "Has a number that is too large")
	}
	return f
}

// textAsJSON has a shape read a node whose type is not known, as JSON.
func (d *decoder) textAsJSON(t *model.Type, src *form.Node, s shape, dst memory.Address) bool {
	text, ok := appendNode(nil, src)
	if !ok {
		d.wrongText(t, src).Hint = "Send text, keys in brackets or a JSON file, but no mix of them and no other file"
		return false
	}
	return d.sentJSON(text, src.Depth, func() { s.readJSON(d, d.JSON.Peek(), dst) })
}

// appendNode writes text as a string, repeats as an array, and brackets as an object.
func appendNode(out []byte, node *form.Node) (_ []byte, ok bool) {
	switch {
	case len(node.Values) == 0:
		return appendChildren(out, node)
	case node.HasFile || len(node.Children) > 0:
		return nil, false
	case len(node.Values) == 1 && !node.Listed:
		return jsonscan.AppendString(out, string(node.Values[0].Text))
	}
	start := len(out)
	for _, value := range node.Values {
		out, _ = jsonscan.AppendString(append(out, ','), string(value.Text))
	}
	return jsonscan.Enclose(out, start, '[', ']'), true
}

func appendChildren(out []byte, node *form.Node) (_ []byte, ok bool) {
	start := len(out)
	for _, child := range node.Children {
		if isFrameworkKey(node, child.Key) {
			continue
		}
		out, _ = jsonscan.AppendString(append(out, ','), string(child.Key))
		out, ok = appendNode(append(out, ':'), child)
		if !ok {
			return nil, false
		}
	}
	return jsonscan.Enclose(out, start, '{', '}'), true
}
