package main

import (
	"bytes"
	"encoding/json"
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

func newStore(t *testing.T, file string) *store {
	t.Helper()
	s, err := openStore(t.Context(), file)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { s.db.Close() })
	return s
}

func start(t *testing.T, s *store) (http.Handler, *action.API) {
	t.Helper()
	app, api, err := newApp(s, "secret")
	if err != nil {
		t.Fatal(err)
	}
	return app, api
}

// newClient returns a client whose traffic kin-openapi judges too.
func newClient(t *testing.T, file string) *contracttest.Client {
	app, api := start(t, newStore(t, file))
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
	app, api := start(t, newStore(t, ""))
	if unreached := contracttest.Run(t, api, app, withToken); unreached != nil {
		t.Errorf("never succeeded: %v", unreached)
	}
	contracttest.Compare(t, api, "testdata/contract.json") // that of the last release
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

func TestPut(t *testing.T) {
	const id = "0a000000-0000-4000-8000-000000000001"
	client := newClient(t, "")
	first := client.Send(http.MethodPut, "/pets/"+id, `{"name":"Rex","price":1.50,"notes":"Shy"}`).WantStatus(http.StatusCreated)
	if location := first.Header.Get("Location"); location != "/pets/"+id {
		t.Errorf("got the location %q", location)
	}
	second := client.Send(http.MethodPut, "/pets/"+id, `{"name":"Max","price":2}`).WantStatus(http.StatusOK)
	wantBody(t, second, `"name":"Max","price":2,"notes":null`)

	var shown struct{ Pet json.RawMessage }
	pepper := client.Send(http.MethodGet, "/pets/"+pepperID.String(), nil)
	pepper.Decode(&shown)
	wantBody(t, client.Send(http.MethodPut, "/pets/"+pepperID.String(), shown.Pet).WantStatus(http.StatusOK), string(pepper.Body))
	client.Send(http.MethodPut, "/pets/"+biscuitID.String(), shown.Pet).WantStatus(http.StatusOK)
	wantBody(t, client.Send(http.MethodGet, "/pets/"+biscuitID.String(), nil), `"id":"`+biscuitID.String()+`","name":"Pepper"`)
	client.Send(http.MethodGet, "/pets/"+biscuitID.String()+"/photo", nil).WantStatus(http.StatusOK)
}

func TestSearchIgnoresCase(t *testing.T) {
	for name, part := range map[string]string{
		"Éclair": "éclair", "éclair": "ÉCLAIR", "E\u0301clair": "écl", "Straße": "STRASSE", "Οδυσσεύς": "ΕΎΣ", "a\x00Z": "z",
	} {
		client := newClient(t, "")
		id := addPet(client, url.Values{"name": {name}, "price": {"1"}})
		wantBody(t, client.Send(http.MethodGet, "/pets?filter[name]="+url.QueryEscape(part), nil), `{"pets":[{"id":"`+id)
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

func upload(client *contracttest.Client, path, name, data string) *contracttest.Response {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	file, _ := form.CreateFormFile("photo", name)
	_, _ = file.Write([]byte(data))
	_ = form.Close()
	request := httptest.NewRequest(http.MethodPost, path, &body)
	request.Header.Set("Content-Type", form.FormDataContentType())
	return client.Do(request)
}

func getWith(client *contracttest.Client, path, header, value string) *contracttest.Response {
	request := httptest.NewRequest(http.MethodGet, path, nil)
	request.Header.Set(header, value)
	return client.Do(request)
}

func TestPhoto(t *testing.T) {
	client := newClient(t, "")
	path := "/pets/" + addPet(client, `{"name":"A","price":1}`) + "/photo"
	client.Send(http.MethodGet, path, nil).WantStatus(http.StatusNotFound)
	wantBody(t, upload(client, path, "a.png", "\x89PNG"), `{"name":"a.png","media_type":"application/octet-stream","size":4}`)
	whole := client.Send(http.MethodGet, path, nil)
	if string(whole.Body) != "\x89PNG" || whole.Header.Get("Content-Disposition") != "attachment; filename=a.png" {
		t.Errorf("got %v %q", whole.Header, whole.Body)
	}
	part := getWith(client, path, "Range", "bytes=1-2").WantStatus(http.StatusPartialContent)
	if string(part.Body) != "PN" || part.Header.Get("Content-Range") != "bytes 1-2/4" {
		t.Errorf("got %v %q", part.Header, part.Body)
	}
	getWith(client, path, "Range", "bytes=4-").WantStatus(http.StatusRequestedRangeNotSatisfiable)

	tag := whole.Header.Get("ETag")
	getWith(client, path, "If-None-Match", tag).WantStatus(http.StatusNotModified)
	for name, data := range map[string]string{"a.png": "\x89GIF", "b.png": "\x89PNG"} {
		upload(client, path, name, data)
		getWith(client, path, "If-None-Match", tag).WantStatus(http.StatusOK)
	}
}

func TestOnlyWritesNeedTheToken(t *testing.T) {
	for _, test := range []struct {
		token, sent string
		want        int
	}{
		{"secret", "", http.StatusUnauthorized},
		{"secret", "Bearer wrong", http.StatusUnauthorized},
		{"secret", "Basic secret", http.StatusUnauthorized},
		{"secret", "bearer secret", http.StatusBadRequest},
		{"", "", http.StatusBadRequest},
		{"", "Bearer any", http.StatusBadRequest},
	} {
		app, api, err := newApp(newStore(t, ""), test.token)
		if err != nil {
			t.Fatal(err)
		}
		client := contracttest.NewClient(t, api, app, contracttest.Header("Authorization", test.sent))
		client.Send(http.MethodGet, "/pets", nil).WantStatus(http.StatusOK)
		answer := client.Send(http.MethodPost, "/pets", `{`)
		isChallenged := strings.HasPrefix(answer.Header.Get("WWW-Authenticate"), "Bearer")
		if answer.Status != test.want || isChallenged != (test.want == http.StatusUnauthorized) {
			t.Errorf("%+v: got %d %v", test, answer.Status, answer.Header)
		}
	}
}
