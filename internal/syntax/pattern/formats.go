package pattern

import (
	"fmt"
	"strings"
)

// The spellings of JSON's typed strings, for exports that need them as
// patterns. The server reads these types with package scalar.
const (
	Date     = `^` + day + `$`
	DateTime = `^` + day + `[Tt]` + hourMinute + seconds + `([Zz]|[+-]` + hourMinute + `)$`
	HTTPDate = `^(Mon|Tue|Wed|Thu|Fri|Sat|Sun), ` + namedDay + ` ` + hourMinute + `:[0-5]\d GMT$`
	Time     = `^` + hourMinute + `(` + seconds + `)?$`
	UUID     = `^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$`
	Base64   = `^([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$`
	Integer  = `^(0|-?[1-9][0-9]*)$`
	Decimal  = `^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?$`
)

const (
	hourMinute = `([01]\d|2[0-3]):[0-5]\d`
	seconds    = `:[0-5]\d(\.\d+)?`
	leapYear   = `(\d\d(0[48]|[2468][048]|[13579][26])|([02468][048]|[13579][26])00)`
	day        = `(\d{4}-((0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)|` + leapYear + `-02-29)`
	namedDay   = `(((0[1-9]|1\d|2[0-8]) Feb|(0[1-9]|[12]\d|30) (Apr|Jun|Sep|Nov)|(0[1-9]|[12]\d|3[01]) (Jan|Mar|May|Jul|Aug|Oct|Dec)) \d{4}|29 Feb ` + leapYear + `)`
	label      = `[A-Za-z0-9]([A-Za-z0-9-]{0,61}[A-Za-z0-9])?`
	mailbox    = "[A-Za-z0-9!#$%&'*+/=?^_`{|}~-]+"
	octet      = `(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`
	ipv4       = octet + `(\.` + octet + `){3}`
	hextet     = `[0-9A-Fa-f]{1,4}`
	urlChar    = `[A-Za-z0-9._~!$&'()*+,;=:@-]|%[0-9A-Fa-f]{2}`
)

// ForFormat returns the pattern that an enforced string format stands for, or
// "" if every string has the format. The server and the exports both use it.
func ForFormat(format string) string {
	switch format {
	case "date":
		return Date
	case "datetime":
		return DateTime
	case "uuid":
		return UUID
	case "email":
		return `^` + mailbox + `(\.` + mailbox + `)*@` + label + `(\.` + label + `)+$`
	case "hostname":
		return `^` + label + `(\.` + label + `)*\.?$`
	case "ipv4":
		return `^` + ipv4 + `$`
	case "ipv6":
		return `^(` + ipv6() + `)$`
	case "url":
		return `^[A-Za-z][A-Za-z0-9+.-]*://((` + urlChar + `)+|\[[0-9A-Fa-f:.]+\](:\d+)?)([/?](` + urlChar + `|[/?])*)?(#(` + urlChar + `|[/?])*)?$`
	}
	return ""
}

// ipv6 lists the full form, and a form for each count of groups after "::".
func ipv6() string {
	const lastTwo = `(` + hextet + `:` + hextet + `|` + ipv4 + `)`
	forms := []string{`(` + hextet + `:){6}` + lastTwo}
	for after := range 8 {
		var head, tail string
		if after < 7 {
			head = fmt.Sprintf(`((%s:){0,%d}%s)?`, hextet, 6-after, hextet)
		}
		if after == 1 {
			tail = hextet
		} else if after > 1 {
			tail = fmt.Sprintf(`(%s:){%d}%s`, hextet, after-2, lastTwo)
		}
		forms = append(forms, head+"::"+tail)
	}
	shorter := strings.NewReplacer(`(`+hextet+`:){0}`, "", `(`+hextet+`:){0,0}`, "", `(`+hextet+`:){1}`, hextet+":")
	return shorter.Replace(strings.Join(forms, "|"))
}
