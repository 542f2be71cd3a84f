package write

import (
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// writeHeader writes a field as JSON, which applies its rules, and takes the text from that.
func writeHeader(a *Answer, f *field, src memory.Address) {
	e, before := &a.encoder, a.encoder.Count()
	member, written := f.appendMember(a.buffer[:0], e, src)
	a.buffer = jsonscan.Enclose(member, 0, '{', '}')
	if written {
		for _, value := range headerValues(a.buffer) {
			if strings.ContainsFunc(value, isControl) {
				e.Add(errors.ValueInvalid, "A header can't hold line breaks or control characters")
				continue
			}
			a.addHeader(f.declared.Wire, value)
		}
	}
	e.Under(before, f.step)
	e.In(before, model.Header)
}

// headerValues returns the text of the one member of an object, or of each of its items.
func headerValues(object []byte) (texts []string) {
	tree, _ := jsontree.Parse(object)
	values := []*jsontree.Value{tree.Members[0].Value}
	if values[0].Kind == jsonscan.Array {
		values = values[0].Items
	}
	for _, value := range values {
		if value.Kind != jsonscan.Null {
			texts = append(texts, value.Text)
		}
	}
	return texts
}

func isControl(r rune) bool { return r < ' ' && r != '\t' || r == 0x7f }
