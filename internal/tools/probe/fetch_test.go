package probe

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stipule-go/stipule/internal/model"
)

func TestFetch(t *testing.T) {
	type ending func(w http.ResponseWriter, r *http.Request)
	var (
		returns ending = func(http.ResponseWriter, *http.Request) {}
		panics  ending = func(http.ResponseWriter, *http.Request) { panic("oops") }
		exits   ending = func(http.ResponseWriter, *http.Request) { runtime.Goexit() }
		waits   ending = func(w http.ResponseWriter, r *http.Request) {
			<-r.Context().Done()
			fmt.Fprint(w, "event: error\ndata: 0\n\n")
		}
		repeats ending = func(w http.ResponseWriter, _ *http.Request) {
			for err := error(nil); err == nil; {
				_, err = io.WriteString(w, "\n123")
			}
		}
	)
	terms := Terms{Patience: 5 * time.Second, Listen: 7 * time.Second, LongestAnswer: 6, LongestStream: 13}
	for _, tc := range []struct {
		mediaType, start string
		then             ending
		body, err        string
		took             time.Duration
	}{
		{model.JSON, "12345", returns, "12345", "", 0},
		{model.JSON, "123456", returns, "123456", "too long", 0},
		{model.JSON, "", panics, "", "panicked: oops", 0},
		{model.JSON, "", exits, "", "as by t.Fatal", 0},
		{model.JSON, "1", panics, "1", "panicked: oops", 0},
		{model.JSON, "", waits, "", "no whole answer within 5s", terms.Patience},
		{model.NDJSON, "1\n2", returns, "1\n2", "", 0},
		{model.NDJSON, "1\n2", waits, "1\n", "", terms.Listen},
		{model.NDJSON, "\n2", waits, "\n", "", terms.Listen},
		{model.NDJSON, "1", repeats, "1\n123\n123\n", "", 0},
		{model.NDJSON, "1\n", panics, "1\n", "the stream broke off", 0},
		{model.EventStream, ":\n\ndata: 1\n", waits, ":\n\n", "", terms.Listen},
		{model.EventStream, ":\r\n\r\ndata", waits, ":\r\n\r\n", "", terms.Listen},
	} {
		synctest.Test(t, func(t *testing.T) {
			start := time.Now()
			answer, err := Fetch(HandlerTransport{http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				w.Header().Set("Content-Type", tc.mediaType)
				fmt.Fprint(w, tc.start)
				tc.then(w, r)
			})}, httptest.NewRequest(http.MethodGet, "/", nil), nil, terms)
			if string(answer.Body) != tc.body || (err == nil) != (tc.err == "") || !strings.Contains(fmt.Sprint(err), tc.err) || time.Since(start) != tc.took {
				t.Errorf("%+v: got %q and %v after %v", tc, answer.Body, err, time.Since(start))
			}
		})
	}
}

func TestAHandlerIsServedAsByAServer(t *testing.T) {
	for _, tc := range []struct {
		method string
		status int
		want   string
	}{
		{http.MethodGet, http.StatusCreated, "201 map[Content-Type:[text/plain; charset=utf-8]] text"},
		{http.MethodHead, http.StatusOK, "200 map[Content-Type:[text/plain; charset=utf-8]] "},
		{http.MethodGet, http.StatusNoContent, "204 map[] "},
		{http.MethodGet, http.StatusEarlyHints, "200 map[Content-Type:[text/plain; charset=utf-8] Late:[1]] text"},
	} {
		answer, err := Fetch(HandlerTransport{http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			w.WriteHeader(tc.status)
			w.Header().Set("Late", "1")
			fmt.Fprint(w, "text")
		})}, httptest.NewRequest(tc.method, "/", nil), nil, Terms{LongestAnswer: 100})
		if got := fmt.Sprintf("%d %v %s", answer.Status, answer.Header, answer.Body); got != tc.want || err != nil {
			t.Errorf("got %s and %v, want %s", got, err, tc.want)
		}
	}
}

func TestAHandlerCanAlwaysReadTheBody(t *testing.T) {
	copying := HandlerTransport{http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { _, _ = io.Copy(w, r.Body) })}
	for want, body := range map[string]io.Reader{"": nil, "text": strings.NewReader("text")} {
		r, _ := http.NewRequest(http.MethodPost, "/", body)
		if answer, err := Fetch(copying, r, nil, Terms{LongestAnswer: 100}); string(answer.Body) != want || err != nil {
			t.Errorf("got %q and %v, want %q", answer.Body, err, want)
		}
	}
}
