package codec

import (
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/read"
	"github.com/stipule-go/stipule/internal/codec/write"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// A SampleReader checks single values against their types. It runs no check
// functions. The zero value is ready for use by one goroutine.
type SampleReader struct {
	reading *read.Compiler
	writing *write.Compiler
}

func (r *SampleReader) plan(t *model.Type, options read.Options) read.Value {
	if r.reading == nil {
		r.reading, r.writing = read.NewCompiler(write.Render), write.NewCompiler(write.Options{AllFields: true})
	}
	options.Checks = read.NoChecks
	return r.reading.Untyped(t, options)
}

// WireForm checks a default or an example, and returns it with wire names.
func (r *SampleReader) WireForm(t *model.Type, sample *model.Sample) (*jsontree.Value, error) {
	var value any
	issues := r.plan(t, read.Options{Dialect: read.Declared}).ReadSample(sample, memory.Of(&value))
	if issues != nil {
		return nil, &issues[0]
	}
	return jsontree.Parse(r.writing.Untyped(t)(&value))
}

// Issues returns what is wrong with JSON as a value of t, going one way.
func (r *SampleReader) Issues(t *model.Type, text []byte, direction model.Direction) []errors.Issue {
	return r.plan(t, read.Options{Direction: direction}).Check(text)
}
