package action

import (
	"io"
	"reflect"
	"strings"

	"github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/opaque"
	"github.com/stipule-go/stipule/internal/model"
)

// Output declares the answer of an action that succeeds. Its status is 200, or
// 204 if it has no body.
func Output(parts ...Part) Option {
	return decl.OnAction(func(a *decl.Action) { a.Output = withParts(a.Output, parts) })
}

// Answer declares one of several answers, each with a status of its own. The
// handler returns a struct that has a pointer named like each, and sets exactly one.
func Answer(name string, parts ...Part) Option {
	return decl.OnAction(func(a *decl.Action) {
		answer := withParts(nil, parts)
		answer.Name = name
		a.Answers = append(a.Answers, answer)
	})
}

// Status sets an answer's status.
func Status(code int) Part { return decl.OnBlock(func(b *decl.Block) { b.Status = code }) }

// StatusRange makes an answer stand for many statuses, as in OpenAPI: "2XX" to
// "5XX", or "default" for all that no other answer has. A typed handler sends
// the answer's [Status], or else 200, 302, 400 or 500.
func StatusRange(statuses string) Part {
	return decl.OnBlock(func(b *decl.Block) { b.Range = statuses })
}

// When says, for the docs, in which case an answer is sent.
func When(text string) Part { return decl.OnBlock(func(b *decl.Block) { b.Description = text }) }

// File makes an answer a file of these media types, or of any, that also serves
// conditional and range requests. It declares the binary payload "file", which
// the handler gives as a [contract.Content].
func File(mediaTypes ...string) Part {
	return decl.OnBlock(func(b *decl.Block) {
		b.Apply(contract.Field("file", contract.Binary()).In(contract.Payload))
		b.Apply(MediaTypes(mediaTypes...))
		b.IsFile = true
	})
}

// Events makes an answer a stream of server-sent events, each with an item as its
// JSON data. It declares the payload "items", which the handler gives as an
// iter.Seq2[T, error] or an iter.Seq[T]. T holds an item, or is a [contract.Event].
func Events(item contract.Type) Part { return stream(decl.Events, item) }

// Lines is [Events] for NDJSON: one item on each line.
func Lines(item contract.Type) Part { return stream(decl.Lines, item) }

func stream(kind string, item contract.Type) Part {
	return decl.OnBlock(func(b *decl.Block) {
		b.Apply(contract.Field("items", item).In(contract.Payload))
		b.Stream = kind
	})
}

// Encode offers an answer in another media type too, for clients whose Accept
// header prefers it. The function gets the body as the contract has written it,
// so nothing undeclared or write-only is in it. T is bound as a handler's input
// is, and may leave out fields; with any, maps have the wire names.
func Encode[T any](mediaType string, write func(io.Writer, T) error) Part {
	return decl.OnBlock(func(b *decl.Block) {
		if write == nil {
			b.Object.Mistakes = append(b.Object.Mistakes, "the function for "+mediaType+" is nil")
			return
		}
		name, _, _ := strings.Cut(mediaType, ";")
		b.OtherMediaTypes = append(b.OtherMediaTypes, strings.TrimSpace(name))
		b.Encoders = append(b.Encoders, model.Encoder{
			MediaType: mediaType, GoType: reflect.TypeFor[T](),
			Write: func(w io.Writer, value reflect.Value) error {
				typed, _ := reflect.TypeAssert[T](value)
				return write(w, typed)
			},
		})
	})
}

// DefineError is errors.Define for an error with headers and body fields of its
// own. T holds their values, which the handler gives with the error's With:
//
//	var errBusy = action.DefineError[busy]("busy", 429, "Try again later",
//		c.Field("retry_after", c.Integer()).In(c.Header))
//
//	return reply{}, errBusy.With(busy{RetryAfter: 30})
//
// The body fields stand at the top of the error answer, beside its usual keys.
func DefineError[T any](code string, status int, detail string, parts ...Part) *errors.Named {
	named := errors.Define(code, status, detail)
	opaque.Load(named, opaque.Contents{Declaration: &decl.Error{
		Code: code, Status: status, Detail: detail,
		Fields: withParts(nil, parts), GoType: reflect.TypeFor[T](), Site: decl.Caller(0),
	}})
	return named
}
