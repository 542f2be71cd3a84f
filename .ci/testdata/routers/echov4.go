package main

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/middleware"
	"github.com/stipule-go/stipule/openapi"
)

func newRouter(api *action.API) http.Handler {
	e := echo.New()
	routes := middleware.New(e, api)
	middleware.Handle(routes, http.MethodPost, "/quote", quote, total)
	routes.Export("/openapi.json", openapi.JSON)
	return e
}
