package middleware_test

import (
	"io"
	"net/http"
	"strings"
	"sync"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/middleware/serve"
)

const (
	digits     = "0123456789"
	leapNoon   = "Thu, 29 Feb 2024 12:00:00 GMT"
	dayEarlier = "Wed, 28 Feb 2024 12:00:00 GMT"
)

type closing struct {
	io.ReadSeeker
	close func()
}

func (c closing) Close() error {
	c.close()
	return nil
}

// A pipe has a Seek that fails, as an os.File may.
type pipe struct{ io.Reader }

func (pipe) Seek(int64, int) (int64, error) { return 0, errors.New("illegal seek") }

// archive serves the digits from each kind of reader. It counts the files that are open.
func archive(open *sync.WaitGroup) func(router) *site {
	modified, _ := http.ParseTime(leapNoon)
	serveFile := func(_ *http.Request, in struct{ Kind string }) (c.Content, error) {
		content := c.Content{Reader: strings.NewReader(digits), MediaType: "text/plain", ETag: "v1", Modified: modified}
		switch in.Kind {
		case "seeker", "page":
			open.Add(1)
			content.Reader = closing{strings.NewReader(digits), open.Done}
		case "reader":
			content.Reader, content.Size = io.MultiReader(content.Reader), int64(len(digits))
		case "pipe":
			content.Reader, content.Size = pipe{content.Reader}, int64(len(digits))
		case "missing":
			return c.Content{}, errors.NotFound
		case "named":
			content.Name = "r\u00e9sum\u00e9 \"1\"\r\n.txt"
		case "failing":
			content.Reader = io.MultiReader(strings.NewReader(strings.Repeat(digits, 1000)), iotest.ErrReader(errors.New("the disk has failed")))
		}
		if in.Kind == "page" {
			content.MediaType = "text/html"
		}
		return content, nil
	}
	return func(on router) *site {
		s := newSite(on, newAPI(), serve.CheckOutput(serve.RefuseOutput))
		for _, method := range []string{"GET", "POST"} {
			typed(s, method+" /{kind}", action.New(things, method, action.Raises(errors.NotFound), action.Input(c.Field("kind", c.String())), action.Output(action.File("text/plain"))), serveFile)
		}
		return s
	}
}

func TestFileAnswers(t *testing.T) {
	const whole = "200 " + digits
	var asks []ask
	for _, kind := range []string{"seeker", "reader", "pipe"} {
		line := "GET /" + kind
		asks = append(asks,
			ask{line: line, want: whole, wantHeaders: []string{
				"ETag", `"v1"`, "Last-Modified", leapNoon, "Content-Type", "text/plain", "Content-Length", "10", "X-Content-Type-Options", "nosniff"}},
			ask{line: "HEAD /" + kind, want: "200", wantHeaders: []string{"ETag", `"v1"`}},
			ask{line: line, headers: []string{"If-None-Match", `"v0", W/"v1"`}, want: "304", wantHeaders: []string{"ETag", `"v1"`, "Content-Type", ""}},
			ask{line: line, headers: []string{"If-None-Match", `"v0"`, "If-Modified-Since", leapNoon}, want: whole},
			ask{line: line, headers: []string{"If-Modified-Since", leapNoon}, want: "304"},
			ask{line: line, headers: []string{"If-Modified-Since", dayEarlier}, want: whole},
			ask{line: line, headers: []string{"If-Match", `"v0"`}, want: "412"},
			ask{line: line, headers: []string{"If-Unmodified-Since", dayEarlier}, want: "412"},
			ask{line: line, headers: []string{"Range", "bytes=2-4", "If-Range", `"v0"`}, want: whole},
			ask{line: "POST /" + kind, headers: []string{"If-Match", `"v0"`, "Range", "bytes=2-4"}, want: whole})
	}
	var open sync.WaitGroup
	expectAlike(t, allRouters, archive(&open), append(asks,
		ask{line: "GET /seeker", headers: []string{"Range", "bytes=2-4"}, want: "206 234", wantHeaders: []string{"Content-Range", "bytes 2-4/10", "Accept-Ranges", "bytes"}},
		ask{line: "GET /seeker", headers: []string{"Range", "bytes=-2", "If-Range", `"v1"`}, want: "206 89"},
		ask{line: "GET /seeker", headers: []string{"Range", "bytes=10-"}, want: "416", wantHeaders: []string{"Content-Range", "bytes */10"}},
		ask{line: "GET /reader", headers: []string{"Range", "bytes=2-4"}, want: whole, wantHeaders: []string{"Accept-Ranges", ""}},
		ask{line: "GET /named", want: whole, wantHeaders: []string{"Content-Disposition", "attachment; filename*=utf-8''r%C3%A9sum%C3%A9%20%221%22%0D%0A.txt"}},
		ask{line: "GET /missing", headers: []string{"If-None-Match", "*"}, want: "404 not_found"},
		ask{line: "GET /page", want: "500 internal_server_error", logs: "media type", wantHeaders: []string{"ETag", ""}}))
	within(t, "every file is closed", open.Wait)
}

// within fails, rather than hangs, if a wait does not end.
func within(t testing.TB, what string, wait func()) {
	t.Helper()
	done := make(chan struct{})
	go func() {
		defer close(done)
		wait()
	}()
	select {
	case <-done:
	case <-time.After(time.Minute):
		t.Fatalf("waited in vain until %s", what)
	}
}

func TestAFileThatFailsIsNotTakenForAWholeOne(t *testing.T) {
	onEach(t, allRouters, func(t *testing.T, on router) {
		r := archive(nil)(on).start(t)
		response := r.open(t, ask{line: "GET /failing"})
		defer response.Body.Close()
		if _, err := io.ReadAll(response.Body); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("got %v", err)
		}
		wantText(t, r.log.take(), "the disk has failed")
	})
}
