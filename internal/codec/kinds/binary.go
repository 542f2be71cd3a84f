package kinds

import (
	"bytes"
	"encoding/base64"
	"io"
	"math"
	"mime"
	"mime/multipart"
	"reflect"
	"strings"

	"github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/codec/rules"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

func binaryKind() kind {
	return kind{usual: reflect.TypeFor[contract.File](), description: "base64", codec: newBinary}
}

// A Binary is the Codec of bytes. Besides base64 it reads an uploaded file, and
// gives the content of a raw answer.
type Binary struct {
	holder
	form   binaryForm
	length rules.Length
}

// A binaryForm is one of the Go types that hold bytes.
type binaryForm uint8

const (
	asFile       binaryForm = iota // contract.File
	asBytes                        // []byte
	asContent                      // contract.Content
	asReader                       // an interface that has the method of io.Reader
	asOwnReader                    // a type that has it, such as os.File; only an answer can have one
	asFileHeader                   // multipart.FileHeader
)

func newBinary(t *model.Type, h holder) Codec {
	c := &Binary{holder: h, length: rules.LengthOf(t)}
	switch goType := h.goType; {
	case is[contract.File](h):
		c.form = asFile
	case goType.Kind() == reflect.Slice && goType.Elem().Kind() == reflect.Uint8:
		c.form = asBytes
	case is[contract.Content](h):
		c.form = asContent
	case goType.Kind() == reflect.Interface && goType.Implements(reflect.TypeFor[io.Reader]()):
		c.form = asReader
	case is[multipart.FileHeader](h):
		c.form = asFileHeader
	case gotype.Implements[io.Reader](goType):
		c.form = asOwnReader
	default:
		return nil
	}
	return c
}

// Streams reports whether a handler reads the bytes as they go by, so that they
// need not be in memory.
func (c *Binary) Streams() bool {
	return c.form == asContent || c.form == asReader || c.form == asOwnReader
}

// HoldsInputs reports whether ReadFile can make a value of the Go type.
func (c *Binary) HoldsInputs() bool {
	if c.form == asReader {
		return reflect.TypeFor[io.ReadCloser]().Implements(c.goType)
	}
	return c.form != asOwnReader
}

// ReadJSON implements Codec.
func (c *Binary) ReadJSON(in *Input, dst memory.Address) bool {
	start := in.JSON.Mark()
	text, isString := in.JSON.String()
	if isString && c.readBase64(in, text, false, dst) {
		return true
	}
	in.JSON.Seek(start)
	return false
}

// ReadText implements Codec.
func (c *Binary) ReadText(in *Input, text []byte, dst memory.Address) bool {
	return c.readBase64(in, text, true, dst)
}

func (c *Binary) readBase64(in *Input, text []byte, loose bool, dst memory.Address) bool {
	data, ok := scalar.ParseBase64(text, loose)
	if ok {
		c.ReadFile(in, &form.File{Data: data}, dst)
	}
	return ok
}

// ReadFile checks and stores an upload. Whoever streams one of unknown length
// holds it to the bounds.
func (c *Binary) ReadFile(in *Input, file *form.File, dst memory.Address) {
	if length := file.Length(); length >= 0 && !c.CheckLength(&in.Report, length) || !dst.Exists() {
		return
	}
	if err := c.storeFile(file, dst); err != nil {
		in.Add(errors.InputMalformed, "Could not be read to its end")
	}
}

// CheckLength reports whether a value may have so many bytes.
func (c *Binary) CheckLength(r *report.Report, length int64) bool {
	return c.length.Check(r, int(min(length, math.MaxInt)))
}

func (c *Binary) storeFile(file *form.File, dst memory.Address) error {
	switch c.form {
	case asContent:
		store(&c.holder, dst, contract.Content{Reader: file.Reader(), Name: file.Name, MediaType: file.ContentType, Size: file.Length()})
		return nil
	case asReader:
		dst.Value(c.goType).Set(reflect.ValueOf(io.NopCloser(file.Reader())))
		return nil
	case asFileHeader:
		header, err := fileHeader(file)
		store(&c.holder, dst, header)
		return err
	case asBytes:
		data, err := file.Bytes()
		store(&c.holder, dst, data)
		return err
	default:
		data, err := file.Bytes()
		store(&c.holder, dst, contract.File{Name: file.Name, MediaType: file.ContentType, Data: data})
		return err
	}
}

// fileHeader returns a file in the form that net/http gives. Only a multipart
// reader can make one, so the file is given to that as a form of its own.
func fileHeader(file *form.File) (multipart.FileHeader, error) {
	boundary := multipart.NewWriter(io.Discard).Boundary()
	opening := "--" + boundary + "\r\nContent-Disposition: form-data; name=file; filename=file\r\n\r\n"
	body := io.MultiReader(strings.NewReader(opening), file.Reader(), strings.NewReader("\r\n--"+boundary+"--"))
	parsed, err := multipart.NewReader(body, boundary).ReadForm(math.MaxInt64 / 2) // so never on disk
	if err != nil {
		return multipart.FileHeader{}, err
	}
	header := *parsed.File["file"][0]
	header.Filename = file.Name
	header.Header.Set("Content-Disposition", mime.FormatMediaType("form-data", map[string]string{"filename": file.Name}))
	header.Header.Set("Content-Type", file.ContentType)
	return header, nil
}

// Content returns the value at src as the content of an answer. Its Size is -1
// if that is not known.
func (c *Binary) Content(src memory.Address) (contract.Content, error) {
	content := contract.Content{Size: -1}
	switch c.form {
	case asContent:
		content = load[contract.Content](&c.holder, src)
		if content.Size == 0 {
			content.Size = -1
		}
	case asReader:
		content.Reader, _ = src.Value(c.goType).Interface().(io.Reader)
	case asOwnReader:
		content.Reader = src.Pointer(c.goType).(io.Reader)
	case asFileHeader:
		header := memory.At[multipart.FileHeader](src)
		file, err := header.Open()
		return contract.Content{Reader: file, Name: header.Filename, MediaType: header.Header.Get("Content-Type"), Size: header.Size}, err
	case asBytes:
		content = contentOf(contract.File{Data: load[[]byte](&c.holder, src)})
	default:
		content = contentOf(load[contract.File](&c.holder, src))
	}
	if content.Reader == nil {
		content.Reader, content.Size = bytes.NewReader(nil), 0
	}
	return content, nil
}

func contentOf(file contract.File) contract.Content {
	return contract.Content{Reader: bytes.NewReader(file.Data), Name: file.Name, MediaType: file.MediaType, Size: int64(len(file.Data))}
}

// AppendJSON implements Codec.
func (c *Binary) AppendJSON(out []byte, r *report.Report, src memory.Address) []byte {
	if r.InTrial() && c.Streams() {
		return out // a trial must not use up the reader
	}
	data, err := c.bytesAt(src)
	if err != nil {
		return AppendUnwritable(out, r, "Could not be read: "+err.Error())
	}
	c.length.Check(r, len(data))
	out = base64.StdEncoding.AppendEncode(append(out, '"'), data)
	return append(out, '"')
}

func (c *Binary) bytesAt(src memory.Address) ([]byte, error) {
	switch c.form {
	case asBytes:
		return load[[]byte](&c.holder, src), nil
	case asFile:
		return load[contract.File](&c.holder, src).Data, nil
	default:
	}
	content, err := c.Content(src)
	if err != nil {
		return nil, err
	}
	if closer, canClose := content.Reader.(io.Closer); canClose {
		defer closer.Close()
	}
	return io.ReadAll(content.Reader)
}

// ForReader returns the codec of a binary in an interface such as io.Reader, and
// nil for any other pair of types.
func ForReader(t *model.Type, goType reflect.Type) Codec {
	if t.Kind != model.Binary || gotype.IsAny(goType) {
		return nil
	}
	return For(t, goType)
}
