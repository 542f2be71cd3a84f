package rebind

import (
	"bytes"
	"io"
	"mime"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// offerCheckedJSON changes the body for the app's binder where that would read
// other values in it than the contract did, at any depth and into any Go type: it
// knows no charset but UTF-8, and no read-only field. Call restore when it has run.
func (b *Binder) offerCheckedJSON(r Request) (restore func()) {
	text, sent := r.Message.Body.JSON, r.HTTP.Body
	differs := text != nil && namesOtherCharset(r.HTTP.Header.Get("Content-Type"))
	if text != nil && b.hasReadOnly {
		value, err := jsontree.Parse(text)
		if err == nil && dropReadOnly(b.action.Input.Body, value) {
			text, differs = value.Compact(), true
		}
	}
	if !differs {
		return func() {}
	}
	r.HTTP.Body = io.NopCloser(bytes.NewReader(text))
	return func() { r.HTTP.Body = sent }
}

func namesOtherCharset(contentType string) bool {
	if !strings.Contains(contentType, ";") {
		return false
	}
	_, params, _ := mime.ParseMediaType(contentType)
	return params["charset"] != "" && !strings.EqualFold(params["charset"], "utf-8")
}

// hasReadOnly reports whether there is a read-only field anywhere in t, which may be nil.
func hasReadOnly(t *model.Type, seen map[*model.Type]bool) bool {
	if t == nil || seen[t.Base()] {
		return false
	}
	t = t.Base()
	seen[t] = true
	return slices.ContainsFunc(t.Fields, func(f *model.Field) bool { return f.ReadOnly }) ||
		slices.ContainsFunc(t.Children(), func(inner *model.Type) bool { return hasReadOnly(inner, seen) })
}

// dropReadOnly takes the read-only fields out of a valid value of t, and reports
// whether there were any.
func dropReadOnly(t *model.Type, value *jsontree.Value) (dropped bool) {
	if t == nil || len(value.Items)+len(value.Members) == 0 {
		return false
	}
	t = t.Base()
	if t.Kind == model.Union {
		return dropReadOnly(variantOf(t, value), value)
	}
	for _, item := range value.Items {
		dropped = dropReadOnly(t.Of, item) || dropped
	}
	var kept []jsontree.Member
	for _, member := range value.Members {
		if field := t.WireField(member.Key); field != nil && field.ReadOnly {
			dropped = true
			continue
		}
		dropped = dropReadOnly(t.Inside(member.Key), member.Value) || dropped
		kept = append(kept, member)
	}
	value.Members = kept
	return dropped
}

// variantOf returns the type as which a union has read a value, or nil.
func variantOf(union *model.Type, value *jsontree.Value) *model.Type {
	var reader codec.SampleReader
	text := value.Compact()
	for _, variant := range union.Variants {
		if reader.Issues(variant.Value(), text, model.Input) == nil {
			return variant.Value()
		}
	}
	return nil
}
