package typescript_test

import (
	"fmt"
	"log"
	"net/http"
	"strings"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/typescript"
)

func Example() {
	api := action.NewAPI("Petstore", "1.0.0", action.KeyFormat(action.CamelCase))
	api.Route(http.MethodPost, "/pets", action.New(c.New("pets"), "create", action.Input(
		c.Field("name", c.String().Min(1).Description("What it answers to.")),
		c.Optional("birth_date", c.Date().Nullable()),
	)))

	for _, export := range []func(*action.API) ([]byte, error){typescript.Types, typescript.Zod} {
		module, err := export(api)
		if err != nil {
			log.Fatal(err)
		}
		// The named types and the error answer come before the routes.
		_, route, _ := strings.Cut(string(module), "// POST /pets\n")
		fmt.Print(route)
	}
	// Output:
	// export interface PetsCreateBody {
	//   /** What it answers to. */
	//   name: string;
	//   birthDate?: string | null;
	// }
	//
	// export const PetsCreateBodySchema = z.object({
	//   /** What it answers to. */
	//   name: z.string().min(1),
	//   birthDate: z.iso.date().nullable().optional(),
	// });
	// export type PetsCreateBody = z.infer<typeof PetsCreateBodySchema>;
}
