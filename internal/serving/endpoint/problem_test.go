package endpoint

import (
	"encoding/json"
	"reflect"
	"testing"

	"github.com/stipule-go/stipule/errors"
)

// filled sets every field that has JSON, so that one which is added later is missed here.
func filled[T any](text string, boxed any) (value T) {
	var fill func(v reflect.Value)
	fill = func(v reflect.Value) {
		switch {
		case v.Type() == reflect.TypeFor[json.Number]():
			v.SetString("-1.5e3")
		case v.Kind() == reflect.String:
			v.SetString(text)
		case v.Kind() == reflect.Int:
			v.SetInt(7)
		case v.Kind() == reflect.Bool:
			v.SetBool(true)
		case v.Kind() == reflect.Slice:
			v.Set(reflect.MakeSlice(v.Type(), 2, 2))
			fill(v.Index(0))
		case v.Kind() == reflect.Struct:
			for i := range v.NumField() {
				fill(v.Field(i))
			}
		case v.Type().NumMethod() == 0:
			v.Set(reflect.ValueOf(boxed))
		}
	}
	fill(reflect.ValueOf(&value).Elem())
	return value
}

func TestAProblemIsWrittenAsEncodingJSONWritesIt(t *testing.T) {
	problems := []errors.Problem{{}, {Issues: []errors.Issue{}}}
	for _, text := range []string{"plain", "", "<", ">", "&", "\"\\\n\x00\xff\u2028é"} {
		for _, boxed := range []any{text, 0, []string{text}, []string(nil), []json.Number{"1"}, json.Number("2"), false, map[string]int{text: 1}} {
			problems = append(problems, filled[errors.Problem](text, boxed))
		}
	}
	for _, problem := range problems {
		want, err := json.Marshal(problem)
		if got := problemJSON(&problem); err != nil || string(got) != string(want) {
			t.Errorf("got  %s\nwant %s, %v", got, want, err)
		}
	}
}

func TestIssuesWithoutJSONAreLeftOut(t *testing.T) {
	for _, meta := range []errors.Meta{{Actual: func() {}}, {Min: "1,2"}, {Max: "x"}} {
		got := problemJSON(&errors.Problem{Status: 400, Issues: []errors.Issue{{Meta: meta}}})
		if want := `{"title":"","status":400,"layer":"","issues":[],"truncated":true}`; string(got) != want {
			t.Errorf("got %s", got)
		}
	}
}
