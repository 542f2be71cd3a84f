package gosource

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
)

// Routers lists the values of Options.Router.
const Routers = "echo, echov5 or http"

// A router is how one of the serving packages spells a handler and its route.
type router struct {
	importPaths   map[string]string
	serving       string // the package that has Handle
	routes        string // the type of its routes
	argument      string // a handler's first
	argumentType  string
	routeSpelling func(model.Route) string
}

var routers = map[string]router{
	"echo": {
		map[string]string{"echo": "github.com/labstack/echo/v4", "middleware": module + "middleware"},
		"middleware", "*middleware.Routes", "ctx", "echo.Context", methodAndPath,
	},
	"echov5": {
		map[string]string{"echo": "github.com/labstack/echo/v5", "echov5": module + "middleware/echov5"},
		"echov5", "*echov5.Routes", "ctx", "*echo.Context", methodAndPath,
	},
	"http": {
		map[string]string{"serve": module + "middleware/serve"},
		"serve", "*serve.Mux", "r", "*http.Request", muxPattern,
	},
}

func methodAndPath(route model.Route) string { return quote(route.Method) + ", " + quote(route.Path) }

func muxPattern(route model.Route) string {
	path := route.Expand(func(name string, isRest bool) string {
		if isRest {
			return "{" + strings.Replace(name, "*", "rest", 1) + "...}"
		}
		return "{" + name + "}"
	})
	if strings.HasSuffix(path, "/") {
		path += "{$}"
	}
	return quote(route.Method + " " + path)
}

func (f *file) writeHandler(operations []operation) {
	f.printf("// A Handler serves the API. Each method gets an input that has met its contract.\ntype Handler interface {\n")
	for i, o := range operations {
		if i > 0 {
			f.printf("\n")
		}
		f.printf("%s", documentation(fmt.Sprintf("%s serves %s. %s", o.method, o.Route, o.Summary), o.Deprecated))
		f.printf("%s(%s %s, in %s) (%s, error)\n", o.method, f.router.argument, f.use(f.router.argumentType), o.input, o.output)
	}
	f.printf("}\n\n// Register puts each action on its route, with a method of h as its handler.\n")
	f.printf("func Register(routes %s, h Handler) {\n", f.use(f.router.routes))
	for _, o := range operations {
		f.printf("%s.Handle(routes, %s, %s, h.%s)\n", f.router.serving, f.router.routeSpelling(o.Route), o.variable, o.method)
	}
	f.printf("}\n\n")
}

func (f *file) writeAPI(operations []operation) {
	parameter, argument, about := "", "", ""
	settings := f.settings()
	if body := f.declared.ErrorBody; body != nil {
		holder := f.goType(f.api.ErrorBody, "ErrorBody")
		parameter = fmt.Sprintf("errorBody func(%s, %s) %s, ", f.use("*http.Request"), f.use("*errors.Problem"), holder)
		argument, about = "nil", " The function gives\n// the body of each error answer."
		settings.add("action.ErrorBody", quote(body.MediaType), f.builder(body.Type, decl.Where{}.Under("error body")), "errorBody")
	}
	settings = append(settings, f.variablesOf(f.declared.Types)...)
	f.printf("// NewAPI returns the API without routes, for [Register] to add.%s\n", about)
	f.printf("func NewAPI(%soptions ...action.APIOption) %s {\n", parameter, f.use("*action.API"))
	f.printf("declared := []action.APIOption{\n")
	for _, setting := range settings {
		f.printf("%s,\n", setting)
	}
	f.printf("}\nreturn action.NewAPI(%s, %s, append(declared, options...)...)\n}\n\n", quote(f.declared.Title), quote(f.declared.Version))
	f.printf("// API returns the API with its routes and no handlers, for exports and contract tests.\n")
	f.printf("func API() *action.API {\napi := NewAPI(%s)\n", argument)
	for _, o := range operations {
		f.printf("api.Route(%s, %s)\n", methodAndPath(o.Route), o.variable)
	}
	f.printf("return api\n}\n\n")
	f.writePending()
}

var (
	keyFormats = map[string]string{"camel": "action.CamelCase", "pascal": "action.PascalCase", "kebab": "action.KebabCase", "snake": "action.SnakeCase"}
	precisions = map[string]string{"1s": "time.Second", "1ms": "time.Millisecond", "1µs": "time.Microsecond", "1ns": "time.Nanosecond"}
)

func (f *file) settings() partList {
	api := f.declared
	var parts partList
	parts.texts("action.About", api.Description)
	for _, server := range api.Servers {
		parts.texts("action.Server", server.URL, server.Description)
	}
	if format := keyFormats[api.KeyFormat]; format != "" {
		parts.add("action.KeyFormat", format)
	}
	parts.flag("action.IgnoreUnknown", api.Unknown == decl.Ignore)
	parts.flag("action.IgnoreUnknownQuery", api.UnknownQuery == decl.Ignore)
	if api.Unknown == decl.Ignore && api.UnknownQuery == decl.Reject {
		f.mistakes.Add(decl.Where{}, "no builder refuses undeclared keys in queries alone")
	}
	parts.texts("action.DefaultMediaTypes", api.MediaTypes...)
	if unit := precisions[api.TimePrecision]; unit != "" {
		parts.add("action.TimePrecision", f.use(unit))
	}
	parts.limits(api.Limits)
	if api.InvalidStatus != 0 {
		parts.add("action.InvalidStatus", strconv.Itoa(api.InvalidStatus))
	}
	parts.flag("action.OnlyDeclaredErrors", api.OnlyDeclaredErrors)
	for _, scheme := range api.Schemes {
		parts = append(parts, f.scheme(scheme))
		if scheme.Description != "" {
			parts.texts("action.DescribeAuth", scheme.Name, scheme.Description)
		}
	}
	return parts
}

func (f *file) scheme(s model.Scheme) string {
	name := quote(s.Name)
	switch s.Type {
	case model.Basic:
		return call("action.BasicAuth", name)
	case model.APIKey:
		return call("action.KeyAuth", name, f.use("c."+exported(string(s.In))), quote(s.Key))
	case model.OpenIDConnect:
		return call("action.OpenIDConnect", name, quote(s.URL))
	case model.OAuth2:
		var flows []string
		for _, declared := range s.Flows {
			flows = append(flows, flow(declared))
		}
		return tallCall("action.OAuth2", []string{name}, flows)
	}
	return call("action.BearerAuth", name)
}

func flow(flow model.Flow) string {
	var fields strings.Builder
	for i, text := range []string{flow.Grant, flow.AuthorizationURL, flow.TokenURL, flow.RefreshURL} {
		if text != "" {
			fmt.Fprintf(&fields, "%s: %s,\n", []string{"Grant", "AuthorizationURL", "TokenURL", "RefreshURL"}[i], quote(text))
		}
	}
	if len(flow.Scopes) > 0 {
		fields.WriteString("Scopes: map[string]string{\n")
		for _, scope := range flow.Scopes {
			fmt.Fprintf(&fields, "%s: %s,\n", quote(scope.Name), quote(scope.Description))
		}
		fields.WriteString("},\n")
	}
	return "action.Flow{\n" + fields.String() + "}"
}
