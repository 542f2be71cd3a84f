package codec

import (
	"slices"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// A verdict is the outcome of trying a plain union's variants on one value.
// Verdicts on containers are remembered, or else each level of a recursive
// union would try everything below it once for each of its variants.
type verdict struct {
	variant int // -1 if none is a candidate
	issues  int
	end     jsonscan.Mark
}

// A verdictKey is a union and a value: a form's node, or the first byte of JSON.
type verdictKey struct {
	union *model.Type
	node  *form.Node
	json  *byte
}

func (d *decoder) union(sh *shape, src *form.Node, kind jsonscan.Kind, dst address) {
	if sh.typ.Discriminator != nil {
		d.discriminated(sh, src, kind, dst)
		return
	}
	if i := soleCandidate(sh, kind); i >= 0 {
		d.variant(sh, i, src, dst)
		return
	}
	switch v := d.verdict(sh, src, kind); {
	case v.variant < 0 && src != nil && len(src.Values) > 1 && !src.Listed && sh.typ.IsScalar():
		d.duplicate()
		d.unreadable = src
	case v.variant < 0:
		d.wrongType(sh.typ, src, kind)
	case d.quiet && !dst.exists():
		d.count += v.issues
		d.json.Seek(v.end)
	default:
		d.variant(sh, v.variant, src, dst)
	}
}

// soleCandidate returns the only variant of a JSON kind, or -1.
func soleCandidate(sh *shape, kind jsonscan.Kind) int {
	sole := -1
	for i := range sh.variants {
		if sh.variants[i].kinds&(1<<kind) != 0 {
			if sole >= 0 {
				return -1
			}
			sole = i
		}
	}
	return sole
}

func (d *decoder) variant(sh *shape, i int, src *form.Node, dst address) {
	v := &sh.variants[i]
	if dst.exists() && v.location != nil {
		if sh.tagField != nil {
			*at[string](sh.tagField.in(dst, true)) = v.Tag
		}
		dst = v.location.in(dst, true)
	}
	d.value(v.slot, src, dst)
}

// variantDefault reads a null that the union takes only because a variant has a
// default for it.
func (d *decoder) variantDefault(sh *shape, dst address) {
	if sh.reader != nil {
		var value any
		d.variantDefault(sh.reader.shape, addressOf(&value))
		*at[[]byte](dst) = sh.writer.written(&value)
		return
	}
	v := &sh.variants[slices.IndexFunc(sh.variants, func(v variant) bool { return v.Type.NullOnWire(model.Input) })]
	if v.location != nil {
		dst = v.location.in(dst, true)
	}
	d.readNull(v.slot, dst)
}

func (d *decoder) verdict(sh *shape, src *form.Node, kind jsonscan.Kind) verdict {
	key := verdictKey{union: sh.typ}
	switch {
	case kind == jsonscan.Array || kind == jsonscan.Object:
		key.json = &d.json.Remaining()[0]
	case src != nil && len(src.Children) > 0:
		key.node = src
	default:
		return d.try(sh, src, kind)
	}
	v, known := d.verdicts[key]
	if d.verdictsAsked++; !known {
		// Only a value inside another trial will be asked about again, and only one
		// with unions inside it makes the work multiply.
		asked := d.verdictsAsked
		if v = d.try(sh, src, kind); d.quiet && d.verdictsAsked > asked {
			if d.verdicts == nil {
				d.verdicts = map[verdictKey]verdict{}
			}
			d.verdicts[key] = v
		}
	}
	return v
}

func (v *variant) isCandidate(src *form.Node, kind jsonscan.Kind) bool {
	if src == nil {
		return v.kinds&(1<<kind) != 0
	}
	// Of repeated booleans the last counts, which must not swallow other text.
	return v.slot.shape.kind != model.Boolean || len(src.Values) < 2 || !slices.ContainsFunc(src.Values, func(value form.Value) bool {
		_, isBoolean := scalar.ParseBoolean(v.slot.shape.trimmed(value.Text))
		return !isBoolean
	})
}

// try checks each candidate, keeping nothing, until one has no issue.
func (d *decoder) try(sh *shape, src *form.Node, kind jsonscan.Kind) verdict {
	best := verdict{variant: -1}
	start, count, quiet, skipped := d.json.Mark(), d.count, d.quiet, d.skipChecks
	d.quiet, d.skipChecks = true, false
	for i := 0; i < len(sh.variants) && (best.variant < 0 || best.issues > 0); i++ {
		if !sh.variants[i].isCandidate(src, kind) {
			continue
		}
		d.count, d.unreadable = 0, nil
		d.value(sh.variants[i].slot, src, nowhere)
		if (src == nil || d.unreadable != src) && (best.variant < 0 || d.count < best.issues) {
			best = verdict{i, d.count, d.json.Mark()}
		}
		d.json.Seek(start)
	}
	d.count, d.quiet, d.skipChecks, d.unreadable = count, quiet, skipped, nil
	return best
}

func (d *decoder) discriminated(sh *shape, src *form.Node, kind jsonscan.Kind, dst address) {
	if !d.expectKeys(sh.typ, src, kind) {
		return
	}
	key, from := sh.typ.Discriminator, len(d.issues)
	var (
		tag     []byte
		tagKind jsonscan.Kind // Invalid if there is no tag
	)
	if src == nil {
		start := d.json.Mark()
		tag, tagKind = d.findTag(key)
		d.json.Seek(start)
	} else if child := src.Child([]byte(key.Wire)); child != nil {
		if tagKind = jsonscan.Object; len(child.Values) > 0 {
			if tag, tagKind = child.Values[0].Text, jsonscan.String; len(tag) == 0 {
				tagKind = jsonscan.Invalid
			}
		}
	}
	switch i, known := sh.byTag[string(tag)]; {
	case known && tagKind == jsonscan.String:
		d.variant(sh, i, src, dst)
		return
	case tagKind == jsonscan.Invalid:
		d.missing(&model.Type{Kind: model.String})
	case tagKind == jsonscan.Null:
		d.null(&model.Type{Kind: model.String})
	default:
		d.add(errors.ValueInvalid, mustBeListed).Expected = sh.wireNames
	}
	if d.under(from, key.Wire); src == nil {
		d.json.Skip()
	}
}

// findTag looks through the object that the scanner is at for a discriminator.
func (d *decoder) findTag(key *model.Field) ([]byte, jsonscan.Kind) {
	name := key.Wire
	if d.inSample() {
		name = key.Name
	}
	for more := d.json.Open(jsonscan.Object); more; more = d.json.More(jsonscan.Object) {
		if string(d.json.Key()) == name {
			kind := d.json.Peek()
			return d.json.Scalar(kind), kind
		}
		d.json.Skip()
	}
	return nil, jsonscan.Invalid
}
