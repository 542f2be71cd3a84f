package contract

import "encoding/json"

// An Opt tells the three states of a field apart: absent, null and a value.
// The zero Opt is absent.
type Opt[T any] struct {
	Value   T    // the zero T if the field is absent or null
	Present bool // the field was sent, as a value or as null
	Null    bool
}

// Some returns an Opt with a value.
func Some[T any](value T) Opt[T] { return Opt[T]{Value: value, Present: true} }

// Null returns an Opt that is null.
func Null[T any]() Opt[T] { return Opt[T]{Present: true, Null: true} }

// Get returns the value, and whether there is one.
func (o Opt[T]) Get() (T, bool) { return o.Value, o.Present && !o.Null }

// Or returns the value if there is one, and else fallback.
func (o Opt[T]) Or(fallback T) T {
	if value, ok := o.Get(); ok {
		return value
	}
	return fallback
}

// Update does to target what a PATCH means: an absent field keeps it, null sets
// it to the zero T, and a value replaces it.
func (o Opt[T]) Update(target *T) {
	if o.Present {
		*target = o.Or(*new(T))
	}
}

// MarshalJSON writes the value, or else null. Tag the field omitzero for
// encoding/json to leave out an absent one.
func (o Opt[T]) MarshalJSON() ([]byte, error) {
	if value, ok := o.Get(); ok {
		return json.Marshal(value)
	}
	return []byte("null"), nil
}

// UnmarshalJSON reads a value or null.
func (o *Opt[T]) UnmarshalJSON(data []byte) error {
	*o = Opt[T]{Present: true, Null: string(data) == "null"}
	if o.Null {
		return nil
	}
	return json.Unmarshal(data, &o.Value)
}
