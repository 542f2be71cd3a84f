package diff

import "github.com/stipule-go/stipule/internal/model"

// hasKeys reports whether t is an object or a record. A record is compared as an
// object that has no fields, and a type for its other keys.
func hasKeys(t *model.Type) bool { return t.Kind == model.Object || t.Kind == model.Record }

// isOpen reports whether an object takes undeclared keys.
func isOpen(object *model.Type) bool { return object.IgnoreUnknown || object.Of != nil }

// typesOtherKeys reports whether an object says something of the values under
// its undeclared keys.
func typesOtherKeys(object *model.Type) bool {
	return object.Of != nil && object.Of.Base().Kind != model.Unknown
}

func (c *comparison) objects(older, newer *model.Type, path string) {
	if path != "" && c.spelling == asQuery {
		c.spelling = asJSONOrText
		defer func() { c.spelling = asQuery }()
	}
	for _, before := range older.Fields {
		at, after := path+"."+before.Wire, newer.WireField(before.Wire)
		if after == nil {
			c.removedField(before, newer, at)
		} else {
			c.fields(before, after, at)
		}
	}
	for _, after := range newer.FieldsFor(c.direction) {
		if older.WireField(after.Wire) == nil {
			c.addedField(older, after, path+"."+after.Wire)
		}
	}
	c.otherKeys(older, newer, path)
	c.lengths(older, newer, path)
	c.rule("key pattern", older.KeyPattern, newer.KeyPattern, path)
}

func (c *comparison) fields(older, newer *model.Field, path string) {
	oneWay := "read-only"
	if c.direction == model.Output {
		oneWay = "write-only"
	}
	travelled, travels := older.Travels(c.direction), newer.Travels(c.direction)
	switch {
	case travelled && travels:
		c.travellingFields(older, newer, path)
	case travelled:
		c.note(c.effectOfLosing(older), path, "became %s", oneWay)
	case travels && newer.Required(c.direction):
		c.note(narrows, path, "is no longer %s, and is required", oneWay)
	case travels:
		c.note(harmless, path, "is no longer %s", oneWay)
	}
}

func (c *comparison) travellingFields(older, newer *model.Field, path string) {
	c.toggled(older.Required(c.direction), newer.Required(c.direction), path, "became required", "became optional")
	if c.direction == model.Input && !newer.Required(c.direction) {
		c.defaults(older.Type.Default, newer.Type.Default, path)
	}
	if c.spelling == asJSONOrForm && older.FormKey() != newer.FormKey() {
		c.note(replaces, path, "changed its key in a form from %s to %s", older.FormKey(), newer.FormKey())
	}
	if newer.Type.Deprecated && !older.Type.Deprecated {
		c.note(harmless, path, "was deprecated")
	}
	c.compare(older.Type, newer.Type, path)
}

func (c *comparison) effectOfLosing(field *model.Field) effect {
	if field.Required(c.direction) {
		return replaces
	}
	return narrows
}

func (c *comparison) removedField(older *model.Field, object *model.Type, path string) {
	switch {
	case !older.Travels(c.direction):
		if c.direction == model.Input && !isOpen(object) {
			c.note(narrows, path, "was removed, and can no longer be sent back")
		}
	case typesOtherKeys(object):
		other := &model.Field{Wire: older.Wire, Type: object.Of, Optional: true}
		c.note(harmless, path, "is now one of the other keys")
		c.travellingFields(older, other, path)
	default:
		c.note(c.effectOfLosing(older), path, "was removed")
	}
}

func (c *comparison) addedField(object *model.Type, newer *model.Field, path string) {
	if newer.Required(c.direction) {
		c.note(narrows, path, "was added, and is required")
	} else {
		c.note(harmless, path, "was added, and is optional")
	}
	if typesOtherKeys(object) {
		c.compare(object.Of, newer.Type, path)
	}
}

func (c *comparison) otherKeys(older, newer *model.Type, path string) {
	switch {
	case older.Of != nil && newer.Of != nil:
		c.compare(older.Of, newer.Of, path+"[]")
	case c.direction == model.Output:
		// As with a new field, a client is expected to pass over keys that it does not know.
		if (older.Of == nil) != (newer.Of == nil) {
			c.note(harmless, path, "changed whether it has undeclared keys")
		}
	case isOpen(older) != isOpen(newer):
		c.toggled(!isOpen(older), !isOpen(newer), path, "now refuses undeclared keys", "now takes undeclared keys")
	case older.Of != nil:
		c.note(narrows, path, "now drops undeclared keys")
	case typesOtherKeys(newer):
		c.note(narrows, path, "now checks undeclared keys")
	case newer.Of != nil:
		c.note(harmless, path, "now keeps undeclared keys")
	}
}
