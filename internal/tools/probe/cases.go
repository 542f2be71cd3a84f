package probe

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"reflect"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/request"
	"github.com/stipule-go/stipule/internal/serving/verify"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/tools/generate"
)

// A trial is the test of one action.
type trial struct {
	*Prober
	action   *model.Action
	splitter *request.Splitter
	reader   *codec.Reader
	verifier *verify.Verifier
}

func newTrial(p *Prober, action *model.Action) *trial {
	reader, _ := codec.NewReader(action.Input, reflect.TypeFor[any](), model.Input)
	splitter := request.NewSplitter(action, request.Options{TooLarge: func(error) bool { return false }})
	return &trial{p, action, splitter, reader, verify.New(p.API, action)}
}

// A testCase is a request, and what the contract says of it.
type testCase struct {
	name      string
	values    *jsontree.Value // nil if the request was not rendered from values
	mediaType string
	request   *Request
	valid     bool
	breaks    string // the code and place of the rule that it breaks
	inPath    bool   // that rule is on the path, so a router may not find the route
}

// randomCases is how many random valid requests an action gets.
const randomCases = 20

// cases returns the action's requests, each once, the most ordinary first.
func (t *trial) cases() []testCase {
	g := generate.New(t.API, model.Input, t.Seed^generate.SeedOf(t.action.ID()))
	g.Known = t.known(t.action)
	input, mediaTypes := Fields(InputFields(t.action)), t.mediaTypes()

	var cases []testCase
	seen := map[string]bool{}
	add := func(c testCase, intendedValid bool) {
		// Text is forgiving and can't spell everything, so a change does not always
		// come out as it was meant. Such a request proves nothing.
		if c.request == nil || !t.classify(&c) || c.valid != intendedValid {
			return
		}
		if line := c.request.Curl(""); !seen[line] {
			seen[line], cases = true, append(cases, c)
		}
	}
	addValues := func(name string, values *jsontree.Value, mediaType string) {
		if values.Kind == jsonscan.Object {
			add(t.caseOf(name, values, mediaType), g.Fits(input, values))
		}
	}
	for _, mediaType := range mediaTypes {
		addValues("the required fields", g.Value(input, generate.Minimal), mediaType)
		addValues("every field", g.Value(input, generate.Plausible), mediaType)
	}
	for _, variation := range g.Variations(input) {
		addValues(strings.TrimPrefix(variation.Path+": "+variation.Change, ": "), variation.Value, mediaTypes[0])
	}
	for i := range randomCases {
		addValues(fmt.Sprintf("random values, number %d", i+1), g.Value(input, generate.Random), mediaTypes[0])
	}
	if base := t.caseOf("", g.Value(input, generate.Plausible), mediaTypes[0]).request; base != nil && len(base.Body) > 1 {
		cut, mislabelled := *base, *base
		cut.Body, mislabelled.Header = base.Body[:len(base.Body)-1], base.Header.Clone()
		mislabelled.Header.Set("Content-Type", "application/x-undeclared")
		add(testCase{name: "a body that is cut off", request: &cut}, false)
		add(testCase{name: "a media type that is not accepted", request: &mislabelled}, false)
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
	return testCase{name: name, values: values, mediaType: mediaType, request: Render(t.action, values, mediaType)}
}

// httpRequest returns a case's request with the user's headers.
func (t *trial) httpRequest(ctx context.Context, c testCase) (*http.Request, error) {
	r, err := c.request.HTTP(ctx, t.Base)
	if err != nil {
		return nil, err
	}
	for name, values := range t.Header {
		if own := r.Header.Get(name); name == "Cookie" && own != "" {
			values = []string{strings.Join(values, "; ") + "; " + own}
		}
		r.Header[name] = values
	}
	r.Host = cmp.Or(r.Header.Get("Host"), r.Host)
	return r, nil
}

// classify reads a case's request as the server should. It reports false for a
// request that is of no use: one that can't be sent, or passes a limit.
func (t *trial) classify(c *testCase) bool {
	r, err := t.httpRequest(context.Background(), *c)
	// Servers and proxies commonly refuse a longer request line or header.
	if err != nil || len(c.request.Target)+len(fmt.Sprint(c.request.Header)) > 4000 {
		return false
	}
	parts, problem := t.splitter.Split(r, request.Params{Values: c.request.params})
	if problem != nil {
		c.breaks = problem.Issues[0].Code
		return errors.Is(problem, errors.UnsupportedMediaType)
	}
	defer parts.Release()
	issues, _ := t.reader.Read(&parts.Message, &t.action.Limits, nil)
	c.valid = len(issues) == 0
	for _, issue := range issues {
		c.breaks += strings.TrimSpace(fmt.Sprintf("%s in %s %s", issue.Code, issue.In, issue.Pointer)) + ", "
		c.inPath = c.inPath || issue.In == string(model.Path)
	}
	c.breaks = strings.TrimSuffix(c.breaks, ", ")
	return true
}
