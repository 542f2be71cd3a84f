package request

import (
	"io"
	"maps"
	"mime/multipart"
	"net/http"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/charset"
	"github.com/stipule-go/stipule/internal/syntax/form"
)

// parsedForm reads a form from where net/http has put it, because an earlier
// middleware, such as CSRF or MethodOverride, has used up the body.
func (s *Splitter) parsedForm(p *Parts, r *http.Request, content contentType) *errors.Problem {
	in, known := content.charset()
	switch {
	case s.isRaw:
		p.Body.Fault = takenForForm()
		return nil
	case !known:
		return unknownCharset()
	case content.mediaType == model.Form:
		return s.parsedURLEncoded(p, r, in)
	case r.MultipartForm == nil:
		p.Body.Fault = unreadableForm()
		return nil
	case sizeOf(r.MultipartForm) > int64(s.limits.Multipart):
		return tooLarge(s.limits.Multipart)
	}
	adder := s.newPartAdder(p, in)
	err := adder.addParsedValues(r.MultipartForm.Value)
	if err == nil {
		err = adder.addParsedFiles(r.MultipartForm.File)
	}
	if err != nil {
		return errors.ProblemOf(err)
	}
	return nil
}

func sizeOf(parsed *multipart.Form) (size int64) {
	for _, values := range parsed.Value {
		for _, value := range values {
			size += int64(len(value))
		}
	}
	for _, files := range parsed.File {
		for _, file := range files {
			size += file.Size
		}
	}
	return size
}

func (a *partAdder) addParsedValues(values map[string][]string) error {
	fault := &a.parts.Body.Fault
	for _, name := range slices.Sorted(maps.Keys(values)) {
		for _, text := range values[name] {
			if *fault == nil && text != "" && a.takesFiles(name) {
				// net/http has dropped the part's Content-Type, which says whether it is base64.
				*fault = form.Malformed("Could be bytes or base64", "Send the part with a file name", []byte(name))
			}
			if *fault != nil {
				return nil
			}
			if err := a.add(name, nil, strings.NewReader(text)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *partAdder) addParsedFiles(files map[string][]*multipart.FileHeader) error {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		for _, header := range files[name] {
			if a.parts.Body.Fault != nil {
				return nil
			}
			if err := a.addParsedFile(name, header); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *partAdder) addParsedFile(name string, header *multipart.FileHeader) error {
	file, err := header.Open()
	if err != nil {
		return err
	}
	if a.splitter.options.Streams {
		a.parts.spool.opened = append(a.parts.spool.opened, file)
	} else {
		defer file.Close()
	}
	return a.add(name, http.Header(header.Header), io.NewSectionReader(file, 0, header.Size))
}

func (s *Splitter) parsedURLEncoded(p *Parts, r *http.Request, in charset.Charset) *errors.Problem {
	size, isJSON := 0, false
	for key, values := range r.PostForm {
		isJSON = isJSON || strings.HasPrefix(key, "{")
		for _, value := range values {
			size += len(key) + len(value) + len("=&")
		}
	}
	switch {
	case size > s.limits.Body+len("=&"):
		return tooLarge(s.limits.Body)
	case isJSON:
		p.Body.Fault = jsonAsForm()
	case r.ContentLength > int64(len("%00")*size):
		p.Body.Fault = unreadableForm() // net/http has dropped pairs that it could not read
	default:
		p.Body = s.urlencoded(&p.tree, []byte(r.PostForm.Encode()), in)
	}
	return nil
}
