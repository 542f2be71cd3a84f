package derive_test

import (
	"fmt"
	"net/http/httptest"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/stipule-go/stipule/internal/declare/derive"
	"github.com/stipule-go/stipule/internal/testkit/reflected"
)

// wantVerdicts sends each body to a struct whose field v has a sample's type and
// some rules, and whose fields a and b have the type of other. In a body ' stands for ".
func wantVerdicts(t *testing.T, sample, other any, rules string, passing, failing []string) {
	t.Helper()
	goType := reflect.StructOf([]reflect.StructField{
		{Name: "V", Type: reflect.TypeOf(sample), Tag: reflect.StructTag(fmt.Sprintf(`json:"v" validate:%q`, rules))},
		{Name: "A", Type: reflect.TypeOf(other), Tag: `json:"a"`},
		{Name: "B", Type: reflect.TypeOf(other), Tag: `json:"b"`},
	})
	server, err := reflected.New("POST", "/", derive.FromTags(goType, derive.Options{}), goType)
	if err != nil {
		t.Fatalf("%T %s: %v", sample, rules, err)
	}
	for i, body := range slices.Concat(passing, failing) {
		r := httptest.NewRequest("POST", "/", strings.NewReader("{"+strings.ReplaceAll(body, "'", `"`)+"}"))
		r.Header.Set("Content-Type", "application/json")
		if got, answer := server.Read(r); (got != nil) != (i < len(passing)) {
			t.Errorf("%T %s with %s: got %d %s", sample, rules, body, answer.Code, answer.Body)
		}
	}
}

// each returns the parts of a list between its semicolons, each in a format.
func each(format, list string) (parts []string) {
	for part := range strings.SplitSeq(list, ";") {
		parts = append(parts, fmt.Sprintf(format, part))
	}
	return parts
}

func TestRulesOnText(t *testing.T) {
	longName := strings.Repeat("a.", 126)
	for _, tc := range [][3]string{
		{"url", "a:b;a://b;a:#b;file:///a", "a:;file:///;file://a;a://%"},
		{"http_url", "HTTP://a;https://a", "http:///a;http://%;ftp://a"},
		{"uri", "/a;/a#%", "a"},
		{"ip", "192.0.2.1;::1", "192.0.2"},
		{"ipv4", "192.0.2.1", "::1"},
		{"ipv6", "::1", "192.0.2.1;x"},
		{"cidr", "192.0.2.1/24;::/0", "192.0.2.1/33"},
		{"cidrv4", "192.0.2.0/24", "192.0.2.1/24;::/0"},
		{"cidrv6", "::/0", "192.0.2.0/24"},
		{"fqdn", longName + "b;" + longName + "b.", longName + "bc"},
		{"hostname_port", "a:1;:65535", "a:0;a:65536;a_b:1;a:b:1"},
		{"uppercase", "É", "é"},
		{"json", "[1]", "[1"},
		{"duration", "1s", "1"},
		{"timezone", "UTC", ";Local;Nowhere"},
		{"credit_card", "000000000000;0000000000000000000;4242 4242 4242 4242", "00000000000;00000000000000000000;4242424242424241"},
		{"luhn_checksum", "18;59;109", "19;58;108"},
		{"contains=.", "a.b", "ab"},
		{"endswith=.", "a.", ".a"},
		{"containsany=a-c", "-;c", "b"},
		{"containsrune=éa", "é", "a"},
		{"excludesall=a-c", "b", "-;c"},
		{"excludesrune=éa", "a", "é"},
		{"excludes=ab", "ba", "cabc"},
		{"startsnotwith=a", "ba", "ab"},
		{"endsnotwith=a", "ab", "ba"},
		{"eq_ignore_case=a", "A", "b"},
		{"ne_ignore_case=a", "b", "A"},
		{"oneofci=a b", "B", "c"},
		{"noneofci=a b", "c", "B"},
		{"noneof=a b", "B", "b"},
		{"ne=a", "b", "a"},
		{"isdefault", "", "a"},
		{"oneof=a b,oneof=b c", "b", "a;c"},
		{"contains=a,contains=b", "ab", "a;b"},
		{"datetime=2006-01-02", "2024-02-29", "2023-02-29"},
		{"datetime=15:04", "23:59", "24:00"},
	} {
		wantVerdicts(t, "", "", tc[0], each("'v':'%s'", tc[1]), each("'v':'%s'", tc[2]))
	}
}

func TestRulesOnOtherValues(t *testing.T) {
	type item struct{ ID int }
	const version4, version1 = "'00000000-0000-4000-8000-000000000000'", "'00000000-0000-1000-8000-000000000000'"
	for _, tc := range []struct {
		sample                  any
		rules, passing, failing string
	}{
		{0.0, "latitude", "-90;90", "-90.1;90.1"},
		{0.0, "longitude", "-180;180", "-180.1;180.1"},
		{0.0, "lt=1", "0.9", "1"},
		{0, "port", "1;65535", "0;65536"},
		{0, "numeric", "-1", "'1'"},
		{false, "eq=true", "true", "false"},
		{false, "ne=true", "false", "true"},
		{time.Time{}, "gt", "'9999-01-01T00:00:00Z'", "'2000-01-01T00:00:00Z'"},
		{time.Time{}, "lt", "'2000-01-01T00:00:00Z'", "'9999-01-01T00:00:00Z'"},
		{uuid.Nil, "uuid4", version4, version1},
		{uuid.Nil, "uuid", version1, "'a'"},
		{[]item{}, "unique=ID", "[{'ID':1},{'ID':2}]", "[{'ID':1},{'ID':1}]"},
		{map[string]int{}, "dive,keys,min=2,endkeys,max=1", "{};{'ab':1}", "{'a':1};{'ab':2}"},
	} {
		wantVerdicts(t, tc.sample, "", tc.rules, each("'v':%s", tc.passing), each("'v':%s", tc.failing))
	}
}

func TestRulesThatLookAtOtherFields(t *testing.T) {
	const none, one, both = "", "'a':1", "'a':1,'b':1"
	list := func(bodies ...string) string { return strings.Join(bodies, ";") }
	for _, tc := range []struct {
		sample                  any
		rules, passing, failing string
	}{
		{0, "required_with=A B", list(none, "'a':1,'v':1"), list(one, both)},
		{0, "required_with_all=A B", list(none, one), both},
		{0, "required_without=A B", both, list(none, one)},
		{0, "required_without_all=A B", list(one, both), none},
		{0, "required_if=A 1 B 1", list(one, "'a':1,'b':2"), both},
		{0, "required_unless=A 1", one, list(none, "'a':2")},
		{0, "excluded_with=A", list(one, "'v':1"), "'a':1,'v':1"},
		{"", "required_if=A x", "'a':'y'", "'a':'x'"},
		{false, "required_if=A true", none, "'a':true"},
		{new(0), "required_if=A nil", list("'a':0", "'v':0"), none},
		{[]int{}, "required_if=A nil", "'a':[]", none},
		{[]int{}, "required_if=A 1", list("'a':[]", "'a':[1,1]"), "'a':[7]"},
		{"", "fieldcontains=A", "'v':'xy','a':'y'", "'v':'y','a':'xy'"},
		{"", "fieldexcludes=A", "'v':'y','a':'xy'", "'v':'xy','a':'y'"},
		{"", "gtfield=A", "'v':'aa','a':'b'", "'v':'b','a':'a'"},
		{"", "gtcsfield=A", "'v':'b','a':'aa'", "'v':'aa','a':'b'"},
		{0.0, "ltfield=A", "'v':0.1,'a':0.2", "'v':0.2,'a':0.2"},
		{false, "nefield=A", "'v':true", none},
		{[]int{}, "eqfield=A", "'v':[1],'a':[2]", "'v':[1],'a':[]"},
		{time.Time{}, "gtefield=A", list(none, "'v':'2000-01-01T00:00:00Z'"), "'a':'2000-01-01T00:00:00Z'"},
		{0, "eqfield=A|eqfield=B|eq=7", list("'v':1,'a':1", "'v':1,'b':1", "'v':7"), "'v':1"},
	} {
		wantVerdicts(t, tc.sample, tc.sample, tc.rules, each("%s", tc.passing), each("%s", tc.failing))
	}
}
