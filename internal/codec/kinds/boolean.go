package kinds

import (
	"reflect"
	"strconv"

	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/codec/rules"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

func booleanKind() kind {
	return kind{
		usual: reflect.TypeFor[bool](), description: "true or false", codec: newBoolean,
		hint: func([]byte) string { return "Send true, 1, yes or on; or false, 0, no or off" },
	}
}

type boolean struct {
	holder
	literal *rules.Listed // nil if both values are allowed
}

func newBoolean(t *model.Type, h holder) Codec {
	if h.goType.Kind() != reflect.Bool {
		return nil
	}
	return &boolean{h, rules.ListedOf(t)}
}

func (c *boolean) ReadJSON(in *Input, dst memory.Address) bool {
	value, isBoolean := in.JSON.Boolean()
	if isBoolean && c.check(&in.Report, value) {
		store(&c.holder, dst, value)
	}
	return isBoolean
}

func (c *boolean) ReadText(in *Input, text []byte, dst memory.Address) bool {
	value, isBoolean := scalar.ParseBoolean(text)
	if isBoolean && c.check(&in.Report, value) {
		store(&c.holder, dst, value)
	}
	return isBoolean
}

func (c *boolean) AppendJSON(out []byte, r *report.Report, src memory.Address) []byte {
	value := load[bool](&c.holder, src)
	c.check(r, value)
	return strconv.AppendBool(out, value)
}

func (c *boolean) check(r *report.Report, value bool) bool {
	if c.literal == nil {
		return true
	}
	_, isListed := c.literal.CheckText(r, memory.Bytes(strconv.FormatBool(value)))
	return isListed
}
