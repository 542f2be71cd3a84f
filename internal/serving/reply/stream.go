package reply

import (
	"fmt"
	"net/http"
	"reflect"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/model"
)

// A streamSender writes the items of an iterator as server-sent events or NDJSON.
// The iterator runs on the request's own goroutine.
type streamSender struct {
	answer   *model.Answer
	isEvents bool
	// headers and iteratorField are set if the handler's value is a struct around
	// the iterator.
	headers       *codec.Writer
	iteratorField []int
	items         *codec.ItemWriter
	itemType      reflect.Type
	isEnveloped   bool // itemType is a contract.Event
	policy        Policy
}

func newStreamSender(answer *model.Answer, goType reflect.Type, policy Policy) (_ *streamSender, mismatches []string) {
	s := &streamSender{answer: answer, isEvents: answer.MediaTypes[0] == model.EventStream, policy: policy}
	iterator, headers := goType, answer.FieldsIn(model.Header)
	if iterator.Kind() == reflect.Pointer {
		iterator = iterator.Elem()
	}
	if iterator.Kind() == reflect.Struct {
		if field := bind.FieldsFor(iterator, answer.Payload)[0]; field != nil && !field.BehindPointer {
			s.iteratorField, iterator = field.Index, field.Type
		}
		if len(headers) > 0 {
			s.headers, mismatches = codec.NewWriter(&model.Block{Object: &model.Type{Kind: model.Object, Fields: headers}}, goType)
		}
	}
	s.itemType = itemTypeOf(iterator)
	if s.itemType == nil || len(headers) > 0 && s.headers == nil {
		return s, append(mismatches, fmt.Sprintf(
			"the answer is a stream, but Go has %s; use an iter.Seq2[T, error] or an iter.Seq[T], or a struct with the headers and that as Items", goType))
	}
	dataType := s.itemType
	s.isEnveloped = gotype.IsEvent(s.itemType)
	if s.isEnveloped {
		dataType = s.itemType.Field(2).Type
	}
	if s.isEnveloped && !s.isEvents {
		mismatches = append(mismatches, "NDJSON has no place for the ID and name of a contract.Event; yield the items themselves")
	}
	items, own := codec.NewItemWriter(answer.Body, dataType)
	s.items = items
	return s, append(mismatches, own...)
}

// itemTypeOf returns the T of an iter.Seq[T] or an iter.Seq2[T, error], and else nil.
func itemTypeOf(iterator reflect.Type) reflect.Type {
	if iterator.Kind() != reflect.Func {
		return nil
	}
	if iterator.CanSeq() || iterator.CanSeq2() && iterator.In(0).In(1) == reflect.TypeFor[error]() {
		return iterator.In(0).In(0)
	}
	return nil
}

func (s *streamSender) send(w http.ResponseWriter, r *http.Request, pointer any) error {
	iterator := reflect.Indirect(reflect.ValueOf(pointer).Elem())
	if s.iteratorField != nil && iterator.IsValid() {
		iterator = iterator.FieldByIndex(s.iteratorField)
	}
	if !iterator.IsValid() || iterator.IsNil() {
		return errors.New("the handler has returned a nil iterator")
	}
	if err := s.setHeaders(w.Header(), r, pointer); err != nil {
		return err
	}
	out := openStream(w, r, s.answer.Status, s.isEvents)
	defer out.close()
	if r.Method == http.MethodHead {
		endStream(r.Context()) // the iterator still runs, so that it cleans up
	}
	err := s.sendItems(out, r, iterator)
	if err == nil || r.Context().Err() != nil {
		return nil
	}
	body := s.policy.Interrupted(r, err)
	if s.isEvents {
		out.write(event("", "error", body))
	} else {
		abort(r)
	}
	return nil
}

func (s *streamSender) setHeaders(header http.Header, r *http.Request, pointer any) error {
	if s.headers != nil {
		written := s.headers.Write(pointer)
		defer written.Release()
		if err := vet(r, written, s.policy); err != nil {
			return err
		}
		addHeaders(header, written.Header)
	}
	header.Set("Content-Type", s.answer.MediaTypes[0])
	if header.Get("Cache-Control") == "" {
		header.Set("Cache-Control", "no-cache")
	}
	header.Set("X-Accel-Buffering", "no") // or nginx would hold the items back
	return nil
}

// sendItems returns nil if the iterator has ended or the client has left.
func (s *streamSender) sendItems(out *stream, r *http.Request, iterator reflect.Value) (failure error) {
	item := reflect.New(s.itemType).Elem()
	send := func(value reflect.Value) bool {
		if r.Context().Err() != nil {
			return false
		}
		item.Set(value)
		var framed []byte
		framed, failure = s.frame(r, item)
		return failure == nil && out.write(framed)
	}
	if iterator.Type().CanSeq() {
		iterator.Seq()(send)
		return failure
	}
	iterator.Seq2()(func(value, err reflect.Value) bool {
		if err.IsNil() {
			return send(value)
		}
		failure = err.Interface().(error)
		return false
	})
	return failure
}

// frame returns an item as it travels. Its JSON is one line, so no text in it can
// end it early.
func (s *streamSender) frame(r *http.Request, item reflect.Value) ([]byte, error) {
	var id, name string
	if s.isEnveloped {
		id, name, item = item.Field(0).String(), item.Field(1).String(), item.Field(2)
	}
	if strings.ContainsAny(id+name, "\r\n\x00") {
		return nil, errors.New("the ID or name of an event has a line break or a NUL")
	}
	written := s.items.Write(item.Addr().Interface())
	defer written.Release()
	if err := vet(r, written, s.policy); err != nil {
		return nil, err
	}
	if s.isEvents {
		return event(id, name, written.Body), nil
	}
	return fmt.Appendf(nil, "%s\n", written.Body), nil
}

func event(id, name string, data []byte) (framed []byte) {
	if id != "" {
		framed = fmt.Appendf(framed, "id: %s\n", id)
	}
	if name != "" {
		framed = fmt.Appendf(framed, "event: %s\n", name)
	}
	return fmt.Appendf(framed, "data: %s\n\n", data)
}
