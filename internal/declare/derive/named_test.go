package derive_test

import (
	"database/sql"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
)

type (
	lineItem struct {
		SKU string `json:"sku" validate:"required"`
	}
	page[T any] struct {
		Items []T `json:"items" validate:"dive"`
	}
	comment struct {
		Text    string    `json:"text"`
		Replies []comment `json:"replies,omitempty"`
	}
	tree     map[string]tree
	branches []struct {
		More branches `validate:"dive"`
	}
	endless *endless
)

func TestNestedStructsAreNamedOnce(t *testing.T) {
	type order struct {
		First  *lineItem `json:"first"`
		Lines  page[lineItem]
		Inline struct{ N int }
	}
	short := c.Rule("required", c.String().Max(1))
	for want, parts := range map[string][]action.Part{
		"line_item page_line_item": {c.From[order](), c.Field("more", c.From[page[lineItem]]())},
		"page_line_item line_item": {c.FromTags[struct{ V page[lineItem] }](), c.Field("own", c.FromTags[order](c.Rule("unused", c.String())))},
		"line_item line_item_2":    {c.FromTags[page[lineItem]](), c.Field("own", c.FromTags[page[lineItem]](short))},
		"page_line_item sku":       {c.From[order](), c.Define("sku", c.From[lineItem]()).As("SKU")},
		"tree":                     {c.From[struct{ V tree }]()},
		"comment":                  {c.From[comment]()},
	} {
		var names []string
		for _, named := range documentOf(t, apiOf("POST /", action.Input(parts...))).Get("types").Members {
			names = append(names, named.Key)
		}
		wanted := strings.Fields(want)
		slices.Sort(names)
		slices.Sort(wanted)
		if !slices.Equal(names, wanted) {
			t.Errorf("the types are %v, want %v", names, wanted)
		}
	}
}

func TestAnOverrideHoldsInRecursionAndFindsLocalNames(t *testing.T) {
	object := c.From[comment](c.Field("text", c.Ref("text")))
	wantOutcomes(t, serving[comment](t, "POST /", c.Define("text", c.String().Min(1)), object), map[string]string{
		`/ {"text":"a","replies":[{"text":"b"}]}`: `{"text":"a","replies":[{"text":"b"}]}`,
		`/ {"text":"a","replies":[{"text":""}]}`:  "string_too_short/replies/0/text",
	})
}

func TestRecursionWithoutAStructsName(t *testing.T) {
	type input struct {
		Tree     tree     `json:"tree" validate:"max=1"`
		Branches branches `json:"branches" validate:"dive"`
	}
	const body = `{"tree":{"a":{"b":{}}},"branches":[{"More":[{"More":[]}]}]}`
	for _, object := range []c.Member{c.From[input](), c.FromTags[input]()} {
		wantOutcomes(t, serving[input](t, "POST /", object), map[string]string{"/ " + body: body})
	}
}

type touchy struct{ target *int }

func (v touchy) MarshalJSON() ([]byte, error) { return json.Marshal(*v.target) }

type masked struct{ Secret string }

func (masked) MarshalJSON() ([]byte, error) { return []byte(`{"Secret":"***"}`), nil }

func TestOddTypesAreMistakesOrAreExported(t *testing.T) {
	for want, object := range map[string]c.Member{
		"has no type for derive_test.endless": c.From[struct{ V endless }](),
		"has no type for map[bool]int":        c.From[struct{ V map[bool]int }](),
		"marshals itself as something other":  c.From[touchy](),
		"the default has no JSON form: panic": c.Field("v", c.Unknown().Default(touchy{})),
		"it was given nil":                    (*c.ObjectType)(nil),
		"FromTags needs a struct":             c.FromTags[*comment](),
		"inside another": c.From[struct {
			V string `json:",string"`
		}](),
	} {
		if err := apiOf("POST /", action.Input(object)).Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	wantJSON(t, inputOf(t, "POST /", c.From[struct{ V touchy }]()).Get("shape"), `{'V':{'type':'unknown'}}`)
	inputOf(t, "POST /", c.Field("v", c.String().Description("not \xff UTF-8")), c.Field("huge", c.Decimal().Min("1e400")))
	wantJSON(t, inputOf(t, "POST /", c.From[masked]()).Get("shape"), `{'Secret':{'type':'string'}}`)
}

func TestAnSQLNullIsAnObjectUntilItIsReplaced(t *testing.T) {
	type row struct {
		Note sql.NullString `json:"note"`
	}
	const filled = `{"note":{"String":"a","Valid":true}}`
	wantOutcomes(t, serving[row](t, "POST /", c.FromTags[row]()), map[string]string{"/ " + filled: filled})
	wantOutcomes(t, serving[row](t, "POST /", c.FromTags[row](c.Field("note", c.String().Nullable()))), map[string]string{
		`/ {"note":"a"}`:  filled,
		`/ {"note":null}`: `{"note":{"String":"","Valid":false}}`,
	})
}

type login struct {
	Password string `json:"password" validate:"required"`
}

func (login) MarshalJSON() ([]byte, error) { return []byte(`{"hidden":true}`), nil }

func TestAStructThatWritesOtherKeysIsOnlyAnInput(t *testing.T) {
	wantOutcomes(t, serving[login](t, "POST /", c.FromTags[login]()), map[string]string{`/ {}`: "field_missing/password", `/ {"password":"a"}`: `{"hidden":true}`})
	err := apiOf("GET /", action.Output(c.FromTags[login]())).Check()
	if err == nil || !strings.Contains(err.Error(), "marshals itself as something other") {
		t.Errorf("as an output: %v", err)
	}
}
