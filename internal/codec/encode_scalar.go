package codec

import (
	"encoding"
	"encoding/base64"
	"math"
	"reflect"
	"strconv"
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/jsonscan"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/scalar"
)

func (e *encoder) scalar(sh *shape, v reflect.Value) {
	if sh.held == asText {
		e.marshalText(sh, v)
		return
	}
	switch sh.kind {
	case model.String:
		text := v.String()
		if e.string(text) {
			checkString(&e.report, &sh.rules, text)
		}
	case model.Integer:
		if v.CanInt() {
			e.number(sh, scalar.FromInt(v.Int()))
		} else {
			e.number(sh, scalar.FromDecimal(decimal.NewFromUint64(v.Uint())))
		}
	case model.Number:
		e.float(sh, v.Float())
	case model.Decimal:
		e.number(sh, scalar.FromDecimal(load[decimal.Decimal](sh, v)))
	case model.Boolean:
		spelling := strconv.FormatBool(v.Bool())
		e.out = append(e.out, spelling...)
		checkString(&e.report, &sh.rules, spelling)
	case model.Binary:
		data := fileOf(sh, v).Data
		e.out = append(base64.StdEncoding.AppendEncode(append(e.out, '"'), data), '"')
		e.checkLength(&sh.rules, len(data))
	default:
		e.formatted(sh, v)
	}
}

// load is the reverse of store.
func load[T any](sh *shape, v reflect.Value) T {
	if sh.held == converted {
		v = v.Convert(reflect.TypeFor[T]())
	}
	value, _ := reflect.TypeAssert[T](v)
	return value
}

func fileOf(sh *shape, v reflect.Value) contract.File {
	if sh.held == inBytes {
		return contract.File{Data: v.Bytes()}
	}
	return load[contract.File](sh, v)
}

func (e *encoder) string(text string) (valid bool) {
	if e.out, valid = jsonscan.AppendString(e.out, text); !valid {
		e.add(errors.ValueInvalid, "Is not UTF-8")
	}
	return valid
}

func (e *encoder) float(sh *shape, f float64) {
	switch {
	case math.IsNaN(f) || math.IsInf(f, 0):
		e.unwritable("Must be a finite number")
	case sh.isFloat32:
		n, _ := scalar.ParseNumber(strconv.AppendFloat(nil, f, 'e', -1, 32))
		e.number(sh, n)
	default:
		e.number(sh, scalar.FromFloat(f))
	}
}

func (e *encoder) number(sh *shape, n scalar.Number) {
	if sh.typ.Quoted {
		e.out = append(n.Append(append(e.out, '"')), '"')
	} else {
		e.out = n.Append(e.out)
	}
	if sh.kind == model.Integer && !n.IsWhole() {
		e.add(errors.TypeInvalid, "Must be an integer")
	} else if e.checkNumber(&sh.rules, n) && sh.kind == model.Integer {
		e.fitInteger(n)
	}
}

// formatted writes the kinds that are strings with a fixed form. Reading the
// text back finds Go values that have no such form, such as the zero date.
func (e *encoder) formatted(sh *shape, v reflect.Value) {
	e.out = append(e.out, '"')
	start, valid := len(e.out), true
	switch sh.kind {
	case model.UUID:
		e.out = scalar.AppendUUID(e.out, load[uuid.UUID](sh, v))
	case model.DateTime:
		instant := load[time.Time](sh, v).UTC()
		e.out = instant.AppendFormat(e.out, time.RFC3339Nano)
		valid = e.out[start+4] == '-' && e.out[start] != '-' // a year of four digits
	case model.Time:
		e.out = append(e.out, load[contract.LocalTime](sh, v).String()...)
		_, valid = scalar.ParseClock(e.out[start:])
	default:
		if sh.held == inTime {
			e.out = load[time.Time](sh, v).AppendFormat(e.out, time.DateOnly)
		} else {
			e.out = append(e.out, load[contract.LocalDate](sh, v).String()...)
		}
		_, _, _, valid = scalar.ParseDate(e.out[start:])
	}
	if e.out = append(e.out, '"'); !valid {
		e.add(errors.TypeInvalid, "Must be "+describe(sh.typ))
	}
}

// marshalText writes a user's own type: its text is read as a client's would be,
// and what comes of that is written in the usual form.
func (e *encoder) marshalText(sh *shape, v reflect.Value) {
	text, err := addressOf(v).Interface().(encoding.TextMarshaler).MarshalText()
	if err != nil {
		e.unwritable("Has no text form: " + err.Error())
		return
	}
	unruled := &model.Type{Kind: sh.kind}
	usual := &shape{typ: unruled, kind: sh.kind, rules: newRules(unruled)}
	value, d := reflect.New(usualTypes[sh.kind]).Elem(), decoder{report: report{quiet: true}}
	if !d.parse(usual, text, nothingSent, value) || d.count > 0 {
		e.unwritable("Must be " + describe(sh.typ))
		return
	}
	usual.typ, usual.rules = sh.typ, sh.rules
	e.scalar(usual, value)
}
