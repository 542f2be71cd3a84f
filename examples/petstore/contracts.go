package main

import (
	"net/http"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
)

// paging has the types that any list can use.
var paging = c.New("paging",
	c.Define("page", c.Object(
		c.Field("number", c.Integer().Min(1).Max(1_000_000).Default(1)),
		c.Field("size", c.Integer().Min(1).Max(100).Default(20)),
	).Default(struct{}{})),
	c.Define("pagination", c.Object(
		c.Extend(c.Ref("page")),
		c.Field("total", c.Integer().Min(0).Description("How many items all pages have together.")),
	)),
)

var pets = c.New("pets",
	c.Define("status", c.Enum("available", "pending", "sold")),
	c.Define("pet", c.Object(
		c.Field("id", c.UUID()).ReadOnly(),
		c.Field("name", c.String().Min(1).Max(80).Example("Biscuit")),
		c.Field("price", c.Decimal().Min("0.01").Example("19.90")),
		c.Optional("notes", c.String().Max(2000).Nullable().Example("Likes carrots.")),
		c.Field("status", c.Ref("status").Default("available")),
		c.Field("tags", c.Array(c.String().Min(1).Max(30)).Max(20).Unique().Default([]string{}).Example([]string{"hamster", "small"})),
		c.Optional("birth_date", c.Date().Nullable().Example("2025-03-14")),
		c.Field("traits", c.Record(c.String().Max(200)).Default(struct{}{}).Example(map[string]string{"coat": "short"})),
	)),
	c.Define("pet_filter", c.Object(
		c.Optional("name", c.String().Description("Part of the name.")),
		c.Optional("status", c.Array(c.Ref("status")).Description("Any of these.")),
		c.Optional("tag", c.String()),
		c.Optional("price", c.Object(c.Optional("min", c.Decimal()), c.Optional("max", c.Decimal()))),
	).Example(map[string]any{"status": []string{"available"}, "price": map[string]int{"max": 500}})),
	c.Define("change", c.Object(
		c.Field("pet_id", c.UUID()),
		c.Field("kind", c.Enum(petCreated, petChanged, petRemoved)),
	)),
)

var (
	petID       = c.Field("id", c.UUID().Example(biscuitID))
	onePet      = c.Field("pet", c.Ref("pet"))
	newPet      = c.Object(onePet, c.Field("location", c.String()).In(c.Header))
	needsToken  = action.Security("token")
	mayNotExist = action.Raises(errors.NotFound)

	listPets = action.New(pets, "list",
		action.Summary("List pets"),
		action.Input(c.Optional("filter", c.Ref("pet_filter")), c.Field("page", paging.Ref("page"))),
		action.Output(
			c.Field("pets", c.Array(c.Ref("pet"))),
			c.Field("pagination", paging.Ref("pagination")),
			action.Encode("text/csv; charset=utf-8", writeTable),
		),
	)
	createPet = action.New(pets, "create",
		action.Summary("Add a pet"), needsToken,
		action.Input(c.Extend(c.Ref("pet").Omit("id"))),
		action.Output(action.Status(http.StatusCreated), newPet),
	)
	showPet = action.New(pets, "show",
		action.Summary("Show a pet"), mayNotExist,
		action.Input(petID),
		action.Output(onePet),
	)
	putPet = action.New(pets, "put",
		action.Summary("Add or replace a pet"), needsToken,
		action.Description("It takes a pet as it was shown. The id in the path counts, and one in the body is dropped."),
		action.Input(c.Extend(c.Ref("pet")), petID),
		action.Answer("replaced", action.When("The id was known."), onePet),
		action.Answer("created", action.When("The id is new."), action.Status(http.StatusCreated), newPet),
	)
	updatePet = action.New(pets, "update",
		action.Summary("Change a pet"), needsToken, mayNotExist,
		action.Description("A field that is left out keeps its value, and null clears it."),
		action.Input(petID, c.Extend(c.Ref("pet").Omit("id").Partial())),
		action.Output(onePet),
	)
	deletePet = action.New(pets, "delete",
		action.Summary("Remove a pet"), needsToken, mayNotExist,
		action.Input(c.Field("id", c.UUID().Example(waffleID))),
	)
	uploadPhoto = action.New(pets, "upload_photo",
		action.Summary("Set a pet's photo"), needsToken, mayNotExist,
		action.Input(petID, c.Field("photo", c.Binary().Min(1).Max(10<<20))),
		action.Output(action.Status(http.StatusCreated), c.Field("photo", c.Object(
			c.Field("name", c.String()),
			c.Field("media_type", c.String()),
			c.Field("size", c.Integer()),
		))),
	)
	showPhoto = action.New(pets, "show_photo",
		action.Summary("Download a pet's photo"), mayNotExist,
		action.Input(petID),
		action.Output(action.File()),
	)
	watchPets = action.New(pets, "watch",
		action.Summary("Follow the changes to pets"),
		action.Description("A listener that falls far behind gets an error event, and its stream ends."),
		action.Input(c.Optional("seconds", c.Integer().Min(1).Max(3600).Example(3).Description("Ends the stream after this time."))),
		action.Output(action.Events(c.Ref("change"))),
		action.Raises(errFellBehind),
	)
)

var orders = c.New("orders",
	c.Define("payment", c.Discriminated("method",
		c.Variant("card", c.Object(c.Field("last4", c.String().Pattern(`^\d{4}$`).Example("4242")))),
		c.Variant("invoice", c.Object(
			c.Field("email", c.String().EnforceFormat("email")),
			c.Field("days", c.IntegerEnum(14, 30).Default(30)),
		)),
	)),
	c.Define("order", c.Object(
		c.Field("id", c.UUID()),
		c.Field("placed_at", c.DateTime()),
		c.Field("lines", c.Array(c.Object(c.Field("pet_id", c.UUID()), c.Field("price", c.Decimal())))),
		c.Field("payment", c.Ref("payment")),
		c.Field("total", c.Decimal()),
	)),
)

var errPetSold = errors.Define("pet_sold", http.StatusConflict, "A pet in the order is already sold")

var createOrder = action.New(orders, "create",
	action.Summary("Buy pets"), needsToken,
	action.Input(
		c.Field("lines_attributes", c.Array(c.Object(c.Field("pet_id", c.UUID().Example(pepperID)))).Min(1).Max(50)).As("lines"),
		c.Field("payment", c.Ref("payment")),
	),
	action.Output(action.Status(http.StatusCreated), c.Field("order", c.Ref("order"))),
	action.Raises(errPetSold, errors.UnprocessableEntity),
)
