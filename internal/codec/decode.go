package codec

import (
	"cmp"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// A decoder reads one request. Its methods take a source and a destination.
// The source is a form's node or, if that is nil, the JSON that the scanner is
// at. The destination is a zero value, or nowhere in order to only check.
type decoder struct {
	report
	json     jsonscan.Scanner
	maxDepth int
	tooDeep  bool // JSON inside a form passed the limit
	strings  stringStore

	refusesLookalikes bool

	direction  model.Direction
	samples    []*model.Sample // the defaults being read, whose keys are declared names
	noChecks   bool            // check functions judge only what clients send
	skipChecks bool            // the value is being read again, for a check function

	verdicts      map[verdictKey]verdict
	verdictsAsked int
	unreadable    *form.Node // the last text that was not of its type at all

	// While wantsIdentity is set, each scalar leaves text in identity that is
	// equal exactly for equal values.
	wantsIdentity bool
	identity      []byte
}

// value reads what stands in a slot. It reports false if that is null.
func (d *decoder) value(s *slot, src *form.Node, dst address) (isValue bool) {
	if s.checks != nil && !d.skipChecks && !d.noChecks && !d.inSample() {
		return d.checked(s, src, dst)
	}
	sh, kind := s.shape, jsonscan.Invalid
	switch {
	case src == nil:
		if kind = d.json.Peek(); kind <= jsonscan.Null {
			if d.json.Scalar(kind) != nil {
				d.readNull(s, dst)
			}
			return false
		}
	case s.wordIsNull && s.readsAsNull(src):
		d.readNull(s, dst)
		return false
	case sh.parse == nil || src.HasFile:
		if text, isJSON := s.jsonIn(src); isJSON {
			return d.embeddedValue(cmp.Or(s.unchecked, s), text, src, dst)
		}
	}
	if s.wrapped && dst.exists() {
		dst = s.open(dst)
	}
	switch {
	case sh.parse == nil:
		d.composite(sh, src, kind, dst)
	case src != nil:
		d.textScalar(sh, src, dst)
	case kind != sh.jsonKind && !d.isRelaxed(sh, kind):
		d.notScalar(sh, nil, kind)
	default:
		if text := d.json.Scalar(kind); !sh.parse(d, sh, text, false, dst) {
			d.notSpelled(sh, text, nil).Actual = kind.String()
		}
	}
	return true
}

func (d *decoder) embeddedValue(s *slot, text []byte, src *form.Node, dst address) (isValue bool) {
	d.embedded(text, src, func() { isValue = d.value(s, nil, dst) })
	return isValue
}

func (d *decoder) composite(sh *shape, src *form.Node, kind jsonscan.Kind, dst address) {
	switch {
	case sh.reader != nil:
		d.shapedJSON(sh, src, dst)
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
}

// open marks dst as having a value, and returns the place for that value.
func (s *slot) open(dst address) address {
	if s.opt {
		at[optFlags](dst.plus(s.flags)).present = true
	}
	if s.pointer {
		*at[address](dst) = allocate(s.shape.goType)
		return dst.follow()
	}
	return dst
}

func (d *decoder) readNull(s *slot, dst address) {
	d.identity = d.identity[:0]
	switch {
	case s.use.DefaultOnNull && d.direction == model.Input:
		d.readSample(s, s.use.Default, dst)
	case !s.use.NullOnWire(d.direction):
		d.null(s.use)
	case !dst.exists():
	case s.use.NullMeansDefault():
		d.variantDefault(s.shape, s.open(dst))
	case s.opt:
		*at[optFlags](dst.plus(s.flags)) = optFlags{present: true, null: true}
	case s.shape.held == asJSON && !s.pointer:
		*at[[]byte](dst) = []byte("null")
	}
}

// readSample reads a default afresh, so that each request has its own copy.
func (d *decoder) readSample(s *slot, sample *model.Sample, dst address) {
	if slices.Contains(d.samples, sample) {
		d.add(errors.ValueInvalid, "Has a default that only leads back to itself")
		return
	}
	outer := d.json
	d.samples = append(d.samples, sample)
	d.json.Reset(sample.Declared, model.MaxDepth)
	d.value(s, nil, dst)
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
	case src != nil && (len(src.Values) != 1 || src.Listed):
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
type stringStore struct {
	block    strings.Builder
	expected int // a guess at how many bytes the request needs
}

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
		s.block.Grow(max(min(max(2*size, s.expected), largestBlock), smallestBlock, len(text)))
	}
	start := s.block.Len()
	s.block.Write(text)
	return s.block.String()[start:]
}
