package diff

import (
	"cmp"
	"slices"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// A choice is one of the things that a union can be.
type choice struct {
	typ *model.Type // a base that is no union
	tag string      // with its discriminator; "" in a plain union
}

func choicesOf(t *model.Type) []choice {
	if t.Kind != model.Union {
		return []choice{{typ: t}}
	}
	var choices []choice
	for _, variant := range t.Variants {
		if t.Discriminator == nil {
			choices = append(choices, choicesOf(variant.Type.Base())...)
		} else {
			choices = append(choices, choice{variant.Tagged.Base(), t.Discriminator.Wire + "=" + variant.Tag})
		}
	}
	return choices
}

func (ch choice) String() string {
	if ch.typ.Kind == model.Literal {
		return ch.typ.Value.String()
	}
	return cmp.Or(ch.tag, ch.typ.Kind.String())
}

// unions pairs each variant whose values must stay possible with one on the
// other side: the old ones of an input, and the new ones of an output.
func (c *comparison) unions(older, newer *model.Type, path string) {
	needed, offered := choicesOf(older), choicesOf(newer)
	lost, gained := finding{narrows, path, "lost the variant "}, finding{widens, path, "got the variant "}
	paired := func(need, offer choice) pair { return pair{need.typ, offer.typ} }
	if c.direction == model.Output {
		needed, offered, lost, gained = offered, needed, gained, lost
		paired = func(need, offer choice) pair { return pair{offer.typ, need.typ} }
	}
	used := make([]bool, len(offered))
	for position, need := range needed {
		if c.coveredTogether(need, offered) {
			continue
		}
		sameTag := func(offer choice) bool { return need.tag == "" || offer.tag == "" || need.tag == offer.tag }
		i := firstOf(offered,
			func(offer choice) bool { // overlapping variants that have not moved pair with themselves
				return position < len(offered) && offer == offered[position] && need.String() == offer.String() && c.effectOfPairing(paired(need, offer)) == harmless
			},
			func(offer choice) bool { return sameTag(offer) && c.effectOfPairing(paired(need, offer)) == harmless },
			func(offer choice) bool {
				return sameTag(offer) && !c.effectOfPairing(paired(need, offer)).breaks(c.direction)
			},
			func(offer choice) bool { return need.String() == offer.String() },
		)
		if i < 0 {
			c.note(lost.effect, path, "%s%s", lost.detail, need)
		} else {
			used[i] = true
			c.variants(paired(need, offered[i]), need, path)
		}
	}
	for i, offer := range offered {
		repeats := func(need choice) bool {
			return need.tag == offer.tag && c.effectOfPairing(paired(need, offer)) == harmless
		}
		if !used[i] && !c.coveredTogether(offer, needed) && !slices.ContainsFunc(needed, repeats) {
			c.note(gained.effect, path, "%s%s", gained.detail, offer)
		}
	}
}

func (c *comparison) variants(p pair, variant choice, path string) {
	if variant.tag != "" {
		path += "(" + variant.tag + ")"
	}
	if c.isTrial {
		c.note(c.effectOfPairing(p), path, "") // walking the pair again for each trial would take exponential time
	} else {
		c.bases(p.older, p.newer, path)
	}
}

// firstOf returns the first choice that meets the best test that any meets, or -1.
func firstOf(choices []choice, tests ...func(choice) bool) int {
	for _, test := range tests {
		if i := slices.IndexFunc(choices, test); i >= 0 {
			return i
		}
	}
	return -1
}

// coveredTogether reports whether each value of an enum is in one of several others.
func (c *comparison) coveredTogether(enum choice, others []choice) bool {
	values := enum.typ.Listed()
	return values != nil && !slices.ContainsFunc(values, func(value *jsontree.Value) bool {
		return !slices.ContainsFunc(others, func(other choice) bool { return c.holds(other.typ, value) })
	})
}

// effectOfPairing returns what it would do to replace one variant with another.
func (c *comparison) effectOfPairing(p pair) effect {
	if total, known := c.effects[p]; known {
		return total
	}
	c.effects[p] = harmless
	trial := *c
	trial.found, trial.seen, trial.isTrial = nil, map[pair]bool{}, true
	trial.bases(p.older, p.newer, "")
	c.effects[p] = trial.total()
	return c.effects[p]
}
