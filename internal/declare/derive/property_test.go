package derive_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"net/http/httptest"
	"net/netip"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/derive"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/testkit/reflected"
)

// An option is a value or null, known only by its methods.
type option[T any] struct{ value *T }

func (o option[T]) MarshalJSON() ([]byte, error)     { return json.Marshal(o.value) }
func (o *option[T]) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, &o.value) }

// A pair is an array in JSON.
type pair struct{ a, b int }

func (p pair) MarshalJSON() ([]byte, error) { return json.Marshal([]int{p.a, p.b}) }
func (p *pair) UnmarshalJSON(data []byte) error {
	return json.Unmarshal(data, &[]*int{&p.a, &p.b})
}

// An unlimited is omitted when it is -1.
type unlimited int64

func (u unlimited) IsZero() bool { return u == -1 }

type (
	word  string
	octet byte
)

// leaves has, for each Go type, some values of it.
var leaves = [][]any{
	{"", "a", "é\n\"<😀"}, {word(""), word("w")}, {false, true},
	{0, -7, math.MaxInt}, {int8(0), int8(-128)}, {uint16(0), uint16(65535)}, {uint64(0), uint64(math.MaxUint64)},
	{0.0, 0.1, -1.5e20, 5e-324}, {float32(0), float32(0.1)}, {unlimited(0), unlimited(-1)},
	{[]byte{}, []byte{0, 255}}, {[]octet{}, []octet{1}}, {json.Number("0"), json.Number("19.90")},
	{json.RawMessage(`null`), json.RawMessage(`{"a":[1.0]}`)},
	{time.Time{}, time.Date(2024, 2, 29, 1, 2, 3, 400, time.UTC)}, {uuid.Nil, uuid.Max},
	{netip.Addr{}, netip.MustParseAddr("192.0.2.1")}, {big.NewInt(0), new(big.Int).Lsh(big.NewInt(1), 90)},
	{uuid.NullUUID{}, uuid.NullUUID{UUID: uuid.Max, Valid: true}},
	{decimal.NullDecimal{}, decimal.NewNullDecimal(decimal.New(1995, -2))},
	{option[int]{}, option[int]{new(0)}}, {option[[]string]{}, option[[]string]{&[]string{"a"}}}, {pair{}, pair{1, 2}},
	{comment{}, comment{"a", []comment{{"b", []comment{{}}}}}}, {tree{}, tree{"a": {"b": {}}}},
}

var keys = [][]any{{"", "a/b"}, {word("w")}, {0, -12}, {uint8(255)}, {uuid.Max}, {netip.MustParseAddr("::1")}}

// A shape is a random Go type, and a maker of its values.
type shape struct {
	goType reflect.Type
	value  func() reflect.Value
}

type maker struct {
	*rand.Rand
	fields *int // how many have been named
}

func (m maker) oneOf(table [][]any) shape {
	values := table[m.IntN(len(table))]
	return shape{reflect.TypeOf(values[0]), func() reflect.Value { return reflect.ValueOf(values[m.IntN(len(values))]) }}
}

// filled returns a shape whose values start as zero and are then given to fill.
func filled(goType reflect.Type, fill func(reflect.Value)) shape {
	return shape{goType, func() reflect.Value {
		v := reflect.New(goType).Elem()
		fill(v)
		return v
	}}
}

// shape makes no nil slice or map, which Stipule writes as empty and not as null.
func (m maker) shape(depth int) shape {
	choice := m.IntN(10)
	if depth == 0 || choice > 4 {
		return m.oneOf(leaves)
	}
	inner := m.shape(depth - 1)
	switch choice {
	case 0:
		return m.pointer(inner)
	case 1:
		return filled(reflect.SliceOf(inner.goType), func(v reflect.Value) {
			v.Set(reflect.MakeSlice(v.Type(), 0, 0))
			for range m.IntN(3) {
				v.Set(reflect.Append(v, inner.value()))
			}
		})
	case 2:
		return filled(reflect.ArrayOf(m.IntN(3), inner.goType), func(v reflect.Value) {
			for i := range v.Len() {
				v.Index(i).Set(inner.value())
			}
		})
	case 3:
		key := m.oneOf(keys)
		return filled(reflect.MapOf(key.goType, inner.goType), func(v reflect.Value) {
			v.Set(reflect.MakeMap(v.Type()))
			for range m.IntN(3) {
				v.SetMapIndex(key.value(), inner.value())
			}
		})
	}
	return m.object(depth - 1)
}

func (m maker) pointer(inner shape) shape {
	return filled(reflect.PointerTo(inner.goType), func(v reflect.Value) {
		if m.IntN(3) > 0 {
			v.Set(reflect.New(inner.goType))
			v.Elem().Set(inner.value())
		}
	})
}

func (m maker) object(depth int) shape {
	var fields []reflect.StructField
	var shapes []shape
	for range 1 + m.IntN(4) {
		*m.fields++
		field, s := reflect.StructField{Name: fmt.Sprint("F", *m.fields)}, m.shape(depth)
		if depth > 0 && m.IntN(8) == 0 {
			s, field.Anonymous = m.object(depth-1), true
		} else {
			field.Tag = m.tag(s.goType)
		}
		field.Type = s.goType
		fields, shapes = append(fields, field), append(shapes, s)
	}
	return filled(reflect.StructOf(fields), func(v reflect.Value) {
		for i, s := range shapes {
			v.Field(i).Set(s.value())
		}
	})
}

func (m maker) tag(goType reflect.Type) reflect.StructTag {
	name := []string{"", "", "shared", "a b", "-", fmt.Sprint("key_", *m.fields), fmt.Sprint("key_", *m.fields)}[m.IntN(7)]
	options := []string{"", "", ",omitempty", ",omitzero", ",string"}[m.IntN(5)]
	for goType.Kind() == reflect.Pointer {
		goType = goType.Elem()
	}
	if options == ",string" && goType.Kind() == reflect.String && goType != reflect.TypeFor[json.Number]() {
		options = "" // a string inside a string is a mistake
	}
	return reflect.StructTag(fmt.Sprintf("json:%q", name+options))
}

func marshal(t *testing.T, value any) string {
	t.Helper()
	text, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func isSameJSON(a, b string) bool {
	x, _ := jsontree.Parse([]byte(a))
	y, _ := jsontree.Parse([]byte(b))
	return x != nil && x.Equal(y)
}

func TestRandomStructsMeanWhatTheyDoToEncodingJSON(t *testing.T) {
	ways := map[string]func(reflect.Type, derive.Options) *decl.Type{"From": derive.From, "FromTags": derive.FromTags}
	for name, way := range ways {
		for seed := range uint64(300) {
			s := maker{rand.New(rand.NewPCG(seed, 12)), new(0)}.object(2)
			passed := t.Run(fmt.Sprint(name, "/", seed), func(t *testing.T) { wantLikeJSON(t, s, way(s.goType, derive.Options{})) })
			if !passed {
				t.Logf("the type is %s", s.goType)
			}
		}
	}
}

func wantLikeJSON(t *testing.T, s shape, object *decl.Type) {
	server, err := reflected.New("POST", "/", object, s.goType)
	if err != nil {
		t.Fatal(err)
	}
	if s.goType.NumField() == 1 { // exports are slow, so only some types have them made
		documentOf(t, server.API)
	}
	for range 6 {
		value := s.value().Interface()
		text := marshal(t, value)
		if written, logged := server.Write(value); !isSameJSON(written, text) || logged != "" {
			t.Fatalf("written as\n%s\nwant\n%s\n%s", written, text, logged)
		}
		want := reflect.New(s.goType)
		if json.Unmarshal([]byte(text), want.Interface()) != nil {
			continue
		}
		r := httptest.NewRequest("POST", "/", strings.NewReader(text))
		r.Header.Set("Content-Type", "application/json")
		got, answer := server.Read(r)
		if got == nil {
			t.Fatalf("%s is refused: %s", text, answer.Body)
		}
		if got, want := marshal(t, got), marshal(t, want.Elem().Interface()); !isSameJSON(got, want) {
			t.Fatalf("read as\n%s\nwant\n%s", got, want)
		}
	}
}
