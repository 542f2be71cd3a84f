package contract_test

import (
	"fmt"
	"net/http/httptest"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/middleware"
)

// post sends JSON to a route that takes an object, and prints what comes of it.
func post[T any](object c.Type, body string) {
	e := echo.New()
	e.HTTPErrorHandler = func(err error, _ echo.Context) { fmt.Println(errors.ProblemOf(err)) }
	middleware.Handle(middleware.New(e, action.NewAPI("Example", "1")), "POST", "/",
		action.New(c.New("example"), "post", action.Input(c.Extend(object))),
		func(_ echo.Context, in T) (struct{}, error) {
			fmt.Printf("%+v\n", in)
			return struct{}{}, nil
		})
	r := httptest.NewRequest("POST", "/", strings.NewReader(body))
	r.Header.Set("Content-Type", "application/json")
	e.ServeHTTP(httptest.NewRecorder(), r)
}

func Example() {
	type pet struct{ Name, Status string }
	petType := c.Object(
		c.Field("name", c.String().Min(1)),
		c.Field("status", c.Enum("available", "sold").Default("available")),
	)
	post[pet](petType, `{"name":"Rex"}`)
	post[pet](petType, `{"name":""}`)
	// Output:
	// {Name:Rex Status:available}
	// 400 Bad Request: body /name: string_too_short: Must have at least 1 character
}

func ExampleOpt() {
	type change struct{ Notes c.Opt[string] }
	changeType := c.Object(c.Optional("notes", c.String().Nullable()))
	post[change](changeType, `{}`)
	post[change](changeType, `{"notes":null}`)
	post[change](changeType, `{"notes":"Shy"}`)
	// Output:
	// {Notes:{Value: Present:false Null:false}}
	// {Notes:{Value: Present:true Null:true}}
	// {Notes:{Value:Shy Present:true Null:false}}
}

func ExampleCheck() {
	type span struct{ Low, High int }
	spanType := c.Check(c.From[span](), func(s span) error {
		if s.High < s.Low {
			return errors.Invalid("reversed", "Must not be below Low", "High")
		}
		return nil
	})
	post[span](spanType, `{"Low":2,"High":1}`)
	// Output: 400 Bad Request: body /High: reversed: Must not be below Low
}

func ExampleFrom() {
	type user struct {
		Email string `json:"email"`
		Age   uint8  `json:"age,omitempty"`
	}
	userType := c.From[user](c.Field("email", c.String().EnforceFormat("email")))
	post[user](userType, `{"email":"a@example.com","age":300}`)
	// Output: 400 Bad Request: body /age: number_too_large: Must be at most 255
}
