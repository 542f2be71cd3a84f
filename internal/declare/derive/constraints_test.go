package derive_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/derive"
)

// tagged returns the object for a struct whose field V has the type of a sample.
func tagged(sample any, tag string) c.Member {
	goType := reflect.StructOf([]reflect.StructField{
		{Name: "V", Type: reflect.TypeOf(sample), Tag: reflect.StructTag(`json:"v" ` + tag)},
		{Name: "Other", Type: reflect.TypeFor[string]()},
	})
	return c.Extend(decl.Hold(derive.FromTags(goType, derive.Options{})))
}

func TestRulesBecomeConstraints(t *testing.T) {
	const none = `'zero_if_none':true`
	for _, tc := range []struct {
		sample      any
		rules, want string
	}{
		{"", "", `'type':'string',` + none},
		{"", "required", `'type':'string','min':1`},
		{"", "max=3", `'type':'string','max':3,` + none},
		{"", "gt=2,lt=9,min=1", `'type':'string','min':3,'max':8`},
		{"", "len=2", `'type':'string','min':2,'max':2`},
		{"", "omitempty,min=1,max=3", `'type':'string','max':3,` + none},
		{"", "omitempty,min=2", `'type':'union','variants':[{'type':'string','min':2},{'type':'string','enum':['']}],` + none},
		{"", "min=2,omitempty", `'type':'string','min':2`},
		{"", "oneof=a bb ccc a,max=2", `'type':'string','enum':['a','bb']`},
		{"", "omitempty,oneof=a b", `'type':'string','enum':['a','b',''],` + none},
		{"", "eq=a|eq=b", `'type':'string','enum':['a','b']`},
		{"", "uuid,startswith=a.", `'type':'string','format':'uuid','enforce_format':true,'pattern':'^a\\.'`},
		{"", "omitempty,ascii", `'type':'string','pattern':'^[\\x00-\\x7f]*$',` + none},
		{new(""), "required", `'type':'string'`},
		{new(""), "min=1", `'type':'string','min':1`},
		{new(""), "omitempty,min=1", `'type':'string','min':1,'nullable':true,` + none},
		{new(""), "omitzero,min=1", `'type':'string','nullable':true,` + none},
		{0, "required", `'type':'union','variants':[{'type':'integer','min':1},{'type':'integer','max':-1}]`},
		{0, "required,gte=0", `'type':'integer','min':1`},
		{0, "omitempty,min=1,max=0x10", `'type':'integer','min':0,'max':16,` + none},
		{0, "omitempty,min=2", `'type':'union','variants':[{'type':'integer','min':2},{'type':'integer','min':0,'max':0}],` + none},
		{0, "omitempty,oneof=3 5", `'type':'integer','enum':[3,5,0],` + none},
		{uint8(0), "required,max=999", `'type':'integer','min':1,'max':255`},
		{time.Second, "min=1ms", `'type':'integer','min':1000000`},
		{0.0, "gt=0,lte=1.5", `'type':'number','exclusive_min':0,'max':1.5`},
		{0.0, "omitempty,gt=0", `'type':'number','min':0,` + none},
		{float32(0), "max=0.1", `'type':'number','max':0.1,` + none},
		{decimal.Zero, "required,gte=0.10", `'type':'decimal','min':0.10,'quoted':true,'quotes_optional':true`},
		{false, "required", `'type':'literal','value':true`},
		{[]int{}, "required,unique,dive,gt=0", `'type':'array','unique':true,'of':{'type':'integer','min':1}`},
		{[]int{}, "omitempty,min=1,dive,gt=0", `'type':'array','min':1,'nullable':true,'of':{'type':'integer','min':1},` + none},
		{[]byte{}, "max=4", `'type':'binary','max':4,` + none},
		{map[string]int{}, "min=1,dive,lt=0", `'type':'record','min':1,'of':{'type':'integer','max':-1}`},
		{map[string]int{}, "required,dive,keys,alpha,endkeys,lt=0", `'type':'record','key_pattern':'^[a-zA-Z]+$','of':{'type':'integer','max':-1}`},
		{c.Opt[string]{}, "", `'type':'string','optional':true,'nullable':true`},
		{c.Opt[string]{}, "min=1", `'type':'string','optional':true,'min':1`},
		{c.Opt[string]{}, "required", `'type':'string','min':1`},
		{c.Opt[string]{}, "omitnil,min=1", `'type':'string','optional':true,'nullable':true,'min':1`},
	} {
		for _, key := range []string{"validate", "binding"} {
			t.Run(fmt.Sprintf("%T %s", tc.sample, tc.rules), func(t *testing.T) {
				got := inputOf(t, "POST /", tagged(tc.sample, fmt.Sprintf("%s:%q", key, tc.rules))).Get("shape").Get("v")
				wantJSON(t, got.With("in", nil), "{"+tc.want+"}")
			})
		}
	}
}

func TestDefaultsExamplesAndDocs(t *testing.T) {
	for _, tc := range []struct {
		sample         any
		tag, key, want string
	}{
		{"", `default:"12"`, "default", `'12'`},
		{"", `default:""`, "default", `''`},
		{0, `default:"20" validate:"required"`, "default", `20`},
		{0, `form:"v,default=3"`, "default", `3`},
		{new(true), `default:"true"`, "default", `true`},
		{time.Second, `default:"1.5s"`, "default", `1500000000`},
		{[]string{}, `default:"a, b"`, "default", `['a','b']`},
		{[]int{}, `example:"[1,2]"`, "example", `[1,2]`},
		{map[string]int{}, `example:"{\"a\":1}"`, "example", `{'a':1}`},
		{time.Time{}, `example:"2024-02-29T12:00:00Z"`, "example", `'2024-02-29T12:00:00Z'`},
		{"", `doc:"A name"`, "description", `'A name'`},
	} {
		t.Run(tc.tag, func(t *testing.T) {
			wantJSON(t, inputOf(t, "POST /", tagged(tc.sample, tc.tag)).Get("shape").Get("v").Get(tc.key), tc.want)
		})
	}
	if got := inputOf(t, "POST /", tagged(decimal.Zero, `default:"19.90"`)).Get("shape").Get("v").Get("default"); got.Text != "19.90" {
		t.Errorf("the default 19.90 became %s", got)
	}
}

type ownParam int

func (*ownParam) UnmarshalParam(string) error { return nil }

func TestWhatIsNotUnderstoodIsAMistake(t *testing.T) {
	for _, tc := range []struct {
		sample    any
		tag, want string
	}{
		{"", `validate:"required,slug"`, `V: the rule "slug" is not known`},
		{"", `validate:"email|slug"`, `"email|slug" is not known`},
		{"", `validate:"required, min=1"`, `" min=1" is not known`},
		{"", `validate:"required,"`, `the rule "" is not known`},
		{"", `validate:"min=many"`, `"min=many" needs a number`},
		{"", `validate:"min=3,max=2"`, "no value passes"},
		{"", `validate:"contains"`, "needs some text"},
		{"", `validate:"dive"`, "needs a slice"},
		{"", `validate:"eqfield=Others"`, `names "Others"`},
		{"", `validate:"required_if=Other"`, "needs a value after each field"},
		{"", `validate:"required_with"`, "names no field"},
		{0, `validate:"gtfield=Other"`, "compares int with string"},
		{0, `validate:"email"`, "does not apply to int"},
		{0, `validate:"oneof=1 x"`, `lists "x"`},
		{uint(0), `validate:"min=-1"`, "needs a number that suits uint"},
		{0.0, `validate:"max=Inf"`, "needs a number"},
		{true, `validate:"min=1"`, "does not apply to bool"},
		{[]string{}, `validate:"email"`, "does not apply to []string"},
		{[][]int{}, `validate:"unique"`, "can't compare"},
		{[]int{}, `validate:"dive,keys,min=1,endkeys"`, "needs a map"},
		{map[string]int{}, `validate:"dive,keys,min=1"`, `"endkeys" after it`},
		{0, `default:"many"`, `the default "many" is no int`},
		{0, `default:"0" validate:"min=1"`, "breaks its own type"},
		{time.Time{}, `query:"v" format:"15:04"`, "the format tag"},
		{ownParam(0), `query:"v"`, "in another by UnmarshalParam"},
		{make(chan int), ``, "FromTags has no type for chan int"},
	} {
		err := apiOf("POST /", action.Input(tagged(tc.sample, tc.tag))).Check()
		if err == nil || !strings.Contains(err.Error(), tc.want) {
			t.Errorf("%T %s: want %q, got %v", tc.sample, tc.tag, tc.want, err)
		}
	}
}
