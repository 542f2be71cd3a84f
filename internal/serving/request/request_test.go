package request

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/charset"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

const partsType = model.Multipart + "; boundary=b"

var (
	fieldsInput = action.Input(c.Optional("text", c.String()), c.Optional("file", c.Binary()), c.Optional("data", c.Unknown()))
	rawInput    = action.Input(c.Field("raw", c.Binary().Min(2).Max(30)).In(c.Payload))
)

func splitterOf(t testing.TB, input action.Option, limits action.Limits, options Options) *Splitter {
	options.InvalidStatus = http.StatusBadRequest
	return NewSplitter(codectest.Action(t, input, action.Limit(limits)), options)
}

func post(contentType, body string, headers ...string) *http.Request {
	r := httptest.NewRequest(http.MethodPost, "/things/1", strings.NewReader(body))
	r.Header.Set("Content-Type", contentType)
	for pair := range slices.Chunk(headers, 2) {
		r.Header.Add(pair[0], pair[1])
	}
	return r
}

func announcing(length int64, r *http.Request) *http.Request {
	r.ContentLength = length
	return r
}

func chunked(r *http.Request) *http.Request { return announcing(-1, r) }

func compress(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.String()
}

// parts makes a multipart body. Each part is what follows "name=" in its headers.
func parts(each ...string) (body string) {
	for _, text := range each {
		body += "--b\r\nContent-Disposition: form-data; name=" + text + "\r\n"
	}
	return body + "--b--"
}

// show spells a tree as key=value pairs, with each file's content in angle brackets.
func show(node *form.Node) (shown string) {
	if node == nil {
		return ""
	}
	for _, value := range node.Values {
		shown += "=" + string(value.Text)
		if value.File != nil {
			data, err := io.ReadAll(value.File.Reader())
			if err != nil {
				return fmt.Sprint(errors.ProblemOf(err).Status, " ", errors.ProblemOf(err).Issues[0].Code)
			}
			shown += fmt.Sprintf("%s<%s>", value.File.Name, data)
		}
	}
	for _, child := range node.Children {
		shown += " " + string(child.Key) + show(child)
	}
	return shown
}

// bodyOf returns what a splitter makes of a body: a status with a code, or its content.
func bodyOf(s *Splitter, r *http.Request) string {
	var p Parts
	defer p.Reset()
	switch problem := s.Fill(&p, r, Params{}); {
	case problem != nil:
		return fmt.Sprint(problem.Status, " ", problem.Issues[0].Code)
	case p.Body.Fault != nil:
		return "400 " + p.Body.Fault.Code
	case p.Body.Unchecked:
		return "unchecked"
	}
	return string(p.Body.JSON) + strings.TrimSpace(show(p.Body.Text))
}

const (
	isTooLarge  = "413 payload_too_large"
	isWrongType = "415 unsupported_media_type"
	isMalformed = "400 input_malformed"
)

type bodyCase struct {
	r    *http.Request
	want string
}

func wantBodies(t *testing.T, s *Splitter, cases []bodyCase) {
	t.Helper()
	for i, tc := range cases {
		if got := bodyOf(s, tc.r); got != tc.want {
			t.Errorf("case %d, %+v: got %.100q, want %.100q", i, s.options, got, tc.want)
		}
	}
}

func TestBodies(t *testing.T) {
	const limit, encoding = 100, "Content-Encoding"
	full := strings.Repeat("1", limit)
	for _, options := range []Options{{}, {KeepBody: true}, {Streams: true}} {
		wantBodies(t, splitterOf(t, fieldsInput, action.Limits{Body: limit}, options), []bodyCase{
			{post(model.JSON, full), full},
			{post(model.JSON, full+"1"), isTooLarge},
			{chunked(post(model.JSON, full)), full},
			{chunked(post(model.JSON, full+"1")), isTooLarge},
			{post(model.JSON, compress(full), encoding, "X-Gzip "), full},
			{post(model.JSON, compress(full+"1"), encoding, "gzip"), isTooLarge},
			{post(model.JSON, compress("1")+compress("2"), encoding, "gzip"), "12"},
			{post(model.JSON, "1", encoding, "identity"), "1"},
			{post(model.JSON, "1", encoding, "gzip"), isMalformed},
			{post(model.JSON, compress("1"), encoding, "gzip", encoding, "gzip"), isWrongType},
			{post(model.JSON, "", encoding, "br"), ""},
			{announcing(2, post(model.JSON, "1")), isMalformed},

			{post("text/plain", ""), ""},
			{chunked(post("text/plain", "")), ""},
			{post("text/plain", "1"), isWrongType},
			{chunked(post("text/plain", "1")), isWrongType},
			{post("Application/JSON; broken", "1"), "1"},
			{post(model.JSON+"; charset=latin1", "\xe9"), "é"},
			{post(model.JSON+"; charset=klingon", "1"), isWrongType},
			{post(model.JSON, "\xff\xfe1\x00"), "1"},

			{post(model.Form, "text=%0A+a\r\n"), "text=\n a"},
			{post(model.Form, "\xff\xfea\x00=\x001\x00"), "a=1"},
			{post(model.Form, " \n{}"), isMalformed},
		})
	}
}

func TestBodiesThatTheContractDoesNotDescribe(t *testing.T) {
	input := action.Input(c.Optional("text", c.String()), action.MediaTypes(model.JSON), action.OtherMediaTypes("application/*", "application/patch+json"))
	wantBodies(t, splitterOf(t, input, action.Limits{}, Options{KeepBody: true}), []bodyCase{
		{post(model.JSON, "1"), "1"},
		{post("application/xml", "1"), "unchecked"},
		{post("application/patch+json", "1"), "unchecked"},
		{post("application/xml", ""), ""},
		{post("text/xml", "1"), isWrongType},
	})
}

func TestMultipartBodies(t *testing.T) {
	const text = "text\r\n\r\na"
	whole := parts(text)
	for _, options := range []Options{{}, {Streams: true}} {
		wantBodies(t, splitterOf(t, fieldsInput, action.Limits{Keys: 2, Multipart: 200}, options), []bodyCase{
			{post(partsType, parts(text, text)), "text=a=a"},
			{post(partsType, parts(text, text, text)), isMalformed},
			{post(partsType, "preamble\r\n"+whole+"\r\nepilogue"), "text=a"},
			{post(partsType, parts()), ""},
			{post(partsType, whole[:len(whole)-1]), isMalformed},
			{post(partsType, strings.TrimSuffix(whole, "--")+"\r\n"), isMalformed},
			{post(model.Multipart, whole), isMalformed},
			{post(partsType, parts(`""`+"\r\n\r\na")), isMalformed},
			{post(partsType+"; charset=klingon", whole), isWrongType},
			{post(partsType+"; charset=latin1", parts("text\r\n\r\n\xe9")), "text=é"},
			{post(partsType, parts("text\r\nContent-Type: text/plain; charset=klingon\r\n\r\na")), isWrongType},
			{post(partsType, parts("text\r\nContent-Type: text/plain\r\n\r\na")), "text=a"},
			{post(partsType, parts("file\r\nContent-Type: text/plain\r\n\r\na")), "file=<a>"},
			{post(partsType, parts(`"a%22%0A"; filename="b%22%0A"`+"\r\n\r\nc")), "a\"\n=b\"%0A<c>"},
			{post(partsType, parts(`file; filename=""`+"\r\n\r\n")), ""},
			{chunked(post(partsType, parts(text+strings.Repeat("a", 200-len(whole))))), "text=" + strings.Repeat("a", 201-len(whole))},
			{chunked(post(partsType, parts(text+strings.Repeat("a", 201-len(whole))))), isTooLarge},
		})
	}
}

func TestARaisedMultipartLimitIsNotForMemory(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	s := splitterOf(t, fieldsInput, action.Limits{Multipart: 1 << 30}, Options{Streams: true})
	const room = 200
	filler := func(size int) string { return strings.Repeat("1", size) }
	for _, tc := range []struct {
		part string
		fits bool
	}{
		{"text\r\n\r\n" + filler(room-len("text")), true},
		{"text\r\n\r\n" + filler(room-len("text")+1), false},
		{filler(room+1) + "\r\n\r\n", false},
		{"file; filename=" + filler(room) + "\r\n\r\n", false},
		{"data\r\nContent-Type: application/json\r\n\r\n" + filler(room), false},
		{"file\r\nContent-Type: application/json\r\n\r\n" + filler(room), true},
	} {
		var p Parts
		adder := s.newPartAdder(&p, charset.Charset{})
		if adder.textRoom != model.DefaultLimits().Multipart {
			t.Fatalf("there is room for %d bytes", adder.textRoom)
		}
		adder.textRoom = room
		problem := adder.addAll(strings.NewReader(parts(tc.part)), contentTypeOf(post(partsType, "").Header))
		if (problem == nil) != tc.fits || p.Body.Fault != nil {
			t.Errorf("%.60q: got %v, %v", tc.part, problem, p.Body.Fault)
		}
		p.Reset()
	}
}

func TestAStreamedPayloadIsHeldToItsLength(t *testing.T) {
	x := func(n int) string { return strings.Repeat("x", n) }
	wantBodies(t, splitterOf(t, rawInput, action.Limits{}, Options{Streams: true}), []bodyCase{
		{chunked(post("", x(1))), "400 string_too_short"},
		{chunked(post("", x(2))), "=<xx>"},
		{chunked(post("", x(30))), "=<" + x(30) + ">"},
		{chunked(post("", x(31))), "400 string_too_long"},
		{announcing(3, post("", x(2))), isMalformed},
		{announcing(1, post("", "")), isMalformed},
		{post("", gzipMagic+"broken", "Content-Encoding", "gzip"), isMalformed},
	})
}

func TestAKeptBodyIsReadAgainWithItsFailure(t *testing.T) {
	failure := errors.New("the connection is lost")
	r := chunked(post(model.Form, ""))
	r.Body = io.NopCloser(io.MultiReader(strings.NewReader("text=%41"), iotest.ErrReader(failure)))
	got := bodyOf(splitterOf(t, fieldsInput, action.Limits{}, Options{KeepBody: true}), r)
	if again, err := io.ReadAll(r.Body); got != isMalformed || string(again) != "text=%41" || !errors.Is(err, failure) {
		t.Errorf("got %s, and then %q, %v", got, again, err)
	}
}

func TestParsedForms(t *testing.T) {
	parsed := func(r *http.Request) *http.Request {
		r.FormValue("text")
		return r
	}
	x := func(n int) string { return strings.Repeat("x", n) }
	wantBodies(t, splitterOf(t, fieldsInput, action.Limits{Body: 20, Multipart: 100}, Options{}), []bodyCase{
		{parsed(chunked(post(model.Form, "text="+x(15)))), "text=" + x(15)},
		{parsed(chunked(post(model.Form, "text="+x(17)))), isTooLarge},
		{parsed(post(model.Form, `{"text":1}`)), isMalformed},
		{parsed(post(model.Form, "text=%zz")), isMalformed},
		{parsed(post(model.Form+"; charset=latin1", "text=%E9")), "text=é"},
		{parsed(chunked(post(partsType, parts("text\r\n\r\n"+x(96))))), "text=" + x(96)},
		{parsed(chunked(post(partsType, parts("file; filename=a\r\n\r\n"+x(101))))), isTooLarge},
		{parsed(post(partsType, "broken")), isMalformed},
		{parsed(Record(post(model.Form, "text=a;b"))), "text=a;b"},
	})
}

func TestRouterParams(t *testing.T) {
	route := model.ParseRoute(http.MethodGet, "/things/:id")
	for _, tc := range []struct{ path, routers, want string }{
		{"/things/a", "a", "a"},
		{"/things/a%2Fb", "a%2Fb", "a/b"},
		{"/things/a%2Fb", "a/b", "a/b"},
		{"/things/%2541", "%41", "%41"},
		{"/things/%2541", "%2541", "%41"},
		{"/things/100%25", "100%", "100%"},
		{"/things/%41", "rewritten%41", "rewritten%41"},
		{"/mounted/things/%2F%2541", "%2F%2541", "/%41"},
		{"/mounted/things/%2F%2541", "/%41", "/%41"},
		{"/mounted/things/%2541", "%41", "%41"},
	} {
		address, _ := url.Parse(tc.path)
		params := RouterParams(&route, address, []string{tc.routers})
		got := params.Values[0]
		if params.Escaped {
			got = Unescaped(got)
		}
		if got != tc.want {
			t.Errorf("%s, with %q from the router: got %q, want %q", tc.path, tc.routers, got, tc.want)
		}
	}
}

func TestFileNames(t *testing.T) {
	for parameter, want := range map[string]string{
		`filename="a b.txt"`: "a b.txt", `filename="../../a"`: "a", `filename="C:\\dir\\a"`: "a", `filename="a/.."`: "", `filename=.`: "",
		`filename="..."`: "...", `filename*=utf-8''%C3%A9%FF`: "é\uFFFD", `name=a`: "",
	} {
		if got := fileName(http.Header{"Content-Disposition": {"attachment; " + parameter}}); got != want {
			t.Errorf("%s: got %q, want %q", parameter, got, want)
		}
	}
}

func TestHeadersAndCookies(t *testing.T) {
	texts := c.Array(c.String())
	s := splitterOf(t, action.Input(c.Field("host", c.String()).In(c.Header), c.Field("list", texts).In(c.Header), c.Field("dates", c.Array(c.HTTPDate())).In(c.Header),
		c.Field("one", c.String()).In(c.Cookie), c.Field("many", texts).In(c.Cookie), c.Field("quote", c.String()).In(c.Cookie)), action.Limits{}, Options{})
	var p Parts
	if problem := s.Fill(&p, post("", "", "List", "a,b", "Dates", "x", "Cookie", ` one = "é,b" ;many=a,,b; quote="`, "Cookie", "one=2"), Params{}); problem != nil {
		t.Fatal(problem)
	}
	if got, want := show(p.Header.Text)+";"+show(p.Cookie.Text), ` host=example.com list=a,b dates=x; one=é,b many=a==b quote="`; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if !p.Header.Text.Child([]byte("list")).Commas || p.Header.Text.Child([]byte("dates")).Commas {
		t.Error("commas must separate the items of a list, unless those are dates")
	}
}

func TestTheSpoolStartsWhereTheMemoryEnds(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	onDisk := func() int {
		files, _ := os.ReadDir(folder)
		return len(files)
	}
	var s spool
	for i, tc := range []struct{ size, onDisk int }{{spoolMemory - 1, 0}, {1, 0}, {0, 0}, {1, 1}, {5, 1}} {
		file, content := &form.File{}, bytes.Repeat([]byte{byte(i)}, tc.size)
		err := s.keep(file, bytes.NewReader(content))
		if kept, _ := file.Bytes(); err != nil || !bytes.Equal(kept, content) || onDisk() != tc.onDisk {
			t.Errorf("file %d: %d bytes are kept, with %d files on disk: %v", i, len(kept), onDisk(), err)
		}
	}
	s.remove()
	if onDisk() != 0 || s.inMemory != 0 {
		t.Errorf("%d files and %d bytes are left", onDisk(), s.inMemory)
	}
}

func TestAFalseContentLengthCostsLittle(t *testing.T) {
	data, err := readUpTo(nil, strings.NewReader("a"), 1<<30, 1<<30)
	if err != nil || string(data) != "a" || cap(data) > 2*firstBuffer {
		t.Errorf("got %q in a buffer of %d bytes, %v", data, cap(data), err)
	}
}

// FuzzMultipart wants a body to be read alike in memory and as a stream, and never
// to be accepted unless the standard library finds it whole.
func FuzzMultipart(f *testing.F) {
	f.Add(parts("text\r\n\r\na", "file; filename=a\r\nContent-Type: image/png\r\n\r\n\x00", "data[a][]\r\n\r\n1"))
	inMemory, streamed := splitterOf(f, fieldsInput, action.Limits{}, Options{}), splitterOf(f, fieldsInput, action.Limits{}, Options{Streams: true})
	f.Fuzz(func(t *testing.T, body string) {
		got := bodyOf(inMemory, post(partsType, body))
		if other := bodyOf(streamed, chunked(post(partsType, body))); got != other {
			t.Fatalf("got %q in memory, and %q as a stream", got, other)
		}
		if body == "" || strings.HasPrefix(got, "4") {
			return
		}
		for reader := multipart.NewReader(strings.NewReader(body+"\r\n"), "b"); ; {
			if _, err := reader.NextPart(); errors.Is(err, io.EOF) {
				return
			} else if err != nil {
				t.Fatalf("got %q, and the standard library: %v", got, err)
			}
		}
	})
}

// FuzzGzip wants a compressed body to be inflated as the standard library does, or refused.
func FuzzGzip(f *testing.F) {
	f.Add(compress("some bytes"))
	f.Add("no gzip")
	input, limits := action.Input(c.Field("raw", c.Binary()).In(c.Payload)), action.Limits{Multipart: 1 << 16}
	splitters := []*Splitter{splitterOf(f, input, limits, Options{}), splitterOf(f, input, limits, Options{Streams: true})}
	f.Fuzz(func(t *testing.T, body string) {
		var inflated []byte
		inflater, err := gzip.NewReader(strings.NewReader(body))
		if err == nil {
			inflated, err = io.ReadAll(io.LimitReader(inflater, int64(limits.Multipart)+1))
		}
		isRefused := err != nil || max(len(inflated), len(body)) > limits.Multipart
		for _, s := range splitters {
			got := bodyOf(s, post("image/png", body, "Content-Encoding", "gzip"))
			if body != "" && isRefused != strings.HasPrefix(got, "4") || !isRefused && len(inflated) > 0 && got != "=<"+string(inflated)+">" {
				t.Errorf("%+v: got %q, and the standard library %q, %v", s.options, got, inflated, err)
			}
		}
	})
}

// FuzzHeaders wants each cookie that net/http reads to be found, and no file name to have a folder.
func FuzzHeaders(f *testing.F) {
	f.Add(`a=1; b="2"`)
	f.Add(`attachment; filename="../a"`)
	f.Fuzz(func(t *testing.T, value string) {
		r := &http.Request{Header: http.Header{"Cookie": {value}, "Content-Disposition": {value}}}
		for _, cookie := range r.Cookies() {
			if got, found := Cookie(r, cookie.Name); !found || strings.Contains(got, ";") {
				t.Errorf("%s: got %q, %t", cookie.Name, got, found)
			}
		}
		if name := fileName(r.Header); strings.ContainsAny(name, `/\`) || name == ".." || !utf8.ValidString(name) {
			t.Errorf("the file is called %q", name)
		}
	})
}

// FuzzPath wants a value to be decoded exactly once, whether or not the router has decoded it.
func FuzzPath(f *testing.F) {
	f.Add("a/%41 é")
	route := model.ParseRoute(http.MethodGet, "/things/:id")
	s := splitterOf(f, action.Input(c.Field("id", c.String())), action.Limits{}, Options{})
	f.Fuzz(func(t *testing.T, value string) {
		sent := url.PathEscape(value)
		address, err := url.Parse("/things/" + sent)
		if err != nil {
			t.Fatal(err)
		}
		for _, routers := range []string{sent, value} {
			var tree form.Tree
			if got := show(s.path(&tree, RouterParams(&route, address, []string{routers})).Text); got != " id="+value {
				t.Errorf("with %q from the router: got %q", routers, got)
			}
		}
	})
}

func TestGrowth(t *testing.T) {
	const noLimit = 1 << 30
	for _, tc := range []struct {
		length, limit int
		announced     int64
		want          int
	}{
		{0, noLimit, -1, 513}, {1000, noLimit, -1, 1001}, {0, noLimit, 1, 2}, {5, noLimit, 5, 513},
		{firstBuffer, noLimit, noLimit, 3*firstBuffer + 1}, {4, 10, -1, 7},
	} {
		if got := growth(tc.length, tc.limit, tc.announced); got != tc.want {
			t.Errorf("%+v: got %d", tc, got)
		}
	}
}

func TestUnquoted(t *testing.T) {
	for value, want := range map[string]string{`""`: "", `"a"`: "a", `"a`: `"a`, `a"`: `a"`, `"`: `"`} {
		if got := unquoted(value); got != want {
			t.Errorf("%s: got %s, want %s", value, got, want)
		}
	}
}

func TestResetLeavesNothingOfTheRequest(t *testing.T) {
	s := splitterOf(t, fieldsInput, action.Limits{}, Options{})
	for size, isKept := range map[int]bool{largestIdleBuffer: true, largestIdleBuffer + 1: false} {
		p, r := Parts{buffer: make([]byte, 0, size)}, post(model.JSON, "1")
		r.URL.RawQuery = "a=1"
		if problem := s.Fill(&p, r, Params{}); problem != nil || !p.BodyIsSpent {
			t.Fatalf("got %v, and the body is spent: %t", problem, p.BodyIsSpent)
		}
		p.ShedQuery()
		isShed := p.Query.Text == nil
		s.SplitQuery(&p)
		if got := show(p.Query.Text); !isShed || got != " a=1" {
			t.Errorf("the query was shed: %t, and comes back as %q", isShed, got)
		}
		p.Reset()
		s.SplitQuery(&p)
		if p.BodyIsSpent || p.Body.JSON != nil || p.Query.Text != nil || (p.buffer != nil) != isKept {
			t.Errorf("with a buffer of %d bytes: %d are left, and %+v", size, cap(p.buffer), p.Message)
		}
	}
}

func TestAnInflaterIsFoundBehindSomeWrappers(t *testing.T) {
	var body io.Reader = new(gzip.Reader)
	for wrappers := range 10 {
		if got := readsFromInflater(body); got != (wrappers < 8) {
			t.Errorf("behind %d wrappers: got %t", wrappers, got)
		}
		body = io.NopCloser(body)
	}
}

func TestRejoinKeepsAFormThatTheOriginalHas(t *testing.T) {
	own, other := &multipart.Form{}, &multipart.Form{}
	for had, want := range map[*multipart.Form]*multipart.Form{nil: other, own: own} {
		original := &http.Request{MultipartForm: had}
		Rejoin(original, &http.Request{MultipartForm: other})
		if original.MultipartForm != want {
			t.Errorf("a request that had %v has the wrong form", had)
		}
	}
	if r := post(model.JSON, "1"); Record(r) != r {
		t.Error("a body that is no form is recorded")
	}
}

func TestALaterPartOfAParsedFormKeepsAnEarlierFault(t *testing.T) {
	parsed := func(contentType string, each ...string) *http.Request {
		r := post(contentType, parts(each...))
		r.FormValue("text")
		return r
	}
	const file, ambiguous = "other; filename=a\r\n\r\nx", "file\r\n\r\nYQ=="
	wantBodies(t, splitterOf(t, fieldsInput, action.Limits{}, Options{}), []bodyCase{
		{parsed(partsType, file), "other=a<x>"},
		{parsed(partsType, ambiguous, file), isMalformed},
		{parsed(partsType, ambiguous, "text\r\n\r\na"), isMalformed},
		{parsed(partsType, `"a[][b]"; filename=a`+"\r\n\r\nx", file), isMalformed},
		{parsed(partsType+"; charset=klingon", file), isWrongType},
	})
}

func TestAnArchiveThatIsLabelledAsItsOwnEncodingStaysWhole(t *testing.T) {
	archive := compress("a")
	wantBodies(t, splitterOf(t, action.Input(c.Field("raw", c.Binary()).In(c.Payload)), action.Limits{}, Options{}), []bodyCase{
		{post("application/gzip", archive, "Content-Encoding", "gzip"), "=<" + archive + ">"},
		{post("application/x-gzip", compress(archive), "Content-Encoding", "gzip"), "=<" + archive + ">"},
	})
}
