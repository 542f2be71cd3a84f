package serve_test

import (
	"encoding/json"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/middleware/serve"
)

var putNote = action.Define("put_note",
	action.Input(c.Field("key", c.String()), c.Field("text", c.String().Min(1)), c.Field("pinned", c.Boolean().Default(false))),
	action.Output(c.From[note]()),
)

type note struct {
	Key    string `json:"key"`
	Text   string `json:"text"`
	Pinned bool   `json:"pinned"`
}

func put(handler http.Handler, target, body string) {
	request, answer := httptest.NewRequest(http.MethodPut, target, strings.NewReader(body)), httptest.NewRecorder()
	request.Header.Set("Content-Type", "application/json")
	handler.ServeHTTP(answer, request)
	fmt.Println(answer.Code, answer.Body)
}

func Example() {
	mux, api := http.NewServeMux(), action.NewAPI("Notes", "1.0.0")
	routes := serve.NewMux(mux, api)
	serve.Handle(routes, "PUT /notes/{key}", putNote, func(_ *http.Request, in note) (note, error) {
		return in, nil
	})
	if err := api.Check(); err != nil {
		log.Fatal(err)
	}

	put(mux, "/notes/shopping", `{"text":"Milk"}`)
	put(mux, "/notes/shopping", `{}`)
	// Output:
	// 200 {"key":"shopping","text":"Milk","pinned":false}
	// 400 {"title":"Bad Request","status":400,"layer":"contract","issues":[{"code":"field_missing","detail":"Required","in":"body","path":["text"],"pointer":"/text","meta":{"field":"text","type":"string"}}]}
}

func ExampleMux_Guard() {
	const pattern = "PUT /notes/{key}"
	mux, api := http.NewServeMux(), action.NewAPI("Notes", "1.0.0")
	routes := serve.NewMux(mux, api)
	guard := routes.Guard(pattern, putNote)
	mux.Handle(pattern, guard(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var in note
		if err := serve.Bind(r, &in); err != nil {
			routes.Error(w, r, err)
			return
		}
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(in)
	})))
	if err := api.Check(); err != nil {
		log.Fatal(err)
	}

	put(mux, "/notes/to%20do", `{"text":"Call"}`)
	// Output: 200 {"key":"to do","text":"Call","pinned":false}
}
