package codec

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/form"
	"github.com/stipule-go/stipule/internal/jsonscan"
	"github.com/stipule-go/stipule/internal/model"
)

// A decoder reads one request. Its methods take a source and a destination.
// The source is a form's node or, if that is nil, the JSON that the scanner is
// at. The destination is a settable zero value, or nowhere to only check.
type decoder struct {
	report
	json     jsonscan.Scanner
	maxDepth int
	tooDeep  bool // JSON inside a form passed the limit
	strings  stringStore

	direction  model.Direction
	samples    []*model.Sample // the defaults being read, whose keys are declared names
	noChecks   bool            // check functions judge only what clients send
	skipChecks bool            // the value is being read again, for a check function

	verdicts   map[verdictKey]verdict
	unreadable *form.Node // the last text that was not of its type at all

	// While wantsIdentity is set, each scalar leaves text in identity that is
	// equal exactly for equal values.
	wantsIdentity bool
	identity      []byte
}

// nowhere is the destination of a value that is only checked.
var nowhere reflect.Value

func (d *decoder) value(s *slot, src *form.Node, dst reflect.Value) {
	if s.checks != nil && !d.skipChecks && !d.noChecks && !d.inSample() {
		d.checked(s, src, dst)
	} else {
		d.unchecked(s, src, dst)
	}
}

// unchecked reads a value without running the slot's own check functions. It
// reports whether there was a value, as opposed to null.
func (d *decoder) unchecked(s *slot, src *form.Node, dst reflect.Value) (isValue bool) {
	kind := jsonscan.Invalid
	if src == nil {
		switch kind = d.json.Peek(); kind {
		case jsonscan.Invalid:
			return false
		case jsonscan.Null:
			d.json.Scalar(kind)
			d.readNull(s, dst)
			return false
		default:
		}
	} else if text, isJSON := s.jsonIn(src); isJSON {
		d.embedded(text, src, func() { isValue = d.unchecked(s, nil, dst) })
		return isValue
	} else if s.readsAsNull(src) {
		d.readNull(s, dst)
		return false
	}
	if s.opt || s.pointer {
		dst = s.open(dst)
	}
	switch sh := s.shape; {
	case sh.reader != nil:
		d.shapedJSON(sh, src, dst)
	case sh.kind.IsScalar():
		d.scalar(sh, src, kind, dst)
	case sh.kind == model.Object:
		d.object(sh, src, kind, dst)
	case sh.kind == model.Array:
		d.array(sh, src, kind, dst)
	case sh.kind == model.Record:
		d.record(sh, src, kind, dst)
	case sh.kind == model.Union:
		d.union(sh, src, kind, dst)
	default:
		d.unknown(sh, src, dst)
	}
	return true
}

// open marks dst as having a value, and returns the place for that value.
func (s *slot) open(dst reflect.Value) reflect.Value {
	if !dst.IsValid() {
		return nowhere
	}
	if s.opt {
		dst.Field(optPresent).SetBool(true)
		dst = dst.Field(optValue)
	}
	if s.pointer {
		dst.Set(reflect.New(dst.Type().Elem()))
		dst = dst.Elem()
	}
	return dst
}

func (d *decoder) readNull(s *slot, dst reflect.Value) {
	d.identity = d.identity[:0]
	switch {
	case s.use.DefaultOnNull && d.direction == model.Input:
		d.readSample(s, s.use.Default, dst)
	case !s.use.NullOnWire(d.direction):
		d.null(s.use)
	case !dst.IsValid():
	case s.opt:
		dst.Field(optPresent).SetBool(true)
		dst.Field(optNull).SetBool(true)
	case s.shape.held == asJSON && !s.pointer:
		dst.SetBytes([]byte("null"))
	}
}

// readSample reads a default afresh, so that each request has its own copy.
func (d *decoder) readSample(s *slot, sample *model.Sample, dst reflect.Value) {
	if slices.Contains(d.samples, sample) {
		d.add(errors.ValueInvalid, "Has a default that only leads back to itself")
		return
	}
	outer := d.json
	d.samples = append(d.samples, sample)
	d.json.Reset(sample.Declared, model.MaxDepth)
	d.unchecked(s, nil, dst)
	d.json, d.samples = outer, d.samples[:len(d.samples)-1]
}

// inSample reports whether the JSON is the app's own, with declared names.
func (d *decoder) inSample() bool { return len(d.samples) > 0 }

// under is report.under, and stops the scanner once there are issues enough.
func (d *decoder) under(from int, step any) {
	if d.report.under(from, step); d.full() {
		d.json.Abort()
	}
}

// document runs read over a whole JSON text. If the text is not JSON, or nests
// too deeply, it takes back the issues of read and returns that error.
func (d *decoder) document(text []byte, maxDepth int, read func()) *jsonscan.Error {
	before := d.tally()
	d.json.Reset(text, maxDepth)
	if read(); d.full() {
		d.json.Reset(text, maxDepth)
		d.json.Skip()
	}
	if d.json.End(); d.json.Err() != nil {
		d.revert(before)
	}
	return d.json.Err()
}

// embedded runs read over JSON that was sent as the value of a form's key.
func (d *decoder) embedded(text []byte, src *form.Node, read func()) {
	switch err := d.document(text, d.maxDepth-src.Depth+1, read); {
	case err == nil:
	case err.TooDeep:
		d.tooDeep = true
	default:
		d.addIssue(malformedJSON(err))
		d.unreadable = src
	}
}

func malformedJSON(err *jsonscan.Error) *errors.Issue {
	return &errors.Issue{
		Code: errors.InputMalformed, Detail: "Is not valid JSON. " + err.Message,
		Meta: errors.Meta{Line: err.Line, Column: err.Column, Hint: err.Hint},
	}
}

// wrongType reports a value that is not of its type at all, and skips it if it
// is JSON that has not been read.
func (d *decoder) wrongType(t *model.Type, src *form.Node, unread jsonscan.Kind) *errors.Meta {
	d.unreadable = src
	if unread != jsonscan.Invalid {
		d.json.Skip()
	}
	if !d.keeps() {
		return d.add(errors.TypeInvalid, "")
	}
	meta := d.add(errors.TypeInvalid, "Must be "+describe(t))
	meta.Expected, meta.Actual = t.Kind.String(), actualKind(src, unread).String()
	return meta
}

func actualKind(src *form.Node, unread jsonscan.Kind) jsonscan.Kind {
	switch {
	case unread != jsonscan.Invalid:
		return unread
	case src != nil && len(src.Children) > 0:
		return jsonscan.Object
	case src != nil && (len(src.Values) != 1 || src.Values[0].Listed):
		return jsonscan.Array
	}
	return jsonscan.String
}

var descriptions = map[model.Kind]string{
	model.Decimal:  "a number",
	model.Boolean:  "true or false",
	model.Date:     "a real date, as YYYY-MM-DD",
	model.DateTime: "a date and time, as YYYY-MM-DDTHH:MM:SSZ",
	model.Time:     "a time of day, as HH:MM or HH:MM:SS",
	model.UUID:     "a UUID",
	model.Binary:   "base64",
	model.Record:   "an object",
	model.Unknown:  "JSON or text",
}

func describe(t *model.Type) string {
	if t.Kind == model.Literal {
		return t.Value.String()
	}
	if t.Kind != model.Union {
		return cmp.Or(descriptions[t.Kind], withArticle(t.Kind.String()))
	}
	var choices []string
	for _, v := range t.Variants {
		if choice := describe(v.Type.Base()); !slices.Contains(choices, choice) {
			choices = append(choices, choice)
		}
	}
	return strings.Join(choices, " or ")
}

// A stringStore makes short strings out of shared blocks, which saves most of a
// request's allocations. A string that a handler keeps pins one block at most,
// and no block is ever written twice.
type stringStore struct{ block strings.Builder }

const (
	smallestBlock = 64
	largestBlock  = 1024
)

func (s *stringStore) keep(text []byte) string {
	if len(text) > largestBlock/4 {
		return string(text)
	}
	if size := s.block.Cap(); size-s.block.Len() < len(text) {
		s.block.Reset()
		s.block.Grow(max(min(2*size, largestBlock), smallestBlock, len(text)))
	}
	start := s.block.Len()
	s.block.Write(text)
	return s.block.String()[start:]
}
