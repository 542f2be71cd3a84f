// Package testapi has the APIs that the tests of several packages share.
package testapi

import (
	"net/http"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
)

// awkward is text that would break out of a string, a comment or a page.
const awkward = "Ends */ early? It's \"quoted\", has a \\, `ticks`, ${braces}, <b>tags</b> and @signs.\nA second line:\u2028a third # yes"

// Everything returns an API that uses all that format 1 of the contract document
// can hold, with awkward names and text.
func Everything() *action.API {
	api := action.NewAPI("Everything: \"all\" of it", "1.0",
		action.About(awkward),
		action.Server("https://api.example.com/v1", "Production"),
		action.KeyFormat(action.CamelCase),
		action.Limit(action.Limits{Body: 1 << 20}),
		action.BearerAuth("token"), action.BasicAuth("login"), action.KeyAuth("key", c.Header, "X-Key"),
		c.Define("status", c.Enum("draft", "it's */ \"live\"", "yes", "")),
		c.Define("record", c.Object(c.Field("date", c.Ref("date")), c.Optional("error", c.Ref("error")))),
		c.Define("date", c.Date().Description(awkward)),
		c.Define("error", c.String().Nullable()),
		c.Define("problem", c.Boolean()),
		c.Define("3d größe", c.Number().ExclusiveMin(0).ExclusiveMax(1e21)),
		c.Define("json", c.Union(c.String(), c.Number(), c.Boolean(), c.Array(c.Ref("json")), c.Record(c.Ref("json"))).Nullable()),
	)
	kinds, shapes := kindsContract(), shapesContract()
	api.Route(http.MethodPost, "/scalars", action.New(kinds, "create",
		action.Summary("Every scalar\nand rule"), action.Description(awkward), action.Tags("first", "*/ second"),
		action.Security("token", "key"),
		action.Input(c.Extend(c.Ref("scalars"))),
		action.Output(action.Status(http.StatusCreated), c.Field("scalars", c.Ref("scalars")), c.Field("location", c.String()).In(c.Header)),
		action.Raises(errors.Conflict, errors.UnprocessableEntity, errors.Define("out_of_stock", http.StatusConflict, "None left")),
	))
	api.Route(http.MethodPut, "/shapes/:shape_id", action.New(shapes, "replace",
		c.Define("status", c.IntegerEnum(1, 2, -3)),
		action.Input(
			c.Field("shape_id", c.UUID()),
			c.Field("dry_run", c.Boolean().Default(false)).In(c.Query),
			c.Field("own_status", c.Ref("status")),
			c.Field("tree", c.Ref("tree")),
			c.Field("payment", c.Ref("payment").Nullable()),
			c.Optional("expression", c.Ref("expression")),
			c.Optional("anything", c.Ref("json")),
			c.Optional("size", c.Ref("3d größe").Nullable().Description("Beside a reference.")),
			c.Optional("record", c.Ref("record").Deprecated()),
			c.Optional("borrowed", kinds.Ref("scalars").Pick("plain_text", "whole")),
		),
		action.Output(c.Field("tree", c.Ref("tree")), c.Optional("payment", c.Ref("payment")), c.Field("problem", c.Ref("problem"))),
		action.Raises(errors.NotFound),
	))
	api.Route(http.MethodGet, "/shops/:shop/shapes", action.New(shapes, "list",
		action.Deprecated(), action.Security("login"),
		action.Input(
			action.IgnoreUnknown(),
			c.Optional("ids", c.Array(c.Integer()).Comma().Max(5)),
			c.Optional("statuses", c.Array(c.Ref("status"))),
			c.Optional("filter", c.Object(c.Optional("price", c.Object(c.Optional("max", c.Decimal()))), c.Optional("born_on", c.Date()))),
			c.Optional("sort", c.Array(c.Object(c.Field("by", c.Enum("name", "price"))))),
			c.Field("per_page", c.Integer().Min(1).Max(100).Default(20).Example(50)),
			c.Optional("request_id", c.UUID()).In(c.Header),
			c.Optional("accept_kinds", c.Array(c.String())).In(c.Header),
			c.Optional("session_id", c.String().Pattern(`^\w+$`)).In(c.Cookie),
		),
		action.Output(c.Field("trees", c.Array(c.Ref("tree"))).In(c.Payload), c.Field("total_count", c.Integer().Min(0)).In(c.Header)),
	))
	addFileRoutes(api)
	return api
}

func kindsContract() *c.Contract {
	return c.New("kinds", c.Define("scalars", c.Object(
		c.Field("plain_text", c.String().Min(1).Max(20).Description(awkward).Example("*/ text")),
		c.Optional("slug", c.String().Pattern(`^[a-z]+(/[a-z]+)*\.?$`)),
		c.Optional("hinted", c.String().Format("email")),
		c.Optional("enforced", c.String().EnforceFormat("url").Pattern(`^https`)),
		c.Optional("address", c.String().EnforceFormat("ipv6")),
		c.Field("whole", c.Integer().Min(0).Max(100).MultipleOf(5)),
		c.Optional("small", c.Integer().EnforceFormat("int32")),
		c.Optional("big_id", c.Integer().Min(1).Quoted()),
		c.Optional("ratio", c.Float().Min(-1).ExclusiveMax(1)),
		c.Field("price", c.Decimal().Min("0.25").MultipleOf("0.25").Default("19.50")),
		c.Optional("exact_price", c.Decimal().Min("0").Quoted()),
		c.Field("active", c.Boolean().Default(true).DefaultOnNull()),
		c.Optional("born_on", c.Date().Nullable()),
		c.Optional("seen_at", c.DateTime()),
		c.Optional("opens_at", c.Time()),
		c.Optional("owner_id", c.UUID()),
		c.Optional("avatar", c.Binary().Min(3).Max(9)),
		c.Optional("version", c.Literal(2)),
		c.Optional("marker", c.Literal("it's").Nullable()),
		c.Field("extra", c.Unknown()),
		c.Field("status", c.Ref("status").Default("draft")),
		c.Optional("mood", c.Enum("calm", "wild").Nullable()),
		c.Optional("labels", c.Array(c.String().Nullable()).Min(1).Max(3).Unique()),
		c.Optional("scores", c.Record(c.Integer())),
		c.Optional("nothing", c.Object()),
		c.Optional("lines_attributes", c.Array(c.Object(c.Field("line_1", c.String())).IgnoreUnknown())).As("lines"),
		c.Optional("_destroy", c.Boolean()),
		c.Optional("odd", c.String()).As("it's a \"key\" */"),
	)))
}

func shapesContract() *c.Contract {
	return c.New("shapes",
		c.Define("tree", c.Object(
			c.Field("label", c.String().Default("leaf")),
			c.Optional("children", c.Array(c.Ref("tree"))),
			c.Optional("parent", c.Ref("tree").Nullable()),
		)),
		c.Define("card", c.Object(c.Field("last_4", c.String().Pattern(`^\d{4}$`)))),
		c.Define("cash", c.Object(c.Field("pay_kind", c.Literal("cash")), c.Optional("change", c.Decimal()))),
		c.Define("payment", c.Discriminated("pay_kind",
			c.Variant("card", c.Ref("card")),
			c.Variant("cash", c.Ref("cash")),
			c.Variant("bank transfer", c.Object(c.Field("days", c.Integer().Default(30)))),
		)),
		c.Define("sum", c.Object(c.Field("terms", c.Array(c.Ref("expression"))))),
		c.Define("expression", c.Discriminated("op",
			c.Variant("value", c.Object(c.Field("value", c.Union(c.Integer(), c.Literal("infinite"), c.Array(c.Number()))))),
			c.Variant("sum", c.Ref("sum")),
			c.Variant("not", c.Object(c.Field("of", c.Ref("expression")))),
		)),
	)
}

func addFileRoutes(api *action.API) {
	files := c.New("files", c.Lenient())
	api.Route(http.MethodPost, "/files", action.New(files, "upload",
		action.Limit(action.Limits{Multipart: 1 << 16}),
		action.Input(
			action.MediaTypes("multipart/form-data", "application/json"),
			c.Field("file", c.Binary()).Required(),
			c.Field("more", c.Array(c.Binary())).NotNull(),
			c.Field("title", c.String().Default("untitled")),
			c.Field("proto", c.String()).As("__proto__"),
		),
	))
	api.Route(http.MethodPut, "/files/*path", action.New(files, "put",
		action.Input(c.Field("path", c.String()).Required(), c.Field("content", c.Binary()).In(c.Payload).Required(), action.MediaTypes("image/*")),
		action.Output(c.Field("content", c.Binary()).In(c.Payload).Required()),
	))
	api.Route(http.MethodDelete, "/files/*", action.New(files, "delete", action.Output(action.Status(http.StatusAccepted))))
}
