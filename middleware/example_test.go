package middleware_test

import (
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/middleware"
)

var double = action.New(c.New("numbers"), "double",
	action.Input(c.Field("n", c.Integer().Min(0).Max(1000))),
	action.Output(c.Field("n", c.Integer())),
)

type number struct{ N int }

func get(handler http.Handler, target string) {
	answer := httptest.NewRecorder()
	handler.ServeHTTP(answer, httptest.NewRequest("GET", target, nil))
	fmt.Println(answer.Code, answer.Body)
}

func ExampleHandle() {
	e, api := echo.New(), action.NewAPI("Numbers", "1.0.0")
	middleware.Handle(middleware.New(e, api), "GET", "/double/:n", double, func(_ echo.Context, in number) (number, error) {
		return number{2 * in.N}, nil
	})
	if err := api.Check(); err != nil {
		log.Fatal(err)
	}
	get(e, "/double/21")
	get(e, "/double/-1")
	// Output:
	// 200 {"n":42}
	// 400 {"title":"Bad Request","status":400,"layer":"contract","issues":[{"code":"number_too_small","detail":"Must be at least 0","in":"path","path":["n"],"pointer":"/n","meta":{"field":"n","min":0}}]}
}

func ExampleHandleMux() {
	mux, api := http.NewServeMux(), action.NewAPI("Numbers", "1.0.0")
	middleware.HandleMux(middleware.NewMux(mux, api), "GET /double", double, func(_ *http.Request, in number) (number, error) {
		return number{2 * in.N}, nil
	})
	get(mux, "/double?n=21")
	// Output: 200 {"n":42}
}

func ExampleRoutes_Attach() {
	e, api := echo.New(), action.NewAPI("Numbers", "1.0.0")
	e.GET("/double", func(ctx echo.Context) error { return ctx.String(200, "the app's own handler") })

	routes := middleware.New(e, api)
	routes.Attach("GET", "/duble", double)
	e.Use(routes.Middleware())

	gaps, err := middleware.Audit(e, api)
	fmt.Printf("%+v %v\n", gaps, err)
	// Output: {Unguarded:[GET /double] Missing:[GET /duble]} <nil>
}
