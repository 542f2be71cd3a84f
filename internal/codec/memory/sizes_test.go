package memory

import (
	"reflect"
	"slices"
	"testing"
)

func TestWhichTypesShareABlock(t *testing.T) {
	for goType, want := range map[reflect.Type]class{
		reflect.TypeFor[bool]():               pointerless,
		reflect.TypeFor[complex128]():         pointerless,
		reflect.TypeFor[[2]struct{ A int }](): pointerless,
		reflect.TypeFor[string]():             text,
		reflect.TypeFor[[1]string]():          other,
		reflect.TypeFor[struct{ A *int }]():   other,
		reflect.TypeFor[chan int]():           other,
		reflect.TypeFor[struct{}]():           other,
	} {
		if got := LayoutOf(goType).class; got != want {
			t.Errorf("%s: got the class %d, want %d", goType, got, want)
		}
	}
}

func TestBlocksDoubleUpToALimit(t *testing.T) {
	var b block[byte]
	for _, step := range []struct{ count, size, used int }{
		{1, 1, 1}, {1, 2, 1}, {1, 2, 2}, {largestShared + 1, 2, 2}, {largestShared, 256, 256}, {1, 512, 1}, {511, 512, 512},
		{1, largestBlock, 1}, {largestBlock - 1, largestBlock, largestBlock}, {1, largestBlock, 1},
	} {
		b.take(step.count)
		if len(b.items) != step.size || b.used != step.used {
			t.Fatalf("%+v: %d of %d are used", step, b.used, len(b.items))
		}
	}
}

func TestTextFillsABlockBeforeItTakesAnother(t *testing.T) {
	var a Arena
	a.ExpectText(100)
	for _, step := range []struct{ length, size, used int }{
		{0, 0, 0}, {1, 100, 1}, {99, 100, 100}, {largestShared + 1, 100, 100}, {largestShared, 256, 256}, {1, 512, 1},
	} {
		a.Keep(make([]byte, step.length))
		if len(a.text.items) != step.size || a.text.used != step.used {
			t.Fatalf("%+v: %d of %d are used", step, a.text.used, len(a.text.items))
		}
	}
}

func TestAValueTakesWholeWords(t *testing.T) {
	for size, want := range map[int]int{1: 1, 8: 1, 9: 2} {
		var a Arena
		a.New(new(LayoutOf(reflect.ArrayOf(size, reflect.TypeFor[byte]()))))
		if a.words.used != want {
			t.Errorf("%d bytes take %d words, want %d", size, a.words.used, want)
		}
	}
}

func TestAShelfGivesBackItsBufferOnceAndEmpty(t *testing.T) {
	var shelf Shelf
	pool := NewBufferPool(reflect.TypeFor[[]*int]())
	used := shelf.Get(pool)
	*At[*int](used.Next()) = new(1)
	shelf.Put(used)
	if shelf.Get(NewBufferPool(reflect.TypeFor[[]int]())) == used || shelf.Get(pool) != used || shelf.Get(pool) == used {
		t.Fatal("a buffer must go to the first who asks for its type")
	}
	if used.length != 0 || *At[*int](used.Next()) != nil {
		t.Error("a buffer has kept an item")
	}
	shelf.Put(used)
	shelf.Put(NewBufferPool(reflect.TypeFor[[]int]()).Get())
	shelf.Clear()
	if used.length != 0 || shelf.last != nil {
		t.Error("a buffer has not gone back to its pool")
	}
}

func TestSpareItemsFollowThoseInUse(t *testing.T) {
	b := NewBufferPool(reflect.TypeFor[[]int64]()).Get()
	if first, count := b.Spare(); first.Exists() || count != 0 {
		t.Errorf("a new buffer has room for %d", count)
	}
	b.Next()
	first, count := b.Spare()
	copy(Slice[int64](first, count), []int64{1, 2, 3})
	b.Extend(count)
	if end, _ := b.Spare(); end.Exists() || !slices.Equal(Items[int64](b), []int64{0, 1, 2, 3}) {
		t.Errorf("got %v", Items[int64](b))
	}
}

func TestALargeBufferIsNotReused(t *testing.T) {
	for capacity, isReused := range map[int]bool{largestIdleBuffer: true, largestIdleBuffer + 1: false} {
		pool := NewBufferPool(reflect.TypeFor[[]byte]())
		b := pool.Get()
		b.Next()
		b.capacity = capacity
		pool.Put(b)
		if wasEmptied := b.length == 0; wasEmptied != isReused {
			t.Errorf("%d bytes: want %t", capacity, isReused)
		}
	}
}

func TestEveryIntegerOfAWordHasAProbe(t *testing.T) {
	for _, value := range []any{0, uint(0), uintptr(0)} {
		if !new(Probes).Add(reflect.TypeOf(value), 0, 1) {
			t.Errorf("%T has no probe", value)
		}
	}
	if new(Probes).Add(reflect.TypeFor[float32](), 0, 1) || Nowhere().Field(8).Exists() {
		t.Error("half a word has a probe, or nowhere has a field")
	}
}
