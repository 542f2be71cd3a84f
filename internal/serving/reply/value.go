package reply

import (
	"cmp"
	"fmt"
	"io"
	"net/http"
	"reflect"

	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
)

// A valueSender writes an answer that is one value: JSON, bytes, or only headers.
type valueSender struct {
	answer   *model.Answer
	writer   *codec.Writer // nil if the answer is nothing but a status
	encoders *encoders     // nil if it has one media type
	policy   Policy
}

func newValueSender(answer *model.Answer, goType reflect.Type, policy Policy) (*valueSender, []string) {
	s := &valueSender{answer: answer, policy: policy}
	writer, mismatches := codec.NewWriter(answer.Block, goType)
	if answer.Body != nil || len(answer.Object.Fields) > 0 {
		s.writer = writer
	}
	if answer.Encoders != nil && answer.Body != nil {
		var own []string
		s.encoders, own = newEncoders(answer)
		mismatches = append(mismatches, own...)
	}
	return s, mismatches
}

func (s *valueSender) send(w http.ResponseWriter, r *http.Request, pointer any) error {
	if s.writer == nil {
		w.WriteHeader(s.answer.Status)
		return nil
	}
	written := s.writer.Write(pointer)
	defer written.Release()
	if closer, canClose := written.Content.Reader.(io.Closer); canClose {
		defer closer.Close()
	}
	if err := vet(r, written, s.policy); err != nil {
		return err
	}
	if written.Content.Reader != nil {
		s.sendContent(w, r, written)
		return nil
	}
	body, mediaType := written.Body, written.MediaType
	if written.Header != nil {
		mediaType = cmp.Or(written.Header.Get("Content-Type"), mediaType)
	}
	if s.encoders != nil && len(body) > 0 {
		var err error
		body, mediaType, err = s.encoders.negotiate(w.Header(), r, body, mediaType)
		if err != nil {
			return err
		}
	}
	if written.Header != nil {
		addHeaders(w.Header(), written.Header)
	}
	if mediaType != "" {
		w.Header()["Content-Type"] = []string{mediaType}
	}
	w.WriteHeader(s.answer.Status)
	if len(body) > 0 {
		_, _ = w.Write(body) // a client that has gone can't be told
	}
	return nil
}

// vet returns the error to answer with in place of what has been written, or nil.
func vet(r *http.Request, written *codec.Answer, policy Policy) error {
	switch {
	case written.Err != nil:
		return fmt.Errorf("the output can't be written: %w", written.Err)
	case written.Issues != nil:
		return policy.Judge(r, written.Issues)
	}
	return nil
}
