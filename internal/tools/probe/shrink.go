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
	sent, tried := 0, 0
	for shrunk := c.values != nil; shrunk; {
		shrunk = false
		for values := range smaller(c.values) {
			if tried++; sent == mostShrinkRequests || tried > mostShrinkCandidates || ctx.Err() != nil {
				return c, found
			}
			candidate := t.caseOf(c.name, values, c.mediaType)
			if candidate.request == nil || !t.classify(&candidate) || candidate.breaks != c.breaks ||
				!slices.Equal(candidate.request.params, c.request.params) { // another id is another test
				continue
			}
			sent++
			if _, again := t.send(ctx, candidate); again.kind == found.kind {
				c, found, shrunk = candidate, again, true
				break
			}
		}
	}
	return c, found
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
