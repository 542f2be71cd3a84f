package rules

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/model"
)

// Text has the rules of a string that is no enum.
type Text struct {
	typ    *model.Type
	length Length
	// Every string whose size in bytes is in this range meets the rules.
	surelyFrom, surelyTo int
}

// TextOf returns the rules of a base type.
func TextOf(t *model.Type) Text {
	rules := Text{typ: t, length: LengthOf(t), surelyFrom: 1}
	if t.Matcher == nil && t.FormatMatcher == nil {
		// A character takes one to four bytes.
		rules.surelyFrom = min(rules.length.Least, 1<<28)*utf8.UTFMax - (utf8.UTFMax - 1)
		rules.surelyTo = rules.length.Most
	}
	return rules
}

// Check reports whether text, which is UTF-8, meets the rules.
func (t *Text) Check(r *report.Report, text []byte) bool {
	return len(text) >= t.surelyFrom && len(text) <= t.surelyTo || t.checkExactly(r, text)
}

func (t *Text) checkExactly(r *report.Report, text []byte) bool {
	if !t.length.Check(r, countCharacters(text)) {
		return false
	}
	switch typ := t.typ; {
	case typ.Matcher != nil && !typ.Matcher.Match(text):
		r.Add(errors.ValueInvalid, "Must match the pattern").Expected = typ.Pattern
	case typ.FormatMatcher != nil && !typ.FormatMatcher.Match(text):
		r.Add(errors.ValueInvalid, "Must be a valid "+typ.Format).Expected = typ.Format
	default:
		return true
	}
	return false
}

// countCharacters is utf8.RuneCount for text that is known to be valid. It takes
// away the bytes whose top bits are 10, eight at a time.
func countCharacters(text []byte) int {
	count := len(text)
	for ; len(text) >= 8; text = text[8:] {
		word := binary.LittleEndian.Uint64(text)
		count -= bits.OnesCount64(word &^ (word << 1) & 0x8080808080808080)
	}
	for _, c := range text {
		if !utf8.RuneStart(c) {
			count--
		}
	}
	return count
}

// CheckKey reports whether a key of a record, or an undeclared one of an object,
// matches the base type's key pattern.
func CheckKey(r *report.Report, t *model.Type, key string) bool {
	if t.KeyMatcher == nil || t.KeyMatcher.MatchString(key) {
		return true
	}
	r.Add(errors.ValueInvalid, "The key must match the pattern").Expected = t.KeyPattern
	return false
}
