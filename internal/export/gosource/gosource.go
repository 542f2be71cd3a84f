// Package gosource writes an API as a Go file for a person to own: the builders
// that declare it, the structs that its handlers work with, and an interface of
// those handlers.
//
// The builders come from the declaration, so that they give the same contract
// document. The structs come from the model, which is what they are bound to.
package gosource

import (
	"bytes"
	"cmp"
	"fmt"
	"go/format"
	"go/token"
	"maps"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
)

// Options say what the file is for. Zero values are the defaults.
type Options struct {
	Package string // "api"
	Router  string // one of Routers; "echo"
}

// A file is the source while it is written.
type file struct {
	api      *model.API
	declared *decl.API
	router   router
	body     bytes.Buffer
	imports  map[string]bool
	mistakes decl.Mistakes

	globals   scope
	variables map[*decl.Definition]string
	errors    map[string]string // the variable of each of the API's own codes
	structs
}

// Write returns the source of an API.
func Write(api *action.API, options Options) ([]byte, error) {
	resolved, err := registry.Of(api).Resolve()
	if err != nil {
		return nil, err
	}
	name := cmp.Or(options.Package, "api")
	if !token.IsIdentifier(name) || name == "_" {
		return nil, fmt.Errorf("%q cannot be the name of a Go package", name)
	}
	chosen, isKnown := routers[cmp.Or(options.Router, "echo")]
	if !isKnown {
		return nil, fmt.Errorf("there is no router %q; use %s", options.Router, Routers)
	}
	f := &file{
		api: resolved.Model, declared: resolved.Expanded, router: chosen, imports: map[string]bool{},
		globals: newScope("API", "NewAPI", "Handler", "Register"), variables: map[*decl.Definition]string{},
		errors: map[string]string{}, structs: newStructs(resolved.Model),
	}
	f.write()
	if lines := f.mistakes.Lines(); len(lines) > 0 {
		return nil, fmt.Errorf("the API cannot be written with builders:\n  %s", strings.Join(lines, "\n  "))
	}
	return format.Source(append(f.header(name), f.body.Bytes()...))
}

// write puts first what a reader looks for first. That needs the names of all the
// rest, so the rest is written before it.
func (f *file) write() {
	definitions := f.nameDefinitions()
	f.writeErrors()
	operations := f.writeContracts()
	for i, definition := range definitions {
		f.writeNamed(f.api.Types[i])
		f.writeDefinition(definition)
	}
	rest := bytes.Clone(f.body.Bytes())
	f.body.Reset()
	f.writeHandler(operations)
	f.writeAPI(operations)
	f.body.Write(rest)
}

func (f *file) printf(format string, args ...any) { fmt.Fprintf(&f.body, format, args...) }

const module = "github.com/stipule-go/stipule/"

var importPaths = map[string]string{
	"json": "encoding/json", "iter": "iter", "http": "net/http", "time": "time",
	"uuid": "github.com/google/uuid", "decimal": "github.com/shopspring/decimal",
	"action": module + "action", "c": module + "contract", "errors": module + "errors",
}

// use returns a qualified name such as time.Time, and imports its package.
func (f *file) use(qualified string) string {
	name, _, isQualified := strings.Cut(strings.TrimLeft(qualified, "*[]"), ".")
	if isQualified {
		f.imports[cmp.Or(importPaths[name], f.router.importPaths[name])] = true
	}
	return qualified
}

func (f *file) header(name string) []byte {
	var groups [3]string // the standard library, other modules, and Stipule
	for _, path := range slices.Sorted(maps.Keys(f.imports)) {
		switch {
		case path == importPaths["c"]:
			groups[2] += fmt.Sprintf("c %q\n", path)
		case strings.HasPrefix(path, module):
			groups[2] += fmt.Sprintf("%q\n", path)
		case strings.Contains(path, "."):
			groups[1] += fmt.Sprintf("%q\n", path)
		default:
			groups[0] += fmt.Sprintf("%q\n", path)
		}
	}
	about := comment(fmt.Sprintf("Package %s declares %s, version %s.", name, f.api.Title, f.api.Version))
	return fmt.Appendf(nil, "%spackage %s\n\nimport (\n%s)\n\n", about, name, strings.Join(groups[:], "\n"))
}
