package middleware_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/url"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
)

// A fieldKind is a type with its Go type and some spellings. The first of each list
// is valid, and the others may or may not be.
type fieldKind struct {
	declared     c.Type
	goType       reflect.Type
	texts, jsons []string
	isBodyOnly   bool
}

var fieldKinds = []fieldKind{
	{c.Integer().Max(100), reflect.TypeFor[int](), []string{"5", "7", "+7", "010", "1e1", "", "999"}, []string{"6", "8", "2.0", "999", "null"}, false},
	{c.Integer().Max(100).Nullable(), reflect.TypeFor[*int](), []string{"5", "null", "", "999"}, []string{"6", "null", "999"}, false},
	{c.Number().Min(0), reflect.TypeFor[float64](), []string{"1.5", ".5", "-1", "NaN"}, []string{"2.5", "1e2", "-1"}, false},
	{c.String().Max(4), reflect.TypeFor[string](), []string{"ab", "a;b", "a b", "é", "%41", "a/b", "far too long"}, []string{`"cd"`, `"é"`, `"\u0041"`, `"far too long"`}, false},
	{c.Enum("new", "old"), reflect.TypeFor[string](), []string{"new", "old", "", "admin"}, []string{`"old"`, `"new"`, `"admin"`}, false},
	{c.Boolean(), reflect.TypeFor[bool](), []string{"true", "0", "1", "yes", "T"}, []string{"true", "false"}, false},
	{c.Array(c.Integer().Max(9)).Comma(), reflect.TypeFor[[]int](), []string{"1", "2", "3,4", "", "999"}, []string{"[5,6]", "[]", "[999]"}, false},
	{c.Object(c.Field("name", c.String().Max(4)), c.Optional("trusted", c.Boolean()).ReadOnly()).IgnoreUnknown(), reflect.TypeFor[payee](),
		[]string{`{"name":"t"}`}, []string{`{"name":"é"}`, `{"name":"a","trusted":true}`, `{"name":"a","NAME":"far too long"}`}, true},
}

// A randomField is one field of a made-up input.
type randomField struct {
	fieldKind
	name  string
	place c.Place
}

// A randomInput has a struct whose every field Bind may fill from every place.
type randomInput struct {
	*rand.Rand
	method string
	fields []randomField
	parts  []action.Part
	goType reflect.Type
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func newRandomInput(seed uint64) *randomInput {
	in := &randomInput{Rand: rand.New(rand.NewPCG(seed, 1))}
	in.method = pick(in.Rand, "GET", "DELETE", "POST", "PUT")
	var goFields []reflect.StructField
	for i, name := range []string{"id", "size", "kind", "mark"}[:2+in.IntN(3)] {
		field := randomField{pick(in.Rand, fieldKinds...), name, pick(in.Rand, c.Query, c.Query, c.Header, c.Body, c.Body, c.Body)}
		switch hasBody := strings.HasPrefix(in.method, "P"); {
		case i == 0:
			field.fieldKind, field.place = pick(in.Rand, fieldKinds[0], fieldKinds[3]), c.Path
		case !hasBody && (field.place == c.Body || field.isBodyOnly):
			field.fieldKind, field.place = pick(in.Rand, fieldKinds[:len(fieldKinds)-1]...), c.Query
		case field.isBodyOnly:
			field.place = c.Body
		}
		member := c.Optional(name, field.declared).In(field.place)
		if field.place == c.Path || in.IntN(5) == 0 {
			member = c.Field(name, field.declared).In(field.place)
		}
		tag := strings.ReplaceAll(`json:"@" param:"@" query:"@" form:"@" xml:"@"`, "@", name)
		goFields = append(goFields, reflect.StructField{Name: strings.ToUpper(name), Type: field.goType, Tag: reflect.StructTag(tag)})
		in.fields, in.parts = append(in.fields, field), append(in.parts, member)
	}
	in.parts = append(in.parts, pick[action.Part](in.Rand, action.IgnoreUnknown(), action.IgnoreUnknownQuery(), action.RejectUnknown()))
	in.goType = reflect.StructOf(goFields)
	return in
}

// spelling favours the one that is valid.
func (in *randomInput) spelling(of []string) string {
	return pick(in.Rand, of[0], pick(in.Rand, of...))
}

type sentPair struct{ key, text, json string }

// pairs returns keys for one place: mostly its own, and some that belong elsewhere,
// are in another case, have brackets or come twice.
func (in *randomInput) pairs(place c.Place, strayOneIn int) (pairs []sentPair) {
	for _, field := range in.fields {
		add := func(key string) {
			pairs = append(pairs, sentPair{key, in.spelling(field.texts), in.spelling(field.jsons)})
		}
		if field.place == place && in.IntN(5) > 0 {
			add(field.name)
		}
		if in.IntN(strayOneIn) == 0 {
			add(pick(in.Rand, field.name, field.name, strings.ToUpper(field.name), field.name+"[]", strings.NewReplacer("s", "\u017f", "k", "\u212a").Replace(field.name)))
		}
	}
	return pairs
}

func joinPairs(pairs []sentPair, separator string, spell func(sentPair) string) string {
	spelled := make([]string, len(pairs))
	for i, pair := range pairs {
		spelled[i] = spell(pair)
	}
	return strings.Join(spelled, separator)
}

func asForm(pairs []sentPair) string {
	return joinPairs(pairs, "&", func(p sentPair) string {
		return url.QueryEscape(p.key) + "=" + strings.ReplaceAll(url.QueryEscape(p.text), "%3B", ";")
	})
}

func (in *randomInput) request() ask {
	a := ask{line: in.method + " /" + url.PathEscape(cmp.Or(in.spelling(in.fields[0].texts), "1")) + "?" + asForm(in.pairs(c.Query, 12)), chunked: in.IntN(4) == 0}
	for _, pair := range in.pairs(c.Header, 12) {
		a.headers = append(a.headers, pair.key, pair.text)
	}
	strayOneIn := 2 // the contract does not look at the body of a GET or a DELETE
	if strings.HasPrefix(in.method, "P") {
		strayOneIn = 12
	}
	pairs := in.pairs(c.Body, strayOneIn)
	asJSON := "{" + joinPairs(pairs, ",", func(p sentPair) string { return `"` + p.key + `":` + p.json }) + "}"
	switch in.IntN(8) {
	case 0:
		a.contentType, a.body = formType, asForm(pairs)
	case 1:
		var parts []part
		for _, pair := range pairs {
			parts = append(parts, part{name: pair.key, content: pair.text})
		}
		a.contentType, a.body = multipartBody(parts...)
	case 2:
		a.contentType, a.body = "text/xml", "<in>"+joinPairs(pairs, "", func(p sentPair) string { return fmt.Sprintf("<%s>%s</%[1]s>", p.key, p.text) })+"</in>"
	case 3:
		a.contentType, a.body = jsonType+"; charset=iso-8859-1", strings.ReplaceAll(asJSON, "é", "\xe9")
	case 4:
		a.chunked = false
	default:
		a.contentType, a.body = jsonType, asJSON
	}
	return a
}

// compare fails the test unless Bind refuses, or gives what was checked.
func (in *randomInput) compare(t *testing.T, mustBind bool) ordinaryHandler {
	return func(c call) error {
		bound, checked := reflect.New(in.goType).Interface(), reflect.New(in.goType).Interface()
		if err := c.bind(bound); err != nil {
			if mustBind && strings.HasPrefix(in.method, "P") && in.hasBody() {
				t.Errorf("the checked binder refuses: %v", err)
			}
			return err
		}
		values, _ := json.Marshal(c.params())
		if err := json.Unmarshal(values, checked); err != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(bound, checked) {
			got, _ := json.Marshal(bound)
			t.Errorf("Bind gives %s, and the check %s", got, values)
		}
		return nil
	}
}

func (in *randomInput) hasBody() bool {
	return slices.ContainsFunc(in.fields, func(f randomField) bool { return f.place == c.Body })
}

func TestBindNeverSeesOtherValuesThanWereChecked(t *testing.T) {
	const contracts, requests = 150, 40
	for _, tc := range []struct {
		on            router
		checkedBinder bool
	}{{echoV4, false}, {echoV5, false}, {echoV4, true}, {echoV5, true}, {netHTTP, true}} {
		t.Run(fmt.Sprintf("%s/checkedBinder=%t", tc.on, tc.checkedBinder), func(t *testing.T) {
			compared := 0
			for seed := range uint64(contracts) {
				in, s := newRandomInput(seed), newSite(tc.on, newAPI())
				if tc.checkedBinder {
					s.useBinder()
				}
				add := pick(in.Rand, s.ordinary, s.attached)
				add(in.method+" /{id}", action.New(things, "random", action.Input(in.parts...)), in.compare(t, tc.checkedBinder))
				s.check(t)
				for range requests {
					a := in.request()
					r := newRequest(a.line, a.contentType, a.body, a.headers...)
					if a.chunked {
						r.ContentLength = -1
					}
					answer := do(s, r)
					if t.Failed() || answer.Code >= http.StatusInternalServerError {
						t.Fatalf("seed %d, status %d: %s %q %s %q\n%s", seed, answer.Code, a.line, a.headers, a.contentType, a.body, s.log.take())
					}
					if answer.Code == http.StatusOK {
						compared++
					}
				}
			}
			t.Logf("%d of %d requests were bound", compared, contracts*requests)
			if compared < contracts*requests/5 {
				t.Error("that is too few to prove anything")
			}
		})
	}
}
