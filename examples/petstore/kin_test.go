package main

import (
	"bytes"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers/legacy"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/openapi"
)

// judgedByKin fails the test whenever kin-openapi, going by the OpenAPI document
// alone, disagrees with app on a request or refuses its answer.
func judgedByKin(t *testing.T, api *action.API, app http.Handler) http.Handler {
	text, err := openapi.JSON(api)
	if err != nil {
		t.Fatal(err)
	}
	document, err := openapi3.NewLoader().LoadFromData(text)
	if err != nil {
		t.Fatal(err)
	}
	document.Servers = nil // match any host
	router, err := legacy.NewRouter(document)
	if err != nil {
		t.Fatal(err)
	}
	options := &openapi3filter.Options{
		AuthenticationFunc: openapi3filter.NoopAuthenticationFunc, SkipSettingDefaults: true, IncludeResponseStatus: true,
		ExcludeReadOnlyValidations: true, // OpenAPI lets a server drop such a field or refuse it
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		route, params, err := router.FindRoute(r)
		if err != nil {
			t.Errorf("%s %s: %v", r.Method, r.URL, err)
			return
		}
		request := &openapi3filter.RequestValidationInput{Request: r, PathParams: params, Route: route, Options: options}
		refusal, answer := openapi3filter.ValidateRequest(r.Context(), request), httptest.NewRecorder()
		app.ServeHTTP(answer, r)
		if (refusal != nil) != (answer.Code == http.StatusBadRequest) {
			t.Errorf("%s %s got %d, but kin-openapi says: %v", r.Method, r.URL, answer.Code, refusal)
		}
		if err := openapi3filter.ValidateResponse(r.Context(), &openapi3filter.ResponseValidationInput{
			RequestValidationInput: request, Status: answer.Code, Header: answer.Header(), Options: options,
			Body: io.NopCloser(bytes.NewReader(answer.Body.Bytes())),
		}); err != nil {
			t.Errorf("%s %s: kin-openapi refuses the answer: %v", r.Method, r.URL, err)
		}
		maps.Copy(w.Header(), answer.Header())
		w.WriteHeader(answer.Code)
		_, _ = answer.Body.WriteTo(w)
	})
}
