package codec

import (
	"cmp"
	"mime"
	"net/http"
	"reflect"
	"strings"
	"sync"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// A Writer writes values of one Go type as answers of one block.
type Writer struct {
	block       *model.Block
	pointerType reflect.Type
	indirect    bool // the Go type is itself a pointer, to whole's
	whole       *shape
	headers     []field
	body        *shape
	payload     *field
}

// NewWriter binds a block to a Go type. It also returns every mismatch, and is
// of no use if there is one.
func NewWriter(block *model.Block, goType reflect.Type) (*Writer, []string) {
	b, w := newBinder(model.Output), &Writer{block: block, pointerType: reflect.PointerTo(goType)}
	if w.indirect = goType.Kind() == reflect.Pointer && !isPayloadItself(block, goType.Elem()); w.indirect {
		goType = goType.Elem()
	}
	if goType == anyType {
		b.mismatch("the handler returns any; return a struct or a map[string]any")
	}
	w.whole = b.block(block, goType)
	w.headers, w.body = w.whole.fieldsIn(model.Header).fields, w.whole.fieldsIn(model.Body)
	w.body.held = w.whole.held
	if payloads := w.whole.fieldsIn(model.Payload).fields; len(payloads) > 0 {
		w.payload = &payloads[0]
	}
	return w, b.mismatches
}

// An Answer is what a Writer made of a value. It is valid until Release.
type Answer struct {
	Header    http.Header // nil if there are none
	MediaType string      // "" if there is no body
	Body      []byte
	Issues    []errors.Issue // how the value breaks its contract
	Endless   bool           // the value contains itself, and Body is of no use

	encoder encoder
}

func (a *Answer) addHeader(name, value string) {
	if a.Header == nil {
		a.Header = http.Header{}
	}
	a.Header.Add(name, value)
}

// largestAnswer is the size from which an answer's buffer is not kept.
const largestAnswer = 4 << 20

var answers = sync.Pool{New: func() any { return new(Answer) }}

// Release lets the answer's memory serve another.
func (a *Answer) Release() {
	if buffer := a.encoder.out; cap(buffer) <= largestAnswer {
		*a = Answer{encoder: encoder{out: buffer[:0]}}
		answers.Put(a)
	}
}

// Write encodes what pointer points at, which has the writer's Go type.
func (w *Writer) Write(pointer any) *Answer {
	a, v := answers.Get().(*Answer), pointee(pointer, w.pointerType)
	e := &a.encoder
	e.limit, e.room = model.DefaultLimits().Issues, model.MaxDepth
	if w.indirect {
		if v = v.follow(); !v.exists() {
			e.null(w.block.Object)
			v = allocate(w.whole.goType)
		}
	}
	for i := range w.headers {
		w.writeHeader(a, &w.headers[i], v)
	}
	inBody := len(e.issues)
	switch {
	case w.block.Body == nil:
	case w.block.IsRaw():
		w.writeRaw(a, w.whole.valueOf(w.payload, v))
	case w.payload == nil:
		e.object(w.body, v)
		a.MediaType, a.Body = w.block.MediaTypes[0], e.out
	case e.field(w.payload, w.whole.valueOf(w.payload, v)):
		a.MediaType, a.Body = w.block.MediaTypes[0], e.out
	}
	for i := inBody; i < len(e.issues); i++ {
		e.issues[i].In = string(model.Body)
	}
	a.Issues, _ = e.finish()
	a.Endless = e.endless
	return a
}

// writeHeader writes a field as JSON, for the rules' sake, and takes the text from that.
func (w *Writer) writeHeader(a *Answer, f *field, v address) {
	e, from := &a.encoder, len(a.encoder.issues)
	if e.field(f, w.whole.valueOf(f, v)) {
		written, _ := jsontree.Parse(e.out)
		values := written.Items
		if written.Kind != jsonscan.Array {
			values = []*jsontree.Value{written}
		}
		for _, value := range values {
			switch {
			case value.Kind == jsonscan.Null:
			case strings.ContainsFunc(value.Text, func(r rune) bool { return r < ' ' && r != '\t' || r == 0x7f }):
				e.add(errors.ValueInvalid, "A header can't hold line breaks or control characters")
			default:
				a.addHeader(f.Wire, value.Text)
			}
		}
	}
	e.out = e.out[:0]
	e.under(from, f.step)
	for i := from; i < len(e.issues); i++ {
		e.issues[i].In = string(model.Header)
	}
}

func (w *Writer) writeRaw(a *Answer, v address) {
	e, s := &a.encoder, w.payload.slot
	if v, _ = s.unwrap(v); v.exists() && s.shape.held == inAny {
		held := reflect.ValueOf(*at[any](v))
		if s = s.shape.bindDynamic(held.Type()).slot; s != nil {
			v, _ = s.unwrap(copyOf(held))
		}
	}
	if v.exists() && (s == nil || s.shape.held != directly && s.shape.held != inBytes) {
		e.add(errors.TypeInvalid, "Must be a contract.File or a []byte")
		return
	}
	if !v.exists() {
		if !w.payload.Optional {
			e.missing(w.payload.Type)
		}
		return
	}
	file, listed := fileAt(s.shape, v), w.block.MediaTypes[0]
	if strings.Contains(listed, "*") {
		listed = model.Bytes
	}
	a.Body, a.MediaType = file.Data, cmp.Or(file.MediaType, listed)
	if mediaType, _, _ := mime.ParseMediaType(a.MediaType); !w.block.Accepts(mediaType) {
		e.add(errors.ValueInvalid, "Has a media type that the output does not list").Expected = w.block.MediaTypes
	}
	if file.Name != "" && a.Header.Get("Content-Disposition") == "" {
		a.addHeader("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": file.Name}))
	}
	e.checkLength(&s.shape.rules, len(file.Data))
}

// An Echo writes the untyped values of an input back as one object, with
// declared names.
type Echo struct{ slot *slot }

// NewEcho returns the Echo of an input.
func NewEcho(block *model.Block) Echo {
	return Echo{newBinder(model.Output).slot(block.Object, reflect.TypeFor[map[string]any]())}
}

// Write returns values as JSON.
func (w Echo) Write(values map[string]any) []byte {
	e := encoder{report: report{quiet: true}, room: model.MaxDepth + 1, declared: true}
	e.value(w.slot, addressOf(&values))
	return e.out
}
