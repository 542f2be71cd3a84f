package middleware_test

import (
	"bytes"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
)

func cleanBytes(data []byte) error {
	if bytes.Contains(data, []byte("BAD")) {
		return errors.Invalid("infected", "Is infected")
	}
	return nil
}

func cleanReader(content io.Reader) error {
	data, err := io.ReadAll(content)
	return errors.Join(err, cleanBytes(data))
}

type upload struct{ Data io.Reader }

func showUpload(_ *http.Request, in upload) (string, error) {
	data, err := io.ReadAll(in.Data)
	return measured("", string(data), 0), err
}

func TestEachCheckAndTheHandlerGetAllOfAnUpload(t *testing.T) {
	binary := c.Binary().Min(2)
	readsAll := func([]byte) error { return nil }
	payload := func(t c.Type) c.Member { return c.Field("data", t).In(c.Payload) }
	inputs := map[string]c.Member{
		"/bytes":  payload(c.Check(binary, cleanBytes)),
		"/reader": payload(c.Check(binary, cleanReader)),
		"/second": payload(c.Check(c.Check(binary, readsAll), cleanReader)),
		"/whole":  c.Extend(c.Check(c.Object(payload(binary)), func(in upload) error { return cleanReader(in.Data) })),
	}
	large := strings.Repeat("x", 3<<19) // more than stays in memory
	got := func(content string) string { return `200 "` + measured("", content, 0) + `"` }
	asks := []ask{
		withParts(got("good"), part{name: "data", file: "a", content: "good"}),
		withParts(got(large), part{name: "data", file: "a", content: large}),
		withParts("400 infected/data", part{name: "data", file: "a", content: "BAD"}),
		{line: "POST /form", contentType: jsonType, body: `{"data":"Z29vZA=="}`, want: got("good")},
	}
	for _, path := range []string{"/bytes", "/reader", "/second", "/whole", "/in-memory"} {
		line := "POST " + path
		asks = append(asks,
			ask{line: line, body: "good", want: got("good")},
			ask{line: line, body: large, chunked: true, want: got(large)},
			ask{line: line, body: "BAD", want: "400 infected"},
			ask{line: line, body: large + "BAD", want: "400 infected"},
			ask{line: line, body: "x", chunked: true, want: "400 string_too_short"},
			ask{line: line, body: gzipped(large + large), headers: []string{"Content-Encoding", "gzip"}, want: "413 payload_too_large"},
		)
	}
	spooled := spoolFolder(t)
	expectAlike(t, allRouters, func(on router) *site {
		s := newSite(on, newAPI(action.Limit(action.Limits{Multipart: 2 << 20})))
		for path, input := range inputs {
			typed(s, "POST "+path, action.New(things, path[1:], action.Input(input), textOutput), showUpload)
		}
		typed(s, "POST /form", action.New(things, "form", action.Input(c.Field("data", c.Check(binary, cleanReader))), textOutput), showUpload)
		typed(s, "POST /in-memory", action.New(things, "in_memory", action.Input(inputs["/reader"]), textOutput),
			func(r *http.Request, data []byte) (string, error) {
				return showUpload(r, upload{bytes.NewReader(data)})
			})
		return s
	}, asks)
	await(t, "the files are removed", func() bool { return spooled() == 0 })
}

func TestACheckOnOtherFieldsLeavesARawBodyToTheHandler(t *testing.T) {
	fields := c.Object(c.Field("data", c.Binary()).In(c.Payload), c.Optional("n", c.Integer()).In(c.Query))
	input := action.Input(c.Extend(c.Check(fields, func(struct{ N int }) error { return nil })))
	s, body := newSite(allRouters[0], newAPI()), strings.NewReader(strings.Repeat("x", 1<<20))
	typed(s, "POST /", action.New(things, "up", input, textOutput), func(*http.Request, struct {
		Data io.Reader
		N    int
	}) (string, error) {
		return "done", nil
	})
	r := newRequest("POST /", "", "")
	r.Body, r.ContentLength = io.NopCloser(body), body.Size()
	wantOutcome(t, do(s.check(t), r), `"done"`)
	if body.Len() == 0 {
		t.Error("the body was read before the handler asked for it")
	}
}
