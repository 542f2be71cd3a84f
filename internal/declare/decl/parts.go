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

func (h *Holder[T]) fill(declared *T) { h.held = declared }

// Fill puts a declaration into another package's type that embeds a Holder.
func Fill[T any](h interface{ fill(*T) }, declared *T) { h.fill(declared) }

// Holding is any type that embeds a Holder.
type Holding[T any] interface{ declaration() *T }

// Held returns the declaration inside h, or nil if h is nil or zero.
func Held[T any](h Holding[T]) *T {
	if isNil(h) {
		return nil
	}
	return h.declaration()
}

// isNil reports whether an interface is nil, or holds a nil pointer.
func isNil(value any) bool {
	v := reflect.ValueOf(value)
	return !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil()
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

// A SpreadPart is an object as an ObjectPart that stands for all its fields.
type SpreadPart struct{ object *Type }

// Spread returns an object as an ObjectPart.
func Spread(object *Type) SpreadPart { return SpreadPart{object} }

func (p SpreadPart) toBlock(block *Block) { p.toObject(block.Object) }
func (p SpreadPart) toObject(object *Type) {
	object.Fields = append(object.Fields, Field{Type: p.object, Spread: true})
}

// A ScopePart is a definition as a part of any scope.
type ScopePart struct{ definition *Definition }

// Define returns a definition as a part of any scope.
func Define(name string, t *Type) ScopePart { return ScopePart{&Definition{Name: name, Type: t}} }

// DefinitionOf returns the definition inside p, or nil if p is zero.
func DefinitionOf(p ScopePart) *Definition { return p.definition }

func (p ScopePart) addTo(types *[]*Definition) {
	if p.definition != nil {
		*types = append(*types, p.definition)
	}
}

func (p ScopePart) toAPI(api *API)                { p.addTo(&api.Types) }
func (p ScopePart) toContract(contract *Contract) { p.addTo(&contract.Types) }
func (p ScopePart) toAction(action *Action)       { p.addTo(&action.Types) }
func (p ScopePart) toBlock(block *Block)          { p.addTo(&block.Types) }

const nilPart = "it was given nil; create that part before this"

// Apply gives a part to the API.
func (a *API) Apply(part APIPart) {
	if isNil(part) {
		a.Mistakes = append(a.Mistakes, nilPart)
		return
	}
	part.toAPI(a)
}

// Apply gives a part to the contract.
func (c *Contract) Apply(part ContractPart) {
	if isNil(part) {
		c.Mistakes = append(c.Mistakes, nilPart)
		return
	}
	part.toContract(c)
}

// Apply gives a part to the action.
func (a *Action) Apply(part ActionPart) {
	if isNil(part) {
		a.Mistakes = append(a.Mistakes, nilPart)
		return
	}
	part.toAction(a)
}

// Apply gives a part to the block.
func (b *Block) Apply(part BlockPart) {
	if isNil(part) {
		b.Object.Mistakes = append(b.Object.Mistakes, nilPart)
		return
	}
	part.toBlock(b)
}

// Apply gives a part to the object.
func (t *Type) Apply(part ObjectPart) {
	if isNil(part) {
		t.Mistakes = append(t.Mistakes, nilPart)
		return
	}
	part.toObject(t)
}
