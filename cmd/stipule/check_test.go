package main

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
)

// searching has an action that takes any query, header and cookie, and answers 204.
var searching = withAction(`,"input":{"unknown":"ignore","shape":{
	"q":{"type":"unknown","optional":true},
	"mode":{"type":"unknown","optional":true,"in":"header"},
	"note":{"type":"string","optional":true,"in":"header"},
	"theme":{"type":"unknown","optional":true,"in":"cookie"}}}`)

func serverOf(t *testing.T, handler http.HandlerFunc) *httptest.Server {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server
}

func TestCheckKeepsTheRequestThatKilledTheServer(t *testing.T) {
	for _, answersFirst := range []bool{false, true} {
		var server *httptest.Server
		server = serverOf(t, func(w http.ResponseWriter, r *http.Request) {
			if r.URL.Query().Get("q") == "true" {
				_ = server.Listener.Close() // it fails only if that is done already
				if !answersFirst {
					panic(http.ErrAbortHandler)
				}
			}
			w.WriteHeader(http.StatusNoContent)
		})
		got := stipule(t, searching, "check", "--url", server.URL, "-")
		got.want(t, 1, "/things?q=true'\n", "1 failure")
		got.want(t, 1, "Stopped early, with 0 actions not tested: the server is gone", "")
	}
}

func TestCheckGoesOnAfterADroppedConnection(t *testing.T) {
	server := serverOf(t, func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Query().Has("q") {
			panic(http.ErrAbortHandler)
		}
		w.WriteHeader(http.StatusNoContent)
	})
	got := stipule(t, withAction(`,"input":{"unknown":"ignore","shape":{"q":{"type":"literal","value":1,"optional":true}}}`), "check", "--url", server.URL, "-")
	if got.want(t, 1, "no whole answer: EOF", ""); strings.Contains(got.out, "Stopped") {
		t.Error(got.out)
	}
}

func TestCheckOfAServerThatNeverAnswers(t *testing.T) {
	silent := serverOf(t, func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	stipule(t, searching, "check", "--timeout", "20ms", "--url", silent.URL, "-").want(t, 2, "", "no whole answer within 20ms")
	rude := serverOf(t, func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) })
	stipule(t, searching, "check", "--url", rude.URL, "-").want(t, 2, "", "the request was: curl")
}

func TestPrintedLinesReproduceTheirFailures(t *testing.T) {
	if _, err := exec.LookPath("curl"); err != nil {
		t.Skip("there is no curl")
	}
	server := serverOf(t, func(w http.ResponseWriter, r *http.Request) {
		switch {
		case !strings.Contains(r.Header.Get("Cookie"), "sid=secret"):
			w.WriteHeader(http.StatusUnauthorized)
		case r.Header["Note"] != nil && r.Header.Get("Note") == "":
			w.WriteHeader(http.StatusInternalServerError)
		case strings.Contains(r.Header.Get("Cookie"), "theme=7"):
			w.WriteHeader(http.StatusNotImplemented)
		default:
			w.WriteHeader(http.StatusNoContent)
		}
	})
	got := stipule(t, searching, "check", "--url", server.URL, "--header", "Cookie: sid=secret", "-")
	failures := regexp.MustCompile(`failed with (\d+)\n.*\n  smallest request: (.*)`).FindAllStringSubmatch(got.out, -1)
	if len(failures) != 2 || strings.Contains(got.out, "secret") {
		t.Fatal(got.out)
	}
	for _, failure := range failures {
		shell := exec.Command("sh", "-c", strings.ReplaceAll(failure[2], "…", "sid=secret"))
		shell.Env = append(os.Environ(), "no_proxy=*")
		if output, err := shell.Output(); err != nil || !strings.HasPrefix(string(output), "HTTP/1.1 "+failure[1]) {
			t.Errorf("%s\nwant %s, got %v:\n%s", failure[2], failure[1], err, output)
		}
	}
}

func TestNoPasswordOrControlCharacterIsPrinted(t *testing.T) {
	server := serverOf(t, func(w http.ResponseWriter, r *http.Request) {
		if _, password, _ := r.BasicAuth(); password != "open sesame" {
			t.Errorf("the password is %q", password)
		}
		w.Header().Set("Content-Type", "application/json")
		if r.URL.Path != "/things" {
			w.WriteHeader(http.StatusNotFound)
		}
		fmt.Fprint(w, `{"\u001b[2J\u009b":1}`)
	})
	address := strings.Replace(server.URL, "//", "//me:open%20sesame@", 1)
	for want, args := range map[string][]string{
		`\x1b[2J\u009b`:  {"check", "--url", address, "-"},
		"404":            {"export", "zod", address + "/contract.json"},
		"me:***@":        {"export", "zod", address + "/things"},
		"percent-encode": {"export", "zod", strings.Replace(address, "%20sesame", "sesame/", 1)},
		`\x1b`:           {"export", "zod", "\x1b"},
	} {
		got := stipule(t, withAction(`,"output":{"shape":{}}`), args...)
		if all := got.out + got.err; !strings.Contains(all, want) || strings.Contains(all, "sesame") || strings.ContainsAny(all, "\x1b\u009b") {
			t.Errorf("%v: want %s, got %q", args, want, all)
		}
	}
}

func TestCheckIgnoresTheServersOfADocument(t *testing.T) {
	var strays atomic.Int32
	listed := serverOf(t, func(http.ResponseWriter, *http.Request) { strays.Add(1) })
	given := serverOf(t, func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusNoContent) })
	document := strings.Replace(searching, `"info"`, `"servers":[{"url":"`+listed.URL+`"}],"info"`, 1)
	if stipule(t, document, "check", "--url", given.URL, "-").want(t, 0, "0 failed", ""); strays.Load() > 0 {
		t.Errorf("%d requests went to the document's server", strays.Load())
	}
}

func TestASignalEndsTheWaitForStandardInput(t *testing.T) {
	input, typist := io.Pipe()
	t.Cleanup(func() { _ = typist.Close() })
	ctx, signal := context.WithCancel(t.Context())
	signal()
	if status := run(ctx, console{in: input, out: io.Discard, err: io.Discard}, []string{"mock", "-"}); status != 2 {
		t.Errorf("got status %d", status)
	}
}
