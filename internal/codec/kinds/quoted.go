package kinds

import (
	"bytes"

	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// A quoted codec is for a number or boolean that travels inside a JSON string.
type quoted struct {
	Codec
	kind      model.Kind
	takesBare bool
}

// InQuotes returns a codec that has a number or boolean of base type t inside a
// JSON string. If takesBare is set, it also reads one without quotes.
func InQuotes(c Codec, t *model.Type, takesBare bool) Codec { return &quoted{c, t.Kind, takesBare} }

func (c *quoted) ReadJSON(in *Input, dst memory.Address) bool {
	start := in.JSON.Mark()
	text, isString := in.JSON.String()
	if !isString {
		return c.takesBare && c.Codec.ReadJSON(in, dst)
	}
	if c.isJSONSpelling(text) && c.ReadText(in, text, dst) {
		return true
	}
	in.JSON.Seek(start)
	return false
}

// isJSONSpelling holds the inside of the quotes to the pattern that the exports give.
func (c *quoted) isJSONSpelling(text []byte) bool {
	if c.kind == model.Boolean {
		return string(text) == "true" || string(text) == "false"
	}
	length, ok := jsonscan.NumberLength(text)
	if !ok || length < len(text) {
		return false
	}
	return c.kind != model.Integer || !bytes.ContainsAny(text, ".eE") && string(text) != "-0"
}

func (c *quoted) AppendJSON(out []byte, r *report.Report, src memory.Address) []byte {
	start := len(out)
	out = c.Codec.AppendJSON(append(out, '"'), r, src)
	if string(out[start+1:]) == "null" {
		return append(out[:start], "null"...)
	}
	return append(out, '"')
}
