package codec

import (
	"bytes"
	"encoding/json"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

func (d *decoder) unknown(sh *shape, src *form.Node, dst address) {
	if src != nil {
		text, ok := appendTextAsJSON(nil, src)
		if !ok {
			d.wrongType(sh.typ, src, jsonscan.Invalid).Hint = "Send text, keys in brackets or a JSON file, but no mix of them and no other file"
			return
		}
		d.embedded(text, src, func() { d.unknown(sh, nil, dst) })
		return
	}
	switch {
	case !dst.exists():
		d.json.Skip()
	case sh.held == inAny:
		store(sh, dst, d.anyValue())
	case sh.held == asJSON:
		*at[[]byte](dst) = bytes.Clone(d.json.Skip())
	case dst.reflected(sh.goType).Addr().Interface().(json.Unmarshaler).UnmarshalJSON(bytes.Clone(d.json.Skip())) != nil:
		d.add(errors.ValueInvalid, "Is not a valid value")
	}
}

// anyValue reads JSON as encoding/json would, with json.Number for numbers.
func (d *decoder) anyValue() any {
	switch kind := d.json.Peek(); kind {
	case jsonscan.Array:
		items := []any{}
		for more := d.json.Open(kind); more; more = d.json.More(kind) {
			items = append(items, d.anyValue())
		}
		return items
	case jsonscan.Object:
		members := map[string]any{}
		for more := d.json.Open(kind); more; more = d.json.More(kind) {
			key := d.strings.keep(d.json.Key())
			members[key] = d.anyValue()
		}
		return members
	case jsonscan.String:
		return d.strings.keep(d.json.Scalar(kind))
	case jsonscan.Number:
		return json.Number(d.strings.keep(d.json.Scalar(kind)))
	case jsonscan.Boolean:
		return string(d.json.Scalar(kind)) == "true"
	default:
		d.json.Scalar(kind)
		return nil
	}
}

// appendTextAsJSON writes a form's node without knowing its type: text is a
// string, repeats are an array, and brackets are an object.
func appendTextAsJSON(out []byte, node *form.Node) (_ []byte, ok bool) {
	if len(node.Values) == 0 {
		out = append(out, '{')
		for _, child := range node.Children {
			if isFrameworkKey(node, child.Key) {
				continue
			}
			out, _ = jsonscan.AppendString(separate(out, '{'), string(child.Key))
			if out, ok = appendTextAsJSON(append(out, ':'), child); !ok {
				return nil, false
			}
		}
		return append(out, '}'), true
	}
	isArray := len(node.Values) > 1 || node.Listed
	if isArray {
		out = append(out, '[')
	}
	for i, value := range node.Values {
		if value.File != nil || len(node.Children) > 0 {
			return nil, false
		}
		if i > 0 {
			out = append(out, ',')
		}
		out, _ = jsonscan.AppendString(out, string(value.Text))
	}
	if isArray {
		out = append(out, ']')
	}
	return out, true
}

// separate appends a comma, unless the container has only just been opened.
func separate(out []byte, opening byte) []byte {
	if out[len(out)-1] == opening {
		return out
	}
	return append(out, ',')
}

// shapedJSON fills a json.RawMessage that the contract gives a shape. It gets
// the checked value, with its defaults, however that was sent.
func (d *decoder) shapedJSON(sh *shape, src *form.Node, dst address) {
	var value any
	before := d.count
	if d.value(sh.reader, src, addressOf(&value)); dst.exists() && d.count == before {
		*at[[]byte](dst) = sh.writer.written(&value)
	}
}
