package fromopenapi

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// An operation is one that has been loaded, and has a route of its own.
type operation struct {
	*openapi3.Operation
	at    *node
	route model.Route
}

var methods = []string{"get", "put", "post", "delete", "options", "head", "patch", "trace"}

func (c *converter) info() {
	root := c.document.Root
	var info openapi3.Info
	if declared := root.Get("info"); declared != nil {
		c.load(&info, infoOutline(c, declared), declared)
	}
	c.api.Title, c.api.Version, c.api.Description = info.Title, info.Version, info.Description
	if c.dialect == swagger2 {
		c.api.Servers = addresses(c.swaggerServers())
	} else {
		c.api.Servers = c.servers(root.Get("servers"))
	}
	if webhooks := root.Get("webhooks"); len(membersOf(webhooks)) > 0 {
		c.note(webhooks, "webhooks are requests that the API sends; they are left out")
	}
}

func (c *converter) servers(declared *node) []model.Server {
	if declared == nil || declared.Kind == jsonscan.Null {
		return nil
	}
	var servers openapi3.Servers
	for _, copied := range itemsOf(serversOutline(c, declared)) {
		server := &openapi3.Server{}
		if c.load(server, copied, declared) {
			servers = append(servers, server)
		}
	}
	return addresses(servers)
}

// addresses gives each variable of a server its default.
func addresses(servers openapi3.Servers) []model.Server {
	const longestURL = 2048
	var filled []model.Server
	for _, server := range servers {
		url := model.ParseTemplate("", server.URL[:min(len(server.URL), longestURL)]).Expand(func(name string, _ bool) string {
			if variable := server.Variables[name]; variable != nil {
				return clipped(variable.Default)
			}
			return "{" + name + "}"
		})
		if url != "" {
			filled = append(filled, model.Server{URL: url, Description: server.Description})
		}
	}
	return filled
}

// operations loads every operation that can be routed, in the document's order.
func (c *converter) operations() []operation {
	paths := c.document.Root.Get("paths")
	if paths != nil {
		paths = c.dereference(paths)
	}
	if paths == nil || paths.Kind == jsonscan.Null || !c.expect(paths, jsonscan.Object) {
		return nil
	}
	// A path with a query or a fragment gets its route only if no plain path has it.
	listed := slices.Clone(paths.Members)
	slices.SortStableFunc(listed, func(a, b jsontree.Member) int { return suffixRank(a.Key) - suffixRank(b.Key) })
	var operations []operation
	isRouted := map[string]bool{}
	for _, path := range listed {
		if strings.HasPrefix(path.Key, "x-") {
			continue
		}
		item := c.dereference(path.Value)
		if item != nil && c.expect(item, jsonscan.Object) && c.spend(len(item.Members)) {
			operations = append(operations, c.operationsOf(path.Key, item, isRouted)...)
		}
	}
	return operations
}

func suffixRank(path string) int {
	if strings.ContainsAny(path, "?#") {
		return 1
	}
	return 0
}

func (c *converter) operationsOf(path string, item *node, isRouted map[string]bool) []operation {
	var operations []operation
	for _, member := range item.Members {
		if !slices.Contains(methods, strings.ToLower(member.Key)) {
			if member.Value.Get("responses") != nil && !strings.HasPrefix(member.Key, "x-") {
				c.note(member.Value, "the method %q is not served; the operation is left out", clipped(member.Key))
			}
			continue
		}
		at := c.dereference(member.Value)
		if at == nil || !c.expect(at, jsonscan.Object) || !c.spend(costOfOperation+len(path)) {
			continue
		}
		route, isSound := c.route(strings.ToUpper(member.Key), path, at)
		if !isSound {
			continue
		}
		loaded := c.loadOperation(at, item)
		if loaded == nil {
			continue
		}
		route = withPrefixes(route, loaded.Parameters)
		if isRouted[route.Shape()] {
			c.note(at, "another operation has the same route, and requests are held to that one; this one is left out")
			continue
		}
		isRouted[route.Shape()] = true
		operations = append(operations, operation{loaded, at, route})
	}
	return operations
}

func (c *converter) route(method, path string, at *node) (route model.Route, isSound bool) {
	if end := strings.IndexAny(path, "?#"); end >= 0 {
		c.note(at, "a path has no query or fragment; %q is ignored", clipped(path[end:]))
		path = path[:end]
	}
	if !strings.HasPrefix(path, "/") {
		c.note(at, "a path must start with a slash; one is put in front")
		path = "/" + path
	}
	route = model.ParseTemplate(method, path)
	params := route.Params()
	isOdd := func(name string) bool { return name == "" || strings.ContainsAny(name, "/{}") }
	isRepeated := len(slices.Compact(slices.Sorted(slices.Values(params)))) < len(params)
	if isRepeated || slices.ContainsFunc(params, isOdd) || !slices.Equal(model.ParseRoute(method, route.Path).Segments, route.Segments) {
		c.note(at, "each parameter of a path needs a plain name of its own, and text between it and the next; the operation is left out")
		return route, false
	}
	return route, true
}

func (c *converter) loadOperation(at, item *node) *openapi3.Operation {
	if callbacks := at.Get("callbacks"); len(membersOf(callbacks)) > 0 {
		c.note(callbacks, "callbacks are requests that the API sends; they are left out")
	}
	if servers := cmp.Or(at.Get("servers"), item.Get("servers")); len(itemsOf(servers)) > 0 && !c.hasServers(servers) {
		c.note(servers, "servers for a single path or operation are ignored")
	}
	parameters := c.parameterOutlines(item.Get("parameters"), at.Get("parameters"))
	if c.dialect == swagger2 {
		return c.swaggerOperation(at, parameters)
	}
	loaded := &openapi3.Operation{}
	if !c.load(loaded, withParameters(operationOutline(c, at), parameters), at) {
		return nil
	}
	return loaded
}

func withParameters(operation, parameters *jsontree.Value) *jsontree.Value {
	if operation == nil {
		return nil
	}
	return operation.Add("parameters", parameters)
}

// hasServers reports whether the API as a whole has these servers too.
func (c *converter) hasServers(declared *node) bool {
	return !slices.ContainsFunc(c.servers(declared), func(server model.Server) bool {
		c.spend(len(c.api.Servers))
		return !slices.ContainsFunc(c.api.Servers, func(known model.Server) bool { return known.URL == server.URL })
	})
}

// parameterOutlines joins lists of parameters. A later one replaces an earlier one
// of the same name and place.
func (c *converter) parameterOutlines(lists ...*node) *jsontree.Value {
	one := parameterOutline
	if c.dialect == swagger2 {
		one = swaggerParameterOutline
	}
	joined, position := jsontree.Array(), map[[2]string]int{}
	for _, list := range lists {
		if list == nil || list.Kind == jsonscan.Null {
			continue
		}
		for _, parameter := range itemsOf(listOf(one)(c, list)) {
			in, name := textOf(parameter.Get("in")), textOf(parameter.Get("name"))
			if in == openapi3.ParameterInHeader {
				name = strings.ToLower(name)
			}
			key := [2]string{in, name}
			if i, isKnown := position[key]; isKnown {
				joined.Items[i] = parameter
				continue
			}
			position[key] = len(joined.Items)
			joined.Items = append(joined.Items, parameter)
		}
	}
	return joined
}

// actions declares each operation as an action that stands alone, so that its ID
// is its operationId.
func (c *converter) actions(operations []operation) {
	contract := &decl.Contract{Unnamed: true}
	if len(operations) > 0 {
		c.api.Contracts = []*decl.Contract{contract}
	}
	rootSecurity := c.rootSecurity()
	for i, name := range c.actionNames(operations) {
		o := operations[i]
		action := &decl.Action{
			Name: name, Method: o.route.Method, Path: o.route.Path, Summary: o.Summary,
			Doc:  model.Doc{Description: o.Description, Deprecated: o.Deprecated},
			Tags: slices.DeleteFunc(o.Tags, func(tag string) bool { return tag == "" }),
		}
		if name == o.OperationID {
			action.OperationID = name
		}
		action.Security = c.requirements(*cmp.Or(o.Security, &rootSecurity), cmp.Or(o.at.Get("security"), c.document.Root.Get("security")))
		action.Input = c.input(o, nameWithin("", name))
		c.answers(action, o, nameWithin("", name))
		contract.Actions = append(contract.Actions, action)
	}
}

// actionNames makes up a name, such as getPetsById, for an operation that has no
// operationId of its own.
func (c *converter) actionNames(operations []operation) []string {
	chosen, isTaken := make([]string, len(operations)), map[string]bool{}
	for i, o := range operations {
		switch {
		case o.OperationID == "":
		case isTaken[o.OperationID]:
			c.note(o.at.Get("operationId"), "another operation has this ID; the action is named for its route")
		default:
			chosen[i], isTaken[o.OperationID] = o.OperationID, true
		}
	}
	for i, o := range operations {
		if chosen[i] != "" {
			continue
		}
		words := o.route.Expand(func(name string, _ bool) string { return " by " + name + " " })
		chosen[i] = strings.ToLower(o.route.Method) + names.Pascal(words)
		for isTaken[chosen[i]] {
			chosen[i] += "_" + strconv.Itoa(i+1)
		}
		isTaken[chosen[i]] = true
	}
	return chosen
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
