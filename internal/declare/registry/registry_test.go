package registry

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
)

func newRegistry() *Registry { return New(&decl.API{}, &decl.Mistakes{}) }

func get(path string) model.Route { return model.ParseRoute("GET", path) }

func TestAnActionOnSeveralRoutes(t *testing.T) {
	r, pets := newRegistry(), &decl.Contract{Name: "pets"}
	show := &decl.Action{Name: "show", OperationID: "showPet", Contract: pets}
	first := r.Route(get("/a"), show, 0)
	if r.Route(get("/a"), show, 0) != first {
		t.Error("the same route was placed twice")
	}
	r.Route(get("/b"), show, 0)
	list := &decl.Action{Name: "list", Contract: pets}
	r.Route(get("/c"), list, 0)
	r.Route(get("/d"), list, 0)
	for _, name := range []string{"x", "y"} {
		r.Route(get("/"+name), &decl.Action{Name: name, Contract: &decl.Contract{Unnamed: true}}, 0)
	}
	resolved, err := r.Resolve()
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, placed := range r.Placed() {
		action := resolved.Action(placed)
		got = append(got, action.ID()+action.Path+action.OperationID)
	}
	want := []string{"pets.show/ashowPet", "pets.show_2/bshowPet_2", "pets.list/c", "pets.list_2/d", "x/x", "y/y"}
	if !slices.Equal(got, want) || len(resolved.Expanded.Contracts) != 2 {
		t.Errorf("got %q, in %d contracts", got, len(resolved.Expanded.Contracts))
	}
	if r.Find("pets.show_2") != show || r.Find("show") != nil || pets.Actions != nil || show.Path != "" {
		t.Error("an action is not found by its ID, or a builder's value has changed")
	}
}

func TestTheActionsOfADocumentAreOnTheirRoutes(t *testing.T) {
	show := &decl.Action{Name: "show", Method: "GET", Path: "/a"}
	r := New(&decl.API{Contracts: []*decl.Contract{{Name: "pets", Actions: []*decl.Action{show}}}}, &decl.Mistakes{})
	if r.Route(get("/a"), r.Find("pets.show"), 0) != show || r.Route(get("/b"), show, 0).Name != "show_2" || r.Check() != nil {
		t.Errorf("got %v and %v", r.Placed(), r.Check())
	}
}

func TestAnErrorOfSeveralActionsIsDeclaredOnce(t *testing.T) {
	r, fields := newRegistry(), decl.NewBlock()
	for i, raised := range []decl.Error{{Code: "a", Status: 409}, {Code: "a", Status: 409}, {Code: "b", Status: 409}, {Code: "a", Status: 410}, {Code: "a", Status: 409, Fields: fields}} {
		r.Route(get("/"), &decl.Action{Contract: &decl.Contract{}, Errors: []*decl.Error{&raised}}, 0)
		if want := max(i, 1); len(r.declared.Errors) != want {
			t.Errorf("after error %d the API has %d, want %d", i, len(r.declared.Errors), want)
		}
	}
}

func TestAChangeDropsWhatWasResolved(t *testing.T) {
	for _, action := range []*decl.Action{nil, {Name: "without a contract"}} {
		r := newRegistry()
		first, _ := r.Resolve()
		if again, _ := r.Resolve(); again != first || r.Check() != nil {
			t.Fatal("an unchanged API is resolved again, or has a mistake")
		}
		placed := r.Route(get("/a"), action, 0)
		_, err := Model(decl.Hold(r))
		if placed != nil || err == nil || r.Check() == nil || !strings.Contains(err.Error(), `route "GET /a": the action or its contract is nil`) {
			t.Errorf("got %v", err)
		}
	}
}

func TestTheStepsOfACheck(t *testing.T) {
	r := newRegistry()
	var steps []string
	step := func(name string) func() { return func() { steps = append(steps, name) } }
	want := func(wanted string) {
		t.Helper()
		if got := strings.Join(steps, " "); got != wanted {
			t.Errorf("got %q, want %q", got, wanted)
		}
		steps = nil
	}
	export := func() error {
		step("export")()
		return errors.Join(r.Check(), io.EOF) // an exporter may itself call Check
	}
	r.AddTask(func(*Resolved, *decl.Mistakes) Commit { return Commit{Export: export} })
	r.AddTask(func(*Resolved, *decl.Mistakes) Commit { return Commit{Publish: step("publish")} })
	r.OnStart(step("start"))

	if err := r.Prepare(); err != nil {
		t.Fatal(err)
	}
	want("publish")
	for range 2 {
		if !errors.Is(r.Check(), io.EOF) {
			t.Error("the export's failure is lost")
		}
	}
	want("start export start") // the exporter's own Check starts nothing
	r.Recheck()
	_ = r.Check()
	want("publish start export")

	r.AddTask(func(_ *Resolved, mistakes *decl.Mistakes) Commit {
		mistakes.Add(decl.Where{}, "a handler does not fit")
		return Commit{}
	})
	if _, err := r.Resolve(); r.Check() == nil || r.Prepare() == nil || err != nil {
		t.Error("a task's mistake must fail the check, and not the definition")
	}
	want("start")
}

func TestShared(t *testing.T) {
	r := newRegistry()
	*Shared[int](r) = 1
	if *Shared[int](r) != 1 || *Shared[uint](r) != 0 || *Shared[int](newRegistry()) != 0 {
		t.Error("a shared value must be one for each type and API")
	}
}

func TestARequestWaitsForTheExports(t *testing.T) {
	r := newRegistry()
	ended, end := context.WithCancel(t.Context())
	end()
	var duringExport error
	r.AddTask(func(*Resolved, *decl.Mistakes) Commit {
		return Commit{Export: func() error {
			duringExport = r.AwaitExports(ended)
			return io.EOF
		}}
	})
	r.OnStart(func() { t.Error("a request has run a starter") })
	if err := r.AwaitExports(t.Context()); !errors.Is(err, io.EOF) || !errors.Is(duringExport, context.Canceled) {
		t.Errorf("got %v, and during the export %v", err, duringExport)
	}
	r.Mistake(get("/"), 0, "wrong")
	if err := r.AwaitExports(ended); err == nil || !strings.Contains(err.Error(), "wrong") {
		t.Errorf("got %v, want the mistake", err)
	}
}
