package decl

import (
	"fmt"
	"runtime"
	"slices"
	"testing"
)

func TestASiteIsTheCallersLine(t *testing.T) {
	builder := func() Site { return Caller(0) }
	wrapped := func() Site { return func() Site { return Caller(1) }() }
	_, _, line, _ := runtime.Caller(0)
	sites := []Site{builder(), wrapped(), RouteCaller()}
	for i, site := range sites {
		if want := fmt.Sprint("decl/decl_test.go:", line+1); site.String() != want {
			t.Errorf("site %d is %s, want %s", i, site, want)
		}
	}
}

func TestWhere(t *testing.T) {
	site := RouteCaller()
	parent := Where{}.In("action", "a").Under("input").Under("third")
	first, second := parent.In("field", "x"), parent.In("field", "y")
	for want, where := range map[string]Where{
		"API":                                 {},
		site.String() + ": API":               Where{}.At(site).At(0),
		`action "a", input, third, field "x"`: first,
		`action "a", input, third, field "y"`: second,
	} {
		if where.String() != want {
			t.Errorf("got %s, want %s", where, want)
		}
	}
}

func TestMistakes(t *testing.T) {
	var mistakes Mistakes
	if mistakes.Err() != nil {
		t.Error("no mistakes are an error")
	}
	mistakes.Add(Where{}, "%d%%", 1)
	more := mistakes.Clone()
	more.AddAll(Where{}, []string{"1%", "2%"})
	for want, m := range map[string]*Mistakes{
		"1 mistake in the API's definition:\n  API: 1%":             &mistakes,
		"2 mistakes in the API's definition:\n  API: 1%\n  API: 2%": more,
	} {
		if m.Err().Error() != want {
			t.Errorf("got %q, want %q", m.Err(), want)
		}
	}
}

func TestANilPartIsAMistake(t *testing.T) {
	api, contract, action, block, object := &API{}, &Contract{}, &Action{}, NewBlock(), &Type{}
	api.Apply(nil)
	contract.Apply(nil)
	action.Apply(nil)
	block.Apply(nil)
	object.Apply(nil)
	for i, mistakes := range [][]string{api.Mistakes, contract.Mistakes, action.Mistakes, block.Object.Mistakes, object.Mistakes} {
		if !slices.Equal(mistakes, []string{nilPart}) {
			t.Errorf("declaration %d has %q", i, mistakes)
		}
	}
	api.Apply(ScopePart{})
	if api.Types != nil {
		t.Error("a zero definition was added")
	}
}

func TestHeld(t *testing.T) {
	type public struct{ Holder[Type] }
	declared := &Type{}
	if Held(public{Hold(declared)}) != declared || Held(&public{Hold(declared)}) != declared {
		t.Error("a declaration is lost")
	}
	if Held[Type](nil) != nil || Held((*public)(nil)) != nil || Held(public{}) != nil {
		t.Error("nil or a zero value holds something")
	}
}
