package jsontree

import (
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// Compact returns the value as JSON without white space.
func (v *Value) Compact() []byte { return v.append(nil, "") }

// String returns the compact JSON.
func (v *Value) String() string { return string(v.Compact()) }

// Indented returns the value as the text of a file, one element a line.
func (v *Value) Indented() []byte { return append(v.append(nil, "\n"), '\n') }

// append writes v. The margin is a line break and the current indentation, or
// "" for compact output.
func (v *Value) append(out []byte, margin string) []byte {
	brackets, count := "[]", len(v.Items)
	switch v.Kind {
	case jsonscan.Array:
	case jsonscan.Object:
		brackets, count = "{}", len(v.Members)
	case jsonscan.String:
		out, _ = jsonscan.AppendString(out, v.Text)
		return out
	default:
		return append(out, v.Text...)
	}
	if count == 0 {
		return append(out, brackets...)
	}
	inner, colon := "", ":"
	if strings.HasPrefix(margin, "\n") {
		inner, colon = margin+"  ", ": "
	}
	// Append grows a long slice by a quarter, and so would copy a document five times over.
	if cap(out)-len(out) < len(out)/16 {
		out = slices.Grow(out, len(out))
	}
	out = append(out, brackets[0])
	for i := range count {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(out, inner...)
		if v.Kind == jsonscan.Array {
			out = v.Items[i].append(out, inner)
			continue
		}
		out, _ = jsonscan.AppendString(out, v.Members[i].Key)
		out = v.Members[i].Value.append(append(out, colon...), inner)
	}
	return append(append(out, margin...), brackets[1])
}
