package request

import (
	"bytes"
	"mime"
	"net/http"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/charset"
	"github.com/stipule-go/stipule/internal/syntax/form"
)

// A contentType is a parsed Content-Type header.
type contentType struct {
	header    string
	mediaType string
	params    map[string]string
}

func parseContentType(header string) contentType {
	if header == model.JSON || header == model.Form {
		return contentType{header: header, mediaType: header}
	}
	mediaType, params, _ := mime.ParseMediaType(header) // a broken parameter leaves the type usable
	return contentType{header, mediaType, params}
}

func firstValue(header http.Header, canonicalName string) string {
	if values := header[canonicalName]; len(values) > 0 {
		return values[0]
	}
	return ""
}

// body fills p.Body. It leaves that empty for an empty body of any media type.
func (s *Splitter) body(p *Parts, r *http.Request) *errors.Problem {
	content, isRaw := parseContentType(firstValue(r.Header, "Content-Type")), s.input.IsRaw()
	accepted := s.input.Accepts(content.mediaType)
	if !accepted && r.ContentLength > 0 {
		return s.unsupportedType()
	}
	limit := s.limits.Body
	if isRaw || content.mediaType == model.Multipart {
		limit = s.limits.Multipart
	}
	isForm := !isRaw && (content.mediaType == model.Form || content.mediaType == model.Multipart)
	data, fault, problem := s.read(p, r, limit, isForm && r.PostForm != nil)
	switch {
	case problem != nil:
		return problem
	case fault == spent && accepted:
		return s.parsedForm(p, r, content)
	case fault != nil && fault != spent:
		p.Body.Fault = fault
		return nil
	case len(data) == 0 && fault == nil:
		return nil
	case !accepted:
		return s.unsupportedType()
	case isRaw:
		p.Body.Text = p.tree.Root()
		p.Body.Text.Append(form.Value{File: &form.File{Name: fileName(r.Header), ContentType: content.header, Data: data}})
		return nil
	}
	in, known := charset.Lookup(content.params["charset"])
	if !known {
		return unknownCharset()
	}
	switch content.mediaType {
	case model.Multipart:
		return s.multipart(p, data, content.params["boundary"], in)
	case model.Form:
		p.Body = s.urlencoded(&p.tree, data, in)
	default:
		p.Body.JSON = in.Decode(data)
	}
	return nil
}

func (s *Splitter) urlencoded(tree *form.Tree, data []byte, in charset.Charset) codec.Part {
	if in, data = in.Marked(data); in.IsUTF16() {
		in, data = charset.Charset{}, in.Convert(data)
	}
	if bytes.HasPrefix(bytes.TrimLeft(data, " \t\r\n"), []byte("{")) {
		return codec.Part{Fault: jsonAsForm()}
	}
	// A form that comes from a file ends in a line break; one in a value is escaped.
	if data = bytes.TrimRight(data, "\r\n"); s.options.KeepBody {
		data = bytes.Clone(data) // it is decoded in place
	}
	b := s.builder(tree)
	return codec.Part{Text: b.Root, Fault: b.Parse(data, in)}
}

func jsonAsForm() *errors.Issue {
	return form.Malformed("Is JSON, but was sent as a form", "Set the header Content-Type: application/json", nil)
}

// fileName returns the name in a Content-Disposition header, without the folders
// that some clients send and no handler should follow.
func fileName(header http.Header) string {
	disposition := firstValue(header, "Content-Disposition")
	if disposition == "" {
		return ""
	}
	_, params, _ := mime.ParseMediaType(disposition)
	name := params["filename"]
	if name = name[strings.LastIndexAny(name, `/\`)+1:]; name == "." || name == ".." {
		return ""
	}
	return strings.ToValidUTF8(name, "\uFFFD")
}

func refusal(named *errors.Named, detail string, meta errors.Meta) *errors.Problem {
	problem := errors.ProblemOf(named.WithDetail(detail))
	problem.Issues[0].In, problem.Issues[0].Meta = string(model.Body), meta
	return problem
}

func (s *Splitter) unsupportedType() *errors.Problem {
	accepted := slices.Clone(s.input.MediaTypes)
	return refusal(errors.UnsupportedMediaType, "Content-Type must be "+strings.Join(accepted, " or "), errors.Meta{Allowed: accepted})
}

func unknownCharset() *errors.Problem {
	return refusal(errors.UnsupportedMediaType, "The charset is not known", errors.Meta{Hint: "Send UTF-8"})
}
