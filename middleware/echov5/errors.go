package echov5

import (
	"cmp"
	"encoding/json"
	"net/http"

	"github.com/labstack/echo/v5"

	"github.com/stipule-go/stipule/internal/serving/echoapp"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
)

// A statusError is a failure in the one form that echo's default error handler
// sends unchanged: an error with a status, which marshals itself. The app's own
// handler and logger find an echo.HTTPError, the problem and its cause in it, with
// errors.As and errors.Is.
type statusError struct{ *endpoint.Failure }

func (e statusError) StatusCode() int              { return e.Problem.Status }
func (e statusError) MarshalJSON() ([]byte, error) { return e.Body(), nil }

func (e statusError) Unwrap() error {
	return echo.NewHTTPError(e.Problem.Status, e.Problem.Title).Wrap(e.Problem)
}

// readError is the endpoint.ErrorReader of echo.
func readError(err error) endpoint.Verdict {
	switch err := err.(type) { //nolint:errorlint // The core walks the chain.
	case statusError:
		return endpoint.Verdict{Failure: err.Failure}
	case *echo.BindingError:
		return readError(err.HTTPError)
	case *echo.HTTPError:
		return endpoint.Verdict{Status: err.Code, Detail: cmp.Or(err.Message, http.StatusText(err.Code))}
	case echo.HTTPStatusCoder:
		_, hasBody := err.(json.Marshaler)
		return endpoint.Verdict{Status: err.StatusCode(), Detail: http.StatusText(err.StatusCode()), HasBody: hasBody}
	}
	return endpoint.Verdict{}
}

func (v5) Error(c *echo.Context, f *endpoint.Failure) error {
	if !isErrorHook(c.Echo().HTTPErrorHandler) {
		label(c, f)
	}
	return statusError{f}
}

// label gives an answer the failure's media type, if it turns out to have its body.
func label(c *echo.Context, f *endpoint.Failure) {
	response, err := echo.UnwrapResponse(c.Response())
	if err != nil {
		return // middleware has hidden echo's writer, so the answer is plain JSON
	}
	response.Before(func() {
		response.ResponseWriter = echoapp.Labelled(response.ResponseWriter, c.Request(), response.Status, f)
	})
}

// An errorHook stands in front of the app's error handler.
type errorHook struct {
	app       *echoapp.App[*echo.Context]
	own       echo.HTTPErrorHandler
	isDefault bool // own is echo's, which would only send the failure more slowly
}

func isErrorHook(handler echo.HTTPErrorHandler) bool {
	return echoapp.SameCode(handler, (*errorHook)(nil).handle)
}

func (h *errorHook) handle(c *echo.Context, err error) {
	response, _ := echo.UnwrapResponse(c.Response())
	switch f := h.app.Outgoing(c, err, isErrorHook(h.own)); {
	case f == nil:
		h.own(c, err)
	case !h.isDefault:
		f.SetHeaders(c.Response().Header())
		label(c, f)
		h.own(c, statusError{f})
	case response == nil || !response.Committed:
		c.Response().Header().Del(echo.HeaderContentEncoding) // as this version's own handler does
		f.Send(c.Response())
	}
}
