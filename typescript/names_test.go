package typescript_test

import (
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/testkit/exporttest"
	"github.com/stipule-go/stipule/typescript"
)

func updating(contract *c.Contract, options ...action.Option) *action.API {
	api := action.NewAPI("Shop", "1")
	api.Route(http.MethodPatch, "/orders/:id", action.New(contract, "update", options...))
	return api
}

func TestNames(t *testing.T) {
	text := c.String()
	page := c.New("orders", c.Define("page", c.Object(c.Field("size", c.Integer().Default(20)))))
	tests := []struct {
		name string
		api  *action.API
		want string
	}{
		{
			"each part that an action has",
			updating(c.New("orders"), action.Input(c.Field("dry", text).In(c.Query), c.Field("title", text)), action.Output(c.Field("title", text))),
			"ProblemIssue Problem OrdersUpdatePath OrdersUpdateQuery OrdersUpdateBody OrdersUpdateOutput",
		},
		{
			"a type with a default, used one way", updating(page, action.Input(c.Field("page", c.Ref("page")))),
			"Page ProblemIssue Problem OrdersUpdatePath OrdersUpdateBody",
		},
		{
			"a type with a default, used both ways", updating(page, action.Input(c.Field("page", c.Ref("page"))), action.Output(c.Field("page", c.Ref("page")))),
			"Page PageInput ProblemIssue Problem OrdersUpdatePath OrdersUpdateBody OrdersUpdateOutput",
		},
		{
			"types that shadow one another", updating(c.New("orders", c.Define("status", text)), c.Define("status", text)),
			"OrdersStatus OrdersUpdateStatus ProblemIssue Problem OrdersUpdatePath",
		},
		{
			"globals", updating(c.New("orders", c.Define("record", text), c.Define("date", text), c.Define("error", text))),
			"RecordType DateType ErrorType ProblemIssue Problem OrdersUpdatePath",
		},
		{
			"names that the export has itself", updating(c.New("orders", c.Define("problem", text), c.Define("orders_update_path", text))),
			"ProblemType OrdersUpdatePathType ProblemIssue Problem OrdersUpdatePath",
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			for declaration, export := range map[string]exporttest.Export{
				`export (?:interface|type) (\w+)`: typescript.Types,
				`export const (\w+)Schema`:        typescript.Zod,
			} {
				var names []string
				for _, match := range regexp.MustCompile(declaration).FindAllSubmatch(export.Of(t, test.api), -1) {
					names = append(names, string(match[1]))
				}
				if got := strings.Join(names, " "); got != test.want {
					t.Errorf("\n got %s\nwant %s", got, test.want)
				}
			}
		})
	}
}

func TestDefaultIsOptionalOnlyInWhatIsSent(t *testing.T) {
	size := c.Field("size", c.Integer().Default(20))
	api := updating(c.New("orders"), action.Input(size), action.Output(size))
	expect(t, typescript.Types, api, "export interface OrdersUpdateBody { /** @default 20 */ size?: number; }")
	expect(t, typescript.Types, api, "export interface OrdersUpdateOutput { /** @default 20 */ size: number; }")
}
