package serve

import (
	"log/slog"
	"net/http"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
)

// An Option changes how routes are served, on any router.
type Option func(*endpoint.Settings)

// Logger sets where mistakes, unexpected errors and reports go. The default is
// slog's.
func Logger(logger *slog.Logger) Option { return func(s *endpoint.Settings) { s.Logger = logger } }

// ReportOnly logs a request that would have been refused, and lets it through
// with its body as it was sent and no [Params]. A typed handler has no value to
// run on then, so its requests are still refused. Security is still enforced.
func ReportOnly() Option { return func(s *endpoint.Settings) { s.ReportOnly = true } }

// A Refusal is a request that did not meet its contract.
type Refusal struct {
	Action  string // as contract.action
	Route   string // the method and the path's pattern
	Problem *errors.Problem
	Passed  bool // it went on to the handler, under ReportOnly
}

// OnRefusal sets a function that sees each refusal before it is answered.
func OnRefusal(observe func(*http.Request, Refusal)) Option {
	return func(s *endpoint.Settings) {
		s.OnRefusal = nil
		if observe != nil {
			s.OnRefusal = func(r *http.Request, refusal endpoint.Refusal) { observe(r, Refusal(refusal)) }
		}
	}
}

// Reword sets a function that may change each error answer before it is sent,
// for instance to translate its details by Accept-Language.
func Reword(change func(*http.Request, *errors.Problem)) Option {
	return func(s *endpoint.Settings) { s.Reword = change }
}

// RouterErrors gives the router's own 404 and 405 the API's error body. On a
// ServeMux it takes effect with the API's Check, unless the mux has a pattern "/".
func RouterErrors() Option { return func(s *endpoint.Settings) { s.RouterErrors = true } }

// An OutputCheck says what becomes of an answer that breaks its contract.
type OutputCheck uint8

// The output checks. Under all of them what a typed handler returns is written
// with declared fields only.
const (
	LogOutput    = OutputCheck(endpoint.LogOutput)    // it is logged and sent; the default
	RefuseOutput = OutputCheck(endpoint.RefuseOutput) // it is logged, and the client gets a 500
	TrustOutput  = OutputCheck(endpoint.TrustOutput)  // it is sent
)

// CheckOutput sets what becomes of an answer that breaks its contract.
func CheckOutput(check OutputCheck) Option {
	return func(s *endpoint.Settings) { s.Outputs = endpoint.OutputCheck(check) }
}

// CheckOrdinaryHandlers extends the output check from typed handlers to all.
// Their answers are then held back until they return, except one that is
// flushed or passes 4 MiB, which is a stream and is left alone.
func CheckOrdinaryHandlers() Option { return func(s *endpoint.Settings) { s.CheckOrdinary = true } }
