package action_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/pattern"
	"github.com/stipule-go/stipule/internal/testkit/testapi"
	"github.com/stipule-go/stipule/internal/tools/diff"
	"github.com/stipule-go/stipule/internal/tools/generate"
	"github.com/stipule-go/stipule/internal/tools/probe"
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
	f.Fuzz(func(t *testing.T, text string) { useDocument(t, text) })
}

// useDocument reports whether the text was a sound document.
func useDocument(t *testing.T, text string) bool {
	api, err := action.ReadDocument([]byte(text))
	if err != nil {
		return false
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
	return true
}

// Changing bytes seldom gives another sound document, so this changes keys.
func TestDocumentsWithMixedUpKeys(t *testing.T) {
	extras, _ := jsontree.Parse([]byte(`{"min":0,"min":2,"min":1e30,"max":0,"max":3,"max":1e400,"exclusive_min":-1e-400,"exclusive_max":0.5,
		"multiple_of":0.3,"multiple_of":1e-400,"multiple_of":1e30,"default":null,"default":{},"default":[],"default":1,"example":"","default_on_null":true,
		"nullable":true,"optional":true,"unique":true,"comma":true,"quoted":true,"enum":[1.0,2e0],"enum":[""],"pattern":"^$","pattern":"[^\\s\\S]",
		"in":"query","in":"header","in":"payload","in":"cookie","as":"","as":"__proto__","as":"a[b]","tag":"","to":"node","to":"named_0","value":-0.0,"value":1e400,
		"type":"unknown","type":"binary","type":"integer","type":"object","shape":{},"shape":{"":{"type":"time"}},"unknown":"ignore","discriminator":"id",
		"method":"GET","path":"/:id/*","path":"/a\\:b","status":204,"format":"float","enforce_format":true,"description":"\u0000"}`))
	sound := 0
	for seed := range uint64(25) {
		document, random := documentOf(t, testapi.Random(seed)), rand.New(rand.NewPCG(seed, 0))
		var objects []*jsontree.Value
		for queue := []*jsontree.Value{document}; len(queue) > 0; queue = queue[1:] {
			if queue = append(queue, queue[0].Items...); queue[0].Get("type") != nil || queue[0].Get("method") != nil {
				objects = append(objects, queue[0])
			}
			for _, member := range queue[0].Members {
				queue = append(queue, member.Value)
			}
		}
		for range 10 {
			object, extra := objects[random.IntN(len(objects))], extras.Members[random.IntN(len(extras.Members))]
			before := *object
			*object = *object.With(extra.Key, extra.Value)
			if _, err := action.ReadDocument(document.Compact()); err != nil {
				*object = before
			}
		}
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			if useDocument(t, document.String()) {
				sound++
			}
		})
	}
	if sound == 0 {
		t.Error("no document was sound")
	}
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
