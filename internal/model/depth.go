package model

import "math"

// Depths says how deeply the simplest value of each named type nests. A type
// that has no finite value is not in it.
type Depths map[*Named]int

// Endless is the depth of a type that has no finite value.
const Endless = math.MaxInt / 2

// LeastDepths returns the depths of the API's named types. They refer to each
// other, so it goes over them until no depth falls any further.
func (a *API) LeastDepths() Depths {
	depths, types := Depths{}, a.usedFirst()
	for changed := true; changed; {
		changed = false
		for _, named := range types {
			depth := depths.Of(named.Type)
			known, found := depths[named]
			if depth < Endless && (!found || depth < known) {
				depths[named] = depth
				changed = true
			}
		}
	}
	return depths
}

// usedFirst returns the named types, each after those that it uses unless they
// form a circle. In that order one pass settles a chain of any length.
func (a *API) usedFirst() []*Named {
	var ordered []*Named
	isSeen := map[*Named]bool{}
	var visit func(t *Type)
	visit = func(t *Type) {
		for _, child := range t.Children() {
			visit(child)
		}
		if t.Target != nil && !isSeen[t.Target] {
			isSeen[t.Target] = true
			visit(t.Target.Type)
			ordered = append(ordered, t.Target)
		}
	}
	for _, named := range a.Types {
		visit(&Type{Kind: Reference, Target: named})
	}
	return ordered
}

// Of returns how deeply the simplest value of t nests, or Endless.
func (d Depths) Of(t *Type) int {
	least, _ := t.Lengths()
	depth := 0
	switch {
	case t.Nullable:
	case t.Kind == Reference:
		if known, found := d[t.Target]; found {
			return known
		}
		return Endless
	case t.Kind == Union:
		depth = Endless
		for _, variant := range t.Variants {
			depth = min(depth, d.Of(variant.Type))
		}
	case (t.Kind == Array || t.Kind == Record) && least > 0:
		depth = 1 + d.Of(t.Of)
	case t.Kind == Object:
		depth = 1
		for _, field := range t.Fields {
			if field.Required(Output) || field.Required(Input) {
				depth = max(depth, 1+d.Of(field.Type))
			}
		}
	}
	return min(depth, Endless)
}
