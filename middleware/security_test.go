package middleware_test

import (
	"context"
	"encoding/base64"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/labstack/echo/v4"
	echo5 "github.com/labstack/echo/v5"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/middleware"
	"github.com/stipule-go/stipule/middleware/echov5"
	"github.com/stipule-go/stipule/middleware/serve"
)

// A member has a token such as "good:read,write".
type member struct{ scopes []string }

func (m *member) HasScope(scope string) bool { return slices.Contains(m.scopes, scope) }

type machine string

func checkToken(_ *http.Request, sent serve.Credential) (*member, error) {
	switch verdict, scopes, _ := strings.Cut(sent.Token, ":"); verdict {
	case "good":
		return &member{strings.Split(scopes, ",")}, nil
	case "expired":
		return nil, errors.Unauthorized.WithDetail("The token has expired")
	case "outage":
		return nil, fmt.Errorf("the vault is down: %w", errors.ServiceUnavailable)
	}
	return nil, errors.New("the vault has no such row")
}

func checkKey(_ *http.Request, sent serve.Credential) (machine, error) {
	if sent.Token != "k1" && sent != (serve.Credential{Username: "robot", Password: "a:é"}) {
		return "", errors.New("the vault has no such key")
	}
	return machine(sent.Token + sent.Username), nil
}

func securedAPI() *action.API {
	return newAPI(action.BearerAuth("token"), action.BasicAuth("login"), action.KeyAuth("key", c.Header, "X-Key"),
		action.KeyAuth("link", c.Query, "key"), action.KeyAuth("session", c.Cookie, "session"),
		action.OAuth2("oauth", action.Flow{Grant: "client_credentials", TokenURL: "https://example.com/token", Scopes: map[string]string{"read": "Read", "write": "Write"}}))
}

func whoIs(r *http.Request) string {
	var found []string
	if m, isMember := serve.Principal[*member](r); isMember {
		found = append(found, "member"+strings.Join(m.scopes, "+"))
	}
	if name, isMachine := serve.Principal[machine](r); isMachine {
		found = append(found, string(name))
	}
	return strings.Join(found, " ")
}

// secure serves one security under each kind of handler. All answer with who the client is.
func secure(s *site, name string, security ...action.Option) {
	act := func(kind string) *action.Action {
		return action.New(things, name+"_"+kind, append(security,
			action.Input(c.Optional("n", c.Integer())), action.Output(c.Field("who", c.String()).In(c.Payload)))...)
	}
	plainly := func(c call) error { return c.json(whoIs(c.r)) }
	typed(s, "POST /typed/"+name, act("typed"), func(r *http.Request, _ struct{ N *int }) (string, error) { return whoIs(r), nil })
	s.ordinary("POST /ordinary/"+name, act("ordinary"), plainly)
	s.attached("POST /attached/"+name, act("attached"), plainly)
}

// ofEachKind sends requests to each of the routes that secure has added.
func ofEachKind(asks ...ask) (all []ask) {
	for _, kind := range []string{"typed", "ordinary", "attached"} {
		for _, a := range asks {
			a.line, a.hides = "POST /"+kind+"/"+a.line, "vault"
			all = append(all, a)
		}
	}
	return all
}

func bearer(token string) []string { return []string{"Authorization", "Bearer " + token} }

func basic(pair string) []string {
	return []string{"Authorization", "Basic " + base64.StdEncoding.EncodeToString([]byte(pair))}
}

func challenged(values ...string) []string {
	return []string{"WWW-Authenticate", strings.Join(values, " | ")}
}

const (
	askToken = `Bearer realm="Test"`
	badToken = askToken + `, error="invalid_token"`
	askKey   = `ApiKey realm="Test", in="header", name="X-Key"`
	askLogin = `Basic realm="Test", charset="UTF-8"`
	denied   = "401 unauthorized"
)

func TestSecurityIsEnforced(t *testing.T) {
	build := func(on router) *site {
		s := newSite(on, securedAPI(), serve.Authenticate("token", checkToken), serve.Authenticate("oauth", checkToken),
			serve.Authenticate("key", checkKey), serve.Authenticate("link", checkKey), serve.Authenticate("session", checkKey), serve.Authenticate("login", checkKey))
		secure(s, "open")
		secure(s, "token", action.Security("token"))
		secure(s, "login", action.Security("login"))
		secure(s, "elsewhere", action.Security("link", "session"))
		secure(s, "optional", action.Security("token"), action.OptionalSecurity())
		secure(s, "either", action.Security("token", "key"))
		secure(s, "both", action.SecurityTogether(action.Security("token"), action.Security("key")))
		secure(s, "scoped", action.Scopes("oauth", "read", "write"), action.Security("key"))
		return s
	}
	key := []string{"X-Key", "k1"}
	expectAlike(t, allRouters, build, ofEachKind(
		ask{line: "open", headers: bearer("bad"), want: `200 ""`},

		ask{line: "token", headers: bearer("good"), want: `200 "member"`, wantHeaders: challenged()},
		ask{line: "token", headers: []string{"Authorization", "bEARER   good"}, want: `200 "member"`},
		ask{line: "token", want: denied, wantHeaders: append(challenged(askToken), "Content-Type", problemType)},
		ask{line: "token", headers: basic("robot:a:é"), want: denied, wantHeaders: challenged(askToken)},
		ask{line: "token", headers: bearer("bad"), want: denied, wantHeaders: challenged(badToken)},
		ask{line: "token", headers: bearer(""), want: denied, wantHeaders: challenged(badToken)},
		ask{line: "token", headers: append(bearer("good"), bearer("good:admin")...), want: denied},
		ask{line: "token", headers: bearer("expired"), want: denied, mentions: "has expired", wantHeaders: challenged(badToken)},
		ask{line: "token", headers: bearer("outage"), want: "503 service_unavailable", wantHeaders: challenged()},
		ask{line: "token", contentType: jsonType, body: `{"n":"x"}`, want: denied},
		ask{line: "token", contentType: jsonType, body: `{"n":"x"}`, headers: bearer("good"), want: "400 type_invalid/n"},

		ask{line: "login", headers: basic("robot:a:é"), want: `200 "robot"`},
		ask{line: "login", headers: append(bearer("for-a-proxy"), basic("robot:a:é")...), want: `200 "robot"`},
		ask{line: "login", headers: basic("robot:a"), want: denied, wantHeaders: challenged(askLogin)},
		ask{line: "login", headers: []string{"Authorization", "Basic !"}, want: denied},

		ask{line: "elsewhere?key=k1", want: `200 "k1"`},
		ask{line: "elsewhere", headers: []string{"Cookie", "a=b; session=k1"}, want: `200 "k1"`},
		ask{line: "elsewhere?key=k1&key=k2", want: denied},
		ask{line: "elsewhere?session=k1", headers: key, want: denied},

		ask{line: "optional", want: `200 ""`},
		ask{line: "optional", headers: bearer("good"), want: `200 "member"`},
		ask{line: "optional", headers: bearer("bad"), want: denied, wantHeaders: challenged(badToken)},

		ask{line: "either", headers: key, want: `200 "k1"`},
		ask{line: "either", headers: append(bearer("good"), key...), want: `200 "member"`},
		ask{line: "either", headers: append(bearer("bad"), key...), want: `200 "k1"`},
		ask{line: "either", want: denied, wantHeaders: challenged(askToken, askKey)},
		ask{line: "either", headers: bearer("bad"), want: denied, wantHeaders: challenged(badToken, askKey)},

		ask{line: "both", headers: append(bearer("good"), key...), want: `200 "member k1"`},
		ask{line: "both", headers: key, want: denied},
		ask{line: "both", headers: append(bearer("good"), "X-Key", "k2"), want: denied},

		ask{line: "scoped", headers: bearer("good:write,read"), want: `200 "memberwrite+read"`},
		ask{line: "scoped", headers: bearer("good:read"), want: "403 forbidden", wantHeaders: challenged(askToken + `, error="insufficient_scope", scope="read write"`)},
		ask{line: "scoped", headers: append(bearer("good:read"), key...), want: `200 "k1"`},
		ask{line: "scoped", headers: bearer("bad:read,write"), want: denied},
	))
}

func TestNoOptionOrMethodOpensASecuredRoute(t *testing.T) {
	expectAlike(t, allRouters, func(on router) *site {
		s := newSite(on, securedAPI(), serve.ReportOnly())
		secure(s, "earlier", action.Security("token"))
		s.with(serve.Authenticate("token", checkToken))
		typed(s, "GET /secret", action.New(things, "secret", action.Security("token")), always(struct{}{}, nil))
		return s
	}, append(ofEachKind(ask{line: "earlier", want: denied}, ask{line: "earlier", headers: bearer("good"), want: `200 "member"`},
		ask{line: "earlier", headers: []string{"Access-Control-Request-Method", "POST", "X-HTTP-Method-Override", "OPTIONS"}, want: denied}),
		ask{line: "HEAD /secret", want: "401", wantHeaders: challenged(askToken)},
		ask{line: "HEAD /secret", headers: bearer("good"), want: "204"}))
}

func TestSecurityOnlyDocumentsUntilThereIsAFunction(t *testing.T) {
	expectAlike(t, allRouters, func(on router) *site {
		s := newSite(on, securedAPI())
		secure(s, "token", action.Security("token"))
		return s
	}, ofEachKind(ask{line: "token", want: `200 ""`}))
}

func TestOwnAuth(t *testing.T) {
	session := func(value string) []string { return []string{"Cookie", "session=" + value} }
	expectAlike(t, allRouters, func(on router) *site {
		s := newSite(on, securedAPI(), serve.Authenticate("token", checkToken), serve.OwnAuth("session"))
		// It must let a request without a session pass, since that may have a token.
		s.before(func(r *http.Request) error {
			if sent, err := r.Cookie("session"); err == nil && sent.Value != "s1" {
				return errors.Unauthorized
			}
			return nil
		})
		secure(s, "own", action.Security("session"))
		secure(s, "either", action.Security("session", "token"))
		secure(s, "both", action.SecurityTogether(action.Security("session"), action.Security("token")))
		secure(s.with(serve.OwnAuth("token")), "excepted", action.Security("token"))
		return s
	}, ofEachKind(
		ask{line: "own", want: `200 ""`},
		ask{line: "excepted", want: `200 ""`},
		ask{line: "either", headers: session("s1"), want: `200 ""`},
		ask{line: "either", headers: bearer("good"), want: `200 "member"`},
		ask{line: "either", want: denied},
		ask{line: "either", headers: bearer("bad"), want: denied},
		ask{line: "both", headers: session("s1"), want: denied},
		ask{line: "both", headers: bearer("good"), want: `200 "member"`},
	))
}

func TestAuthenticationRunsBeforeTheBodyIsRead(t *testing.T) {
	onEach(t, allRouters, func(t *testing.T, on router) {
		s := newSite(on, securedAPI(), serve.Authenticate("token", checkToken))
		secure(s, "token", action.Security("token"))
		s.check(t)
		for _, a := range ofEachKind(ask{line: "token", headers: bearer("bad")}) {
			r, body := newRequest(a.line, jsonType, "{}", a.headers...), strings.NewReader("{}")
			r.Body = io.NopCloser(iotest.OneByteReader(body))
			wantOutcome(t, do(s, r), denied)
			if body.Len() != len("{}") {
				t.Errorf("%s: the body was read", a.line)
			}
		}
	})
}

func TestAFunctionThatRunsOutOfTimeIsNoBadCredential(t *testing.T) {
	expectAlike(t, allRouters, func(on router) *site {
		s := newSite(on, securedAPI(), serve.Authenticate("token", func(*http.Request, serve.Credential) (machine, error) {
			return "", fmt.Errorf("asking the vault: %w", context.DeadlineExceeded)
		}))
		secure(s, "token", action.Security("token"))
		return s
	}, ofEachKind(ask{line: "token", headers: bearer("good"), want: "500 internal_server_error", logs: "asking the vault"}))
}

func TestSecurityMistakes(t *testing.T) {
	for want, tc := range map[string]struct {
		option   serve.Option
		security action.Option
	}{
		`nothing enforces the scheme "key"`:          {serve.Authenticate("token", checkToken), action.Security("token", "key")},
		`the API has no security scheme "tokn"`:      {serve.Authenticate("tokn", checkToken), action.Summary("Open")},
		`the API has no security scheme "mine"`:      {serve.OwnAuth("mine"), action.Security("token")},
		`the function for the scheme "token" is nil`: {serve.Authenticate[machine]("token", nil), action.Security("token")},
		`needs a method HasScope(string) bool`:       {serve.Authenticate("oauth", checkKey), action.Scopes("oauth", "read")},
	} {
		onEach(t, allRouters, func(t *testing.T, on router) {
			s := newSite(on, securedAPI(), tc.option)
			secure(s, "it", tc.security)
			for _, a := range ofEachKind(ask{line: "it"}) {
				wantOutcome(t, send(s, a.line, "", ""), "500 internal_server_error")
			}
			wantText(t, fmt.Sprint(s.api.Check()), want, "_test.go:")
		})
	}
}

func TestPrincipalOfAnEchoContext(t *testing.T) {
	act := action.New(things, "who", action.Security("key"))
	expectAlike(t, echoRouters, func(on router) *site {
		if on == echoV4 {
			s := newSite(on, securedAPI(), middleware.Authenticate("key", checkKey))
			s.v4Routes.GET("/", act, func(ctx echo.Context) error { return ctx.String(200, fmt.Sprint(middleware.Principal[machine](ctx))) })
			return s
		}
		s := newSite(on, securedAPI(), echov5.Authenticate("key", checkKey))
		s.v5Routes.GET("/", act, func(ctx *echo5.Context) error { return ctx.String(200, fmt.Sprint(echov5.Principal[machine](ctx))) })
		return s
	}, []ask{{line: "GET /", headers: []string{"X-Key", "k1"}, want: "200 k1true"}})
}

func TestAPreflightIsNotSparedAuthentication(t *testing.T) {
	build := func(on router) *site {
		s := newSite(on, securedAPI(), serve.Authenticate("token", checkToken))
		act := action.Define("describe", action.Security("token"), action.Output(c.Field("who", c.String()).In(c.Payload)))
		s.ordinary("OPTIONS /things", act, func(c call) error { return c.json(whoIs(c.r)) })
		return s
	}
	asks := []string{"Access-Control-Request-Method", "POST"}
	expectAlike(t, allRouters, build, []ask{
		{line: "OPTIONS /things", headers: asks, want: denied},
		{line: "OPTIONS /things", headers: append(bearer("good:read"), asks...), want: `200 "memberread"`},
	})
}

// Only a stream's context is ended early, so that a shutdown lets other handlers finish.
func TestAuthenticationDoesNotCancelTheContextOfARequest(t *testing.T) {
	onEach(t, allRouters, func(t *testing.T, on router) {
		s := newSite(on, newAPI(action.BearerAuth("token")), serve.Authenticate("token", checkToken))
		var given context.Context
		typed(s, "GET /", action.New(things, "show", action.Security("token")), func(r *http.Request, _ struct{}) (struct{}, error) {
			given = r.Context()
			return struct{}{}, nil
		})
		answer := do(s.check(t), newRequest("GET /", "", "", "Authorization", "Bearer good"))
		if answer.Code != http.StatusNoContent {
			t.Fatalf("got %d %s", answer.Code, answer.Body)
		}
		if err := given.Err(); err != nil {
			t.Error(err)
		}
	})
}
