package auth

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
)

var (
	bearer   = model.Scheme{Name: "bearer", Type: model.Bearer}
	basic    = model.Scheme{Name: "basic", Type: model.Basic}
	inQuery  = model.Scheme{Name: "query", Type: model.APIKey, In: model.Query, Key: "k"}
	inCookie = model.Scheme{Name: "cookie", Type: model.APIKey, In: model.Cookie, Key: "k"}
)

func keyIn(header string) model.Scheme {
	return model.Scheme{Name: header, Type: model.APIKey, In: model.Header, Key: header}
}

// requestWith takes a query such as "?k=1", or headers such as "K: 1".
func requestWith(lines ...string) *http.Request {
	r := httptest.NewRequest(http.MethodGet, "/", nil)
	for _, line := range lines {
		if name, value, isHeader := strings.Cut(line, ": "); isHeader {
			r.Header.Add(name, value)
		} else {
			r.URL.RawQuery = strings.TrimPrefix(line, "?")
		}
	}
	return r
}

func TestCredentials(t *testing.T) {
	const auth = "Authorization: "
	for _, tc := range []struct {
		scheme model.Scheme
		sent   string
		want   Credential
		found  finding
	}{
		{bearer, auth + "bearer  a.b=", Credential{Token: "a.b="}, present},
		{bearer, auth + "Bearerx a", Credential{}, absent},
		{bearer, auth + "Bearer", Credential{}, malformed},
		{bearer, auth + "Bearer a b", Credential{}, malformed},
		{bearer, auth + "Bearer a\n" + auth + "Bearer a", Credential{}, malformed},
		{basic, auth + "BASIC  YTpiOmM=", Credential{Username: "a", Password: "b:c"}, present},
		{basic, auth + "Basic Og==", Credential{}, present},
		{basic, auth + "Basic YQ==", Credential{}, malformed},
		{basic, auth + "Basic YTpi!", Credential{}, malformed},
		{basic, auth + "Bearer YTpi", Credential{}, absent},
		{keyIn("x-key"), "X-KEY: a b", Credential{Token: "a b"}, present},
		{keyIn("x-key"), "X-Key: ", Credential{}, malformed},
		{keyIn("x-key"), "?x-key=a", Credential{}, absent},
		{inQuery, "?a=1&k=a%2Bb", Credential{Token: "a+b"}, present},
		{inQuery, "?k=a&k=b", Credential{}, malformed},
		{inQuery, "?K=a", Credential{}, absent},
		{inCookie, `Cookie: j=1; k="a"; k=b`, Credential{Token: "a"}, present},
		{inCookie, "Cookie: kk=a", Credential{}, absent},
	} {
		got, found := credentialFor(&tc.scheme, requestWith(strings.Split(tc.sent, "\n")...))
		if got != tc.want || found != tc.found {
			t.Errorf("%s, %q: got %+v, %d, want %+v, %d", tc.scheme.Name, tc.sent, got, found, tc.want, tc.found)
		}
	}
}

func FuzzCredential(f *testing.F) {
	f.Add("Basic YTpi")
	f.Add("Bearer a")
	f.Fuzz(func(t *testing.T, value string) {
		r := requestWith("Authorization: " + value)
		got, found := credentialFor(&basic, r)
		if username, password, ok := r.BasicAuth(); ok && (found != present || got != Credential{Username: username, Password: password}) {
			t.Errorf("got %+v, and net/http %q and %q", got, username, password)
		}
		got, found = credentialFor(&bearer, r)
		if (found == present) != (got.Token != "") || !strings.Contains(value, got.Token) || strings.ContainsAny(got.Token, " \t") {
			t.Errorf("got %+v, %d", got, found)
		}
	})
}

func TestChallenges(t *testing.T) {
	for _, tc := range []struct {
		realm   string
		schemes []model.Scheme
		want    []string
	}{
		{"", nil, []string{`Bearer realm="api"`}},
		{"a\"\\\r\n\x1f ~\x7fé", []model.Scheme{bearer, bearer}, []string{`Bearer realm="a\"\\??? ~??"`}},
		{"r", []model.Scheme{basic, inQuery}, []string{`Basic realm="r", charset="UTF-8"`, `ApiKey realm="r", in="query", name="k"`}},
	} {
		if got := Challenges(tc.realm, tc.schemes); !slices.Equal(got, tc.want) {
			t.Errorf("got %q, want %q", got, tc.want)
		}
	}
}

// A holder has the one scope that is its token.
type holder string

func (h holder) HasScope(scope string) bool { return string(h) == scope }

// gateOf reads requirements such as "a+b:scope". Those that are "" have no needs.
// Each scheme is a key in the header of its name, and that called "own" has no function.
func gateOf(t *testing.T, requirements ...string) *Gate {
	verify := func(_ *http.Request, sent Credential) (any, error) {
		return holder(sent.Token), map[string]error{"bad": errors.New("bad"), "banned": errors.Forbidden}[sent.Token]
	}
	function := Authenticator{Verify: verify, PrincipalType: reflect.TypeFor[holder]()}
	var act model.Action
	for _, text := range requirements {
		var requirement model.Requirement
		for need := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '+' }) {
			words := strings.Split(need, ":")
			requirement = append(requirement, model.Need{Scheme: keyIn(words[0]), Scopes: words[1:]})
		}
		act.Security = append(act.Security, requirement)
	}
	gate, mistakes := NewGate(&model.API{}, &act, map[string]Authenticator{"a": function, "b": function, "own": {}})
	if mistakes != nil {
		t.Fatal(mistakes)
	}
	return gate
}

func TestAdmit(t *testing.T) {
	for _, tc := range []struct{ requirements, sent, want string }{
		{"a", "a: 1", "[1]"},
		{"a", "b: 1", "401"},
		{"a", "a: bad", "401"},
		{"a", "a: banned", "403"},
		{"a|b", "a: 1,b: 2", "[1]"},
		{"a|b", "a: banned,b: 2", "[2]"},
		{"a|b", "a: bad,b: banned", "403"},
		{"a+b", "a: 1,b: 2", "[1 2]"},
		{"a+b", "b: 2", "401"},
		{"a:x", "a: x", "[x]"},
		{"a:x:y", "a: x", "403"},
		{"a:x|a:y", "a: y", "[y]"},
		{"a:x|b", "a: y,b: bad", "403"},
		{"a+b:x", "a: x,b: y", "403"},
		{"|a", "a: 1", "[1]"},
		{"a|", "", "[]"},
		{"a|", "a: bad", "401"},
		{"a|", "a: 1,a: 2", "401"},
		{"a:x|", "a: y", "[]"},
		{"a+b|", "a: 1", "[]"},
		{"own:x+a", "a: 1", "[1]"},
		{"own+a", "own: 1", "401"},
		{"own:x|a", "own: 1", "[]"},
		{"own|a", "a: 1", "[1]"},
		{"own|a", "own: ", "401"},
		{"own|a", "", "401"},
	} {
		principals, err := gateOf(t, strings.Split(tc.requirements, "|")...).Admit(requestWith(strings.Split(tc.sent, ",")...))
		got := fmt.Sprint(principals)
		if err != nil {
			got = fmt.Sprint(errors.ProblemOf(err).Status)
		}
		if got != tc.want {
			t.Errorf("%q with %q: got %s, want %s", tc.requirements, tc.sent, got, tc.want)
		}
	}
	if gateOf(t, "own") != nil {
		t.Error("there is a gate with nothing to enforce")
	}
}

func TestADenialHasItsCauseForTheLogAlone(t *testing.T) {
	_, err := gateOf(t, "a").Admit(requestWith("a: bad"))
	if detail := errors.ProblemOf(err).Issues[0].Detail; !strings.HasSuffix(err.Error(), ": bad") || detail != "The credential is not valid" {
		t.Errorf("the log gets %q, and the client %q", err, detail)
	}
}

func TestWhatADenialSays(t *testing.T) {
	const (
		toBearer = `Bearer realm="api"`
		toBasic  = `Basic realm="api", charset="UTF-8"`
		toKey    = `ApiKey realm="api", in="query", name="k"`
		asBearer = "Authorization: Bearer a"
	)
	var act model.Action
	for _, scheme := range []model.Scheme{bearer, basic, inQuery} {
		act.Security = append(act.Security, model.Requirement{{Scheme: scheme, Scopes: []string{"x", "y"}}})
	}
	for _, tc := range []struct {
		sent       string
		failure    error
		detail     string
		challenges []string
	}{
		{"", nil, "A credential is required", []string{toBearer, toBasic, toKey}},
		{asBearer, nil, "The credential lacks a scope", []string{toBearer + `, error="insufficient_scope", scope="x y"`}},
		{"?k=a", nil, "The credential lacks a scope", nil},
		{"Authorization: Basic YTpi", nil, "The credential lacks a scope", nil},
		{asBearer, io.EOF, "The credential is not valid", []string{toBearer + `, error="invalid_token"`, toBasic, toKey}},
		{"?k=a", errors.Unauthorized.WithDetail("Expired"), "Expired", []string{toBearer, toBasic, toKey}},
	} {
		function := Authenticator{func(*http.Request, Credential) (any, error) { return holder("x"), tc.failure }, reflect.TypeFor[holder]()}
		gate, _ := NewGate(&model.API{}, &act, map[string]Authenticator{"bearer": function, "basic": function, "query": function})
		_, err := gate.Admit(requestWith(tc.sent))
		var denial *Denial
		if !errors.As(err, &denial) || errors.ProblemOf(err).Issues[0].Detail != tc.detail || !slices.Equal(denial.Challenges, tc.challenges) {
			t.Fatalf("%+v: got %#v", tc, err)
		}
		if tc.failure == nil && err.Error() != denial.Unwrap().Error() {
			t.Errorf("%+v: the log gets %q", tc, err)
		}
	}
}

func TestTheMistakesOfAGate(t *testing.T) {
	plain := Authenticator{func(*http.Request, Credential) (any, error) { return 1, nil }, reflect.TypeFor[int]()}
	for _, tc := range []struct {
		scopes    []string
		functions map[string]Authenticator
		want      string
	}{
		{nil, nil, "nothing enforces"},
		{nil, map[string]Authenticator{"bearer": plain}, ""},
		{[]string{"x"}, map[string]Authenticator{"bearer": plain}, "needs a method HasScope"},
		{[]string{"x"}, map[string]Authenticator{"bearer": {}}, ""},
	} {
		act := model.Action{Security: []model.Requirement{{{Scheme: bearer, Scopes: tc.scopes}}}}
		_, mistakes := NewGate(&model.API{}, &act, tc.functions)
		if (mistakes == nil) != (tc.want == "") || !strings.Contains(strings.Join(mistakes, ""), tc.want) {
			t.Errorf("got %q, want %q", mistakes, tc.want)
		}
	}
}
