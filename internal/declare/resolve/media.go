package resolve

import (
	"regexp"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
)

var mediaType = regexp.MustCompile(`^` + token + `/` + token + `$`)

// IsMediaType reports whether a name is a type and a subtype, without parameters.
func IsMediaType(name string) bool { return mediaType.MatchString(name) }

// mediaTypeNames returns declared media types in lower case, each once.
func (r *resolver) mediaTypeNames(declared []string, where decl.Where) []string {
	var list []string
	for _, name := range declared {
		name = strings.ToLower(name)
		if !mediaType.MatchString(name) {
			r.mistakes.Add(where, "%q is no media type; write type/subtype, without parameters", name)
		} else if !slices.Contains(list, name) {
			list = append(list, name)
		}
	}
	return list
}

func (r *resolver) inputMediaTypes(block *model.Block, where decl.Where) {
	possible := []string{model.JSON}
	fitsForm := func(t *model.Type) bool {
		return t.Kind == model.Object || t.Kind == model.Record || t.Kind == model.Unknown
	}
	if block.Body != nil && block.Body.Any(fitsForm) {
		possible = append(possible, model.Form, model.Multipart)
	}
	if block.MediaTypes == nil && block.Body != nil && !block.IsRaw() {
		for _, name := range r.mediaTypeNames(r.source.MediaTypes, where) {
			if model.Covers(possible, name) {
				block.MediaTypes = append(block.MediaTypes, name)
			}
		}
	}
	r.mediaTypes(block, possible, where)
}

// mediaTypes settles which media types a body has: those declared, which must
// be among the possible ones unless it is raw, or else all the possible ones.
func (r *resolver) mediaTypes(block *model.Block, possible []string, where decl.Where) {
	block.MediaTypes = r.mediaTypeNames(block.MediaTypes, where)
	if block.Body == nil {
		if len(block.MediaTypes)+len(block.OtherMediaTypes) > 0 {
			r.mistakes.Add(where, "there are media types but no body; remove them, or declare a body")
		}
		block.MediaTypes, block.OtherMediaTypes = nil, nil
		return
	}
	if block.IsRaw() {
		possible = []string{model.AnyMedia}
	}
	for _, name := range block.MediaTypes {
		if !model.Covers(possible, name) {
			r.oneOf(where, "the media type of this body", name, possible...)
		}
	}
	if block.MediaTypes == nil {
		block.MediaTypes = possible
	}
	for _, name := range block.OtherMediaTypes {
		if slices.Contains(block.MediaTypes, name) {
			r.mistakes.Add(where, "%s is a media type of the body already, so it can't be one of the others", name)
		}
	}
}
