package kinds

import (
	"reflect"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/codec/rules"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

func stringKind() kind {
	return kind{usual: reflect.TypeFor[string](), description: "a string", codec: newString}
}

func newString(t *model.Type, h holder) Codec {
	if h.goType.Kind() != reflect.String {
		return nil
	}
	if listed := rules.ListedOf(t); listed != nil {
		return &listedString{h, listed}
	}
	return &freeString{h, rules.TextOf(t)}
}

// A freeString is a string without an enum.
type freeString struct {
	holder
	rules rules.Text
}

func (c *freeString) ReadJSON(in *Input, dst memory.Address) bool {
	text, isString := in.JSON.String()
	if isString && c.rules.Check(&in.Report, text) && dst.Exists() {
		store(&c.holder, dst, in.Arena.Keep(text))
	}
	return isString
}

func (c *freeString) ReadText(in *Input, text []byte, dst memory.Address) bool {
	if c.rules.Check(&in.Report, text) && dst.Exists() {
		store(&c.holder, dst, in.Arena.Keep(text))
	}
	return true
}

func (c *freeString) AppendJSON(out []byte, r *report.Report, src memory.Address) []byte {
	text := load[string](&c.holder, src)
	out, isUTF8 := jsonscan.AppendString(out, text)
	if isUTF8 {
		c.rules.Check(r, memory.Bytes(text))
	} else {
		NotUTF8(r)
	}
	return out
}

// NotUTF8 reports a Go string that JSON can't carry as it is.
func NotUTF8(r *report.Report) { r.Add(errors.ValueInvalid, "Is not UTF-8") }

// A listedString is an enum or a literal. A handler gets the contract's own copy
// of the value, so reading allocates nothing.
type listedString struct {
	holder
	listed *rules.Listed
}

func (c *listedString) ReadJSON(in *Input, dst memory.Address) bool {
	text, isString := in.JSON.String()
	return isString && c.ReadText(in, text, dst)
}

func (c *listedString) ReadText(in *Input, text []byte, dst memory.Address) bool {
	if value, isListed := c.listed.CheckText(&in.Report, text); isListed {
		store(&c.holder, dst, value)
	}
	return true
}

func (c *listedString) AppendJSON(out []byte, r *report.Report, src memory.Address) []byte {
	text := load[string](&c.holder, src)
	c.listed.CheckText(r, memory.Bytes(text))
	out, _ = jsonscan.AppendString(out, text)
	return out
}
