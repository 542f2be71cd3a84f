package middleware

import (
	"net/http"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
	"github.com/stipule-go/stipule/middleware/serve"
)

// Mux is [serve.Mux]. An app that has no use for echo imports that package instead.
type Mux = serve.Mux

// NewMux is [serve.NewMux], for handlers that may also return an echo.HTTPError.
func NewMux(mux *http.ServeMux, api *action.API, options ...Option) *Mux {
	knowsEcho := func(s *endpoint.Settings) { s.ReadError = readError }
	return serve.NewMux(mux, api, append([]Option{knowsEcho}, options...)...)
}

// HandleMux is [serve.Handle].
func HandleMux[In, Out any](
	mux *Mux, pattern string, act *action.Action,
	handler func(*http.Request, In) (Out, error), middleware ...func(http.Handler) http.Handler,
) {
	serve.Handle(mux, pattern, act, handler, middleware...)
}

// RequestParams is [serve.Params].
func RequestParams(r *http.Request) map[string]any { return serve.Params(r) }
