package probe

import (
	"cmp"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// A fixture is something that the run has made on the server.
type fixture struct {
	values map[string]*jsontree.Value // its strings and numbers, by folded key
	owners map[string]*jsontree.Value // the path it was made under, by each parameter's prefix
}

// fixtures has a run's fixtures by noun, the oldest first.
type fixtures map[noun][]fixture

// ids has values for an input's fields, by declared name.
type ids map[string]*jsontree.Value

const (
	// mostFixtures of one noun are kept: half of them the oldest, and half the newest.
	mostFixtures = 16
	// mostChoices is how many fixtures an action is tried with.
	mostChoices = 6
)

// learn keeps what a write that succeeded has made or changed. What reads return
// is never kept, since a run is not to change or delete other people's data.
func (f fixtures) learn(api *model.API, action *model.Action, e exchange) {
	if isRead(action) || isRemoval(action) {
		return
	}
	made := fixture{values: map[string]*jsontree.Value{}, owners: map[string]*jsontree.Value{}}
	parameters, subject := readRoute(action.Route)
	nouns := []noun{subject}
	if body, err := jsontree.Parse(e.answer.Body); err == nil {
		nouns = append(nouns, made.readBody(body, subject)...)
	}
	nouns = append(nouns, made.readLocation(api, e.answer.Header.Get("Location"))...)
	for i, param := range parameters {
		made.owners[param.prefix] = jsontree.String(e.request.params[i])
	}
	if endsInParameter(action) {
		last := parameters[len(parameters)-1]
		made.add(last.name, made.owners[last.prefix])
	}
	if len(made.values) == 0 {
		return
	}
	for _, n := range slices.Compact(slices.Sorted(slices.Values(nouns))) {
		f.keep(n, made)
	}
}

func (f fixtures) keep(n noun, made fixture) {
	f[n] = append(f[n], made)
	if len(f[n]) > mostFixtures {
		f[n] = slices.Delete(f[n], mostFixtures/2, mostFixtures/2+1)
	}
}

// add keeps the first string or number under a key.
func (x fixture) add(key string, value *jsontree.Value) {
	isUsable := value.Kind == jsonscan.String || value.Kind == jsonscan.Number
	if isUsable && x.values[names.Fold(key)] == nil {
		x.values[names.Fold(key)] = value
	}
}

// readBody takes the values at the top of an answer and in its envelope, such as
// {"pet": {...}}. It returns the nouns of the envelope's keys.
func (x fixture) readBody(body *jsontree.Value, subject noun) []noun {
	var nouns []noun
	x.add("id", body) // the answer may be nothing but the id
	for _, member := range body.Members {
		if nounOf(member.Key) == subject && member.Value.Kind == jsonscan.Object {
			nouns = x.readBody(member.Value, subject)
		}
	}
	for _, member := range body.Members {
		x.add(member.Key, member.Value)
	}
	for _, member := range body.Members {
		isEnvelope := len(body.Members) == 1 || member.Key == "data" || member.Key == "result"
		if isEnvelope && member.Value.Kind == jsonscan.Object {
			nouns = append(append(nouns, nounOf(member.Key)), x.readBody(member.Value, subject)...)
		}
	}
	return nouns
}

// readLocation takes the last parameter of the route that a Location leads to,
// under any base path, and returns its noun.
func (x fixture) readLocation(api *model.API, location string) []noun {
	target, err := url.Parse(location)
	if err != nil {
		return nil
	}
	for path := target.EscapedPath(); path != ""; {
		action := cmp.Or(api.Match(http.MethodGet, path), api.Match(http.MethodDelete, path))
		if action != nil && endsInParameter(action) {
			parameters, subject := readRoute(action.Route)
			values, _ := action.Match(path)
			value, _ := url.PathUnescape(values[len(values)-1]) // url.Parse has checked the escapes
			x.add(parameters[len(parameters)-1].name, jsontree.String(value))
			return []noun{subject}
		}
		path = strings.TrimLeftFunc(path[1:], func(r rune) bool { return r != '/' })
	}
	return nil
}

// choicesFor returns the ids to try an action with: those of the oldest and the
// newest fixtures in turn, and last none, which leaves it to the examples.
func (f fixtures) choicesFor(action *model.Action) []ids {
	var choices []ids
	for turn := range mostChoices {
		choice := f.idsFor(action, turn)
		isSame := func(earlier ids) bool { return maps.EqualFunc(earlier, choice, (*jsontree.Value).Equal) }
		if len(choice) > 0 && !slices.ContainsFunc(choices, isSame) {
			choices = append(choices, choice)
		}
	}
	return append(choices, ids{})
}

func (f fixtures) idsFor(action *model.Action, turn int) ids {
	choice := ids{}
	if len(f) == 0 {
		return choice
	}
	for _, name := range fieldNames(action) {
		nouns, key := referenceIn(name)
		if value, _ := f.find(nouns, []string{names.Fold(name), key}, turn); value != nil {
			choice[name] = value
		}
	}
	// From the last parameter back, so that a comment is looked for under its own article.
	parameters, _ := readRoute(action.Route)
	fields, owners := action.PathFields(), map[string]*jsontree.Value{}
	for i, param := range slices.Backward(parameters) {
		value := owners[param.prefix]
		if value == nil {
			value, owners = f.findParameter(param, turn)
		}
		if value != nil {
			choice[fields[i].Name] = value
		}
	}
	return choice
}

// findParameter returns a value for a parameter, and the owners of its fixture.
func (f fixtures) findParameter(param parameter, turn int) (*jsontree.Value, map[string]*jsontree.Value) {
	name := names.Fold(param.name)
	nouns, key := referenceIn(param.name)
	nouns = append([]noun{param.noun, nounOf(name)}, nouns...)
	if value, owners := f.find(nouns, []string{name, key}, turn); value != nil {
		return value, owners
	}
	// A name such as username means the same wherever it was answered.
	if !slices.Contains(keyWords, name) {
		if value, owners := f.find(slices.Sorted(maps.Keys(f)), []string{name}, turn); value != nil {
			return value, owners
		}
	}
	return f.find(nouns, []string{"id"}, turn)
}

// find returns a value under the first key that the first noun's fixtures have,
// and the owners of its fixture. Turns go from both ends of the list inwards.
func (f fixtures) find(nouns []noun, keys []string, turn int) (*jsontree.Value, map[string]*jsontree.Value) {
	for _, n := range nouns {
		for _, key := range keys {
			having := slices.DeleteFunc(slices.Clone(f[n]), func(x fixture) bool { return x.values[key] == nil })
			if len(having) == 0 {
				continue
			}
			if turn%2 == 1 {
				slices.Reverse(having)
			}
			found := having[turn/2%len(having)]
			return found.values[key], found.owners
		}
	}
	return nil, nil
}
