package main

import (
	"net/http"
	"strings"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
)

// corners returns an API of the rules that JavaScript is most likely to get
// wrong and the other APIs lack, each alone in a body.
func corners() *action.API {
	api := action.NewAPI("Corners", "1",
		c.Define("cat", c.Object(c.Field("kind", c.Literal("cat")), c.Optional("rival", c.Ref("cat")))),
		c.Define("dog", c.Object(c.Field("kind", c.Literal("dog")))),
		c.Define("hound", c.Ref("dog")),
	)
	contract := c.New("corners")
	add := func(name string, t c.Type) {
		api.Route(http.MethodPost, "/"+name, action.New(contract, name, action.Input(c.Field("v", t))))
	}
	add("unique_uuids", c.Array(c.UUID().Nullable()).Unique())
	add("unique_datetimes", c.Array(c.DateTime()).Unique())
	add("unique_times", c.Array(c.Time()).Unique())
	add("unique_binaries", c.Array(c.Binary()).Unique())
	add("unique_numbers", c.Array(c.Number()).Unique())
	add("unique_quoted_integers", c.Array(c.Integer().Quoted()).Unique())
	add("unique_quoted_decimals", c.Array(c.Decimal().Quoted()).Unique())
	add("unique_mixed", c.Array(c.Union(c.Integer(), c.String(), c.Boolean())).Unique())
	add("tenths", c.Number().MultipleOf(0.1))
	add("millionths", c.Decimal().MultipleOf("0.000001"))
	add("quoted_cents", c.Decimal().Min("0.01").Max("99.99").MultipleOf("0.01").Quoted())
	add("quoted_steps", c.Integer().ExclusiveMin(-9).Max(90).MultipleOf(3).Quoted())
	add("quoted_enum", c.IntegerEnum(0, 7).Quoted())
	add("float", c.Number().EnforceFormat("float"))
	add("hinted_int32", c.Integer().Format("int32"))
	add("one_character", c.String().Pattern(`^.$`))
	add("letters", c.String().Pattern(`^\p{L}+\s?$`))
	add("inherited_names", c.Object(c.Optional("constructor", c.String()), c.Field("valueOf", c.Unknown())))
	add("open_and_empty", c.Object().IgnoreUnknown())
	add("named_variants", c.Discriminated("kind", c.Variant("cat", c.Ref("cat")), c.Variant("dog", c.Ref("hound"))))
	add("one_variant", c.Discriminated("kind", c.Variant("dog", c.Ref("dog"))))
	add("text_or_anything", c.Union(c.String(), c.Unknown()))
	add("default_in_variant", c.Union(c.Integer().Default(7).DefaultOnNull(), c.String()))
	add("one_of_with_nulls", c.OneOf(c.Integer().Nullable(), c.Number().Max(5).Nullable(), c.String()))
	add("one_of_objects", c.OneOf(c.Object(c.Field("a", c.Integer())), c.Object(c.Field("a", c.Integer()), c.Optional("b", c.Integer()))))
	add("counted_variant", c.Discriminated("kind",
		c.Variant("few", c.Object(c.Optional("a", c.Integer()), c.Optional("b", c.Integer())).MaxKeys(2)),
		c.Variant("given", c.Object(c.Field("id", c.Integer()).ReadOnly())),
	))
	add("other_keys_around_objects", c.Object(c.Field("inner", c.Object(c.Field("a", c.Integer())))).OtherKeys(c.String()))
	for _, format := range []string{"date", "datetime", "email", "hostname", "ipv4", "ipv6", "url", "uuid"} {
		add("enforced_"+format, c.String().EnforceFormat(format))
	}
	return api
}

// takenNames returns an API whose types have the names that the TypeScript
// exports use themselves.
func takenNames() *action.API {
	var options []action.APIOption
	var fields []c.Member
	for _, name := range strings.Fields(`Record Uint8Array Blob File Response Request Headers Promise Error Array Object Exclude Map
		AsyncIterable AsyncGenerator AbortSignal ReturnType RegExp URL Problem ApiSuccess ClientOptions RouteSpec Digit ThenRequest string`) {
		options = append(options, c.Define(name, c.Object(c.Field("n", c.Record(c.Integer())))).As(name))
		fields = append(fields, c.Optional(name, c.Ref(name)))
	}
	api := action.NewAPI("Names", "1", options...)
	api.Route(http.MethodPost, "/then", action.Define("then", action.Input(c.Object(fields...)), action.Output(action.Events(c.Ref("Error")))))
	api.Route(http.MethodPut, "/proto", action.New(c.New("then"), "__proto__",
		action.Input(c.Field("file", c.Binary()).In(c.Payload)), action.Output(action.File())))
	return api
}
