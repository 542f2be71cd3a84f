package main

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/tools/generate"
)

const (
	// randomValues is enough valid values to match the invalid ones in number.
	randomValues = 100
	// sampledNeighbours keeps the many random APIs from crowding out the rest.
	sampledNeighbours = 60
)

// bodies returns valid and nearly valid JSON for an action, each text once.
func (s subject) bodies(api *model.API, action *model.Action, seed uint64) []string {
	g, t := generate.New(api, model.Input, seed), action.Input.Body
	values := neighbours(g.Value(t, generate.Plausible))
	if s.random {
		rand.New(rand.NewPCG(seed, 0)).Shuffle(len(values), func(i, j int) { values[i], values[j] = values[j], values[i] })
		values = values[:min(len(values), sampledNeighbours)]
	}
	for _, variation := range g.Variations(t) {
		values = append(values, variation.Value)
	}
	for range randomValues {
		values = append(values, g.Value(t, generate.Random))
	}
	bodies := append(texts(values), s.caseBodies(api, action)...)
	slices.Sort(bodies)
	return slices.Compact(bodies)
}

func texts(values []*jsontree.Value) []string {
	written := make([]string, len(values))
	for i, value := range values {
		written[i] = value.String()
	}
	return written
}

// caseBodies returns the JSON that the conformance cases send to an action.
func (s subject) caseBodies(api *model.API, action *model.Action) (bodies []string) {
	for _, c := range s.cases {
		method, target, _ := strings.Cut(c.Send, " ")
		path, _, _ := strings.Cut(target, "?")
		if c.Body != nil && json.Valid([]byte(*c.Body)) && api.Match(method, path) == action {
			bodies = append(bodies, *c.Body)
		}
	}
	return bodies
}
