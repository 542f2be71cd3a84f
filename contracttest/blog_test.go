package contracttest_test

import (
	"fmt"
	"net/http"
	"strconv"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/contracttest"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/middleware"
)

// blog returns an API whose ids can't be guessed. Changing an article gives it
// another slug, and deleting it deletes its comments.
func blog() (*action.API, http.Handler) {
	type (
		keys    struct{ Slug, ID string }
		article struct{ Slug string }
		comment struct{ ID string }
		none    = struct{}
	)
	api, mux := action.NewAPI("Blog", "1"), http.NewServeMux()
	routes, count := middleware.NewMux(mux, api), 0
	comments := map[string]map[string]bool{} // by slug
	newKey := func() string {
		count++
		return "key-" + strconv.Itoa(count)
	}
	slug, id := c.Field("slug", c.String()), c.Field("id", c.String())
	act := func(name string, options ...action.Option) *action.Action {
		return action.Define(name, append(options, action.Raises(errors.NotFound))...)
	}
	need := func(isThere bool) error {
		if !isThere {
			return errors.NotFound
		}
		return nil
	}
	middleware.HandleMux(routes, "DELETE /articles/{slug}", act("delete", action.Input(slug)), func(_ *http.Request, in article) (none, error) {
		defer delete(comments, in.Slug)
		return none{}, need(comments[in.Slug] != nil)
	})
	middleware.HandleMux(routes, "PUT /articles/{slug}", act("rename", action.Input(slug), action.Output(slug)), func(_ *http.Request, in article) (article, error) {
		renamed := newKey()
		comments[renamed] = comments[in.Slug]
		delete(comments, in.Slug)
		return article{renamed}, need(comments[renamed] != nil)
	})
	middleware.HandleMux(routes, "DELETE /articles/{slug}/comments/{id}", act("delete_comment", action.Input(slug, id)), func(_ *http.Request, in keys) (none, error) {
		defer delete(comments[in.Slug], in.ID)
		return none{}, need(comments[in.Slug][in.ID])
	})
	middleware.HandleMux(routes, "POST /articles/{slug}/comments", act("comment", action.Input(slug), action.Output(id)), func(_ *http.Request, in article) (comment, error) {
		if comments[in.Slug] == nil {
			return comment{}, errors.NotFound
		}
		made := comment{newKey()}
		comments[in.Slug][made.ID] = true
		return made, nil
	})
	middleware.HandleMux(routes, "POST /articles", act("create", action.Output(slug)), func(*http.Request, none) (article, error) {
		made := article{newKey()}
		comments[made.Slug] = map[string]bool{}
		return made, nil
	})
	return api, mux
}

func TestRunReachesEveryActionWithItsOwnFixtures(t *testing.T) {
	api, handler := blog()
	if unreached := contracttest.Run(t, api, handler); unreached != nil {
		t.Errorf("never succeeded: %v", unreached)
	}
}

func TestWantIssueReadsAnOwnErrorBody(t *testing.T) {
	client := func(t testing.TB, body string) *contracttest.Response {
		api := action.NewAPI("Test", "1", action.ErrorBody("application/json", c.Record(c.Unknown()), func(*http.Request, *errors.Problem) map[string]any { return nil }))
		api.Route(http.MethodGet, "/", action.Define("show"))
		return contracttest.NewClient(t, api, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", "application/json")
			w.WriteHeader(http.StatusBadRequest)
			fmt.Fprint(w, body)
		})).Send(http.MethodGet, "/", nil)
	}
	for _, place := range []string{`"pointer":"/lines/0/a~1b"`, `"path":["lines",0,"a/b"]`, `"Field":"lines[0].a/b"`} {
		client(t, `{"error":{"code":"invalid","details":[{"code":"too_long",`+place+`}]}}`).WantIssue("too_long", "/lines/0/a~1b").WantIssue("invalid", "")
	}
	wantSaid(t, "FAIL GET /: want the issue too_long at \"/name\"; got status 400 with 0 issues\nThe API has its own error body", func(t testing.TB) {
		client(t, `{"errors":{"name":["is too long"]}}`).WantIssue("too_long", "/name")
	})
}
