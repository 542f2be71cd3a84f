package bind

import (
	"database/sql/driver"
	"slices"
	"strconv"
	"time"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// adapted makes up for what a Go type's JSON methods can't know of the contract.
// The methods still run, so what they mask or refuse stays so.
func adapted(c *Converted) *Converted {
	tag := slices.IndexFunc(c.Type.Fields, func(f *model.Field) bool { return f.IsTag })
	layout, isInstant := instantLayouts[c.Type.Kind]
	switch {
	case tag >= 0:
		c.Marshal = addingTag(c.Marshal, c.Type.Fields[tag])
	case isInstant && gotype.IsColumn(c.GoType):
		c.Marshal = respellingTime(*c, layout)
		if c.Type.Kind == model.Date {
			c.Unmarshal = tryingMidnight(*c)
		}
	}
	return c
}

var instantLayouts = map[model.Kind]string{model.Date: time.DateOnly, model.DateTime: time.RFC3339Nano}

type marshalFunc = func(src memory.Address) ([]byte, error)

// addingTag gives a variant its discriminator, which no Go value has to set.
func addingTag(marshal marshalFunc, tag *model.Field) marshalFunc {
	isSet := func(v *jsontree.Value) bool { return v != nil && !v.Equal(jsontree.String("")) }
	return func(src memory.Address) ([]byte, error) {
		text, err := marshal(src)
		if err != nil {
			return nil, err
		}
		tree, err := jsontree.Parse(text)
		if err != nil || tree.Kind != jsonscan.Object || isSet(tree.Get(tag.Wire)) || isSet(tree.Get(tag.Name)) {
			return text, nil //nolint:nilerr // the writer reports JSON that is not valid
		}
		return tree.With(tag.Name, nil).With(tag.Wire, tag.Type.Value).Compact(), nil
	}
}

// respellingTime writes a column's time in the contract's layout, if its method
// writes all of that time: null.Time does so for a date, and pgtype.Timestamp
// leaves out the offset.
func respellingTime(c Converted, layout string) marshalFunc {
	const withoutOffset = "2006-01-02T15:04:05.999999999"
	return func(src memory.Address) ([]byte, error) {
		text, err := c.Marshal(src)
		value, _ := src.Pointer(c.GoType).(driver.Valuer).Value()
		instant, isTime := value.(time.Time)
		spelled := func(layout string) string { return strconv.Quote(instant.Format(layout)) }
		if isTime && (string(text) == spelled(time.RFC3339Nano) || string(text) == spelled(withoutOffset)) {
			return []byte(spelled(layout)), err
		}
		return text, err
	}
}

// tryingMidnight hands a date over as its midnight in UTC, if the method takes no date.
func tryingMidnight(c Converted) func(memory.Address, []byte) error {
	return func(dst memory.Address, text []byte) error {
		refusal := c.Unmarshal(dst, text)
		day, err := time.Parse(strconv.Quote(time.DateOnly), string(text))
		if refusal == nil || err != nil {
			return refusal
		}
		dst.Value(c.GoType).SetZero()
		return c.Unmarshal(dst, []byte(strconv.Quote(day.Format(time.RFC3339))))
	}
}
