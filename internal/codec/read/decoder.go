package read

import (
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// A decoder is the state of reading one message. What is read, and by which
// rules, is all in the plan.
//
// A decoder is used again for later messages, even after one that has stopped the
// scanner or has ended in a panic. Nothing but spare memory may outlast start.
type decoder struct {
	kinds.Input
	progress
	buffers memory.Shelf
	written []byte // room for the identity of one item
}

// progress is what a decoder knows of the current message.
type progress struct {
	maxDepth int
	tooDeep  bool            // some JSON of the current place nests beyond maxDepth
	defaults []*model.Sample // those that are being read, outermost first
	verdicts verdicts
}

func (d *decoder) start(limits *model.Limits) {
	d.Start(limits.Issues)
	d.JSON.Reset(nil, 0)
	d.Arena = memory.Arena{}
	d.progress = progress{maxDepth: limits.Depth, defaults: d.defaults[:0]}
}

// finish returns the issues, and whether there were more than the limit.
func (d *decoder) finish() (issues []errors.Issue, truncated bool) {
	d.buffers.Clear()
	return d.Finish()
}

// under puts the issues since an earlier Count under a key or position. Once
// there are issues enough it stops the scanner.
func (d *decoder) under(before int, step any) {
	d.Under(before, step)
	if d.Full() {
		d.JSON.Abort()
	}
}

// document runs read over a whole JSON text. If the text is not JSON, or nests
// too deeply, it takes back the issues of read and returns that error.
func (d *decoder) document(text []byte, maxDepth int, read func()) *jsonscan.Error {
	before := d.Count()
	d.JSON.Reset(text, maxDepth)
	read()
	if d.Full() {
		// The scanner was stopped, and a syntax error must still be the only issue.
		d.JSON.Reset(text, maxDepth)
		d.JSON.Skip()
	}
	d.JSON.End()
	err := d.JSON.Err()
	if err != nil {
		d.Revert(before)
	}
	d.JSON.Reset(nil, 0)
	return err
}

// sentJSON is document for JSON from a client that starts at a depth. It reports
// false if the text is not JSON.
func (d *decoder) sentJSON(text []byte, depth int, read func()) bool {
	err := d.document(text, d.maxDepth-depth+1, read)
	switch {
	case err == nil:
	case err.TooDeep:
		d.tooDeep = true
	default:
		d.AddIssue(malformedJSON(err))
		return false
	}
	return true
}

func malformedJSON(err *jsonscan.Error) *errors.Issue {
	return &errors.Issue{
		Code: errors.InputMalformed, Detail: "Is not valid JSON. " + err.Message,
		Meta: errors.Meta{Line: err.Line, Column: err.Column, Hint: err.Hint},
	}
}

// wrongJSON reports and skips a JSON value that is not of its type at all.
func (d *decoder) wrongJSON(t *model.Type, kind jsonscan.Kind) {
	d.JSON.Skip()
	d.wrongType(t, kind)
}

// wrongText reports a form's node that is not of its type at all.
func (d *decoder) wrongText(t *model.Type, src *form.Node) *errors.Meta {
	switch {
	case len(src.Children) > 0:
		return d.wrongType(t, jsonscan.Object)
	case len(src.Values) != 1 || src.Listed:
		return d.wrongType(t, jsonscan.Array)
	}
	return d.wrongType(t, jsonscan.String)
}

func (d *decoder) wrongType(t *model.Type, actual jsonscan.Kind) *errors.Meta {
	if !d.Keeps() {
		return d.Add(errors.TypeInvalid, "")
	}
	meta := d.Add(errors.TypeInvalid, "Must be "+kinds.Describe(t))
	meta.Expected, meta.Actual = t.Kind.String(), actual.String()
	return meta
}

// A source is a value that can be read more than once: a form's node or, if
// that is nil, the JSON at a mark.
type source struct {
	node *form.Node
	json jsonscan.Mark
}

// here returns the source that is a node or, if that is nil, the scanner's next value.
func (d *decoder) here(node *form.Node) source { return source{node, d.JSON.Mark()} }

// reread reads an earlier value through another slot, and leaves the scanner where it is.
func (d *decoder) reread(s *slot, src source, dst memory.Address) {
	if src.node != nil {
		s.readText(d, src.node, dst)
		return
	}
	end := d.JSON.Mark()
	d.JSON.Seek(src.json)
	s.readJSON(d, dst)
	d.JSON.Seek(end)
}

// isClean reports whether all that was read since an earlier Count is whole and valid.
func (d *decoder) isClean(before int) bool {
	return d.Count() == before && d.JSON.Err() == nil && !d.tooDeep
}
