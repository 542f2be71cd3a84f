package kinds

import (
	"bytes"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// A RunReader is a Codec that reads the items of a long array without a call for each.
type RunReader interface {
	// ReadRun goes on after an item. It stores the following ones, up to room of them
	// from first on, while each comes right after a comma and surely meets the
	// rules. It returns how many it has read.
	ReadRun(in *Input, first memory.Address, room int) int
}

// A numberTaker is what is particular to integers, floats or decimals in reading.
type numberTaker interface {
	// take checks and stores n. It reports false if n is not of its kind.
	take(in *Input, n scalar.Number, dst memory.Address) bool
}

// readJSONNumber is Codec.ReadJSON for a number of any spelling.
func readJSONNumber(c numberTaker, in *Input, dst memory.Address) bool {
	if in.JSON.Peek() != jsonscan.Number {
		return false
	}
	start := in.JSON.Mark()
	if readTextNumber(c, in, in.JSON.Scalar(jsonscan.Number), dst) {
		return true
	}
	in.JSON.Seek(start)
	return false
}

// readTextNumber is Codec.ReadText for a number.
func readTextNumber(c numberTaker, in *Input, text []byte, dst memory.Address) bool {
	n, err := scalar.ParseNumber(text)
	switch {
	case err == nil:
		return c.take(in, n, dst)
	case errors.Is(err, scalar.ErrTooLong):
		in.Add(errors.ValueInvalid, "Must not have "+err.Error())
		return true
	}
	return false
}

func exact(short jsonscan.ShortNumber) scalar.Number {
	return scalar.FromDigits(short.Digits, -short.Decimals, short.Negative)
}

func numberHint(text []byte) string {
	if bytes.ContainsRune(text, ',') {
		return "Write a point before decimals and nothing between thousands; repeat the key for each item of a list"
	}
	return ""
}
