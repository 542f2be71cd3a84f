package contracttest_test

import (
	"fmt"
	"net/http"
	"testing"

	"github.com/stipule-go/stipule/contracttest"
)

// printing stands in for the t of a test, so that failures show as output.
type printing struct{ testing.TB }

func (printing) Helper() {}

func (printing) Errorf(format string, args ...any) { fmt.Printf(format+"\n", args...) }

func ExampleClient() {
	api, handler := shop("leaked field") // a server that sends more than it declares
	client := contracttest.NewClient(printing{}, api, handler, contracttest.Header("Authorization", "Bearer secret"))

	client.Send(http.MethodPost, "/items", `{"name":"","quantity":1}`).WantIssue("string_too_short", "/name")
	client.Send(http.MethodPost, "/items", `{"name":"Lamp","quantity":1}`).WantStatus(http.StatusCreated)
	// Output: POST /items: the answer breaks the contract of items.create: body /cost: field_unknown: Unknown field
}
