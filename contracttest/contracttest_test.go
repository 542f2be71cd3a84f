package contracttest_test

import (
	"fmt"
	"iter"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/contracttest"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/testkit/testapi"
	"github.com/stipule-go/stipule/internal/tools/mock"
	"github.com/stipule-go/stipule/middleware/serve"
)

func TestRunPassesASoundServer(t *testing.T) {
	api, handler := shop("")
	if unreached := contracttest.Run(t, api, handler, token, contracttest.Known("items.show.id", knownID)); unreached != nil {
		t.Errorf("never succeeded: %v", unreached)
	}
	if unreached := contracttest.Run(t, api, handler); !slices.Equal(unreached, []string{"items.create", "items.show"}) {
		t.Errorf("without the token and the id, got %v", unreached)
	}
}

// The mock's answers and the made-up requests prove each other.
func TestRunPassesTheMock(t *testing.T) {
	corners := action.NewAPI("Corners", "1", c.Define("negation", c.Union(
		c.Object(c.Field("not", c.Ref("negation").Nullable().Default(map[string]int{"n": 1}).DefaultOnNull())), c.Object(c.Field("n", c.Integer())))))
	corners.Route(http.MethodGet, "/", action.New(c.New("corners"), "show", action.Output(
		c.Field("deep", c.Array(c.Ref("negation")).Min(300)), c.Field("emails", c.Array(c.String().EnforceFormat("email")).Unique().Min(20)),
		c.Field("content_type", c.String()).In(c.Header))))
	apis := []*action.API{testapi.Everything(), corners}
	for seed := range uint64(15) {
		apis = append(apis, testapi.Random(seed))
	}
	for _, api := range apis {
		handler, err := mock.New(api, mock.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if unreached := contracttest.Run(t, api, handler, contracttest.Seed(7)); unreached != nil {
			t.Errorf("never succeeded: %v", unreached)
		}
	}
}

// faults has each fault that shop can plant, with what Run must say about it.
var faults = map[string][]string{
	"wrong type":          {"body /quantity: type_invalid"},
	"missing field":       {"body /name: field_missing"},
	"leaked field":        {"body /cost: field_unknown"},
	"unlisted enum value": {"body /size: value_invalid"},
	"null for an array":   {"body /tags: value_null"},
	"missing header":      {"header /location: field_missing"},
	"wrong media type":    {`the Content-Type is "text/plain"`},
	"undeclared status":   {"the status 202 is not declared"},
	"undeclared error":    {`the error "no_such_item" is not in raises`},
	"crash at a boundary": {"panicked", "/quantity: the greatest value", `"quantity":100`},
	"500 on one variant":  {"the server failed with 500", `"by":"post"`},
	"500 on odd text":     {"the server failed with 500", `--data-raw '{"name":"😀","quantity":1}'`, "(seed 1)", "-H 'Authorization: …'"},
	"stricter than said":  {"a valid request was refused with 400", "/name: 20 characters"},
	"missing bound":       {"must be refused (number_too_large in body /quantity)", `"quantity":101`},
	"missing validation":  {"must be refused (type_invalid in query /verbose)", "?verbose="},
}

// Run takes a real *testing.T, so a test of its failures needs another process.
func TestRunFindsPlantedFaults(t *testing.T) {
	const variable = "PLANTED_FAULT"
	if fault := os.Getenv(variable); fault != "" {
		api, handler := shop(fault)
		contracttest.Run(t, api, handler, token, contracttest.Known("id", knownID))
		return
	}
	for fault, wants := range faults {
		t.Run(fault, func(t *testing.T) {
			child := exec.Command(os.Args[0], "-test.run=^TestRunFindsPlantedFaults$")
			child.Env = append(os.Environ(), variable+"="+fault)
			output, err := child.CombinedOutput()
			for _, want := range append(wants, "--- FAIL: TestRunFindsPlantedFaults/items.", "curl ") {
				if err == nil || !strings.Contains(string(output), want) {
					t.Errorf("want a failure with %q, got %v:\n%s", want, err, output)
				}
			}
		})
	}
}

// A spy is a test whose failures are collected.
type spy struct {
	testing.TB
	said []string
}

func (s *spy) Logf(format string, args ...any) { s.said = append(s.said, fmt.Sprintf(format, args...)) }

func (s *spy) Errorf(format string, args ...any) { s.Logf("FAIL "+format, args...) }

func (s *spy) Fatalf(format string, args ...any) {
	s.Errorf(format, args...)
	runtime.Goexit()
}

func wantSaid(t *testing.T, want string, test func(testing.TB)) {
	t.Helper()
	var done sync.WaitGroup
	s := &spy{TB: t}
	done.Go(func() { test(s) })
	done.Wait()
	if said := strings.Join(s.said, "\n"); !strings.Contains(said, want) || strings.HasPrefix(said, "FAIL") != strings.HasPrefix(want, "FAIL") {
		t.Errorf("want %q, got: %s", want, said)
	}
}

func TestClient(t *testing.T) {
	client := func(t testing.TB, fault string) *contracttest.Client {
		api, handler := shop(fault)
		return contracttest.NewClient(t, api, handler, token)
	}
	var item struct{ Name string }
	client(t, "").Send(http.MethodPost, "/items", url.Values{"name": {"a"}, "quantity": {"1"}}).WantStatus(http.StatusCreated).Decode(&item)
	if client(t, "").Send(http.MethodGet, "/items/1", nil).WantIssue("not_found", ""); item.Name != "a" {
		t.Errorf("got %+v", item)
	}
	wantSaid(t, "FAIL POST /items: the answer breaks the contract of items.create: body /cost", func(t testing.TB) {
		client(t, "leaked field").Send(http.MethodPost, "/items", map[string]any{"name": "a", "quantity": 1})
	})
	wantSaid(t, "FAIL POST /items: want the issue value_null at \"/name\"; got status 400 with 2 issues\n  field_missing at \"/name\"", func(t testing.TB) {
		client(t, "").Send(http.MethodPost, "/items", `{}`).WantIssue("field_missing", "/quantity").WantIssue("value_null", "/name")
	})
	wantSaid(t, "FAIL GET /items/1: got status 404, want 200", func(t testing.TB) { client(t, "").Send(http.MethodGet, "/items/1", nil).WantStatus(http.StatusOK) })
	wantSaid(t, "FAIL GET /itemz: no action", func(t testing.TB) { client(t, "").Send(http.MethodGet, "/itemz", nil) })
}

func TestCompare(t *testing.T) {
	file := filepath.Join(t.TempDir(), "new", "contract.json")
	comparing := func(most int) func(testing.TB) {
		api := action.NewAPI("Test", "1")
		api.Route(http.MethodPost, "/", action.New(c.New("items"), "create", action.Input(c.Field("name", c.String().Max(most)))))
		return func(t testing.TB) { contracttest.Compare(t, api, file) }
	}
	t.Setenv("STIPULE_UPDATE", "")
	wantSaid(t, "FAIL "+file+" does not exist", comparing(10))
	t.Setenv("STIPULE_UPDATE", "1")
	wantSaid(t, "wrote", comparing(10))
	t.Setenv("STIPULE_UPDATE", "")
	wantSaid(t, "", comparing(10))
	wantSaid(t, "safe      POST / body name: changed max from 10 to 20", comparing(20))
	wantSaid(t, "FAIL the API differs from "+file+":\n  breaking  POST / body name", comparing(5))
}

// What HTTP makes of a GET needs no declaration, if the request has asked for it.
func TestClientTakesWhatARequestAsksFor(t *testing.T) {
	api := action.NewAPI("Test", "1")
	api.Route(http.MethodGet, "/price", action.Define("price", action.Output(c.Field("cents", c.Integer()))))
	for _, tc := range []struct {
		method, header string
		status         int
		want           string
	}{
		{http.MethodHead, "Accept", http.StatusOK, ""},
		{http.MethodGet, "Accept", http.StatusOK, "FAIL GET /price: the answer breaks the contract"},
		{http.MethodGet, "If-None-Match", http.StatusNotModified, ""},
		{http.MethodGet, "If-Modified-Since", http.StatusNotModified, ""},
		{http.MethodGet, "Accept", http.StatusNotModified, "FAIL GET /price: the answer breaks the contract of price: the status 304"},
	} {
		bodiless := http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(tc.status) })
		r := httptest.NewRequest(tc.method, "/price", nil)
		r.Header.Set(tc.header, "*")
		wantSaid(t, tc.want, func(t testing.TB) { contracttest.NewClient(t, api, bodiless).Do(r) })
	}
}

func TestAStreamMayEndInAnErrorThatIsRaised(t *testing.T) {
	for ending, want := range map[error]string{
		errors.Conflict: "",
		errors.NotFound: "FAIL GET /: the answer breaks the contract of watch: the stream has ended in an error event",
	} {
		api, mux := action.NewAPI("Test", "1"), http.NewServeMux()
		watch := action.Define("watch", action.Output(action.Events(c.Integer())), action.Raises(errors.Conflict))
		serve.Handle(serve.NewMux(mux, api), "GET /", watch, func(*http.Request, struct{}) (iter.Seq2[int, error], error) {
			return func(yield func(int, error) bool) { yield(0, ending) }, nil
		})
		wantSaid(t, want, func(t testing.TB) { contracttest.NewClient(t, api, mux).Send(http.MethodGet, "/", nil) })
	}
}
