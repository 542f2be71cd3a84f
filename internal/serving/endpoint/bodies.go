package endpoint

import (
	"bytes"
	"fmt"
	"net/http"
	"reflect"
	"slices"
	"sync/atomic"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/opaque"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
)

// errorBodies is what an API declares of its error answers, once it has been checked.
type errorBodies struct{ bound atomic.Pointer[boundBodies] }

type boundBodies struct {
	// build and envelope make the app's own error body. Both are nil without one.
	build    func(*http.Request, *errors.Problem) any
	envelope *codec.Writer
	fields   map[string]errorFields // by the error's code
}

// errorFields writes the headers and body fields of one named error.
type errorFields struct {
	goType reflect.Type
	writer *codec.Writer
}

func (e *errorBodies) bind(resolved *registry.Resolved, mistakes *decl.Mistakes) registry.Commit {
	bound, where := &boundBodies{fields: map[string]errorFields{}}, decl.Where{Site: resolved.Expanded.Site}
	newWriter := func(block *model.Block, goType reflect.Type, where decl.Where) *codec.Writer {
		writer, mismatches := codec.NewWriter(block, goType)
		for _, mismatch := range mismatches {
			mistakes.Add(where, "%s", mismatch)
		}
		return writer
	}
	if declared := resolved.Expanded.ErrorBody; declared != nil && declared.Build != nil {
		bound.build = declared.Build
		bound.envelope = newWriter(resolved.Model.ErrorBlock(), declared.GoType, where.Under("error body"))
	}
	for _, act := range resolved.Model.Actions {
		for _, raised := range act.Raises {
			if _, isBound := bound.fields[raised.Code]; !isBound && raised.GoType != nil {
				bound.fields[raised.Code] = errorFields{raised.GoType, newWriter(raised.Fields, raised.GoType, where.In("error", raised.Code))}
			}
		}
	}
	return registry.Commit{Publish: func() { e.bound.Store(bound) }}
}

// write gives a failure the app's own body and its error's fields. It returns how
// those break their contracts.
func (b *boundBodies) write(r *http.Request, f *Failure) (faults []string) {
	if b.envelope != nil {
		written := b.envelope.Write(b.build(r, f.Problem))
		defer written.Release()
		faults = faultsOf(written)
		if len(written.Body) > 0 && written.Err == nil {
			f.MediaType, f.body = written.MediaType, bytes.Clone(written.Body)
		}
	}
	var named *errors.Named
	if len(b.fields) == 0 || !errors.As(f.Problem.Cause, &named) || named.Status() != f.Problem.Status {
		return faults
	}
	if fields, hasFields := b.fields[named.Code()]; hasFields {
		faults = append(faults, fields.write(f, opaque.Of(named).Fields)...)
	}
	return faults
}

func faultsOf(written *codec.Answer) (faults []string) {
	for _, issue := range written.Issues {
		faults = append(faults, issue.Error())
	}
	return faults
}

// write takes the value that the error was given, which is nil if it was given none.
func (e errorFields) write(f *Failure, given any) (faults []string) {
	pointer, value := reflect.New(e.goType), reflect.ValueOf(given)
	if value.IsValid() && value.Type() == pointer.Type() {
		value = value.Elem()
	}
	if value.IsValid() && value.Type() != e.goType {
		return []string{fmt.Sprintf("the error's With was given a %T, and its fields are a %s", given, e.goType)}
	}
	if value.IsValid() {
		pointer.Elem().Set(value)
	}
	written := e.writer.Write(pointer.Interface())
	defer written.Release()
	for name, values := range written.Header {
		f.addHeader(name, values...)
	}
	if written.Err == nil {
		f.body = joinObjects(f.Body(), written.Body)
	}
	return faultsOf(written)
}

// joinObjects returns one JSON object with the members of two. The second may be missing.
func joinObjects(first, second []byte) []byte {
	const empty = len("{}")
	switch {
	case len(second) <= empty || first[0] != '{':
		return first
	case len(first) <= empty:
		return bytes.Clone(second)
	}
	return slices.Concat(first[:len(first)-1], []byte(","), second[1:])
}
