// Package middleware serves actions over HTTP: it reads and checks each request
// before the handler runs, and writes what the handler returns.
//
// [Routes] does so for echo, and [Mux] for net/http; both give the same answers.
//
//	routes := middleware.New(e, api)
//	middleware.Handle(routes, http.MethodGet, "/pets/:id", showPet, store.show) // a typed handler
//	routes.GET("/pets", listPets, store.list)                                   // an echo.HandlerFunc
//	routes.Export("/openapi.json", openapi.JSON)
//	if err := api.Check(); err != nil {
//		log.Fatal(err)
//	}
package middleware

import (
	"log/slog"
	"net/http"

	"github.com/stipule-go/stipule/errors"
)

// An Option changes how routes are served.
type Option func(*settings)

type settings struct {
	logger        *slog.Logger
	reportOnly    bool
	outputs       OutputCheck
	checkOrdinary bool
	onRefusal     func(*http.Request, Refusal)
	reword        func(*http.Request, *errors.Problem)
}

func (s settings) with(options []Option) settings {
	for _, option := range options {
		option(&s)
	}
	return s
}

func (s *settings) log() *slog.Logger {
	if s.logger != nil {
		return s.logger
	}
	return slog.Default()
}

// Logger sets where mistakes, unexpected errors and reports go. The default is
// slog's.
func Logger(logger *slog.Logger) Option { return func(s *settings) { s.logger = logger } }

// ReportOnly logs a request that would have been refused, and lets it through
// with its body as it was sent and no [Params]. A typed handler has no value to
// run on then, so its requests are still refused.
func ReportOnly() Option { return func(s *settings) { s.reportOnly = true } }

// A Refusal is a request that did not meet its contract.
type Refusal struct {
	Action  string // as contract.action
	Route   string // the method and the path's pattern
	Problem *errors.Problem
	Passed  bool // it went on to the handler, under ReportOnly
}

// OnRefusal sets a function that sees each refusal before it is answered.
func OnRefusal(observe func(*http.Request, Refusal)) Option {
	return func(s *settings) { s.onRefusal = observe }
}

// Reword sets a function that may change each error answer before it is sent,
// for instance to translate its details by Accept-Language.
func Reword(change func(*http.Request, *errors.Problem)) Option {
	return func(s *settings) { s.reword = change }
}

// An OutputCheck says what becomes of an answer that breaks its contract.
type OutputCheck uint8

// The output checks. Under all of them a typed handler's answer has declared
// fields only.
const (
	LogOutput    OutputCheck = iota // it is logged and sent; the default
	RefuseOutput                    // it is logged, and the client gets a 500
	TrustOutput                     // it is sent
)

// CheckOutput sets what becomes of an answer that breaks its contract.
func CheckOutput(check OutputCheck) Option { return func(s *settings) { s.outputs = check } }

// CheckOrdinaryHandlers extends the output check from typed handlers to all.
// Their answers are then held back until they return, except one that is
// flushed or passes 4 MiB, which is a stream and is left alone.
func CheckOrdinaryHandlers() Option { return func(s *settings) { s.checkOrdinary = true } }
