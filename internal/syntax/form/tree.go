// Package form reads queries and forms into a tree of text, brackets and
// repeats included. What the text means is for package codec to say.
package form

import (
	"bytes"
	"encoding/json"
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
)

// A Node is what was sent under one key.
type Node struct {
	Key      []byte
	Values   []Value // one for each time the key was sent
	Children []*Node // the keys in brackets after it, in order of first use
	Depth    int     // 1 for a root
	IsItem   bool    // the node is one item of an array; readers make such nodes, outside any tree
	Commas   bool    // commas separate items, as in a header

	Listed     bool // some value was sent with []
	HasFile    bool // some value is a file
	MayBeBlank bool // the last value starts with no printing character

	byKey map[string]*Node // Children, once there are too many to search
	// keyBits has the keyBit of each child, so that a new key seldom takes a search.
	keyBits uint64
}

// A Value is one piece of text, or a file.
type Value struct {
	Text []byte
	Bare bool // sent without =
	File *File
}

// Append adds a value.
func (n *Node) Append(value Value) {
	n.appendText(value.Text)
	n.Values[len(n.Values)-1] = value
	n.HasFile = n.HasFile || value.File != nil
}

func (n *Node) appendText(text []byte) {
	n.Values = append(n.Values, Value{})
	n.Values[len(n.Values)-1].Text = text // in place, since to copy a value that was just made stalls the processor
	n.MayBeBlank = len(text) == 0 || text[0] <= ' '
}

// searchLimit is the number of children from which a map beats a search.
const searchLimit = 16

// Child returns the child with a key, or nil.
func (n *Node) Child(key []byte) *Node {
	if n.byKey != nil {
		return n.byKey[string(key)]
	}
	for _, child := range n.Children {
		if bytes.Equal(child.Key, key) {
			return child
		}
	}
	return nil
}

// A Tree allocates the nodes and the text of one request, and reuses them for the
// next. Nothing in it but a File's data outlives Reset.
type Tree struct {
	nodes []*Node
	used  int
	text  []byte
}

// A tree beyond these sizes is not reused, so that one big request does not hold
// memory for good.
const (
	mostIdleNodes   = 4096
	largestIdleText = 1 << 20
)

// Reset forgets every node.
func (t *Tree) Reset() {
	if len(t.nodes) > mostIdleNodes || cap(t.text) > largestIdleText {
		*t = Tree{}
	}
	for _, node := range t.nodes[:t.used] {
		if node.HasFile || node.byKey != nil {
			*node = Node{} // so that its files and its map can be collected
		}
	}
	t.used, t.text = 0, t.text[:0]
}

// Root returns a new, empty root.
func (t *Tree) Root() *Node { return t.newNode(nil, 1) }

func (t *Tree) newNode(key []byte, depth int) *Node {
	if t.used == len(t.nodes) {
		t.nodes = append(t.nodes, &Node{})
	}
	node := t.nodes[t.used]
	node.Key, node.keyBits = key, 0
	node.Values = node.Values[:0]
	node.Children = node.Children[:0]
	node.Depth, node.Commas, node.Listed, node.MayBeBlank = depth, false, false, false
	t.used++
	return node
}

// Keep returns a copy of text that lives as long as the tree's nodes.
func (t *Tree) Keep(text string) []byte {
	start := len(t.text)
	t.text = append(t.text, text...)
	return t.text[start:len(t.text):len(t.text)]
}

// Under returns the child of parent with exactly this key, adding it if need be.
func (t *Tree) Under(parent *Node, key []byte) *Node {
	bit := keyBit(key)
	if parent.keyBits&bit != 0 {
		if child := parent.Child(key); child != nil {
			return child
		}
	}
	parent.keyBits |= bit
	child := t.newNode(key, parent.Depth+1)
	parent.Children = append(parent.Children, child)
	if parent.byKey != nil {
		parent.byKey[string(key)] = child
	} else if len(parent.Children) > searchLimit {
		parent.byKey = make(map[string]*Node, 2*searchLimit)
		for _, sibling := range parent.Children {
			parent.byKey[string(sibling.Key)] = sibling
		}
	}
	return child
}

// keyBit hashes a key to one bit.
func keyBit(key []byte) uint64 {
	if len(key) == 0 {
		return 1
	}
	return 1 << ((uint(len(key))*7 + uint(key[0])*3 + uint(key[len(key)-1])) % 64)
}

// A Builder fills one root from the keys of a query or form.
type Builder struct {
	Tree   *Tree
	Root   *Node
	Limits *model.Limits
	// Whole has the declared keys whose brackets are part of their name.
	Whole map[string]bool

	count int
}

// Count notes more keys or parts, and returns an issue once there are too many.
func (b *Builder) Count(more int) *errors.Issue {
	b.count += more
	if b.count <= b.Limits.Keys {
		return nil
	}
	return b.tooManyKeys()
}

func (b *Builder) tooManyKeys() *errors.Issue {
	limit := strconv.Itoa(b.Limits.Keys)
	return &errors.Issue{Code: errors.InputMalformed, Detail: "Has more than the limit of " + limit + " keys", Meta: errors.Meta{Max: json.Number(limit)}}
}

// Add puts a value under a key such as filter[price][max] or id[]. A key whose
// brackets do not pair up is taken whole.
func (b *Builder) Add(key []byte, value Value) *errors.Issue {
	name, brackets := key, []byte(nil)
	if open := bytes.IndexByte(key, '['); open > 0 && !b.Whole[string(key)] && pairsUp(key[open:], b.Limits.Depth) {
		name, brackets = key[:open], key[open:]
	}
	node := b.Tree.Under(b.Root, name)
	for len(brackets) > 0 {
		end := bytes.IndexByte(brackets, ']')
		inside := brackets[1:end]
		brackets = brackets[end+1:]
		switch {
		case node.Depth > b.Limits.Depth:
			return TooDeep(b.Limits.Depth)
		case len(inside) > 0:
			node = b.Tree.Under(node, inside)
		case len(brackets) > 0:
			return Malformed("Empty brackets must come last in a key", "Number the items, as in lines[0][sku]", name)
		default:
			node.Listed = true
		}
	}
	node.Append(value)
	return nil
}

// pairsUp reports whether text is nothing but [...] groups. It looks at no more
// of them than the depth limit allows.
func pairsUp(text []byte, depth int) bool {
	for ; len(text) > 0 && depth > 0; depth-- {
		end := bytes.IndexByte(text, ']')
		if text[0] != '[' || end < 0 || bytes.IndexByte(text[1:end], '[') >= 0 {
			return false
		}
		text = text[end+1:]
	}
	return true
}

// TooDeep returns the issue for nesting beyond a limit.
func TooDeep(limit int) *errors.Issue {
	levels := strconv.Itoa(limit)
	return &errors.Issue{Code: errors.DepthExceeded, Detail: "Is nested deeper than the limit of " + levels + " levels", Meta: errors.Meta{Max: json.Number(levels)}}
}

// Malformed returns the issue for input that cannot be read. The key may be nil.
func Malformed(detail, hint string, key []byte) *errors.Issue {
	issue := &errors.Issue{Code: errors.InputMalformed, Detail: detail, Meta: errors.Meta{Hint: hint}}
	if len(key) > 0 {
		issue.Path = errors.Path{strings.ToValidUTF8(string(key), "\uFFFD")}
	}
	return issue
}
