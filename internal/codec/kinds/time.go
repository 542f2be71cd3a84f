package kinds

import (
	"reflect"

	"github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

const aTimeOfDay = "a time of day, as HH:MM or HH:MM:SS"

func timeKind() kind {
	return kind{usual: reflect.TypeFor[contract.LocalTime](), description: aTimeOfDay, codec: newTime}
}

func newTime(_ *model.Type, h holder) Codec {
	if !is[contract.LocalTime](h) {
		return nil
	}
	return &formatted[contract.LocalTime]{holder: h, description: aTimeOfDay, parse: parseTime, format: formatTime}
}

func parseTime(text []byte, _ bool) (contract.LocalTime, bool) {
	clock, ok := scalar.ParseClock(text)
	return contract.LocalTime(clock), ok
}

func formatTime(out []byte, clock contract.LocalTime) ([]byte, bool) {
	start := len(out)
	out = append(out, clock.String()...)
	readBack, ok := parseTime(out[start:], false)
	return out, ok && readBack == clock
}
