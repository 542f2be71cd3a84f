// Package pattern compiles the regular expressions that Go and JavaScript's u
// mode share, so that the server and the exported schemas give one verdict.
package pattern

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Where both read a construct but differ on what it matches, JSON Schema and
// Zod follow JavaScript, so Go is given JavaScript's meaning.
const (
	anyButLineEnd = `[^\n\r\x{2028}\x{2029}]`
	spaces        = `\t-\r \x{a0}\x{1680}\x{2000}-\x{200a}\x{2028}\x{2029}\x{202f}\x{205f}\x{3000}\x{feff}`
	nonSpaces     = `\x00-\x08\x0e-\x1f!-\x{9f}\x{a1}-\x{167f}\x{1681}-\x{1fff}\x{200b}-\x{2027}\x{202a}-\x{202e}` +
		`\x{2030}-\x{205e}\x{2060}-\x{2fff}\x{3001}-\x{fefe}\x{ff00}-\x{10ffff}`
)

var (
	sharedEscape = regexp.MustCompile(`^\\([dDwWsSbBfnrtv^$\\.*+?()[\]{}|/]|x[0-9a-fA-F]{2}|[pP]\{(\w+)\}|0)`)
	sharedGroup  = regexp.MustCompile(`^\((\?:|\?<[A-Za-z_]\w*>)?`)
	repetition   = regexp.MustCompile(`^([*+?]|\{(0|[1-9]\d*)(,(0|[1-9]\d*)?)?\})`)
	posixClass   = regexp.MustCompile(`^\[:\^?\w+:\]`)
)

// Compile returns the matcher for source, or says which language can't read it.
func Compile(source string) (*regexp.Regexp, error) {
	if _, err := regexp.Compile(source); err != nil {
		return nil, fmt.Errorf("is not readable by Go: %w", err)
	}
	t := translator{rest: source, groups: map[string]bool{}}
	for t.rest != "" {
		if err := t.term(); err != nil {
			return nil, fmt.Errorf("is not readable by JavaScript: %w", err)
		}
	}
	return regexp.Compile(t.out.String())
}

// A translator rewrites a pattern so that Go gives it JavaScript's meaning. Go has
// already accepted the pattern, so its brackets pair up and its escapes are whole.
type translator struct {
	rest   string
	out    strings.Builder
	groups map[string]bool
}

// take consumes the next n bytes, and writes a replacement for them.
func (t *translator) take(n int, replacement string) {
	t.out.WriteString(replacement)
	t.rest = t.rest[n:]
}

// keep consumes the next n bytes, and writes them as they are.
func (t *translator) keep(n int) { t.take(n, t.rest[:n]) }

func (t *translator) term() error {
	isAnchor := t.rest[0] == '^' || t.rest[0] == '$' || strings.HasPrefix(t.rest, `\b`) || strings.HasPrefix(t.rest, `\B`)
	switch c := t.rest[0]; c {
	case '\\':
		if _, err := t.escape(false); err != nil {
			return err
		}
	case '[':
		return t.class()
	case '(':
		return t.group()
	case '.':
		t.take(1, anyButLineEnd)
	case '{', '}', ']':
		count := repetition.FindString(t.rest)
		if count == "" {
			return fmt.Errorf(`write \%c for a plain %c`, c, c)
		}
		t.keep(len(count))
	default:
		t.keep(1)
	}
	if isAnchor && repetition.MatchString(t.rest) {
		return errors.New("an anchor cannot be repeated")
	}
	return nil
}

func (t *translator) group() error {
	opening := sharedGroup.FindString(t.rest)
	if opening == "(" && strings.HasPrefix(t.rest, "(?") {
		return errors.New("flags such as (?i) and (?P<name> are Go's own; write [Aa] and (?<name>")
	}
	if strings.HasSuffix(opening, ">") && t.groups[opening] {
		return errors.New("two groups have one name")
	}
	t.groups[opening] = true
	t.keep(len(opening))
	return nil
}

// escape translates one escape and reports whether it stands for a set.
func (t *translator) escape(inClass bool) (isSet bool, err error) {
	if inClass && strings.HasPrefix(t.rest, `\-`) {
		t.keep(2)
		return false, nil
	}
	match := sharedEscape.FindStringSubmatch(t.rest)
	if match == nil || match[0] == `\0` && len(t.rest) > 2 && t.rest[2]-'0' <= 9 {
		return false, fmt.Errorf("it has no escape %s here", t.rest[:2])
	}
	if name := match[2]; name != "" && unicode.Categories[name] == nil && unicode.CategoryAliases[name] == "" {
		return false, fmt.Errorf(`%s is no general category, such as \p{L}`, match[0])
	}
	set, differs := map[string]string{`\s`: spaces, `\S`: nonSpaces}[match[0]]
	switch {
	case !differs:
		t.keep(len(match[0]))
	case inClass:
		t.take(2, set)
	default:
		t.take(2, "["+set+"]")
	}
	return strings.ContainsRune("dDwWsSpP", rune(match[0][1])), nil
}

func (t *translator) class() error {
	t.keep(1)
	if t.rest[0] == '^' {
		t.keep(1)
	}
	if t.rest[0] == ']' {
		return errors.New(`write \] for a ] in a class`)
	}
	for t.rest[0] != ']' {
		fromSet, err := t.classAtom()
		if err != nil {
			return err
		}
		if t.rest[0] != '-' || t.rest[1] == ']' {
			continue
		}
		t.keep(1)
		toSet, err := t.classAtom()
		if err != nil {
			return err
		}
		if fromSet || toSet {
			return errors.New(`a range cannot start or end at a set such as \w; put the - last`)
		}
	}
	t.keep(1)
	return nil
}

func (t *translator) classAtom() (isSet bool, err error) {
	switch {
	case posixClass.MatchString(t.rest):
		return false, errors.New("classes such as [:alpha:] are Go's own")
	case t.rest[0] == '\\':
		return t.escape(true)
	}
	_, size := utf8.DecodeRuneInString(t.rest)
	t.keep(size)
	return false, nil
}
