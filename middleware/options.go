package middleware

import (
	"log/slog"
	"net/http"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/middleware/serve"
)

// Option is [serve.Option]. Like the types below, it is the same on every router.
type Option = serve.Option

// OutputCheck is [serve.OutputCheck].
type OutputCheck = serve.OutputCheck

// Refusal is [serve.Refusal].
type Refusal = serve.Refusal

// Credential is [serve.Credential].
type Credential = serve.Credential

// Exporter is [serve.Exporter].
type Exporter = serve.Exporter

// Coverage is [serve.Coverage].
type Coverage = serve.Coverage

// The output checks.
const (
	LogOutput    = serve.LogOutput
	RefuseOutput = serve.RefuseOutput
	TrustOutput  = serve.TrustOutput
)

// Logger is [serve.Logger].
func Logger(logger *slog.Logger) Option { return serve.Logger(logger) }

// ReportOnly is [serve.ReportOnly].
func ReportOnly() Option { return serve.ReportOnly() }

// OnRefusal is [serve.OnRefusal].
func OnRefusal(observe func(*http.Request, Refusal)) Option { return serve.OnRefusal(observe) }

// Reword is [serve.Reword].
func Reword(change func(*http.Request, *errors.Problem)) Option { return serve.Reword(change) }

// RouterErrors is [serve.RouterErrors].
func RouterErrors() Option { return serve.RouterErrors() }

// CheckOutput is [serve.CheckOutput].
func CheckOutput(check OutputCheck) Option { return serve.CheckOutput(check) }

// CheckOrdinaryHandlers is [serve.CheckOrdinaryHandlers].
func CheckOrdinaryHandlers() Option { return serve.CheckOrdinaryHandlers() }

// Authenticate is [serve.Authenticate].
func Authenticate[P any](scheme string, verify func(*http.Request, Credential) (P, error)) Option {
	return serve.Authenticate(scheme, verify)
}

// OwnAuth is [serve.OwnAuth].
func OwnAuth(schemes ...string) Option { return serve.OwnAuth(schemes...) }
