package action

import (
	"github.com/stipule-go/stipule/internal/declare/decl"
)

// A Part belongs to an input or an answer: a [contract.Member] such as a field
// or an object, a [contract.Definition], or one of this package's parts.
type Part interface{ decl.BlockPart }

// Input declares what a request has in its path, query, headers, cookies and body.
func Input(parts ...Part) Option {
	return decl.OnAction(func(a *decl.Action) { a.Input = withParts(a.Input, parts) })
}

// withParts gives parts to a block, or to a new one if that is nil.
func withParts(block *decl.Block, parts []Part) *decl.Block {
	if block == nil {
		block = decl.NewBlock()
	}
	for _, part := range parts {
		block.Apply(part)
	}
	return block
}

// MediaTypes narrows what an input's body may be, from JSON and the two kinds
// of form. For a binary payload, in either direction, it lists any types, and
// ranges such as image/*.
func MediaTypes(types ...string) Part {
	return decl.OnBlock(func(b *decl.Block) { b.MediaTypes = append(b.MediaTypes, types...) })
}

// OtherMediaTypes lists further forms of a body whose content the contract does
// not describe, such as XML. Such a request reaches an ordinary handler with its
// body unchecked, and a typed one not at all. For answers see also [Encode].
func OtherMediaTypes(types ...string) Part {
	return decl.OnBlock(func(b *decl.Block) { b.OtherMediaTypes = append(b.OtherMediaTypes, types...) })
}

// An UnknownOption may be given to an API and to an input.
type UnknownOption interface {
	Part
	APIOption
}

// IgnoreUnknown drops undeclared keys: for an API everywhere, and for an input
// in its query and at the top of its body.
func IgnoreUnknown() UnknownOption {
	return struct {
		decl.OnAPI
		decl.OnBlock
	}{
		func(api *decl.API) { api.Unknown = decl.Ignore },
		func(b *decl.Block) { b.Object.Unknown = decl.Ignore },
	}
}

// IgnoreUnknownQuery drops undeclared keys, such as utm_source, from queries
// alone: for a whole API, or for one input.
func IgnoreUnknownQuery() UnknownOption {
	return struct {
		decl.OnAPI
		decl.OnBlock
	}{
		func(api *decl.API) { api.UnknownQuery = decl.Ignore },
		func(b *decl.Block) { b.UnknownQuery = decl.Ignore },
	}
}

// RejectUnknown makes one input refuse undeclared keys in an API that drops them.
func RejectUnknown() Part {
	return decl.OnBlock(func(b *decl.Block) { b.Object.Unknown = decl.Reject })
}
