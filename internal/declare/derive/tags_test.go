package derive_test

import (
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
)

func TestTagsGivePlaces(t *testing.T) {
	type input struct {
		ID     int    `param:"id" json:"-"`
		Trace  string `header:"X-Trace"`
		DryRun bool   `query:"dry"`
		Limit  int    `query:"limit" json:"max"`
		Title  string `json:"title" form:"heading"`
		Owner  int
	}
	places := func(route string) string {
		var found []string
		for _, field := range inputOf(t, route, c.FromTags[input]()).Get("shape").Members {
			found = append(found, field.Key+":"+field.Value.Get("in").Text)
		}
		return strings.Join(found, " ")
	}
	for route, want := range map[string]string{
		"POST /:id": "id:path X-Trace:header dry:query max:body title:body Owner:body",
		"GET /:id":  "id:path X-Trace:header dry:query max:query title:query",
	} {
		if got := places(route); got != want {
			t.Errorf("%s: got %s, want %s", route, got, want)
		}
	}
	send := serving[input](t, "GET /:id", c.FromTags[input]())
	const want = `{"Trace":"t","DryRun":true,"max":2,"title":"a","Owner":0}`
	if got := send("/1?dry=1&limit=2&heading=a", "X-Trace", "t"); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	wantOutcomes(t, send, map[string]string{"/1?Owner=7": "field_unknown/Owner"})
}

func TestMistakesInPlaces(t *testing.T) {
	type filter struct {
		Text string `query:"q"`
	}
	for want, input := range map[string]c.Member{
		`add param:"id"`: c.FromTags[struct {
			ID int `json:"id"`
		}](),
		`has no parameter "key"`: c.FromTags[struct {
			Key int `param:"key"`
		}](),
		"embed the struct": c.FromTags[struct{ Filter filter }](),
	} {
		if err := apiOf("PUT /:id", action.Input(input)).Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestDefaultsFillWhatIsLeftOut(t *testing.T) {
	type paging struct {
		Size int `json:"size" default:"20" validate:"min=1"`
	}
	type input struct {
		Sort   string  `json:"sort" default:"new"`
		Note   *string `json:"note" default:"none"`
		Paging paging  `json:"paging"`
	}
	wantOutcomes(t, serving[input](t, "POST /", c.FromTags[input]()), map[string]string{
		`/ {}`:                        `{"sort":"new","note":"none","paging":{"size":20}}`,
		`/ {"sort":null,"note":null}`: `{"sort":"new","note":null,"paging":{"size":20}}`,
		`/ {"sort":"","paging":{}}`:   `{"sort":"","note":"none","paging":{"size":20}}`,
		`/ {"paging":{"size":0}}`:     `number_too_small/paging/size`,
	})
}

type account struct {
	Name     string `json:"name,omitempty" validate:"required"`
	Password string `json:"password,omitempty" validate:"required"`
	Confirm  string `json:"confirm,omitempty" validate:"eqfield=Password"`
	From     int    `json:"from,omitempty"`
	To       int    `json:"to,omitempty" validate:"gtefield=From"`
	Phone    string `json:"phone,omitempty" validate:"required_without=Name"`
}

func TestPickOmitAndPartialKeepTheComparisonsThatStillApply(t *testing.T) {
	whole := c.FromTags[account]()
	wantOutcomes(t, serving[account](t, "POST /", whole.Pick("password", "confirm")), map[string]string{
		`/ {"password":"a","confirm":"a"}`: `{"password":"a","confirm":"a"}`,
		`/ {"password":"a"}`:               "value_invalid/confirm",
	})
	wantOutcomes(t, serving[account](t, "POST /", whole.Omit("password")), map[string]string{
		`/ {"name":"a","confirm":"b"}`: `{"name":"a","confirm":"b"}`,
		`/ {"name":"a","from":1}`:      "value_invalid/to",
	})
	wantOutcomes(t, serving[account](t, "POST /", whole.Partial()), map[string]string{
		`/ {}`:                `{}`,
		`/ {"from":2}`:        `{"from":2}`,
		`/ {"from":2,"to":1}`: "value_invalid/to",
		`/ {"name":""}`:       "string_too_short/name",
		`/ {"password":"a"}`:  "value_invalid/confirm",
	})
}

func TestAnOptKeepsItsThreeStates(t *testing.T) {
	type change struct {
		Name c.Opt[string] `json:"name,omitzero" validate:"min=2"`
		Site c.Opt[string] `json:"site,omitzero" validate:"omitempty,url"`
		From c.Opt[int]    `json:"from,omitzero"`
		To   c.Opt[int]    `json:"to,omitzero" validate:"gtfield=From"`
	}
	wantOutcomes(t, serving[change](t, "PATCH /", c.FromTags[change]()), map[string]string{
		`/ {}`:                `{}`,
		`/ {"site":null}`:     `{"site":null}`,
		`/ {"site":""}`:       `{"site":""}`,
		`/ {"site":"a:"}`:     "value_invalid/site",
		`/ {"name":null}`:     "value_null/name",
		`/ {"to":0}`:          `{"to":0}`,
		`/ {"from":0,"to":0}`: "value_invalid/to",
	})
}

func TestTheAppsOwnRules(t *testing.T) {
	type handle string
	type input struct {
		Slug  string   `json:"slug,omitempty" validate:"omitempty,slug,max=3"`
		Names []handle `json:"names,omitempty" validate:"dive,not=root"`
		Code  string   `json:"code,omitempty" validate:"omitempty,code,startswith=A"`
		Step  int      `json:"step,omitempty" validate:"omitempty,even"`
		Email string   `json:"email,omitempty" validate:"unheard_of"`
	}
	object := c.FromTags[input](
		c.Rule("slug", c.String().Pattern("^[a-z]+$")),
		c.Rule("code", c.Ref("code")),
		c.Rule("even", c.Integer().MultipleOf(2)),
		c.RuleFunc("not", func(name, refused string) error {
			if name == refused {
				return errors.Invalid("reserved", "Is reserved")
			}
			return nil
		}),
		c.Optional("email", c.String().Max(1)),
	)
	code := c.Define("code", c.String().Min(2))
	wantOutcomes(t, serving[input](t, "POST /", code, object), map[string]string{
		`/ {"slug":"","code":"","step":0}`:    `{}`,
		`/ {"slug":"a","code":"AB","step":2}`: `{"slug":"a","code":"AB","step":2}`,
		`/ {"slug":"A","code":"A","step":1}`:  "value_invalid/slug string_too_short/code value_invalid/step",
		`/ {"slug":"abcd","code":"BB"}`:       "string_too_long/slug value_invalid/code",
		`/ {"names":["a","root"]}`:            "reserved/names/1",
		`/ {"email":"ab"}`:                    "string_too_long/email",
	})
	slug := inputOf(t, "POST /", code, object).Get("shape").Get("slug").Get("variants").Items[0]
	wantJSON(t, slug, `{'type':'string','max':3,'pattern':'^[a-z]+$'}`)
}

func TestMistakesInTheAppsOwnRules(t *testing.T) {
	type input struct {
		V int `validate:"own=1"`
	}
	for want, option := range map[string]c.TagOption{
		"has a function for string, not for int": c.RuleFunc("own", func(string, string) error { return nil }),
		`the function of the rule "own" is nil`:  c.RuleFunc[int]("own", nil),
		"failed on a zero or empty value: panic": c.RuleFunc("own", func(int, string) error { panic("no zero") }),
		"takes no parameter":                     c.Rule("own", c.Integer()),
		`"dive" can't be the name of a rule`:     c.Rule("dive", c.Integer()),
		"FromTags was given nil":                 nil,
		`has no field "" to override`:            c.FieldMember{},
	} {
		if err := apiOf("POST /", action.Input(c.FromTags[input](option))).Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestAComparisonAfterDivePointsAtTheItem(t *testing.T) {
	type input struct {
		Tags []string `json:"tags" validate:"dive,nefield=Name"`
		Name string   `json:"name"`
	}
	wantOutcomes(t, serving[input](t, "POST /", c.FromTags[input]()), map[string]string{`/ {"name":"a","tags":["b","a"]}`: "value_invalid/tags/1"})
}

func TestANullItemRepeatsAZero(t *testing.T) {
	type input struct {
		IDs   []int    `json:"ids" validate:"unique"`
		Names []string `json:"names" validate:"unique,dive,omitempty,min=2"`
	}
	wantOutcomes(t, serving[input](t, "POST /", c.FromTags[input]()), map[string]string{
		`/ {"ids":[1,null],"names":[null]}`:    `{"ids":[1,0],"names":[""]}`,
		`/ {"ids":[0,null],"names":[null,""]}`: "value_invalid/ids value_invalid/names",
	})
}
