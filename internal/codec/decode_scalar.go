package codec

import (
	"bytes"

	"github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// isRelaxed reports whether a number may have or lack quotes. In Go a default
// is easier to write as "0.01" or 5 than as it travels.
func (d *decoder) isRelaxed(sh *shape, kind jsonscan.Kind) bool {
	return d.inSample() && (sh.typ.Quoted || sh.typ.Kind == model.Decimal) && (kind == jsonscan.Number || kind == jsonscan.String)
}

func (d *decoder) textScalar(sh *shape, src *form.Node, dst address) {
	switch v := sh.single(src); {
	case v == nil && len(src.Children) == 0 && !src.Listed:
		d.duplicate()
		d.unreadable = src
	case v == nil:
		d.notScalar(sh, src, jsonscan.Invalid).Hint = "Send it without brackets"
	case v.File != nil && sh.kind == model.Binary:
		d.file(sh, contract.File{Name: v.File.Name, MediaType: v.File.ContentType, Data: v.File.Data}, dst)
	case v.File != nil:
		d.notScalar(sh, src, jsonscan.Invalid).Hint = "Send it as text, not as a file"
	case v.Bare && sh.kind == model.Boolean:
		sh.parse(d, sh, []byte("true"), true, dst)
	default:
		if text := sh.trimmed(v.Text); !sh.parse(d, sh, text, true, dst) {
			d.notSpelled(sh, text, src)
		}
	}
}

// notScalar is wrongType, except that a literal has but one issue for anything.
func (d *decoder) notScalar(sh *shape, src *form.Node, unread jsonscan.Kind) *errors.Meta {
	before := d.tally()
	meta := d.wrongType(sh.typ, src, unread)
	switch {
	case sh.typ.Kind == model.Literal:
		d.revert(before)
		d.notListed(&sh.rules)
		return d.unkept()
	case sh.typ.Quoted && unread == jsonscan.Number:
		meta.Hint = "Send the number in quotes"
	case unread == jsonscan.String && sh.jsonKind != jsonscan.String:
		meta.Hint = "Send it without quotes"
	}
	return meta
}

// notSpelled reports text that is no value of its type, with the likely cause.
func (d *decoder) notSpelled(sh *shape, text []byte, src *form.Node) *errors.Meta {
	meta := d.notScalar(sh, src, jsonscan.Invalid)
	switch {
	case sh.kind == model.DateTime && scalar.LacksOffset(text):
		meta.Hint = "The offset is missing; add Z, or one such as +02:00"
	case sh.kind.IsNumeric() && bytes.ContainsRune(text, ','):
		meta.Hint = "Write a point before decimals and nothing between thousands; repeat the key for each item of a list"
	case sh.kind == model.Binary && src != nil:
		meta.Hint = "To upload a file, send it as a file in multipart/form-data"
	case sh.kind == model.Boolean:
		meta.Hint = "Send true, 1, yes or on; or false, 0, no or off"
	}
	return meta
}
