package write

import (
	"cmp"
	"io"
	"mime"
	"strings"

	"github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/model"
)

func (b *Block) writeRaw(a *Answer, src memory.Address) {
	e, f := &a.encoder, &b.payload.fields[0]
	codec, value := binaryIn(f.slot, b.payload.valueOf(f, src))
	switch {
	case !value.Exists() && !f.declared.Optional:
		e.Missing(f.declared.Type)
	case value.Exists() && codec == nil:
		e.Add(errors.TypeInvalid, "Must be a contract.File, a contract.Content, a []byte or an io.Reader")
	}
	if codec == nil {
		return
	}
	content, err := codec.Content(value)
	if err != nil {
		e.fail(err)
		return
	}
	content.Size = sizeOf(content)
	if content.Size >= 0 {
		codec.CheckLength(&e.Report, content.Size)
	}
	a.Content, a.MediaType = content, b.mediaTypeOf(a, content)
	if content.Name != "" && a.Header.Get("Content-Disposition") == "" {
		a.addHeader("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": content.Name}))
	}
}

// binaryIn returns the bytes in a slot and their codec. The codec is nil if there
// are none, or if the value is of another Go type.
func binaryIn(s *slot, src memory.Address) (*kinds.Binary, memory.Address) {
	value, presence := s.unwrap(src)
	if presence != bind.HasValue {
		return nil, memory.Nowhere()
	}
	switch inner := s.shape.(type) {
	case *scalar:
		codec, _ := inner.codec.(*kinds.Binary)
		return codec, value
	case *dynamic:
		held := inner.held(value)
		if !held.IsValid() {
			return nil, memory.Nowhere()
		}
		if plan := inner.planFor(held.Type()); plan.slot != nil && plan.slot.shape != s.shape {
			return binaryIn(plan.slot, memory.Copy(held))
		}
	}
	return nil, value
}

// sizeOf returns the length of content from its reader's position on, or -1.
func sizeOf(content contract.Content) int64 {
	seeker, canSeek := content.Reader.(io.Seeker)
	if content.Size >= 0 || !canSeek {
		return content.Size
	}
	start, startErr := seeker.Seek(0, io.SeekCurrent)
	end, endErr := seeker.Seek(0, io.SeekEnd)
	_, backErr := seeker.Seek(start, io.SeekStart)
	if startErr != nil || endErr != nil || backErr != nil {
		return -1
	}
	return end - start
}

func (b *Block) mediaTypeOf(a *Answer, content contract.Content) string {
	listed := b.bound.MediaTypes[0]
	if strings.Contains(listed, "*") {
		listed = model.Bytes
	}
	sent := cmp.Or(a.Header.Get("Content-Type"), content.MediaType, listed)
	mediaType, _, _ := mime.ParseMediaType(sent)
	if !b.bound.Accepts(mediaType) {
		a.encoder.Add(errors.ValueInvalid, "Has a media type that the output does not list").Expected = b.bound.MediaTypes
	}
	return sent
}
