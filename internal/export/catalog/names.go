package catalog

import (
	"fmt"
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

// A namer hands out identifiers, each once.
type namer struct {
	taken      map[string]bool
	operations map[string]bool
	types      map[*model.Type]string
}

func newNamer() namer {
	n := namer{map[string]bool{}, map[string]bool{}, map[*model.Type]string{}}
	for _, global := range strings.Fields(globals) {
		n.taken[global] = true
	}
	return n
}

// claim returns name if that is free, else name with Type, and then with a number.
func (n namer) claim(name string) string {
	if name == "" || name[0] <= '9' {
		name = "Type" + name
	}
	if n.taken[name] {
		name = names.Unused(name+"Type", "", func(candidate string) bool { return n.taken[candidate] })
	}
	n.taken[name] = true
	return name
}

func (n namer) operation(action *model.Action) string {
	name := identifier(action.Contract) + identifier(action.Name)
	if name == "" || name[0] <= '9' {
		name = "Action" + name
	}
	name = names.Unused(name, "", func(candidate string) bool { return n.operations[candidate] })
	n.operations[name] = true
	return name
}

// nameTypes gives each definition its own name, with its scope in front if
// another scope has that name too.
func (n namer) nameTypes(api *model.API) {
	if !api.CustomErrors {
		n.of(api.ErrorBody.Target)
	}
	uses := map[string]int{}
	for _, named := range api.Types {
		uses[identifier(named.Name)]++
	}
	for _, named := range api.Types {
		name := identifier(named.Name)
		if uses[name] > 1 {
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
