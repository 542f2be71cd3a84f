package main

import (
	"net/http"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/middleware/serve"
	"github.com/stipule-go/stipule/openapi"
)

func newRouter(api *action.API) http.Handler {
	mux := http.NewServeMux()
	routes := serve.NewMux(mux, api)
	serve.Handle(routes, "POST /quote", quote, total)
	routes.Export("/openapi.json", openapi.JSON)
	return mux
}
