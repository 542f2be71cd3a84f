package compat

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/go-playground/validator/v10"

	"github.com/stipule-go/stipule/internal/declare/derive"
	"github.com/stipule-go/stipule/internal/testkit/reflected"
)

var (
	uuids = []string{
		"3fa85f64-5717-4562-b3fc-2c963f66afa6", "3fa85f64-5717-3562-03fc-2c963f66afa6", "3FA85F64-5717-5562-A3FC-2C963F66AFA6",
		"3fa85f64-5717-5562-93fc-2c963f66afa6", "018f3c1e-5717-7562-83fc-2c963f66afa6",
	}
	urls      = []string{"https://a.example/p?q=1#f", "HTTP://u:p@a.example:80", "mailto:a@b.example", "file:///etc", "/a/b#c", "a:#f", "http://[::1]/%41"}
	addresses = []string{"192.0.2.1", "2001:db8::1", "::ffff:192.0.2.1", "::", "192.0.2.0/24", "2001:db8::/32", "192.0.2.1/24"}
	hosts     = []string{"a.example", "1a-b.example.", "a", "a.b:80", ":65535", strings.Repeat("a", 63) + ".co", strings.Repeat("abcd.", 50) + "com"}
	classes   = []string{"abc", "aB c", "a1", "Éa", "日本1", "12", "-1.50", "0xFf", "~!", "ABC", "a\tb"}
	encoded   = []string{"YQ==", "YWI=", "YWJj", "a-_b", "a+/bYQ", "ME======", "MFRGG===", "MFRGGZDF", "a.b.", "a%20b"}
	digests   = []string{strings.Repeat("a1", 12), strings.Repeat("a1", 16), strings.Repeat("b2", 32), strings.Repeat("c3", 48), strings.Repeat("d4", 64)}
)

// samples has, for rules on strings, text near which their verdicts change.
var samples = []struct {
	rules string
	texts []string
}{
	{"email", []string{"a@b.co", "a.b+c@d-e.f.example", `"a b"@c.de`, `"a\"b"@c.de`, "é@ü.example", "a@1~2.b.c", "A <a@b.co>", "a@[192.0.2.1]"}},
	{"url http_url https_url uri", urls},
	{"uuid uuid3 uuid4 uuid5 uuid7 uuid_rfc4122 uuid3_rfc4122 uuid4_rfc4122 uuid5_rfc4122", uuids},
	{"ip ipv4 ipv6 cidr cidrv4 cidrv6", addresses},
	{"mac", []string{"00:00:5e:00:53:01", "00-00-5e-00-53-01", "0000.5e00.5301", "00005e005301"}},
	{"hostname hostname_rfc1123 hostname_label fqdn hostname_port dns_rfc1035_label", hosts},
	{"alpha alphaspace alphanum alphanumspace alphaunicode alphanumunicode ascii printascii multibyte number numeric hexadecimal lowercase uppercase", classes},
	{"contains=b. containsany=]^-\\ containsrune=É excludes=bc excludesall=-a0x2C excludesrune=日 startswith=a. endswith=$ startsnotwith=a endsnotwith=c", append(classes, "a.b.$", "a-,")},
	{"eq_ignore_case=abc ne_ignore_case=abc oneofci=abc noneofci=abc", classes},
	{"base32 base64 base64url base64rawurl jwt url_encoded", encoded},
	{"md5 sha256 sha384 sha512 mongodb", digests},
	{"boolean json", []string{"true", "False", "T", "0", `{"a":[1]}`}},
	{"hexcolor e164 eth_addr", []string{"#fff", "#A0b1c2", "#a0b1c2d3", "+14155550100", "12345678", "0x" + strings.Repeat("aB", 20)}},
	{"ulid", []string{"01ARZ3NDEKTSV4RRFFQ69G5FAV", "7zzzzzzzzzzzzzzzzzzzzzzzzz"}},
	{"latitude longitude", []string{"90.0", "-89.9", "+9", "180", "179.5", "100"}},
	{"semver", []string{"1.2.3", "10.0.1-rc.1+b-2.01", "0.0.0-0a.0"}},
	{"credit_card luhn_checksum", []string{"4242 4242 4242 4242", "378282246310005", "18"}},
	{"duration timezone bcp47_language_tag", []string{"1h30m", "UTC", "Local", "en-GB", "zh-Hant"}},
	{"datetime=2006-01-02 datetime=2006-01-02T15:04:05Z07:00 datetime=15:04", []string{"2024-02-29", "0000-12-31", "2023-02-28T10:00:00+01:00", "23:59"}},
}

var alphabet = []rune("aAbfgzZxX0012345689 \t\n.,-_+~@:/\\\"'#%=$!()[]<>éÉ日\u00a0\u0080😀")

// mutated returns text with up to three characters added, dropped or changed.
func mutated(random *rand.Rand, text string) string {
	runes := []rune(text)
	for range random.IntN(4) {
		at := random.IntN(len(runes) + 1)
		end := min(len(runes), at+random.IntN(2))
		runes = slices.Replace(runes, at, end, []rune{alphabet[random.IntN(len(alphabet))]}[:random.IntN(2)]...)
	}
	return string(runes)
}

// wantSameVerdicts holds one rule on a string to the validator's verdict on each text.
func wantSameVerdicts(t *testing.T, rule string, texts []string) {
	t.Helper()
	tag := reflect.StructTag(fmt.Sprintf(`json:"v" validate:%q`, rule))
	goType := reflect.StructOf([]reflect.StructField{{Name: "V", Type: reflect.TypeFor[string](), Tag: tag}})
	ours, err := reflected.New("POST", "/", derive.FromTags(goType, derive.Options{}), goType)
	if err != nil {
		t.Fatal(err)
	}
	theirs, accepted := validator.New(), 0
	var differing []string
	for _, text := range texts {
		quoted, _ := json.Marshal(text)
		value, _ := ours.Read(request(`POST / {"v":` + string(quoted) + `}`).build())
		want := theirs.Var(text, rule) == nil
		if (value != nil) != want {
			differing = append(differing, fmt.Sprintf("%q:%t", text, want))
		}
		if want {
			accepted++
		}
	}
	if differing != nil || accepted == 0 || accepted == len(texts) {
		t.Errorf("%s: the validator takes %d of %d, and says otherwise of %.600s", rule, accepted, len(texts), strings.Join(differing, " "))
	}
}

func TestFormatsGiveTheValidatorsVerdicts(t *testing.T) {
	for _, sample := range samples {
		random := rand.New(rand.NewPCG(1, 2))
		texts := append([]string{""}, sample.texts...)
		for i := range *structs * 3 {
			texts = append(texts, mutated(random, sample.texts[i%uint64(len(sample.texts))]))
		}
		for rule := range strings.FieldsSeq(sample.rules) {
			wantSameVerdicts(t, rule, texts)
		}
	}
}

func TestEveryCodeGivesTheValidatorsVerdict(t *testing.T) {
	extended := func(codes []string) (longer []string) {
		for _, code := range codes {
			for letter := 'A'; letter <= 'Z'; letter++ {
				longer = append(longer, code+string(letter))
			}
		}
		return longer
	}
	pairs := extended(extended([]string{""}))
	wantSameVerdicts(t, "iso3166_1_alpha2", pairs)
	wantSameVerdicts(t, "iso3166_1_alpha3", extended(pairs))
	wantSameVerdicts(t, "iso4217", extended(pairs))
}
