package scalar

import (
	"bytes"
	"time"
)

// twoDigits reads text[i:i+2] as a number up to limit, or returns -1.
func twoDigits(text []byte, i, limit int) int {
	if i+2 > len(text) || text[i]-'0' > 9 || text[i+1]-'0' > 9 {
		return -1
	}
	if n := int(text[i]-'0')*10 + int(text[i+1]-'0'); n <= limit {
		return n
	}
	return -1
}

// ParseDate reads YYYY-MM-DD, which must be a real day.
func ParseDate(text []byte) (year int, month time.Month, day int, ok bool) {
	if len(text) != len(time.DateOnly) || text[4] != '-' || text[7] != '-' {
		return 0, 0, 0, false
	}
	century, inCentury := twoDigits(text, 0, 99), twoDigits(text, 2, 99)
	year, month, day = century*100+inCentury, time.Month(twoDigits(text, 5, 12)), twoDigits(text, 8, 31)
	ok = century >= 0 && inCentury >= 0 && month >= 1 && day >= 1 &&
		(day <= 28 || time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Day() == day)
	return year, month, day, ok
}

// A Clock is a time of day.
type Clock struct{ Hour, Minute, Second, Nanosecond int }

// ParseClock reads HH:MM, HH:MM:SS or HH:MM:SS.fff.
func ParseClock(text []byte) (Clock, bool) {
	clock, length := readClock(text)
	return clock, length > 0 && length == len(text)
}

// readClock reads the time of day that starts text, and returns its length or
// 0. Digits finer than a nanosecond are read and dropped.
func readClock(text []byte) (Clock, int) {
	c := Clock{Hour: twoDigits(text, 0, 23), Minute: twoDigits(text, 3, 59)}
	if c.Hour < 0 || c.Minute < 0 || text[2] != ':' {
		return c, 0
	}
	if len(text) == 5 || text[5] != ':' {
		return c, 5
	}
	c.Second = twoDigits(text, 6, 59)
	if c.Second < 0 {
		return c, 0
	}
	if len(text) < 10 || text[8] != '.' || text[9]-'0' > 9 {
		return c, 8
	}
	i := 9
	for weight := 100_000_000; i < len(text) && text[i]-'0' <= 9; i, weight = i+1, weight/10 {
		c.Nanosecond += int(text[i]-'0') * weight
	}
	return c, i
}

// ParseDateTime reads RFC 3339 without leap seconds, and keeps the offset.
// Loose also takes a space for the T or for the offset's +, and no seconds.
func ParseDateTime(text []byte, loose bool) (time.Time, bool) {
	const clockStart = len(time.DateOnly) + 1
	if len(text) <= clockStart {
		return time.Time{}, false
	}
	year, month, day, isDate := ParseDate(text[:clockStart-1])
	separator := text[clockStart-1]
	clock, length := readClock(text[clockStart:])
	isClock := length >= len(time.TimeOnly) || loose && length > 0
	isSeparator := separator == 'T' || separator == 't' || loose && separator == ' '
	if !isDate || !isSeparator || !isClock {
		return time.Time{}, false
	}
	zone := parseOffset(text[clockStart+length:], loose)
	if zone == nil {
		return time.Time{}, false
	}
	return time.Date(year, month, day, clock.Hour, clock.Minute, clock.Second, clock.Nanosecond, zone), true
}

func parseOffset(text []byte, loose bool) *time.Location {
	if len(text) == 1 && (text[0] == 'Z' || text[0] == 'z') {
		return time.UTC
	}
	hours, minutes := twoDigits(text, 1, 23), twoDigits(text, 4, 59)
	if len(text) != len("+00:00") || hours < 0 || minutes < 0 || text[3] != ':' {
		return nil
	}
	seconds := hours*3600 + minutes*60
	switch {
	case text[0] == '-':
		return time.FixedZone("", -seconds)
	case text[0] == '+' || loose && text[0] == ' ':
		return time.FixedZone("", seconds)
	}
	return nil
}

// LacksOffset reports whether text is a date and time but for its offset.
func LacksOffset(text []byte) bool {
	_, ok := ParseDateTime(append(bytes.Clone(text), 'Z'), true)
	return ok
}

// AppendDate appends YYYY-MM-DD, for a year from 0 to 9999.
func AppendDate(out []byte, year int, month time.Month, day int) []byte {
	d := eightDigits(uint64(year*1e4+int(month)*100+day)) | zeroDigits
	return append(out, byte(d), byte(d>>8), byte(d>>16), byte(d>>24), '-', byte(d>>32), byte(d>>40), '-', byte(d>>48), byte(d>>56))
}

// AllDecimals asks AppendUTC for as many decimals as an instant needs.
const AllDecimals = -1

// AppendUTC appends an instant as RFC 3339 in UTC, with a number of decimals that
// is at most 9. It appends nothing, and reports false, outside the years 0 to 9999.
func AppendUTC(out []byte, instant time.Time, decimals int) ([]byte, bool) {
	const secondsPerDay = 24 * 60 * 60
	year, month, day := instant.UTC().Date()
	if year < 0 || year > 9999 {
		return out, false
	}
	seconds := uint64(instant.Unix()%secondsPerDay+secondsPerDay) % secondsPerDay
	out = AppendDate(out, year, month, day)
	t := eightDigits(seconds/3600*1e4+seconds/60%60*100+seconds%60) | zeroDigits
	out = append(out, 'T', byte(t>>16), byte(t>>24), ':', byte(t>>32), byte(t>>40), ':', byte(t>>48), byte(t>>56))
	nanoseconds := uint64(instant.Nanosecond())
	switch decimals {
	case 0:
	case AllDecimals:
		out = appendFraction(out, nanoseconds, 9)
	default:
		out = appendPadded(append(out, '.'), nanoseconds/powersOfTen[9-decimals], decimals)
	}
	return append(out, 'Z'), true
}
