// Package realworld_test declares three routes of the RealWorld API, with its
// error envelope and its token. Their handlers are in handlers_test.go.
package realworld_test

import (
	"cmp"
	"log"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/middleware"
)

type envelope[T any] struct {
	User T `json:"user" validate:"required"`
}

type newUser struct {
	Username string `json:"username" validate:"required"`
	Email    string `json:"email" validate:"required,email"`
	Password string `json:"password" validate:"min=8"`
}

type userChange struct {
	Username c.Opt[string]  `json:"username" validate:"min=1"`
	Email    c.Opt[string]  `json:"email" validate:"email"`
	Password c.Opt[string]  `json:"password" validate:"min=8"`
	Bio      c.Opt[*string] `json:"bio"`
	Image    c.Opt[*string] `json:"image" validate:"omitempty,url"`
}

type profile struct {
	Username string  `json:"username"`
	Bio      *string `json:"bio"`
	Image    *string `json:"image"`
}

type user struct {
	profile
	Email string `json:"email"`
	Token string `json:"token"`
}

type author struct {
	profile
	Following bool `json:"following"`
}

type article struct {
	Slug           string    `json:"slug"`
	Title          string    `json:"title"`
	Description    string    `json:"description"`
	TagList        []string  `json:"tagList"`
	CreatedAt      time.Time `json:"createdAt"`
	UpdatedAt      time.Time `json:"updatedAt"`
	Favorited      bool      `json:"favorited"`
	FavoritesCount int       `json:"favoritesCount"`
	Author         author    `json:"author"`
}

type articleFilter struct {
	Tag       string `query:"tag"`
	Author    string `query:"author"`
	Favorited string `query:"favorited"`
	Limit     int    `query:"limit" validate:"min=1,max=100" default:"20"`
	Offset    int    `query:"offset" validate:"min=0"`
}

type articleList struct {
	Articles      []article `json:"articles"`
	ArticlesCount int       `json:"articlesCount"`
}

type failure struct {
	Errors map[string][]string `json:"errors"`
}

func failureOf(_ *http.Request, problem *errors.Problem) failure {
	byField := map[string][]string{}
	for _, issue := range problem.Issues {
		field := cmp.Or(issue.Meta.Field, "body")
		byField[field] = append(byField[field], issue.Detail)
	}
	return failure{byField}
}

var (
	register = action.Define("CreateUser", action.Input(c.FromTags[envelope[newUser]]()),
		action.Output(action.Status(201), c.From[envelope[user]]()))
	updateUser = action.Define("UpdateCurrentUser", action.Security("Token"),
		action.Input(c.FromTags[envelope[userChange]]()), action.Output(c.From[envelope[user]]()))
	listArticles = action.Define("GetArticles", action.Security("Token"), action.OptionalSecurity(),
		action.Input(c.FromTags[articleFilter]()), action.Output(c.From[articleList]()))
)

func Example() {
	e, s := echo.New(), newStore()
	api := action.NewAPI("RealWorld", "1.0.0", action.KeyAuth("Token", c.Header, "Authorization"), action.InvalidStatus(422),
		action.ErrorBody("application/json", c.From[failure](), failureOf), action.TimePrecision(time.Millisecond))
	routes := middleware.New(e, api, middleware.Authenticate("Token", s.authenticate))
	middleware.Handle(routes, "POST", "/api/users", register, s.register)
	middleware.Handle(routes, "PUT", "/api/user", updateUser, s.updateUser)
	middleware.Handle(routes, "GET", "/api/articles", listArticles, s.listArticles)
	if err := api.Check(); err != nil {
		log.Fatal(err)
	}
	tryOut(e)
	// Output:
	// 401 {"errors":{"body":["A credential is required"]}}
	// 422 {"errors":{"email":["Required"],"password":["Must have at least 8 characters"]}}
	// 201 {"user":{"username":"reader","bio":null,"image":null,"email":"reader@example.com","token":"…"}}
	// 200 {"user":{"username":"reader","bio":"Reads","image":null,"email":"reader@example.com","token":"…"}}
	// 200 {"articles":[{"slug":"ferns","title":"Ferns","description":"","tagList":["plants"],"createdAt":"2024-02-29T12:00:00.000Z","updatedAt":"2024-02-29T12:00:00.000Z","favorited":false,"favoritesCount":0,"author":{"username":"editor","bio":null,"image":null,"following":false}}],"articlesCount":1}
}
