package derive_test

import (
	"math"
	"net/http/httptest"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"
	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/contracttest"
	"github.com/stipule-go/stipule/middleware"
	"github.com/stipule-go/stipule/openapi"
)

type profile struct {
	ID      int             `param:"id" json:"-" validate:"required"`
	Trace   string          `header:"X-Trace" json:"-" validate:"omitempty,uuid4"`
	Email   string          `json:"email" validate:"required,email"`
	Backup  string          `json:"backup" validate:"omitempty,email"`
	Site    string          `json:"site,omitempty" validate:"omitempty,url"`
	Role    string          `json:"role" validate:"omitempty,oneof=admin user"`
	Nick    *string         `json:"nick" validate:"omitempty,alphanum,min=3"`
	Age     uint8           `json:"age" validate:"omitempty,gte=18"`
	Terms   bool            `json:"terms" validate:"required"`
	Tags    []string        `json:"tags" validate:"omitempty,min=1,unique,dive,required"`
	Lines   []lineItem      `json:"lines" validate:"required,dive"`
	Scores  map[int8]uint64 `json:"scores"`
	Price   decimal.Decimal `json:"price" validate:"gt=0"`
	Born    time.Time       `json:"born" validate:"required"`
	Team    uuid.UUID       `json:"team" validate:"required"`
	Confirm string          `json:"confirm" validate:"omitempty,eqfield=Backup"`
	Country string          `json:"country" validate:"omitempty,iso3166_1_alpha2"`
}

func TestContractTestsPassOnATaggedStruct(t *testing.T) {
	e, api := echo.New(), action.NewAPI("Test", "1")
	put := action.Define("put", action.Input(c.FromTags[profile]()), action.Output(c.FromTags[profile]().Omit("X-Trace")))
	middleware.Handle(middleware.New(e, api), "PUT", "/profiles/:id", put, func(_ echo.Context, in profile) (profile, error) { return in, nil })
	contracttest.Run(t, api, e)
	documentOf(t, api)
}

func TestKeyPatternsHaveExactlyTheKeysOfTheGoType(t *testing.T) {
	type maps struct {
		Int8   map[int8]bool
		Uint16 map[uint16]bool
	}
	shape := inputOf(t, "POST /", c.From[maps]()).Get("shape")
	for name, ends := range map[string][2]int{"Int8": {math.MinInt8, math.MaxInt8}, "Uint16": {0, math.MaxUint16}} {
		keys := regexp.MustCompile(shape.Get(name).Get("key_pattern").Text)
		for n := -1000; n < 101_000; n++ {
			if want := n >= ends[0] && n <= ends[1]; keys.MatchString(strconv.Itoa(n)) != want {
				t.Fatalf("%s: %d matches %s: want %t", name, n, keys, want)
			}
		}
	}
}

func TestTimePrecisionExactNamesAndIssues(t *testing.T) {
	type post struct {
		At   time.Time `json:"at"`
		Tags []string  `json:"tags" validate:"dive,min=2,lowercase"`
		Top  *comment  `json:"top"`
	}
	e := echo.New()
	api := action.NewAPI("Test", "1", action.TimePrecision(time.Millisecond), c.Define("comment", c.FromTags[comment]()).As("Comment"))
	act := action.Define("post", action.OperationID("Create_Post"), action.Input(c.FromTags[post]()), action.Output(c.FromTags[post]()))
	middleware.Handle(middleware.New(e, api), "POST", "/", act, func(_ echo.Context, in post) (post, error) { return in, nil })
	for body, want := range map[string]string{
		`{"at":"2024-02-29T12:00:00Z"}`: `"at":"2024-02-29T12:00:00.000Z"`,
		`{"tags":["a"]}`:                `"field":"tags"`,
		`{"tags":["aÉ"]}`:               `"pointer":"/tags/0","meta":{"field":"tags","rule":"lowercase"}`,
	} {
		r, answer := httptest.NewRequest("POST", "/", strings.NewReader(body)), httptest.NewRecorder()
		r.Header.Set("Content-Type", "application/json")
		e.ServeHTTP(answer, r)
		if !strings.Contains(answer.Body.String(), want) {
			t.Errorf("%s: want %s in %s", body, want, answer.Body)
		}
	}
	exported, err := openapi.JSON(api)
	for _, want := range []string{`"Create_Post"`, `"#/components/schemas/Comment"`} {
		if !strings.Contains(string(exported), want) || strings.Contains(string(exported), "Comment2") {
			t.Errorf("want %s, and one type for comments: %v\n%s", want, err, exported)
		}
	}
}
