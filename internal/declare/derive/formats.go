package derive

import (
	"encoding/json"
	"net"
	"net/url"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/text/language"
)

// This file has the validator's formats and character classes. Several differ
// from the formats that builders enforce under the same name, and then only the
// hint is shared.

const (
	hexDigit = `[0-9a-fA-F]`
	lowerHex = `[0-9a-f]`
	labelEnd = `([a-zA-Z0-9-]{0,61}[a-zA-Z0-9])?`
	label    = `[a-zA-Z0-9]` + labelEnd
	urlSafe  = `[A-Za-z0-9_-]`
	standard = `[A-Za-z0-9+/]`
	natural  = `(0|[1-9]\d*)`
	release  = `(` + natural + `|\d*[a-zA-Z-][0-9a-zA-Z-]*)`

	// An address may have most characters of Unicode's basic plane.
	wide       = `\xa0-` + "\ud7ff\uf900-\ufdcf\ufdf0-\uffef"
	atom       = `[\w!#$%&'*+/=?^` + "`" + `{|}~` + wide + `-]+`
	quotedName = `"([\t !#-\[\]-~` + wide + `]|\\[\t -~` + wide + `])+"`
	letter     = `[a-zA-Z` + wide + `]`
	alphanum   = `[a-zA-Z0-9` + wide + `]`
	inDomain   = `[a-zA-Z0-9~` + wide + `-]`
	domainPart = inDomain + `*(\.` + inDomain + `+)*\.?`
	email      = `^(` + atom + `(\.` + atom + `)*|` + quotedName + `)@` +
		alphanum + `(` + domainPart + alphanum + `)?\.` + letter + `(` + domainPart + letter + `)?$`
)

// patterns has the formats that are nothing but a pattern.
var patterns = map[string]string{
	"alpha":           `^[a-zA-Z]+$`,
	"alphaspace":      `^[a-zA-Z ]+$`,
	"alphanum":        `^[a-zA-Z0-9]+$`,
	"alphanumspace":   `^[a-zA-Z0-9 ]+$`,
	"alphaunicode":    `^\p{L}+$`,
	"alphanumunicode": `^[\p{L}\p{N}]+$`,
	"ascii":           `^[\x00-\x7f]*$`,
	"printascii":      `^[ -~]*$`,
	"multibyte":       `^$|[^\x00-\x7f]`,
	"number":          `^\d+$`,
	"numeric":         `^[+-]?\d+(\.\d+)?$`,
	"boolean":         `^([01tfTF]|true|True|TRUE|false|False|FALSE)$`,
	"hexadecimal":     `^(0[xX])?` + hexDigit + `+$`,
	"hexcolor":        `^#(` + hexDigit + `{3,4}|` + hexDigit + `{6}|` + hexDigit + `{8})$`,
	"e164":            `^\+?[1-9]\d{7,14}$`,
	"base32":          `^([A-Z2-7]{8})*[A-Z2-7]{2}(={6}|[A-Z2-7]{2}={4}|[A-Z2-7]{3}={3}|[A-Z2-7]{5}=|[A-Z2-7]{6})$`,
	"base64":          paddedBase64(standard),
	"base64url":       paddedBase64(urlSafe),
	"base64rawurl":    `^(` + urlSafe + `{4})*` + urlSafe + `{2,4}$`,
	"jwt":             `^` + urlSafe + `+\.` + urlSafe + `+\.` + urlSafe + `*$`,
	"url_encoded":     `^([^%]|%` + hexDigit + `{2})*$`,
	"ulid":            `^[0-7][0-9A-HJKMNP-TV-Za-hjkmnp-tv-z]{25}$`,
	"md5":             `^` + lowerHex + `{32}$`,
	"sha256":          `^` + lowerHex + `{64}$`,
	"sha384":          `^` + lowerHex + `{96}$`,
	"sha512":          `^` + lowerHex + `{128}$`,
	"mongodb":         `^` + lowerHex + `{24}$`,
	"eth_addr":        `^0x` + hexDigit + `{40}$`,
	"latitude":        `^[+-]?(90(\.0+)?|[1-8]?\d(\.\d+)?)$`,
	"longitude":       `^[+-]?(180(\.0+)?|(1[0-7]|[1-9])?\d(\.\d+)?)$`,
	"hostname_label":  `^` + label + `$`,
	"semver": `^` + natural + `(\.` + natural + `){2}(-` + release + `(\.` + release + `)*)?` +
		`(\+[0-9a-zA-Z-]+(\.[0-9a-zA-Z-]+)*)?$`,
	"dns_rfc1035_label": `^[a-z]([a-z0-9-]{0,61}[a-z0-9])?$`,
}

// hintedPatterns has the patterns that exports know by the name of a format.
var hintedPatterns = map[string]struct{ hint, source string }{
	"email":            {"email", email},
	"hostname":         {"hostname", `^[a-zA-Z]` + labelEnd + `(\.` + label + `)*$`},
	"hostname_rfc1123": {"hostname", hostname},
	"uuid3":            {"uuid", uuidOf(lowerHex, "3", lowerHex)},
	"uuid4":            {"uuid", uuidOf(lowerHex, "4", "[89ab]")},
	"uuid5":            {"uuid", uuidOf(lowerHex, "5", "[89ab]")},
	"uuid7":            {"uuid", uuidOf(lowerHex, "7", "[89ab]")},
	"uuid3_rfc4122":    {"uuid", uuidOf(hexDigit, "3", hexDigit)},
	"uuid4_rfc4122":    {"uuid", uuidOf(hexDigit, "4", "[89abAB]")},
	"uuid5_rfc4122":    {"uuid", uuidOf(hexDigit, "5", "[89abAB]")},
}

const hostname = `^` + label + `(\.` + label + `)*$`

// A parsedFormat needs a function. Its hint, and a pattern that all its values
// match, tell the exports as much as they can hold. Either may be empty.
type parsedFormat struct {
	hint, outline string
	holds         func(string) bool
}

var parsedFormats = map[string]parsedFormat{
	"url":           {"url", `^[A-Za-z][A-Za-z0-9+.-]*:`, isURL},
	"http_url":      {"url", `^[Hh][Tt][Tt][Pp][Ss]?://`, hasHost},
	"https_url":     {"url", `^[Hh][Tt][Tt][Pp][Ss]://`, hasHost},
	"uri":           {"", "", isURI},
	"ip":            {"", `^[0-9a-fA-F:.]+$`, func(s string) bool { return net.ParseIP(s) != nil }},
	"ipv4":          {"ipv4", "", func(s string) bool { return net.ParseIP(s).To4() != nil }},
	"ipv6":          {"ipv6", "", func(s string) bool { return isIPv6(net.ParseIP(s)) }},
	"cidr":          {"", cidr, isCIDR(func(net.IP, *net.IPNet) bool { return true })},
	"cidrv4":        {"", cidr, isCIDR(func(ip net.IP, n *net.IPNet) bool { return ip.To4() != nil && n.IP.Equal(ip) })},
	"cidrv6":        {"", cidr, isCIDR(func(ip net.IP, _ *net.IPNet) bool { return isIPv6(ip) })},
	"mac":           {"", `^[0-9a-fA-F:.-]+$`, parses(net.ParseMAC)},
	"fqdn":          {"hostname", `^([a-zA-Z0-9][a-zA-Z0-9-]{0,62}\.)+[a-zA-Z][a-zA-Z0-9-]{0,62}\.?$`, fitsDNS},
	"hostname_port": {"", `:\+?\d+$`, isHostAndPort},
	"lowercase":     {"", `^[^A-Z]+$`, func(s string) bool { return s == strings.ToLower(s) }},
	"uppercase":     {"", `^[^a-z]+$`, func(s string) bool { return s == strings.ToUpper(s) }},
	"json":          {"", "", func(s string) bool { return json.Valid([]byte(s)) }},
	"duration":      {"", "", parses(time.ParseDuration)},
	"timezone":      {"", "", isTimeZone},
	"credit_card":   {"", `^\d{3,}( \d{3,})*$`, isCardNumber},
	"luhn_checksum": {"", `^\d{2,}$`, hasLuhnSum},

	"bcp47_language_tag": {"", "", parses(language.Parse)},
}

const cidr = `^[0-9a-fA-F:.]+/\d+$`

// format returns the strings that have a format, or nil if the name is none.
func format(name string) set {
	if source, found := patterns[name]; found {
		return matching(source)
	}
	if p, found := hintedPatterns[name]; found {
		return hinted(p.hint, matching(p.source))
	}
	if codes, found := codeLists[name]; found {
		return set{{listed: strings.Fields(codes)}}
	}
	if p, found := parsedFormats[name]; found {
		allowed := tested("Must be a valid "+strings.ReplaceAll(name, "_", " "), func(v reflect.Value) bool { return p.holds(v.String()) })
		if p.outline != "" {
			allowed = matching(p.outline).and(allowed)
		}
		return hinted(p.hint, allowed)
	}
	if name == "uuid" || name == "uuid_rfc4122" {
		return enforced("uuid")
	}
	return nil
}

func hinted(hint string, allowed set) set { return allowed.and(set{{format: hint}}) }

func enforced(format string) set { return set{{matchers: []*matcher{formatMatcher(format)}}} }

func paddedBase64(digit string) string {
	return `^(` + digit + `{4})*` + digit + `{2}(==|` + digit + `=|` + digit + `{2})$`
}

func uuidOf(digit, version, variant string) string {
	return `^` + digit + `{8}-` + digit + `{4}-` + version + digit + `{3}-` + variant + digit + `{3}-` + digit + `{12}$`
}

func parses[T any](parse func(string) (T, error)) func(string) bool {
	return func(text string) bool {
		_, err := parse(text)
		return err == nil
	}
}

func isURL(text string) bool {
	u, err := url.Parse(strings.ToLower(text))
	switch {
	case err != nil:
		return false
	case u.Scheme == "file":
		return u.Path != "" && u.Path != "/"
	}
	return u.Host != "" || u.Fragment != "" || u.Opaque != ""
}

func hasHost(text string) bool {
	u, err := url.Parse(strings.ToLower(text))
	return err == nil && u.Host != ""
}

func isURI(text string) bool {
	text, _, _ = strings.Cut(text, "#")
	return parses(url.ParseRequestURI)(text)
}

func isIPv6(ip net.IP) bool { return ip != nil && ip.To4() == nil }

func isCIDR(holds func(net.IP, *net.IPNet) bool) func(string) bool {
	return func(text string) bool {
		ip, network, err := net.ParseCIDR(text)
		return err == nil && holds(ip, network)
	}
}

func fitsDNS(name string) bool { return len(strings.TrimSuffix(name, ".")) <= 253 }

var hostnameMatcher = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(hostname) })

func isHostAndPort(text string) bool {
	host, port, err := net.SplitHostPort(text)
	number, _ := strconv.Atoi(port)
	return err == nil && number >= 1 && number <= 65535 && (host == "" || hostnameMatcher().MatchString(host))
}

func isTimeZone(name string) bool {
	return name != "" && !strings.EqualFold(name, "local") && parses(time.LoadLocation)(name)
}

func isCardNumber(text string) bool {
	digits := strings.ReplaceAll(text, " ", "")
	return len(digits) >= 12 && len(digits) <= 19 && hasLuhnSum(digits)
}

// hasLuhnSum reports whether the last of some digits is their check digit.
func hasLuhnSum(digits string) bool {
	sum := 0
	for i := range len(digits) {
		digit := int(digits[len(digits)-1-i] - '0')
		if i%2 == 1 {
			digit = digit*2/10 + digit*2%10
		}
		sum += digit
	}
	return sum%10 == 0
}
