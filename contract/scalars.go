package contract

import (
	"fmt"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// A StringType is a string. Its length counts code points.
type StringType struct{ sized[StringType] }

// A BinaryType is bytes. Its length counts them after decoding.
type BinaryType struct{ sized[BinaryType] }

// An IntegerType is a whole number within int64.
type IntegerType struct{ numeric[IntegerType, int64] }

// A NumberType is a float64.
type NumberType struct{ numeric[NumberType, float64] }

// A DecimalType is an exact number. Its bounds are strings, such as "0.01".
type DecimalType struct{ numeric[DecimalType, string] }

// String returns the string type.
func String() StringType { return start[StringType](&decl.Type{Kind: model.String}) }

// Integer returns the type of whole numbers. Handlers get an int64, or any Go
// integer that the bounds fit.
func Integer() IntegerType { return start[IntegerType](&decl.Type{Kind: model.Integer}) }

// Number returns the type of floating-point numbers. For money use [Decimal].
func Number() NumberType { return start[NumberType](&decl.Type{Kind: model.Number}) }

// Float is another spelling of [Number].
func Float() NumberType { return start[NumberType](&decl.Type{Kind: model.Number}) }

// Decimal returns the type of exact numbers. Handlers get a decimal.Decimal
// that has never been a float, and 19.90 keeps its digits.
func Decimal() DecimalType { return start[DecimalType](&decl.Type{Kind: model.Decimal}) }

// Boolean returns the type of true and false.
func Boolean() BasicType { return start[BasicType](&decl.Type{Kind: model.Boolean}) }

// Date returns the type of days, as YYYY-MM-DD. Handlers get a [LocalDate].
func Date() BasicType { return start[BasicType](&decl.Type{Kind: model.Date}) }

// DateTime returns the type of instants, in RFC 3339. Handlers get a time.Time.
func DateTime() BasicType { return start[BasicType](&decl.Type{Kind: model.DateTime}) }

// HTTPDate returns the type of dates in headers such as Last-Modified, which are
// spelled "Thu, 29 Feb 2024 12:00:00 GMT". Handlers get a time.Time.
func HTTPDate() BasicType { return start[BasicType](&decl.Type{Kind: model.HTTPDate}) }

// Time returns the type of times of day. Handlers get a [LocalTime].
func Time() BasicType { return start[BasicType](&decl.Type{Kind: model.Time}) }

// UUID returns the type of UUIDs of any version. Handlers get a uuid.UUID.
func UUID() BasicType { return start[BasicType](&decl.Type{Kind: model.UUID}) }

// Binary returns the type of bytes: base64 in JSON, a file in a multipart form,
// and the raw body as a payload. Handlers get a []byte or a [File].
func Binary() BinaryType { return start[BinaryType](&decl.Type{Kind: model.Binary}) }

// Unknown returns the type of any JSON, null included. Handlers get a
// json.RawMessage or an any.
func Unknown() BasicType { return start[BasicType](&decl.Type{Kind: model.Unknown}) }

// Literal returns the type that has exactly one value.
func Literal[V ~string | ~bool | ~int | ~int64 | ~float64](value V) BasicType {
	t := &decl.Type{Kind: model.Literal}
	t.Value = asJSON(t, "literal", value)
	return start[BasicType](t)
}

// Enum returns the type of exactly these strings.
func Enum[S ~string](values ...S) StringType {
	t := &decl.Type{Kind: model.String}
	t.Enum = []*jsontree.Value{}
	for _, value := range values {
		t.Enum = append(t.Enum, jsontree.String(string(value)))
	}
	return start[StringType](t)
}

// IntegerEnum returns the type of exactly these integers.
func IntegerEnum[I ~int | ~int8 | ~int16 | ~int32 | ~int64](values ...I) IntegerType {
	t := &decl.Type{Kind: model.Integer}
	t.Enum = []*jsontree.Value{}
	for _, value := range values {
		t.Enum = append(t.Enum, jsontree.Number(scalar.FromInt(int64(value)).String()))
	}
	return start[IntegerType](t)
}

// sized has the methods of types with a length.
type sized[B any] struct{ builder[B] }

// Min sets the least length.
func (b sized[B]) Min(length int) B {
	return b.with(func(t *decl.Type) { t.Min = asNumber(t, length) })
}

// Max sets the greatest length.
func (b sized[B]) Max(length int) B {
	return b.with(func(t *decl.Type) { t.Max = asNumber(t, length) })
}

// Pattern requires a match of a regular expression, anywhere in the string
// unless it is anchored. Go and JavaScript's u mode must both read it.
func (b StringType) Pattern(expression string) StringType {
	return b.with(func(t *decl.Type) { t.Pattern = expression })
}

// Format gives the exports a hint, which changes no verdict: date, datetime,
// email, hostname, ipv4, ipv6, password, text, url or uuid.
func (b StringType) Format(name string) StringType { return b.with(format(name, false)) }

// EnforceFormat is Format, and refuses a string that lacks the format.
func (b StringType) EnforceFormat(name string) StringType { return b.with(format(name, true)) }

func format(name string, enforce bool) func(*decl.Type) {
	return func(t *decl.Type) { t.Format, t.EnforceFormat = name, enforce }
}

// numeric has the methods of numbers whose bounds are given as N.
type numeric[B any, N int64 | float64 | string] struct{ builder[B] }

// Min sets the least value.
func (b numeric[B, N]) Min(n N) B { return b.with(func(t *decl.Type) { t.Min = asNumber(t, n) }) }

// Max sets the greatest value.
func (b numeric[B, N]) Max(n N) B { return b.with(func(t *decl.Type) { t.Max = asNumber(t, n) }) }

// ExclusiveMin requires a value above n.
func (b numeric[B, N]) ExclusiveMin(n N) B {
	return b.with(func(t *decl.Type) { t.ExclusiveMin = asNumber(t, n) })
}

// ExclusiveMax requires a value below n.
func (b numeric[B, N]) ExclusiveMax(n N) B {
	return b.with(func(t *decl.Type) { t.ExclusiveMax = asNumber(t, n) })
}

// MultipleOf requires a whole multiple of n, judged on the digits sent.
func (b numeric[B, N]) MultipleOf(n N) B {
	return b.with(func(t *decl.Type) { t.MultipleOf = asNumber(t, n) })
}

// Format gives the exports a hint, which changes no verdict: int32 or int64 for
// an integer, and else float or double.
func (b numeric[B, N]) Format(name string) B { return b.with(format(name, false)) }

// EnforceFormat is Format, and refuses a number outside the format's range.
func (b numeric[B, N]) EnforceFormat(name string) B { return b.with(format(name, true)) }

// Quoted makes the integer travel as a JSON string, for clients whose numbers
// are doubles.
func (b IntegerType) Quoted() IntegerType { return b.with(func(t *decl.Type) { t.Quoted = true }) }

// Quoted makes the decimal travel as a JSON string, for clients whose numbers
// are doubles.
func (b DecimalType) Quoted() DecimalType { return b.with(func(t *decl.Type) { t.Quoted = true }) }

// asNumber converts a bound, or notes on t why it can't.
func asNumber[N int | int64 | float64 | string](t *decl.Type, value N) *scalar.Number {
	spelling := fmt.Sprint(value)
	n, err := scalar.ParseNumber([]byte(spelling))
	if err != nil {
		t.Mistakes = append(t.Mistakes, fmt.Sprintf("the bound %q is %v", spelling, err))
		return nil
	}
	return &n
}
