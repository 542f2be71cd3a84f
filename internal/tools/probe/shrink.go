package probe

import (
	"context"
	"iter"
	"slices"

	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// Shrinking one failure may send this many requests, and look at this many.
const mostShrinkRequests, mostShrinkCandidates = 100, 2000

// shrink returns the smallest request that it finds with the same kind of fault.
func (t *trial) shrink(ctx context.Context, c testCase, found fault) (testCase, fault) {
	s := shrinker{trial: t, smallest: c, found: found}
	for hasShrunk := c.values != nil; hasShrunk; {
		hasShrunk = s.step(ctx)
	}
	return s.smallest, s.found
}

// A shrinker looks for a smaller request with one fault.
type shrinker struct {
	*trial
	smallest             testCase
	found                fault
	requests, candidates int // so far
}

// step replaces the smallest case with a smaller one, and reports whether it found any.
func (s *shrinker) step(ctx context.Context) bool {
	for values := range smaller(s.smallest.values) {
		if s.requests == mostShrinkRequests || s.candidates == mostShrinkCandidates || s.isOver(ctx) {
			break
		}
		s.candidates++
		candidate := s.classified(s.caseOf(s.smallest.name, values, s.smallest.mediaType))
		// Another rule or another id would be another test.
		if candidate.request == nil || candidate.breaks != s.smallest.breaks || !candidate.request.hasPathOf(s.smallest.request) {
			continue
		}
		s.requests++
		_, again := s.send(ctx, candidate)
		if again.kind == s.found.kind {
			s.smallest, s.found = candidate, again
			return true
		}
	}
	return false
}

// smaller yields values that are v with one part left out or made shorter, the
// largest cuts first.
func smaller(v *jsontree.Value) iter.Seq[*jsontree.Value] {
	return func(yield func(*jsontree.Value) bool) {
		for _, cut := range cuts(v) {
			if !yield(cut) {
				return
			}
		}
		for _, member := range v.Members {
			for part := range smaller(member.Value) {
				if !yield(v.With(member.Key, part)) {
					return
				}
			}
		}
		for i, item := range v.Items {
			for part := range smaller(item) {
				if !yield(jsontree.Array(slices.Replace(slices.Clone(v.Items), i, i+1, part)...)) {
					return
				}
			}
		}
	}
}

func cuts(v *jsontree.Value) (cuts []*jsontree.Value) {
	for _, member := range v.Members {
		cuts = append(cuts, v.With(member.Key, nil))
	}
	if n := len(v.Items); n > 0 {
		cuts = append(cuts, jsontree.Array(v.Items[:n/2]...), jsontree.Array(v.Items[(n+1)/2:]...), jsontree.Array(v.Items[:n-1]...))
	}
	if text := []rune(v.Text); v.Kind == jsonscan.String && len(text) > 1 {
		cuts = append(cuts, jsontree.String(string(text[:len(text)/2])), jsontree.String(string(text[len(text)/2:])), jsontree.String(string(text[:len(text)-1])))
	}
	if v.Kind == jsonscan.Number && len(v.Text) > 1 {
		cuts = append(cuts, jsontree.Int(1), jsontree.Int(0))
	}
	return cuts
}
