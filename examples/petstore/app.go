package main

import (
	"crypto/subtle"
	"net/http"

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
	api := action.NewAPI("Petstore", "1.1.0",
		action.About("A shop that lists pets and takes orders for them."),
		action.BearerAuth("token"),
		action.DescribeAuth("token", "What the petstore was given as -token. Without that flag, none is needed."),
	)
	e := echo.New()
	e.Use(echomiddleware.Recover())
	routes := middleware.New(e, api, security(token)...)

	middleware.Handle(routes, http.MethodGet, "/pets", listPets, s.listPets)
	middleware.Handle(routes, http.MethodPost, "/pets", createPet, s.createPet)
	middleware.Handle(routes, http.MethodGet, "/pets/:id", showPet, s.showPet)
	middleware.Handle(routes, http.MethodPut, "/pets/:id", putPet, s.putPet)
	middleware.Handle(routes, http.MethodPatch, "/pets/:id", updatePet, s.updatePet)
	middleware.Handle(routes, http.MethodDelete, "/pets/:id", deletePet, s.deletePet)
	middleware.Handle(routes, http.MethodPost, "/pets/:id/photo", uploadPhoto, s.uploadPhoto)
	middleware.Handle(routes, http.MethodGet, "/pets/:id/photo", showPhoto, s.showPhoto)
	middleware.Handle(routes, http.MethodGet, "/events", watchPets, s.watchPets)
	middleware.Handle(routes, http.MethodPost, "/orders", createOrder, s.createOrder)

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

// security enforces the token on each action that declares it, unless it is empty.
func security(token string) []middleware.Option {
	if token == "" {
		return nil
	}
	verify := func(_ *http.Request, sent middleware.Credential) (user string, err error) {
		if subtle.ConstantTimeCompare([]byte(sent.Token), []byte(token)) != 1 {
			return "", errors.Unauthorized.WithDetail("Send the header Authorization: Bearer and the token")
		}
		return "shopkeeper", nil // a handler can ask for it with middleware.Principal
	}
	return []middleware.Option{middleware.Authenticate("token", verify)}
}
