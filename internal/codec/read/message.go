package read

import (
	"cmp"
	"sync"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// A Message is a request, or an answer under test, split into its places. The
// nodes of the path, the headers and the cookies have wire names for keys.
type Message struct {
	Path, Query, Header, Cookie, Body Part

	decoder *decoder // borrowed by the first Read, and reused along with the message
}

// A Part is what was sent in one place: text, JSON, or nothing.
type Part struct {
	Text  *form.Node
	JSON  []byte
	Fault *errors.Issue // why the place could not be read
	// Unchecked says that the body is of a media type that the contract does not describe.
	Unchecked bool
}

// Reset empties a message that has been read, for another.
func (m *Message) Reset() {
	m.Path, m.Query, m.Header, m.Cookie, m.Body = Part{}, Part{}, Part{}, Part{}, Part{}
}

var idleDecoders = sync.Pool{New: func() any { return new(decoder) }}

// ShedDecoder gives the memory that reading has needed to other messages. It is for
// a message that is not reused; that can still be read again.
func (m *Message) ShedDecoder() {
	if m.decoder != nil {
		idleDecoders.Put(m.decoder)
		m.decoder = nil
	}
}

// In returns the part of a place.
func (m *Message) In(place model.Place) *Part {
	switch place {
	case model.Path:
		return &m.Path
	case model.Query:
		return &m.Query
	case model.Header:
		return &m.Header
	case model.Cookie:
		return &m.Cookie
	default:
		return &m.Body
	}
}

// A Block is the plan for a whole message.
type Block struct {
	bound *bind.Block
	// The fields of each place, or nil if it has none. The query always has a
	// plan, since it may have keys to refuse.
	path, query, header, cookie, body *object
	// payload is set instead of body if one value is the whole body.
	payload *field
	checks  []blockCheck
}

// A blockCheck is a user's function on the whole input, with the plan for its argument.
type blockCheck struct {
	model.Check
	argument *Block
}

// Block compiles the plan for a message.
func (c *Compiler) Block(bound *bind.Block, o Options) *Block {
	b := &Block{bound: bound}
	fieldsIn := func(place model.Place) *object {
		part := bound.Fields.In(place)
		if len(part.Fields) == 0 && place != model.Query && place != model.Body {
			return nil
		}
		return new(object).compile(c, placed(bound.Block, part, place), o)
	}
	b.path, b.query = fieldsIn(model.Path), fieldsIn(model.Query)
	b.header, b.cookie = fieldsIn(model.Header), fieldsIn(model.Cookie)
	switch {
	case bound.WholeBody != nil:
		b.payload = &field{slot: c.slot(bound.WholeBody, o), location: &memory.Location{}}
	case bound.Payload != nil:
		b.payload = &fieldsIn(model.Payload).fields[0]
	case bound.Body != nil:
		b.body = fieldsIn(model.Body)
	}
	for i := 0; i < len(bound.Checks) && o.Checks == RunChecks; i++ {
		b.checks = append(b.checks, blockCheck{bound.Checks[i].Check, c.Block(bound.Checks[i].Argument, o.again())})
	}
	return b
}

// placed gives the fields of one place what the block says of that place.
func placed(block *model.Block, part *bind.Object, place model.Place) *bind.Object {
	t := *block.Object
	part.Type = &t
	switch place {
	case model.Query:
		t.IgnoreUnknown = block.IgnoreUnknownQuery
	case model.Body:
		for _, field := range block.Body.Fields {
			if field.ReadOnly && block.Object.WireField(field.Wire) != field {
				part.Dropped = append(part.Dropped, field)
			}
		}
	default:
	}
	return part
}

// Read checks a message and fills the zero value at dst, unless that is nowhere.
// It returns every issue, and whether there were more than the limit.
func (b *Block) Read(m *Message, limits *model.Limits, dst memory.Address) (issues []errors.Issue, truncated bool) {
	if m.decoder == nil {
		m.decoder = idleDecoders.Get().(*decoder)
	}
	d := m.decoder
	d.start(limits)
	b.read(d, m, dst)
	for i := 0; i < len(b.checks) && d.Count() == 0 && !m.Body.Unchecked; i++ {
		b.runCheck(d, b.checks[i], m)
	}
	return d.finish()
}

func (b *Block) runCheck(d *decoder, c blockCheck, m *Message) {
	argument := memory.New(c.GoType)
	c.argument.read(d, m, argument)
	if d.Count() > 0 {
		return
	}
	for _, issue := range report.IssuesOf(c.Run(argument.Value(c.GoType))) {
		report.Locate(b.bound.Block, &issue)
		d.AddIssue(&issue)
	}
}

func (b *Block) read(d *decoder, m *Message, dst memory.Address) {
	into := newTarget(b.bound.Fields, dst)
	b.readParameters(d, m, &into)
	if b.bound.Body == nil || m.Body.Unchecked {
		return
	}
	if b.bound.WholeBody != nil {
		into = target{object: dst}
	}
	before := d.Count()
	b.readBody(d, &m.Body, &into)
	d.endPlace(before, model.Body)
	if b.bound.WholeBody != nil && d.Count() == 0 {
		// The Go type's method may have replaced the whole value.
		into = newTarget(b.bound.Fields, dst)
		b.readParameters(d, m, &into)
	}
}

func (b *Block) readParameters(d *decoder, m *Message, into *target) {
	if b.path != nil {
		b.path.readPlace(d, &m.Path, model.Path, into)
	}
	if m.Query.Text != nil || len(b.query.fields) > 0 {
		b.query.readPlace(d, &m.Query, model.Query, into)
	}
	if b.header != nil {
		b.header.readPlace(d, &m.Header, model.Header, into)
	}
	if b.cookie != nil {
		b.cookie.readPlace(d, &m.Cookie, model.Cookie, into)
	}
}

// nothingSent is the source of an object that has no keys.
var nothingSent = &form.Node{Depth: 1}

func (o *object) readPlace(d *decoder, part *Part, place model.Place, into *target) {
	before := d.Count()
	if part.Fault != nil {
		d.AddIssue(part.Fault)
	} else {
		o.textMembers(d, cmp.Or(part.Text, nothingSent), into)
	}
	d.endPlace(before, place)
}

// endPlace says where the issues since an earlier Count are. Nesting that is too
// deep is the only issue of its place.
func (d *decoder) endPlace(before int, place model.Place) {
	if d.tooDeep {
		d.tooDeep = false
		d.Revert(before)
		d.AddIssue(form.TooDeep(d.maxDepth))
	}
	d.In(before, place)
}

func (b *Block) readBody(d *decoder, part *Part, into *target) {
	switch {
	case part.Fault != nil:
		d.AddIssue(part.Fault)
	case part.JSON != nil:
		d.Arena.ExpectText(len(part.JSON) / 3) // the rest is keys, numbers and punctuation
		d.sentJSON(part.JSON, 1, func() { b.readJSONBody(d, into) })
	case b.payload == nil:
		b.body.textMembers(d, cmp.Or(part.Text, nothingSent), into)
	case part.Text == nil && b.bound.WholeBody == nil:
		b.payload.omitted(d, into)
	default:
		b.payload.slot.readText(d, cmp.Or(part.Text, nothingSent), into.place(b.payload))
		into.commit(b.payload.name)
	}
}

func (b *Block) readJSONBody(d *decoder, into *target) {
	switch kind := d.JSON.Peek(); {
	case b.payload != nil:
		b.payload.slot.readJSON(d, into.place(b.payload))
		into.commit(b.payload.name)
	case kind == jsonscan.Object:
		b.body.jsonMembers(d, into)
	case kind == jsonscan.Null:
		d.JSON.Skip()
		d.Null(b.bound.Body)
	default:
		d.wrongJSON(b.bound.Body, kind)
	}
}
