// Package resolve turns a declaration into the model, and finds every mistake
// in it. Builders and documents both come through here.
package resolve

import (
	"cmp"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/document"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// API returns the model of a declaration, and the declaration without its
// shorthand, as a document holds it. After a mistake the model is still whole
// enough to look for more: a broken type is model.Unknown with Broken set.
func API(declared *decl.API, mistakes *decl.Mistakes) (*model.API, *decl.API) {
	r := resolver{
		source:     expand(declared, mistakes),
		mistakes:   mistakes,
		formats:    map[string]*regexp.Regexp{},
		patterns:   map[string]*regexp.Regexp{},
		keysOf:     document.KeyLister(),
		named:      map[*decl.Definition]*model.Named{},
		samples:    map[*jsontree.Value]*model.Sample{},
		routes:     map[string]*model.Action{},
		operations: map[string]*model.Action{},
	}
	r.settings()
	r.definitions()
	r.errorBody()
	r.namedErrors()
	r.actions()
	for _, finish := range r.onceBuilt {
		finish()
	}
	r.checkFinite()
	for _, check := range r.onceWhole {
		check()
	}
	return r.api, r.source
}

// A resolver builds the model of one declaration.
type resolver struct {
	source            *decl.API
	api               *model.API
	mistakes          *decl.Mistakes
	named             map[*decl.Definition]*model.Named
	wheres            []decl.Where // of api.Types
	samples           map[*jsontree.Value]*model.Sample
	routes            map[string]*model.Action // by shape
	operations        map[string]*model.Action // by declared operation ID
	errors            map[string]model.Error
	formats, patterns map[string]*regexp.Regexp // by source, since some take long to compile
	timePrecision     time.Duration
	keysOf            func(*decl.Type) []string
	reader            codec.SampleReader

	// Types may refer to each other in any order, so some work is deferred.
	onceBuilt []func() // follows references; it runs once every type exists
	onceWhole []func() // reads values against their types; it runs after onceBuilt
}

func (r *resolver) settings() {
	source, where := r.source, decl.Where{Site: r.source.Site}
	r.api = &model.API{Info: source.Info, Schemes: source.Schemes, InvalidStatus: cmp.Or(source.InvalidStatus, http.StatusBadRequest)}
	r.api.Title, r.api.Version = cmp.Or(source.Title, "API"), cmp.Or(source.Version, "0") // OpenAPI needs both
	r.api.OnlyDeclaredErrors = source.OnlyDeclaredErrors
	r.mistakes.AddAll(where, source.Mistakes)
	if slices.ContainsFunc(source.Servers, func(s model.Server) bool { return s.URL == "" }) {
		r.mistakes.Add(where, "a server needs a URL")
	}
	if status := r.api.InvalidStatus; status < 400 || status > 499 {
		r.mistakes.Add(where, "the status for invalid requests is %d; it must be from 400 to 499", status)
	}
	r.oneOf(where, "key format", source.KeyFormat, names.KeyFormats()...)
	r.oneOf(where, `"unknown"`, source.Unknown, decl.Ignore, decl.Reject)
	r.oneOf(where, `"unknown_query"`, source.UnknownQuery, decl.Ignore, decl.Reject)
	r.oneOf(where, "the time precision", source.TimePrecision, "1s", "1ms", "1µs", "1ns")
	r.timePrecision, _ = time.ParseDuration(source.TimePrecision) // zero if there is none
	for _, name := range source.MediaTypes {
		if !model.IsJSON(strings.ToLower(name)) {
			r.oneOf(where, "a media type of the whole API", strings.ToLower(name), model.JSON, model.Form, model.Multipart)
		}
	}
	r.checkLimits(source.Limits, where)
	for i, scheme := range source.Schemes {
		r.checkScheme(scheme, source.Schemes[:i], where.In("security scheme", scheme.Name))
	}
}

// oneOf reports whether a setting is empty or allowed, and records it if not.
func (r *resolver) oneOf(where decl.Where, what, value string, allowed ...string) bool {
	if value == "" || slices.Contains(allowed, value) {
		return true
	}
	r.mistakes.Add(where, "%s cannot be %q; use one of %s", what, value, strings.Join(allowed, ", "))
	return false
}

func (r *resolver) checkLimits(limits model.Limits, where decl.Where) {
	if min(limits.Body, limits.Multipart, limits.Keys, limits.Depth, limits.Issues) < 0 {
		r.mistakes.Add(where, "a limit is negative; leave it zero for the default")
	}
	if limits.Depth > model.MaxDepth {
		r.mistakes.Add(where, "the depth limit is %d; it can be at most %d", limits.Depth, model.MaxDepth)
	}
}

// componentName matches what OpenAPI allows as the name of a scheme or a schema.
var componentName = regexp.MustCompile(`^[A-Za-z0-9._-]+$`)

func (r *resolver) definitions() {
	var definitions []*decl.Definition
	for _, s := range scopesOf(r.source) {
		for _, definition := range *s.types {
			r.named[definition] = &model.Named{Name: definition.Name, Scope: s.path, ExportAs: definition.Type.ExportAs}
			r.api.Types = append(r.api.Types, r.named[definition])
			r.wheres = append(r.wheres, s.where.In("type", definition.Name).At(definition.Type.Site))
			definitions = append(definitions, definition)
		}
	}
	exported := map[string]bool{}
	for i, definition := range definitions {
		r.named[definition].Type = r.typ(definition.Type, r.wheres[i], "export_as")
		name := definition.Type.ExportAs
		switch {
		case name == "":
		case !componentName.MatchString(name):
			r.mistakes.Add(r.wheres[i], "OpenAPI allows only letters, digits and . _ - in the name %q", name)
		case exported[name]:
			r.mistakes.Add(r.wheres[i], "another type is exported as %q too; rename one", name)
		default:
			exported[name] = true
		}
	}
}
