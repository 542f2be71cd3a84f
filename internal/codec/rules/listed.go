package rules

import (
	"encoding/json"
	"slices"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// MustBeListed is the detail of an issue with an enum or a discriminator.
const MustBeListed = "Must be one of the listed values"

// Listed has the values of an enum, or the one value of a literal. Start-up has
// held them to the type's other rules.
type Listed struct {
	texts    []string          // strings, or true and false
	byText   map[string]string // texts, if there are too many to search
	numbers  []scalar.Number
	detail   string
	expected any // as an issue's meta has them
}

// longestSearch is the number of texts beyond which a map beats a search.
const longestSearch = 8

// ListedOf returns the values of a base type, or nil if it does not list them.
func ListedOf(t *model.Type) *Listed {
	switch {
	case t.Kind == model.Literal:
		return literal(t.Value)
	case t.Enum == nil:
		return nil
	}
	l := &Listed{detail: MustBeListed}
	var spellings []json.Number
	for _, value := range t.Enum {
		l.add(value)
		spellings = append(spellings, json.Number(value.Text))
	}
	l.expected = l.texts
	if l.numbers != nil {
		l.expected = spellings
	}
	if len(l.texts) > longestSearch {
		l.byText = make(map[string]string, len(l.texts))
		for _, text := range l.texts {
			l.byText[text] = text
		}
	}
	return l
}

func literal(value *jsontree.Value) *Listed {
	l := &Listed{detail: "Must be " + value.String()}
	l.add(value)
	switch value.Kind {
	case jsonscan.Number:
		l.expected = json.Number(value.Text)
	case jsonscan.Boolean:
		l.expected = value.Text == "true"
	default:
		l.expected = value.Text
	}
	return l
}

func (l *Listed) add(value *jsontree.Value) {
	if value.Kind != jsonscan.Number {
		l.texts = append(l.texts, value.Text)
		return
	}
	n, _ := scalar.ParseNumber([]byte(value.Text))
	l.numbers = append(l.numbers, n)
}

// Numbers returns the values if they are numbers.
func (l *Listed) Numbers() []scalar.Number { return l.numbers }

// Refuse reports a value that is not listed, and returns the meta.
func (l *Listed) Refuse(r *report.Report) *errors.Meta {
	meta := r.Add(errors.ValueInvalid, l.detail)
	meta.Expected = l.expected
	return meta
}

// CheckText reports whether text is listed, and returns the list's own copy of it.
func (l *Listed) CheckText(r *report.Report, text []byte) (string, bool) {
	if l.byText != nil {
		if value, found := l.byText[string(text)]; found {
			return value, true
		}
	} else {
		for _, value := range l.texts {
			if value == string(text) {
				return value, true
			}
		}
	}
	l.Refuse(r)
	return "", false
}

func (l *Listed) hasNumber(n scalar.Number) bool {
	return slices.ContainsFunc(l.numbers, func(listed scalar.Number) bool { return n.Compare(listed) == 0 })
}
