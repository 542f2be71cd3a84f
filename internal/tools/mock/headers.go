package mock

import (
	"net/http"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/tools/generate"
	"github.com/stipule-go/stipule/internal/tools/probe"
)

// framingHeaders must be true of the message, and so can't be made up.
var framingHeaders = []string{"Connection", "Content-Encoding", "Content-Length", "Content-Type", "Trailer", "Transfer-Encoding", "Upgrade"}

// setHeader makes up a declared header, unless the reply has it already.
func (re reply) setHeader(field *model.Field) {
	header, name := re.w.Header(), http.CanonicalHeaderKey(field.Wire)
	// What a page may do is for the mock's origins to say.
	isForPage := strings.HasPrefix(name, "Access-Control-") && re.r.Header.Get("Origin") != ""
	if slices.Contains(framingHeaders, name) || isForPage || header[name] != nil {
		return
	}
	value := re.values.Value(field.Type, generate.Plausible)
	switch {
	case value.Kind == jsonscan.Null:
	case name == "Set-Cookie" && value.Kind == jsonscan.Array: // it is no list, so each has its own line
		for _, item := range value.Items {
			header.Add(name, re.wellFormed(name, field.Type.Inside(""), item.Text))
		}
	default:
		text, _ := probe.Text(value, field.Type)
		header.Set(name, re.wellFormed(name, field.Type, text))
	}
}

// wellFormed turns a made-up word into what clients can parse under a header's
// name, if the declared type allows that.
func (re reply) wellFormed(name string, t *model.Type, text string) string {
	better := text
	switch {
	case name == "Set-Cookie" && !strings.Contains(text, "="):
		better = text + "=mock"
	case name == "Etag" && !strings.HasSuffix(text, `"`):
		better = `"` + text + `"`
	case name == "Location" && !strings.Contains(text, "/"):
		better = "/" + text
	}
	if t == nil || !re.values.Fits(t, jsontree.String(better)) {
		return text
	}
	return better
}
