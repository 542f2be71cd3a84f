// Package mock serves an API that has no handlers, behind the real middleware.
package mock

import (
	"encoding/base64"
	"net/http"
	"slices"

	"github.com/labstack/echo/v4"
	echomiddleware "github.com/labstack/echo/v4/middleware"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/tools/generate"
	"github.com/stipule-go/stipule/internal/tools/probe"
	"github.com/stipule-go/stipule/middleware"
	"github.com/stipule-go/stipule/openapi"
	"github.com/stipule-go/stipule/openapi/ui"
)

// Options say how a mock behaves.
type Options struct {
	Echo    bool     // answer with the checked input, not with made-up output
	Origins []string // that may call it from a browser
}

// New returns the mock of an API, with its OpenAPI, its document and a docs page
// on the paths that the API leaves free.
func New(api *action.API, options Options) (http.Handler, error) {
	resolved, err := registry.Model(api)
	if err != nil {
		return nil, err
	}
	e := echo.New()
	routes := middleware.New(e, api)
	e.Use(routerErrors(routes))
	if len(options.Origins) > 0 {
		e.Use(echomiddleware.CORSWithConfig(echomiddleware.CORSConfig{AllowOrigins: options.Origins, ExposeHeaders: []string{"*"}}))
	}
	for _, act := range resolved.Actions {
		handler := echoing(act)
		if !options.Echo {
			handler = madeUp(resolved, act)
		}
		routes.Add(act.Method, act.Path, api.Action(act.ID()), handler)
	}
	isFree := func(path string) bool {
		return !slices.ContainsFunc(resolved.Actions, func(a *model.Action) bool { return a.Method == http.MethodGet && a.Path == path })
	}
	for path, export := range map[string]middleware.Exporter{"/openapi.json": openAPIOfMock, "/contract.json": action.Document} {
		if isFree(path) {
			routes.Export(path, export)
		}
	}
	if isFree("/docs") {
		e.GET("/docs", echo.WrapHandler(ui.Handler("openapi.json")))
	}
	return e, api.Check()
}

// openAPIOfMock puts the mock first among the servers, so that "Try it out" on
// its docs page does not call the real API.
func openAPIOfMock(api *action.API) ([]byte, error) {
	text, err := openapi.JSON(api)
	if err != nil {
		return nil, err
	}
	document, err := jsontree.Parse(text)
	if err != nil {
		return nil, err
	}
	servers, own := document.Get("servers"), jsontree.Object().AddText("url", "/")
	if !servers.Items[0].Equal(own) {
		servers.Items = slices.Insert(servers.Items, 0, own.AddText("description", "This mock"))
	}
	return document.Indented(), nil
}

// routerErrors answers an unknown route or method in the API's own form.
func routerErrors(routes *middleware.Routes) echo.MiddlewareFunc {
	answer := routes.Middleware()
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return answer(func(c echo.Context) error {
			err := next(c)
			for _, unrouted := range []*echo.HTTPError{echo.ErrNotFound, echo.ErrMethodNotAllowed} {
				if errors.Is(err, unrouted) {
					return errors.ForStatus(unrouted.Code)
				}
			}
			return err
		})
	}
}

func echoing(act *model.Action) echo.HandlerFunc {
	writer := codec.NewEcho(act.Input)
	return func(c echo.Context) error { return c.JSONBlob(http.StatusOK, writer.Write(middleware.Params(c))) }
}

// describeTheBody has the headers that must be true, and so can't be made up.
var describeTheBody = []string{"Content-Type", "Content-Length", "Content-Encoding", "Transfer-Encoding"}

// madeUp answers with values that fit the output. The same URL gets the same
// answer, so that a page under development holds still.
func madeUp(api *model.API, act *model.Action) echo.HandlerFunc {
	output, fields := act.Success(), probe.Fields(act.Success().Object.Fields)
	return func(c echo.Context) error {
		seed := generate.SeedOf(act.Method + c.Request().URL.RequestURI())
		values, body := generate.New(api, model.Output, seed).Value(fields, generate.Plausible), jsontree.Object()
		for _, field := range output.Object.Fields {
			switch value := values.Get(field.Name); {
			case value == nil:
			case field.In == model.Payload:
				body = value
			case field.In == model.Body:
				body.Add(field.Wire, value)
			case value.Kind != jsonscan.Null && !slices.Contains(describeTheBody, http.CanonicalHeaderKey(field.Wire)):
				text, _ := probe.Text(value, field.Type)
				c.Response().Header().Set(field.Wire, text)
			}
		}
		switch {
		case output.Body == nil:
			return c.NoContent(output.Status)
		case output.IsRaw():
			data, _ := base64.StdEncoding.DecodeString(body.Text)
			return c.Blob(output.Status, model.Concrete(output.MediaTypes[0]), data)
		}
		return c.Blob(output.Status, output.MediaTypes[0], body.Indented())
	}
}
