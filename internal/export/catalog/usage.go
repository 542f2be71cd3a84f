package catalog

import (
	"slices"

	"github.com/stipule-go/stipule/internal/model"
)

// A directed type is a type as it travels one way.
type directed struct {
	typ       *model.Type
	direction model.Direction
}

// A usage knows in which directions each type travels, and whether it is the
// same in both.
type usage struct {
	used      map[directed]bool
	fields    map[fieldUse]bool
	differing map[*model.Type]bool
}

// A fieldUse identifies a field and its copies. Extending a type copies its
// fields, and neither the model nor a document says where they came from.
type fieldUse struct {
	name, fallback string
	kind           model.Kind
	direction      model.Direction
}

func useOf(field *model.Field, direction model.Direction) fieldUse {
	use := fieldUse{name: field.Name, kind: field.Type.Kind, direction: direction}
	if field.Type.Default != nil {
		use.fallback = string(field.Type.Default.Declared)
	}
	return use
}

func usageOf(api *model.API) *usage {
	u := &usage{used: map[directed]bool{}, fields: map[fieldUse]bool{}, differing: map[*model.Type]bool{}}
	u.findDiffering(api.Types)
	for _, action := range api.Actions {
		u.mark(action.Input.Object, model.Input)
		for _, answer := range action.Answers {
			u.mark(answer.Object, model.Output)
		}
	}
	if !api.OnlyDeclaredErrors {
		u.mark(api.ErrorBody, model.Output)
		for _, raised := range errorsWithFields(api) {
			u.mark(raised.Whole.Object, model.Output)
		}
	}
	u.markUnreferenced(api.Types)
	return u
}

func (u *usage) has(t *model.Type, direction model.Direction) bool {
	return u.used[directed{t, direction}]
}

func (u *usage) mark(t *model.Type, direction model.Direction) {
	if u.has(t, direction) {
		return
	}
	u.used[directed{t, direction}] = true
	for _, field := range t.FieldsFor(direction) {
		u.fields[useOf(field, direction)] = true
		u.mark(field.Type, direction)
	}
	for _, variant := range t.Variants {
		u.mark(variant.Type, direction)
		u.mark(variant.Value(), direction)
	}
	if t.Of != nil {
		u.mark(t.Of, direction)
	}
	if t.Target != nil {
		u.mark(t.Target.Type, direction)
	}
}

// markUnreferenced gives a direction to the definitions that no action refers to.
// They are outputs, but for those that only inputs extend.
func (u *usage) markUnreferenced(types []*model.Named) {
	for _, named := range types {
		if !u.has(named.Type, model.Output) && u.isCopiedTo(named.Type, model.Input) && !u.isCopiedTo(named.Type, model.Output) {
			u.mark(named.Type, model.Input)
		}
	}
	for _, named := range types {
		if !u.has(named.Type, model.Input) {
			u.mark(named.Type, model.Output)
		}
	}
}

// isCopiedTo reports whether one of the fields that make an object differ by
// direction also stands in an object that travels in this one.
func (u *usage) isCopiedTo(t *model.Type, direction model.Direction) bool {
	return slices.ContainsFunc(t.Base().Fields, func(field *model.Field) bool {
		return (isOneSided(field) || u.differs(field.Type)) && u.fields[useOf(field, direction)]
	})
}

// findDiffering settles the named types, which may refer to each other.
func (u *usage) findDiffering(types []*model.Named) {
	for changed := true; changed; {
		changed = false
		for _, named := range types {
			if !u.differing[named.Type] && u.holdsDifference(named.Type) {
				u.differing[named.Type], changed = true, true
			}
		}
	}
}

// differs reports whether what a client may send as t is not what it receives.
func (u *usage) differs(t *model.Type) bool {
	differs, known := u.differing[t]
	if !known {
		differs = u.holdsDifference(t)
		u.differing[t] = differs
	}
	return differs
}

func (u *usage) holdsDifference(t *model.Type) bool {
	return t.DefaultOnNull || t.ZeroIfNone || t.QuotesOptional ||
		t.Target != nil && u.differing[t.Target.Type] ||
		slices.ContainsFunc(t.Fields, isOneSided) ||
		slices.ContainsFunc(t.Children(), u.holdsDifference)
}

// isOneSided reports whether a field's presence depends on the direction.
func isOneSided(field *model.Field) bool {
	return field.Type.Default != nil || field.ReadOnly || field.WriteOnly
}
