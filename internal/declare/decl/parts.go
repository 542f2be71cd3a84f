package decl

import "reflect"

// The public builders are made of the pieces in this file. Their methods are
// unexported, so the compiler decides what may stand where (a field in an
// object, a definition in any scope) while users see none of this package.

// A Holder carries a declaration inside a public type that embeds it.
type Holder[T any] struct{ held *T }

// Hold returns a Holder of declared.
func Hold[T any](declared *T) Holder[T] { return Holder[T]{declared} }

func (h Holder[T]) declaration() *T { return h.held }

// Holding is any type that embeds a Holder.
type Holding[T any] interface{ declaration() *T }

// Held returns the declaration inside h, or nil if h is nil or zero.
func Held[T any](h Holding[T]) *T {
	if v := reflect.ValueOf(h); !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
		return nil
	}
	return h.declaration()
}

// What may be given to each kind of declaration.
type (
	// APIPart may be given to an API.
	APIPart interface{ toAPI(*API) }
	// ContractPart may be given to a contract.
	ContractPart interface{ toContract(*Contract) }
	// ActionPart may be given to an action.
	ActionPart interface{ toAction(*Action) }
	// BlockPart may be given to an input or output.
	BlockPart interface{ toBlock(*Block) }
	// ObjectPart may be given to an object, and so to an input or output.
	ObjectPart interface {
		BlockPart
		toObject(*Type)
	}
)

// OnAPI is a function as an APIPart.
type OnAPI func(*API)

// OnContract is a function as a ContractPart.
type OnContract func(*Contract)

// OnAction is a function as an ActionPart.
type OnAction func(*Action)

// OnBlock is a function as a BlockPart.
type OnBlock func(*Block)

func (f OnAPI) toAPI(api *API)                     { f(api) }
func (f OnContract) toContract(contract *Contract) { f(contract) }
func (f OnAction) toAction(action *Action)         { f(action) }
func (f OnBlock) toBlock(block *Block)             { f(block) }

// A FieldPart is a field as an ObjectPart.
type FieldPart struct{ field Field }

// PartOf returns a field as an ObjectPart.
func PartOf(field Field) FieldPart { return FieldPart{field} }

// FieldOf returns the field inside p.
func FieldOf(p FieldPart) Field { return p.field }

func (p FieldPart) toObject(object *Type) { object.Fields = append(object.Fields, p.field) }
func (p FieldPart) toBlock(block *Block)  { p.toObject(block.Object) }

// A ScopePart is a definition as a part of any scope.
type ScopePart struct{ definition *Definition }

// Define returns a definition as a part of any scope.
func Define(name string, t *Type) ScopePart { return ScopePart{&Definition{Name: name, Type: t}} }

func (p ScopePart) addTo(types *[]*Definition) {
	if p.definition != nil {
		*types = append(*types, p.definition)
	}
}

func (p ScopePart) toAPI(api *API)                { p.addTo(&api.Types) }
func (p ScopePart) toContract(contract *Contract) { p.addTo(&contract.Types) }
func (p ScopePart) toAction(action *Action)       { p.addTo(&action.Types) }
func (p ScopePart) toBlock(block *Block)          { p.addTo(&block.Types) }

// Apply gives a part to the API.
func (a *API) Apply(part APIPart) { part.toAPI(a) }

// Apply gives a part to the contract.
func (c *Contract) Apply(part ContractPart) { part.toContract(c) }

// Apply gives a part to the action.
func (a *Action) Apply(part ActionPart) { part.toAction(a) }

// Apply gives a part to the block.
func (b *Block) Apply(part BlockPart) { part.toBlock(b) }

// Apply gives a part to the object.
func (t *Type) Apply(part ObjectPart) { part.toObject(t) }
