package read

import (
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// A Value is the plan for one JSON value that stands alone.
type Value struct{ slot *slot }

// Untyped compiles the plan that reads a type into an any.
func (c *Compiler) Untyped(use *model.Type, o Options) Value { return Value{c.untyped(use, o)} }

func ownLimits() *model.Limits {
	limits := model.DefaultLimits()
	limits.Depth = model.MaxDepth
	return &limits
}

// Read checks JSON and fills the zero value at dst, unless that is nowhere. The
// error is for text that is not JSON.
func (v Value) Read(text []byte, dst memory.Address) ([]errors.Issue, *jsonscan.Error) {
	var d decoder
	d.start(ownLimits())
	err := d.document(text, model.MaxDepth, func() { v.slot.readJSON(&d, dst) })
	issues, _ := d.finish()
	return issues, err
}

// Check returns the issues of JSON. Text that is not JSON has one.
func (v Value) Check(text []byte) []errors.Issue {
	issues, err := v.Read(text, memory.Nowhere())
	if err != nil {
		issue := malformedJSON(err)
		issue.Path = errors.Path{}
		return []errors.Issue{*issue}
	}
	return issues
}

// ReadSample is Read for a default or an example, in the Declared dialect.
func (v Value) ReadSample(sample *model.Sample, dst memory.Address) []errors.Issue {
	var d decoder
	d.start(ownLimits())
	v.slot.readSample(&d, sample, dst)
	issues, _ := d.finish()
	return issues
}
