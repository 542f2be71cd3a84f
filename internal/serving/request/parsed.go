package request

import (
	"bytes"
	"io"
	"maps"
	"mime/multipart"
	"net/http"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/charset"
)

// parsedForm reads a form from where net/http has put it, because an earlier
// middleware, such as CSRF or MethodOverride, has used up the body.
func (s *Splitter) parsedForm(p *Parts, r *http.Request, content contentType) *errors.Problem {
	in, known := charset.Lookup(content.params["charset"])
	switch {
	case !known:
		return unknownCharset()
	case content.mediaType == model.Form:
		return s.parsedURLEncoded(p, r, in)
	case r.MultipartForm == nil:
		p.Body.Fault = spent
		return nil
	}
	b, size := s.builder(&p.tree), 0
	p.Body.Text = b.Root
	add := func(name string, header http.Header, content []byte) *errors.Problem {
		if size += len(content); size > s.limits.Multipart {
			return tooLarge(s.limits.Multipart)
		} else if p.Body.Fault != nil {
			return nil
		}
		return addPart(p, &b, name, header, content, in)
	}
	for _, name := range slices.Sorted(maps.Keys(r.MultipartForm.Value)) {
		for _, text := range r.MultipartForm.Value[name] {
			if problem := add(name, nil, []byte(text)); problem != nil {
				return problem
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(r.MultipartForm.File)) {
		for _, file := range r.MultipartForm.File[name] {
			data, err := readFile(file, s.limits.Multipart)
			if err != nil {
				return errors.ProblemOf(err)
			}
			if problem := add(name, http.Header(file.Header), data); problem != nil {
				return problem
			}
		}
	}
	return nil
}

func readFile(header *multipart.FileHeader, limit int) ([]byte, error) {
	file, err := header.Open()
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readUpTo(nil, file, limit, header.Size)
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
		p.Body.Fault = spent // net/http has dropped pairs that it could not read
	default:
		p.Body = s.urlencoded(&p.tree, []byte(r.PostForm.Encode()), in)
	}
	return nil
}

// Record makes a form's body readable again, through r.GetBody, after other
// middleware has read it. A body beyond the default multipart limit is not kept.
func Record(r *http.Request) {
	mediaType := parseContentType(firstValue(r.Header, "Content-Type")).mediaType
	if r.Body == nil || mediaType != model.Form && mediaType != model.Multipart {
		return
	}
	recorder := &recorder{ReadCloser: r.Body}
	r.Body = recorder
	r.GetBody = func() (io.ReadCloser, error) {
		if recorder.overflowed {
			return nil, errors.New("the body was too large to keep")
		}
		return replay(recorder.read.Bytes(), recorder.ReadCloser, nil), nil
	}
}

type recorder struct {
	io.ReadCloser
	read       bytes.Buffer
	overflowed bool
}

func (r *recorder) Read(buffer []byte) (int, error) {
	n, err := r.ReadCloser.Read(buffer)
	if r.overflowed = r.overflowed || r.read.Len()+n > model.DefaultLimits().Multipart; !r.overflowed {
		r.read.Write(buffer[:n])
	}
	return n, err
}
