package kinds

import (
	"reflect"
	"time"

	"github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

const aDate = "a real date, as YYYY-MM-DD"

func dateKind() kind {
	return kind{usual: reflect.TypeFor[contract.LocalDate](), description: aDate, codec: newDate}
}

// newDate holds a date in a LocalDate, or in a time.Time at midnight UTC.
func newDate(_ *model.Type, h holder) Codec {
	switch {
	case is[contract.LocalDate](h):
		return &formatted[contract.LocalDate]{holder: h, description: aDate, parse: parseDate, format: formatDate}
	case is[time.Time](h):
		return &formatted[time.Time]{
			holder: h, description: aDate, isLossy: true,
			parse: func(text []byte, loose bool) (time.Time, bool) {
				date, ok := parseDate(text, loose)
				return date.In(time.UTC), ok
			},
			format: func(out []byte, t time.Time) ([]byte, bool) { return formatDate(out, contract.DateOf(t)) },
		}
	}
	return nil
}

func parseDate(text []byte, _ bool) (contract.LocalDate, bool) {
	year, month, day, ok := scalar.ParseDate(text)
	return contract.LocalDate{Year: year, Month: month, Day: day}, ok
}

func formatDate(out []byte, date contract.LocalDate) ([]byte, bool) {
	written := scalar.AppendDate(out, date.Year, date.Month, date.Day)
	if readBack, ok := parseDate(written[len(out):], false); ok && readBack == date {
		return written, true
	}
	return append(out, date.String()...), false
}
