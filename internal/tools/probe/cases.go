package probe

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/request"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/tools/generate"
)

// A testCase is a request, and what the contract says of it.
type testCase struct {
	name      string
	values    *jsontree.Value // nil if the request was not rendered from values
	mediaType string
	request   *Request // without the user's headers; nil if the case is of no use
	anonymous bool     // it is sent without credentials
	valid     bool
	breaks    string // the code and place of the rule that it breaks
	inPath    bool   // that rule is on the path, so a router may not find the route
}

const (
	// randomCases is how many random valid requests an action gets.
	randomCases = 20
	// mostVariations keeps an input with hundreds of types from taking hours.
	mostVariations = 1000
)

func (t *trial) generator(choice ids) *generate.Generator {
	g := generate.New(t.API, model.Input, t.Seed^generate.SeedOf(t.action.ID()))
	g.Known = maps.Clone(choice)
	maps.Copy(g.Known, t.known(t.action))
	return g
}

// plainCase returns the least valid request. It is also the first of the cases.
func (t *trial) plainCase(choice ids) testCase {
	return t.validCase("the required fields", t.generator(choice), generate.Minimal, t.mediaTypes()[0])
}

func (t *trial) validCase(name string, g *generate.Generator, style generate.Style, mediaType string) testCase {
	return t.intended(t.caseOf(name, g.Value(t.input, style), mediaType), true)
}

// cases returns the action's requests, the most ordinary first.
func (t *trial) cases(choice ids) []testCase {
	var cases []testCase
	g, mediaTypes := t.generator(choice), t.mediaTypes()
	for _, mediaType := range mediaTypes {
		cases = append(cases, t.validCase("the required fields", g, generate.Minimal, mediaType))
		cases = append(cases, t.validCase("every field", g, generate.Plausible, mediaType))
	}
	for _, variation := range shallowest(append(g.Variations(t.input), t.readOnlyVariations(g)...), mostVariations) {
		// OpenAPI leaves it to a server whether it takes a read-only field.
		if variation.Change == generate.SentBack && t.API.OnlyDeclaredErrors {
			continue
		}
		name := strings.TrimPrefix(variation.Path+": "+variation.Change, ": ")
		isValid := variation.Change == generate.SentBack || g.Fits(t.input, variation.Value)
		cases = append(cases, t.intended(t.caseOf(name, variation.Value, mediaTypes[0]), isValid))
	}
	for i := range randomCases {
		cases = append(cases, t.validCase(fmt.Sprintf("random values, number %d", i+1), g, generate.Random, mediaTypes[0]))
	}
	return append(cases, t.spoiledBodies(t.validCase("", g, generate.Plausible, mediaTypes[0]))...)
}

// shallowest returns at most limit variations, without those that lie deepest.
func shallowest(variations []generate.Variation, limit int) []generate.Variation {
	if len(variations) <= limit {
		return variations
	}
	slices.SortStableFunc(variations, func(a, b generate.Variation) int { return strings.Count(a.Path, "/") - strings.Count(b.Path, "/") })
	return variations[:limit]
}

// readOnlyVariations sends back each read-only field at the top of the body,
// which is none of the input's fields.
func (t *trial) readOnlyVariations(g *generate.Generator) []generate.Variation {
	input := t.action.Input
	if input.Body == nil || input.Payload != nil {
		return nil
	}
	var variations []generate.Variation
	for _, field := range input.Body.Fields {
		if field.ReadOnly {
			values := g.Value(t.input, generate.Minimal).With(inBody+field.Wire, g.Value(field.Type, generate.Minimal))
			variations = append(variations, generate.Variation{Path: "/" + field.Name, Change: generate.SentBack, Value: values})
		}
	}
	return variations
}

func (t *trial) spoiledBodies(sound testCase) []testCase {
	if sound.request == nil || len(sound.request.Body) <= 1 {
		return nil
	}
	cut := sound.request.clone()
	cut.Body = cut.Body[:len(cut.Body)-1]
	return []testCase{
		t.intended(testCase{name: "a body that is cut off", request: cut}, false),
		t.intended(testCase{name: "a media type that is not accepted", request: sound.request.with("Content-Type", "application/x-undeclared")}, false),
	}
}

// askingCases repeats a request that succeeded, to get the answers that a client
// has to ask for: other media types, ranges and the outcomes of conditions.
func (t *trial) askingCases(success exchange) []testCase {
	var cases []testCase
	ask := func(header, value string) {
		if value != "" {
			asking := testCase{name: "the header " + header + ": " + value, request: success.request.with(header, value)}
			cases = append(cases, t.intended(asking, true))
		}
	}
	answer := t.action.AnswerFor(success.answer.Status)
	for _, mediaType := range answer.OtherMediaTypes {
		ask("Accept", mediaType)
	}
	if !isRead(t.action) {
		return cases
	}
	declares := func(status int) bool {
		return answer.IsFile || slices.ContainsFunc(t.action.Answers, func(a *model.Answer) bool { return a.Status == status })
	}
	if declares(http.StatusPartialContent) && len(success.answer.Body) > 0 {
		ask("Range", "bytes=0-0")
	}
	if declares(http.StatusNotModified) {
		ask("If-None-Match", success.answer.Header.Get("ETag"))
		ask("If-Modified-Since", success.answer.Header.Get("Last-Modified"))
	}
	if answer.IsFile {
		ask("Range", "bytes=999999999999999-")
		ask("If-Match", `"no-such-version"`)
	}
	return cases
}

// mediaTypes returns a type that can be sent for each that the action takes.
func (t *trial) mediaTypes() []string {
	var types []string
	for _, listed := range t.action.Input.MediaTypes {
		types = append(types, model.Concrete(listed))
	}
	if len(types) == 0 {
		return []string{""}
	}
	return types
}

func (t *trial) caseOf(name string, values *jsontree.Value, mediaType string) testCase {
	c := testCase{name: name, values: values, mediaType: mediaType}
	if values.Kind == jsonscan.Object {
		c.request = render(t.action, values, dialect{mediaType: mediaType, isStandard: t.API.OnlyDeclaredErrors})
	}
	return c
}

// intended returns a case as classified, and without its request if it is not
// as valid as it was meant to be. Text is forgiving and can't spell everything,
// so that happens, and such a request proves nothing.
func (t *trial) intended(c testCase, valid bool) testCase {
	c = t.classified(c)
	if c.valid != valid {
		c.request = nil
	}
	return c
}

// longestHead is the length from which servers and proxies commonly refuse a
// request's line and headers.
const longestHead = 4000

// classified reads a case's request as the server should. The case comes back
// without its request if that can't be sent, misses the route or passes a limit.
func (t *trial) classified(c testCase) testCase {
	if c.request == nil || !t.reachesAction(c.request) || len(c.request.Target)+len(fmt.Sprint(c.request.Header)) > longestHead {
		return testCase{}
	}
	r, err := t.complete(c, revealed).HTTP(context.Background(), t.Base)
	if err != nil {
		return testCase{}
	}
	parts, problem := t.splitter.Split(r, request.Params{Values: c.request.params})
	if problem != nil {
		if !errors.Is(problem, errors.UnsupportedMediaType) {
			return testCase{}
		}
		c.breaks = problem.Issues[0].Code
		return c
	}
	defer parts.Release()
	issues, _ := t.reader.Read(&parts.Message, &t.action.Limits, nil)
	var breaks []string
	for _, issue := range issues {
		breaks = append(breaks, strings.TrimSpace(fmt.Sprintf("%s in %s %s", issue.Code, issue.In, issue.Pointer)))
		c.inPath = c.inPath || issue.In == string(model.Path)
	}
	c.valid, c.breaks = len(issues) == 0, strings.Join(breaks, ", ")
	return c
}

// reachesAction is false where a value in the path spells another route.
func (t *trial) reachesAction(r *Request) bool {
	if len(r.params) == 0 {
		return true
	}
	path, _, _ := strings.Cut(r.Target, "?")
	return t.API.Match(r.Method, path) == t.action
}
