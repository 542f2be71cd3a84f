package kinds

import (
	"reflect"

	"github.com/google/uuid"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

const aUUID = "a UUID"

func uuidKind() kind {
	return kind{usual: reflect.TypeFor[uuid.UUID](), description: aUUID, codec: newUUID}
}

func newUUID(_ *model.Type, h holder) Codec {
	if !is[uuid.UUID](h) {
		return nil
	}
	return &formatted[uuid.UUID]{
		holder: h, description: aUUID,
		parse:  func(text []byte, _ bool) (uuid.UUID, bool) { return scalar.ParseUUID(text) },
		format: func(out []byte, id uuid.UUID) ([]byte, bool) { return scalar.AppendUUID(out, id), true },
	}
}
