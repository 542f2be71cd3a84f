package middleware_test

import (
	"fmt"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"

	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/names"
	"github.com/stipule-go/stipule/internal/testkit/testapi"
	"github.com/stipule-go/stipule/internal/tools/generate"
	"github.com/stipule-go/stipule/internal/tools/probe"
)

// A handler's Go type can't be made at run time, so the typed side of these
// properties goes to the codec, which is what Handle does with that type.

const randomAPIs = 150

func forRandomAPIs(t *testing.T, test func(t *testing.T, act *model.Action, g *generate.Generator, handler func() http.Handler)) {
	for seed := range uint64(randomAPIs) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			api := testapi.Random(seed)
			resolved, err := registry.Model(api)
			if err != nil {
				t.Fatal(err)
			}
			test(t, resolved.Actions[0], generate.New(resolved, model.Input, seed), func() http.Handler { return echoingAPI(t, api) })
		})
	}
}

func typePair[T any]() [2]reflect.Type {
	return [2]reflect.Type{reflect.TypeFor[T](), reflect.TypeFor[c.Opt[T]]()}
}

var scalarTypes = map[model.Kind][2]reflect.Type{
	model.String: typePair[string](), model.Integer: typePair[int](), model.Number: typePair[float64](),
	model.Decimal: typePair[decimal.Decimal](), model.Boolean: typePair[bool](), model.Date: typePair[c.LocalDate](),
	model.DateTime: typePair[time.Time](), model.Time: typePair[c.LocalTime](), model.UUID: typePair[uuid.UUID](), model.Binary: typePair[[]byte](),
}

// goTypeOf returns the Go type that a user would write for t. What reflect can't
// build, a recursive struct or an Opt of a struct, is an Opt of any.
func goTypeOf(t *model.Type, optional bool, depth int) reflect.Type {
	base, nullable := t.Base(), t.HoldsNull()
	if pair, isScalar := scalarTypes[base.Kind]; isScalar {
		if optional || nullable {
			return pair[1]
		}
		return pair[0]
	}
	var goType reflect.Type
	var fields []reflect.StructField
	switch {
	case depth > 5 || optional && nullable || base.Kind == model.Literal || base.Kind == model.Unknown:
		return reflect.TypeFor[c.Opt[any]]()
	case base.Kind == model.Array:
		goType = reflect.SliceOf(goTypeOf(base.Of, false, depth+1))
	case base.Kind == model.Record:
		goType = reflect.MapOf(reflect.TypeFor[string](), goTypeOf(base.Of, false, depth+1))
	default:
		for _, field := range base.Fields {
			fields = append(fields, reflect.StructField{Name: names.Pascal(field.Name), Type: goTypeOf(field.Type, field.Optional, depth+1)})
		}
		for i, variant := range base.Variants {
			inner := goTypeOf(variant.Value().Base(), false, depth+1)
			if strings.HasPrefix(inner.Name(), "Opt[") {
				inner = inner.Field(0).Type
			}
			if inner.Kind() != reflect.Pointer {
				inner = reflect.PointerTo(inner)
			}
			fields = append(fields, reflect.StructField{Name: fmt.Sprint("V", i), Type: inner, Tag: reflect.StructTag(`json:"` + variant.Tag + `"`)})
		}
		goType = reflect.StructOf(fields)
	}
	if optional || nullable {
		return reflect.PointerTo(goType)
	}
	return goType
}

// transcode reads a body into a Go type and writes it out again.
func transcoder(t *testing.T, act *model.Action, goType reflect.Type) func(body []byte) (written, issues string) {
	reader, inputMismatches := codec.NewReader(act.Input, goType, model.Input)
	writer, outputMismatches := codec.NewWriter(act.Success().Block, goType)
	if mismatches := slices.Concat(inputMismatches, outputMismatches); len(mismatches) > 0 {
		t.Fatal(mismatches)
	}
	return func(body []byte) (string, string) {
		value := reflect.New(goType).Interface()
		if issues, _ := reader.Read(&codec.Message{Body: codec.Part{JSON: body}}, &act.Limits, value); issues != nil {
			return "", fmt.Sprint(issues)
		}
		answer := writer.Write(value)
		defer answer.Release()
		if len(answer.Issues) > 0 {
			t.Errorf("%s was read, but can't be written: %v", body, answer.Issues)
		}
		return string(answer.Body), ""
	}
}

func TestTypedAndUntypedAgreeAndRoundTrip(t *testing.T) {
	valid, invalid := 0, 0
	forRandomAPIs(t, func(t *testing.T, act *model.Action, g *generate.Generator, _ func() http.Handler) {
		typed, untyped := transcoder(t, act, goTypeOf(act.Input.Object, false, 0)), transcoder(t, act, reflect.TypeFor[map[string]any]())
		variations := g.Variations(act.Input.Body)
		for range 20 {
			variations = append(variations, generate.Variation{Value: g.Value(act.Input.Body, generate.Random)})
		}
		for _, variation := range variations {
			body := variation.Value.Compact()
			written, issues := typed(body)
			if other, otherIssues := untyped(body); other != written || otherIssues != issues {
				t.Fatalf("%s\ntyped:   %s%s\nuntyped: %s%s", body, written, issues, other, otherIssues)
			}
			if issues != "" {
				invalid++
				continue
			}
			valid++
			if again, issues := typed([]byte(written)); again != written {
				t.Fatalf("%s\nwas written as %s\nand then as    %s%s", body, written, again, issues)
			}
		}
	})
	if t.Logf("%d valid and %d invalid bodies", valid, invalid); min(valid, invalid) < 10*randomAPIs {
		t.Error("too few to prove anything")
	}
}

// hasOneSpelling reports whether text can say v without a second reading. Plain
// unions and unknown can't tell 1 from "1", and free text has no null.
func hasOneSpelling(t *model.Type, v *jsontree.Value, isItem bool) bool {
	base := t.Base()
	switch {
	case base.Kind == model.Unknown, base.Kind == model.Union && base.Discriminator == nil:
		return false
	case v.Kind == jsonscan.Null:
		return !t.IsFreeText()
	case v.Kind == jsonscan.String && v.Text == "":
		return t.IsFreeText() && !isItem
	}
	for _, variant := range base.Variants {
		if v.Get(base.Discriminator.Wire).Text == variant.Tag {
			base = variant.Tagged.Base()
			break
		}
	}
	for _, field := range base.Fields {
		if value := v.Get(field.Wire); value != nil && !hasOneSpelling(field.Type, value, false) {
			return false
		}
	}
	return base.Of == nil || !slices.ContainsFunc(v.Items, func(item *jsontree.Value) bool { return !hasOneSpelling(base.Of, item, true) }) &&
		!slices.ContainsFunc(v.Members, func(m jsontree.Member) bool { return !hasOneSpelling(base.Of, m.Value, false) })
}

func TestJSONAndFormsAgree(t *testing.T) {
	compared := 0
	forRandomAPIs(t, func(t *testing.T, act *model.Action, g *generate.Generator, newHandler func() http.Handler) {
		handler, fields := newHandler(), probe.Fields(act.Input.Object.Fields)
		for range 20 {
			values := g.Value(fields, generate.Random)
			if !hasOneSpelling(fields, values, false) {
				continue
			}
			compared++
			var outcomes []string
			for _, mediaType := range act.Input.MediaTypes {
				r, err := probe.Render(act, values, mediaType).HTTP(t.Context(), "")
				if err != nil {
					t.Fatal(err)
				}
				outcomes = append(outcomes, outcome(do(handler, r)))
			}
			if len(outcomes) != 3 || len(slices.Compact(slices.Clone(outcomes))) != 1 || outcomes[0][0] != '{' {
				t.Fatalf("%s gives\n%s", values, strings.Join(outcomes, "\n"))
			}
		}
	})
	if t.Logf("%d values", compared); compared < 5*randomAPIs {
		t.Error("too few to prove anything")
	}
}
