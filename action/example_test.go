package action_test

import (
	"fmt"
	"strings"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
)

func ExampleDocument() {
	api := action.NewAPI("Pets", "1.0.0")
	api.Route("DELETE", "/pets/:id", action.New(c.New("pets"), "delete",
		action.Input(c.Field("id", c.UUID())),
		action.Raises(errors.NotFound),
	))
	document, err := action.Document(api)
	fmt.Println(strings.Join(strings.Fields(string(document)), ""), err)
	// Output: {"stipule":1,"info":{"title":"Pets","version":"1.0.0"},"contracts":{"pets":{"actions":{"delete":{"method":"DELETE","path":"/pets/:id","input":{"shape":{"id":{"type":"uuid"}}},"raises":["not_found"]}}}}} <nil>
}

func ExampleReadDocument() {
	_, err := action.ReadDocument([]byte(`{
		"stipule": 1,
		"info": {"title": "Pets", "version": "1.0.0"},
		"types": {
			"age": {"type": "integer", "min": 5, "max": 1},
			"ages": {"type": "array", "of": {"type": "reference", "to": "aeg"}}
		}
	}`))
	fmt.Println(err)
	// Output:
	// 2 mistakes in the API's definition:
	//   type "ages": the type "aeg" is not in scope; did you mean "age"?
	//   type "age": no value meets both min 5 and max 1; change one
}
