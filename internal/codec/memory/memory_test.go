package memory

import (
	"math"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestLocation(t *testing.T) {
	type inner struct{ A, B int64 }
	type middle struct {
		C int64
		*inner
	}
	type outer struct {
		D int64
		*middle
		Plain inner
	}
	var value outer
	at, goType := Of(&value), reflect.TypeFor[outer]()

	plain := Locate(goType, []int{2, 1})
	if offset, isDirect := plain.Offset(); !isDirect || at.Plus(offset) != Of(&value.Plain.B) || plain.Find(at) != Of(&value.Plain.B) {
		t.Errorf("a plain field has the offset %d, and is direct: %t", offset, isDirect)
	}
	promoted := Locate(goType, []int{1, 1, 1})
	if _, isDirect := promoted.Offset(); isDirect || promoted.Find(at).Exists() {
		t.Error("a field behind a nil pointer was found")
	}
	*At[int64](promoted.Reach(at)) = 7
	*At[int64](Locate(goType, []int{1, 1, 0}).Reach(at)) = 6
	if *value.inner != (inner{6, 7}) || promoted.Find(at) != Of(&value.B) {
		t.Errorf("got %+v", value.inner)
	}
}

func TestAddress(t *testing.T) {
	items := []int32{1, 2, 3}
	first, length := Of(&items).Items()
	if length != 3 || *At[int32](first.Plus(8)) != 3 {
		t.Errorf("got %d items", length)
	}
	copied := Copy(reflect.ValueOf(items[0]))
	copied.Value(reflect.TypeFor[int32]()).SetInt(9)
	if *copied.Pointer(reflect.TypeFor[int32]()).(*int32) != 9 || items[0] != 1 {
		t.Error("a copy is not apart from its original")
	}
	var a, same, other any = &items, &items, &length
	if Of(&a).Boxed() != Of(&same).Boxed() || Of(&a).Boxed() == Of(&other).Boxed() {
		t.Error("Boxed is no identity")
	}
	for _, holdsNil := range []Address{Of(new(*int)), Of(new([]int)), Of(new(map[int]int)), Of(new(any))} {
		if holdsNil.Follow().Exists() {
			t.Error("nil leads somewhere")
		}
	}
}

func TestABufferGivesEachResultItsOwnMemory(t *testing.T) {
	pool := NewBufferPool(reflect.TypeFor[[]string]())
	var results, wanted [][]string
	var arena Arena
	for _, count := range []int{3, 0, 1, 4, 5, 100, 2, 100} {
		buffer, want := pool.Get(), []string{}
		for i := range count {
			item := At[string](buffer.Next())
			if *item != "" {
				t.Fatalf("item %d starts as %q", i, *item)
			}
			*item = strconv.Itoa(1000*count + i)
			want = append(want, *item)
		}
		if !slices.Equal(Items[string](buffer), want) || buffer.Items().Len() != count {
			t.Errorf("the buffer has %q", Items[string](buffer))
		}
		var result []string
		buffer.CopyTo(Of(&result), &arena)
		pool.Put(buffer)
		results, wanted = append(results, result), append(wanted, want)
	}
	runtime.GC()
	if !reflect.DeepEqual(results, wanted) {
		t.Errorf("got %q", results)
	}
}

func TestKeptStringsNeverChange(t *testing.T) {
	for _, expected := range []int{0, 100, 1 << 20} {
		var s Arena
		s.ExpectText(expected)
		var kept, want []string
		for length := range largestBlock + 2 {
			text := []byte(strings.Repeat(string(rune('a'+length%26)), length))
			kept, want = append(kept, s.Keep(text)), append(want, string(text))
			clear(text)
			if len(s.text.items) > largestBlock {
				t.Fatalf("a string pins %d bytes", len(s.text.items))
			}
		}
		if !slices.Equal(kept, want) {
			t.Errorf("a string has changed, where %d bytes were expected", expected)
		}
	}
}

func TestValuesFromAnArenaAreApart(t *testing.T) {
	type mixed struct {
		Flag bool
		Name *string
	}
	var arena Arena
	var pointers []reflect.Value
	samples := []any{true, int8(-1), [3]int32{1, 2, 3}, [40]int{39: 1}, "text", mixed{true, new("name")}, struct{}{}}
	for i := range 500 * len(samples) {
		sample := reflect.ValueOf(samples[i%len(samples)])
		layout := LayoutOf(sample.Type())
		value := arena.New(&layout).Value(sample.Type())
		if !value.IsZero() {
			t.Fatalf("a new %s is %v", sample.Type(), value)
		}
		value.Set(sample)
		pointers = append(pointers, value)
	}
	runtime.GC()
	for i, value := range pointers {
		if !reflect.DeepEqual(value.Interface(), samples[i%len(samples)]) {
			t.Fatalf("value %d has become %v", i, value)
		}
	}
}

func TestAppendingToASliceLeavesItsNeighbourAlone(t *testing.T) {
	var arena Arena
	pool, results := NewBufferPool(reflect.TypeFor[[]int8]()), make([][]int8, 20)
	for i := range results {
		buffer := pool.Get()
		for range 8 {
			*At[int8](buffer.Next()) += 7
		}
		buffer.CopyTo(Of(&results[i]), &arena)
		pool.Put(buffer)
	}
	for _, result := range results {
		if !slices.Equal(append(result, 1), []int8{7, 7, 7, 7, 7, 7, 7, 7, 1}) {
			t.Fatalf("got %v", result)
		}
	}
}

func TestProbes(t *testing.T) {
	type fields struct {
		Flag    bool
		Count   int
		Size    float64
		Text    string
		Pointer *int
		Items   []int
		Boxed   any
	}
	goType := reflect.TypeFor[fields]()
	var probes Probes
	for i := range goType.NumField() {
		if !probes.Add(goType.Field(i).Type, goType.Field(i).Offset, 1<<i) {
			t.Fatalf("%s has no probe", goType.Field(i).Name)
		}
	}
	for wantSet, value := range map[uint64]fields{
		0: {Size: math.Copysign(0, -1), Text: "text"[:0]},
		1: {Flag: true}, 2: {Count: math.MinInt}, 4: {Size: 5e-324}, 8: {Text: "a"}, 16: {Pointer: new(0)}, 32: {Items: []int{}}, 64: {Boxed: 0},
	} {
		if got := probes.Zeros(Of(&value)); got != 127&^wantSet {
			t.Errorf("%+v: got %07b", value, got)
		}
	}
	if probes.Add(reflect.TypeFor[int16](), 0, 128) || probes.Add(reflect.TypeFor[struct{ int }](), 0, 128) {
		t.Error("a type that is no word has a probe")
	}
}
