package codec

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// A Message is a request, or an answer under test, split into its places. The
// nodes of the path, the headers and the cookies have wire names for keys.
type Message struct {
	Path, Query, Header, Cookie, Body Part

	decoder decoder // here so that it is reused along with the message
}

// A Part is what was sent in one place: text, JSON, or nothing.
type Part struct {
	Text  *form.Node
	JSON  []byte
	Fault *errors.Issue // why the place could not be read
}

var places = [...]model.Place{model.Path, model.Query, model.Header, model.Cookie, model.Body}

// A Reader reads messages of one block into values of one Go type.
type Reader struct {
	// RefusesLookalikes keeps a key from being ignored if, but for its case or its
	// place, it is a declared one. Echo's Bind would take it for that, unchecked.
	RefusesLookalikes bool

	block       *model.Block
	direction   model.Direction
	pointerType reflect.Type
	whole       *shape
	inPlace     [len(places)]*shape // the fields of each place
	payload     *field
	checks      []blockCheck
}

type blockCheck struct {
	model.Check
	argument *Reader
}

// NewReader binds a block to a Go type. It also returns every mismatch, and is
// of no use if there is one. Direction Output is for checking answers.
func NewReader(block *model.Block, goType reflect.Type, direction model.Direction) (*Reader, []string) {
	b := newBinder(model.Input)
	r := b.reader(block, goType)
	r.direction = direction
	if direction == model.Input {
		for _, c := range block.Object.Checks {
			b.within("check function", func() {
				r.checks = append(r.checks, blockCheck{c, b.sibling(&b.forChecks, model.Input, true).reader(block, c.GoType)})
			})
		}
	}
	return r, b.mismatches
}

func (b *binder) reader(block *model.Block, goType reflect.Type) *Reader {
	r := &Reader{block: block, pointerType: reflect.PointerTo(goType), whole: b.block(block, goType)}
	for i, place := range places {
		r.inPlace[i] = r.whole.fieldsIn(place)
	}
	query := *block.Object
	query.IgnoreUnknown = block.IgnoreUnknownQuery
	r.inPlace[1].typ = &query
	if payloads := r.whole.fieldsIn(model.Payload).fields; len(payloads) > 0 {
		r.payload = &payloads[0]
	}
	return r
}

// block binds the fields of every place.
func (b *binder) block(block *model.Block, goType reflect.Type) *shape {
	if !isPayloadItself(block, goType) {
		if goType == rawType {
			b.mismatch("json.RawMessage can hold one field, not all; use a struct, or declare the body as one field with .In(contract.Payload)")
		}
		if goType.Kind() == reflect.Struct && len(block.Object.Fields) == 0 && len(gotype.Fields(goType)) > 0 {
			b.mismatch("%s has fields, but the action declares none here; declare them, or use struct{}", goType)
		}
		return b.shape(block.Object, goType)
	}
	sh := &shape{typ: block.Object}
	sh.setFields([]field{{Field: block.Payload, slot: b.slot(block.Payload.Type, goType), location: &location{}}})
	return sh
}

// isPayloadItself reports whether goType stands for a block's only field, its
// payload, and not for a struct or map around that.
func isPayloadItself(block *model.Block, goType reflect.Type) bool {
	payload := block.Payload
	switch {
	case payload == nil || len(block.Object.Fields) > 1 || goType == anyType:
		return false
	case goType.Kind() != reflect.Struct || isUsual(goType) || gotype.IsOpt(goType) || payload.Type.Base().Field(payload.Name) != nil:
		return true
	}
	fields := gotype.Fields(goType)
	return takeNamed(&fields, payload.Name, payload.Wire, reflect.Invalid) == nil
}

func (sh *shape) fieldsIn(place model.Place) *shape {
	part := &shape{typ: sh.typ}
	part.setFields(slices.DeleteFunc(slices.Clone(sh.fields), func(f field) bool { return f.In != place }))
	return part
}

// pointee returns what a pointer points at, having made sure of its type.
func pointee(pointer any, want reflect.Type) address {
	v := reflect.ValueOf(pointer)
	if v.Type() != want {
		panic("codec: got " + v.Type().String() + " for " + want.String())
	}
	return addressIn(v)
}

// Read checks a message and fills the zero value that pointer, unless it is nil,
// points at. It returns every issue, and whether there were more than the limit.
func (r *Reader) Read(m *Message, limits *model.Limits, pointer any) (issues []errors.Issue, truncated bool) {
	d, dst := &m.decoder, nowhere
	if pointer != nil {
		dst = pointee(pointer, r.pointerType)
	}
	d.limit, d.maxDepth, d.direction, d.noChecks = limits.Issues, limits.Depth, r.direction, r.direction == model.Output
	d.refusesLookalikes = r.RefusesLookalikes
	d.message(r, m, dst)
	for i := 0; i < len(r.checks) && d.count == 0; i++ {
		d.checkBlock(r, r.checks[i], m)
	}
	if d.count > 0 {
		issues, truncated = d.finish()
	}
	return issues, truncated
}

// Reset empties a message that has been read, for another.
func (m *Message) Reset() {
	samples, identity, issues := m.decoder.samples, m.decoder.identity, m.decoder.issues
	*m = Message{}
	m.decoder.samples, m.decoder.identity, m.decoder.issues = samples, identity[:0:min(cap(identity), 64)], issues[:0]
}

func (d *decoder) checkBlock(r *Reader, c blockCheck, m *Message) {
	argument := reflect.New(c.GoType).Elem()
	d.skipChecks = true
	if d.message(c.argument, m, addressIn(argument.Addr())); d.count > 0 {
		return
	}
	for _, issue := range issuesOf(c.Run(argument)) {
		Locate(r.block, &issue)
		d.addIssue(&issue)
	}
}

// nothingSent is the source of an object that has no keys.
var nothingSent = &form.Node{Depth: 1}

func (d *decoder) message(r *Reader, m *Message, dst address) {
	into := newTarget(r.whole, dst)
	for i, part := range [...]*Part{&m.Path, &m.Query, &m.Header, &m.Cookie, &m.Body} {
		if part.Text != nil || part.JSON != nil || part.Fault != nil || len(r.inPlace[i].fields) > 0 || part == &m.Body && r.payload != nil {
			d.part(r, i, part, &into)
		}
	}
}

// part reads the place with an index in places.
func (d *decoder) part(r *Reader, i int, part *Part, into *target) {
	before := d.tally()
	switch {
	case part.Fault != nil:
		d.addIssue(part.Fault)
	case part.JSON != nil:
		d.jsonBody(r, part.JSON, into)
	case r.payload == nil || places[i] != model.Body:
		d.members(r.inPlace[i], cmp.Or(part.Text, nothingSent), into)
	case part.Text == nil:
		d.omitted(r.payload, into)
	default:
		d.payload(r.payload, part.Text, into)
	}
	if d.tooDeep {
		d.tooDeep = false
		d.revert(before)
		d.addIssue(form.TooDeep(d.maxDepth))
	}
	for j := before.kept; j < len(d.issues); j++ {
		d.issues[j].In = string(places[i])
	}
}

func (d *decoder) payload(f *field, src *form.Node, into *target) {
	d.value(f.slot, src, into.place(f))
	into.commit(f)
}

func (d *decoder) jsonBody(r *Reader, text []byte, into *target) {
	d.strings.expected = len(text) / 3 // the rest is keys, numbers and punctuation
	err := d.document(text, d.maxDepth, func() {
		switch kind := d.json.Peek(); {
		case r.payload != nil:
			d.payload(r.payload, nil, into)
		case kind <= jsonscan.Null: // or no JSON at all, which takes the issue back
			d.json.Skip()
			d.null(r.block.Body)
		case d.expectKeys(r.block.Body, nil, kind):
			d.members(r.inPlace[len(places)-1], nil, into)
		}
	})
	if err != nil && !err.TooDeep {
		d.addIssue(malformedJSON(err))
	}
	d.tooDeep = err != nil && err.TooDeep
}
