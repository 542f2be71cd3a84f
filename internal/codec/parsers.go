package codec

import (
	"bytes"
	"encoding"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// A parser reads, checks and stores one kind of scalar, from JSON or from a form,
// whose text is loose. It reports false, with no issue, if the text is no
// spelling of that kind.
type parser func(d *decoder, sh *shape, text []byte, loose bool, dst address) (spelled bool)

// parserOf returns nil for a shape that is not read as a scalar.
func parserOf(sh *shape) parser {
	switch sh.held {
	case asJSON:
		return nil
	case asText:
		return (*decoder).ownScalar
	default:
		return parserOfKind(sh.kind)
	}
}

func parserOfKind(kind model.Kind) parser {
	switch kind {
	case model.String:
		return (*decoder).string
	case model.Integer, model.Number, model.Decimal:
		return (*decoder).number
	case model.Boolean:
		return (*decoder).boolean
	case model.Date:
		return (*decoder).date
	case model.DateTime:
		return (*decoder).dateTime
	case model.Time:
		return (*decoder).timeOfDay
	case model.UUID:
		return (*decoder).uuid
	case model.Binary:
		return (*decoder).base64
	default:
		return nil
	}
}

// store sets dst, which is an any or has the layout of T.
func store[T any](sh *shape, dst address, value T) {
	switch {
	case !dst.exists():
	case sh.held == inAny:
		*at[any](dst) = value
	default:
		*at[T](dst) = value
	}
}

func (d *decoder) string(sh *shape, text []byte, _ bool, dst address) bool {
	if d.wantsIdentity {
		d.identity = append(append(d.identity[:0], '"'), text...)
	}
	if sh.rules.strings != nil {
		store(sh, dst, checkListed(&d.report, &sh.rules, text))
	} else if (sh.rules.surelyFits(len(text)) || checkString(&d.report, &sh.rules, text)) && dst.exists() {
		store(sh, dst, d.strings.keep(text))
	}
	return true
}

func (d *decoder) boolean(sh *shape, text []byte, _ bool, dst address) bool {
	value, ok := scalar.ParseBoolean(text)
	if d.wantsIdentity {
		d.identity = strconv.AppendBool(d.identity[:0], value)
	}
	if ok && sh.rules.strings != nil {
		checkListed(&d.report, &sh.rules, strconv.FormatBool(value))
	}
	store(sh, dst, value)
	return ok
}

// isQuotedNumber holds the inside of a quoted number to the pattern that the
// exports give for it.
func isQuotedNumber(kind model.Kind, text []byte) bool {
	length, ok := jsonscan.NumberLength(text)
	return ok && length == len(text) && (kind != model.Integer || !bytes.ContainsAny(text, ".eE") && string(text) != "-0")
}

func (d *decoder) number(sh *shape, text []byte, loose bool, dst address) bool {
	if sh.jsonKind == jsonscan.String && !loose && !isQuotedNumber(sh.kind, text) {
		return false
	}
	n, err := scalar.ParseNumber(text)
	if err != nil {
		tooLong := errors.Is(err, scalar.ErrTooLong)
		if tooLong {
			d.add(errors.ValueInvalid, "Must not have "+err.Error())
		}
		return tooLong
	}
	if d.wantsIdentity {
		d.identity = n.AppendIdentity(d.identity[:0])
	}
	switch {
	case sh.kind == model.Number:
		d.float(sh, n, dst)
	case sh.kind == model.Decimal:
		if d.checkNumber(&sh.rules, n) && dst.exists() {
			store(sh, dst, n.Decimal())
		}
	case !n.IsWhole():
		return false
	default:
		if value, ok := d.checkInteger(&sh.rules, n); ok && dst.exists() {
			storeInteger(sh, dst, value)
		}
	}
	return true
}

// storeInteger relies on binding, which has seen to it that the bounds fit.
func storeInteger(sh *shape, dst address, value int64) {
	switch sh.size {
	case 1:
		*at[int8](dst) = int8(value)
	case 2:
		*at[int16](dst) = int16(value)
	case 4:
		*at[int32](dst) = int32(value)
	default:
		store(sh, dst, value)
	}
}

func (sh *shape) isFloat32() bool { return sh.size == 4 && sh.held == directly }

func (d *decoder) float(sh *shape, n scalar.Number, dst address) {
	value, _ := n.Float() // infinite if it is out of range
	greatest, sure := math.MaxFloat64, sh.rules.surelyMet(value)
	if sh.isFloat32() {
		value, greatest, sure = float64(float32(value)), math.MaxFloat32, false
	}
	switch {
	case !sure && !d.checkNumber(&sh.rules, n):
	case math.Abs(value) > greatest:
		d.overflow(n, scalar.FromFloat(-greatest), scalar.FromFloat(greatest))
	case !sure && !d.checkRounded(&sh.rules, value, sh.isFloat32()):
	case sh.isFloat32():
		store(sh, dst, float32(value))
	default:
		store(sh, dst, value)
	}
}

func (d *decoder) base64(sh *shape, text []byte, loose bool, dst address) bool {
	data, ok := scalar.ParseBase64(text, loose)
	if ok {
		d.file(sh, contract.File{Data: data}, dst)
	}
	return ok
}

func (d *decoder) file(sh *shape, file contract.File, dst address) {
	if d.wantsIdentity {
		d.identity = append(append(d.identity[:0], '#'), file.Data...)
	}
	if d.checkLength(&sh.rules, len(file.Data)); sh.held == inBytes {
		store(sh, dst, file.Data)
	} else {
		store(sh, dst, file)
	}
}

func (d *decoder) identify(value fmt.Stringer) {
	d.identity = append(d.identity[:0], value.String()...)
}

func (d *decoder) uuid(sh *shape, text []byte, _ bool, dst address) bool {
	id, ok := scalar.ParseUUID(text)
	if store(sh, dst, id); d.wantsIdentity {
		d.identify(id)
	}
	return ok
}

func (d *decoder) dateTime(sh *shape, text []byte, loose bool, dst address) bool {
	instant, ok := scalar.ParseDateTime(text, loose)
	if store(sh, dst, instant); d.wantsIdentity {
		d.identify(instant.UTC())
	}
	return ok
}

func (d *decoder) timeOfDay(sh *shape, text []byte, _ bool, dst address) bool {
	clock, ok := scalar.ParseClock(text)
	if store(sh, dst, contract.LocalTime(clock)); d.wantsIdentity {
		d.identify(contract.LocalTime(clock))
	}
	return ok
}

func (d *decoder) date(sh *shape, text []byte, _ bool, dst address) bool {
	year, month, day, ok := scalar.ParseDate(text)
	date := contract.LocalDate{Year: year, Month: month, Day: day}
	if sh.held == inTime {
		store(sh, dst, date.In(time.UTC))
	} else {
		store(sh, dst, date)
	}
	if d.wantsIdentity {
		d.identify(date)
	}
	return ok
}

// ownScalar hands a value that has met the contract to the user's own type, in
// its written form. That type's error stays out of the issue, because it may repeat the text.
func (d *decoder) ownScalar(sh *shape, text []byte, loose bool, dst address) bool {
	before, usual := d.count, allocate(sh.usual.goType)
	if spelled := sh.usual.parse(d, sh.usual, text, loose, usual); !spelled || d.count != before {
		return spelled
	}
	switch sh.kind {
	case model.String:
		text = bytes.Clone(text)
	case model.DateTime:
		text = at[time.Time](usual).AppendFormat(nil, time.RFC3339Nano) // with its offset
	default:
		var e encoder
		sh.usual.write(&e, sh.usual, usual)
		text = bytes.Trim(e.out, `"`)
	}
	if !dst.exists() {
		dst = allocate(sh.goType)
	}
	if dst.reflected(sh.goType).Addr().Interface().(encoding.TextUnmarshaler).UnmarshalText(text) != nil {
		d.add(errors.ValueInvalid, "Is not a valid value")
	}
	return true
}
