package write

import (
	"cmp"
	"reflect"

	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/memory"
)

// A cost says how badly a value fits a variant. Each count matters only where
// those before it are equal.
type cost struct {
	wrongTypes  int
	issues      int // with the keys that the variant would add or drop
	conversions int
}

func (c cost) isBelow(other cost) bool {
	return cmp.Or(c.wrongTypes-other.wrongTypes, c.issues-other.issues, c.conversions-other.conversions) < 0
}

// try runs write as a trial. It returns the cost, and leaves no count changed.
func (e *encoder) try(write func()) cost {
	wrongTypes, conversions := e.wrongTypes, e.Conversions
	trial := e.BeginTrial()
	write()
	issues := e.EndTrial(trial)
	found := cost{e.wrongTypes - wrongTypes, issues, e.Conversions - conversions}
	e.wrongTypes, e.Conversions = wrongTypes, conversions
	return found
}

// charge adds a cost to that of the variant which is being tried.
func (e *encoder) charge(c cost) {
	e.wrongTypes += c.wrongTypes
	e.Penalize(c.issues)
	e.Conversions += c.conversions
}

// A trialKey is a shape and the identity of the value in an interface.
type trialKey struct {
	shape  *dynamic
	goType reflect.Type
	value  memory.Address
}

// A trialResult is all that a trial needs to know of a container.
type trialResult struct {
	cost     cost
	presence bind.Presence
}

// tryOnce runs a trial, unless it has been run before. Without that, each level of
// a recursive union would try all that is below it once for each of its variants.
func (e *encoder) tryOnce(key trialKey, write func() bind.Presence) bind.Presence {
	result, isKnown := e.trials[key]
	if !isKnown {
		var presence bind.Presence
		result.cost = e.try(func() { presence = write() })
		result.presence = presence
		if e.trials == nil {
			e.trials = map[trialKey]trialResult{}
		}
		e.trials[key] = result
	}
	e.charge(result.cost)
	return result.presence
}
