package codec

import (
	"reflect"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/read"
	"github.com/stipule-go/stipule/internal/codec/write"
	"github.com/stipule-go/stipule/internal/model"
)

// A Reader reads messages of one block into values of one Go type. It is safe
// for concurrent use.
type Reader struct {
	plan          *read.Block
	pointerType   reflect.Type
	streams       bool
	checksPayload bool
}

// NewReader binds a block to a Go type. It also returns every mismatch, and is
// of no use if there is one. Direction Output is for checking answers.
func NewReader(block *model.Block, goType reflect.Type, direction model.Direction) (*Reader, []string) {
	options := read.Options{Direction: direction}
	if direction == model.Output {
		options.Checks = read.NoChecks // they judge only what clients send
	}
	return newReader(block, goType, bind.Options{Direction: direction}, options)
}

// NewGuard returns the reader of an input whose handler will read the request a
// second time, by itself. It reads into an any.
func NewGuard(block *model.Block, refused read.Lookalikes) (*Reader, []string) {
	return newReader(block, reflect.TypeFor[any](), bind.Options{}, read.Options{Lookalikes: refused})
}

// NewRereader returns a reader for messages that another has accepted. It runs no
// check function again, and fills a struct with the fields that that has.
func NewRereader(block *model.Block, goType reflect.Type, binding bind.Options) (*Reader, []string) {
	options := read.Options{Direction: binding.Direction, Checks: read.ChooseByChecks}
	if binding.Direction == model.Output {
		options.Checks = read.NoChecks
	}
	return newReader(block, goType, binding, options)
}

func newReader(block *model.Block, goType reflect.Type, binding bind.Options, options read.Options) (*Reader, []string) {
	binder := bind.New(binding)
	bound := binder.Block(block, goType)
	r := &Reader{pointerType: reflect.PointerTo(goType), streams: binder.Streams()}
	if binder.Mismatches() == nil {
		r.checksPayload = bound.ChecksPayload()
		options.HasReaders = r.streams
		r.plan = read.NewCompiler(write.Render).Block(bound, options)
	}
	return r, binder.Mismatches()
}

// Streams reports whether the Go type takes some upload as a reader, so that it
// need not be in memory.
func (r *Reader) Streams() bool { return r.streams }

// ChecksPayload reports whether a check function reads the payload, before the handler does.
func (r *Reader) ChecksPayload() bool { return r.checksPayload }

// Read checks a message and fills the zero value that pointer, unless it is nil,
// points at. It returns every issue, and whether there were more than the limit.
func (r *Reader) Read(m *Message, limits *model.Limits, pointer any) (issues []errors.Issue, truncated bool) {
	dst := memory.Nowhere()
	if pointer != nil {
		dst = pointee(pointer, r.pointerType)
	}
	return r.plan.Read(m, limits, dst)
}
