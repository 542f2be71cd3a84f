package kinds

import (
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/report"
)

// A formatted codec serves the kinds that are strings of a fixed form and have
// no other rule, in a Go type with the layout of T.
type formatted[T any] struct {
	holder
	description string
	// parse is given loose for the text of a query or form.
	parse func(text []byte, loose bool) (value T, ok bool)
	// format reports false for a value that has no such form, as the zero date
	// has none. What it appends never needs an escape.
	format func(out []byte, value T) (_ []byte, ok bool)
	// isLossy says that T holds more than format writes.
	isLossy bool
}

func (c *formatted[T]) ReadJSON(in *Input, dst memory.Address) bool {
	start := in.JSON.Mark()
	text, isString := in.JSON.String()
	if isString && c.read(text, false, dst) {
		return true
	}
	in.JSON.Seek(start)
	return false
}

func (c *formatted[T]) ReadText(_ *Input, text []byte, dst memory.Address) bool {
	return c.read(text, true, dst)
}

func (c *formatted[T]) read(text []byte, loose bool, dst memory.Address) bool {
	value, ok := c.parse(text, loose)
	if ok {
		store(&c.holder, dst, value)
	}
	return ok
}

func (c *formatted[T]) AppendJSON(out []byte, r *report.Report, src memory.Address) []byte {
	out, ok := c.format(append(out, '"'), load[T](&c.holder, src))
	if !ok {
		r.Add(errors.TypeInvalid, "Must be "+c.description)
	}
	if c.isLossy {
		r.Conversions++
	}
	return append(out, '"')
}
