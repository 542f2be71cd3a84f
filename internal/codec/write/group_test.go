package write_test

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

// A level counts as zero at -1.
type level int

func (l level) IsZero() bool { return l == -1 }

func TestWhichFieldsAreLeftOut(t *testing.T) {
	type sparse struct {
		Size  float64    `json:"size,omitempty"`
		Level level      `json:"level,omitzero"`
		Data  []byte     `json:"data,omitempty"`
		At    *time.Time `json:"at,omitzero"`
		Count *int       `json:"count"`
		Note  *string    `json:"note"`
		Flag  bool       `json:"flag,omitempty"`
	}
	pair := codectest.Of[sparse](t, c.Object(
		c.Optional("size", c.Number()), c.Optional("level", c.Integer()), c.Optional("data", c.Binary()), c.Optional("at", c.DateTime()),
		c.Optional("count", c.Integer()), c.Optional("note", c.String().Nullable()), c.Optional("flag", c.Boolean()),
	).MaxKeys(4))
	pair.Writes(sparse{}, `{"level":0,"note":null}`)
	pair.Writes(sparse{Size: math.Copysign(0, -1), Level: -1, Data: []byte{}, At: &time.Time{}, Count: new(0)}, `{"count":0,"note":null}`)
	pair.Writes(sparse{Size: 1, Note: new(""), Flag: true}, `{"size":1,"level":0,"note":"","flag":true}`)
	pair.WritesBroken(sparse{Size: 1, Count: new(1), Flag: true}, `{"size":1,"level":0,"count":1,"note":null,"flag":true}`, "array_too_large")
}

func TestAnObjectOfSeveralGroups(t *testing.T) {
	var (
		parts  []action.Part
		fields []reflect.StructField
	)
	for i := range 130 {
		parts = append(parts, c.Optional(fmt.Sprint("f", i), c.Integer()))
		fields = append(fields, reflect.StructField{Name: fmt.Sprint("F", i), Type: reflect.TypeFor[int](), Tag: `json:",omitempty"`})
	}
	value := reflect.New(reflect.StructOf(fields))
	var members []string
	for _, i := range []int{63, 64, 127, 129} {
		value.Elem().Field(i).SetInt(int64(i))
		members = append(members, fmt.Sprintf(`"f%d":%[1]d`, i))
	}
	writer, mismatches := codec.NewWriter(codectest.Action(t, action.Output(parts...)).Success().Block, value.Type().Elem())
	if mismatches != nil {
		t.Fatal(mismatches)
	}
	if got := writer.Write(value.Interface()).Body; string(got) != "{"+strings.Join(members, ",")+"}" {
		t.Errorf("got %s", got)
	}
}
