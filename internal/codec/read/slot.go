package read

import (
	"slices"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// A slot reads one use of a type. It deals with null, with the Go wrappers that
// say whether there is a value, and with check functions.
type slot struct {
	// plain is set for a scalar to which the slot has nothing to add if it is spelled
	// right. The hot loops try it first, which saves two calls.
	plain scalarReader
	// bareObject is the same for an object in a struct.
	bareObject *object

	shape    shape
	wrappers []bind.Wrapper
	checks   []check
	use      *model.Type
	null     nullMeaning
	// fallback reads the type's default, if it has one, in the Declared dialect.
	fallback *slot
	text     textRules
}

// A check is a user's function with the slot that reads its argument.
type check struct {
	model.Check
	argument *slot
	// sharesValue says that it can be given the value that is stored for the handler.
	sharesValue bool
}

// A nullMeaning says what becomes of a null.
type nullMeaning uint8

const (
	nullIsRefused nullMeaning = iota
	nullIsNull
	nullIsDefault
	nullIsVariant // it is the default of one of a union's variants
)

func (c *Compiler) slot(bound *bind.Slot, o Options) *slot {
	use := bound.Use
	s := &slot{
		shape: c.shape(bound.Shape, o), wrappers: bound.Wrappers, use: use,
		null: meaningOfNull(use, o.Direction), text: newTextRules(use),
	}
	if o.Checks == RunChecks {
		for _, declared := range bound.Checks {
			sharesValue := declared.GoType == bound.GoType && !o.HasReaders
			s.checks = append(s.checks, check{declared.Check, c.slot(declared.Argument, o.again()), sharesValue})
		}
	}
	if leaf, isScalar := s.shape.(*scalar); isScalar && s.checks == nil {
		s.plain = plainReader(leaf.codec, bound)
	}
	if inner, isObject := bound.Shape.(*bind.Object); isObject && inner.Map == nil && s.wrappers == nil && s.checks == nil {
		s.bareObject, _ = s.shape.(*object)
	}
	if use.Default != nil {
		s.fallback = s
		if forDefaults := (Options{Dialect: Declared, Checks: NoChecks}); o != forDefaults {
			s.fallback = c.slot(bound, forDefaults)
		}
	}
	return s
}

func meaningOfNull(use *model.Type, direction model.Direction) nullMeaning {
	switch {
	case !use.NullOnWire(direction):
		return nullIsRefused
	case direction == model.Output:
		return nullIsNull
	case use.DefaultOnNull:
		return nullIsDefault
	case use.NullMeansDefault():
		return nullIsVariant
	}
	return nullIsNull
}

// readJSON reads the scanner's next value.
func (s *slot) readJSON(d *decoder, dst memory.Address) {
	kind := d.JSON.Peek()
	switch {
	case kind <= jsonscan.Null:
		if d.JSON.Scalar(kind) != nil {
			s.readNull(d, dst)
		}
	case s.checks == nil:
		s.shape.readJSON(d, kind, s.fill(dst))
	default:
		before, src := d.Count(), d.here(nil)
		s.shape.readJSON(d, kind, s.fill(dst))
		s.runChecks(d, before, src, dst)
	}
}

// readText reads a form's node. It reports false if that is not of the type at all.
func (s *slot) readText(d *decoder, src *form.Node, dst memory.Address) (readable bool) {
	if s.text.isNull(src) {
		s.readNull(d, dst)
		return true
	}
	if text, isJSON := s.text.jsonIn(src); isJSON {
		return d.sentJSON(text, src.Depth, func() { s.readJSON(d, dst) })
	}
	before := d.Count()
	readable = s.shape.readText(d, src, s.fill(dst))
	if s.checks != nil {
		s.runChecks(d, before, d.here(src), dst)
	}
	return readable
}

// fill makes the wrappers at dst hold a value, and returns the place for that.
func (s *slot) fill(dst memory.Address) memory.Address {
	if dst.Exists() {
		for _, wrapper := range s.wrappers {
			dst = wrapper.Fill(dst)
		}
	}
	return dst
}

// A nullTaker is a shape that is told of a null, where its slot can't deal with it.
type nullTaker interface {
	takeNull(d *decoder, meaning nullMeaning, dst memory.Address)
}

func (s *slot) readNull(d *decoder, dst memory.Address) {
	taker, takesNull := s.shape.(nullTaker)
	switch {
	case s.null == nullIsRefused:
		d.Null(s.use)
	case s.null == nullIsDefault:
		s.readDefault(d, dst)
	case !dst.Exists():
	case s.null == nullIsNull && s.wrappers != nil:
		s.wrappers[0].SetNull(dst)
	case takesNull:
		taker.takeNull(d, s.null, s.fill(dst))
	}
}

// readDefault reads the default afresh, so that each request has its own copy.
func (s *slot) readDefault(d *decoder, dst memory.Address) {
	s.fallback.readSample(d, s.use.Default, dst)
}

func (s *slot) readSample(d *decoder, sample *model.Sample, dst memory.Address) {
	if slices.Contains(d.defaults, sample) {
		d.Add(errors.ValueInvalid, "Has a default that only leads back to itself")
		return
	}
	outer := d.JSON
	d.defaults = append(d.defaults, sample)
	d.JSON = jsonscan.Scanner{}
	d.JSON.Reset(sample.Declared, model.MaxDepth)
	s.readJSON(d, dst)
	d.JSON = outer
	d.defaults = d.defaults[:len(d.defaults)-1]
}

// runChecks runs the check functions on a value that has just been read, unless
// that has issues. One that can't share the handler's value has it read again.
func (s *slot) runChecks(d *decoder, before int, src source, dst memory.Address) {
	for _, c := range s.checks {
		argument := dst
		if d.isClean(before) && (!dst.Exists() || !c.sharesValue) {
			argument = memory.New(c.GoType)
			d.reread(c.argument, src, argument)
		}
		if !d.isClean(before) {
			return
		}
		for _, issue := range report.IssuesOf(c.Run(argument.Value(c.GoType))) {
			issue.Path = report.WirePath(s.use, issue.Path)
			d.AddIssue(&issue)
		}
	}
}
