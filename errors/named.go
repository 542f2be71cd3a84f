package errors

import (
	"net/http"
	"strings"

	"github.com/stipule-go/stipule/internal/declare/opaque"
)

// A Named error is an HTTP status with a code. Actions list the ones that
// they raise, and handlers return them, wrapped or not.
type Named struct {
	code   string
	status int
	detail string
	cargo  //nolint:unused // package opaque reaches it through its promoted method
}

type cargo = opaque.Cargo //nolint:unused // it keeps the embedded field unexported

// The named errors that handlers raise most. [ForStatus] gives the others.
var (
	BadRequest           = ForStatus(http.StatusBadRequest)
	Unauthorized         = ForStatus(http.StatusUnauthorized)
	Forbidden            = ForStatus(http.StatusForbidden)
	NotFound             = ForStatus(http.StatusNotFound)
	Conflict             = ForStatus(http.StatusConflict)
	Gone                 = ForStatus(http.StatusGone)
	PreconditionFailed   = ForStatus(http.StatusPreconditionFailed)
	PayloadTooLarge      = ForStatus(http.StatusRequestEntityTooLarge)
	UnsupportedMediaType = ForStatus(http.StatusUnsupportedMediaType)
	// UnprocessableEntity is what an action raises if its handler returns
	// issues made with [Invalid].
	UnprocessableEntity = ForStatus(http.StatusUnprocessableEntity)
	TooManyRequests     = ForStatus(http.StatusTooManyRequests)
	InternalServerError = ForStatus(http.StatusInternalServerError)
	ServiceUnavailable  = ForStatus(http.StatusServiceUnavailable)
)

// Define returns an error with the app's own code. It becomes part of an API
// when an action raises it.
func Define(code string, status int, detail string) *Named {
	return &Named{code: code, status: status, detail: detail}
}

var codeSpelling = strings.NewReplacer(" ", "_", "-", "_", "'", "")

// ForStatus returns the standard error of an HTTP status. Its code is the
// status text in snake case, such as payment_required.
func ForStatus(status int) *Named {
	title := titleOf(status)
	return Define(codeSpelling.Replace(strings.ToLower(title)), status, title)
}

func titleOf(status int) string {
	if status == http.StatusRequestEntityTooLarge {
		return "Payload Too Large"
	}
	if text := http.StatusText(status); text != "" {
		return text
	}
	return "Error"
}

// Code returns the code that clients see.
func (n *Named) Code() string { return n.code }

// Status returns the HTTP status.
func (n *Named) Status() int { return n.status }

// Detail returns the sentence that clients see.
func (n *Named) Detail() string { return n.detail }

// WithDetail returns the same error in other words.
func (n *Named) WithDetail(detail string) *Named {
	reworded := *n
	reworded.detail = detail
	return &reworded
}

// With returns the same error with values for its fields and headers. They have
// the Go type that the error was given by action.DefineError.
func (n *Named) With(fields any) *Named {
	filled := *n
	opaque.Load(&filled, opaque.Contents{Declaration: opaque.Of(n).Declaration, Fields: fields})
	return &filled
}

// Error describes the error for a log.
func (n *Named) Error() string { return n.code + ": " + n.detail }

// Is reports whether target is a named error with the same code.
func (n *Named) Is(target error) bool {
	other, ok := target.(*Named)
	return ok && other.code == n.code
}
