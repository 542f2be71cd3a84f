package main

import (
	"bytes"
	"fmt"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync"
	"testing"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/contracttest"
)

var withToken = contracttest.Header("Authorization", "Bearer secret")

func start(t *testing.T, file string) (http.Handler, *action.API) {
	t.Helper()
	s, err := openStore(t.Context(), file)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { s.db.Close() })
	app, api, err := newApp(s, "secret")
	if err != nil {
		t.Fatal(err)
	}
	return app, api
}

// newClient returns a client whose traffic kin-openapi judges too.
func newClient(t *testing.T, file string) *contracttest.Client {
	app, api := start(t, file)
	return contracttest.NewClient(t, api, judgedByKin(t, api, app), withToken)
}

func addPet(client *contracttest.Client, body any) (id string) {
	var reply struct{ Pet struct{ ID string } }
	client.Send(http.MethodPost, "/pets", body).WantStatus(http.StatusCreated).Decode(&reply)
	return reply.Pet.ID
}

func wantBody(t *testing.T, response *contracttest.Response, part string) {
	t.Helper()
	if !strings.Contains(string(response.Body), part) {
		t.Errorf("want %s in %s", part, response.Body)
	}
}

func orderOf(ids ...string) string {
	return `{"lines":[{"pet_id":"` + strings.Join(ids, `"},{"pet_id":"`) + `"}],"payment":{"method":"invoice","email":"shop@example.com"}}`
}

func TestContracts(t *testing.T) {
	app, api := start(t, "")
	client := contracttest.NewClient(t, api, app, withToken)
	kept, sold := addPet(client, `{"name":"Kept","price":1}`), addPet(client, `{"name":"Sold","price":1}`)
	if unreached := contracttest.Run(t, api, app, withToken, contracttest.Known("id", kept), contracttest.Known("pet_id", sold)); unreached != nil {
		t.Errorf("never succeeded: %v", unreached)
	}
	contracttest.Compare(t, api, "testdata/contract.json")
}

func TestAPetsLife(t *testing.T) {
	client := newClient(t, "")
	path := "/pets/" + addPet(client, `{"name":"Rex","price":12345678901234567.890,"notes":"Shy","status":"pending","tags":["dog"],"birth_date":"2020-02-29"}`)
	for _, step := range [][2]string{
		{`{}`, `"name":"Rex","price":12345678901234567.890,"notes":"Shy","status":"pending","tags":["dog"],"birth_date":"2020-02-29","traits":{}`},
		{`{"price":5.10,"traits":{"coat":"long"}}`, `"price":5.10,"notes":"Shy","status":"pending","tags":["dog"],"birth_date":"2020-02-29","traits":{"coat":"long"}`},
		{`{"notes":null,"birth_date":null,"tags":[]}`, `"price":5.10,"notes":null,"status":"pending","tags":[],"birth_date":null`},
	} {
		wantBody(t, client.Send(http.MethodPatch, path, step[0]), step[1])
		wantBody(t, client.Send(http.MethodGet, path, nil), step[1])
	}
	client.Send(http.MethodPatch, path, `{"name":null,"price":0}`).WantIssue("value_null", "/name").WantIssue("number_too_small", "/price")
	client.Send(http.MethodDelete, path, nil).WantStatus(http.StatusNoContent)
	for _, method := range []string{http.MethodGet, http.MethodPatch, http.MethodDelete} {
		client.Send(method, path, nil).WantIssue("not_found", "")
	}
}

func TestSearch(t *testing.T) {
	client := newClient(t, "")
	addPet(client, url.Values{"name": {"100% Fish"}, "price": {"19.900000000000000001"}, "tags": {"fish", "indoor"}})
	for query, want := range map[string]string{
		"":                             "4: Biscuit Pepper Waffle 100% Fish",
		"filter[price][max]=19.9":      "1: Biscuit",
		"filter[price][min]=100":       "2: Pepper Waffle",
		"filter[name]=%25":             "1: 100% Fish",
		"filter[status][0]=pending":    "1: Waffle",
		"filter[tag]=indoor":           "2: Pepper 100% Fish",
		"page[size]=3&page[number]=2":  "4: 100% Fish",
		"filter[name]=p&page[size]=1":  "1: Pepper",
		"filter[name]=x'%20OR%20'1'='": "0:",
	} {
		var list struct {
			Pets       []struct{ Name string }
			Pagination struct{ Total int }
		}
		client.Send(http.MethodGet, "/pets?"+query, nil).WantStatus(http.StatusOK).Decode(&list)
		got := fmt.Sprint(list.Pagination.Total, ":")
		for _, p := range list.Pets {
			got += " " + p.Name
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", query, got, want)
		}
	}
	client.Send(http.MethodGet, "/pets?page[size]=101", nil).WantIssue("number_too_large", "/page/size")
}

func TestOrders(t *testing.T) {
	client := newClient(t, "")
	first, second := addPet(client, `{"name":"A","price":0.10}`), addPet(client, `{"name":"B","price":0.20}`)
	client.Send(http.MethodPost, "/orders", orderOf(first, first, "00000000-0000-4000-8000-000000000000")).
		WantStatus(http.StatusUnprocessableEntity).WantIssue("pet_repeated", "/lines/1/pet_id").WantIssue("pet_unknown", "/lines/2/pet_id")
	wantBody(t, client.Send(http.MethodPost, "/orders", orderOf(first, second)), `"payment":{"method":"invoice","email":"shop@example.com","days":30},"total":0.30}`)
	client.Send(http.MethodPost, "/orders", orderOf(second)).WantStatus(http.StatusConflict).WantIssue("pet_sold", "")
}

func TestRacingOrdersSellAPetOnce(t *testing.T) {
	file := t.TempDir() + "/pets.db"
	clients := []*contracttest.Client{newClient(t, file), newClient(t, file)} // as two processes would
	order, statuses := orderOf(addPet(clients[0], `{"name":"A","price":1}`)), make([]int, 10)
	var buyers sync.WaitGroup
	for i := range statuses {
		buyers.Go(func() { statuses[i] = clients[i%2].Send(http.MethodPost, "/orders", order).Status })
	}
	buyers.Wait()
	if all := fmt.Sprint(statuses); strings.Count(all, "201") != 1 || strings.Count(all, "409") != 9 {
		t.Error(all)
	}
}

func TestPhoto(t *testing.T) {
	client := newClient(t, "")
	path := "/pets/" + addPet(client, `{"name":"A","price":1}`) + "/photo"
	client.Send(http.MethodGet, path, nil).WantStatus(http.StatusNotFound)

	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	file, _ := form.CreateFormFile("photo", "a.png")
	_, _ = file.Write([]byte("\x89PNG"))
	_ = form.Close()
	upload := httptest.NewRequest(http.MethodPost, path, &body)
	upload.Header.Set("Content-Type", form.FormDataContentType())
	wantBody(t, client.Do(upload), `{"name":"a.png","media_type":"application/octet-stream","size":4}`)
	if got := client.Send(http.MethodGet, path, nil); string(got.Body) != "\x89PNG" || got.Header.Get("Content-Disposition") != "attachment; filename=a.png" {
		t.Errorf("got %v %q", got.Header, got.Body)
	}
}

func TestOnlyWritesNeedTheToken(t *testing.T) {
	app, api := start(t, "")
	client := contracttest.NewClient(t, api, app, contracttest.Header("Authorization", "Bearer wrong"))
	client.Send(http.MethodGet, "/pets", nil).WantStatus(http.StatusOK)
	client.Send(http.MethodPost, "/pets", `{`).WantStatus(http.StatusUnauthorized)
}
