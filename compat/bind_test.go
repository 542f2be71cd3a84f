package compat

import (
	"encoding/json"
	"fmt"
	"mime/multipart"
	"net/netip"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/guregu/null/v6"
	"github.com/shopspring/decimal"

	c "github.com/stipule-go/stipule/contract"
)

type address struct {
	Street string `json:"street" validate:"required"`
	Zip    string `json:"zip" validate:"omitempty,len=5,number"`
}

func TestABodyWithNestedStructs(t *testing.T) {
	type customer struct {
		Name     string    `json:"name,omitempty" validate:"required,max=3"`
		Age      uint8     `json:"age" validate:"omitempty,gte=18"`
		Home     address   `json:"home" validate:"omitempty"`
		Work     *address  `json:"work"`
		Former   []address `json:"former" validate:"dive"`
		Undived  []address `json:"undived"`
		Skipped  address   `json:"skipped" validate:"-"`
		Internal string    `json:"-"`
	}
	agree[customer](t, "POST /", `{}`, `{"name":""}`, `{"name":null}`, `{"name":"日本語"}`, `{"name":"four"}`,
		`{"name":"a","age":0}`, `{"name":"a","age":17}`, `{"name":"a","age":18}`, `{"name":"a","age":256}`, `{"name":"a","age":null}`,
		`{"name":"a","home":{}}`, `{"name":"a","home":{"street":""}}`, `{"name":"a","home":{"zip":"12345"}}`, `{"name":"a","home":null}`,
		`{"name":"a","work":null}`, `{"name":"a","work":{}}`, `{"name":"a","work":{"street":"b","zip":""}}`,
		`{"name":"a","former":[{}]}`, `{"name":"a","former":[null]}`, `{"name":"a","former":[]}`, `{"name":"a","undived":[{},null]}`,
		`{"name":"a","skipped":{"zip":"x"}}`)
}

func TestPathQueryAndBody(t *testing.T) {
	type Paging struct {
		Limit int `query:"per_page" validate:"omitempty,min=5,max=50"`
	}
	type search struct {
		Paging
		Shelf uuid.UUID `param:"shelf" json:"-" validate:"required"`
		Tags  []string  `query:"tag" validate:"max=2,dive,alpha"`
		Sort  string    `query:"sort" validate:"omitempty,oneof=asc desc"`
		Since time.Time `query:"since" format:"date"`
		Text  *string   `query:"q" validate:"omitempty,min=1"`
	}
	const shelf = "GET /6ba7b810-9dad-11d1-80b4-00c04fd430c8"
	agree[search](t, "GET /:shelf", "GET /x", "GET /00000000-0000-0000-0000-000000000000", shelf, shelf+"?per_page=0", shelf+"?per_page=",
		shelf+"?per_page=4", shelf+"?per_page=5", shelf+"?per_page=null", shelf+"?tag=a&tag=b", shelf+"?tag=a,b", shelf+"?sort=",
		shelf+"?sort=up", shelf+"?since=2024-02-29", shelf+"?since=2023-02-29", shelf+"?q=", shelf+"?q=null")

	type change struct {
		ID      int    `param:"id" json:"-" validate:"required"`
		OtherID int    `json:"id" form:"other"`
		Title   string `json:"title" form:"heading" validate:"required"`
	}
	agree[change](t, "PUT /:id", `PUT /0 {"title":"a"}`, `PUT /-1 {"title":"a","id":2}`, `PUT /1 heading=a&other=3`, `PUT /1 heading=`)
}

func TestComparisonsBetweenFields(t *testing.T) {
	type window struct {
		Start time.Time `json:"start"`
	}
	type signup struct {
		Password string     `json:"password"`
		Confirm  string     `json:"confirm" validate:"eqfield=Password"`
		Hint     string     `json:"hint" validate:"omitempty,fieldexcludes=Password"`
		Window   window     `json:"window"`
		End      *time.Time `json:"end" validate:"omitempty,gtfield=Window.Start"`
		Kind     string     `json:"kind"`
		Company  *string    `json:"company" validate:"required_if=Kind firm,omitempty,min=2"`
		Aliases  []string   `json:"aliases" validate:"dive,nefield=Kind"`
	}
	agree[signup](t, "POST /", `{}`, `{"password":"a"}`, `{"password":"a","confirm":"a"}`, `{"password":"a","confirm":"a","hint":"ba"}`,
		`{"end":"2024-01-01T00:00:00Z","window":{"start":"2024-01-01T01:00:00+01:00"}}`, `{"end":"2024-01-01T00:00:00Z"}`,
		`{"kind":"firm"}`, `{"kind":"firm","company":null}`, `{"kind":"firm","company":"a"}`, `{"kind":"firm","company":"ab"}`,
		`{"kind":"a","aliases":["b","a"]}`, `{"kind":"a","aliases":["b"]}`)
}

type Contact struct {
	Email string `json:"email" validate:"required,email"`
	Phone string `json:"phone"`
}

func TestAnEmbeddedPointerIsJudgedOnceItIsFilled(t *testing.T) {
	type person struct {
		*Contact
		Name string `json:"name"`
	}
	agree[person](t, "POST /", `{}`, `{"phone":"1"}`, `{"email":"a"}`, `{"email":"a@b.co"}`)
}

type folder struct {
	Name     string            `json:"name" validate:"required"`
	Children []*folder         `json:"children" validate:"unique=Name,dive"`
	Links    map[string]folder `json:"links"`
}

func TestRecursion(t *testing.T) {
	agree[folder](t, "POST /", `{"name":"a","children":[{"name":"b","children":[{}]}]}`, `{"name":"a","children":[null,{"name":"b"}]}`,
		`{"name":"a","children":[{"name":"b"},{"name":"b"}]}`, `{"name":"a","links":{"x":{"children":[{}]}}}`)
}

// A trimmed is judged after its own method has read it.
type trimmed string

func (s *trimmed) UnmarshalJSON(data []byte) error {
	var text string
	err := json.Unmarshal(data, &text)
	*s = trimmed(strings.TrimSpace(text))
	return err
}

// A level is a word on the wire, and a number to its rules.
type level int

func (l *level) UnmarshalText(text []byte) error {
	*l = level(len(text))
	return nil
}

// A span fills in an end that is not sent.
type span struct {
	From int `json:"from"`
	To   int `json:"to" validate:"required,gtefield=From"`
}

func (s *span) UnmarshalJSON(data []byte) error {
	type plain span
	s.To = 10
	return json.Unmarshal(data, (*plain)(s))
}

func TestTypesWithMethods(t *testing.T) {
	type values struct {
		Name  trimmed `json:"name" validate:"required,max=2"`
		Level level   `json:"level" validate:"omitempty,oneof=2 3"`
		Span  *span   `json:"span"`
	}
	agree[values](t, "POST /", `{}`, `{"name":" "}`, `{"name":" ab "}`, `{"name":"abc"}`, `{"name":"a","level":"x"}`, `{"name":"a","level":"xx"}`,
		`{"name":"a","level":""}`, `{"name":"a","span":{"from":3}}`, `{"name":"a","span":{"from":11}}`, `{"name":"a","span":null}`)
}

func TestRequiredOnEachKindOfType(t *testing.T) {
	type box[T any] struct {
		V T `json:"v" validate:"required"`
	}
	none := []request{`{}`, `{"v":null}`}
	agree[box[any]](t, "POST /", append(none, `{"v":false}`, `{"v":""}`, `{"v":{}}`)...)
	agree[box[json.RawMessage]](t, "POST /", `{}`, `{"v":0}`)
	agree[box[json.Number]](t, "POST /", append(none, `{"v":0}`, `{"v":"1.50"}`)...)
	agree[box[[]byte]](t, "POST /", append(none, `{"v":""}`, `{"v":"YQ=="}`)...)
	agree[box[decimal.Decimal]](t, "POST /", append(none, `{"v":0}`, `{"v":"1.5"}`)...)
	agree[box[null.String]](t, "POST /", append(none, `{"v":""}`, `{"v":"a"}`)...)
	agree[box[netip.Addr]](t, "POST /", append(none, `{"v":""}`, `{"v":"192.0.2.1"}`)...)
	agree[box[[2]int]](t, "POST /", append(none, `{"v":[0,0]}`, `{"v":[0,1]}`)...)
	agree[box[map[int]bool]](t, "POST /", append(none, `{"v":{}}`, `{"v":{"-1":true}}`, `{"v":{"a":true}}`)...)
	agree[box[struct{ A int }]](t, "POST /", append(none, `{"v":{}}`, `{"v":{"A":1}}`)...)
	agree[box[*bool]](t, "POST /", append(none, `{"v":false}`)...)
	agree[box[time.Duration]](t, "POST /", append(none, `{"v":0}`, `{"v":-5}`)...)
}

func TestTheStringOptionAndDurations(t *testing.T) {
	type values struct {
		ID   int64         `json:"id,string" validate:"required"`
		Rate float64       `json:"rate,string" validate:"omitempty,gt=1"`
		Wait time.Duration `json:"wait" validate:"lte=1ms"`
	}
	agree[values](t, "POST /", `{"id":"0"}`, `{"id":1}`, `{"id":"-1"}`, `{"id":"1","rate":"0"}`, `{"id":"1","rate":"1"}`, `{"id":"1","rate":"1.5"}`,
		`{"id":"1","wait":1000000}`, `{"id":"1","wait":1000001}`)
}

func TestAnAnyHoldsWhatEncodingJSONPutsThere(t *testing.T) {
	type values struct {
		Extra map[string]any `json:"extra"`
	}
	theirs, ours := newReference("POST", "/", reflect.TypeFor[values]()), served[values](t, "POST", "/", c.FromTags[values]())
	for _, req := range []request{`POST / {"extra":{"a":1,"b":[1.5,null,{"c":"d"}]}}`, `POST / {"extra":{"a":1e999}}`} {
		if got, want := ours(req), theirs.send(req); !reflect.DeepEqual(got.value, want.value) {
			t.Errorf("%s: got %#v, want %#v", req, got.value, want.value)
		}
	}
}

// A day has the text methods of its time, which Bind passes over for UnmarshalParam.
type day struct{ time.Time }

func (d *day) UnmarshalParam(text string) (err error) {
	d.Time, err = time.Parse("02.01.2006", text)
	return err
}

type commaList []string

func (l *commaList) UnmarshalParam(text string) error {
	*l = strings.Split(text, ",")
	return nil
}

func TestTypesWithUnmarshalParam(t *testing.T) {
	type filter struct {
		From  day       `query:"from" validate:"required"`
		Until *day      `query:"until"`
		Skip  []day     `query:"skip"`
		Tags  commaList `query:"tags" validate:"max=2,dive,alpha"`
	}
	const from = "GET /?from=29.02.2024"
	agree[filter](t, "GET /", "GET /", "GET /?from=2024-02-29T00:00:00Z", from, from+"&until=01.03.2024", from+"&skip=01.03.2024&skip=02.03.2024",
		from+"&skip=x", from+"&tags=a,b", from+"&tags=a,b,c", from+"&tags=a,1")
}

func TestFileHeaders(t *testing.T) {
	type upload struct {
		Photo *multipart.FileHeader   `form:"photo" validate:"required"`
		More  []*multipart.FileHeader `form:"more" validate:"max=1"`
	}
	theirs, ours := newReference("POST", "/", reflect.TypeFor[upload]()), served[upload](t, "POST", "/", c.FromTags[upload]())
	for files, want := range map[string]bool{"photo": true, "photo more": true, "more": false, "photo more more": false} {
		var body strings.Builder
		for name := range strings.FieldsSeq(files) {
			fmt.Fprintf(&body, "--b\r\nContent-Disposition: form-data; name=%q; filename=\"a.txt\"\r\n\r\ntext\r\n", name)
		}
		req := request("POST / " + body.String() + "--b--\r\n")
		for _, got := range []outcome{theirs.send(req), ours(req)} {
			in, isAccepted := got.value.(upload)
			if isAccepted != want || isAccepted && (in.Photo.Filename != "a.txt" || in.Photo.Size != 4) {
				t.Errorf("%s: %v", files, got)
			}
		}
	}
}
