package main

import (
	"crypto/subtle"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"
	echomiddleware "github.com/labstack/echo/v4/middleware"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/middleware"
	"github.com/stipule-go/stipule/openapi"
	"github.com/stipule-go/stipule/openapi/ui"
	"github.com/stipule-go/stipule/typescript"
)

// newApp returns the routes and the API that describes them.
func newApp(s *store, token string) (*echo.Echo, *action.API, error) {
	api := action.NewAPI("Petstore", "1.0.0",
		action.About("A shop that lists pets and takes orders for them."),
		action.BearerAuth("token"),
	)
	e := echo.New()
	e.Use(echomiddleware.Recover())
	routes, writer := middleware.New(e, api), requireToken(token)

	middleware.Handle(routes, http.MethodGet, "/pets", listPets, s.listPets)
	middleware.Handle(routes, http.MethodPost, "/pets", createPet, s.createPet, writer)
	middleware.Handle(routes, http.MethodGet, "/pets/:id", showPet, s.showPet)
	middleware.Handle(routes, http.MethodPatch, "/pets/:id", updatePet, s.updatePet, writer)
	middleware.Handle(routes, http.MethodDelete, "/pets/:id", deletePet, s.deletePet, writer)
	middleware.Handle(routes, http.MethodPost, "/pets/:id/photo", uploadPhoto, s.uploadPhoto, writer)
	middleware.Handle(routes, http.MethodGet, "/pets/:id/photo", showPhoto, s.showPhoto)
	middleware.Handle(routes, http.MethodPost, "/orders", createOrder, s.createOrder, writer)

	routes.Export("/openapi.json", openapi.JSON)
	routes.Export("/openapi.yaml", openapi.YAML)
	routes.Export("/openapi-3.0.json", openapi.JSON30)
	routes.Export("/types.ts", typescript.Types)
	routes.Export("/client.ts", typescript.Client)
	routes.Export("/zod.ts", typescript.Zod)
	routes.Export("/contract.json", action.Document)
	e.GET("/docs", echo.WrapHandler(ui.Handler("openapi.json")))

	return e, api, api.Check()
}

// requireToken admits requests with the bearer token, or all if it is empty.
func requireToken(token string) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			scheme, sent, _ := strings.Cut(c.Request().Header.Get(echo.HeaderAuthorization), " ")
			if token == "" || strings.EqualFold(scheme, "Bearer") && subtle.ConstantTimeCompare([]byte(sent), []byte(token)) == 1 {
				return next(c)
			}
			c.Response().Header().Set(echo.HeaderWWWAuthenticate, "Bearer")
			return errors.Unauthorized.WithDetail("Send the header Authorization: Bearer and the token")
		}
	}
}
