package probe

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"mime/multipart"
	"net/url"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// A pair is one key of a query or form.
type pair struct {
	key, text string
	isBinary  bool // the text is base64
}

// A pairList is a query or a form in the making.
type pairList struct {
	mediaType  string // of a form; "" for a query
	isStandard bool   // as in a dialect
	pairs      []pair
	isLossy    bool // some value had no spelling
}

// add spells a value in brackets. Its type may be nil.
func (l *pairList) add(key string, v *jsontree.Value, t *model.Type) {
	isEmpty := v.Kind >= jsonscan.Array && len(v.Items)+len(v.Members) == 0
	switch {
	case l.isStandard && l.mayPassAsOther(v, t):
		l.isLossy = true
	case l.isStandard && l.mediaType == model.Multipart && v.Kind == jsonscan.Object:
		l.pairs = append(l.pairs, pair{key: key, text: v.String()})
	case l.isStandard && (isEmpty || v.Kind == jsonscan.Null):
		l.isLossy = true
	case isEmpty && v.Kind == jsonscan.Object:
		l.pairs = append(l.pairs, pair{key: key, text: "{}"})
	case isEmpty:
		l.pairs = append(l.pairs, pair{key: key + "[]"})
	case v.Kind == jsonscan.Array:
		l.addItems(key, v, t)
	case v.Kind == jsonscan.Object:
		for _, member := range v.Members {
			l.add(key+"["+l.keyOf(t, member.Key)+"]", member.Value, t.Inside(member.Key))
		}
	default:
		l.pairs = append(l.pairs, pair{key, v.Text, v.Kind == jsonscan.String && t != nil && t.Base().Kind == model.Binary})
	}
}

// mayPassAsOther reports whether a value is of the wrong type only as Stipule reads
// text. To another server limit[a]=1 is an undeclared key, limit=1&limit=2 is one
// of the two, and any part of a multipart form is a file's bytes.
func (l *pairList) mayPassAsOther(v *jsontree.Value, t *model.Type) bool {
	if t == nil {
		return false
	}
	switch kind := t.Base().Kind; {
	case kind == model.Union || kind == model.Unknown:
		return false
	case v.Kind >= jsonscan.Array:
		return v.Kind != t.Base().JSONKind()
	case kind == model.Binary && l.mediaType == model.Multipart:
		_, err := base64.StdEncoding.DecodeString(v.Text)
		return v.Kind != jsonscan.String || err != nil
	}
	return false
}

// addItems spells an array as every server reads it, joined or with its key
// repeated, where that says the same. Otherwise it numbers the items.
func (l *pairList) addItems(key string, array *jsontree.Value, t *model.Type) {
	isArray := t != nil && t.Base().Kind == model.Array
	hasParts := slices.ContainsFunc(array.Items, func(item *jsontree.Value) bool { return item.Kind >= jsonscan.Array })
	isPlain := !hasParts && !slices.ContainsFunc(array.Items, func(item *jsontree.Value) bool {
		return item.Kind == jsonscan.Null || item.Text == "" || strings.Contains(item.Text, ",")
	})
	if isArray && t.Base().Comma && (isPlain || l.isStandard) {
		text, _ := Text(array, t)
		l.pairs = append(l.pairs, pair{key: key, text: text})
		return
	}
	for i, item := range array.Items {
		itemKey := fmt.Sprintf("%s[%d]", key, i)
		if isArray && isPlain || l.isStandard && !hasParts {
			itemKey = key
		}
		l.add(itemKey, item, t.Inside(""))
	}
}

// keyOf returns the key for a wire name of an object, which may be nil.
func (l *pairList) keyOf(object *model.Type, wire string) string {
	if object == nil || l.mediaType == "" || object.Base().WireField(wire) == nil {
		return wire
	}
	return object.Base().WireField(wire).FormKey()
}

func (l *pairList) urlEncoded() string {
	encoded := make([]string, len(l.pairs))
	for i, p := range l.pairs {
		encoded[i] = url.QueryEscape(p.key) + "=" + url.QueryEscape(p.text)
	}
	return strings.Join(encoded, "&")
}

const boundary = "stipule-boundary"

func (l *pairList) multipart() []byte {
	// The boundary is a valid one, and writing to memory can't fail.
	var body bytes.Buffer
	w := multipart.NewWriter(&body)
	_ = w.SetBoundary(boundary)
	for _, p := range l.pairs {
		data, err := base64.StdEncoding.DecodeString(p.text)
		if p.isBinary && err == nil {
			file, _ := w.CreateFormFile(p.key, "upload.bin")
			_, _ = file.Write(data)
		} else {
			_ = w.WriteField(p.key, p.text)
		}
	}
	_ = w.Close()
	return body.Bytes()
}
