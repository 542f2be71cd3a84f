// Package resolve turns a declaration into the model, and finds every mistake
// in it. Builders and documents both come through here.
package resolve

import (
	"cmp"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/errors"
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
		source:   expand(declared, mistakes),
		mistakes: mistakes,
		formats:  map[string]*regexp.Regexp{},
		keysOf:   document.KeyLister(),
		named:    map[*decl.Definition]*model.Named{},
		samples:  map[*jsontree.Value]*model.Sample{},
		routes:   map[model.Route]*model.Action{},
	}
	r.settings()
	r.definitions()
	r.errorBody()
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

type resolver struct {
	source   *decl.API
	api      *model.API
	mistakes *decl.Mistakes
	named    map[*decl.Definition]*model.Named
	wheres   []decl.Where // of api.Types
	samples  map[*jsontree.Value]*model.Sample
	routes   map[model.Route]*model.Action
	errors   map[string]model.Error
	formats  map[string]*regexp.Regexp // some take long to compile
	keysOf   func(*decl.Type) []string
	reader   codec.SampleReader

	// Work that must look through references waits until all types exist, and
	// work that reads values waits for that in turn.
	onceBuilt []func()
	onceWhole []func()
}

func (r *resolver) settings() {
	source, where := r.source, decl.Where{Site: r.source.Site}
	r.api = &model.API{Info: source.Info, Schemes: source.Schemes, InvalidStatus: cmp.Or(source.InvalidStatus, http.StatusBadRequest)}
	r.api.Title, r.api.Version = cmp.Or(source.Title, "API"), cmp.Or(source.Version, "0") // OpenAPI needs both
	if slices.ContainsFunc(source.Servers, func(s model.Server) bool { return s.URL == "" }) {
		r.mistakes.Add(where, "a server needs a URL")
	}
	if status := r.api.InvalidStatus; status < 400 || status > 499 {
		r.mistakes.Add(where, "the status for invalid requests is %d; it must be from 400 to 499", status)
	}
	r.oneOf(where, "key format", source.KeyFormat, names.KeyFormats()...)
	r.oneOf(where, `"unknown"`, source.Unknown, decl.Ignore, decl.Reject)
	r.checkLimits(source.Limits, where)
	for i, scheme := range source.Schemes {
		r.checkScheme(scheme, source.Schemes[:i], where.In("security scheme", scheme.Name))
	}
	r.errors = map[string]model.Error{}
	for status := 400; status < 600; status++ {
		if named := errors.ForStatus(status); http.StatusText(status) != "" {
			r.errors[named.Code()] = model.ErrorOf(named)
		}
	}
	for _, custom := range source.Errors {
		where := where.In("error", custom.Code)
		if custom.Code == "" || custom.Status < 400 || custom.Status > 599 {
			r.mistakes.Add(where, "an error needs a code, and a status from 400 to 599")
		}
		if known, taken := r.errors[custom.Code]; taken && known.Status != custom.Status {
			r.mistakes.Add(where, "the code stands for both %d and %d; rename one", known.Status, custom.Status)
		}
		r.errors[custom.Code] = custom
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

var schemeName = regexp.MustCompile(`^[A-Za-z0-9._-]+$`)

func (r *resolver) checkScheme(scheme model.Scheme, earlier []model.Scheme, where decl.Where) {
	if !schemeName.MatchString(scheme.Name) {
		r.mistakes.Add(where, "OpenAPI allows only letters, digits and . _ - in the name")
	}
	if slices.ContainsFunc(earlier, func(s model.Scheme) bool { return s.Name == scheme.Name }) {
		r.mistakes.Add(where, "the name is defined twice; rename or remove one")
	}
	r.oneOf(where, "the type", cmp.Or(scheme.Type, "missing"), "bearer", "basic", "api_key")
	if scheme.Type == "api_key" {
		r.oneOf(where, "the place", cmp.Or(string(scheme.In), "missing"), "header", "query", "cookie")
		if scheme.Key == "" {
			r.mistakes.Add(where, "an API key needs the name of its %s", scheme.In)
		}
	}
}

func (r *resolver) definitions() {
	var definitions []*decl.Definition
	for _, s := range scopesOf(r.source) {
		for _, definition := range *s.types {
			r.named[definition] = &model.Named{Name: definition.Name, Scope: s.path}
			r.api.Types = append(r.api.Types, r.named[definition])
			r.wheres = append(r.wheres, s.where.In("type", definition.Name).At(definition.Type.Site))
			definitions = append(definitions, definition)
		}
	}
	for i, definition := range definitions {
		r.named[definition].Type = r.typ(definition.Type, r.wheres[i])
	}
}

func (r *resolver) errorBody() {
	custom := r.source.ErrorBody
	if custom == nil {
		r.api.ErrorBody, r.api.ErrorMediaType = problemType(), model.Problem
		return
	}
	where := decl.Where{Site: r.source.Site}.Under("error body")
	r.api.ErrorMediaType, r.api.CustomErrors = cmp.Or(custom.MediaType, model.JSON), true
	if !model.IsJSON(r.api.ErrorMediaType) || !mediaType.MatchString(r.api.ErrorMediaType) {
		r.mistakes.Add(where, "the media type %q is not JSON", custom.MediaType)
	}
	r.api.ErrorBody = r.typ(custom.Type, where)
}
