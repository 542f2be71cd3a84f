package request

import (
	"bytes"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/charset"
	"github.com/stipule-go/stipule/internal/syntax/form"
)

// A partAdder puts the parts of one multipart body into a form's tree.
type partAdder struct {
	splitter *Splitter
	parts    *Parts
	builder  form.Builder
	charset  charset.Charset // of the parts that name none
	textRoom int             // how many more bytes may be kept in memory, beside the content of files
}

func (s *Splitter) newPartAdder(p *Parts, in charset.Charset) *partAdder {
	a := &partAdder{splitter: s, parts: p, builder: s.builder(&p.tree), charset: in, textRoom: s.limits.Multipart}
	if s.options.Streams {
		// The multipart limit is then for the disk, and may be far more than memory holds.
		a.textRoom = min(a.textRoom, max(s.limits.Body, model.DefaultLimits().Multipart))
	}
	p.Body.Text = a.builder.Root
	return a
}

func (s *Splitter) multipartInMemory(p *Parts, data []byte, content contentType, in charset.Charset) *errors.Problem {
	// Counting boundaries refuses a flood of parts before any of them is parsed.
	if boundary := content.params["boundary"]; boundary != "" {
		boundaries := form.Builder{Limits: &s.limits}
		p.Body.Fault = boundaries.Count(bytes.Count(data, []byte("--"+boundary+"\r\n")))
	}
	return s.newPartAdder(p, in).addAll(bytes.NewReader(data), content)
}

func (s *Splitter) multipartOnDisk(p *Parts, body io.Reader, content contentType) *errors.Problem {
	in, known := content.charset()
	if !known {
		return unknownCharset()
	}
	return s.newPartAdder(p, in).addAll(body, content)
}

var errNoClosingBoundary = errors.New("the closing boundary is missing")

func (a *partAdder) addAll(body io.Reader, content contentType) *errors.Problem {
	boundary, fault := content.params["boundary"], &a.parts.Body.Fault
	if boundary == "" {
		*fault = brokenMultipart("Content-Type lacks the boundary; let the HTTP client set that header")
	}
	// A multipart reader takes some bodies that are cut off for whole ones. This
	// source never ends, so the reader reports an end only at the closing boundary.
	source := io.MultiReader(body, strings.NewReader("\r\n"), failedReader{errNoClosingBoundary})
	for parts := multipart.NewReader(source, boundary); *fault == nil; {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // A wrapped EOF is a body that ends too early.
			break
		}
		if err == nil {
			err = a.add(part.FormName(), http.Header(part.Header), part)
		}
		if err != nil {
			return a.failed(err)
		}
	}
	return nil
}

var errNoName = errors.New("a part has no name")

// failed returns the problem for an error, or leaves a fault in the body.
func (a *partAdder) failed(err error) *errors.Problem {
	var own *errors.Problem
	switch {
	case errors.Is(err, errSpool):
		return errors.ProblemOf(err)
	case errors.As(err, &own) && own.Layer == errors.LayerHTTP:
		return own
	case own != nil || errors.Is(err, errNoClosingBoundary):
		a.parts.Body.Fault = brokenMultipart("Its closing boundary is missing; it may be cut off")
	default:
		a.parts.Body.Fault = brokenMultipart("Each part needs a Content-Disposition with a name, and a boundary after it")
	}
	return nil
}

// browserEscapes undoes how the HTML standard spells a quote or a line break in
// the name of a part or a file.
var browserEscapes = strings.NewReplacer("%22", `"`, "%0D", "\r", "%0A", "\n")

// add adds one part. Its error is that of the content, or a problem.
func (a *partAdder) add(name string, header http.Header, content io.Reader) (err error) {
	if name == "" {
		return errNoName
	}
	fault := &a.parts.Body.Fault
	*fault = a.builder.Count(1)
	if *fault != nil {
		return nil
	}
	key := a.charset.Convert([]byte(browserEscapes.Replace(name)))
	var value form.Value
	if a.isFile(key, header) {
		value.File, err = a.file(header, content)
		if err != nil || value.File == nil {
			return err
		}
		a.textRoom -= a.textIn(key, header, value.File)
	} else {
		value.Text, err = a.text(header, content)
		if err != nil {
			return err
		}
	}
	a.textRoom -= len(key)
	if a.textRoom < 0 {
		return refusal(errors.PayloadTooLarge, "The parts that are no files are too large together", errors.Meta{})
	}
	*fault = form.CheckUTF8(key, value.Text)
	if *fault == nil {
		*fault = a.builder.Add(key, value)
	}
	return nil
}

// textIn returns how much of a file ends up in memory, wherever its content is
// now. JSON for a field that is not binary is read whole.
func (a *partAdder) textIn(key []byte, header http.Header, file *form.File) int {
	size := len(file.Name) + len(file.ContentType)
	if model.IsJSON(contentTypeOf(header).mediaType) && !a.takesFiles(string(key)) {
		size += int(file.Length())
	}
	return size
}

// isFile reports whether a part is bytes, and not the text of a form's field. A
// part of a text type is bytes if it is for a binary field.
func (a *partAdder) isFile(key []byte, header http.Header) bool {
	_, hasFileName := dispositionOf(header)["filename"]
	mediaType := contentTypeOf(header).mediaType
	return hasFileName || mediaType != "" && (!strings.HasPrefix(mediaType, "text/") || a.takesFiles(string(key)))
}

func dispositionOf(header http.Header) map[string]string {
	_, params, _ := mime.ParseMediaType(header.Get("Content-Disposition"))
	return params
}

// takesFiles reports whether the key of a form, brackets and all, leads to a binary.
func (a *partAdder) takesFiles(key string) bool {
	steps := []string{key}
	if !a.splitter.whole[key] {
		steps = strings.FieldsFunc(key, func(r rune) bool { return r == '[' || r == ']' })
	}
	t := a.splitter.input.Body
	for i := 0; i < len(steps) && t != nil; i++ {
		t = insideForm(t, steps[i])
	}
	return t != nil && t.TakesFiles()
}

func insideForm(t *model.Type, key string) *model.Type {
	for _, field := range t.Base().Fields {
		if field.FormKey() == key {
			return field.Type
		}
	}
	return t.Inside(key)
}

// file returns nil for a file input that was left empty.
func (a *partAdder) file(header http.Header, content io.Reader) (_ *form.File, err error) {
	// A line break in a file's name stays escaped, so that no handler gets one.
	file := &form.File{Name: strings.ReplaceAll(fileName(header), "%22", `"`), ContentType: header.Get("Content-Type")}
	switch spooled, isSpooled := content.(*io.SectionReader); {
	case isSpooled && a.splitter.options.Streams:
		file.Size = spooled.Size()
		file.Open = func() io.Reader { return io.NewSectionReader(spooled, 0, file.Size) }
	case a.splitter.options.Streams:
		err = a.parts.spool.keep(file, content)
	default:
		file.Data, err = io.ReadAll(content)
	}
	if file.Length() == 0 && dispositionOf(header)["filename"] == "" {
		return nil, err
	}
	return file, err
}

func (a *partAdder) text(header http.Header, content io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(content, int64(a.textRoom)+1))
	a.textRoom -= len(data)
	media := contentTypeOf(header)
	own, known := media.charset()
	switch {
	case err != nil:
		return nil, err
	case !known:
		return nil, unknownCharset()
	case media.params["charset"] == "":
		return a.charset.Convert(data), nil
	}
	return own.Decode(data), nil
}
