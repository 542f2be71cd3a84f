package middleware

import (
	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/internal/serving/echoapp"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
)

// readError is the endpoint.ErrorReader of echo.
func readError(err error) endpoint.Verdict {
	if binding, isBinding := err.(*echo.BindingError); isBinding { //nolint:errorlint // The core walks the chain.
		err = binding.HTTPError
	}
	echoError, isEchos := err.(*echo.HTTPError) //nolint:errorlint // The core walks the chain.
	if !isEchos || echoError == nil {
		return endpoint.Verdict{}
	}
	switch message := echoError.Message.(type) {
	case *echoapp.Message:
		return endpoint.Verdict{Failure: (*endpoint.Failure)(message)}
	case string:
		return endpoint.Verdict{Status: echoError.Code, Detail: message}
	}
	return endpoint.Verdict{Status: echoError.Code, HasBody: true}
}

// Error returns a failure in the one form that echo's default error handler sends
// unchanged. The app's own handler and logger find the problem, and the error
// behind it, with errors.As and errors.Is.
func (v4) Error(c echo.Context, f *endpoint.Failure) error {
	if !isErrorHook(c.Echo().HTTPErrorHandler) {
		label(c, f)
	}
	return httpError(f)
}

func httpError(f *endpoint.Failure) error {
	return &echo.HTTPError{Code: f.Problem.Status, Message: (*echoapp.Message)(f), Internal: f.Problem}
}

// label gives an answer the failure's media type, if it turns out to have its body.
func label(c echo.Context, f *endpoint.Failure) {
	response := c.Response()
	response.Before(func() { response.Writer = echoapp.Labelled(response.Writer, c.Request(), response.Status, f) })
}

// An errorHook stands in front of the app's error handler.
type errorHook struct {
	app       *echoapp.App[echo.Context]
	own       echo.HTTPErrorHandler
	isDefault bool // own is echo's, which would only send the failure more slowly
}

func isErrorHook(handler echo.HTTPErrorHandler) bool {
	return echoapp.SameCode(handler, (*errorHook)(nil).handle)
}

func (h *errorHook) handle(err error, c echo.Context) {
	switch f := h.app.Outgoing(c, err, isErrorHook(h.own)); {
	case f == nil:
		h.own(err, c)
	case !h.isDefault:
		f.SetHeaders(c.Response().Header())
		label(c, f)
		h.own(httpError(f), c)
	case !c.Response().Committed:
		f.Send(c.Response())
	}
}
