package codec

import (
	"reflect"

	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/write"
	"github.com/stipule-go/stipule/internal/model"
)

// A Writer writes values of one Go type as answers of one block. It is safe for
// concurrent use.
type Writer struct {
	plan        *write.Block
	pointerType reflect.Type
	indirect    bool // the Go type is itself a pointer, to the plan's
}

// NewWriter binds a block to a Go type. It also returns every mismatch, and is
// of no use if there is one.
func NewWriter(block *model.Block, goType reflect.Type) (*Writer, []string) {
	w := &Writer{pointerType: reflect.PointerTo(goType)}
	w.indirect = goType.Kind() == reflect.Pointer && !bind.IsPayloadItself(block, goType.Elem())
	if w.indirect {
		goType = goType.Elem()
	}
	if goType == reflect.TypeFor[any]() {
		return w, []string{"the handler returns any; return a struct or a map[string]any"}
	}
	compiler := write.NewCompiler(write.Options{Direction: model.Output})
	bound := compiler.Binder().Block(block, goType)
	mismatches := compiler.Binder().Mismatches()
	if mismatches == nil {
		w.plan = compiler.Block(bound)
	}
	return w, mismatches
}

// Write encodes what pointer points at, which has the writer's Go type.
func (w *Writer) Write(pointer any) *Answer {
	src := pointee(pointer, w.pointerType)
	if w.indirect {
		src = src.Follow()
	}
	return w.plan.Write(src)
}

// An ItemWriter writes the items of a stream. It is safe for concurrent use.
type ItemWriter struct {
	plan        write.Value
	pointerType reflect.Type
}

// NewItemWriter is NewWriter for one value of a type.
func NewItemWriter(t *model.Type, goType reflect.Type) (*ItemWriter, []string) {
	w := &ItemWriter{pointerType: reflect.PointerTo(goType)}
	compiler := write.NewCompiler(write.Options{Direction: model.Output})
	bound := compiler.Binder().Slot(t, goType)
	mismatches := compiler.Binder().Mismatches()
	if mismatches == nil {
		w.plan = compiler.Value(bound)
	}
	return w, mismatches
}

// Write returns an answer whose body is what pointer points at, on one line.
func (w *ItemWriter) Write(pointer any) *Answer { return w.plan.Write(pointee(pointer, w.pointerType)) }

// An Echo writes the untyped values of an input back as one object, with
// declared names.
type Echo struct{ write func(*any) []byte }

// NewEcho returns the Echo of an input.
func NewEcho(block *model.Block) Echo {
	return Echo{write.NewCompiler(write.Options{Direction: model.Input, DeclaredNames: true}).Untyped(block.Object)}
}

// Write returns values as JSON.
func (w Echo) Write(values map[string]any) []byte {
	var untyped any = values
	return w.write(&untyped)
}
