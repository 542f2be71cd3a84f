package request

import (
	"bytes"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/syntax/charset"
	"github.com/stipule-go/stipule/internal/syntax/form"
)

// multipart reads every part into memory, so there is never a temporary file to
// clean up. The limit on the body bounds that memory.
func (s *Splitter) multipart(p *Parts, data []byte, boundary string, in charset.Charset) *errors.Problem {
	broken := func(hint string) *errors.Problem {
		p.Body.Fault = form.Malformed("Is not a whole multipart body", hint, nil)
		return nil
	}
	switch {
	case boundary == "":
		return broken("Content-Type lacks the boundary; let the HTTP client set that header")
	case !bytes.Contains(data, []byte("--"+boundary+"--")):
		return broken("Its closing boundary is missing; it may be cut off")
	}
	// Counting boundaries refuses a flood of parts before any of them is parsed.
	boundaries := form.Builder{Limits: s.limits}
	if p.Body.Fault = boundaries.Count(bytes.Count(data, []byte("--"+boundary+"\r\n"))); p.Body.Fault != nil {
		return nil
	}
	b := s.builder(&p.tree)
	p.Body.Text = b.Root
	for parts := multipart.NewReader(bytes.NewReader(data), boundary); p.Body.Fault == nil; {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // A wrapped EOF is a body that ends too early.
			break
		}
		var content []byte
		if err == nil {
			content, err = io.ReadAll(part)
		}
		if err != nil || part.FormName() == "" {
			return broken("Each part needs a Content-Disposition with a name, and a boundary after it")
		}
		if problem := addPart(p, &b, part.FormName(), http.Header(part.Header), content, in); problem != nil {
			return problem
		}
	}
	return nil
}

// addPart adds a part as a file if it has a file name or a media type that is
// not text, and else as the text of a form field.
func addPart(p *Parts, b *form.Builder, name string, header http.Header, content []byte, in charset.Charset) *errors.Problem {
	if p.Body.Fault = b.Count(1); p.Body.Fault != nil {
		return nil
	}
	media := parseContentType(header.Get("Content-Type"))
	_, disposition, _ := mime.ParseMediaType(header.Get("Content-Disposition"))
	sentName, isFile := disposition["filename"]
	isFile = isFile || media.mediaType != "" && !strings.HasPrefix(media.mediaType, "text/")
	key, value := in.Convert([]byte(name)), form.Value{}
	switch {
	case isFile && sentName == "" && len(content) == 0:
		return nil // a file input that was left empty
	case isFile:
		value.File = &form.File{Name: fileName(header), ContentType: media.header, Data: content}
	case media.params["charset"] == "":
		value.Text = in.Convert(content)
	default:
		own, known := charset.Lookup(media.params["charset"])
		if !known {
			return unknownCharset()
		}
		value.Text = own.Decode(content)
	}
	if p.Body.Fault = form.CheckUTF8(key, value.Text); p.Body.Fault == nil {
		p.Body.Fault = b.Add(key, value)
	}
	return nil
}
