package action_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/diff"
	"github.com/stipule-go/stipule/internal/generate"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/pattern"
	"github.com/stipule-go/stipule/internal/probe"
	"github.com/stipule-go/stipule/internal/registry"
	"github.com/stipule-go/stipule/internal/testapi"
	"github.com/stipule-go/stipule/middleware"
	"github.com/stipule-go/stipule/openapi"
	"github.com/stipule-go/stipule/typescript"
)

// FuzzDocument holds that whatever is read can be used by everything after it.
func FuzzDocument(f *testing.F) {
	suites, err := testapi.Suites("..")
	stored, missing := os.ReadFile("testdata/format-1.json")
	if err != nil || missing != nil {
		f.Fatal(err, missing)
	}
	f.Add(strings.Join(strings.Fields(string(stored)), " "))
	for _, suite := range suites {
		for _, tc := range append(suite.Cases, testapi.Case{API: suite.API}) {
			if tc.API != nil {
				f.Add(strings.Join(strings.Fields(string(tc.API)), ""))
			}
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		api, err := action.ReadDocument([]byte(text))
		if err != nil {
			return
		}
		documentOf(t, api)
		for _, export := range []middleware.Exporter{openapi.JSON, openapi.YAML30, typescript.Types, typescript.ExactZod, typescript.Transport} {
			if _, err := export(api); err != nil && !strings.Contains(err.Error(), "can't tell the route") {
				t.Fatal(err)
			}
		}
		resolved, _ := registry.Model(api)
		if changes := diff.APIs(resolved, resolved); len(changes) > 0 {
			t.Fatalf("the API differs from itself: %v", changes)
		}
		for _, act := range resolved.Actions {
			generate.New(resolved, model.Input, 1).Variations(probe.Fields(probe.InputFields(act)))
		}
	})
}

// FuzzPattern holds that a pattern keeps Go's meaning wherever JavaScript's is the same.
func FuzzPattern(f *testing.F) {
	for _, seed := range []string{`^[a-z\s-]+\.(?:x|\S)*$`, `[^\S\d]{2,}.`, `(?<n>\p{L})\b[\]-a]`, `[a-`, `[^^]`} {
		f.Add(seed, "ab c.x")
	}
	plain := regexp.MustCompile(`^[ -~]*$`)
	f.Fuzz(func(t *testing.T, source, text string) {
		if source == "" || apiWith(action.Input(c.Field("v", c.String().Pattern(source)))).Check() != nil || !plain.MatchString(text) {
			return
		}
		matcher, _ := pattern.Compile(source)
		if got, want := matcher.MatchString(text), regexp.MustCompile(source).MatchString(text); got != want {
			t.Fatalf("%q as %q on %q gives %v, want %v", source, matcher, text, got, want)
		}
	})
}
