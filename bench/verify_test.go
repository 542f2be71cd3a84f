package bench

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
)

// Values are compared as JSON, in which the workloads' prices are numbers.
func init() { decimal.MarshalJSONWithoutQuotes = true }

// verify fails unless a contestant does what a workload asks. It sends the
// request twice, to show that the replay it returns can be repeated.
func verify(tb testing.TB, w workload, c contestant) *replay {
	tb.Helper()
	var box inbox
	replay := newReplay(c.server(&box), w)
	for range 2 {
		box.last = nil
		answer := httptest.NewRecorder()
		replay.send(answer)
		switch {
		case w.refused != nil:
			// huma's status for a broken rule is 422.
			wantStatus(tb, answer, http.StatusBadRequest, http.StatusUnprocessableEntity)
			if box.last != nil {
				tb.Fatal("the handler ran")
			}
			wantNamed(tb, answer.Body.String(), w.refused)
		case w.answer != "":
			wantStatus(tb, answer, http.StatusOK)
			wantJSON(tb, answer.Body.Bytes(), w.answer)
		default:
			wantStatus(tb, answer, http.StatusNoContent)
			wantJSON(tb, must(json.Marshal(box.last)), w.values)
		}
	}
	return replay
}

func wantStatus(tb testing.TB, answer *httptest.ResponseRecorder, anyOf ...int) {
	tb.Helper()
	if !slices.Contains(anyOf, answer.Code) {
		tb.Fatalf("the status is %d, want one of %d: %.500s", answer.Code, anyOf, answer.Body)
	}
}

// wantNamed ignores case and underscores, since validator uses Go's names.
func wantNamed(tb testing.TB, answer string, fields []string) {
	tb.Helper()
	fold := func(s string) string { return strings.ToLower(strings.ReplaceAll(s, "_", "")) }
	for _, field := range fields {
		if !strings.Contains(fold(answer), fold(field)) {
			tb.Fatalf("the answer does not name %s: %.500s", field, answer)
		}
	}
}

func wantJSON(tb testing.TB, got []byte, want string) {
	tb.Helper()
	if !reflect.DeepEqual(decode[any](string(got)), decode[any](want)) {
		tb.Fatalf("got  %.500s\nwant %.500s", got, want)
	}
}

func decode[T any](text string) (value T) {
	check(json.Unmarshal([]byte(text), &value))
	return value
}
