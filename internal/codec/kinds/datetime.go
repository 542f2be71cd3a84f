package kinds

import (
	"reflect"
	"strings"
	"time"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

const aDateTime = "a date and time, as YYYY-MM-DDTHH:MM:SSZ"

func dateTimeKind() kind {
	return kind{usual: reflect.TypeFor[time.Time](), description: aDateTime, codec: newDateTime, hint: dateTimeHint}
}

func dateTimeHint(text []byte) string {
	if scalar.LacksOffset(text) {
		return "The offset is missing; add Z, or one such as +02:00"
	}
	return ""
}

// A dateTime is written in UTC, with the precision of its type.
type dateTime struct{ formatted[time.Time] }

func newDateTime(t *model.Type, h holder) Codec {
	if !is[time.Time](h) {
		return nil
	}
	decimals := decimalsFor(t.Precision)
	return &dateTime{formatted[time.Time]{
		holder: h, description: aDateTime, parse: scalar.ParseDateTime,
		format: func(out []byte, instant time.Time) ([]byte, bool) { return formatUTC(out, instant, decimals) },
	}}
}

func decimalsFor(precision time.Duration) int {
	switch precision {
	case time.Second:
		return 0
	case time.Millisecond:
		return 3
	case time.Microsecond:
		return 6
	case time.Nanosecond:
		return 9
	}
	return scalar.AllDecimals
}

// formatUTC keeps the offset only where UTC would leave the years 0 to 9999.
func formatUTC(out []byte, instant time.Time, decimals int) ([]byte, bool) {
	if written, ok := scalar.AppendUTC(out, instant, decimals); ok {
		return written, true
	}
	return formatInZone(out, instant, decimals)
}

func formatInZone(out []byte, instant time.Time, decimals int) ([]byte, bool) {
	layout := time.RFC3339Nano
	switch {
	case decimals == 0:
		layout = time.RFC3339
	case decimals > 0:
		layout = "2006-01-02T15:04:05." + strings.Repeat("0", decimals) + "Z07:00"
	}
	written := instant.AppendFormat(out, layout)
	text := written[len(out):]
	hasFourDigitYear := text[0] != '-' && text[len("2006")] == '-'
	return written, hasFourDigitYear
}

// A Fidelity says how much of a value is written, where an answer has less than
// the Go value. That is only so for a datetime.
type Fidelity uint8

// The fidelities.
const (
	AsAnswered Fidelity = iota // as the contract says
	AsCompared                 // every digit, in UTC, so that equal text means equal values
	AsSent                     // every digit, and the offset
)

// WithFidelity returns a codec that reads as c does, and writes with a fidelity.
func WithFidelity(c Codec, fidelity Fidelity) Codec {
	original, isDateTime := c.(*dateTime)
	if !isDateTime || fidelity == AsAnswered {
		return c
	}
	format := formatUTC
	if fidelity == AsSent {
		format = formatInZone
	}
	changed := *original
	changed.format = func(out []byte, instant time.Time) ([]byte, bool) { return format(out, instant, scalar.AllDecimals) }
	return &changed
}
