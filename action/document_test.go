package action_test

import (
	"encoding/json"
	"net/http"
	"net/netip"
	"os"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/testkit/testapi"
)

func TestDocumentsReadBackUnchanged(t *testing.T) {
	documentOf(t, testapi.Everything())
	documentOf(t, testapi.Advanced())
	documentOf(t, testapi.Foreign())
	for seed := range uint64(50) {
		documentOf(t, testapi.Random(seed))
	}
}

// The files stand for what users have committed: never change them. Each has
// every key that its format added.
func TestEachFormatStillOpensWhole(t *testing.T) {
	for _, file := range []string{"format-1.json", "format-2.json"} {
		t.Run(file, func(t *testing.T) {
			stored, err := os.ReadFile("testdata/" + file)
			if err != nil {
				t.Fatal(err)
			}
			api, err := action.ReadDocument(stored)
			if err != nil {
				t.Fatal(err)
			}
			if written, err := action.Document(api); err != nil || string(written) != string(stored) {
				t.Errorf("the document changed to\n%s\n%v", written, err)
			}
		})
	}
}

type (
	audit struct {
		CreatedAt time.Time `json:"created_at"`
		Name      int       `json:"name"` // hidden by the model's own
	}
	Owner struct {
		OwnerID uuid.UUID `json:"owner_id"`
	}
	storedModel struct {
		audit
		*Owner
		Name   string           `json:"name"`
		Secret string           `json:"-"`
		Price  *decimal.Decimal `json:"price,omitempty"`
		Big    int64            `json:"big,string"`
		Level  uint8
		Note   c.Opt[string]
		IP     netip.Addr
		Blob   []byte
		Data   json.RawMessage
		Shaped any
		Counts map[string][]float64
	}
)

func TestShorthandIsWrittenAsItsOutcome(t *testing.T) {
	base := c.String().Min(0)
	pet := c.Object(c.Field("id", c.UUID()), c.Field("age", c.Integer().Default(1)), c.Field("size", c.Ref("size").Nullable()))
	for name, tc := range map[string]struct {
		typ  c.Type
		want string
	}{
		"only what was declared": {c.Object(c.Field("a", base.Max(5)), c.Field("b", base)), `{"a":{"type":"string","min":0,"max":5},"b":{"type":"string","min":0}}`},
		"exact numbers":          {c.Object(c.Field("a", c.Decimal().Min("0.10").Default(decimal.New(1990, -2)))), `{"a":{"type":"decimal","default":19.90,"min":0.10}}`},
		"pick":                   {pet.Pick("id"), `{"id":{"type":"uuid"}}`},
		"extend and replace":     {c.Object(c.Extend(pet.Omit("size")), c.Field("id", c.Boolean())), `{"id":{"type":"boolean"},"age":{"type":"integer","default":1}}`},
		"partial drops defaults": {pet.Omit("id").Partial(), `{"age":{"type":"integer","optional":true},"size":{"type":"string","optional":true,"nullable":true,"enum":["s"]}}`},
		"lenient": {
			c.Object(c.Field("a", c.Date()), c.Field("b", c.Date()).Required(), c.Field("c", c.Date()).NotNull(), c.Field("d", c.Ref("size"))).Lenient(),
			`{"a":{"type":"date","optional":true,"nullable":true},"b":{"type":"date"},"c":{"type":"date","optional":true},` +
				`"d":{"type":"reference","to":"size","optional":true,"nullable":true,"default_on_null":true}}`,
		},
		"from a struct": {
			c.From[storedModel](c.Field("Shaped", c.Time())),
			`{"created_at":{"type":"datetime"},"owner_id":{"type":"uuid","optional":true},"name":{"type":"string"},` +
				`"price":{"type":"decimal","optional":true,"nullable":true,"quotes_optional":true},"big":{"type":"integer","quoted":true},"Level":{"type":"integer","min":0,"max":255},` +
				`"Note":{"type":"string","optional":true,"nullable":true},"IP":{"type":"string"},"Blob":{"type":"binary"},"Data":{"type":"unknown"},` +
				`"Shaped":{"type":"time"},"Counts":{"type":"record","of":{"type":"array","of":{"type":"number"}}}}`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			api := apiWith(c.Define("size", c.Enum("s").Default("s")), action.Input(c.Field("v", tc.typ)))
			if got := at(documentOf(t, api), "contracts.posts.actions.create.input.shape.v.shape"); got != tc.want {
				t.Errorf("got  %s\nwant %s", got, tc.want)
			}
		})
	}
}

func TestNamesKeepTheirMeaningAcrossScopes(t *testing.T) {
	users := c.New("users", c.Define("status", c.Enum("active")), c.Define("user", c.Object(c.Field("status", c.Ref("status")))))
	posts := c.New("posts", c.Define("status", c.Enum("draft")), c.Define("post", c.Object(c.Field("status", c.Ref("status")))))
	api := action.NewAPI("Test", "1")
	api.Route(http.MethodPost, "/posts", action.New(posts, "create",
		action.Input(c.Define("status", c.Boolean()), c.Extend(c.Ref("post")), c.Field("own", c.Ref("status")), c.Field("author", users.Ref("user")))))
	api.Route(http.MethodGet, "/users", action.New(users, "list"))
	document := documentOf(t, api)
	for path, want := range map[string]string{
		"contracts.posts.actions.create.input.shape.status.to": `"posts_status"`,
		"contracts.posts.actions.create.input.shape.own.to":    `"status"`,
		"contracts.posts.actions.create.input.shape.author.to": `"user"`,
		"types.posts_status.enum":                              `["draft"]`,
		"types.user.shape.status.to":                           `"users_status"`,
		"types.users_status.enum":                              `["active"]`,
		"contracts.users.actions.list.path":                    `"/users"`,
	} {
		if got := at(document, path); got != want {
			t.Errorf("%s is %s, want %s", path, got, want)
		}
	}
}

func TestUnreadableDocuments(t *testing.T) {
	const head = `{"stipule":1,"info":{"title":"t","version":"1"},`
	for document, want := range map[string]string{
		``:                                       "not JSON",
		head + "\n}":                             "line 2, column 1",
		`[]`:                                     "no contract document",
		`{"openapi":"3.1.0"}`:                    "this is an OpenAPI document",
		`{"stipule":3,"new":1}`:                  "format version 3",
		head + `"contract":{}}`:                  `unknown key "contract"; did you mean "contracts"?`,
		head + `"types":{},"types":{}}`:          `"types" stands twice`,
		head + `"types":{"a":{}}}`:               `type "a": the key "type" is missing`,
		head + `"types":{"a":{"type":"strng"}}}`: `did you mean "string"?`,
		head + `"types":{"a":{"type":"array"}}}`: `it needs "of"`,
		head + `"types":{"a":{"type":"date","min":"1"}}}`:                            `"min" must be a JSON number, not string`,
		head + `"types":{"a":{"type":"number","max":1e9999}}}`:                       "exponent beyond",
		head + `"types":{"a":{"type":"literal","value":null}}}`:                      "a literal's value must be",
		head + `"types":{"a":{"type":"union","variants":[{"type":"date"}],"to":1}}}`: `"to" must be a JSON string`,
		head + `"limits":{"body":0.5}}`:                                              "a whole number above zero",
		head + `"error_body":{}}`:                                                    "the type is missing",
	} {
		_, err := action.ReadDocument([]byte(document))
		wantError(t, err, want)
	}
}
