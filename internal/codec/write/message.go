package write

import (
	"net/http"
	"sync"

	"github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/model"
)

// An Answer is what a plan has made of a value. It is valid until Release.
type Answer struct {
	Header    http.Header // nil if there are none
	MediaType string      // "" if there is no body
	Body      []byte
	// Content is the body of a raw answer, in place of Body. Its Reader is nil otherwise.
	Content contract.Content
	Issues  []errors.Issue // how the value breaks its contract
	// Err says why the value can't be written at all.
	Err error

	encoder encoder
	buffer  []byte
}

// largestIdleBuffer is the size beyond which an answer's buffer is not reused.
const largestIdleBuffer = 4 << 20

var idleAnswers = sync.Pool{New: func() any { return new(Answer) }}

func newAnswer() *Answer {
	a := idleAnswers.Get().(*Answer)
	a.encoder.start(model.DefaultLimits().Issues)
	return a
}

// Release lets the answer's memory serve another.
func (a *Answer) Release() {
	if cap(a.buffer) > largestIdleBuffer {
		return
	}
	a.Header, a.MediaType, a.Body, a.Issues, a.Err = nil, "", nil, nil, nil
	if a.Content.Reader != nil {
		a.Content = contract.Content{}
	}
	idleAnswers.Put(a)
}

func (a *Answer) finish() *Answer {
	a.Issues, _ = a.encoder.Finish()
	a.Err = a.encoder.failure
	return a
}

func (a *Answer) addHeader(name, value string) {
	if a.Header == nil {
		a.Header = http.Header{}
	}
	a.Header.Add(name, value)
}

// A Value is the plan for one JSON value that stands alone.
type Value struct{ slot *slot }

// Value compiles the plan for a binding.
func (c *Compiler) Value(bound *bind.Slot) Value { return Value{c.slot(bound)} }

// Write returns an answer whose body is the value at src.
func (v Value) Write(src memory.Address) *Answer {
	a := newAnswer()
	a.buffer = v.slot.appendOrNull(a.buffer[:0], &a.encoder, src)
	a.Body = a.buffer
	a.encoder.In(0, model.Body)
	return a.finish()
}

// A Block is the plan for the headers and the body of an answer.
type Block struct {
	bound   *bind.Block
	headers *object
	// One of these three writes the body, if there is one. None does for a stream.
	body      *object
	wholeBody *slot
	payload   *object // it has one field
}

// Block compiles the plan for an answer.
func (c *Compiler) Block(bound *bind.Block) *Block {
	fieldsIn := func(place model.Place) *object { return new(object).compile(c, bound.Fields.In(place)) }
	b := &Block{bound: bound, headers: fieldsIn(model.Header)}
	switch {
	case bound.WholeBody != nil:
		b.wholeBody = c.slot(bound.WholeBody)
	case bound.Payload != nil:
		b.payload = fieldsIn(model.Payload)
	case bound.Body != nil:
		b.body = fieldsIn(model.Body)
	}
	return b
}

// Write encodes the value at src. If that is nowhere, as behind a nil pointer,
// it reports so and encodes a zero value.
func (b *Block) Write(src memory.Address) *Answer {
	a := newAnswer()
	e := &a.encoder
	if !src.Exists() {
		e.Null(b.bound.Object)
		src = memory.New(b.bound.Fields.GoType)
	}
	for i := range b.headers.fields {
		f := &b.headers.fields[i]
		writeHeader(a, f, b.headers.valueOf(f, src))
	}
	before := e.Count()
	b.writeBody(a, src)
	e.In(before, model.Body)
	return a.finish()
}

func (b *Block) writeBody(a *Answer, src memory.Address) {
	e, written := &a.encoder, true
	switch {
	case b.body != nil:
		a.buffer, _ = b.body.append(a.buffer[:0], e, src)
	case b.wholeBody != nil:
		a.buffer = b.wholeBody.appendOrNull(a.buffer[:0], e, src)
	case b.payload == nil:
		return
	case b.bound.IsRaw():
		b.writeRaw(a, src)
		return
	default:
		f := &b.payload.fields[0]
		value := b.payload.valueOf(f, src)
		written = f.omits == nil || !value.Exists() || !f.omits(value)
		if written {
			a.buffer, written = f.appendValue(a.buffer[:0], e, value)
		}
	}
	if written {
		a.MediaType, a.Body = b.bound.MediaTypes[0], a.buffer
	}
}
