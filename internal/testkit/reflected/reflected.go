// Package reflected serves Go types that are made at run time, for which no
// generic function such as contract.From or middleware.Handle can be called.
package reflected

import (
	"bytes"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"reflect"
	"slices"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/middleware"
)

// A Server reads and writes one struct type, for one goroutine.
type Server struct {
	API  *action.API
	echo *echo.Echo
	// read is the value of the last request, and written that of the next answer.
	read, written any
	log           bytes.Buffer
}

type output struct{ Value any }

// New returns a server whose route takes an object as its input.
func New(method, path string, object *decl.Type, goType reflect.Type) (*Server, error) {
	s := &Server{API: action.NewAPI("Test", "1"), echo: echo.New()}
	routes := middleware.New(s.echo, s.API, middleware.Logger(slog.New(slog.NewTextHandler(&s.log, nil))))

	// A check function is bound as a handler's input is, and needs no type parameter.
	input := *object
	input.Checks = append(slices.Clip(input.Checks), model.Check{GoType: goType, Run: func(v reflect.Value) error {
		s.read = v.Interface()
		return nil
	}})
	reading := action.Define("read", action.Input(contract.Extend(decl.Hold(&input))))
	middleware.Handle(routes, method, path, reading, func(echo.Context, map[string]any) (struct{}, error) { return struct{}{}, nil })

	writing := action.Define("write", action.Output(contract.Field("value", decl.Hold(object)).In(contract.Payload)))
	middleware.Handle(routes, http.MethodGet, "/written", writing, func(echo.Context, struct{}) (output, error) { return output{s.written}, nil })
	return s, s.API.Check()
}

// Read returns the value that a request gives, or nil if it is refused, and the answer.
func (s *Server) Read(r *http.Request) (any, *httptest.ResponseRecorder) {
	s.read = nil
	answer := httptest.NewRecorder()
	s.echo.ServeHTTP(answer, r)
	if answer.Code != http.StatusNoContent {
		return nil, answer
	}
	return s.read, answer
}

// Write returns the answer for a value, and what was logged against it.
func (s *Server) Write(value any) (body, logged string) {
	s.written = value
	s.log.Reset()
	answer := httptest.NewRecorder()
	s.echo.ServeHTTP(answer, httptest.NewRequest(http.MethodGet, "/written", nil))
	return answer.Body.String(), s.log.String()
}
