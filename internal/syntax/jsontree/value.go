// Package jsontree holds JSON as a tree that keeps the order of keys and the
// digits of numbers. Documents, exports and made-up values use it; requests
// never do.
package jsontree

import (
	"slices"
	"strconv"

	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// A Value is one JSON value.
type Value struct {
	Kind    jsonscan.Kind
	Text    string // a string's contents, or another scalar's spelling
	Items   []*Value
	Members []Member
}

// A Member is one key of an object, with its value.
type Member struct {
	Key   string
	Value *Value
}

// Null returns null.
func Null() *Value { return &Value{Kind: jsonscan.Null, Text: "null"} }

// Bool returns a boolean.
func Bool(b bool) *Value { return &Value{Kind: jsonscan.Boolean, Text: strconv.FormatBool(b)} }

// Number returns the number with this JSON spelling.
func Number(spelling string) *Value { return &Value{Kind: jsonscan.Number, Text: spelling} }

// Int returns a whole number.
func Int(n int) *Value { return Number(strconv.Itoa(n)) }

// String returns a string.
func String(text string) *Value { return &Value{Kind: jsonscan.String, Text: text} }

// Array returns an array.
func Array(items ...*Value) *Value { return &Value{Kind: jsonscan.Array, Items: items} }

// Strings returns an array of strings.
func Strings(texts ...string) *Value {
	array := Array()
	for _, text := range texts {
		array.Items = append(array.Items, String(text))
	}
	return array
}

// Object returns an empty object.
func Object() *Value { return &Value{Kind: jsonscan.Object} }

// Get returns the value of a key, or nil. It may be called on nil.
func (v *Value) Get(key string) *Value {
	if i := v.index(key); i >= 0 {
		return v.Members[i].Value
	}
	return nil
}

func (v *Value) index(key string) int {
	if v == nil {
		return -1
	}
	return slices.IndexFunc(v.Members, func(m Member) bool { return m.Key == key })
}

// Add appends a member, unless value is nil, and returns v.
func (v *Value) Add(key string, value *Value) *Value {
	if value != nil {
		v.Members = append(v.Members, Member{key, value})
	}
	return v
}

// AddText appends a string member, unless text is empty, and returns v.
func (v *Value) AddText(key, text string) *Value {
	if text == "" {
		return v
	}
	return v.Add(key, String(text))
}

// AddFlag appends a true member if flag is set, and returns v.
func (v *Value) AddFlag(key string, flag bool) *Value {
	if !flag {
		return v
	}
	return v.Add(key, Bool(true))
}

// AddFilled appends an array or object, unless it is empty, and returns v.
func (v *Value) AddFilled(key string, container *Value) *Value {
	if len(container.Items)+len(container.Members) == 0 {
		return v
	}
	return v.Add(key, container)
}

// With returns a copy of the object in which key has this value. A nil value
// removes the key.
func (v *Value) With(key string, value *Value) *Value {
	changed := &Value{Kind: jsonscan.Object, Members: slices.Clone(v.Members)}
	i := v.index(key)
	switch {
	case i < 0:
		changed.Add(key, value)
	case value == nil:
		changed.Members = slices.Delete(changed.Members, i, i+1)
	default:
		changed.Members[i].Value = value
	}
	return changed
}

// Equal reports whether two values are the same JSON, whatever the order of
// their keys and the spelling of their numbers.
func (v *Value) Equal(other *Value) bool {
	if v == nil || other == nil || v.Kind != other.Kind {
		return v == other
	}
	if v.Kind == jsonscan.Number && v.Text != other.Text {
		a, errA := scalar.ParseNumber([]byte(v.Text))
		b, errB := scalar.ParseNumber([]byte(other.Text))
		return errA == nil && errB == nil && a.Compare(b) == 0
	}
	differs := func(m Member) bool { return !m.Value.Equal(other.Get(m.Key)) }
	sameMembers := len(v.Members) == len(other.Members) && !slices.ContainsFunc(v.Members, differs)
	return v.Text == other.Text && sameMembers && slices.EqualFunc(v.Items, other.Items, (*Value).Equal)
}

// maxDepth is far beyond any document that a person writes, and far below
// what would exhaust the stack.
const maxDepth = 1000

// Parse reads one JSON text. Repeated keys are all kept.
func Parse(data []byte) (*Value, error) {
	var s jsonscan.Scanner
	s.Reset(data, maxDepth)
	v := read(&s)
	s.End()
	if s.Err() != nil {
		return nil, s.Err()
	}
	return v, nil
}

func read(s *jsonscan.Scanner) *Value {
	v := &Value{Kind: s.Peek()}
	switch v.Kind {
	case jsonscan.Array:
		for more := s.Open(v.Kind); more; more = s.More(v.Kind) {
			v.Items = append(v.Items, read(s))
		}
	case jsonscan.Object:
		for more := s.Open(v.Kind); more; more = s.More(v.Kind) {
			key := string(s.Key())
			v.Add(key, read(s))
		}
	default:
		v.Text = string(s.Scalar(v.Kind))
	}
	return v
}
