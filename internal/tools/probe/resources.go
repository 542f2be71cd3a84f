package probe

import (
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// A contract does not say which id belongs to what. This file guesses it from the
// usual names: POST /pets makes what /pets/:id and a field pet_id refer to.

// A noun is a kind of resource, in a spelling that its singular and plural share.
type noun string

func nounOf(word string) noun {
	stem := strings.TrimRight(names.Fold(word), "es")
	if before, endsInY := strings.CutSuffix(stem, "y"); endsInY {
		return noun(before + "i") // as in categories
	}
	return noun(stem)
}

// A parameter is one of a route's.
type parameter struct {
	name   string
	noun   noun   // of the last word before it
	prefix string // the path up to and with it, without the names of parameters
}

// readRoute returns a route's parameters, and the noun of its last word.
func readRoute(route model.Route) (parameters []parameter, subject noun) {
	prefix := ""
	for _, segment := range route.Segments {
		if segment.Kind != model.Fixed {
			prefix += "{}"
			parameters = append(parameters, parameter{segment.Text, subject, prefix})
			continue
		}
		prefix += segment.Text
		for word := range strings.SplitSeq(segment.Text, "/") {
			word, _, _ = strings.Cut(strings.TrimPrefix(word, ":"), ".") // as in :cancel and pets.json
			if word != "" {
				subject = nounOf(word)
			}
		}
	}
	return parameters, subject
}

func subjectOf(action *model.Action) noun {
	_, subject := readRoute(action.Route)
	return subject
}

var keyWords = []string{"id", "ids", "uuid", "sid", "slug", "key"}

// referenceIn reads a name such as pet_id or parentPetIds. It returns the nouns
// that it may refer to, the longest first, and the key that it takes from them.
func referenceIn(name string) (nouns []noun, key string) {
	words := names.Words(name)
	if len(words) < 2 || !slices.Contains(keyWords, strings.ToLower(words[len(words)-1])) {
		return nil, ""
	}
	last := len(words) - 1
	for i := range last {
		nouns = append(nouns, nounOf(strings.Join(words[i:last], "")))
	}
	return nouns, strings.TrimSuffix(strings.ToLower(words[last]), "s") // ids has those of id
}

// needsOf returns the nouns that an action's input refers to.
func needsOf(action *model.Action) []noun {
	var needs []noun
	parameters, _ := readRoute(action.Route)
	for _, param := range parameters {
		needs = append(needs, param.noun)
	}
	for _, name := range fieldNames(action) {
		nouns, _ := referenceIn(name)
		needs = append(needs, nouns...)
	}
	return needs
}
