// Package contract is the type language: what a value may look like on the
// wire. It is usually imported as c.
//
//	c.Object(
//		c.Field("name", c.String().Min(1).Max(80)),
//		c.Field("price", c.Decimal().Min("0.01")),
//		c.Optional("notes", c.String().Nullable()),
//	)
//
// Every method returns a copy, so a type can be shared and built upon. No
// builder fails: an API reports all mistakes together when it is checked. In the
// methods that builders share, B is the builder's own type, and N is that of a
// bound: int64, float64, or for a decimal a string.
//
// The package also has the Go values that handlers get where the standard
// library has none: [Opt], [LocalDate], [LocalTime] and [File].
package contract

import (
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
)

// A Contract groups actions and the named types that they share.
type Contract struct{ contractHolder }

type contractHolder = decl.Holder[decl.Contract]

// An Option is a [Definition] or [Lenient].
type Option interface{ decl.ContractPart }

// New returns a contract. Its name starts the names of its actions in exports.
func New(name string, options ...Option) *Contract {
	declared := &decl.Contract{Name: name, Site: decl.Caller(0)}
	for _, option := range options {
		declared.Apply(option)
	}
	return &Contract{decl.Hold(declared)}
}

// Lenient makes every field written in a contract and its actions optional and
// nullable, unless it is marked Required or NotNull. A default then also
// replaces null.
func Lenient() Option {
	return decl.OnContract(func(declared *decl.Contract) { declared.Lenient = true })
}

// Ref refers to one of the contract's named types from anywhere else.
func (c *Contract) Ref(name string) RefType {
	t := &decl.Type{Kind: model.Reference, To: name}
	if c == nil {
		t.Mistakes = []string{"Ref was called on a nil contract; create the contract first"}
	} else {
		t.Import = decl.Held(c)
	}
	return start[RefType](t)
}

// A Definition is a named type. It may be given to an API, a contract, an
// action, an input or an output, and is visible from there inwards.
type Definition struct{ scopePart }

type scopePart = decl.ScopePart

// Define names a type, for [Ref] to refer to. Order does not matter, and types
// may refer to themselves and to each other.
func Define(name string, t Type) Definition {
	return Definition{decl.Define(name, namedCopyOf(t))}
}

// As sets the type's exact name in exports. Without it, that is the definition's
// name in Pascal case, with Type after one that TypeScript has already.
func (d Definition) As(exportedName string) Definition {
	definition := decl.DefinitionOf(d.scopePart)
	if definition == nil {
		return d
	}
	t := namedCopyOf(decl.Hold(definition.Type))
	t.ExportAs = exportedName
	return Definition{decl.Define(definition.Name, t)}
}
