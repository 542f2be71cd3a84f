package resolve_test

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

var camelCase = action.KeyFormat(action.CamelCase)

func apiWith(route string, declared *action.Action, options ...action.APIOption) *action.API {
	api := action.NewAPI("", "", options...)
	method, path, _ := strings.Cut(route, " ")
	api.Route(method, path, declared)
	return api
}

func resolved(t *testing.T, api *action.API) *model.API {
	t.Helper()
	whole, err := registry.Model(api)
	if err != nil {
		t.Fatal(err)
	}
	return whole
}

// outline shows each field's place and wire name, with ? if an input may leave it
// out, ~ if it is nullable, and = before a default.
func outline(fields []*model.Field) string {
	var all []string
	for _, f := range fields {
		shown := strings.TrimPrefix(string(f.In)+":"+f.Wire, ":")
		if f.FormKey() != f.Wire {
			shown += "/" + f.FormKey()
		}
		if !f.Required(model.Input) {
			shown += "?"
		}
		if f.Type.Nullable {
			shown += "~"
		}
		if f.Type.Default != nil {
			shown += "=" + f.Type.Default.Wire.String()
		}
		if f.Type.DefaultOnNull {
			shown += " on null"
		}
		all = append(all, shown)
	}
	return strings.Join(all, " ")
}

func TestPlaces(t *testing.T) {
	str := c.String()
	for _, tc := range []struct {
		route string
		field c.Member
		want  string
	}{
		{"GET /", c.Field("a_b", str), "query:aB"},
		{"DELETE /", c.Field("a_b", str), "query:aB"},
		{"POST /", c.Field("a_b", str), "body:aB"},
		{"PUT /", c.Field("a_b", str).As("x_y"), "body:x_y"},
		{"PATCH /", c.Field("a_b", str), "body:aB"},
		{"GET /", c.Field("a_b", str).In(c.Header), "header:a-b"},
		{"GET /", c.Field("a_b", str).In(c.Cookie), "cookie:a_b"},
		{"POST /:a_b", c.Optional("a_b", str), "path:a_b"},
		{"POST /:id", c.Field("a_b", str).As("id"), "path:id"},
		{"POST /:id", c.Field("a_b", str).As("id").In(c.Query), "query:id"},
		{"GET /*rest", c.Optional("rest", str), "path:rest?"},
		{"GET /*rest", c.Field("rest", str), "path:rest"},
		{"GET /:petId", c.Field("pet_id", str), "path:petId"},
		{"GET /:petId", c.Optional("pet_id", str), "query:petId?"},
		{"GET /:petId", c.Field("pet_id", str).In(c.Query), "query:petId"},
		{"POST /:petId", c.Field("pet_id", str), "body:petId"},
		{"GET /:petId", c.Object(c.Field("a", str).As("petId"), c.Field("pet_id", str)), "path:petId query:petId"},
	} {
		api := resolved(t, apiWith(tc.route, action.Define("a", action.Input(tc.field)), camelCase))
		if got := outline(api.Actions[0].Input.Object.Fields); got != tc.want {
			t.Errorf("%s: got %s, want %s", tc.route, got, tc.want)
		}
	}
}

func TestReadOnlyFieldsStayInTheBodyToBeDropped(t *testing.T) {
	pet := c.Object(c.Field("id", c.UUID()).ReadOnly(), c.Field("made", c.Date()).ReadOnly())
	for _, tc := range []struct {
		route        string
		parts        []action.Part
		fields, body string
	}{
		{"POST /", []action.Part{pet}, "", "body:id? body:made?"},
		{"PUT /:id", []action.Part{pet, c.Field("name", c.String())}, "path:id body:name", "body:name body:id? body:made?"},
		{"PUT /:id", []action.Part{pet, c.Field("id", c.String())}, "path:id", "body:id? body:made?"},
		{"POST /", []action.Part{pet, c.Field("id", c.String())}, "body:id", "body:id body:made?"},
		{"POST /", []action.Part{pet, c.Field("key", c.String()).As("id")}, "body:id", "body:id body:made?"},
		{"POST /", []action.Part{pet, c.Field("all", c.Object()).In(c.Payload)}, "payload:all", ""},
		{"GET /:id", []action.Part{pet}, "path:id", ""},
	} {
		input, body := resolved(t, apiWith(tc.route, action.Define("a", action.Input(tc.parts...)))).Actions[0].Input, ""
		if input.Body != nil {
			body = outline(input.Body.Fields)
		}
		if outline(input.Object.Fields) != tc.fields || body != tc.body {
			t.Errorf("%s: got %q, and in the body %q; want %q and %q", tc.route, outline(input.Object.Fields), body, tc.fields, tc.body)
		}
	}
}

func TestWhoIgnoresUnknownKeys(t *testing.T) {
	for i, tc := range []struct {
		api   action.APIOption
		input action.Part
		want  string // in the query, in the body, and in a nested object
	}{
		{camelCase, c.Object(), "false false false"},
		{action.IgnoreUnknown(), c.Object(), "true true true"},
		{action.IgnoreUnknown(), action.RejectUnknown(), "false false true"},
		{action.IgnoreUnknownQuery(), c.Object(), "true false false"},
		{action.IgnoreUnknownQuery(), action.RejectUnknown(), "false false false"},
		{camelCase, action.IgnoreUnknown(), "true true false"},
		{camelCase, action.IgnoreUnknownQuery(), "true false false"},
	} {
		input := codectest.Action(t, action.Input(tc.input, c.Field("nested", c.Object())), tc.api).Input
		if got := fmt.Sprint(input.IgnoreUnknownQuery, input.Body.IgnoreUnknown, input.Body.Fields[0].Type.IgnoreUnknown); got != tc.want {
			t.Errorf("case %d: got %s, want %s", i, got, tc.want)
		}
	}
}

func TestMediaTypesOfAnInput(t *testing.T) {
	payload := func(typ c.Type) action.Part { return c.Field("a", typ).In(c.Payload) }
	field, all := c.Field("a", c.String()), []string{model.JSON, model.Form, model.Multipart}
	onlyForms := action.DefaultMediaTypes(model.Form)
	for i, tc := range []struct {
		api   action.APIOption
		parts []action.Part
		want  []string
	}{
		{onlyForms, nil, nil},
		{camelCase, []action.Part{field}, all},
		{camelCase, []action.Part{payload(c.Union(c.String(), c.Record(c.String())))}, all},
		{camelCase, []action.Part{payload(c.Unknown())}, all},
		{onlyForms, []action.Part{field}, []string{model.Form}},
		{onlyForms, []action.Part{field, action.MediaTypes("A/B+json", "a/b+json")}, []string{"a/b+json"}},
		{onlyForms, []action.Part{payload(c.Array(c.String()))}, []string{model.JSON}},
		{onlyForms, []action.Part{payload(c.Binary())}, []string{model.AnyMedia}},
	} {
		if got := codectest.Action(t, action.Input(tc.parts...), tc.api).Input.MediaTypes; !slices.Equal(got, tc.want) {
			t.Errorf("case %d: got %q, want %q", i, got, tc.want)
		}
	}
}

func TestAnswers(t *testing.T) {
	for want, option := range map[string]action.Option{
		"204 204 []":                                action.Summary("it declares none"),
		"204 204 [] header:a":                       action.Output(c.Field("a", c.String()).In(c.Header)),
		"200 200 [application/json]":                action.Output(c.Field("a", c.String()).WriteOnly()),
		"201 201 []":                                action.Output(action.Status(201)),
		"302 3XX []":                                action.Answer("a", action.StatusRange("3XX")),
		"503 default [application/json]":            action.Answer("a", action.StatusRange("default"), action.Status(503), c.Field("a", c.String()).WriteOnly()),
		"200 200 [text/event-stream] payload:items": action.Output(action.Events(c.String())),
		"200 200 [image/*] payload:file":            action.Output(action.File("image/*")),
	} {
		answer := codectest.Action(t, option).Answers[0]
		got := fmt.Sprint(answer.Status, " ", answer.Key(), " ", answer.MediaTypes, " ", outline(answer.Object.Fields))
		if strings.TrimSpace(got) != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestWhatSecurityRaises(t *testing.T) {
	for want, option := range map[string]action.Option{
		"":                       action.OptionalSecurity(),
		"unauthorized":           action.Security("a", "b"),
		"unauthorized forbidden": action.SecurityTogether(action.Security("a"), action.Scopes("b", "read")),
	} {
		var codes []string
		for _, raised := range codectest.Action(t, option, action.BearerAuth("a"), action.BasicAuth("b")).Raises {
			codes = append(codes, raised.Code)
		}
		if got := strings.Join(codes, " "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	described := codectest.Action(t, action.Security("a"), action.DescribeAuth("a", "Ask for one"), action.BearerAuth("a"))
	if scheme := described.Schemes()[0]; scheme.Description != "Ask for one" {
		t.Errorf("got %+v", scheme)
	}
}

func TestAnErrorsFieldsJoinTheErrorBody(t *testing.T) {
	busy := action.DefineError[any]("busy", 429, "", c.Field("retry_after", c.Integer()).In(c.Header), c.Field("queue_size", c.Integer()))
	api := resolved(t, apiWith("GET /", action.Define("a", action.Raises(busy)), camelCase))
	whole := api.ErrorBlockOf(api.Actions[0].Raises[0])
	if outline(whole.FieldsIn(model.Header)) != "header:retry-after" || outline(whole.Body.Fields) != outline(api.ErrorBody.Base().Fields)+" body:queueSize" {
		t.Errorf("got %s, and in the body %s", outline(whole.Object.Fields), outline(whole.Body.Fields))
	}
}

func TestShorthand(t *testing.T) {
	str, sized := c.String(), c.Define("size", c.Integer().Default(1).DefaultOnNull().Nullable())
	base := c.Object(c.Field("a", str), c.Field("b", str.Default("x")), c.Field("c", c.Ref("size")).As("see"))
	for want, typ := range map[string]c.Type{
		`a b?="x" see?~=1 on null`:    base,
		`a? b?="x" see?~=1 on null d`: c.Object(c.Extend(base), c.Field("d", str), c.Optional("a", str)),
		`a b?="x"`:                    base.Pick("b", "a"),
		`b?="x"`:                      base.Omit("a", "c"),
		`a? b? see?~`:                 base.Partial(),
		`a?~ b c? d?~="x" on null e?~=null f`: c.Object(
			c.Field("a", str), c.Field("b", str).Required(), c.Field("c", str).NotNull(), c.Field("d", str.Default("x")),
			c.Field("e", str.Nullable().Default(nil)), c.Field("f", str).Required(),
		).Lenient(),
	} {
		if got := outline(codectest.Type(t, typ, sized).Fields); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestALenientContractLeavesOtherTypesAlone(t *testing.T) {
	strict := c.Define("strict", c.Object(c.Field("a", c.String())))
	declared := action.New(c.New("c", c.Lenient()), "a", action.Input(c.Extend(c.Ref("strict")), c.Field("b", c.String())))
	if got := outline(resolved(t, apiWith("POST /", declared, strict)).Actions[0].Input.Object.Fields); got != "body:a body:b?~" {
		t.Errorf("got %s", got)
	}
}

func TestADerivedObjectKeepsTheRulesOnItsKeys(t *testing.T) {
	counted := c.Object(c.Optional("a", c.Integer()), c.Optional("b", c.Integer())).OtherKeys(c.Integer()).MinKeys(1).MaxKeys(2)
	for _, typ := range []c.Type{c.Object(c.Extend(counted)), counted.Partial(), counted.Omit("b")} {
		codectest.Of[any](t, typ).Refuses(`{}`, "array_too_small").Refuses(`{"x":1}`, "").Refuses(`{"a":1,"x":1,"y":1}`, "array_too_large")
	}
	codectest.Of[any](t, c.Object(counted).MinKeys(0)).Refuses(`{}`, "")
	codectest.Of[any](t, c.Object(c.Object().OtherKeys(c.Integer()).KeyPattern("a"))).Refuses(`{"b":1}`, "value_invalid /b")
}

func TestWhichChecksADerivedObjectKeeps(t *testing.T) {
	type span struct {
		From int `json:"from"`
		To   int `json:"to" validate:"gtefield=From"`
		Note int `json:"note"`
	}
	tagged := c.FromTags[span]()
	checked := c.Define("checked", c.Check(c.Object(c.Field("a", c.String())), func(any) error { return nil }))
	for i, tc := range []struct {
		typ  c.Type
		want int
	}{
		{c.Object(c.Extend(c.Ref("checked"))), 1}, {c.Ref("checked").Pick("a"), 0}, {c.Ref("checked").Partial(), 0},
		{tagged.Omit("note"), 1}, {tagged.Pick("from", "to"), 1}, {tagged.Partial(), 1}, {tagged.Omit("from"), 0},
	} {
		if got := len(codectest.Type(t, tc.typ, checked).Checks); got != tc.want {
			t.Errorf("case %d has %d checks, want %d", i, got, tc.want)
		}
	}
	codectest.Of[any](t, tagged.Partial()).Refuses(`{"from":2}`, "")
}

func TestNamesResolveLexically(t *testing.T) {
	named := func(value string) c.Definition { return c.Define("t", c.Literal(value)) }
	other := c.New("other", named("other"), c.Define("holder", c.Object(c.Field("e", c.Ref("t")))))
	declared := action.New(c.New("own", named("contract"), c.Define("alias", c.Ref("t"))), "a", named("action"),
		action.Input(named("input"), c.Field("a", c.Ref("t")), c.Field("b", c.Ref("alias")), c.Field("c", c.Ref("top")),
			c.Field("d", other.Ref("t")), c.Extend(other.Ref("holder"))),
		action.Output(c.Field("f", c.Ref("t"))),
	)
	built := apiWith("POST /", declared, named("api"), c.Define("top", c.Ref("t")))
	written, _ := action.Document(built)
	read, err := action.ReadDocument(written)
	if err != nil {
		t.Fatal(err)
	}
	for _, api := range []*action.API{built, read} {
		a := resolved(t, api).Actions[0]
		var got []string
		for _, field := range slices.Concat(a.Input.Object.Fields, a.Success().Object.Fields) {
			got = append(got, field.Type.Base().Value.Text)
		}
		if want := []string{"input", "contract", "api", "other", "other", "action"}; !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

type (
	address struct {
		City string `json:"city"`
	}
	person struct {
		Home address `json:"home"`
		Work address `json:"work"`
	}
)

func TestNamesOfDerivedTypes(t *testing.T) {
	for want, definition := range map[string]c.Definition{
		"other address":     c.Define("other", c.String()),
		"Address address_2": c.Define("Address", c.String()),
		"place":             c.Define("place", c.From[address]()),
		"short address":     c.Define("short", c.From[address]().IgnoreUnknown()),
	} {
		var names []string
		for _, named := range resolved(t, apiWith("POST /", action.Define("a", action.Input(c.From[person]())), definition)).Types {
			names = append(names, named.Name)
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAStructIsLenientOnlyInALenientContract(t *testing.T) {
	input := action.Input(c.From[person]())
	api := apiWith("POST /strict", action.Define("strict", input))
	api.Route("POST", "/lenient", action.New(c.New("c", c.Lenient()), "lenient", input))
	for i, want := range []string{"city", "city?~"} {
		if got := outline(resolved(t, api).Actions[i].Input.Body.Fields[0].Type.Base().Fields); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestARuleMayNameATypeFromWhereItsStructIsUsed(t *testing.T) {
	type line struct {
		SKU string `json:"sku" validate:"required,sku"`
	}
	type order struct {
		Lines []line `json:"lines" validate:"dive"`
	}
	input := action.Input(c.Define("sku", c.String().Pattern("^[A-Z]+$")), c.FromTags[order](c.Rule("sku", c.Ref("sku"))))
	_, issues := codectest.Read[any](t, codectest.Action(t, input).Input, codectest.JSON(`{"lines":[{"sku":"A"},{"sku":"a"}]}`))
	if got := codectest.Summary(issues); got != "value_invalid /lines/1/sku" {
		t.Errorf("got %s", got)
	}
}

func TestATaggedVariantGetsItsDiscriminator(t *testing.T) {
	for i, tc := range []struct {
		variant     c.Type
		isUnchanged bool
	}{
		{c.Object(c.Field("kind", c.Literal("a"))), true},
		{c.Object(c.Field("kind", c.Literal("a"))).Nullable(), false},
		{c.Object(c.Field("kind", c.Literal("a").Nullable())), false},
		{c.Object(c.Field("kind", c.Literal("a").Default("a"))), false},
		{c.Object(c.Field("kind", c.Literal("a")).WriteOnly()), false},
		{c.Object(c.Field("kind", c.String())), false},
		{c.Object(), false},
	} {
		variant := codectest.Type(t, c.Discriminated("kind", c.Variant("a", tc.variant))).Variants[0]
		onWire := variant.Value()
		if (onWire == variant.Type) != tc.isUnchanged || outline(onWire.Fields) != "kind" || onWire.Nullable || onWire.Fields[0].Type.Value.Text != "a" {
			t.Errorf("case %d has %s", i, outline(onWire.Fields))
		}
	}
}

func TestPlacesFromTags(t *testing.T) {
	type tagged struct {
		ID    string `param:"id" json:"key" validate:"required"`
		Trace string `header:"X-Trace" validate:"required"`
		Page  int    `query:"page" default:"1"`
		Both  string `query:"q" json:"both" validate:"required"`
		Form  string `form:"f" json:"in_json" validate:"required"`
		Plain string `form:"plain" validate:"required"`
		Loose string `json:"loose"`
	}
	const common = "header:X-Trace query:page?=1 "
	for route, want := range map[string]string{
		"POST /:id":   "path:id " + common + "body:both body:in_json/f body:plain body:loose?",
		"POST /":      "body:key " + common + "body:both body:in_json/f body:plain body:loose?",
		"GET /:id":    "path:id " + common + "query:q query:f query:plain",
		"DELETE /:id": "path:id " + common + "query:q query:f query:plain body:loose?",
	} {
		input := resolved(t, apiWith(route, action.Define("a", action.Input(c.FromTags[tagged]())), camelCase)).Actions[0].Input
		if got := outline(input.Object.Fields); got != want {
			t.Errorf("%s: got %s, want %s", route, got, want)
		}
	}
	if got := outline(codectest.Action(t, action.Output(c.FromTags[tagged]().Pick("X-Trace", "in_json")), camelCase).Success().Object.Fields); got != "header:X-Trace body:in_json" {
		t.Errorf("an answer has %s", got)
	}
	// Bind fills nothing from a form without form tags.
	if got := codectest.Action(t, action.Input(c.FromTags[address]())).Input.MediaTypes; !slices.Equal(got, []string{model.JSON}) {
		t.Errorf("a struct without form tags takes %q", got)
	}
}

func TestMistakesThatOnlyBuildersCanMake(t *testing.T) {
	type misplaced struct {
		ID string `json:"id"`
	}
	type nested struct {
		Paging struct {
			Page int `query:"page"`
		}
	}
	type unrouted struct {
		Key string `param:"key"`
	}
	encoder := action.Encode("text/csv", func(io.Writer, any) error { return nil })
	for want, option := range map[string]action.Option{
		"type for its other keys can't be extended": action.Input(c.Object().OtherKeys(c.String())),
		"bounds on its keys can't be extended":      action.Input(c.Object(c.Optional("a", c.String())).MinKeys(1)),
		"bounds on its keys":                        action.Output(c.Object(c.Optional("a", c.String())).MaxKeys(1)),
		"only a JSON body can be encoded":           action.Output(action.Lines(c.String()), encoder),
		"only a JSON body":                          action.Output(action.File(), encoder),
		"has no encoder":                            action.Input(c.Field("a", c.String()), encoder),
		"a limit is negative":                       action.Limit(action.Limits{Keys: -1}),
		`add param:"id"`:                            action.Input(c.FromTags[misplaced]()),
		`has no parameter "key"`:                    action.Input(c.FromTags[unrouted]()),
		"embed the struct":                          action.Input(c.FromTags[nested]()),
		"a status from 400 to 599":                  action.Raises(errors.Define("early", 399, "")),
		"Partial cannot drop the default":           c.Define("a", c.Object(c.Optional("b", c.Object(c.Field("c", c.Ref("a"))).Partial())).Default(struct{}{})),
	} {
		if err := apiWith("POST /:id", action.Define("a", option)).Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if err := action.NewAPI("", "", action.DescribeAuth("a", "")).Check(); err == nil || !strings.Contains(err.Error(), `no security scheme "a" to describe`) {
		t.Errorf("got %v", err)
	}
}
