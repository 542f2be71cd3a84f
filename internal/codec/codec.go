// Package codec moves values between the wire and Go, checking them on the way.
//
// At start-up a binder pairs each model type with a Go type, giving a tree of
// slots and shapes that never changes. For each request a decoder walks that
// tree over JSON or over a form's nodes, straight into the handler's value, and
// an encoder walks it over what the handler returns. Both apply the same rules.
package codec

import (
	"reflect"
	"sync"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// A slot is a position for a value. It deals with presence, and with the Go
// wrappers that express it; the value itself is its shape's business.
type slot struct {
	use     *model.Type
	goType  reflect.Type
	shape   *shape
	wrapped bool    // the Go type is one or both of these:
	opt     bool    // a contract.Opt,
	pointer bool    // a pointer
	flags   uintptr // the offset of an Opt's flags
	// nilIsNone says that the shape's own Go value may be nil, and is then no value.
	nilIsNone bool

	checks    []check
	unchecked *slot // the same without them, if there are any

	// How text reads, by the rules for queries and forms.
	freeText    bool // empty text is a value
	wordIsNull  bool // the word null is null
	emptyIsNull bool // empty text is null, not an omission
	takesFlag   bool // a key without = is true
	takesFiles  bool // a file is bytes, whatever its media type
}

// A check is a user's function with the slot that builds its argument.
type check struct {
	model.Check
	argument *slot
}

// A shape is a model type, never a reference, paired with a Go type.
type shape struct {
	typ    *model.Type
	goType reflect.Type
	held   holding
	kind   model.Kind // typ's, or for a literal that of its value
	rules  rules

	jsonKind jsonscan.Kind
	size     uintptr // of the Go type
	unsigned bool
	parse    parser                          // of a scalar
	write    func(*encoder, *shape, address) // of any shape

	fields      []field // of an object
	byWire      map[string]int
	wireNames   []string
	spareFields int // of the struct, which the contract does not have

	item      *slot        // of an array or record
	container reflect.Type // their slice or map type
	itemSize  uintptr
	empty     reflect.Value
	scratch   sync.Pool // of *scratch, for an array's items

	variants []variant // of a union
	byTag    map[string]int
	tagField *location // where a union's struct wants the tag, if it does

	// A value that is written from an any is bound when its type is first seen.
	binder  *binder
	dynamic sync.Map // reflect.Type to dynamicBinding
	// JSON that has a shape is read into an any and written out again.
	reader, writer *slot
	// A user's own scalar is written through the usual Go type: its text is read
	// into that without rules, and written from there with them.
	unruled, usual *shape
}

// A holding says how a Go type holds a shape's values.
type holding uint8

const (
	directly    holding = iota // the usual Go type, or one with its layout
	inAny                      // an any, with the usual Go type in it
	inMap                      // an object in a map[string]any
	inBytes                    // binary in a []byte
	inTime                     // a date in a time.Time, at midnight UTC
	asText                     // through UnmarshalText and MarshalText
	asJSON                     // a json.RawMessage
	viaEncoding                // unknown, through UnmarshalJSON and MarshalJSON
)

// A field is a model field with its place in a Go value.
type field struct {
	*model.Field
	slot *slot
	// location is nil if the struct leaves the field out, or there is a map.
	location  *location
	step      any    // the wire name, as a path has it
	spelling  string // "wire":
	omitEmpty bool
	omitZero  bool
	// alwaysThere says that the Go value has no way to be absent, null or omitted.
	alwaysThere bool
}

// A variant is a model variant with its place in a union's struct.
type variant struct {
	*model.Variant
	slot     *slot
	location *location // nil if the Go value is the variant's own
	kinds    uint8     // a bit for each jsonscan.Kind that it can be
}
