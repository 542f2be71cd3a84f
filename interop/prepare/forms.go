package main

import (
	"net/http"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
)

// forms returns an API for the docs page. It declares no examples, and has the
// rules and the nesting that the page's own guesses get wrong.
func forms() *action.API {
	api := action.NewAPI("Forms", "1", c.Define("tree", c.Object(c.Field("label", c.String().Min(8)), c.Optional("children", c.Array(c.Ref("tree"))))))
	fields := c.Object(
		c.Field("code", c.String().Pattern(`^[A-Z]+$`).Min(3).Max(4)),
		c.Field("step", c.Integer().ExclusiveMin(10).MultipleOf(7)),
		c.Field("big_id", c.Integer().Min(1000).Max(1001).Quoted()),
		c.Field("opens_at", c.Time()),
		c.Field("agreed", c.Boolean()),
		c.Field("tags", c.Array(c.String().Min(7)).Min(2).Unique()),
		c.Field("ids", c.Array(c.Integer().Min(1)).Min(2).SeparatedBy("|")),
		c.Field("size", c.Object(c.Field("width", c.Integer().MultipleOf(9).Min(1)))),
		c.Field("lines", c.Array(c.Object(c.Field("sku", c.String().Max(2)), c.Field("tags", c.Array(c.String())))).Min(2)),
		c.Field("matrix", c.Array(c.Array(c.Integer()).Min(2))),
		c.Field("tree", c.Ref("tree")),
		c.Field("payment", c.Discriminated("method", c.Variant("card", c.Object(c.Field("last4", c.String().Pattern(`^\d{4}$`)))), c.Variant("cash", c.Object()))),
		c.Field("created", c.Union(c.Integer().Min(5), c.Object(c.Field("gte", c.Integer())))),
		c.Optional("scores", c.Record(c.Integer().Min(1).MultipleOf(3))),
		c.Optional("note", c.String().Min(10).Nullable()),
		c.Optional("legacy", c.String().Min(10).Deprecated()),
		c.Optional("legacy_list", c.Array(c.Integer()).Min(1).Deprecated()),
		c.Optional("legacy_object", c.Object(c.Field("a", c.Integer())).Deprecated()),
		c.Optional("legacy_flag", c.Boolean().Deprecated()),
	)
	contract := c.New("forms")
	api.Route(http.MethodGet, "/forms/query/:id", action.New(contract, "query", action.Input(c.Field("id", c.UUID()), fields)))
	api.Route(http.MethodPost, "/forms/body", action.New(contract, "body", action.Input(fields)))
	api.Route(http.MethodPost, "/forms/files", action.New(contract, "files", action.Input(
		action.MediaTypes("multipart/form-data"),
		c.Field("photo", c.Binary()), c.Optional("more", c.Array(c.Binary())), c.Field("tags", c.Array(c.String()).Min(2)),
	)))
	return api
}
