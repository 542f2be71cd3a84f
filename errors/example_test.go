package errors_test

import (
	"encoding/json"
	"fmt"

	"github.com/stipule-go/stipule/errors"
)

func ExampleDefine() {
	errSoldOut := errors.Define("sold_out", 409, "None are left")
	answer, _ := json.Marshal(errors.ProblemOf(fmt.Errorf("reserving: %w", errSoldOut)))
	fmt.Println(string(answer))
	// Output: {"title":"Conflict","status":409,"layer":"http","issues":[{"code":"sold_out","detail":"None are left","path":[],"pointer":"","meta":{}}]}
}

func ExampleInvalid() {
	problem := errors.ProblemOf(errors.Join(
		errors.Invalid("taken", "Is taken", "name"),
		errors.Invalid("unknown_sku", "Is not for sale", "lines", 2, "sku"),
	))
	for _, issue := range problem.Issues {
		fmt.Println(problem.Status, issue.Code, issue.Pointer)
	}
	// Output:
	// 422 taken /name
	// 422 unknown_sku /lines/2/sku
}
