package reply

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"reflect"

	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/accept"
)

// encoders write an answer in its other media types. Each function gets a value
// that is read back from the JSON, so it has only what the contract lets out.
type encoders struct {
	offers    []string // JSON, and then the media type of each function
	functions []model.Encoder
	readers   []*codec.Reader // nil for a function that takes an any
}

func newEncoders(answer *model.Answer) (_ *encoders, mismatches []string) {
	e := &encoders{offers: []string{answer.MediaTypes[0]}, functions: answer.Encoders}
	object := *answer.Object
	object.Fields = append(answer.FieldsIn(model.Body), answer.FieldsIn(model.Payload)...)
	body := &model.Block{Object: &object, Body: answer.Body, Payload: answer.Payload}
	for _, function := range answer.Encoders {
		var reader *codec.Reader
		if !gotype.IsAny(function.GoType) {
			var own []string
			reader, own = codec.NewRereader(body, function.GoType, bind.Options{Direction: model.Output, Partial: true})
			for _, mismatch := range own {
				mismatches = append(mismatches, "the function for "+function.MediaType+": "+mismatch)
			}
		}
		e.offers, e.readers = append(e.offers, function.MediaType), append(e.readers, reader)
	}
	return e, mismatches
}

// negotiate returns a JSON body in the media type that the request prefers.
func (e *encoders) negotiate(header http.Header, r *http.Request, body []byte, jsonType string) (_ []byte, mediaType string, _ error) {
	header.Add("Vary", "Accept")
	chosen := accept.Best(r.Header["Accept"], e.offers)
	if chosen == 0 {
		return body, jsonType, nil
	}
	function := e.functions[chosen-1]
	value := reflect.New(function.GoType)
	var encoded bytes.Buffer
	err := readBack(e.readers[chosen-1], body, value.Interface())
	if err == nil {
		err = function.Write(&encoded, value.Elem())
	}
	if err != nil {
		return nil, "", fmt.Errorf("the output can't be written as %s: %w", function.MediaType, err)
	}
	header.Set("X-Content-Type-Options", "nosniff")
	return encoded.Bytes(), function.MediaType, nil
}

func readBack(reader *codec.Reader, body []byte, pointer any) error {
	if reader == nil {
		decoder := json.NewDecoder(bytes.NewReader(body))
		decoder.UseNumber()
		return decoder.Decode(pointer)
	}
	issues, _ := reader.Read(&codec.Message{Body: codec.Part{JSON: body}}, &model.Limits{Depth: model.MaxDepth, Issues: 1}, pointer)
	if issues != nil {
		// It is not wrapped, or it would be taken for the client's mistake.
		return fmt.Errorf("it breaks its contract: %s", issues[0].Error())
	}
	return nil
}
