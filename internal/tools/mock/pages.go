package mock

import (
	"net/http"
	"slices"
	"sync"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/openapi"
	"github.com/stipule-go/stipule/openapi/ui"
)

// pagesOf returns what a mock serves about its API, by path.
func pagesOf(api *action.API, resolved *model.API) map[string]http.Handler {
	pages := map[string]http.Handler{
		"/openapi.json":  exportPage(api, openAPIOfMock),
		"/contract.json": exportPage(api, action.Document),
		"/docs":          ui.Handler("openapi.json"),
	}
	for _, act := range resolved.Actions {
		if act.Method == http.MethodGet {
			delete(pages, act.Path)
		}
	}
	return pages
}

// exportPage makes its export at the first request, which spares a large API's start.
func exportPage(api *action.API, export func(*action.API) ([]byte, error)) http.Handler {
	content := sync.OnceValues(func() ([]byte, error) { return export(api) })
	return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		text, err := content()
		if err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
		send(w, http.StatusOK, model.JSON, text)
	})
}

// openAPIOfMock puts the mock first among the servers, so that "Try it out" on
// its docs page does not call the real API.
func openAPIOfMock(api *action.API) ([]byte, error) {
	text, err := openapi.JSON(api)
	if err != nil {
		return nil, err
	}
	document, err := jsontree.Parse(text)
	if err != nil {
		return nil, err
	}
	servers, own := document.Get("servers"), jsontree.Object().AddText("url", "/")
	if !servers.Items[0].Equal(own) {
		servers.Items = slices.Insert(servers.Items, 0, own.AddText("description", "This mock"))
	}
	return document.Indented(), nil
}
