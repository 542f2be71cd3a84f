package middleware

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/errors"
)

// namedOfEcho returns the named error that an echo.HTTPError in err stands for.
// If its message is no string, the app has given it a body, and it stays as it is.
func namedOfEcho(err error) (named *errors.Named, hasBody bool) {
	var echoError *echo.HTTPError
	if !errors.As(err, &echoError) {
		return nil, false
	}
	message, isText := echoError.Message.(string)
	if !isText {
		return nil, true
	}
	return errors.ForStatus(echoError.Code).WithDetail(message), false
}

func isEchoSizeLimit(err error) bool {
	named, _ := namedOfEcho(err)
	return named != nil && named.Status() == http.StatusRequestEntityTooLarge
}

// echoError returns err in the one form that echo's default error handler sends
// unchanged. The app's own handler and logger find the problem, and the error
// behind it, with errors.As and errors.Is.
func (s *server) echoError(c echo.Context, err error) error {
	if err == nil {
		return nil
	}
	problem := s.problemOf(c.Request(), err)
	if problem == nil {
		return err
	}
	return s.echoProblem(c, problem)
}

// echoResult is echoError for what an endpoint returns, whose problems are final.
func (s *server) echoResult(c echo.Context, err error) error {
	if problem, isFinal := err.(*errors.Problem); isFinal { //nolint:errorlint // A wrapped one is not the endpoint's own.
		return s.echoProblem(c, problem)
	}
	return s.echoError(c, err)
}

func (s *server) echoProblem(c echo.Context, problem *errors.Problem) error {
	f := s.failure(c.Request(), problem)
	label := mediaLabel{c.Response().Header(), f.mediaType, problem.Title}
	var message any = &problemMessage{Title: label, problemFields: (*problemFields)(problem)}
	if f.custom != nil {
		message = &customMessage{label, f.custom}
	}
	return &echo.HTTPError{Code: problem.Status, Message: message, Internal: problem}
}

// A mediaLabel sets the answer's Content-Type at the moment that a message is
// encoded, which echo does before it sends the header. Set any earlier, it would
// mislabel what an app's own error handler sends instead.
type mediaLabel struct {
	header    http.Header
	mediaType string
	title     string
}

func (l mediaLabel) MarshalText() ([]byte, error) {
	l.header["Content-Type"] = []string{l.mediaType}
	return []byte(l.title), nil
}

// A problemMessage encodes as its problem does. It is neither an error, which
// echo would reduce to its text, nor a json.Marshaler, whose output
// encoding/json would scan a second time.
type problemMessage struct {
	Title mediaLabel `json:"title"`
	*problemFields
}

type problemFields errors.Problem

func (m *problemMessage) String() string { return m.Title.title }

type customMessage struct {
	label mediaLabel
	body  []byte
}

func (m *customMessage) MarshalJSON() ([]byte, error) {
	_, err := m.label.MarshalText()
	return m.body, err
}

func (m *customMessage) String() string { return m.label.title }
