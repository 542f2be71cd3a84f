package main

import (
	"net/http"

	"github.com/labstack/echo/v5"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/middleware/echov5"
	"github.com/stipule-go/stipule/openapi"
)

func newRouter(api *action.API) http.Handler {
	e := echo.New()
	routes := echov5.New(e, api)
	echov5.Handle(routes, http.MethodPost, "/quote", quote, total)
	routes.Export("/openapi.json", openapi.JSON)
	return e
}
