package memory

import (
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
		buffer.CopyTo(Of(&result))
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
		var s Strings
		s.Expect(expected)
		var kept, want []string
		for length := range largestBlock + 2 {
			text := []byte(strings.Repeat(string(rune('a'+length%26)), length))
			kept, want = append(kept, s.Keep(text)), append(want, string(text))
			clear(text)
			if len(s.block) > largestBlock {
				t.Fatalf("a string pins %d bytes", len(s.block))
			}
		}
		if !slices.Equal(kept, want) {
			t.Errorf("a string has changed, where %d bytes were expected", expected)
		}
	}
}
