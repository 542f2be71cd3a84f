package model

import "slices"

// Kind says what a type is.
type Kind uint8

// The kinds. Those up to Literal are scalars.
const (
	String Kind = iota + 1
	Integer
	Number
	Decimal
	Boolean
	Date
	DateTime
	HTTPDate
	Time
	UUID
	Binary
	Literal
	Unknown
	Object
	Array
	Record
	Union
	Reference
)

var kindNames = [...]string{
	String: "string", Integer: "integer", Number: "number", Decimal: "decimal", Boolean: "boolean",
	Date: "date", DateTime: "datetime", HTTPDate: "http_date", Time: "time", UUID: "uuid", Binary: "binary",
	Literal: "literal", Unknown: "unknown", Object: "object", Array: "array", Record: "record",
	Union: "union", Reference: "reference",
}

// KindNames lists the kinds as documents spell them, from String on.
func KindNames() []string { return slices.Clone(kindNames[String:]) }

func (k Kind) String() string { return kindNames[k] }

// IsScalar reports whether values of the kind have no parts.
func (k Kind) IsScalar() bool { return k <= Literal }

// IsNumeric reports whether the kind is integer, number or decimal.
func (k Kind) IsNumeric() bool { return k == Integer || k == Number || k == Decimal }
