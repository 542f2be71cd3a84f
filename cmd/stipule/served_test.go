package main

import (
	"bytes"
	"fmt"
	"io"
	"iter"
	"maps"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/contracttest"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/middleware/serve"
	"github.com/stipule-go/stipule/openapi"
)

type (
	note struct {
		ID     int
		Title  string
		Secret *string
	}
	createdNote struct {
		note
		Location string
	}
	savedNote struct {
		Replaced *note
		Created  *createdNote
	}
	noteList struct{ Notes []note }
	lock     struct{ Holder, Since string }
	byID     = struct{ ID int }
)

var errLocked = action.DefineError[lock]("locked", http.StatusLocked, "The note is locked",
	c.Field("holder", c.String()), c.Field("since", c.String()).In(c.Header))

// A notebook is an app on the real serving core that has every kind of answer.
type notebook struct {
	mu    sync.Mutex
	notes map[int]note
}

func newNotebook(t *testing.T) (*action.API, http.Handler) {
	api := action.NewAPI("Notebook", "1", action.BearerAuth("token"), c.Define("note", c.Object(
		c.Field("id", c.Integer()).ReadOnly(), c.Field("title", c.String().Max(9)), c.Optional("secret", c.String()).WriteOnly())))
	mux, n := http.NewServeMux(), &notebook{notes: map[int]note{}}
	routes := serve.NewMux(mux, api, serve.CheckOutput(serve.RefuseOutput), serve.Authenticate("token", checkToken))
	id, fields := c.Field("id", c.Integer()), c.Extend(c.Ref("note"))
	serve.Handle(routes, "PUT /notes/{id}", action.Define("put", action.Security("token"), action.Input(fields, id), action.Raises(errLocked),
		action.Answer("replaced", fields),
		action.Answer("created", action.Status(http.StatusCreated), fields, c.Field("location", c.String()).In(c.Header))), n.put)
	serve.Handle(routes, "GET /notes", action.Define("list", action.Security("token"), action.OptionalSecurity(),
		action.Output(c.Field("notes", c.Array(c.Ref("note"))), action.Encode("text/csv", writeCount))), n.list)
	serve.Handle(routes, "GET /notes/{id}/text", action.Define("text", action.Input(id), action.Output(action.File("text/plain")), action.Raises(errors.NotFound)), n.text)
	serve.Handle(routes, "POST /scans", action.Define("scan", action.Input(c.Field("scan", c.Binary()).In(c.Payload), action.MediaTypes("image/*"))), scan)
	serve.Handle(routes, "GET /events", action.Define("events", action.Security("token"), action.Output(action.Events(c.Ref("note")))), endless)
	serve.Handle(routes, "GET /lines", action.Define("lines", action.Output(action.Lines(c.Ref("note")))), endless)
	routes.Export("/contract.json", action.Document)
	routes.Export("/openapi.json", openapi.JSON)
	if err := api.Check(); err != nil {
		t.Fatal(err)
	}
	return api, mux
}

const notebookToken = "Bearer sesame"

func checkToken(_ *http.Request, given serve.Credential) (string, error) {
	if "Bearer "+given.Token != notebookToken {
		return "", errors.Unauthorized
	}
	return "owner", nil
}

func (n *notebook) put(_ *http.Request, in note) (savedNote, error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if in.Title == "" {
		return savedNote{}, errLocked.With(lock{Holder: "backup", Since: "noon"})
	}
	_, wasThere := n.notes[in.ID]
	n.notes[in.ID] = in
	if wasThere {
		return savedNote{Replaced: &in}, nil
	}
	return savedNote{Created: &createdNote{in, "/notes/" + strconv.Itoa(in.ID)}}, nil
}

func (n *notebook) list(*http.Request, struct{}) (list noteList, _ error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	for kept := range maps.Values(n.notes) {
		list.Notes = append(list.Notes, kept)
	}
	return list, nil
}

func writeCount(w io.Writer, list noteList) error {
	_, err := fmt.Fprintf(w, "count\n%d\n", len(list.Notes))
	return err
}

func (n *notebook) text(_ *http.Request, in byID) (c.Content, error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	kept, isThere := n.notes[in.ID]
	if !isThere {
		return c.Content{}, errors.NotFound
	}
	return c.Content{Reader: strings.NewReader(kept.Title), MediaType: "text/plain", ETag: "1"}, nil
}

func scan(_ *http.Request, in struct{ Scan io.Reader }) (struct{}, error) {
	_, err := io.Copy(io.Discard, in.Scan)
	return struct{}{}, err
}

func endless(*http.Request, struct{}) (iter.Seq[note], error) {
	return func(yield func(note) bool) {
		for yield(note{ID: 1, Title: "tick", Secret: new("hush")}) {
		}
	}, nil
}

// A tap sits between a handler and its client. It notes the status and media type
// of each answer, and may tamper with it.
type tap struct {
	http.ResponseWriter
	onHeader func(status int, header http.Header)
	onBody   func([]byte) []byte
}

func (w tap) WriteHeader(status int) {
	w.onHeader(status, w.Header())
	w.Header().Del("Content-Length")
	w.ResponseWriter.WriteHeader(status)
}

func (w tap) Write(body []byte) (int, error) {
	_, err := w.ResponseWriter.Write(w.onBody(body))
	return len(body), err
}

func (w tap) Unwrap() http.ResponseWriter { return w.ResponseWriter }

func TestEveryKindOfAnswerIsReached(t *testing.T) {
	checking := func(document string) func(*testing.T, *action.API, http.Handler) {
		return func(t *testing.T, _ *action.API, app http.Handler) {
			url := serverOf(t, app.ServeHTTP).URL // closing it waits for the handlers, so no stream is left running
			got := stipule(t, "", "check", "--write", "--header", "Authorization: "+notebookToken, "--url", url, url+document)
			got.want(t, 0, "6 actions, 0 failed", "")
			if strings.Contains(got.out, "never") {
				t.Error(got.out)
			}
		}
	}
	for name, test := range map[string]func(*testing.T, *action.API, http.Handler){
		"check":         checking("/contract.json"),
		"check OpenAPI": checking("/openapi.json"),
		"Run": func(t *testing.T, api *action.API, app http.Handler) {
			if unreached := contracttest.Run(t, api, app, contracttest.Header("Authorization", notebookToken)); unreached != nil {
				t.Errorf("never succeeded: %v", unreached)
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			var seen sync.Map
			api, app := newNotebook(t)
			test(t, api, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				record := func(status int, header http.Header) {
					seen.Store(fmt.Sprint(r.Pattern, " ", status), true)
					seen.Store(header.Get("Content-Type"), true)
				}
				app.ServeHTTP(tap{w, record, bytes.Clone}, r)
			}))
			for _, want := range []string{
				"PUT /notes/{id} 200", "PUT /notes/{id} 201", "PUT /notes/{id} 401", "PUT /notes/{id} 423", "text/csv",
				"GET /notes/{id}/text 206", "GET /notes/{id}/text 304", "GET /notes/{id}/text 412", "GET /notes/{id}/text 416",
				"POST /scans 204", "POST /scans 415", "GET /events 200", "GET /events 401", "GET /lines 200",
			} {
				if _, wasSeen := seen.Load(want); !wasSeen {
					t.Errorf("no answer was %s", want)
				}
			}
		})
	}
}

func TestCheckFindsAFaultInEveryKindOfAnswer(t *testing.T) {
	for _, tc := range []struct {
		path, lostHeader, text, spoiled string
		isOpen                          bool
		want                            string
	}{
		{path: "/notes/", isOpen: true, want: "a request without credentials was let in with 201"},
		{path: "/events", isOpen: true, want: "a request without credentials was let in with 200"},
		{path: "/notes/", lostHeader: "Location", want: "header /location: field_missing"},
		{path: "/notes/", lostHeader: "Since", want: "header /since: field_missing"},
		{path: "/notes/", text: `"backup"`, spoiled: "1", want: "body /holder: type_invalid"},
		{path: "/notes/", text: `{"id"`, spoiled: `{"secret":"a","id"`, want: "body /secret: field_unknown"},
		{path: "/notes/", lostHeader: "Content-Range", want: "there is no Content-Range"},
		{path: "/events", text: `"tick"`, spoiled: "1", want: "item 0: "},
		{path: "/lines", text: `"id":1,`, want: "/id: field_missing"},
	} {
		_, app := newNotebook(t)
		url := serverOf(t, func(w http.ResponseWriter, r *http.Request) {
			if !strings.HasPrefix(r.URL.Path, tc.path) {
				app.ServeHTTP(w, r)
				return
			}
			if tc.isOpen {
				r.Header.Set("Authorization", notebookToken)
			}
			lose := func(_ int, header http.Header) { header.Del(tc.lostHeader) }
			spoil := func(body []byte) []byte { return bytes.ReplaceAll(body, []byte(tc.text), []byte(tc.spoiled)) }
			app.ServeHTTP(tap{w, lose, spoil}, r)
		}).URL
		stipule(t, "", "check", "--write", "--header", "Authorization: "+notebookToken, "--url", url, url+"/contract.json").want(t, 1, tc.want, "")
	}
}
