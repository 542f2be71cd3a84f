package ui_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/middleware"
	"github.com/stipule-go/stipule/openapi"
	"github.com/stipule-go/stipule/openapi/ui"
)

func ExampleHandler() {
	e := echo.New()
	routes := middleware.New(e, action.NewAPI("Petstore", "1.0.0"))
	routes.Export("/openapi.json", openapi.JSON)
	e.GET("/docs", echo.WrapHandler(ui.Handler("openapi.json")))

	for _, path := range []string{"/docs", "/openapi.json"} {
		w := httptest.NewRecorder()
		e.ServeHTTP(w, httptest.NewRequest(http.MethodGet, path, nil))
		fmt.Println(path, w.Code, w.Header().Get("Content-Type"))
	}
	// Output:
	// /docs 200 text/html; charset=utf-8
	// /openapi.json 200 application/json
}
