package errors

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
)

// The codes of the issues that a contract finds.
const (
	FieldMissing   = "field_missing"
	FieldUnknown   = "field_unknown"
	FieldDuplicate = "field_duplicate"
	ValueNull      = "value_null"
	ValueInvalid   = "value_invalid"
	TypeInvalid    = "type_invalid"
	NumberTooSmall = "number_too_small"
	NumberTooLarge = "number_too_large"
	StringTooShort = "string_too_short"
	StringTooLong  = "string_too_long"
	ArrayTooSmall  = "array_too_small"
	ArrayTooLarge  = "array_too_large"
	DepthExceeded  = "depth_exceeded"
	InputMalformed = "input_malformed"
)

// An Issue is one thing that is wrong with a request.
type Issue struct {
	Code   string `json:"code"`
	Detail string `json:"detail"`
	// In is path, query, header, cookie or body. It is empty for an issue of
	// the request as a whole.
	In   string `json:"in,omitempty"`
	Path Path   `json:"path"`
	// Pointer is Path in RFC 6901 form. It is filled in for the answer.
	Pointer string `json:"pointer"`
	Meta    Meta   `json:"meta"`
}

// Meta holds the facts behind an issue, for clients that word it themselves.
// It never repeats a value that was sent.
type Meta struct {
	Field string `json:"field,omitempty"`
	Type  string `json:"type,omitempty"`
	// Expected is a type's name, a literal's value, or a list of values.
	Expected any `json:"expected,omitempty"`
	// Actual is the name of a JSON kind, or a length or count as an int.
	Actual     any         `json:"actual,omitempty"`
	Allowed    []string    `json:"allowed,omitempty"`
	Suggestion string      `json:"suggestion,omitempty"`
	Min        json.Number `json:"min,omitempty"`
	Max        json.Number `json:"max,omitempty"`
	Line       int         `json:"line,omitempty"`
	Column     int         `json:"column,omitempty"`
	Hint       string      `json:"hint,omitempty"`
	// Rule is the rule of a validate tag that failed, if it is run as a check function.
	Rule string `json:"rule,omitempty"`
}

// A Path leads from the root of a place to a value: a string for each key and
// an int for each position.
type Path []any

var pointerEscaper = strings.NewReplacer("~", "~0", "/", "~1")

// Pointer returns the path in RFC 6901 form, such as /lines/1/quantity.
func (p Path) Pointer() string {
	var pointer strings.Builder
	pointer.Grow(12 * len(p))
	for _, step := range p {
		pointer.WriteByte('/')
		switch step := step.(type) {
		case string:
			pointer.WriteString(pointerEscaper.Replace(step))
		case int:
			pointer.WriteString(strconv.Itoa(step))
		default:
			pointer.WriteString(pointerEscaper.Replace(fmt.Sprint(step)))
		}
	}
	return pointer.String()
}

// Invalid returns an issue with a code of the caller's choice. From a handler
// it gives a 422, and its path starts at the action's input. From a check
// function it joins the contract's issues, and its path starts at the checked
// value. Write declared names in the path; clients see wire names.
func Invalid(code, detail string, path ...any) error {
	return &Issue{Code: code, Detail: detail, Path: path}
}

// Error describes the issue for a log.
func (i *Issue) Error() string {
	text := i.Code + ": " + i.Detail
	if where := strings.TrimSpace(i.In + " " + i.Path.Pointer()); where != "" {
		text = where + ": " + text
	}
	if i.Meta.Hint != "" {
		text += ". " + i.Meta.Hint
	}
	return text
}
