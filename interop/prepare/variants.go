package main

import (
	"slices"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// A complaint is one of the server's issues. Inside a plain union the server
// reports on one variant alone, while a tool may have accepted another, so the
// complaint then says why each variant is refused.
type complaint struct {
	Issue    errors.Issue  `json:"issue"`
	Variants [][]complaint `json:"variants,omitempty"`
}

// complaints returns those for the issues of v, a value of t at a path.
func complaints(t *model.Type, v *jsontree.Value, at []any, issues []errors.Issue) (all []complaint) {
	for _, issue := range issues {
		union, inner, steps := plainUnionOn(t, v, issue.Path)
		issue.Path = append([]any{}, slices.Concat(at, issue.Path)...) // never null
		c := complaint{Issue: issue}
		if union != nil {
			for _, variant := range union.Variants {
				own := new(codec.SampleReader).Issues(variant.Type, inner.Compact(), model.Input)
				c.Variants = append(c.Variants, complaints(variant.Type, inner, issue.Path[:len(at)+steps], own))
			}
		}
		all = append(all, c)
	}
	return all
}

// plainUnionOn follows a path to the first plain union, or returns nil.
func plainUnionOn(t *model.Type, v *jsontree.Value, path []any) (union *model.Type, inner *jsontree.Value, steps int) {
	for t != nil && v != nil {
		switch t = t.Base(); {
		case t.Discriminator != nil:
			t = variantOf(t, v.Get(t.Discriminator.Wire))
		case t.Kind == model.Union:
			return t, v, steps
		case steps == len(path):
			return nil, nil, 0
		default:
			t, v = descend(t, v, path[steps])
			steps++
		}
	}
	return nil, nil, 0
}

func variantOf(union *model.Type, tag *jsontree.Value) *model.Type {
	if i := slices.IndexFunc(union.Variants, func(v *model.Variant) bool { return tag.Equal(jsontree.String(v.Tag)) }); i >= 0 {
		return union.Variants[i].Tagged
	}
	return nil
}

func descend(t *model.Type, v *jsontree.Value, step any) (*model.Type, *jsontree.Value) {
	switch step := step.(type) {
	case int:
		return t.Of, v.Items[step]
	case float64: // a position that was read from an answer
		return t.Of, v.Items[int(step)]
	}
	key := step.(string)
	if field := t.WireField(key); field != nil {
		return field.Type, v.Get(key)
	}
	return t.Of, v.Get(key)
}
