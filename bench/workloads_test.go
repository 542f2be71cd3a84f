package bench

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"

	"github.com/labstack/echo/v4"
)

// A workload is one request, and what must come of it.
type workload struct {
	name                            string
	method, target, mediaType, body string

	values  string   // what the handler gets, as JSON
	answer  string   // what the client gets, as JSON
	refused []string // for a bad request, the fields that the answer names
}

var (
	small   = postJSON("small", "/orders", testdata("small.json"))
	large   = postJSON("large", "/orders", testdata("large.json"))
	invalid = postJSON("invalid", "/orders", testdata("invalid.json")).refusedFor("status", "city", "quantity")
	query   = workload{
		name: "query", method: http.MethodGet, target: "/orders?" + testdata("query.txt"),
		values: `{"page": 3, "per_page": 50, "status": "placed", "paid": true,
			"customer_id": "3f2b8c1e-7d4a-4e6b-9a15-0c8d2e5f7a91", "since": "2026-03-01T00:00:00Z"}`,
	}
)

func postJSON(name, target, body string) workload {
	return workload{name: name, method: http.MethodPost, target: target, mediaType: echo.MIMEApplicationJSON, body: body, values: body}
}

// refusedFor returns the same request, expecting it to be refused.
func (w workload) refusedFor(fields ...string) workload {
	w.values, w.refused = "", fields
	return w
}

func (w workload) request() *http.Request {
	r := must(http.NewRequest(w.method, w.target, strings.NewReader(w.body)))
	r.GetBody = nil // a server's requests have none
	if w.mediaType != "" {
		r.Header.Set(echo.HeaderContentType, w.mediaType)
	}
	return r
}

// linesOf returns the text between the brackets of an order's only array.
func linesOf(order workload) string {
	return order.body[strings.Index(order.body, "[")+1 : strings.LastIndex(order.body, "]")]
}

func testdata(name string) string {
	return string(must(os.ReadFile(filepath.Join("testdata", name))))
}

// must and check are for setting up, where any error is a mistake in this package.
func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}
