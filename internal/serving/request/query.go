package request

import (
	"slices"
	"sync"

	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/syntax/charset"
	"github.com/stipule-go/stipule/internal/syntax/form"
)

var idleQueryTrees = sync.Pool{New: func() any { return new(form.Tree) }}

// SplitQuery takes apart the query that Fill has kept, unless p has it so already.
func (s *Splitter) SplitQuery(p *Parts) {
	if p.rawQuery == "" || p.Query.Text != nil {
		return
	}
	if p.queryTree == nil {
		p.queryTree = idleQueryTrees.Get().(*form.Tree)
	}
	p.Query = s.query(p.queryTree, p.rawQuery)
}

// ShedQuery gives the memory of the split query to other requests. It is for parts
// that can't be reused as a whole; SplitQuery brings the same query back.
func (p *Parts) ShedQuery() {
	if p.queryTree == nil {
		return
	}
	p.queryTree.Reset()
	idleQueryTrees.Put(p.queryTree)
	p.queryTree, p.Query = nil, codec.Part{}
}

func (s *Splitter) query(tree *form.Tree, encoded string) codec.Part {
	b := s.builder(tree)
	fault := b.Parse(tree.Keep(encoded), charset.Charset{})
	for _, key := range s.apiKeys {
		b.Root.Children = slices.DeleteFunc(b.Root.Children, func(child *form.Node) bool { return string(child.Key) == key })
	}
	return codec.Part{Text: b.Root, Fault: fault}
}
