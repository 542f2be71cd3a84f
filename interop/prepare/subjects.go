package main

import (
	"fmt"
	"io"
	"net/http"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/testkit/testapi"
)

const randomAPIs = 60

// A subject is an API under test.
type subject struct {
	name   string
	api    *action.API
	cases  []testapi.Case // of a conformance suite
	random bool
}

func subjects(root, petstoreURL string) ([]subject, error) {
	petstore, err := fetchAPI(petstoreURL + "/contract.json")
	if err != nil {
		return nil, fmt.Errorf("the petstore: %w", err)
	}
	all := []subject{
		{name: "petstore", api: petstore}, {name: "everything", api: testapi.Everything()}, {name: "advanced", api: testapi.Advanced()},
		{name: "foreign", api: testapi.Foreign()}, {name: "corners", api: corners()}, {name: "names", api: takenNames()}, {name: "forms", api: forms()},
	}
	suites, err := testapi.Suites(root)
	if err != nil {
		return nil, err
	}
	for _, suite := range suites {
		if suite.API == nil {
			continue // its cases are documents with mistakes
		}
		api, err := action.ReadDocument(suite.API)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", suite.Name, err)
		}
		all = append(all, subject{name: "conformance-" + suite.Name, api: api, cases: suite.Cases})
	}
	for seed := range uint64(randomAPIs) {
		all = append(all, subject{name: fmt.Sprint("random-", seed), api: testapi.Random(seed), random: true})
	}
	return all, nil
}

func fetchAPI(url string) (*action.API, error) {
	response, err := http.Get(url)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	document, err := io.ReadAll(response.Body)
	if err != nil {
		return nil, err
	}
	return action.ReadDocument(document)
}
