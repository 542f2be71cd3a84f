package codec

import (
	"bytes"
	"encoding"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"time"

	"github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/form"
	"github.com/stipule-go/stipule/internal/jsonscan"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/scalar"
)

// scalar finds the text of a scalar in JSON or in a form, and has parse read it.
func (d *decoder) scalar(sh *shape, src *form.Node, kind jsonscan.Kind, dst reflect.Value) {
	if src == nil {
		// In Go a default is easier to write as "0.01" or 5 than as it travels.
		relaxed := d.inSample() && (sh.typ.Quoted || sh.typ.Kind == model.Decimal) && (kind == jsonscan.Number || kind == jsonscan.String)
		if kind != sh.jsonKind && !relaxed {
			d.notScalar(sh, nil, kind)
		} else if text := d.json.Scalar(kind); !d.parse(sh, text, nil, dst) {
			d.notSpelled(sh, text, nil).Actual = kind.String()
		}
		return
	}
	switch v := sh.single(src); {
	case v == nil && actualKind(src, kind) == jsonscan.Array && !slices.ContainsFunc(src.Values, isListed):
		d.duplicate()
		d.unreadable = src
	case v == nil:
		d.notScalar(sh, src, kind).Hint = "Send it without brackets"
	case v.File != nil && sh.kind == model.Binary:
		d.binary(sh, contract.File{Name: v.File.Name, MediaType: v.File.ContentType, Data: v.File.Data}, dst)
	case v.File != nil:
		d.notScalar(sh, src, kind).Hint = "Send it as text, not as a file"
	case v.Bare && sh.kind == model.Boolean:
		d.parse(sh, []byte("true"), src, dst)
	default:
		if text := sh.trimmed(v.Text); !d.parse(sh, text, src, dst) {
			d.notSpelled(sh, text, src)
		}
	}
}

func isListed(v form.Value) bool { return v.Listed }

// notScalar is wrongType, except that a literal has but one issue for anything.
func (d *decoder) notScalar(sh *shape, src *form.Node, unread jsonscan.Kind) *errors.Meta {
	before := d.tally()
	meta := d.wrongType(sh.typ, src, unread)
	switch {
	case sh.typ.Kind == model.Literal:
		d.revert(before)
		d.notListed(&sh.rules)
		return &d.unkept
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
	case sh.kind == model.Boolean:
		meta.Hint = "Send true, 1, yes or on; or false, 0, no or off"
	}
	return meta
}

// parse reads, checks and stores a scalar. It reports false, with no issue, if
// text is no spelling of the type. Text from a form has more spellings.
func (d *decoder) parse(sh *shape, text []byte, src *form.Node, dst reflect.Value) (spelled bool) {
	before, loose, target := d.count, src != nil, dst
	if sh.held == asText {
		dst = nowhere
	}
	switch sh.kind {
	case model.String:
		d.string(sh, text, dst)
		spelled = true
	case model.Integer, model.Number, model.Decimal:
		spelled = (loose || !sh.typ.Quoted || isQuotedNumber(sh.kind, text)) && d.number(sh, text, dst)
	case model.Boolean:
		var value bool
		if value, spelled = scalar.ParseBoolean(text); spelled {
			d.boolean(sh, value, dst)
		}
	case model.Binary:
		var data []byte
		if data, spelled = scalar.ParseBase64(text, loose); spelled {
			d.binary(sh, contract.File{Data: data}, dst)
		}
	default:
		spelled = d.formatted(sh, text, loose, dst)
	}
	if spelled && d.count == before && sh.held == asText {
		d.unmarshalText(sh, text, target)
	}
	return spelled
}

func (d *decoder) string(sh *shape, text []byte, dst reflect.Value) {
	if !checkString(&d.report, &sh.rules, text) {
		return
	}
	if d.wantsIdentity {
		d.identity = append(append(d.identity[:0], '"'), text...)
	}
	if !dst.IsValid() {
		return
	}
	value, known := listed(&sh.rules, text)
	if !known {
		value = d.strings.keep(text)
	}
	if sh.held == inAny {
		store(sh, dst, value)
	} else {
		dst.SetString(value)
	}
}

func (d *decoder) boolean(sh *shape, value bool, dst reflect.Value) {
	spelling := strconv.FormatBool(value)
	if d.identity = append(d.identity[:0], spelling...); !checkString(&d.report, &sh.rules, spelling) || !dst.IsValid() {
		return
	}
	if sh.held == inAny {
		store(sh, dst, value)
	} else {
		dst.SetBool(value)
	}
}

// isQuotedNumber holds the inside of a quoted number to the pattern that the
// exports give for it.
func isQuotedNumber(kind model.Kind, text []byte) bool {
	length, ok := jsonscan.NumberLength(text)
	return ok && length == len(text) && (kind != model.Integer || !bytes.ContainsAny(text, ".eE"))
}

func (d *decoder) number(sh *shape, text []byte, dst reflect.Value) (spelled bool) {
	n, err := scalar.ParseNumber(text)
	switch {
	case err == nil:
	case errors.Is(err, scalar.ErrTooLong):
		d.add(errors.ValueInvalid, "Must not have "+err.Error())
		return true
	default:
		return false
	}
	if d.wantsIdentity {
		d.identity = n.AppendIdentity(d.identity[:0])
	}
	switch {
	case sh.typ.Kind == model.Integer && !n.IsWhole():
		return false
	case !d.checkNumber(&sh.rules, n):
	case sh.kind == model.Integer:
		d.integer(sh, n, dst)
	case sh.kind == model.Number:
		d.float(sh, n, dst)
	case dst.IsValid():
		store(sh, dst, n.Decimal())
	}
	return true
}

func (d *decoder) integer(sh *shape, n scalar.Number, dst reflect.Value) {
	switch value, fits := d.fitInteger(n); {
	case !fits || !dst.IsValid():
	case sh.held == inAny:
		store(sh, dst, value)
	case dst.CanInt():
		dst.SetInt(value)
	default:
		dst.SetUint(uint64(value)) // binding has seen to it that the bounds fit
	}
}

func (d *decoder) float(sh *shape, n scalar.Number, dst reflect.Value) {
	greatest := math.MaxFloat64
	if sh.isFloat32 {
		greatest = math.MaxFloat32
	}
	switch value, fits := n.Float(); {
	case !fits || math.Abs(value) > greatest:
		d.overflow(n, scalar.FromFloat(-greatest), scalar.FromFloat(greatest))
	case (sh.typ.ExclusiveMin != nil || sh.typ.ExclusiveMax != nil) && !d.checkBounds(&sh.rules, scalar.FromFloat(value)):
		// Rounding has put the value on a bound that its digits were inside.
	case !dst.IsValid():
	case sh.held == inAny:
		store(sh, dst, value)
	default:
		dst.SetFloat(value)
	}
}

func (d *decoder) binary(sh *shape, file contract.File, dst reflect.Value) {
	if d.wantsIdentity {
		d.identity = append(append(d.identity[:0], '#'), file.Data...)
	}
	switch {
	case !d.checkLength(&sh.rules, len(file.Data)) || !dst.IsValid():
	case sh.held == inBytes:
		dst.SetBytes(file.Data)
	default:
		store(sh, dst, file)
	}
}

// formatted reads the kinds that are strings with a fixed form and no rules.
func (d *decoder) formatted(sh *shape, text []byte, loose bool, dst reflect.Value) bool {
	switch sh.kind {
	case model.UUID:
		id, ok := scalar.ParseUUID(text)
		return ok && accept(d, sh, dst, id)
	case model.DateTime:
		instant, ok := scalar.ParseDateTime(text, loose)
		if d.wantsIdentity {
			defer func() { d.identity = instant.UTC().AppendFormat(d.identity[:0], time.RFC3339Nano) }()
		}
		return ok && accept(d, sh, dst, instant)
	case model.Time:
		clock, ok := scalar.ParseClock(text)
		return ok && accept(d, sh, dst, contract.LocalTime(clock))
	default:
		year, month, day, ok := scalar.ParseDate(text)
		date := contract.LocalDate{Year: year, Month: month, Day: day}
		if sh.held == inTime {
			return ok && accept(d, sh, dst, date.In(time.UTC))
		}
		return ok && accept(d, sh, dst, date)
	}
}

func accept[T fmt.Stringer](d *decoder, sh *shape, dst reflect.Value, value T) bool {
	if d.wantsIdentity {
		d.identity = append(d.identity[:0], value.String()...)
	}
	if dst.IsValid() {
		store(sh, dst, value)
	}
	return true
}

// store sets dst, whose type is T, any, or defined from T.
func store[T any](sh *shape, dst reflect.Value, value T) {
	switch sh.held {
	case inAny:
		*dst.Addr().Interface().(*any) = value
	case converted:
		dst.Set(reflect.ValueOf(value).Convert(sh.goType))
	default:
		*dst.Addr().Interface().(*T) = value
	}
}

// unmarshalText hands text that has met the contract to the user's own type.
// That type's error stays out of the issue, because it may repeat the text.
func (d *decoder) unmarshalText(sh *shape, text []byte, dst reflect.Value) {
	if !dst.IsValid() {
		dst = reflect.New(sh.goType).Elem()
	}
	if dst.Addr().Interface().(encoding.TextUnmarshaler).UnmarshalText(bytes.Clone(text)) != nil {
		d.add(errors.ValueInvalid, "Is not a valid value")
	}
}
