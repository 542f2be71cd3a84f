package middleware_test

import (
	"cmp"
	"compress/gzip"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"

	mw4 "github.com/labstack/echo/v4/middleware"
	mw5 "github.com/labstack/echo/v5/middleware"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/middleware"
	"github.com/stipule-go/stipule/middleware/echov5"
)

var textOutput = action.Output(c.Field("text", c.String()).In(c.Payload))

func rawInput(t c.BinaryType) action.Option { return action.Input(c.Field("data", t).In(c.Payload)) }

// inbox answers with the bytes that its handlers get, from memory and from readers.
func inbox(on router) *site {
	s := newSite(on, newAPI())
	form := action.Input(c.Optional("text", c.String()), c.Optional("files", c.Array(c.Binary())))
	typed(s, "POST /form", action.New(things, "form", form, textOutput), func(_ *http.Request, in struct {
		Text  *string
		Files []c.File
	}) (shown string, _ error) {
		for _, file := range in.Files {
			shown += fmt.Sprintf("%s:%x ", file.Name, file.Data)
		}
		return shown + *cmp.Or(in.Text, new("")), nil
	})
	typed(s, "POST /form/reader", action.New(things, "form_reader", form, textOutput), func(_ *http.Request, in struct {
		Text  *string
		Files []c.Content
	}) (shown string, _ error) {
		for _, file := range in.Files {
			data, err := io.ReadAll(file.Reader)
			if err != nil {
				return "", err
			}
			shown += fmt.Sprintf("%s:%x ", file.Name, data)
		}
		return shown + *cmp.Or(in.Text, new("")), nil
	})
	typed(s, "POST /raw", action.New(things, "raw", rawInput(c.Binary()), textOutput), func(_ *http.Request, in []byte) (string, error) {
		return fmt.Sprintf("%x", in), nil
	})
	typed(s, "POST /raw/reader", action.New(things, "raw_reader", rawInput(c.Binary()), textOutput), func(_ *http.Request, in io.Reader) (string, error) {
		data, err := io.ReadAll(in)
		return fmt.Sprintf("%x", data), err
	})
	return s
}

// bothWays sends each request to the inbox's route for memory and to that for readers.
func bothWays(asks ...ask) (all []ask) {
	for _, a := range asks {
		all = append(all, a)
		a.line += "/reader"
		all = append(all, a)
	}
	return all
}

func withParts(want string, parts ...part) ask {
	contentType, body := multipartBody(parts...)
	return ask{line: "POST /form", contentType: contentType, body: body, want: want}
}

func TestPartsKeepTheirBytes(t *testing.T) {
	expectAlike(t, allRouters, inbox, bothWays(
		withParts(`200 ":51513d3d "`, part{name: "files", contentType: "text/csv", content: "QQ=="}),
		withParts(`200 ":e90d0a "`, part{name: "files[]", contentType: "text/plain; charset=iso-8859-1", content: "\xe9\r\n"}),
		withParts(`200 ":2251513d3d22 "`, part{name: "files[0]", contentType: jsonType, content: `"QQ=="`}),
		withParts(`200 "a.txt:efbbbf41 b:"`, part{name: "files", file: `C:/home/a.txt`, content: "\ufeffA"}, part{name: "text", content: "b:"}),
		withParts(`200 ":41 "`, part{name: "files", content: "QQ=="}),
		withParts(`200 "empty: "`, part{name: "files", file: "empty"}, part{name: "files", file: " ", contentType: "application/octet-stream"}),
		withParts(`200 "é"`, part{name: "text", contentType: "text/plain; charset=iso-8859-1", content: "\xe9"}),
		withParts("400 input_malformed/text", part{name: "text", content: "\xe9"}),
	))
}

// inflating is for net/http what Decompress is for echo.
func inflating(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Content-Encoding") == "gzip" {
			r.Body, _ = gzip.NewReader(r.Body)
		}
		next.ServeHTTP(w, r)
	})
}

func TestABodyIsInflatedExactlyOnce(t *testing.T) {
	archive, compressed := gzipped("an archive"), []string{"Content-Encoding", "gzip"}
	asItIs := fmt.Sprintf(`200 "%x"`, archive)
	sameSize := strings.Repeat("a", 20)
	for len(sameSize) < len(gzipped(sameSize)) {
		sameSize += "a"
	}
	asks := bothWays(ask{line: "POST /raw", body: gzipped(sameSize), headers: compressed, want: fmt.Sprintf(`200 "%x"`, sameSize)})
	for _, chunked := range []bool{false, true} {
		upload := withParts(fmt.Sprintf(`200 "a.gz:%x "`, archive), part{name: "files", file: "a.gz", content: archive})
		upload.body, upload.headers, upload.chunked = gzipped(upload.body), compressed, chunked
		asks = append(asks, bothWays(upload,
			ask{line: "POST /raw", body: archive, chunked: chunked, want: asItIs},
			ask{line: "POST /raw", body: gzipped("A"), headers: compressed, chunked: chunked, want: `200 "41"`},
			ask{line: "POST /raw", body: gzipped(archive), headers: compressed, chunked: chunked, want: asItIs},
			ask{line: "POST /raw", body: archive[:len(archive)-3], headers: compressed, chunked: chunked, want: "400 input_malformed"},
			ask{line: "POST /form", contentType: jsonType, body: gzipped(`{"text":"x"}`), headers: compressed, chunked: chunked, want: `200 "x"`})...)
	}
	expectAlike(t, allRouters, inbox, asks)
	expectOfEach(t, allRouters, func(on router) *site {
		s := inbox(on)
		s.use(mw4.Decompress(), mw5.Decompress(), inflating)
		return s
	}, asks)
}

func TestABodyThatIsNoGzipIsRefused(t *testing.T) {
	expectAlike(t, allRouters, inbox, bothWays(
		ask{line: "POST /raw", body: "plain bytes", headers: []string{"Content-Encoding", "gzip"}, want: "400 input_malformed"},
		ask{line: "POST /raw", body: "plain bytes", headers: []string{"Content-Encoding", "gzip, br"}, want: "415 unsupported_media_type"}))
}

func TestTheLimitOfOtherMiddlewareIsA413(t *testing.T) {
	long := strings.Repeat("x", 3000)
	upload := withParts("413 payload_too_large", part{name: "files", file: "a", content: long})
	upload.chunked = true
	expectAlike(t, allRouters, func(on router) *site {
		s := inbox(on)
		s.use(mw4.BodyLimit("1K"), mw5.BodyLimit(1000), func(next http.Handler) http.Handler { return http.MaxBytesHandler(next, 1000) })
		return s
	}, bothWays(upload,
		ask{line: "POST /raw", body: long, chunked: true, want: upload.want},
		ask{line: "POST /form", contentType: formType, body: "text=" + long, chunked: true, want: upload.want}))
}

func parsingForms(on router) *site {
	s := inbox(on)
	s.before(func(r *http.Request) error {
		r.FormValue("_csrf")
		return nil
	})
	return s
}

func TestAFormThatOtherMiddlewareHasParsed(t *testing.T) {
	nameless := part{name: "files", contentType: "image/png", content: "QQ=="}
	asks := bothWays(
		ask{line: "POST /form", contentType: formType, body: "_csrf=1&text=%C3%A9+%26", want: `200 "é &"`},
		ask{line: "POST /form", contentType: formType, body: "text=x", chunked: true, want: `200 "x"`},
		ask{line: "POST /form", contentType: jsonType, body: `{"text":"x"}`, want: `200 "x"`},
		withParts(`200 "a:00ff b:01 x"`, part{name: "files", file: "a", content: "\x00\xff"}, part{name: "text", content: "x"}, part{name: "files", file: "b", content: "\x01"}),
	)
	// net/http has lost something of each of these, so they are refused.
	expectAlike(t, allRouters, parsingForms, slices.Concat(asks, bothWays(
		withParts("400 input_malformed/files", nameless),
		ask{line: "POST /form", contentType: formType, body: "text=a;b", want: "400 input_malformed"},
		ask{line: "POST /raw", contentType: formType, body: "a=b", want: "400 input_malformed"},
		ask{line: "POST /raw", contentType: formType, body: "a=b", chunked: true, want: "400 input_malformed"},
	)))
	expectAlike(t, echoRouters, func(on router) *site {
		s := parsingForms(on)
		if on == echoV4 {
			s.v4.Pre(middleware.KeepForm)
		} else {
			s.v5.Pre(echov5.KeepForm)
		}
		return s
	}, slices.Concat(asks, bothWays(
		withParts(`200 ":51513d3d "`, nameless),
		ask{line: "POST /raw", contentType: formType, body: "a=b", want: `200 "613d62"`},
		ask{line: "POST /form", contentType: formType, body: "text=a;b", want: `200 "a;b"`},
	)))
}

func TestABodyThatOtherMiddlewareHasUsedUpIsNotTakenForEmpty(t *testing.T) {
	expectAlike(t, allRouters, func(on router) *site {
		s := inbox(on)
		s.before(func(r *http.Request) error {
			_, err := io.CopyN(io.Discard, r.Body, 2)
			return err
		})
		return s
	}, bothWays(
		ask{line: "POST /form", contentType: jsonType, body: "{}", want: "400 input_malformed"},
		ask{line: "POST /raw", body: "abcd", want: "400 input_malformed"}))
}
