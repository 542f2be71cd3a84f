package main

import (
	"encoding/json"
	"maps"
	"net/http"
	"slices"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/tools/generate"
	"github.com/stipule-go/stipule/typescript"
)

// simpleTypes can stand in every place. Their names are also those of the
// client's groups, so they are single words.
var simpleTypes = map[string]c.Type{
	"text":         c.String(),
	"nullabletext": c.String().Nullable(),
	"choice":       c.Enum("a b", "c/d", "100%").Nullable(),
	"integer":      c.Integer().Nullable(),
	"quoted":       c.Integer().Quoted(),
	"number":       c.Number(),
	"decimal":      c.Decimal(),
	"flag":         c.Boolean().Nullable(),
	"date":         c.Date(),
	"datetime":     c.DateTime(),
	"httpdate":     c.HTTPDate(),
	"time":         c.Time(),
	"uuid":         c.UUID(),
	"bytes":        c.Binary().Min(1),
	"anything":     c.Unknown(),
	"texts":        c.Array(c.String()).Nullable(),
	"integers":     c.Array(c.Integer().Nullable()).Nullable(),
	"commas":       c.Array(c.String()).Comma(),
	"pipes":        c.Array(c.String()).SeparatedBy("|"),
	"spaces":       c.Array(c.Integer()).SeparatedBy(" "),
	"numberorall":  c.Union(c.Literal("all"), c.Integer(), c.Date()),
	"numberortext": c.Union(c.Integer(), c.String()),
	"textornumber": c.Union(c.String(), c.Integer(), c.Boolean()),
	"oneormany":    c.Union(c.Integer(), c.Array(c.Integer())),
	"manyorone":    c.Union(c.Array(c.String()), c.String()),
}

// nestedTypes can stand only in a query or a body.
var nestedTypes = map[string]c.Type{
	"flat":   c.Object(c.Optional("a", c.String().Nullable()), c.Optional("b", c.Integer().Nullable()), c.Optional("c[d]", c.Boolean())).Nullable(),
	"record": c.Record(c.String()),
	"open":   c.Object(c.Optional("a", c.Integer())).OtherKeys(c.String()),
	"filter": c.Object(
		c.Optional("price", c.Object(c.Optional("max", c.Number().Nullable()))),
		c.Optional("tags", c.Array(c.String())),
		c.Optional("more", c.Record(c.Unknown())),
	),
	"lines":  c.Array(c.Object(c.Optional("sku", c.String())).Nullable()).Nullable(),
	"matrix": c.Array(c.Array(c.String())),
	"tree":   c.Ref("tree"),
	"tagged": c.Discriminated("kind", c.Variant("a", c.Object(c.Field("n", c.Integer()))), c.Variant("b", c.Object(c.Field("n", c.String())))),
	"range":  c.Union(c.Date(), c.Integer(), c.Object(c.Optional("gte", c.Integer()))),
	"named":  c.Union(c.String(), c.Object(c.Field("id", c.Integer()), c.Optional("tags", c.Array(c.String())))),
	"mixed":  c.Array(c.Union(c.String(), c.Object(c.Field("id", c.Integer())))),
}

// places returns an API with a contract for each type, and in that an action for
// each place, which takes the type as its one field v. Each declares the answer
// that mock --echo gives.
func places() *action.API {
	api := action.NewAPI("Places", "1", c.Define("tree", c.Object(c.Optional("label", c.String()), c.Optional("children", c.Array(c.Ref("tree"))))))
	types := maps.Clone(simpleTypes)
	maps.Copy(types, nestedTypes)
	for _, name := range slices.Sorted(maps.Keys(types)) {
		contract, v := c.New(name), c.Field("v", types[name])
		add := func(place, suffix string, parts ...action.Part) {
			api.Route(http.MethodPost, "/"+name+"/"+place+suffix, action.New(contract, place,
				action.Input(parts...), action.Output(c.Field("echo", c.Unknown()).In(c.Payload))))
		}
		add("json", "", v, action.MediaTypes(model.JSON))
		add("query", "", v.In(c.Query))
		add("form", "", v, action.MediaTypes(model.Form))
		add("multipart", "", v, c.Field("file", c.Binary()), c.Optional("files", c.Array(c.Binary())))
		if simpleTypes[name] != nil {
			add("path", "/:v/end", v)
			add("rest", "/*v", v)
			add("header", "", v.In(c.Header))
			add("cookie", "", v.In(c.Cookie))
		}
	}
	return api
}

// seedsOfType is how many values are made of each type.
const seedsOfType = 30

// placeValues returns seeded random values, by the name of their type.
func placeValues(api *action.API) ([]byte, error) {
	resolved, err := registry.Model(api)
	if err != nil {
		return nil, err
	}
	values := map[string][]json.RawMessage{}
	for _, act := range resolved.Actions {
		if act.Name != "json" {
			continue
		}
		g := generate.New(resolved, model.Input, generate.SeedOf(act.Contract))
		for range seedsOfType {
			values[act.Contract] = append(values[act.Contract], g.Value(act.Input.Body.Fields[0].Type, generate.Random).Compact())
		}
	}
	return json.Marshal(values)
}

func writePlaces(folder string) error {
	return writeExports(folder, places(), map[string]exporter{
		"client.ts": typescript.Client, "contract.json": action.Document, "values.json": placeValues,
	})
}
