package codec

import (
	"encoding/json"
	"slices"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

func (e *encoder) marshal(sh *shape, a address) {
	text, err := json.Marshal(a.reflected(sh.goType).Addr().Interface())
	if err != nil {
		e.unwritable("Has no JSON form: " + err.Error())
		return
	}
	e.out = append(e.out, text...)
}

// rawJSON writes a json.RawMessage: as it is for unknown, and else through its
// shape, so that it too has declared fields only.
func (e *encoder) rawJSON(sh *shape, a address) {
	var value any
	text, d := *at[[]byte](a), decoder{report: report{limit: e.limit}, noChecks: true}
	err := d.document(text, e.room, func() {
		if sh.reader == nil {
			d.json.Skip()
		} else {
			d.value(sh.reader, nil, addressOf(&value))
		}
	})
	switch {
	case err != nil:
		e.unwritable("Is not valid JSON: " + err.Error())
	case sh.reader == nil:
		e.out = append(e.out, text...)
	case d.count == 0:
		e.value(sh.writer, addressOf(&value))
	default:
		for _, issue := range d.issues {
			slices.Reverse(issue.Path)
			e.addIssue(&issue)
		}
		e.count += d.count - len(d.issues)
		tree, _ := jsontree.Parse(text)
		e.out = append(e.out, declaredOnly(sh.typ, tree).Compact()...)
	}
}

// declaredOnly returns JSON that breaks its type without the keys that the type lacks.
func declaredOnly(t *model.Type, v *jsontree.Value) *jsontree.Value {
	if t.Any(func(base *model.Type) bool { return base.Kind == model.Unknown }) {
		return v
	}
	kept := &jsontree.Value{Kind: v.Kind, Text: v.Text}
	for _, item := range v.Items {
		if inner := t.Inside(""); inner != nil {
			kept.Items = append(kept.Items, declaredOnly(inner, item))
		}
	}
	for _, member := range v.Members {
		if inner := t.Inside(member.Key); inner != nil {
			kept.Add(member.Key, declaredOnly(inner, member.Value))
		}
	}
	return kept
}
