package codec

import (
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// A SampleReader checks single values against their types. The zero value is
// ready for use by one goroutine.
type SampleReader struct{ reading, writing *binder }

func (r *SampleReader) reader(t *model.Type) *slot {
	if r.reading == nil {
		r.reading, r.writing = newBinder(model.Input), newBinder(model.Output)
	}
	return r.reading.slot(t, anyType)
}

// WireForm checks a default or an example, and returns it with wire names.
func (r *SampleReader) WireForm(t *model.Type, sample *model.Sample) (*jsontree.Value, error) {
	var value any
	d := decoder{report: report{limit: 1}}
	if d.readSample(r.reader(t), sample, addressOf(&value)); d.count > 0 {
		issues, _ := d.finish()
		return nil, &issues[0]
	}
	return jsontree.Parse(r.writing.slot(t, anyType).written(&value))
}

// Issues returns what is wrong with JSON as a value of t, going one way. Check
// functions are not run.
func (r *SampleReader) Issues(t *model.Type, text []byte, direction model.Direction) []errors.Issue {
	d := decoder{report: report{limit: model.DefaultLimits().Issues}, direction: direction, noChecks: true}
	if err := d.document(text, model.MaxDepth, func() { d.value(r.reader(t), nil, nowhere) }); err != nil {
		d.addIssue(malformedJSON(err))
	}
	issues, _ := d.finish()
	return issues
}
