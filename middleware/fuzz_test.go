package middleware_test

import (
	"bytes"
	"encoding/json"
	"net/http"
	"net/url"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/testkit/testapi"
)

// wantSoundAnswer holds what is true of any request: JSON comes back, and no 500.
func wantSoundAnswer(t *testing.T, handler http.Handler, r *http.Request) errors.Problem {
	answer := do(handler, r)
	if answer.Code >= 500 || !json.Valid(answer.Body.Bytes()) || !utf8.Valid(answer.Body.Bytes()) {
		t.Fatalf("got %d %s", answer.Code, answer.Body)
	}
	if answer.Code < 400 {
		return errors.Problem{}
	}
	return problemIn(answer)
}

func isRefusedAs(problem errors.Problem, code string) bool {
	return len(problem.Issues) == 1 && problem.Issues[0].Code == code
}

var pairedOrOtherEscape = regexp.MustCompile(`(?i)\\ud[89ab]..\\ud[c-f]..|\\ud[89a-f]..|\\.`)

func hasLoneSurrogate(text string) bool {
	for _, escape := range pairedOrOtherEscape.FindAllString(text, -1) {
		if len(escape) == len(`\ud800`) {
			return true
		}
	}
	return false
}

func decodeNumbers(text []byte) (value any) {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	_ = decoder.Decode(&value)
	return value
}

func FuzzJSON(f *testing.F) {
	for _, seed := range []string{
		`{"plainText":"a\u00e9\ud83d\ude00","whole":5e0,"extra":[1,{"a":null}],"price":-0.250,"labels":["a",null],"bigId":"12"}`,
		`{"ownStatus":1,"tree":{"children":[{}]},"payment":{"last4":"1234","payKind":"card"},"expression":{"of":{"op":"sum","terms":[]},"op":"not"},"anything":{"a":[1]}}`,
		`[1,]`, `"\ud800"`, `01`, `{"a":1}x`, "\"\xff\"", `1e`, `tru`, `{"a" 1}`, "\"\t\"",
	} {
		f.Add(seed)
	}
	anything, typed := echoing(f, "POST /", action.Input(c.Field("v", c.Unknown()).In(c.Payload))), echoingAPI(f, testapi.Everything())
	f.Fuzz(func(t *testing.T, text string) {
		if text == "" || text[0] >= 0xef { // an empty body and a byte-order mark have rules of their own
			t.Skip()
		}
		valid := json.Valid([]byte(text)) && utf8.ValidString(text) && !hasLoneSurrogate(text)
		for line, handler := range map[string]http.Handler{"POST /": anything, "POST /scalars": typed, "PUT /shapes/00000000-0000-0000-0000-000000000000": typed} {
			problem := wantSoundAnswer(t, handler, newRequest(line, jsonType, text))
			if isRefusedAs(problem, errors.DepthExceeded) {
				t.Skip()
			}
			if isRefusedAs(problem, errors.InputMalformed) == valid {
				t.Fatalf("%s: encoding/json says valid=%v, and the answer is %+v", line, valid, problem)
			}
		}
		if got, want := decodeNumbers(send(anything, "POST /", jsonType, text).Body.Bytes()), decodeNumbers([]byte(`{"v":`+text+`}`)); valid && !reflect.DeepEqual(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func FuzzForm(f *testing.F) {
	for _, seed := range []string{
		"plainText=a+b%21&whole=005&extra[a][]=1&active=on&labels[1]=a&labels[0]=b&seenAt=2024-01-01+10:00Z&scores[a]=1&avatar=AQID",
		`ownStatus=1&tree[children][0][label]=a&payment={"payKind":"cash"}&expression[op]=value&expression[value][]=1.5&anything[a][0]=x`,
		"ids=1,2&statuses[]=&filter[price][max]=.5&sort[0][by]=name&perPage=", "a[][b]=1", "a=%", "a[=]&=&&;", "a=%ff",
	} {
		f.Add(seed)
	}
	flat, typed := echoing(f, "POST /", action.Input(c.Field("v", c.Record(c.Array(c.String()))).In(c.Payload))), echoingAPI(f, testapi.Everything())
	f.Fuzz(func(t *testing.T, text string) {
		query := newRequest("GET /shops/1/shapes", "", "")
		query.URL.RawQuery = text
		wantSoundAnswer(t, typed, query)
		wantSoundAnswer(t, typed, newRequest("POST /scalars", formType, text))
		wantSoundAnswer(t, typed, newRequest("PUT /shapes/00000000-0000-0000-0000-000000000000", formType, text))
		wantSoundAnswer(t, typed, newRequest("POST /files", "multipart/form-data; boundary=b", "--b\r\nContent-Disposition: form-data; name="+text+"\r\n--b--"))

		// Where no rule of Stipule's own applies, net/url must read the same pairs.
		want, err := url.ParseQuery(text)
		for key, values := range want {
			if !utf8.ValidString(key+" "+strings.Join(values, " ")) || strings.ContainsAny(key, "[_{") || values[0] == "" {
				return
			}
		}
		if err != nil || text == "" || text[0] >= 0xef || strings.ContainsAny(text, "\r\n") {
			return
		}
		var got struct{ V url.Values }
		if answer := send(flat, "POST /", formType, text); json.Unmarshal(answer.Body.Bytes(), &got) != nil || !reflect.DeepEqual(got.V, want) {
			t.Fatalf("got %s, want %q", answer.Body, want)
		}
	})
}
