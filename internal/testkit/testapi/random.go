package testapi

import (
	"fmt"
	"math/rand/v2"
	"net/http"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
)

// Random returns a made-up API, the same for the same seed. Its one action,
// random.send at POST /values, takes a body of several fields and returns them.
func Random(seed uint64) *action.API {
	r := randomTypes{Rand: rand.New(rand.NewPCG(seed, 1))}
	options := []action.APIOption{action.KeyFormat(pick(r, "", action.CamelCase, action.PascalCase, action.KebabCase))}
	for ; r.named < 3; r.named++ {
		options = append(options, c.Define(fmt.Sprint("named_", r.named), r.any(2)))
	}
	options = append(options, c.Define("node", c.Object(c.Field("value", r.scalar()), c.Optional("next_node", c.Ref("node")))))
	body := r.object(3)
	api := action.NewAPI("Random", fmt.Sprint(seed), options...)
	api.Route(http.MethodPost, "/values", action.New(c.New("random"), "send", action.Input(c.Extend(body)), action.Output(c.Extend(body))))
	return api
}

type randomTypes struct {
	*rand.Rand
	named int // how many named types may be referred to
}

func pick[T any](r randomTypes, choices ...T) T { return choices[r.IntN(len(choices))] }

// maybeNull makes one type in five nullable.
func maybeNull[B interface {
	c.Type
	Nullable() B
}](r randomTypes, t B) c.Type {
	if r.IntN(5) == 0 {
		return t.Nullable()
	}
	return t
}

func (r randomTypes) any(depth int) c.Type {
	if depth == 0 {
		return r.scalar()
	}
	switch r.IntN(12) {
	case 0, 1:
		return maybeNull(r, r.object(depth-1))
	case 2:
		return maybeNull(r, c.Array(r.any(depth-1)))
	case 3:
		return pick(r, c.Array(r.scalar()).Min(1).Max(3), c.Array(c.Integer()).Unique(), c.Array(c.String()).Unique().Default([]string{"a"}))
	case 4:
		return maybeNull(r, c.Record(r.any(depth-1)))
	case 5:
		return maybeNull(r, c.Union(r.any(depth-1), r.any(depth-1)))
	case 6:
		return maybeNull(r, c.Discriminated("the_kind", c.Variant("first", r.object(depth-1)), c.Variant("second", c.Ref("node"))))
	case 7:
		if r.named > 0 {
			return maybeNull(r, c.Ref(pick(r, "node", fmt.Sprint("named_", r.IntN(r.named)))))
		}
		return c.Unknown()
	}
	return r.scalar()
}

func (r randomTypes) object(depth int) c.ObjectType {
	var members []c.Member
	for i, name := range []string{"id", "user_name", "line_1", "is_on", "extra_data"}[:1+r.IntN(5)] {
		if i > 0 && r.IntN(2) == 0 {
			members = append(members, c.Optional(name, r.any(depth)))
		} else {
			members = append(members, c.Field(name, r.any(depth)))
		}
	}
	if r.IntN(6) == 0 {
		return c.Object(members...).IgnoreUnknown()
	}
	return c.Object(members...)
}

func (r randomTypes) scalar() c.Type {
	low := int64(r.IntN(20) - 10)
	switch r.IntN(6) {
	case 0, 1:
		return maybeNull(r, pick(r,
			c.String(), c.String().Min(1+r.IntN(3)).Max(4+r.IntN(8)), c.String().Default("none"),
			c.String().Pattern(pick(r, `^[a-z]+$`, `\d{2}`, `^\S+ .$`)), c.Enum("red", "green", "Blue"),
			c.String().EnforceFormat(pick(r, "email", "hostname", "ipv4", "ipv6", "url", "uuid", "date", "datetime")),
		))
	case 2:
		return maybeNull(r, pick(r,
			c.Integer(), c.Integer().Min(low).Max(low+20), c.Integer().ExclusiveMin(low).MultipleOf(3),
			c.Integer().Default(7).DefaultOnNull(), c.IntegerEnum(1, 2, 30), c.Integer().Quoted(), c.Integer().EnforceFormat("int32"),
		))
	case 3:
		return pick(r,
			maybeNull(r, pick(r, c.Number(), c.Number().Min(float64(low)).ExclusiveMax(12.5))),
			maybeNull(r, pick(r, c.Decimal(), c.Decimal().Min("0.01").Default("19.90"), c.Decimal().MultipleOf("0.25"), c.Decimal().Quoted())),
		)
	case 4:
		return maybeNull(r, pick(r, c.Date(), c.DateTime(), c.Time(), c.UUID()))
	}
	return pick(r, maybeNull(r, pick(r, c.Boolean(), c.Literal("on"), c.Literal(3), c.Literal(true))), c.Type(c.Binary()))
}
