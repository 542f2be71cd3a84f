package echoapp

import (
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
)

func TestIsSameJSON(t *testing.T) {
	for text, want := range map[string]bool{
		`{"a":1,"b":2}` + "\n": true, `{"b": 2, "a": 1}`: true, `{"a":1}`: false, `{"a":1,"b":2`: false, ``: false,
	} {
		if isSameJSON([]byte(text), []byte(`{"a":1,"b":2}`)) != want {
			t.Errorf("%s: want %t", text, want)
		}
	}
	if isSameJSON([]byte("x"), []byte("y")) {
		t.Error("two texts that are no JSON are the same")
	}
}

func TestOnlyJSONWithTheFailuresStatusIsHeldBack(t *testing.T) {
	failure := &endpoint.Failure{Problem: errors.ProblemOf(errors.NotFound)}
	for _, tc := range []struct {
		method, mediaType string
		status            int
		want              bool
	}{
		{http.MethodGet, model.JSON + "; charset=utf-8", http.StatusNotFound, true},
		{http.MethodHead, model.JSON, http.StatusNotFound, false},
		{http.MethodGet, "text/html", http.StatusNotFound, false},
		{http.MethodGet, model.JSON, http.StatusGone, false},
	} {
		w, r := httptest.NewRecorder(), httptest.NewRequest(tc.method, "/", nil)
		w.Header().Set("Content-Type", tc.mediaType)
		got := Labelled(w, r, tc.status, failure)
		if _, isHeld := got.(*labeller); isHeld != tc.want || Labelled(got, r, tc.status, failure) != got {
			t.Errorf("%+v: got %T, or two of them", tc, got)
		}
	}
}
