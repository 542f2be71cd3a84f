package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/testkit/testapi"
)

type result struct {
	status   int
	out, err string
}

func stipule(t *testing.T, input string, args ...string) result {
	var out, messages bytes.Buffer
	status := run(t.Context(), console{in: strings.NewReader(input), out: &out, err: &messages}, args)
	return result{status, out.String(), messages.String()}
}

func (r result) want(t *testing.T, status int, out, message string) {
	t.Helper()
	if r.status != status || !strings.Contains(r.out, out) || !strings.Contains(r.err, message) || status == 2 && r.out != "" {
		t.Errorf("want status %d with %q and the message %q; got %d\n%.1500s\n%.1500s", status, out, message, r.status, r.out, r.err)
	}
}

func fileWith(t *testing.T, content string) string {
	file := filepath.Join(t.TempDir(), "contract.json")
	if err := os.WriteFile(file, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return file
}

func everything(t *testing.T) string {
	document, err := action.Document(testapi.Everything())
	if err != nil {
		t.Fatal(err)
	}
	return string(document)
}

func TestCalls(t *testing.T) {
	document := everything(t)
	for _, tc := range []struct {
		args         string
		status       int
		out, message string
	}{
		{"", 2, "", "Usage:"},
		{"--help", 0, "Examples:", ""},
		{"help mock", 0, "-cors ORIGIN", ""},
		{"check -h", 0, "stipule check --url", ""},
		{"exprot", 2, "", `did you mean "export"?`},
		{"export openapi", 2, "", "takes 2 arguments"},
		{"export swagger -", 2, "", "use openapi, openapi-3.0"},
		{"export zod --yaml -", 2, "", "--yaml is for OpenAPI"},
		{"export zod --nope -", 2, "", "stipule help export"},
		{"export openapi missing.json", 2, "", "missing.json"},
		{"export openapi -", 0, `"openapi": "3.1.0"`, ""},
		{"export openapi-3.0 - --yaml", 0, `openapi: "3.0.3"`, ""},
		{"export typescript -", 0, "export interface", ""},
		{"export --exact zod -", 0, "z.strictObject", ""},
		{"export transport -", 0, `"optional": true`, ""},
		{"export document -", 0, document, ""},
		{"mock --addr nowhere -", 2, "", "nowhere"},
		{"mock --cors localhost -", 2, "", "an origin is"},
		{"check --timeout 0s -", 2, "", "above zero"},
		{"check -", 2, "", "--url needs"},
		{"check --url http://127.0.0.1 --header nocolon -", 2, "", "Name: value"},
		{"check --url http://127.0.0.1 --known shape_di=1 -", 2, "", `did you mean "shape_id"?`},
	} {
		t.Run(tc.args, func(t *testing.T) {
			stipule(t, document, strings.Fields(tc.args)...).want(t, tc.status, tc.out, tc.message)
		})
	}
}

func TestDefinitionsSuite(t *testing.T) {
	suites, err := testapi.Suites("../..")
	ran := 0
	for _, suite := range suites {
		for _, tc := range suite.Cases {
			if tc.API != nil {
				ran++
				got := stipule(t, string(tc.API), "export", "openapi", "-")
				for _, word := range append(tc.Mentions, "") {
					got.want(t, *cmp.Or(tc.Exit, new(2)), "", word)
				}
			}
		}
	}
	if ran == 0 {
		t.Fatal("no cases: ", err)
	}
}

// startMock returns the URL of a mock that runs until the test ends.
func startMock(t *testing.T, document string, flags ...string) string {
	ctx, stop := context.WithCancel(t.Context())
	messages, sink := io.Pipe()
	ended := make(chan int, 1)
	go func() {
		ended <- run(ctx, console{in: strings.NewReader(document), out: io.Discard, err: sink}, append([]string{"mock", "--addr", "127.0.0.1:0", "-"}, flags...))
	}()
	line, _ := bufio.NewReader(messages).ReadString('\n')
	t.Cleanup(func() {
		if stop(); <-ended != 0 {
			t.Error("the mock did not end cleanly: ", line)
		}
	})
	return strings.TrimSuffix(strings.Fields(line)[2], ",")
}

func TestMock(t *testing.T) {
	base := startMock(t, everything(t), "--cors", "http://localhost:5173/")
	for path, want := range map[string]string{
		"/shops/1/shapes": `"label": "`, "/shops/1/shapes?perPage=0": "number_too_small", "/nowhere": `"code":"not_found"`,
		"/docs": "swagger-ui", "/openapi.json": "This mock",
	} {
		request, _ := http.NewRequest(http.MethodGet, base+path, nil)
		request.Header.Set("Origin", "http://localhost:5173")
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		body, _ := io.ReadAll(response.Body)
		if response.Body.Close(); !bytes.Contains(body, []byte(want)) || response.Header.Get("Access-Control-Allow-Origin") == "" {
			t.Errorf("%s: want %q and a CORS header, got %v %.500s", path, want, response.Header, body)
		}
	}
	stipule(t, "", "check", "--url", base, base+"/contract.json").want(t, 0, "skipped, because --write was not given:\n  POST /scalars", "[1/6] POST /scalars skipped")
	stipule(t, "", "check", "--write", "--seed", "3", "--url", base+"/", base+"/contract.json").want(t, 0, "6 actions, 0 failed", "[6/6] DELETE")
	stipule(t, "", "export", "zod", base+"/nowhere").want(t, 2, "", "404")
}

func TestCheckOnlyReadsAndStaysAtItsURL(t *testing.T) {
	var strays atomic.Int32
	elsewhere := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { strays.Add(1) }))
	defer elsewhere.Close()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodGet || r.Header.Get("X-Key") != "secret" || !strings.HasPrefix(r.URL.Path, "/v1/") {
			strays.Add(1)
		}
		http.Redirect(w, r, elsewhere.URL, http.StatusFound)
	}))
	got := stipule(t, everything(t), "check", "--url", server.URL+"/v1", "--header", "X-Key: secret", "-")
	if got.want(t, 1, "the status 302 is not declared", ""); strays.Load() > 0 || strings.Contains(got.out, "secret") {
		t.Errorf("%d stray requests; the output is %s", strays.Load(), got.out)
	}
	server.Close()
	stipule(t, everything(t), "check", "--url", server.URL, "-").want(t, 2, "", "can't be reached")
}
