package kinds_test

import (
	"io"
	"mime/multipart"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

func TestBase64(t *testing.T) {
	codectest.Of[[]byte](t, c.Binary().Min(1).Max(2)).
		Carries(`"+/8="`, []byte{0xfb, 0xff}).ReadsText("v=-_8", []byte{0xfb, 0xff}).ReadsText("v=+/8=", []byte{0xfb, 0xff}).
		Rejects(`""`, nil, "string_too_short").Rejects(`"YWJj"`, []byte("abc"), "string_too_long").
		Refuses(`"YQ"`, "type_invalid").Refuses(`[97]`, "type_invalid").RefusesText("v=*", "type_invalid /v")
}

// upload returns a form whose key v is a file.
func upload(file *form.File) *form.Node {
	var tree form.Tree
	root := tree.Root()
	tree.Under(root, []byte("v")).Append(form.Value{File: file})
	return root
}

func contentOf(t *testing.T, r io.Reader) string {
	t.Helper()
	data, err := io.ReadAll(r)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestAFileFillsEveryGoTypeForBytes(t *testing.T) {
	const data = "a\r\n--b\xff"
	open := func() io.Reader { return strings.NewReader(data) }
	for _, file := range []*form.File{{Data: []byte(data)}, {Open: open, Size: int64(len(data))}, {Open: open, Size: -1}} {
		file.Name, file.ContentType = "é.png", "image/png"
		sent, binary := upload(file), c.Binary().Min(1)

		plain, _ := codectest.Of[[]byte](t, binary).ReadNode(sent)
		reader, _ := codectest.Of[io.Reader](t, binary).ReadNode(sent)
		closer, _ := codectest.Of[io.ReadCloser](t, binary).ReadNode(sent)
		if string(plain) != data || contentOf(t, reader) != data || contentOf(t, closer) != data {
			t.Errorf("the bytes of %+v have changed", file)
		}
		whole, _ := codectest.Of[c.File](t, binary).ReadNode(sent)
		if string(whole.Data) != data || whole.Name != file.Name || whole.MediaType != file.ContentType {
			t.Errorf("got %+v", whole)
		}
		content, _ := codectest.Of[c.Content](t, binary).ReadNode(sent)
		if contentOf(t, content.Reader) != data || content.Name != file.Name || content.MediaType != file.ContentType || content.Size != file.Length() {
			t.Errorf("got %+v", content)
		}
		header, _ := codectest.Of[*multipart.FileHeader](t, binary).ReadNode(sent)
		if header.Filename != file.Name || header.Header.Get("Content-Type") != file.ContentType || header.Size != int64(len(data)) {
			t.Errorf("got %+v", header)
		}
		codectest.Of[*multipart.FileHeader](t, binary).Writes(header, `"YQ0KLS1i/w=="`)
	}
}

func TestAFileIsHeldToItsBounds(t *testing.T) {
	for data, want := range map[string]string{"": "string_too_short /v", "a": "", "ab": "", "abc": "string_too_long /v"} {
		_, issues := codectest.Of[io.Reader](t, c.Binary().Min(1).Max(2)).ReadNode(upload(&form.File{Data: []byte(data)}))
		if got := codectest.Summary(issues); got != want {
			t.Errorf("%q: got %q, want %q", data, got, want)
		}
	}
}

type closeRecorder struct {
	io.Reader
	closed bool
}

func (r *closeRecorder) Close() error {
	r.closed = true
	return nil
}

func TestAReaderIsWrittenAsBase64(t *testing.T) {
	source := &closeRecorder{Reader: strings.NewReader("abc")}
	codectest.Of[io.Reader](t, c.Binary()).
		Writes(source, `"YWJj"`).Writes(nil, `""`).WritesBroken(iotest.ErrReader(io.ErrUnexpectedEOF), `null`, "type_invalid")
	if !source.closed {
		t.Error("the reader was not closed")
	}
	codectest.Of[c.Content](t, c.Binary().Max(2)).WritesBroken(c.Content{Reader: strings.NewReader("abc")}, `"YWJj"`, "string_too_long")
	// To try the variants must not use up the reader.
	codectest.Of[any](t, c.Union(c.Integer(), c.Binary())).Writes(c.Content{Reader: strings.NewReader("abc")}, `"YWJj"`)
}

func TestAFileThatCannotBeReadIsMalformed(t *testing.T) {
	broken := &form.File{Open: func() io.Reader { return iotest.ErrReader(io.ErrUnexpectedEOF) }, Size: -1}
	block := codectest.Action(t, action.Input(c.Field("v", c.Binary()))).Input
	for _, target := range []any{&struct{ V []byte }{}, &struct{ V *multipart.FileHeader }{}} {
		reader, _ := codec.NewReader(block, reflect.TypeOf(target).Elem(), model.Input)
		issues, _ := reader.Read(&codec.Message{Body: codec.Part{Text: upload(broken)}}, new(model.DefaultLimits()), target)
		if got := codectest.Summary(issues); got != "input_malformed /v" {
			t.Errorf("%T: got %q", target, got)
		}
	}
}
