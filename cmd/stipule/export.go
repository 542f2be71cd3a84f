package main

import (
	"context"
	"errors"
	"flag"
	"fmt"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/export/gosource"
	"github.com/stipule-go/stipule/middleware/serve"
	"github.com/stipule-go/stipule/openapi"
	"github.com/stipule-go/stipule/typescript"
)

// exporters has each format, and each with the flag that it takes.
var exporters = map[string]serve.Exporter{
	"openapi":            openapi.JSON,
	"openapi --yaml":     openapi.YAML,
	"openapi-3.0":        openapi.JSON30,
	"openapi-3.0 --yaml": openapi.YAML30,
	"typescript":         typescript.Types,
	"client":             typescript.Client,
	"zod":                typescript.Zod,
	"zod --exact":        typescript.ExactZod,
	"transport":          typescript.Transport,
	"document":           action.Document,
}

const formats = "openapi, openapi-3.0, typescript, client, zod, transport, go or document"

var exportCommand = command{
	name: "export", operands: 2,
	help: `Usage: stipule export FORMAT [flags] DOCUMENT

Writes the API to standard output. FORMAT is ` + formats + `.

Examples:
  stipule export openapi contract.json > openapi.json
  stipule export openapi-3.0 --yaml contract.json > openapi.yaml
  stipule export zod --exact http://127.0.0.1:8080/contract.json > api.ts
  stipule export go --package shop openapi.yaml > shop/api.go
`,
	declare: func(flags *flag.FlagSet) func(context.Context, console, []string) error {
		yaml := flags.Bool("yaml", false, "write OpenAPI as YAML")
		exact := flags.Bool("exact", false, "write Zod in the spellings that give the server's verdict")
		var goOptions gosource.Options
		flags.StringVar(&goOptions.Package, "package", "", "the `NAME` of the Go package (default api)")
		flags.StringVar(&goOptions.Router, "router", "", "the `ROUTER` of the Go handlers: "+gosource.Routers+" (default echo)")
		return func(ctx context.Context, c console, operands []string) error {
			format := operands[0]
			if format == "go" && !*yaml && !*exact {
				return c.export(ctx, func(api *action.API) ([]byte, error) { return gosource.Write(api, goOptions) }, operands[1])
			}
			if goOptions != (gosource.Options{}) {
				return errors.New("--package and --router are for go")
			}
			if exporters[format] == nil && format != "go" {
				return fmt.Errorf("there is no format %q; use %s", format, formats)
			}
			if *yaml {
				format += " --yaml"
			}
			if *exact {
				format += " --exact"
			}
			if exporters[format] == nil {
				return fmt.Errorf("there is no %q: --yaml is for OpenAPI, and --exact is for zod", format)
			}
			return c.export(ctx, exporters[format], operands[1])
		}
	},
}

func (c console) export(ctx context.Context, export serve.Exporter, source string) error {
	api, err := c.load(ctx, source)
	if err != nil {
		return err
	}
	text, err := export(api)
	if err == nil {
		_, err = c.out.Write(text)
	}
	return err
}
