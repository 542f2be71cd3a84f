package probe

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/verify"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// routes has the options of actions by route, such as "GET /pets".
type routes map[string][]action.Option

// resolve returns an API whose actions are named like their routes, and are
// declared in alphabetical order.
func resolve(t *testing.T, declared routes, options ...action.APIOption) *model.API {
	t.Helper()
	api := action.NewAPI("Test", "1", options...)
	for _, route := range slices.Sorted(maps.Keys(declared)) {
		method, path, _ := strings.Cut(route, " ")
		api.Route(method, path, action.Define(route, declared[route]...))
	}
	resolved, err := registry.Model(api)
	if err != nil {
		t.Fatal(err)
	}
	return resolved
}

func proberOf(api *model.API, handler http.HandlerFunc) *Prober {
	return &Prober{
		API: api, Transport: HandlerTransport{handler}, Base: "http://127.0.0.1", Header: http.Header{},
		Patience: 30 * time.Second, LongestWait: 10 * time.Second,
	}
}

func runAll(t *testing.T, p *Prober) (results []Result) {
	for _, act := range p.Actions() {
		results = append(results, p.Action(t.Context(), act))
	}
	return results
}

// wantFault checks that a result has one failure with some text, or none for "".
func wantFault(t *testing.T, label string, result Result, want string) {
	t.Helper()
	if len(result.Failures) != min(len(want), 1) || !strings.Contains(fmt.Sprint(result.Failures), want) {
		t.Errorf("%s: want the fault %q, got %v", label, want, result.Failures)
	}
}

func sendJSON(w http.ResponseWriter, status int, body string) {
	w.Header().Set("Content-Type", model.JSON)
	w.WriteHeader(status)
	fmt.Fprint(w, body)
}

func sendError(w http.ResponseWriter, status int) {
	w.Header().Set("Content-Type", model.Problem)
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(errors.ProblemOf(errors.ForStatus(status)))
}

func TestJudge(t *testing.T) {
	ours := resolve(t, routes{"GET /": {action.Raises(errors.NotFound)}})
	foreign := resolve(t, routes{"GET /": {action.Answer("ok"), action.Answer("bad", action.Status(422), c.Field("why", c.String()))}}, action.OnlyDeclaredErrors())
	valid, broken, anonymous := testCase{valid: true}, testCase{breaks: "a rule"}, testCase{valid: true, anonymous: true}
	for _, tc := range []struct {
		api        *model.API
		sent       testCase
		status     int
		body, want string
	}{
		{ours, valid, 204, "", ""},
		{ours, valid, 499, "", "499 is not declared"},
		{ours, valid, 500, "\x1b[2J", `failed with 500: \x1b[2J`},
		{ours, valid, 400, "", "a valid request was refused"},
		{ours, broken, 399, "", "must be refused (a rule) got 399"},
		{ours, broken, 418, "", "418 is not declared"},
		{ours, testCase{inPath: true}, 404, "no route", ""},
		{ours, anonymous, 299, "", "let in with 299"},
		{ours, anonymous, 300, "", "300 is not declared"},
		{foreign, broken, 400, "any words", ""},
		{foreign, broken, 500, "", "failed with 500"},
		{foreign, anonymous, 401, "any words", ""},
		{foreign, valid, 400, "", "a valid request was refused"},
		{foreign, valid, 404, "", "404 is not declared"},
	} {
		answer := verify.Answer{Status: tc.status, Header: http.Header{"Content-Type": {model.JSON}}, Body: []byte(tc.body)}
		got := newTrial(proberOf(tc.api, nil), tc.api.Actions[0]).judge(tc.sent, answer).text
		if !strings.Contains(got, tc.want) || (got == "") != (tc.want == "") {
			t.Errorf("%+v with %d: got %q, want %q", tc.sent, tc.status, got, tc.want)
		}
	}
}

func TestIsSuccess(t *testing.T) {
	api := resolve(t, routes{
		"GET /a": {action.Answer("ok", action.StatusRange("2XX")), action.Answer("moved", action.Status(399)),
			action.Answer("same", action.Status(304)), action.Answer("other", action.StatusRange("default"))},
		"GET /b": {action.Answer("any", action.StatusRange("default"))},
	})
	for status, want := range map[int][2]bool{0: {}, 199: {}, 200: {true, true}, 302: {false, true}, 304: {false, true}, 399: {true, true}, 400: {}} {
		if got := [2]bool{isSuccess(api.Actions[0], status), isSuccess(api.Actions[1], status)}; got != want {
			t.Errorf("%d: got %v, want %v", status, got, want)
		}
	}
}

func TestSecuredActionsAreTriedWithoutCredentials(t *testing.T) {
	schemes := []action.APIOption{
		action.BearerAuth("token"), action.KeyAuth("header", c.Header, "X-Key"),
		action.KeyAuth("cookie", c.Cookie, "sid"), action.KeyAuth("query", c.Query, "key"),
	}
	secured := []action.Option{action.Security("token", "header", "cookie", "query"), action.Raises(errors.NotFound)}
	for _, tc := range []struct {
		name          string
		options       []action.Option
		header        http.Header
		key           *jsontree.Value
		without, with int // the statuses that the server answers
		anonymous     int // how many such requests it is to see
		want          string
	}{
		{"token", secured, http.Header{"Authorization": {"secret"}}, nil, 401, 204, 1, ""},
		{"open door", secured, http.Header{"Authorization": {"secret"}}, nil, 204, 204, 1, "let in with 204"},
		{"open door before a 404", secured, http.Header{"X-Key": {"secret"}}, nil, 404, 404, 1, "got 404, just as with them"},
		{"hidden", secured, http.Header{"X-Key": {"secret"}}, nil, 404, 204, 1, ""},
		{"cookie", secured, http.Header{"Cookie": {"theme=dark; sid=secret"}}, nil, 204, 204, 1, "-H 'Cookie: …'"},
		{"query", secured, http.Header{}, jsontree.String("secret"), 401, 204, 1, ""},
		{"optional", append(secured, action.OptionalSecurity()), http.Header{"Authorization": {"secret"}}, nil, 204, 204, 0, ""},
		{"no credential", secured, http.Header{"Cookie": {"other=secret"}}, nil, 204, 204, 0, ""},
	} {
		anonymous := 0
		p := proberOf(resolve(t, routes{"GET /": tc.options}, schemes...), func(w http.ResponseWriter, r *http.Request) {
			status := tc.with
			if !strings.Contains(fmt.Sprint(r.Header, r.URL), "secret") {
				anonymous, status = anonymous+1, tc.without
			}
			if r.URL.Query().Has("undeclared") {
				status = http.StatusBadRequest
			}
			sendError(w, status)
		})
		p.Header, p.Known = tc.header, map[string]*jsontree.Value{}
		if tc.key != nil {
			p.Known["key"] = tc.key
		}
		result := runAll(t, p)[0]
		result.Failures = slices.DeleteFunc(result.Failures, func(f Failure) bool { return f.Case == "an undeclared key" })
		wantFault(t, tc.name, result, tc.want)
		if anonymous != tc.anonymous || p.CheckKnown() != nil {
			t.Errorf("%s: %d requests had no credential, want %d", tc.name, anonymous, tc.anonymous)
		}
	}
}

// one returns an API whose one action gets just one request, a valid one.
func one(t *testing.T, options ...action.Option) *model.API {
	return resolve(t, routes{"GET /": options}, action.IgnoreUnknown())
}

func TestSecretsThatAServerRepeatsAreMasked(t *testing.T) {
	p := proberOf(one(t), func(w http.ResponseWriter, _ *http.Request) { sendJSON(w, 500, "sesame, biscuit and short") })
	p.Header = http.Header{"Authorization": {"Bearer sesame"}, "Cookie": {"a=biscuit; b=short"}}
	wantFault(t, "secrets", runAll(t, p)[0], "500: …, … and short\n")
	p.Header = http.Header{"Authorization": {"Basic bWU6c2VzYW1l"}} // me:sesame
	wantFault(t, "a password", runAll(t, p)[0], "500: …, biscuit and short\n")
}

func TestA429IsWaitedOut(t *testing.T) {
	for _, tc := range []struct {
		retryAfter string
		refusals   int
		waited     time.Duration
		stops      bool
	}{
		{"2", 1, 2 * time.Second, false},
		{"10", 1, 10 * time.Second, false},
		{"11", 1, 0, true},
		{"4", 3, 8 * time.Second, true},
		{"Sat, 01 Jan 2000 00:00:03 GMT", 1, 3 * time.Second, false},
		{"0", 2, 750 * time.Millisecond, false},
		{"1", mostRetries, mostRetries * time.Second, false},
		{"1", mostRetries + 1, mostRetries * time.Second, true},
	} {
		synctest.Test(t, func(t *testing.T) {
			start, requests := time.Now(), 0
			result := runAll(t, proberOf(one(t), func(w http.ResponseWriter, _ *http.Request) {
				requests++
				w.Header().Set("Retry-After", tc.retryAfter)
				if requests <= tc.refusals {
					w.WriteHeader(http.StatusTooManyRequests)
				}
				w.WriteHeader(http.StatusNoContent)
			}))[0]
			if time.Since(start) != tc.waited || (result.Stop != nil) != tc.stops || result.Succeeded == tc.stops || result.Failures != nil {
				t.Errorf("%+v: waited %v for %+v", tc, time.Since(start), result)
			}
		})
	}
}

func TestADeclared429IsWaitedForOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start := time.Now()
		api := one(t, action.Input(c.Optional("q", c.Unknown())), action.Raises(errors.TooManyRequests))
		result := runAll(t, proberOf(api, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Retry-After", "6")
			sendError(w, http.StatusTooManyRequests)
		}))[0]
		if time.Since(start) != 6*time.Second || result.Stop != nil || result.Failures != nil || result.Valid < 5 {
			t.Errorf("waited %v for %+v", time.Since(start), result)
		}
	})
}

func TestAServerThatHangsStopsTheRun(t *testing.T) {
	for answered := range 2 {
		synctest.Test(t, func(t *testing.T) {
			start, requests := time.Now(), 0
			p := proberOf(one(t, action.Input(c.Optional("q", c.String()))), func(w http.ResponseWriter, r *http.Request) {
				requests++
				if requests > answered {
					<-r.Context().Done()
				}
				w.WriteHeader(http.StatusNoContent)
			})
			result := runAll(t, p)[0]
			if time.Since(start) != p.Patience || result.Stop == nil || errors.Is(result.Stop, ErrNeverAnswered) != (answered == 0) || len(result.Failures) != answered {
				t.Errorf("after %d answers, waited %v for %+v", answered, time.Since(start), result)
			}
		})
	}
}

// A flakyTransport has an error for each request in turn, and then repeats the last. For nil it answers 204.
type flakyTransport struct{ errs []error }

func (f *flakyTransport) RoundTrip(*http.Request) (*http.Response, error) {
	err := f.errs[0]
	f.errs = f.errs[min(1, len(f.errs)-1):]
	if err != nil {
		return nil, err
	}
	return &http.Response{StatusCode: http.StatusNoContent, Body: http.NoBody}, nil
}

func TestWhichRequestIsBlamed(t *testing.T) {
	refused := &net.OpError{Op: "dial", Err: io.ErrClosedPipe}
	for _, tc := range []struct {
		errs        []error
		fault, stop string
	}{
		{[]error{refused}, "", "the server can't be reached: dial: io: read/write on closed pipe"},
		{[]error{io.EOF, refused}, "", "the request was: curl -i -X GET 'http://127.0.0.1/'"},
		{[]error{io.EOF, nil}, "no whole answer: EOF\n  found with: the required fields", "<nil>"},
		{[]error{nil, refused}, "found with: the required fields", "the server is gone"},
		{[]error{nil, io.EOF, refused}, "found with: every field", "the server is gone"},
	} {
		synctest.Test(t, func(t *testing.T) {
			p := proberOf(one(t, action.Input(c.Optional("q", c.Unknown()))), nil)
			p.Transport = &flakyTransport{tc.errs}
			result := runAll(t, p)[0]
			wantFault(t, fmt.Sprint(tc.errs), result, tc.fault)
			if !strings.HasSuffix(fmt.Sprint(result.Stop), tc.stop) {
				t.Errorf("%v: stopped with %v, want %s", tc.errs, result.Stop, tc.stop)
			}
		})
	}
}

func TestSummary(t *testing.T) {
	act := one(t).Actions[0]
	reached, refused := Result{Action: act, Valid: 2, Broken: 1, Succeeded: true}, Result{Action: act, Valid: 1, Statuses: []int{404}}
	const hint = "\nThese never gave their success answer, and may need a header or a known value:\n  GET / (GET /): "
	for want, results := range map[string][]Result{
		"1 action, 0 failed; 2 valid and 1 broken requests":                               {reached},
		"2 actions, 0 failed; 3 valid and 1 broken requests" + hint + "it answered [404]": {reached, refused},
		"1 action, 1 failed; 0 valid and 0 broken requests\nMost actions never succeeded (1 of 1), so this run says little about the server." +
			hint + "no valid request could be made up; give it examples": {{Action: act, Failures: []Failure{{}}}},
	} {
		if got := Summary(results); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestFindBasePath(t *testing.T) {
	api := resolve(t, routes{"POST /pets": nil}, action.Server("https://shop.example/v1", ""), action.Server("/v2", ""))
	for pattern, want := range map[string]string{"POST /pets": "", "/": "", "POST /v1/pets": "/v1", "POST /v2/pets": "/v2", "POST /v3/pets": ""} {
		mux := http.NewServeMux()
		mux.HandleFunc(pattern, func(http.ResponseWriter, *http.Request) {})
		p := proberOf(api, mux.ServeHTTP)
		p.FindBasePath(t.Context())
		if p.Base != "http://127.0.0.1"+want || (p.UnusedBasePath() == "/v1") != (want == "") {
			t.Errorf("%s: got %s, and %q is unused", pattern, p.Base, p.UnusedBasePath())
		}
	}
}

func TestCheckKnown(t *testing.T) {
	p := proberOf(resolve(t, routes{"POST /:id": {action.Input(c.Field("lines", c.Array(c.Object(c.Field("sku", c.String())))))}}), nil)
	for name, want := range map[string]string{"id": "<nil>", "sku": "<nil>", "POST /:id.sku": "<nil>", "line": `did you mean "lines"?`} {
		p.Known = map[string]*jsontree.Value{name: jsontree.Int(1)}
		if err := p.CheckKnown(); !strings.HasSuffix(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %s", name, err, want)
		}
	}
}

func TestWhichProblemsAreRefusals(t *testing.T) {
	trial := trialOf(t, routes{"GET /": nil})
	for issues, want := range map[string]bool{
		``:                         true,
		`{"code":"value_invalid"}`: true,
		`{"code":"value_invalid","meta":{"rule":"url"}}`: false,
		`{"code":"own"}`: false,
	} {
		if trial.isRefusal(verify.Answer{Status: 400, Body: []byte(`{"layer":"contract","issues":[` + issues + `]}`)}) != want {
			t.Errorf("%s: want %t", issues, want)
		}
	}
}

func TestWhyAnActionWasNotReached(t *testing.T) {
	for _, result := range []Result{{Valid: 1}, {Stop: io.EOF}} {
		if got := result.whyUnreached(); got != "it never answered a valid request" {
			t.Errorf("%+v: got %s", result, got)
		}
	}
}

func TestTheOldestAndTheNewestFixturesAreKept(t *testing.T) {
	made := fixtures{}
	for id := range mostFixtures + 2 {
		made.keep("pet", fixture{values: map[string]*jsontree.Value{"id": jsontree.Int(id)}})
	}
	var kept []*jsontree.Value
	for _, pet := range made["pet"] {
		kept = append(kept, pet.values["id"])
	}
	if got, want := fmt.Sprint(kept), "[0 1 2 3 4 5 6 7 10 11 12 13 14 15 16 17]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
