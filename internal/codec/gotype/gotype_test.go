package gotype_test

import (
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"

	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

type (
	Left struct {
		Tie, Shadowed, OnlyLeft int
		Winner                  int `json:"Won"`
	}
	right  struct{ Tie, Won, OnlyRight int }
	Count  int
	hidden int
	Loop   struct {
		*Loop
		Inside int
	}
)

// structOf returns a struct with one int field for each tag. Some of the tags are
// wrong on purpose, and vet would refuse them in a declaration.
func structOf(tags ...reflect.StructTag) any {
	var fields []reflect.StructField
	for i, tag := range tags {
		fields = append(fields, reflect.StructField{Name: fmt.Sprint("F", i), Type: reflect.TypeFor[int](), Tag: tag})
	}
	return reflect.Zero(reflect.StructOf(fields)).Interface()
}

func TestFieldsAreThoseOfEncodingJSON(t *testing.T) {
	for _, value := range []any{
		struct{}{},
		structOf(``, `json:"a"`, `json:"-"`, `json:"-,"`, `json:",string"`, `json:"a b$1é"`, `json:"a'b"`, `json:"a\\b"`),
		structOf(`json:"a"`, `json:"a"`, `json:"F3"`, ``),
		struct {
			Left
			*right
			Shadowed int
		}{right: &right{}},
		struct {
			Count
			hidden
			Left `json:"left"`
			io.Reader
		}{},
		Loop{},
	} {
		text, _ := json.Marshal(value)
		tree, _ := jsontree.Parse(text)
		fields := gotype.Fields(reflect.TypeOf(value))
		if !slices.EqualFunc(fields, tree.Members, func(f gotype.Field, m jsontree.Member) bool { return f.Name == m.Key }) {
			t.Errorf("got %+v for %s", fields, text)
		}
	}
}

func TestWhatAFieldSaysOfItself(t *testing.T) {
	type sample struct {
		A int            `json:"a,omitempty,string"`
		B int            `json:",omitzero"`
		C map[string]int `json:",inline"`
		D map[string]int `json:"d,inline"`
		E int            `json:",inline"`
		*Loop
		*right
	}
	want := []string{"a tagged omitempty string", "B omitzero", "C inline", "d tagged", "E", "Inside pointer", "Tie pointer unsettable"}
	for i, f := range gotype.Fields(reflect.TypeFor[sample]())[:len(want)] {
		got := f.Name
		flags := []bool{f.Tagged, f.OmitEmpty, f.OmitZero, f.Quoted, f.Inline, f.BehindPointer, f.Unsettable}
		for j, name := range []string{"tagged", "omitempty", "omitzero", "string", "inline", "pointer", "unsettable"} {
			if flags[j] {
				got += " " + name
			}
		}
		if got != want[i] {
			t.Errorf("got %q, want %q", got, want[i])
		}
	}
}

func TestPlacedOnly(t *testing.T) {
	type Paging struct {
		Page  int `query:"page" form:"p,omitempty"`
		Plain int
	}
	type Traced struct {
		Trace string `json:"-" header:"X-Trace"`
		Shown string `header:"X-Shown"`
	}
	type input struct {
		ID      int `json:"-" param:"id"`
		Secret  int `json:"-" query:"-"`
		Visible int `query:"visible"`
		*Paging `json:"-"`
		Traced
		*Loop
	}
	var got []string
	for _, f := range gotype.PlacedOnly(reflect.TypeFor[input]()) {
		got = append(got, fmt.Sprint(f.Name, f.PlaceNames(), f.Index, f.BehindPointer, f.Unsettable))
	}
	want := []string{"ID[id] [0] false false", "Page[page p] [3 0] true false", "Trace[X-Trace] [4 0] false false"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestIntegerRange(t *testing.T) {
	for value, want := range map[any][2]int64{
		int8(0): {math.MinInt8, math.MaxInt8}, int32(0): {math.MinInt32, math.MaxInt32}, int64(0): {math.MinInt64, math.MaxInt64},
		uint8(0): {0, math.MaxUint8}, uint32(0): {0, math.MaxUint32}, uint64(0): {0, math.MaxInt64},
	} {
		if least, greatest := gotype.IntegerRange(reflect.TypeOf(value)); [2]int64{least, greatest} != want {
			t.Errorf("%T: got %d to %d", value, least, greatest)
		}
	}
}

type Opt[T any] struct{ Value T }

func TestQuestions(t *testing.T) {
	for i, tc := range []struct {
		ask     func(reflect.Type) bool
		yes, no reflect.Type
	}{
		{gotype.IsOpt, reflect.TypeFor[c.Opt[int]](), reflect.TypeFor[Opt[int]]()},
		{gotype.IsEvent, reflect.TypeFor[c.Event[int]](), reflect.TypeFor[c.Opt[int]]()},
		{gotype.IsAny, reflect.TypeFor[any](), reflect.TypeFor[error]()},
		{gotype.IsColumn, reflect.TypeFor[uuid.UUID](), reflect.TypeFor[time.Time]()},
		{gotype.Implements[json.Unmarshaler], reflect.TypeFor[json.RawMessage](), reflect.TypeFor[[]byte]()},
		{gotype.Implements[json.Unmarshaler], reflect.TypeFor[struct{ time.Time }](), reflect.TypeFor[Left]()},
	} {
		if !tc.ask(tc.yes) || tc.ask(tc.no) {
			t.Errorf("question %d gives %t for %s and %t for %s", i, tc.ask(tc.yes), tc.yes, tc.ask(tc.no), tc.no)
		}
	}
}

type scanOnly struct {
	Valid bool
	Count int
}

func (*scanOnly) Scan(any) error { return nil }

type flagFirst struct{ scanOnly }

func (flagFirst) Value() (driver.Value, error) { return nil, nil }

func TestWrapped(t *testing.T) {
	type withMore struct {
		sql.NullString
		Note string
	}
	for _, tc := range []struct{ wrapper, inner any }{
		{sql.NullString{}, ""},
		{sql.Null[int8]{}, int8(0)},
		{sql.Null[bool]{}, false},
		{uuid.NullUUID{}, uuid.UUID{}},
		{struct{ sql.NullTime }{}, time.Time{}},
		{struct{ *sql.NullTime }{}, nil},
		{withMore{}, nil},
		{flagFirst{}, 0},
		{scanOnly{}, nil},
		{struct{ Value, Valid bool }{}, nil},
		{uuid.UUID{}, nil},
	} {
		inner, wraps := gotype.Wrapped(reflect.TypeOf(tc.wrapper))
		if wraps != (tc.inner != nil) || wraps && inner != reflect.TypeOf(tc.inner) {
			t.Errorf("%T: got %v and %t", tc.wrapper, inner, wraps)
		}
	}
}

// rounded writes something other than its decimal.
type rounded struct{ Amount decimal.Decimal }

func (r rounded) MarshalJSON() ([]byte, error) { return json.Marshal(r.Amount.Round(0)) }

// option keeps its value in an unexported field.
type option struct {
	isSet bool
	value decimal.Decimal
}

func (o option) MarshalJSON() ([]byte, error) { return json.Marshal(o.value) }

// ring has a cycle that encoding/json does not see.
type ring struct {
	Next *ring `json:"-"`
}

// pair has two decimals, so it is no option.
type pair struct{ first, second decimal.Decimal }

func (p pair) MarshalJSON() ([]byte, error) { return json.Marshal(p.first) }

// Three more ways to make an option, and a slice that is none.
type (
	sliceOption  []decimal.Decimal
	mapOption    map[bool]decimal.Decimal
	columnOption struct{ sql.Null[decimal.Decimal] }
	list         []decimal.Decimal
)

func (o sliceOption) MarshalJSON() ([]byte, error)  { return json.Marshal(o[0]) }
func (o mapOption) MarshalJSON() ([]byte, error)    { return json.Marshal(o[true]) }
func (o columnOption) MarshalJSON() ([]byte, error) { return json.Marshal(o.V) }
func (l list) MarshalJSON() ([]byte, error)         { return json.Marshal([]decimal.Decimal(l)) }

type currency struct{ code string }

func (c currency) MarshalText() ([]byte, error) { return []byte(c.code), nil }

func TestMarshalKeepsTheDigitsOfDecimals(t *testing.T) {
	price := decimal.RequireFromString("19.90")
	type priced struct{ Price *decimal.Decimal }
	circle := &ring{}
	circle.Next = circle
	for _, tc := range []struct {
		value any
		want  string
	}{
		{price, `"19.90"`},
		{[]any{1, nil, &price, decimal.New(100, 0), "19.9"}, `[1,null,"19.90","100","19.9"]`},
		{[1]map[int]decimal.Decimal{{7: price}}, `[{"7":"19.90"}]`},
		{map[currency]decimal.Decimal{{"EUR"}: price}, `{"EUR":"19.90"}`},
		{struct{ priced }{priced{&price}}, `{"Price":"19.90"}`},
		{struct {
			*priced
			Cost decimal.Decimal `json:"cost"`
		}{nil, price}, `{"cost":"19.90"}`},
		{c.Some(price), `"19.90"`},
		{decimal.NewNullDecimal(price), `"19.90"`},
		{option{true, price}, `"19.90"`},
		{sliceOption{price}, `"19.90"`},
		{mapOption{true: price}, `"19.90"`},
		{columnOption{sql.Null[decimal.Decimal]{V: price, Valid: true}}, `"19.90"`},
		{list{price}, `["19.90"]`},
		{rounded{price}, `"20"`},
		{pair{decimal.New(199, -1), price}, `"19.9"`},
		{circle, `{}`},
	} {
		if got, err := gotype.Marshal(tc.value); err != nil || string(got) != tc.want {
			t.Errorf("%T: got %s and %v, want %s", tc.value, got, err, tc.want)
		}
	}
	if _, err := gotype.Marshal(math.NaN()); err == nil {
		t.Error("NaN was marshalled")
	}
}

func TestMarshalFindsADecimalBehindWhatHasNone(t *testing.T) {
	type holder struct {
		Bytes  []int
		None   *int
		Prices map[string]any
		hidden decimal.Decimal
	}
	price := decimal.RequireFromString("0.0")
	got, err := gotype.Marshal(holder{Bytes: make([]int, 2), Prices: map[string]any{"a": []any{decimal.New(15, -1), price}}, hidden: price})
	if want := `{"Bytes":[0,0],"None":null,"Prices":{"a":["1.5","0.0"]}}`; err != nil || string(got) != want {
		t.Errorf("got %s and %v, want %s", got, err, want)
	}
}

func TestPlacedOnlyFollowsEmbeddingAsEncodingJSONDoes(t *testing.T) {
	type Inner struct {
		A int `json:"-" query:"a"`
	}
	type inner = Inner
	type Outer struct{ Inner }
	for want, value := range map[string]any{
		"[]": struct {
			Inner `json:"named"`
			Field Inner
		}{},
		"[A false false]": struct{ inner }{},
		"[A true false]":  struct{ *Outer }{},
		"[A true true]":   struct{ *inner }{},
	} {
		var got []any
		for _, f := range gotype.PlacedOnly(reflect.TypeOf(value)) {
			got = append(got, f.Name, f.BehindPointer, f.Unsettable)
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%T: got %v, want %s", value, got, want)
		}
	}
}
