package echov5_test

import (
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"

	"github.com/labstack/echo/v5"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/middleware/echov5"
)

func Example() {
	type word struct{ Word string }
	shout := action.Define("shout",
		action.Input(c.Field("word", c.String().Max(5))),
		action.Output(c.Field("word", c.String())),
	)

	e, api := echo.New(), action.NewAPI("Words", "1.0.0")
	routes := echov5.New(e, api)
	echov5.Handle(routes, http.MethodGet, "/shout/:word", shout, func(_ *echo.Context, in word) (word, error) {
		return word{in.Word + "!"}, nil
	})
	if err := api.Check(); err != nil {
		log.Fatal(err)
	}

	for _, target := range []string{"/shout/hello", "/shout/goodbye"} {
		answer := httptest.NewRecorder()
		e.ServeHTTP(answer, httptest.NewRequest(http.MethodGet, target, nil))
		fmt.Println(answer.Code, answer.Body)
	}
	// Output:
	// 200 {"word":"hello!"}
	// 400 {"title":"Bad Request","status":400,"layer":"contract","issues":[{"code":"string_too_long","detail":"Must have at most 5 characters","in":"path","path":["word"],"pointer":"/word","meta":{"field":"word","actual":7,"max":5}}]}
}

// A handler that the app has already gets defaults and every spelling through its own Bind.
func ExampleBinder() {
	e, api := echo.New(), action.NewAPI("Words", "1.0.0")
	e.GET("/words", func(ctx *echo.Context) error {
		var in struct {
			Limit int  `query:"limit"`
			Rare  bool `query:"rare"`
		}
		if err := ctx.Bind(&in); err != nil {
			return err
		}
		return ctx.JSON(http.StatusOK, in)
	})

	routes := echov5.New(e, api)
	routes.Attach(http.MethodGet, "/words", action.Define("list",
		action.Input(c.Field("limit", c.Integer().Max(100).Default(20)), c.Optional("rare", c.Boolean()))))
	e.Use(routes.Middleware())
	e.Binder = echov5.Binder()
	if err := api.Check(); err != nil {
		log.Fatal(err)
	}

	answer := httptest.NewRecorder()
	e.ServeHTTP(answer, httptest.NewRequest(http.MethodGet, "/words?rare=yes", nil))
	fmt.Println(answer.Body)
	// Output: {"Limit":20,"Rare":true}
}
