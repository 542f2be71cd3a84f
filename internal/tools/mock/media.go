package mock

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"encoding/csv"
	"encoding/xml"
	"html"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"image/png"
	"regexp"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// writerFor returns a function that writes a value in a media type, or nil. The
// contract does not describe any but JSON, so the others have a likely shape.
func writerFor(mediaType string) func(*jsontree.Value) []byte {
	switch {
	case model.IsJSON(mediaType), strings.HasSuffix(mediaType, "yaml"): // JSON is YAML too
		return (*jsontree.Value).Indented
	case strings.HasSuffix(mediaType, "/xml"):
		return asXML
	case mediaType == "text/csv":
		return asCSV
	case mediaType == "text/plain":
		return func(v *jsontree.Value) []byte { return []byte(plainText(v)) }
	case mediaType == "text/html":
		return func(v *jsontree.Value) []byte { return []byte("<pre>" + html.EscapeString(plainText(v)) + "</pre>\n") }
	}
	return nil
}

func plainText(v *jsontree.Value) string {
	switch v.Kind {
	case jsonscan.Null:
		return ""
	case jsonscan.Array, jsonscan.Object:
		return v.String()
	}
	return v.Text
}

// asCSV writes the first list of objects in a value as a table, or else the value as one row.
func asCSV(v *jsontree.Value) []byte {
	rows := rowsIn(v)
	var columns []string
	for _, row := range rows {
		for _, member := range row.Members {
			if !slices.Contains(columns, member.Key) {
				columns = append(columns, member.Key)
			}
		}
	}
	records := [][]string{cells(jsontree.Strings(columns...).Items)}
	for _, row := range rows {
		values := make([]*jsontree.Value, len(columns))
		for i, column := range columns {
			values[i] = cmp.Or(row.Get(column), jsontree.Null())
		}
		records = append(records, cells(values))
	}
	var table bytes.Buffer
	_ = csv.NewWriter(&table).WriteAll(records) // writing to memory can't fail
	return table.Bytes()
}

func rowsIn(v *jsontree.Value) []*jsontree.Value {
	isTable := func(v *jsontree.Value) bool { return len(v.Items) > 0 && v.Items[0].Kind == jsonscan.Object }
	if isTable(v) {
		return v.Items
	}
	for _, member := range v.Members {
		if isTable(member.Value) {
			return member.Value.Items
		}
	}
	if v.Kind != jsonscan.Object {
		v = jsontree.Object().Add("value", v)
	}
	return []*jsontree.Value{v}
}

var formula = regexp.MustCompile(`^(\s*[=+@-]|[\t\r])`)

// cells returns values as text that no spreadsheet takes for a formula.
func cells(values []*jsontree.Value) []string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = plainText(value)
		if value.Kind == jsonscan.String && formula.MatchString(value.Text) {
			texts[i] = "'" + value.Text
		}
	}
	return texts
}

var notInXMLName = regexp.MustCompile(`^[^A-Za-z_]|[^\w.-]|^$`)

func asXML(v *jsontree.Value) []byte {
	document := bytes.NewBufferString(xml.Header)
	writeElement(document, "answer", v)
	return document.Bytes()
}

func writeElement(out *bytes.Buffer, key string, v *jsontree.Value) {
	name := notInXMLName.ReplaceAllString(key, "_")
	out.WriteString("<" + name + ">")
	for _, member := range v.Members {
		writeElement(out, member.Key, member.Value)
	}
	for _, item := range v.Items {
		writeElement(out, "item", item)
	}
	if v.Kind < jsonscan.Array {
		_ = xml.EscapeText(out, []byte(plainText(v))) // writing to memory can't fail
	}
	out.WriteString("</" + name + ">")
}

// rawContent returns a binary payload: its example, or else content that opens as
// its media type, or else the made-up bytes.
func (re reply) rawContent(t *model.Type, mediaType string, madeUp *jsontree.Value) []byte {
	sample := sampleOf(mediaType)
	hasExample := t.Example != nil || t.Base().Example != nil
	if sample != nil && !hasExample && re.values.Fits(t, jsontree.String(base64.StdEncoding.EncodeToString(sample))) {
		return sample
	}
	content, _ := base64.StdEncoding.DecodeString(madeUp.Text) // null gives none
	return content
}

// sampleOf returns a small file of a media type, or nil.
func sampleOf(mediaType string) []byte {
	square := image.NewPaletted(image.Rect(0, 0, 64, 64), color.Palette{color.Gray{Y: 0xcc}})
	var file bytes.Buffer
	switch mediaType { // encoding a sound image to memory can't fail
	case "image/png":
		_ = png.Encode(&file, square)
	case "image/gif":
		_ = gif.Encode(&file, square, nil)
	case "image/jpeg":
		_ = jpeg.Encode(&file, square, nil)
	}
	if write := writerFor(mediaType); write != nil {
		return write(jsontree.String("A made-up file."))
	}
	return file.Bytes()
}
