package contracttest_test

import (
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/contracttest"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/middleware"
)

const knownID = 4242

var token = contracttest.Header("Authorization", "Bearer secret")

func shopActions(longestName int, mostItems int64, verbose c.Type) (create, show *action.Action) {
	items := c.New("items", c.Define("item", c.Object(
		c.Field("name", c.String()), c.Field("quantity", c.Integer()), c.Field("size", c.Enum("small", "large")), c.Field("tags", c.Array(c.String())),
	)))
	create = action.New(items, "create", action.Raises(errors.Unauthorized),
		action.Input(
			c.Field("name", c.String().Min(1).Max(longestName)), c.Field("quantity", c.Integer().Min(1).Max(mostItems)),
			c.Optional("delivery", c.Discriminated("by", c.Variant("hand", c.Object()), c.Variant("post", c.Object()))),
		),
		action.Output(action.Status(http.StatusCreated), c.Extend(c.Ref("item")), c.Field("location", c.String()).In(c.Header)))
	show = action.New(items, "show", action.Raises(errors.NotFound), action.Input(c.Field("id", c.Integer()), c.Optional("verbose", verbose)))
	return create, show
}

// shop returns a small API, and a server for it that has one of the faults.
func shop(fault string) (*action.API, http.Handler) {
	declared := action.NewAPI("Shop", "1")
	create, show := shopActions(20, 100, c.Boolean())
	declared.Route(http.MethodPost, "/items", create)
	declared.Route(http.MethodGet, "/items/:id", show)

	switch fault {
	case "stricter than said":
		create, show = shopActions(19, 100, c.Boolean())
	case "missing bound":
		create, show = shopActions(20, 1000, c.Boolean())
	case "missing validation":
		create, show = shopActions(20, 100, c.String())
	}
	e := echo.New()
	routes := middleware.New(e, action.NewAPI("Shop", "1"))
	routes.POST("/items", create, func(ctx echo.Context) error { return createItem(ctx, fault) }, func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(ctx echo.Context) error {
			if ctx.Request().Header.Get("Authorization") == "" {
				return errors.Unauthorized
			}
			return next(ctx)
		}
	})
	routes.GET("/items/:id", show, func(ctx echo.Context) error {
		switch {
		case middleware.Params(ctx)["id"] == int64(knownID):
			return ctx.NoContent(http.StatusNoContent)
		case fault == "undeclared error":
			return errors.Define("no_such_item", http.StatusNotFound, "")
		}
		return errors.NotFound
	})
	return declared, e
}

func createItem(ctx echo.Context, fault string) error {
	in, header, status := middleware.Params(ctx), ctx.Response().Header(), http.StatusCreated
	item := echo.Map{"name": in["name"], "quantity": in["quantity"], "size": "small", "tags": []string{}}
	header.Set("Location", "/items/1")
	switch delivery, _ := in["delivery"].(map[string]any); fault {
	case "wrong type":
		item["quantity"] = "1"
	case "missing field":
		delete(item, "name")
	case "leaked field":
		item["cost"] = 3
	case "unlisted enum value":
		item["size"] = "medium"
	case "null for an array":
		item["tags"] = nil
	case "missing header":
		header.Del("Location")
	case "wrong media type":
		header.Set("Content-Type", "text/plain")
	case "undeclared status":
		status = http.StatusAccepted
	case "crash at a boundary":
		item["name"] = make([]string, 100)[in["quantity"].(int64)]
	case "500 on one variant":
		if delivery["by"] == "post" {
			return errors.InternalServerError
		}
	case "500 on odd text":
		if strings.Contains(in["name"].(string), "😀") {
			return errors.InternalServerError
		}
	}
	return ctx.JSON(status, item)
}
