package compat

import (
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"net/url"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/stipule-go/stipule/internal/declare/derive"
	"github.com/stipule-go/stipule/internal/testkit/reflected"
)

var structs = flag.Uint64("structs", 500, "how many random structs each place gets")

// A scalar is a Go type with rules for it, and values that lie around their edges.
type scalar struct {
	goType        reflect.Type
	rules, values []string
}

var (
	integerRules = strings.Split("min=1;min=0;min=3;max=5;max=0;gt=0;gte=2;lt=5;lte=100;len=3;eq=0;ne=3;oneof=1 3 5;oneof=0 2;noneof=1 2;"+
		"eq=1|gt=4;lt=2|eq=5;numeric;port;latitude;isdefault", ";")
	integers = strings.Fields("0 0 1 2 3 4 5 6 -1 91 100 101 127 128 255 256 65536")
	texts    = []string{
		`""`, `""`, `"a"`, `"ab"`, `"abc"`, `"red"`, `"RED"`, `"dark blue"`, `"é"`, `"日本語"`, `"12"`, `"-1.5"`, `"abcdef"`, `" "`, `"null"`,
		`"a@b.co"`, `"https://a.example"`, `"2024-02-29"`, `"6ba7b810-9dad-11d1-80b4-00c04fd430c8"`,
	}
	scalars = []scalar{
		{reflect.TypeFor[string](), strings.Split("min=2;min=0;max=3;max=0;len=3;gt=1;lt=3;gte=1;lte=6;eq=ab;ne=a;oneof=red a 'dark blue';"+
			"oneofci=red ab;noneof=a ab;alpha;alphanum;alphaunicode;numeric;ascii;lowercase;uppercase;email;url;uuid;contains=b;excludes=c;"+
			"startswith=a;endsnotwith=c;excludesall=e1;datetime=2006-01-02;email|url;len=0|min=3;eq=|alpha;isdefault", ";"), texts},
		{reflect.TypeFor[int](), integerRules, integers},
		{reflect.TypeFor[int8](), integerRules, integers},
		{reflect.TypeFor[uint8](), integerRules, integers},
		{reflect.TypeFor[uint64](), integerRules, integers},
		{reflect.TypeFor[float64](), strings.Fields("min=0.1 max=2.5 gt=0 lt=0 gte=-1 lte=0 eq=2.5 ne=0.1 longitude lt=0|gt=2"), strings.Fields("0 0.1 0.09 2.5 2.51 -1 -1.5 3 180.5")},
		{reflect.TypeFor[float32](), strings.Fields("min=0.1 max=0.1 gt=0.1 lt=2.5"), strings.Fields("0 0.1 0.09 0.11 2.5 -1")},
		{reflect.TypeFor[bool](), strings.Fields("eq=true eq=false ne=true boolean"), []string{"true", "false"}},
		{reflect.TypeFor[time.Time](), []string{"gt", "lte"}, []string{`"2001-02-03T04:05:06Z"`, `"2999-01-01T00:00:00+01:00"`, `"0001-01-01T00:00:00Z"`, `"soon"`}},
		{reflect.TypeFor[uuid.UUID](), []string{"uuid", "uuid4"}, []string{
			`"00000000-0000-0000-0000-000000000000"`, `"6ba7b810-9dad-11d1-80b4-00c04fd430c8"`, `"3fa85f64-5717-4562-b3fc-2c963f66afa6"`, `"x"`,
		}},
	}
	collectionRules = strings.Fields("min=1 min=2 max=2 max=0 len=2 gt=0 lt=2 ne=1 len=0|len=2")
	presenceRules   = strings.Fields("required required required omitempty omitempty omitempty omitnil omitzero")
	comparisons     = strings.Fields("eqfield nefield gtfield gtefield ltfield ltefield eqcsfield gtcsfield")
	conditions      = strings.Fields("required_with required_without required_with_all required_without_all excluded_with excluded_without " +
		"excluded_with_all excluded_without_all")
)

// A shape is a random Go type with its rules, and a maker of JSON for it.
type shape struct {
	goType reflect.Type
	rules  []string
	value  func() string
}

type maker struct {
	*rand.Rand
	place string // json, query or form
}

func pick[T any](m maker, choices []T) T { return choices[m.IntN(len(choices))] }

func (m maker) oneIn(n int) bool { return m.IntN(n) == 0 }

func (m maker) rules(choices []string) []string {
	var rules []string
	if !m.oneIn(3) {
		rules = append(rules, pick(m, presenceRules))
	}
	for range m.IntN(3) * min(1, len(choices)) {
		rules = append(rules, pick(m, choices))
	}
	if m.oneIn(8) {
		m.Shuffle(len(rules), func(i, j int) { rules[i], rules[j] = rules[j], rules[i] })
	}
	return rules
}

func (m maker) scalar() shape {
	s := scalars[max(0, m.IntN(len(scalars)+3)-3)] // strings are the most common
	return shape{s.goType, m.rules(s.rules), func() string { return pick(m, s.values) }}
}

func (m maker) shape(depth int) shape {
	var s shape
	switch choice := m.IntN(10); {
	case depth == 0 || choice < 6:
		s = m.scalar()
	case choice < 8 || m.place != "json":
		s = m.slice(depth)
	case choice < 9:
		s = m.record(depth)
	default:
		s = m.object(depth - 1)
		s.rules = m.rules(nil)
	}
	if m.oneIn(4) {
		s.goType = reflect.PointerTo(s.goType)
	}
	if value := s.value; m.place == "json" {
		s.value = func() string { return pick(m, []string{"null", value(), value(), value(), value(), value(), value()}) }
	}
	return s
}

func (m maker) slice(depth int) shape {
	item := m.shape(depth - 1)
	for item.goType.Kind() == reflect.Uint8 { // that slice would be base64
		item = m.shape(depth - 1)
	}
	s := shape{goType: reflect.SliceOf(item.goType), rules: m.rules(collectionRules)}
	if kind := item.goType.Kind(); (kind == reflect.String || kind == reflect.Int) && m.oneIn(2) {
		s.rules = append(s.rules, "unique")
	}
	if !m.oneIn(4) {
		s.rules = append(append(s.rules, "dive"), item.rules...)
	}
	s.value = func() string {
		var items []string
		for range m.IntN(4) {
			items = append(items, item.value())
		}
		return "[" + strings.Join(items, ",") + "]"
	}
	return s
}

func (m maker) record(depth int) shape {
	item := m.shape(depth - 1)
	s := shape{goType: reflect.MapOf(reflect.TypeFor[string](), item.goType), rules: m.rules(collectionRules)}
	switch m.IntN(4) {
	case 0:
	case 1:
		s.rules = append(append(s.rules, "dive,keys,min=2,endkeys"), item.rules...)
	default:
		s.rules = append(append(s.rules, "dive"), item.rules...)
	}
	s.value = func() string {
		var members []string
		for _, key := range []string{"ab", "cd", "e"}[:m.IntN(4)] {
			members = append(members, fmt.Sprintf("%q:%s", key, item.value()))
		}
		return "{" + strings.Join(members, ",") + "}"
	}
	return s
}

func (m maker) object(depth int) shape {
	shapes := []shape{m.shape(depth)}
	if m.oneIn(2) {
		shapes = append(shapes, m.related(shapes[0], depth))
	}
	var fields []reflect.StructField
	for i, s := range shapes {
		tag := fmt.Sprintf(`%s:"f%d" validate:%q`, m.place, i, strings.Join(s.rules, ","))
		fields = append(fields, reflect.StructField{Name: fmt.Sprint("F", i), Type: s.goType, Tag: reflect.StructTag(tag)})
	}
	return shape{goType: reflect.StructOf(fields), value: func() string {
		var members []string
		for i, s := range shapes {
			if !m.oneIn(4) {
				members = append(members, fmt.Sprintf(`"f%d":%s`, i, s.value()))
			}
		}
		return "{" + strings.Join(members, ",") + "}"
	}}
}

// related returns a second field, which often has a rule that names the first.
func (m maker) related(first shape, depth int) shape {
	s, kind := m.shape(depth), first.goType.Kind()
	if kind == reflect.Pointer {
		kind = first.goType.Elem().Kind()
	}
	isOrdered := kind == reflect.String || kind == reflect.Int || kind == reflect.Float64
	switch choice := m.IntN(4); {
	case choice == 0:
		s.rules = append([]string{pick(m, conditions) + "=F0"}, s.rules...)
	case choice == 1 && isOrdered:
		condition := pick(m, strings.Fields("required_if required_unless excluded_if excluded_unless"))
		value := map[bool]string{true: "a", false: "0"}[kind == reflect.String]
		s.rules = append([]string{condition + "=F0 " + value}, s.rules...)
	case isOrdered || first.goType == reflect.TypeFor[time.Time]():
		s = first
		s.rules = append(m.rules(nil), pick(m, comparisons)+"=F0"+pick(m, []string{"", "", "|isdefault"}))
	}
	return s
}

// asText spells the JSON of a flat object as a query. It leaves out empty text,
// which has rules of its own.
func asText(object string) string {
	var members map[string]any
	decoder := json.NewDecoder(strings.NewReader(object))
	decoder.UseNumber()
	_ = decoder.Decode(&members)
	query := url.Values{}
	for key, value := range members {
		items, isList := value.([]any)
		if !isList {
			items = []any{value}
		}
		for _, item := range items {
			if text := fmt.Sprint(item); strings.TrimSpace(text) != "" {
				query.Add(key, text)
			}
		}
	}
	return query.Encode()
}

func (m maker) request(object string) request {
	switch m.place {
	case "query":
		return request("GET /?" + asText(object))
	case "form":
		return request("POST / " + asText(object))
	}
	return request("POST / " + object)
}

func TestRandomStructsAgreeWithBindAndTheValidator(t *testing.T) {
	for _, place := range []string{"json", "query", "form"} {
		t.Run(place, func(t *testing.T) {
			var counts tally
			for seed := uint64(0); seed < *structs && counts.disagreements < 10; seed++ {
				counts.compare(t, maker{rand.New(rand.NewPCG(seed, 1)), place})
			}
			t.Logf("%+v", counts)
			if total := counts.accepted + counts.refused; counts.accepted < total/5 || counts.refused < total/5 || counts.contradictory > int(*structs)/4 {
				t.Errorf("the samples are one-sided: %+v", counts)
			}
		})
	}
}

type tally struct{ accepted, refused, panics, contradictory, disagreements int }

func (n *tally) compare(t *testing.T, m maker) {
	method, depth := "POST", 1
	switch m.place {
	case "query":
		method = "GET"
	case "json":
		depth = 2
	}
	object := m.object(depth)
	ours, err := reflected.New(method, "/", derive.FromTags(object.goType, derive.Options{}), object.goType)
	if err != nil && (strings.Contains(err.Error(), "no value passes") || strings.Contains(err.Error(), "no array meets")) {
		n.contradictory++
		return
	}
	if err != nil {
		n.disagreements++
		t.Errorf("%s\n%v", object.goType, err)
		return
	}
	theirs := newReference(method, "/", object.goType)
	for range 40 {
		req := m.request(object.value())
		want := theirs.send(req)
		value, answer := ours.Read(req.build())
		switch got := (outcome{value, answer.Body.String()}); {
		case answer.Code >= 500, !theirs.panicked && !got.equals(want):
			n.disagreements++
			t.Errorf("%s\n%s\n got  %v\n want %v", object.goType, req, got, want)
			return
		case theirs.panicked:
			n.panics++
		case value == nil:
			n.refused++
		default:
			n.accepted++
		}
	}
}
