package middleware_test

import (
	"fmt"
	"hash/crc32"
	"io"
	"net"
	"net/http"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
)

// spoolFolder gives a test a folder for temporary files, and returns what counts those.
func spoolFolder(t testing.TB) (count func() int) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	return func() int {
		files, _ := os.ReadDir(folder)
		return len(files)
	}
}

func await(t testing.TB, what string, holds func() bool) {
	t.Helper()
	within(t, what, func() {
		for !holds() && t.Context().Err() == nil {
			time.Sleep(time.Millisecond)
		}
	})
}

// depot takes uploads as readers, and answers with their sizes and checksums.
func depot(on router, limit int, during func()) *site {
	s := newSite(on, newAPI(action.Limit(action.Limits{Multipart: limit})))
	measure := func(files ...c.Content) (shown string, _ error) {
		during()
		for _, file := range files {
			sum := crc32.NewIEEE()
			n, err := io.Copy(sum, file.Reader)
			if err != nil {
				return "", fmt.Errorf("storing: %w", err)
			}
			shown += fmt.Sprintf("%s %d/%d %x;", file.Name, n, file.Size, sum.Sum32())
		}
		return shown, nil
	}
	typed(s, "POST /raw", action.New(things, "raw", rawInput(c.Binary().Min(2)), textOutput),
		func(_ *http.Request, in c.Content) (string, error) { return measure(in) })
	form := action.Input(c.Field("files", c.Array(c.Binary())), c.Optional("about", c.Object(c.Field("n", c.Integer()))))
	typed(s, "POST /form", action.New(things, "form", form, textOutput), func(_ *http.Request, in struct {
		Files []c.Content
		About *struct{ N int }
	}) (string, error) {
		return measure(in.Files...)
	})
	return s
}

func measured(name, content string, size int) string {
	return fmt.Sprintf("%s %d/%d %x;", name, len(content), size, crc32.ChecksumIEEE([]byte(content)))
}

func TestARawUploadIsHeldToItsContractAsItIsRead(t *testing.T) {
	full := strings.Repeat("x", 100)
	expectAlike(t, allRouters, func(on router) *site { return depot(on, len(full), func() {}) }, []ask{
		{line: "POST /raw", body: full, headers: []string{"Content-Disposition", `attachment; filename="../a"`}, want: `200 "` + measured("a", full, 100) + `"`},
		{line: "POST /raw", body: full, chunked: true, want: `200 "` + measured("", full, -1) + `"`},
		{line: "POST /raw", body: full + "x", want: "413 payload_too_large"},
		{line: "POST /raw", body: full + "x", chunked: true, want: "413 payload_too_large"},
		{line: "POST /raw", body: gzipped(full + "x"), headers: []string{"Content-Encoding", "gzip"}, want: "413 payload_too_large"},
		{line: "POST /raw", body: "xx", chunked: true, want: `200 "` + measured("", "xx", -1) + `"`},
		{line: "POST /raw", body: "x", chunked: true, want: "400 string_too_short"},
		{line: "POST /raw", body: "x", want: "400 string_too_short"},
		{line: "POST /raw", chunked: true, want: "400 field_missing"},
	})
}

func TestLargePartsAreSpooledAndRemoved(t *testing.T) {
	first, second := strings.Repeat("first", 300_000), strings.Repeat("second", 1000)
	files := []part{{name: "files", file: "a", content: first}, {name: "files", file: "b", content: second}}
	onEach(t, allRouters, func(t *testing.T, on router) {
		spooled, seen := spoolFolder(t), make(chan int, 1)
		s := depot(on, 2<<20, func() { seen <- spooled() })
		// Middleware that parses only the query leaves the body to be streamed.
		s.before(func(r *http.Request) error { return r.ParseForm() })
		r := s.start(t)
		for _, tc := range []struct {
			ask
			onDisk int
		}{
			{withParts(`200 "`+measured("b", second, len(second))+`"`, files[1]), 0},
			{withParts(`200 "`+measured("a", first, len(first))+measured("b", second, len(second))+`"`, files...), 1},
		} {
			r.expect(t, tc.ask)
			if got := <-seen; got != tc.onDisk {
				t.Errorf("the handler ran with %d files on disk, want %d", got, tc.onDisk)
			}
		}
		r.expect(t, withParts("400 field_unknown/other", files[0], part{name: "other", content: "x"}))
		tooLarge := withParts("", files[0], files[0])
		request := newRequest(tooLarge.line, tooLarge.contentType, tooLarge.body)
		request.ContentLength = -1
		wantOutcome(t, do(s, request), "413 payload_too_large")
		await(t, "the files are removed", func() bool { return spooled() == 0 })
	})
}

func TestTheSpoolIsRemovedAfterAPanic(t *testing.T) {
	onEach(t, allRouters, func(t *testing.T, on router) {
		spooled, a := spoolFolder(t), withParts("", part{name: "files", file: "a", content: strings.Repeat("x", 2<<20)})
		defer func() {
			if before := recover(); before != 1 || spooled() != 0 {
				t.Errorf("there were %v files, and are %d", before, spooled())
			}
		}()
		send(depot(on, 4<<20, func() { panic(spooled()) }), a.line, a.contentType, a.body)
	})
}

func TestAnUploadThatIsCutOff(t *testing.T) {
	a := withParts("", part{name: "files", file: "a", content: strings.Repeat("x", 3<<20)})
	onEach(t, allRouters, func(t *testing.T, on router) {
		spooled := spoolFolder(t)
		r := depot(on, 4<<20, func() {}).start(t)
		for path, onDisk := range map[string]int{"/form": 1, "/raw": 0} {
			client, err := net.Dial("tcp", r.server.Listener.Addr().String())
			if err != nil {
				t.Fatal(err)
			}
			fmt.Fprintf(client, "POST %s HTTP/1.1\r\nHost: test\r\nContent-Type: %s\r\nContent-Length: %d\r\n\r\n%s", path, a.contentType, len(a.body), a.body[:2<<20])
			await(t, "the upload is under way", func() bool { return spooled() == onDisk })
			err = client.(*net.TCPConn).CloseWrite()
			answer, _ := io.ReadAll(client)
			if err = errors.Join(err, client.Close()); err != nil {
				t.Fatal(err)
			}
			wantText(t, string(answer), "400 Bad Request", "input_malformed")
			await(t, "the file is removed", func() bool { return spooled() == 0 })
		}
		if logged := r.log.take(); logged != "" {
			t.Errorf("the log has %s", logged)
		}
	})
}

func TestAFailureOfTheDiskIsNotTheClientsFault(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir()+"/missing")
	a := withParts("", part{name: "files", file: "a", content: strings.Repeat("x", 2<<20)})
	onEach(t, allRouters, func(t *testing.T, on router) {
		s := depot(on, 4<<20, func() {})
		wantOutcome(t, send(s, a.line, a.contentType, a.body), "500 internal_server_error")
		wantText(t, s.log.take(), "can't spool")
	})
}

type zeros struct{}

func (zeros) Read(buffer []byte) (int, error) {
	clear(buffer)
	return len(buffer), nil
}

func (zeros) ReadAt(buffer []byte, _ int64) (int, error) { return zeros{}.Read(buffer) }

// BenchmarkGibibyte moves 1 GiB over loopback. It reports all that the server and
// the client together allocate meanwhile, which bounds what is in use at any time.
func BenchmarkGibibyte(b *testing.B) {
	const size, most = 1 << 30, 64 << 20
	content := func() *io.SectionReader { return io.NewSectionReader(zeros{}, 0, size) }
	partsType, frame := multipartBody(part{name: "files", file: "a", content: "\x00"})
	opening, ending, _ := strings.Cut(frame, "\x00")
	for _, on := range allRouters {
		spoolFolder(b)
		s := depot(on, 2*size, func() {})
		typed(s, "GET /{kind}", action.New(things, "out", action.Output(action.File())), func(r *http.Request, _ struct{}) (c.Content, error) {
			if r.URL.Path == "/seeker" {
				return c.Content{Reader: content()}, nil
			}
			return c.Content{Reader: io.MultiReader(content())}, nil
		})
		server := s.start(b).server
		client := server.Client()
		for _, way := range []struct {
			name string
			send func() (*http.Response, error)
		}{
			{"raw-in", func() (*http.Response, error) { return client.Post(server.URL+"/raw", "image/png", content()) }},
			{"multipart-in", func() (*http.Response, error) {
				return client.Post(server.URL+"/form", partsType, io.MultiReader(strings.NewReader(opening), content(), strings.NewReader(ending)))
			}},
			{"reader-out", func() (*http.Response, error) { return client.Get(server.URL + "/reader") }},
			{"seeker-out", func() (*http.Response, error) { return client.Get(server.URL + "/seeker") }},
		} {
			b.Run(string(on)+"/"+way.name, func(b *testing.B) {
				var before, after runtime.MemStats
				b.SetBytes(size)
				runtime.ReadMemStats(&before)
				for b.Loop() {
					response, err := way.send()
					if err != nil {
						b.Fatal(err)
					}
					start, _ := io.ReadAll(io.LimitReader(response.Body, 100))
					rest, _ := io.Copy(io.Discard, response.Body)
					response.Body.Close()
					if int64(len(start))+rest != size && !strings.Contains(string(start), fmt.Sprintf(" %d/", size)) {
						b.Fatalf("got %s and %d more bytes", start, rest)
					}
				}
				runtime.ReadMemStats(&after)
				allocated := float64(after.TotalAlloc-before.TotalAlloc) / float64(b.N)
				b.ReportMetric(allocated/(1<<20), "MiB/op")
				if allocated > most {
					b.Errorf("that is over %d bytes", most)
				}
			})
		}
	}
}
