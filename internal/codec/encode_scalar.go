package codec

import (
	"encoding"
	"encoding/base64"
	"math"
	"strconv"
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

func writerOfKind(kind model.Kind) func(*encoder, *shape, address) {
	switch kind {
	case model.String:
		return (*encoder).string
	case model.Integer:
		return (*encoder).integer
	case model.Number:
		return (*encoder).float
	case model.Decimal:
		return (*encoder).decimal
	case model.Boolean:
		return (*encoder).boolean
	case model.Binary:
		return (*encoder).binary
	default:
		return (*encoder).formatted
	}
}

func (e *encoder) quote(text string) (valid bool) {
	if e.out, valid = jsonscan.AppendString(e.out, text); !valid {
		e.add(errors.ValueInvalid, "Is not UTF-8")
	}
	return valid
}

func (e *encoder) string(sh *shape, a address) {
	switch text := *at[string](a); {
	case !e.quote(text):
	case sh.rules.strings != nil:
		checkListed(&e.report, &sh.rules, text)
	case !sh.rules.surelyFits(len(text)):
		checkString(&e.report, &sh.rules, text)
	}
}

func (e *encoder) boolean(sh *shape, a address) {
	spelling := strconv.FormatBool(*at[bool](a))
	if e.out = append(e.out, spelling...); sh.rules.strings != nil {
		checkListed(&e.report, &sh.rules, spelling)
	}
}

func (e *encoder) number(sh *shape, n scalar.Number) {
	if sh.jsonKind == jsonscan.String {
		e.out = append(n.Append(append(e.out, '"')), '"')
	} else {
		e.out = n.Append(e.out)
	}
}

func (e *encoder) integer(sh *shape, a address) {
	var n scalar.Number
	switch {
	case sh.unsigned:
		n = scalar.FromUint(a.reflected(sh.goType).Uint())
	case sh.size == 8:
		n = scalar.FromInt(*at[int64](a))
	default:
		n = scalar.FromInt(a.reflected(sh.goType).Int())
	}
	e.number(sh, n)
	e.checkInteger(&sh.rules, n)
}

func (e *encoder) float(sh *shape, a address) {
	var f float64
	if sh.isFloat32() {
		// Its own shortest spelling says 0.1, where a plain conversion says 0.10000000149.
		f, _ = strconv.ParseFloat(strconv.FormatFloat(float64(*at[float32](a)), 'e', -1, 32), 64)
	} else {
		f = *at[float64](a)
	}
	if math.IsNaN(f) || math.IsInf(f, 0) {
		e.unwritable("Must be a finite number")
		return
	}
	n := scalar.FromFloat(f)
	if e.out = n.Append(e.out); !sh.rules.surelyMet(f) {
		e.checkNumber(&sh.rules, n)
	}
}

func (e *encoder) decimal(sh *shape, a address) {
	n := scalar.FromDecimal(*at[decimal.Decimal](a))
	e.number(sh, n)
	e.checkNumber(&sh.rules, n)
}

func fileAt(sh *shape, a address) contract.File {
	if sh.held == inBytes {
		return contract.File{Data: *at[[]byte](a)}
	}
	return *at[contract.File](a)
}

func (e *encoder) binary(sh *shape, a address) {
	data := fileAt(sh, a).Data
	e.out = append(base64.StdEncoding.AppendEncode(append(e.out, '"'), data), '"')
	e.checkLength(&sh.rules, len(data))
}

// formatted writes the kinds that are strings with a fixed form. Reading the
// text back finds Go values that have no such form, such as the zero date.
func (e *encoder) formatted(sh *shape, a address) {
	e.out = append(e.out, '"')
	start, valid := len(e.out), true
	switch sh.kind {
	case model.UUID:
		e.out = scalar.AppendUUID(e.out, *at[uuid.UUID](a))
	case model.DateTime:
		e.out = at[time.Time](a).UTC().AppendFormat(e.out, time.RFC3339Nano)
		valid = e.out[start+4] == '-' && e.out[start] != '-' // a year of four digits
	case model.Time:
		e.out = append(e.out, at[contract.LocalTime](a).String()...)
		_, valid = scalar.ParseClock(e.out[start:])
	default:
		if sh.held == inTime {
			e.out = at[time.Time](a).AppendFormat(e.out, time.DateOnly)
			e.lose(1)
		} else {
			e.out = append(e.out, at[contract.LocalDate](a).String()...)
		}
		_, _, _, valid = scalar.ParseDate(e.out[start:])
	}
	if e.out = append(e.out, '"'); !valid {
		e.add(errors.TypeInvalid, "Must be "+describe(sh.typ))
	}
}

// ownScalar writes a user's own type: its text is read as a client's would be,
// and what comes of that is written in the usual form.
func (e *encoder) ownScalar(sh *shape, a address) {
	text, err := a.reflected(sh.goType).Addr().Interface().(encoding.TextMarshaler).MarshalText()
	if err != nil {
		e.unwritable("Has no text form: " + err.Error())
		return
	}
	value, d := allocate(sh.unruled.goType), decoder{report: report{quiet: true}}
	if !sh.unruled.parse(&d, sh.unruled, text, true, value) || d.count > 0 {
		e.unwritable("Must be " + describe(sh.typ))
		return
	}
	sh.usual.write(e, sh.usual, value)
	e.lose(1)
}
