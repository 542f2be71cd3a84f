package catalog

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// globals are the names of TypeScript and its usual libraries that a type in an
// API is likely to be given, or that the exports use themselves.
const globals = `Array ArrayBuffer Attr Audio Awaited BigInt Blob Body Boolean Buffer Cache Capitalize Comment Credential
	Crypto DataView Date Document Element Error Event Exclude Extract File FormData Function Generator Headers History
	Image Infinity Intl Iterable Iterator JSON Location Lock Lowercase Map Math NaN Navigator Node NonNullable
	Notification Number Object Omit Option Parameters Partial Performance Permissions Pick Plugin Promise Proxy Range
	Readonly ReadonlyArray Record Reflect RegExp Report Request Required Response ReturnType Screen Selection Set Storage
	String Symbol Text Touch TypeError Uint8Array Uppercase URL WeakMap WeakSet Window Worker`

// A namer hands out identifiers, each once. Exact names are served first.
type namer struct {
	reserved   map[string]bool // the globals, and the exact names
	given      map[string]bool
	types      map[*model.Type]string
	exact      map[*model.Type]string
	operations map[*model.Action]operationName
}

// An operationName is the start of the names of an action's types, and its operationId.
type operationName struct{ stem, id string }

// typeName matches the exact names that TypeScript can have too. No keyword
// starts with a capital.
var typeName = regexp.MustCompile(`^[A-Z]\w*$`)

func newNamer(api *model.API) namer {
	n := namer{
		reserved: map[string]bool{}, given: map[string]bool{},
		types: map[*model.Type]string{}, exact: map[*model.Type]string{},
		operations: nameOperations(api.Actions),
	}
	for _, global := range strings.Fields(globals) {
		n.reserved[global] = true
	}
	for _, named := range api.Types {
		if named.ExportAs != "" {
			n.exact[named.Type], n.reserved[named.ExportAs] = named.ExportAs, true
		}
		if typeName.MatchString(named.ExportAs) {
			n.types[named.Type], n.given[named.ExportAs] = named.ExportAs, true
		}
	}
	return n
}

func (n namer) isTaken(name string) bool { return n.reserved[name] || n.given[name] }

// claim returns name if that is free, else name with Type, and then with a number.
func (n namer) claim(name string) string {
	name = startingWithLetter(name, "Type")
	if n.isTaken(name) {
		name = names.Unused(name+"Type", "", n.isTaken)
	}
	n.given[name] = true
	return name
}

func startingWithLetter(identifier, prefix string) string {
	if identifier == "" || identifier[0] <= '9' {
		return prefix + identifier
	}
	return identifier
}

func nameOperations(actions []*model.Action) map[*model.Action]operationName {
	named, stems, ids := map[*model.Action]operationName{}, map[string]bool{}, map[string]bool{}
	claim := func(taken map[string]bool, name string) string {
		name = names.Unused(name, "", func(candidate string) bool { return taken[candidate] })
		taken[name] = true
		return name
	}
	for _, action := range actions {
		if id := action.OperationID; id != "" {
			named[action] = operationName{claim(stems, startingWithLetter(identifier(id), "Action")), claim(ids, id)}
		}
	}
	for _, action := range actions {
		if action.OperationID == "" {
			stem := claim(stems, startingWithLetter(identifier(action.Contract)+identifier(action.Name), "Action"))
			named[action] = operationName{stem, claim(ids, strings.ToLower(stem[:1])+stem[1:])}
		}
	}
	return named
}

// nameTypes gives each definition its own name, with its scope in front if
// another scope has that name too.
func (n namer) nameTypes(api *model.API) {
	if !api.CustomErrors && !api.OnlyDeclaredErrors {
		n.of(api.ErrorBody.Target)
	}
	uses := map[string]int{}
	for _, named := range api.Types {
		uses[identifier(cmp.Or(named.ExportAs, named.Name))]++
	}
	for _, named := range api.Types {
		if n.types[named.Type] != "" {
			continue
		}
		name := identifier(cmp.Or(named.ExportAs, named.Name))
		if uses[name] > 1 && named.ExportAs == "" {
			name = identifier(strings.Join(named.Scope, "_")) + name
		}
		n.types[named.Type] = n.claim(name)
	}
}

func (n namer) of(named *model.Named) string { return n.variant(named.Type, "", named.Name) }

// variant returns the name that t has, giving it one from a stem and a tag if
// it has none yet.
func (n namer) variant(t *model.Type, stem, tag string) string {
	if n.types[t] == "" {
		n.types[t] = n.claim(stem + identifier(tag))
	}
	return n.types[t]
}

// identifier returns a name in Pascal case and in ASCII, which is all that
// OpenAPI allows for a component.
func identifier(name string) string {
	var ascii strings.Builder
	for _, r := range names.Pascal(name) {
		if r < utf8.RuneSelf {
			ascii.WriteRune(r)
		} else {
			fmt.Fprintf(&ascii, "U%04X", r)
		}
	}
	return ascii.String()
}
