package generate

import (
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode/utf8"
)

// matching returns text that is made from a pattern's own structure. Odd
// attempts repeat in order to reach a least length, each leaving one more character
// for what follows the repetition.
func (g *Generator) matching(matcher *regexp.Regexp, least, attempt int) string {
	tree, err := syntax.Parse(matcher.String(), syntax.Perl)
	if err != nil {
		return ""
	}
	var text strings.Builder
	g.spell(&text, tree, func() int {
		missing := least - utf8.RuneCountInString(text.String())
		if missing > 0 && attempt%2 == 1 {
			return max(missing-attempt/2, 0)
		}
		return g.random.IntN(max(2, 7-attempt/8))
	})
	return text.String()
}

// spell writes a match of re. extra says how often to repeat beyond what it must.
func (g *Generator) spell(text *strings.Builder, re *syntax.Regexp, extra func() int) {
	repeat := func(least, most int) {
		count := least + extra()
		if most >= 0 {
			count = min(count, most)
		}
		for i := 0; i < count && text.Len() < longest; i++ {
			g.spell(text, re.Sub[0], extra)
		}
	}
	switch re.Op {
	case syntax.OpLiteral:
		text.WriteString(string(re.Rune))
	case syntax.OpCharClass:
		text.WriteRune(g.runeIn(re.Rune))
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		text.WriteRune(g.runeIn([]rune{'a', 'z'}))
	case syntax.OpAlternate:
		g.spell(text, pick(g, re.Sub), extra)
	case syntax.OpStar:
		repeat(0, -1)
	case syntax.OpPlus:
		repeat(1, -1)
	case syntax.OpQuest:
		repeat(0, 1)
	case syntax.OpRepeat:
		repeat(re.Min, re.Max)
	default: // a sequence or a group; anchors have nothing in them
		for _, sub := range re.Sub {
			g.spell(text, sub, extra)
		}
	}
}

// runeIn picks from a class, given as pairs of ends: a letter or digit if the
// class has one, and else the most ordinary character that it has.
func (g *Generator) runeIn(ranges []rune) rune {
	for _, preferred := range [][]rune{{'a', 'z', 'A', 'Z', '0', '9'}, {' ', '~'}, {0, utf8.MaxRune}} {
		var choices []rune
		for own := range slices.Chunk(ranges, 2) {
			for wanted := range slices.Chunk(preferred, 2) {
				if low, high := max(own[0], wanted[0]), min(own[1], wanted[1]); low <= high {
					choices = append(choices, low+g.random.Int32N(high-low+1))
				}
			}
		}
		if len(choices) > 0 {
			return pick(g, choices)
		}
	}
	return utf8.RuneError // the class is empty
}
