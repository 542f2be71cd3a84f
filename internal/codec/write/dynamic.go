package write

import (
	"reflect"
	"sync"

	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/model"
)

// A dynamic shape writes the value that is in an interface. It binds each Go type
// when it first sees it.
type dynamic struct {
	compiler *Compiler
	bound    *bind.Dynamic
	plans    sync.Map // reflect.Type to *dynamicPlan
}

// A dynamicPlan is the outcome of binding one Go type. One of its fields is set.
type dynamicPlan struct {
	slot *slot
	// open tries each variant of a union on the interface itself. It is for a Go
	// type that fits only some of them.
	open     *union
	mismatch string
}

// held returns the value in the interface at src, which is invalid for nil.
func (s *dynamic) held(src memory.Address) reflect.Value {
	if s.bound.Boxed() {
		return reflect.ValueOf(*memory.At[any](src))
	}
	return src.Value(s.bound.GoType).Elem()
}

func (s *dynamic) append(out []byte, e *encoder, src memory.Address) ([]byte, bind.Presence) {
	value := s.held(src)
	if !value.IsValid() || value.Kind() == reflect.Pointer && value.IsNil() {
		return out, bind.IsNil
	}
	if !e.InTrial() || s.bound.Type.Kind != model.Union || s.bound.Type.IsScalar() {
		return s.appendHeld(out, e, src, value)
	}
	presence := e.tryOnce(trialKey{s, value.Type(), src.Boxed()}, func() bind.Presence {
		_, presence := s.appendHeld(out, e, src, value)
		return presence
	})
	if presence == bind.HasValue {
		out = append(out, "null"...)
	}
	return out, presence
}

func (s *dynamic) appendHeld(out []byte, e *encoder, src memory.Address, value reflect.Value) ([]byte, bind.Presence) {
	plan := s.planFor(value.Type())
	switch {
	case plan.open != nil:
		return plan.open.append(out, e, src)
	case plan.slot == nil:
		e.wrongTypes++
		return e.appendUnwritable(out, "Has the wrong Go type: "+plan.mismatch)
	}
	if _, isDynamic := plan.slot.shape.(*dynamic); isDynamic {
		// A pointer to an interface may lead back to itself, with no container between.
		if !e.enter() {
			return e.appendTooDeep(out)
		}
		defer e.leave()
	}
	return plan.slot.append(out, e, memory.Copy(value))
}

func (s *dynamic) planFor(goType reflect.Type) *dynamicPlan {
	if known, found := s.plans.Load(goType); found {
		return known.(*dynamicPlan)
	}
	c := s.compiler
	c.mu.Lock()
	defer c.mu.Unlock()
	plan := &dynamicPlan{}
	switch bound, mismatch := c.binder.Dynamic(s.bound, goType); {
	case bound != nil:
		plan.slot = c.slot(bound)
	case s.bound.Type.Kind == model.Union:
		plan.open = new(union).compile(c, c.binder.OpenUnion(s.bound))
	default:
		plan.mismatch = mismatch
	}
	s.plans.Store(goType, plan)
	return plan
}
