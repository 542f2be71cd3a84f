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

func contentTypeOf(header http.Header) contentType {
	value := firstValue(header, "Content-Type")
	if value == model.JSON || value == model.Form {
		return contentType{header: value, mediaType: value}
	}
	mediaType, params, _ := mime.ParseMediaType(value) // a broken parameter leaves the type usable
	return contentType{value, mediaType, params}
}

func (c contentType) isForm() bool {
	return c.mediaType == model.Form || c.mediaType == model.Multipart
}

// wasParsedIn reports whether an earlier middleware has had net/http read the body
// as a form.
func (c contentType) wasParsedIn(r *http.Request) bool {
	return c.mediaType == model.Form && r.PostForm != nil || c.mediaType == model.Multipart && r.MultipartForm != nil
}

// charset reports false if the header names one that is not known.
func (c contentType) charset() (charset.Charset, bool) {
	if len(c.params) == 0 {
		return charset.Charset{}, true
	}
	return charset.Lookup(c.params["charset"])
}

func firstValue(header http.Header, canonicalName string) string {
	if values := header[canonicalName]; len(values) > 0 {
		return values[0]
	}
	return ""
}

// body fills p.Body, in these stages: the media type, the limit, the bytes, their
// encoding, and their syntax. It leaves it empty for an empty body of any media type.
func (s *Splitter) body(p *Parts, r *http.Request) *errors.Problem {
	content := contentTypeOf(r.Header)
	accepted, limit := s.input.Accepts(content.mediaType), s.limitFor(content)
	switch {
	case r.ContentLength != 0 && s.isUnchecked(content.mediaType, accepted):
		p.Body.Unchecked = true
		return nil
	case r.ContentLength > 0 && !accepted:
		return s.unsupportedType()
	case r.ContentLength > int64(limit):
		return tooLarge(limit)
	case r.Body == nil:
		return nil
	case s.options.Streams && accepted && (s.isRaw || content.mediaType == model.Multipart) && !content.wasParsedIn(r):
		return s.streamedBody(p, r, content)
	}
	sent, problem := s.read(p, r, content, limit)
	switch {
	case problem != nil || p.Body.Fault != nil:
		return problem
	case len(sent.data) == 0 && !sent.wasParsed:
		return nil
	case !accepted:
		return s.unsupportedType()
	case sent.wasParsed:
		return s.parsedForm(p, r, content)
	}
	return s.parse(p, r, content, sent.data)
}

// isUnchecked reports whether a media type is among those that the contract does
// not describe. An exact name wins over a range.
func (s *Splitter) isUnchecked(mediaType string, accepted bool) bool {
	others := s.input.OtherMediaTypes
	return others != nil && (slices.Contains(others, mediaType) || !accepted && model.Covers(others, mediaType))
}

func (s *Splitter) limitFor(content contentType) int {
	if s.isRaw || content.mediaType == model.Multipart {
		return s.limits.Multipart
	}
	return s.limits.Body
}

func (s *Splitter) parse(p *Parts, r *http.Request, content contentType, data []byte) *errors.Problem {
	if s.isRaw {
		p.setFile(&form.File{Name: fileName(r.Header), ContentType: content.header, Data: data})
		return nil
	}
	in, known := content.charset()
	switch {
	case !known:
		return unknownCharset()
	case content.mediaType == model.Multipart:
		return s.multipartInMemory(p, data, content, in)
	case content.mediaType == model.Form:
		p.Body = s.urlencoded(&p.tree, data, in)
	default:
		p.Body.JSON = in.Decode(data)
	}
	return nil
}

// setFile makes one file the whole body.
func (p *Parts) setFile(file *form.File) {
	p.Body.Text = p.tree.Root()
	p.Body.Text.Append(form.Value{File: file})
}

func (s *Splitter) urlencoded(tree *form.Tree, data []byte, in charset.Charset) codec.Part {
	in, data = in.Marked(data)
	if in.IsUTF16() {
		in, data = charset.Charset{}, in.Convert(data)
	}
	if bytes.HasPrefix(bytes.TrimLeft(data, " \t\r\n"), []byte("{")) {
		return codec.Part{Fault: jsonAsForm()}
	}
	// A form that comes from a file ends in a line break; one in a value is escaped.
	data = bytes.TrimRight(data, "\r\n")
	if s.options.KeepBody {
		data = bytes.Clone(data) // it is decoded in place
	}
	b := s.builder(tree)
	return codec.Part{Text: b.Root, Fault: b.Parse(data, in)}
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
	name = name[strings.LastIndexAny(name, `/\`)+1:]
	if name == "." || name == ".." {
		return ""
	}
	return strings.ToValidUTF8(name, "\uFFFD")
}
