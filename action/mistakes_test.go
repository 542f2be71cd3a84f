package action_test

import (
	"math"
	"net/http"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
)

func TestMistakesInAType(t *testing.T) {
	object := c.Object(c.Field("name", c.String()))
	for want, typ := range map[string]c.Type{
		`"addrez" is not in scope; did you mean "address"?`:  c.Ref("addrez"),
		`it is defined in contract "posts", action "create"`: c.Ref("result"),
		"no value meets both min 5 and max 1":                c.String().Min(5).Max(1),
		"no value meets both min 1 and max 1":                c.Number().ExclusiveMin(1).Max(1),
		"no integer between min and max is a multiple of 1":  c.Integer().ExclusiveMin(1).ExclusiveMax(2),
		"is a multiple of 5":                                 c.Decimal().Min("1").Max("4").MultipleOf("5"),
		"must be whole and not negative":                     c.Array(c.String()).Min(-1),
		"multiple_of must be above zero":                     c.Integer().MultipleOf(0),
		`the bound "1,5" is not a number`:                    c.Decimal().Min("1,5"),
		`the bound "NaN" is not a number`:                    c.Number().Max(math.NaN()),
		`cannot be "emial"; use one of date`:                 c.String().Format("emial"),
		`the default "b" breaks its own type`:                c.Enum("a").Default("b"),
		`the default {"naem":"x"} breaks its own type`:       object.Default(map[string]string{"naem": "x"}),
		"the default has no JSON form":                       c.Unknown().Default(func() {}),
		"the example 1 breaks its own type":                  c.Integer().Min(2).Example(1),
		`the enum value "long" breaks its own type`:          c.Enum("ok", "long").Max(2),
		"the enum is empty":                                  c.Enum[string](),
		`the enum value "a" stands twice`:                    c.Enum("a", "a"),
		"meets both unique and min 3":                        c.Array(c.Boolean()).Unique().Min(3),
		"the union is empty":                                 c.Union(),
		"default_on_null needs a default":                    c.String().DefaultOnNull(),
		"unique and comma are for arrays of scalars":         c.Array(object).Unique(),
		`both have the wire name "a"`:                        c.Object(c.Field("a", c.String()), c.Field("b", c.String()).As("a")),
		"the field is declared twice":                        c.Object(c.Field("a", c.String()), c.Field("a", c.String())),
		`only a top-level field of an input or output takes`: c.Object(c.Field("a", c.String()).In(c.Query)),
		`the tag "a" is used twice`:                          c.Discriminated("kind", c.Variant("a", object), c.Variant("a", object)),
		"a tagged variant must be an object":                 c.Discriminated("kind", c.Variant("a", c.String())),
		`cannot hold its tag "a"`:                            c.Discriminated("kind", c.Variant("a", c.Object(c.Field("kind", c.Literal("b"))))),
		`Pick names the field "nam", which the object lacks`: object.Pick("nam"),
		"need an object, not a string":                       c.Object(c.Extend(c.String())),
		"the type is nil":                                    c.Array(nil),
		"a zero value":                                       c.StringType{}.Min(1),
		"the check function is nil":                          c.Check[string](c.String(), nil),
		"From needs a struct":                                c.From[int](),
		"From has no type for chan int":                      c.From[struct{ C chan int }](),
		`has no field "nme" to override`:                     c.From[struct{ Name string }](c.Field("nme", c.String())),
	} {
		t.Run(want, func(t *testing.T) {
			api := apiWith(c.Define("address", object), action.Input(c.Field("v", typ)), action.Output(c.Define("result", object)))
			wantError(t, api.Check(), "1 mistake", want, "action/mistakes_test.go:", `contract "posts", action "create", input, field "v"`)
		})
	}
}

func TestMistakesInAnAction(t *testing.T) {
	text, all := c.String(), func(options ...action.Option) []action.Option { return options }
	for want, options := range map[string][]action.Option{
		"defined twice in one scope":         all(c.Define("a", text), c.Define("a", text)),
		"a → b → a only leads back":          all(c.Define("a", c.Ref("b")), c.Define("b", c.Ref("a"))),
		"a → a only leads back":              all(c.Define("a", c.Union(c.Ref("a"), text))),
		"without end":                        all(c.Define("a", c.Object(c.Field("next", c.Ref("a"))))),
		"default that only leads back":       all(c.Define("a", c.Object(c.Field("next", c.Ref("a").Nullable().Default(struct{}{}))))),
		"derived from a type that contains":  all(c.Define("a", c.Object(c.Optional("next", c.Ref("a").Partial())))),
		`has no parameter "idd"`:             all(action.Input(c.Field("idd", text).In(c.Path))),
		"so it can't be in the query":        all(action.Input(c.Field("id", text).In(c.Query))),
		`"title" can't be in the body too`:   all(action.Input(c.Field("all", text).In(c.Payload), c.Field("title", text))),
		"a header can't hold an object":      all(action.Input(c.Field("h", c.Record(text)).In(c.Header))),
		"a path can't hold an object":        all(action.Input(c.Field("id", c.Array(c.Object())))),
		"no valid cookie name":               all(action.Input(c.Field("a b", text).In(c.Cookie))),
		`both have the wire name "X-A"`:      all(action.Input(c.Field("x_a", text).In(c.Header), c.Field("b", text).In(c.Header).As("X-A"))),
		`cannot be "text/csv"`:               all(action.Input(c.Field("a", text), action.MediaTypes("text/csv"))),
		"an input has no status":             all(action.Input(action.Status(http.StatusOK))),
		`"in" of an output cannot be "query`: all(action.Output(c.Field("a", text).In(c.Query))),
		"status 204 has no body":             all(action.Output(action.Status(http.StatusNoContent), c.Field("a", text))),
		"errors go in raises":                all(action.Output(action.Status(http.StatusNotFound))),
		`no security scheme "token"`:         all(action.Security("token")),
		"a status from 400 to 599":           all(action.Raises(errors.Define("fine", http.StatusOK, ""))),
		"stands for both 404 and 410":        all(action.Raises(errors.Define("not_found", http.StatusGone, ""))),
		"Raises was given nil":               all(action.Raises(nil)),
		"at most 1000":                       all(action.Limit(action.Limits{Depth: 1001})),
	} {
		t.Run(want, func(t *testing.T) { wantError(t, apiWith(options...).Check(), "1 mistake", want, "_test.go:") })
	}
}

func TestAllMistakesAtOnce(t *testing.T) {
	posts, api := c.New("posts"), action.NewAPI("Test", "", action.KeyFormat("shouting"))
	api.Route(http.MethodGet, "/posts/:id", action.New(posts, "show", action.Input(c.Field("a", c.Ref("nowhere")), c.Field("b", c.Enum[string]()))))
	api.Route(http.MethodGet, "/posts/:slug", action.New(posts, "show"))
	api.Route("FETCH", "/posts/{id}", action.New(c.New("posts"), "fetch"))
	api.Route(http.MethodGet, "/nil", nil)
	wantError(t, api.Check(), "9 mistakes", "shouting", "nowhere", "enum is empty",
		"also that of posts.show", "used twice", "FETCH", "write a parameter as :name", "is nil")
}

func TestPatternsMustSuitGoAndJavaScript(t *testing.T) {
	for language, patterns := range map[string][]string{
		"":           {`^[a-z\d_-]+$`, `(?<year>\d{4})(?:-\d\d)?`, `\p{L}\P{Lu}\x41\/\.`, `[\]\-^]`, `[^\s]\S.`, `é{1,2}?`},
		"Go":         {`(?!a)`, `(a)\1`, `\u0041`, `[`, `a{1001}`},
		"JavaScript": {`(?i)a`, `(?P<n>a)`, `\Aa\z`, `[[:alpha:]]`, `\pL`, `\p{Greek}`, `\x{41}`, `\-`, `\_`, `a{`, `a]`, `[]a]`, `[\w-a]`, `^*`, `\Q.\E`, `\012`},
	} {
		for _, pattern := range patterns {
			if err := apiWith(action.Input(c.Field("v", c.String().Pattern(pattern)))).Check(); language != "" {
				wantError(t, err, "not readable by "+language)
			} else if err != nil {
				t.Error(err)
			}
		}
	}
}
