package action

import (
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
)

// A Part belongs to an input or an output: a [contract.Member] such as a field,
// a [contract.Definition], or one of this package's parts.
type Part interface{ decl.BlockPart }

// Input declares what a request has in its path, query, headers, cookies and body.
func Input(parts ...Part) Option {
	return decl.OnAction(func(a *decl.Action) { addParts(&a.Input, parts) })
}

// Output declares the answer of an action that succeeds. Its status is 200, or
// 204 if it has no body.
func Output(parts ...Part) Option {
	return decl.OnAction(func(a *decl.Action) { addParts(&a.Output, parts) })
}

func addParts(block **decl.Block, parts []Part) {
	if *block == nil {
		*block = &decl.Block{Object: &decl.Type{Kind: model.Object}}
	}
	for _, part := range parts {
		(*block).Apply(part)
	}
}

// Status sets an output's status.
func Status(code int) Part { return decl.OnBlock(func(b *decl.Block) { b.Status = code }) }

// MediaTypes narrows what an input's body may be, from JSON and the two kinds
// of form. For a binary payload, in either direction, it lists any types, and
// ranges such as image/*.
func MediaTypes(types ...string) Part {
	return decl.OnBlock(func(b *decl.Block) { b.MediaTypes = append(b.MediaTypes, types...) })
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

// RejectUnknown makes one input refuse undeclared keys in an API that drops them.
func RejectUnknown() Part {
	return decl.OnBlock(func(b *decl.Block) { b.Object.Unknown = decl.Reject })
}
