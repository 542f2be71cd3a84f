package middleware

import (
	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/internal/serving/endpoint"
	"github.com/stipule-go/stipule/internal/serving/request"
)

const admissionKey = "stipule.admission"

func admissionOf(c echo.Context) *endpoint.Admission {
	admission, _ := c.Get(admissionKey).(*endpoint.Admission)
	return admission
}

// Params returns the checked values of an ordinary handler's request, from every
// place, by declared name. They are as [serve.Params] describes.
func Params(c echo.Context) map[string]any { return admissionOf(c).Params() }

// Principal is [serve.Principal] for the context's request.
func Principal[P any](c echo.Context) (P, bool) { return endpoint.Principal[P](c.Request().Context()) }

// Binder returns an echo.Binder that gives an ordinary handler's Bind all that a
// typed handler gets: checked values from every place, with their defaults.
//
//	e.Binder = middleware.Binder()
//
// A struct may leave out fields, and those that were not sent and have no default
// keep their values. On a route without a contract it is echo's default binder.
func Binder() echo.Binder { return filler{} }

type filler struct{}

func (filler) Bind(target any, c echo.Context) error {
	filled, err := admissionOf(c).Fill(c.Request(), target, func(target any, withBody bool) error {
		return bindUndeclared(c, target, withBody)
	})
	if filled {
		return err
	}
	return corrector{&echo.DefaultBinder{}}.Bind(target, c)
}

func bindUndeclared(c echo.Context, target any, withBody bool) error {
	var own echo.DefaultBinder
	if err := own.BindPathParams(c, target); err != nil || !withBody {
		return err
	}
	return own.BindBody(c, target)
}

// A corrector is the app's own binder, with the checked values put over what that finds.
type corrector struct{ own echo.Binder }

func (b corrector) Bind(target any, c echo.Context) error {
	return admissionOf(c).Correct(c.Request(), target, func(target any) error { return b.own.Bind(target, c) })
}

func givesCheckedValues(binder echo.Binder) bool {
	switch binder.(type) {
	case filler, corrector:
		return true
	}
	return false
}

// KeepForm is echo middleware that lets a form be read exactly as it was sent
// after other middleware, such as CSRF or MethodOverride, has parsed it. Without
// it such a form is taken from net/http, which drops a pair that has a plain
// semicolon or a broken escape, and the media type of a part without a file name.
// Add it first, with Pre.
func KeepForm(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		original := c.Request()
		recording := request.Record(original)
		c.SetRequest(recording)
		defer request.Rejoin(original, recording)
		return next(c)
	}
}
