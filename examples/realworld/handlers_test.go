package realworld_test

import (
	"crypto/rand"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/middleware"
)

// A store is enough for one client at a time, and keeps no passwords.
type store struct {
	byToken  map[string]*user
	articles []article
}

func newStore() *store {
	noon := time.Date(2024, 2, 29, 12, 0, 0, 0, time.UTC)
	first := article{Slug: "ferns", Title: "Ferns", TagList: []string{"plants"}, CreatedAt: noon, UpdatedAt: noon}
	first.Author.Username = "editor"
	return &store{byToken: map[string]*user{}, articles: []article{first}}
}

func (s *store) authenticate(_ *http.Request, credential middleware.Credential) (*user, error) {
	token, hasPrefix := strings.CutPrefix(credential.Token, "Token ")
	if !hasPrefix || s.byToken[token] == nil {
		return nil, errors.Unauthorized
	}
	return s.byToken[token], nil
}

func (s *store) register(_ echo.Context, in envelope[newUser]) (envelope[user], error) {
	u := user{profile: profile{Username: in.User.Username}, Email: in.User.Email, Token: rand.Text()}
	s.byToken[u.Token] = &u
	return envelope[user]{u}, nil
}

func (s *store) updateUser(ctx echo.Context, in envelope[userChange]) (envelope[user], error) {
	u, _ := middleware.Principal[*user](ctx)
	in.User.Username.Update(&u.Username)
	in.User.Email.Update(&u.Email)
	in.User.Bio.Update(&u.Bio)
	in.User.Image.Update(&u.Image)
	return envelope[user]{*u}, nil
}

func (s *store) listArticles(_ echo.Context, filter articleFilter) (articleList, error) {
	found := slices.DeleteFunc(slices.Clone(s.articles), func(a article) bool {
		return filter.Tag != "" && !slices.Contains(a.TagList, filter.Tag) ||
			filter.Author != "" && a.Author.Username != filter.Author ||
			filter.Favorited != "" // there is no route to favour one
	})
	page := found[min(filter.Offset, len(found)):]
	return articleList{page[:min(filter.Limit, len(page))], len(found)}, nil
}

// tryOut sends a few requests, and prints the answers without the random token.
func tryOut(app http.Handler) {
	var token string
	tokenKey := regexp.MustCompile(`"token":"(\w+)"`)
	send := func(method, target, body string) {
		r, answer := httptest.NewRequest(method, target, strings.NewReader(body)), httptest.NewRecorder()
		r.Header.Set("Content-Type", "application/json")
		if token != "" {
			r.Header.Set("Authorization", "Token "+token)
		}
		app.ServeHTTP(answer, r)
		if match := tokenKey.FindStringSubmatch(answer.Body.String()); match != nil {
			token = match[1]
		}
		fmt.Println(answer.Code, tokenKey.ReplaceAllString(strings.TrimSpace(answer.Body.String()), `"token":"…"`))
	}
	send("PUT", "/api/user", `{"user":{"bio":"Reads"}}`)
	send("POST", "/api/users", `{"user":{"username":"reader","password":"short"}}`)
	send("POST", "/api/users", `{"user":{"username":"reader","email":"reader@example.com","password":"long enough"}}`)
	send("PUT", "/api/user", `{"user":{"bio":"Reads"}}`)
	send("GET", "/api/articles?tag=plants", "")
}

func TestTheDeclarationsTakeFewerThan90Lines(t *testing.T) {
	source, err := os.ReadFile("example_test.go")
	if err != nil {
		t.Fatal(err)
	}
	_, afterImports, _ := strings.Cut(string(source), "\n)\n")
	declarations, _, _ := strings.Cut(afterImports, "// Output:")
	lines := len(regexp.MustCompile(`(?m)^.*\S`).FindAllString(declarations, -1)) + 1 // with the last brace
	t.Log(lines, "lines")
	if lines >= 90 {
		t.Errorf("they take %d", lines)
	}
}
