// Package goclient_test runs a client made by oapi-codegen, from the 3.0
// document, against the petstore that the withpetstore command has started.
package goclient_test

import (
	"context"
	"net/http"
	"os"
	"reflect"
	"testing"

	"github.com/oapi-codegen/nullable"
	"github.com/oapi-codegen/runtime/types"

	api "github.com/stipule-go/stipule/interop/out/petclient"
)

func newClient(t *testing.T) *api.ClientWithResponses {
	t.Helper()
	return must(api.NewClientWithResponses(os.Getenv("PETSTORE_URL"), api.WithRequestEditorFn(func(_ context.Context, r *http.Request) error {
		r.Header.Set("Authorization", "Bearer "+os.Getenv("PETSTORE_TOKEN"))
		return nil
	})))(t)
}

// must returns a function that gives the value, or ends its test.
func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func create(t *testing.T, name string, price float32) api.Pet {
	t.Helper()
	answer := must(newClient(t).PetsCreateWithResponse(t.Context(), api.PetsCreateBody{
		Name: name, Price: price, Notes: nullable.NewNullableWithValue("Shy."),
	}))(t)
	if answer.JSON201 == nil {
		t.Fatalf("got %s %s", answer.Status(), answer.Body)
	}
	return answer.JSON201.Pet
}

func TestCreateFillsInTheDefaults(t *testing.T) {
	if pet := create(t, "Mochi", 12.5); pet.Name != "Mochi" || pet.Price != 12.5 || pet.Status != api.Available {
		t.Errorf("got %+v", pet)
	}
}

func TestFilterByNestedValues(t *testing.T) {
	pet := create(t, "Salt & Vinegar", 9000)
	create(t, "Salt & Pepper", 9001)
	create(t, "Truffle", 9000)
	filter := api.PetFilter{Name: new("salt & "), Status: &[]api.Status{api.Available, api.Pending}}
	filter.Price = &struct {
		Max *float32 `json:"max,omitempty"`
		Min *float32 `json:"min,omitempty"`
	}{Max: &pet.Price}
	answer := must(newClient(t).PetsListWithResponse(t.Context(), &api.PetsListParams{Filter: &filter, Page: &api.Page{Size: new(5)}}))(t)
	want := &api.PetsListOutput{Pets: []api.Pet{pet}, Pagination: api.Pagination{Number: 1, Size: 5, Total: 1}}
	if !reflect.DeepEqual(answer.JSON200, want) {
		t.Errorf("got %s, want %+v", answer.Body, want)
	}
}

func TestPatchTellsNullFromAbsent(t *testing.T) {
	pet := create(t, "Nori", 5)
	patch := func(change api.PetsUpdateBody) {
		t.Helper()
		answer := must(newClient(t).PetsUpdateWithResponse(t.Context(), pet.Id, change))(t)
		if answer.JSON200 == nil || !reflect.DeepEqual(answer.JSON200.Pet, pet) {
			t.Errorf("got %s, want %+v", answer.Body, pet)
		}
	}
	pet.Price = 6.25
	patch(api.PetsUpdateBody{Price: &pet.Price})
	pet.Notes.SetNull()
	patch(api.PetsUpdateBody{Notes: pet.Notes})
}

func TestOrderAPetButOnlyOnce(t *testing.T) {
	var order api.OrdersCreateBody
	order.Lines = append(order.Lines, struct {
		PetId types.UUID `json:"pet_id"` //nolint:revive,staticcheck // the generated name
	}{create(t, "Udon", 19.9).Id})
	if err := order.Payment.FromPaymentInvoiceInput(api.PaymentInvoiceInput{Email: "shop@example.com"}); err != nil {
		t.Fatal(err)
	}
	first := must(newClient(t).OrdersCreateWithResponse(t.Context(), order))(t)
	if first.JSON201 == nil || first.JSON201.Order.Total != 19.9 {
		t.Fatalf("got %s %s", first.Status(), first.Body)
	}
	want := api.PaymentInvoice{Method: "invoice", Email: "shop@example.com", Days: 30}
	if got := must(first.JSON201.Order.Payment.ValueByDiscriminator())(t); got != want {
		t.Errorf("got the payment %+v, want %+v", got, want)
	}
	second := must(newClient(t).OrdersCreateWithResponse(t.Context(), order))(t)
	if problem := second.ApplicationproblemJSON409; problem == nil || problem.Issues[0].Code != "pet_sold" {
		t.Errorf("got %s %s", second.Status(), second.Body)
	}
}
