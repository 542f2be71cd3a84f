package write_test

import (
	"io"
	"net/http"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

func output(t *testing.T, parts ...action.Part) *model.Block {
	t.Helper()
	return codectest.Action(t, action.Output(parts...)).Success().Block
}

func TestHeaders(t *testing.T) {
	for _, tc := range []struct {
		typ    c.Type
		value  any
		want   []string
		issues string
	}{
		{c.String(), "\"é\"\t", []string{"\"é\"\t"}, ""},
		{c.String(), " ", []string{" "}, ""},
		{c.String(), "a\r\nb", nil, "value_invalid /x-a"},
		{c.String(), "\x1f", nil, "value_invalid /x-a"},
		{c.String(), "\x7f", nil, "value_invalid /x-a"},
		{c.String(), nil, nil, "field_missing /x-a"},
		{c.String().Nullable(), nil, nil, ""},
		{c.Integer().Max(1), 2, []string{"2"}, "number_too_large /x-a"},
		{c.Array(c.Boolean().Nullable()), []any{true, nil, false}, []string{"true", "false"}, ""},
		{c.HTTPDate(), time.Unix(0, 0), []string{"Thu, 01 Jan 1970 00:00:00 GMT"}, ""},
		{c.String(), http.Cookie{Name: "a", Value: "b", HttpOnly: true}, []string{"a=b; HttpOnly"}, ""},
		{c.String(), http.Cookie{Name: "a", Value: "b;c"}, nil, "type_invalid /x-a"},
	} {
		answer := codectest.Write(t, output(t, c.Field("x_a", tc.typ).In(c.Header)), object{"x_a": tc.value})
		if !reflect.DeepEqual(answer.Header["X-A"], tc.want) || codectest.Summary(answer.Issues) != tc.issues || answer.MediaType != "" {
			t.Errorf("%q: got %q and %v", tc.value, answer.Header, answer.Issues)
		}
		if tc.issues != "" && answer.Issues[0].In != "header" {
			t.Errorf("%q has an issue in %q", tc.value, answer.Issues[0].In)
		}
	}
}

func TestBodies(t *testing.T) {
	type reply struct {
		ETag string
		Name string `json:",omitempty"`
	}
	etag := c.Field("etag", c.String()).In(c.Header)
	for _, tc := range []struct {
		field        c.Member
		value        *reply
		body, issues string
	}{
		{c.Field("name", c.String()), &reply{"e", "a"}, `{"name":"a"}`, ""},
		{c.Field("name", c.String()), nil, `{"name":""}`, "value_null"},
		{c.Field("name", c.String()).WriteOnly(), &reply{"e", "a"}, ``, ""},
		{c.Field("name", c.String().Min(1)).In(c.Payload), &reply{}, `""`, "string_too_short"},
		{c.Optional("name", c.String()).In(c.Payload), &reply{"e", "a"}, `"a"`, ""},
		{c.Optional("name", c.String()).In(c.Payload), &reply{}, ``, ""},
	} {
		answer := codectest.Write(t, output(t, etag, tc.field), tc.value)
		if string(answer.Body) != tc.body || codectest.Summary(answer.Issues) != tc.issues || (answer.MediaType == model.JSON) != (tc.body != "") {
			t.Errorf("%+v: got %s as %q, and %v", tc.value, answer.Body, answer.MediaType, answer.Issues)
		}
	}
}

// pipe looks as if it could seek, as an os.File does.
type pipe struct{ io.Reader }

func (pipe) Seek(int64, int) (int64, error) { return 0, io.ErrClosedPipe }

func TestRawBodies(t *testing.T) {
	halfRead := strings.NewReader("..abc")
	_, _ = halfRead.Seek(2, io.SeekStart)
	endless := func() io.Reader { return io.MultiReader(strings.NewReader("abc")) }
	for _, tc := range []struct {
		listed            string
		value             any
		size              int64
		mediaType, issues string
	}{
		{"*/*", []byte("abc"), 3, model.Bytes, ""},
		{"text/csv", halfRead, 3, "text/csv", ""},
		{"text/csv", endless(), -1, "text/csv", ""},
		{"text/csv", pipe{endless()}, -1, "text/csv", ""},
		{"text/csv", c.Content{Reader: endless()}, -1, "text/csv", ""},
		{"text/csv", &c.Content{Reader: endless(), Size: 4}, 4, "text/csv", "string_too_long"},
		{"text/*", c.File{Data: []byte("abc"), MediaType: "Text/Plain; charset=utf-8"}, 3, "Text/Plain; charset=utf-8", ""},
		{"text/*", c.File{Data: []byte("abc"), MediaType: "image/png"}, 3, "image/png", "value_invalid"},
	} {
		block := output(t, c.Field("file", c.Binary().Max(3)).In(c.Payload), action.MediaTypes(tc.listed))
		answer := codectest.Write(t, block, struct{ File any }{tc.value})
		data, _ := io.ReadAll(answer.Content.Reader)
		if string(data) != "abc" || answer.Content.Size != tc.size || answer.MediaType != tc.mediaType || codectest.Summary(answer.Issues) != tc.issues {
			t.Errorf("%T: got %q of size %d as %s, and %v", tc.value, data, answer.Content.Size, answer.MediaType, answer.Issues)
		}
	}
}

func TestARawBodyWithoutContent(t *testing.T) {
	required := output(t, c.Field("file", c.Binary().Min(1)).In(c.Payload))
	for want, value := range map[string]any{"field_missing": nil, "type_invalid": "text", "string_too_short": c.Content{}} {
		if got := codectest.Summary(codectest.Write(t, required, struct{ File any }{value}).Issues); got != want {
			t.Errorf("%T: got %q, want %q", value, got, want)
		}
	}
	answer := codectest.Write(t, output(t, c.Optional("file", c.Binary()).In(c.Payload)), struct{ File *c.File }{})
	if answer.Issues != nil || answer.Content.Reader != nil || answer.MediaType != "" {
		t.Errorf("got %+v", answer)
	}
}

func TestAFileWithANameIsADownload(t *testing.T) {
	block := output(t, c.Field("file", c.Binary()).In(c.Payload), c.Optional("content_disposition", c.String()).In(c.Header))
	type reply struct {
		File               c.File
		ContentDisposition *string
	}
	for want, value := range map[string]reply{
		``:                                 {},
		`attachment; filename="a\" b.txt"`: {File: c.File{Name: `a" b.txt`}},
		`inline`:                           {c.File{Name: "a.txt"}, new("inline")},
	} {
		if got := strings.Join(codectest.Write(t, block, value).Header["Content-Disposition"], ", "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
