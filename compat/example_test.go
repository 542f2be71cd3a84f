package compat_test

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/golang-jwt/jwt/v5"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/middleware/serve"
)

// A guard is ordinary middleware, so it serves any router of http.Handlers. Its
// pattern is the whole path, with the method in front.
func Example_chi() {
	api := action.NewAPI("Archive", "1.0.0")
	routes := serve.NewMux(nil, api)
	showFile := action.Define("show_file", action.Input(c.Field("year", c.Integer().Min(2000)), c.Field("path", c.String())))

	router := chi.NewRouter()
	router.Route("/archive/{year:[0-9]{4}}", func(archive chi.Router) {
		guard := routes.Guard("GET /archive/{year}/{path...}", showFile)
		archive.With(guard).Get("/*", func(w http.ResponseWriter, r *http.Request) {
			var in struct {
				Year int
				Path string
			}
			if err := serve.Bind(r, &in); err != nil {
				routes.Error(w, r, err)
				return
			}
			fmt.Fprintf(w, "%+v", in)
		})
	})
	if err := api.Check(); err != nil {
		log.Fatal(err)
	}

	for _, target := range []string{"/archive/2024/may/a%2Bb.txt", "/archive/1999/may"} {
		answer := httptest.NewRecorder()
		router.ServeHTTP(answer, httptest.NewRequest(http.MethodGet, target, nil))
		fmt.Println(answer.Code, answer.Body)
	}
	// Output:
	// 200 {Year:2024 Path:may/a+b.txt}
	// 400 {"title":"Bad Request","status":400,"layer":"contract","issues":[{"code":"number_too_small","detail":"Must be at least 2000","in":"path","path":["year"],"pointer":"/year","meta":{"field":"year","min":2000}}]}
}

// claims are the principal. HasScope lets actions ask for scopes.
type claims struct {
	jwt.RegisteredClaims
	Scope string `json:"scope"`
}

func (c *claims) HasScope(scope string) bool { return slices.Contains(strings.Fields(c.Scope), scope) }

// Stipule finds the token and answers 401 and 403. The JWT library says whether the token is good.
func Example_jwt() {
	key := []byte(rand.Text()) // an app has its own, or its issuer's public key
	parser := jwt.NewParser(jwt.WithValidMethods([]string{"HS256"}), jwt.WithAudience("reports"), jwt.WithExpirationRequired())
	checkToken := func(_ *http.Request, sent serve.Credential) (*claims, error) {
		var found claims
		_, err := parser.ParseWithClaims(sent.Token, &found, func(*jwt.Token) (any, error) { return key, nil })
		return &found, err
	}

	type report struct{ Reader string }
	showReport := action.Define("show_report", action.Scopes("token", "read"), action.Output(c.Field("reader", c.String())))
	mux, api := http.NewServeMux(), action.NewAPI("Reports", "1.0.0", action.BearerAuth("token"))
	routes := serve.NewMux(mux, api, serve.Authenticate("token", checkToken))
	serve.Handle(routes, "GET /report", showReport, func(r *http.Request, _ struct{}) (report, error) {
		who, _ := serve.Principal[*claims](r)
		return report{who.Subject}, nil
	})
	if err := api.Check(); err != nil {
		log.Fatal(err)
	}

	try := func(scope string, validFor time.Duration) {
		registered := jwt.RegisteredClaims{Subject: "user-7", Audience: []string{"reports"}, ExpiresAt: jwt.NewNumericDate(time.Now().Add(validFor))}
		token, err := jwt.NewWithClaims(jwt.SigningMethodHS256, claims{registered, scope}).SignedString(key)
		if err != nil {
			log.Fatal(err)
		}
		request, answer := httptest.NewRequest(http.MethodGet, "/report", nil), httptest.NewRecorder()
		request.Header.Set("Authorization", "Bearer "+token)
		mux.ServeHTTP(answer, request)
		fmt.Println(answer.Code, cmp.Or(answer.Header().Get("WWW-Authenticate"), answer.Body.String()))
	}
	try("read write", time.Hour)
	try("write", time.Hour)
	try("read", -time.Hour)
	// Output:
	// 200 {"reader":"user-7"}
	// 403 Bearer realm="Reports", error="insufficient_scope", scope="read"
	// 401 Bearer realm="Reports", error="invalid_token"
}
