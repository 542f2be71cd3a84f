package verify

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"mime"
	"net/http"
	"reflect"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/request"
	"github.com/stipule-go/stipule/internal/syntax/form"
)

// A checker holds answers against one block.
type checker struct {
	action *model.Action
	block  *model.Block
	reader *codec.Reader
	// mayHaveAnyBody is for a foreign API, whose documents often leave a body out.
	mayHaveAnyBody bool
}

func newChecker(block *model.Block, v *Verifier) *checker {
	reader, _ := codec.NewReader(block, reflect.TypeFor[any](), model.Output)
	return &checker{action: v.action, block: block, reader: reader, mayHaveAnyBody: v.api.OnlyDeclaredErrors}
}

func (c *checker) faults(answer Answer) (faults []string) {
	var tree form.Tree
	block, mediaType := c.block, mediaTypeOf(answer)
	message := codec.Message{Header: request.Headers(&tree, block.FieldsIn(model.Header), answer.Header, "")}
	isOther := slices.Contains(block.OtherMediaTypes, mediaType) || !block.Accepts(mediaType) && model.Covers(block.OtherMediaTypes, mediaType)
	isStream := block.Payload != nil && block.Payload.IsStream
	switch isEmpty := len(answer.Body) == 0; {
	case block.Body == nil && !isEmpty && !c.mayHaveAnyBody && !isRedirectNote(answer, mediaType):
		faults = append(faults, "the answer has a body, but the output declares none")
	case block.Body == nil:
	case isOther, isEmpty && (answer.ToHead || block.IsRaw()):
		message.Body.Unchecked = true
	case isEmpty && !isStream:
	case !block.Accepts(mediaType):
		return []string{fmt.Sprintf("the status is %d, and the Content-Type is %q, not one of %v", answer.Status, mediaType, block.MediaTypes)}
	case isStream:
		message.Body.Unchecked = true
		faults = c.streamFaults(answer.Body, mediaType)
	case block.IsRaw():
		message.Body.Text = tree.Root()
		message.Body.Text.Append(form.Value{File: &form.File{Data: answer.Body}})
	default:
		message.Body.JSON = answer.Body
	}
	limits := model.DefaultLimits()
	limits.Depth = model.MaxDepth
	issues, _ := c.reader.Read(&message, &limits, nil)
	for _, issue := range issues {
		faults = append(faults, issue.Error())
	}
	return faults
}

// isRedirectNote reports whether a body is the link that http.Redirect adds for browsers.
func isRedirectNote(answer Answer, mediaType string) bool {
	return answer.Status/100 == 3 && answer.Header.Get("Location") != "" && mediaType == "text/html"
}

// mediaTypeOf returns what a client gets. Where a handler sets no Content-Type,
// net/http finds one from the bytes.
func mediaTypeOf(answer Answer) string {
	value := answer.Header.Get("Content-Type")
	if _, isSet := answer.Header["Content-Type"]; !isSet && len(answer.Body) > 0 {
		value = http.DetectContentType(answer.Body)
	}
	mediaType, _, _ := mime.ParseMediaType(value)
	return mediaType
}

// longestInflated keeps a server under test from filling the memory.
const longestInflated = 256 << 20

// inflated returns the body without its Content-Encoding, or else a fault. An
// outer middleware may have set that header for bytes that it has yet to compress.
func inflated(answer Answer) (body []byte, fault string) {
	isGzip := strings.EqualFold(answer.Header.Get("Content-Encoding"), "gzip")
	if !isGzip || !bytes.HasPrefix(answer.Body, []byte("\x1f\x8b")) {
		return answer.Body, ""
	}
	inflater, err := gzip.NewReader(bytes.NewReader(answer.Body))
	if err == nil {
		body, err = io.ReadAll(io.LimitReader(inflater, longestInflated))
	}
	if err != nil {
		return nil, "the Content-Encoding is gzip, but the body can't be inflated: " + err.Error()
	}
	return body, ""
}
