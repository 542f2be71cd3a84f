package openapi_test

import (
	"fmt"
	"log"
	"net/http"
	"strings"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/openapi"
)

func ExampleYAML() {
	api := action.NewAPI("Petstore", "1.0.0")
	api.Route(http.MethodDelete, "/pets/:id", action.New(c.New("pets"), "delete",
		action.Summary("Remove a pet"),
		action.Input(c.Field("id", c.Integer())),
	))

	document, err := openapi.YAML(api)
	if err != nil {
		log.Fatal(err)
	}
	start, _, _ := strings.Cut(string(document), "components:")
	fmt.Print(start)
	// Output:
	// openapi: "3.1.0"
	// info:
	//   title: Petstore
	//   version: "1.0.0"
	// servers:
	//   - url: /
	// security: []
	// tags:
	//   - name: pets
	// paths:
	//   /pets/{id}:
	//     delete:
	//       operationId: petsDelete
	//       summary: Remove a pet
	//       tags:
	//         - pets
	//       parameters:
	//         - name: id
	//           in: path
	//           required: true
	//           schema:
	//             type: integer
	//           example: 1
	//       responses:
	//         "204":
	//           description: No Content
	//         "400":
	//           description: The request breaks its contract
	//           content:
	//             application/problem+json:
	//               schema:
	//                 $ref: "#/components/schemas/Problem"
}
