package report_test

import (
	"encoding/json"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

func started(limit int) *report.Report {
	r := new(report.Report)
	r.Start(limit)
	return r
}

func TestTheLimit(t *testing.T) {
	const limit = 2
	for count := range limit + 3 {
		r := started(limit)
		for range count {
			r.Add("code", "").Hint = "any"
			r.Under(r.Count()-1, "key")
		}
		if r.Count() != count || r.Keeps() != (count < limit) || r.Full() != (count > limit) {
			t.Errorf("after %d issues: the count is %d, Keeps %t and Full %t", count, r.Count(), r.Keeps(), r.Full())
		}
		issues, truncated := r.Finish()
		if len(issues) != min(count, limit) || truncated != (count > limit) || (issues == nil) != (count == 0) {
			t.Errorf("after %d issues: got %v, truncated %t", count, issues, truncated)
		}
	}
}

func TestPathsGrowOutwards(t *testing.T) {
	r := started(10)
	r.Add("first", "")
	before := r.Count()
	r.AddIssue(&errors.Issue{Code: "second", Path: errors.Path{"a/b", 0}, Meta: errors.Meta{Hint: "kept"}})
	r.Under(before, 7)
	r.In(before, model.Query)
	r.Add("undone", "")
	r.Revert(r.Count() - 1)
	r.Under(0, "lines")
	issues, _ := r.Finish()
	want := []errors.Issue{
		{Code: "first", Path: errors.Path{"lines"}, Pointer: "/lines", Meta: errors.Meta{Field: "lines"}},
		{Code: "second", In: "query", Path: errors.Path{"lines", 7, "a/b", 0}, Pointer: "/lines/7/a~1b/0", Meta: errors.Meta{Field: "a/b", Hint: "kept"}},
	}
	if !reflect.DeepEqual(issues, want) {
		t.Errorf("got %+v", issues)
	}
}

func TestATrialLeavesNothingBehind(t *testing.T) {
	r := started(1)
	r.Penalize(5) // outside a trial it means nothing
	r.Add("kept", "")
	outer := r.BeginTrial()
	r.Add("tried", "")
	inner := r.BeginTrial()
	r.Penalize(3)
	r.Under(0, "tried")
	if r.Full() || r.Keeps() {
		t.Error("a trial is neither full nor keeps issues")
	}
	ofInner := r.EndTrial(inner)
	stillInTrial := r.InTrial()
	ofOuter := r.EndTrial(outer)
	issues, truncated := r.Finish()
	if ofInner != 3 || ofOuter != 1 || !stillInTrial || r.InTrial() || codectest.Summary(issues) != "kept" || truncated {
		t.Errorf("the trials have %d and %d issues, and leave %v", ofInner, ofOuter, issues)
	}
}

func TestLongKeysAreCut(t *testing.T) {
	long := strings.Repeat("a", 199)
	for key, want := range map[string]string{long + "b": long + "b", long + "bc": long + "b…", long + "é": long + "…"} {
		r := started(1)
		r.AddIssue(&errors.Issue{Path: errors.Path{key}})
		issues, _ := r.Finish()
		if issues[0].Pointer != "/"+want || issues[0].Meta.Field != want {
			t.Errorf("a key of %d bytes gives %s", len(key), issues[0].Pointer)
		}
	}
}

func TestPathsHaveABudget(t *testing.T) {
	r := started(1000)
	for range 1000 {
		r.AddIssue(&errors.Issue{Path: errors.Path{strings.Repeat("a", 126)}}) // 128 bytes with its quotes
	}
	// The issue that overdraws the 16 KiB is the last.
	if issues, truncated := r.Finish(); len(issues) != 129 || !truncated {
		t.Errorf("got %d issues, truncated %t", len(issues), truncated)
	}
}

func TestListsHaveABudgetAndAreCopies(t *testing.T) {
	quarter := slices.Repeat([]string{"12345"}, 128) // 1 KiB with quotes and commas
	numbers := slices.Repeat([]json.Number{"12345"}, 128)
	r := started(10)
	for range 2 {
		*r.Add("", "") = errors.Meta{Allowed: quarter, Expected: quarter}
		r.Add("", "").Expected = numbers
	}
	r.Add("", "").Expected = "no list"
	issues, _ := r.Finish()
	want := []errors.Meta{{Allowed: quarter, Expected: quarter}, {Expected: numbers}, {Allowed: quarter}, {}, {Expected: "no list"}}
	for i, issue := range issues {
		if !reflect.DeepEqual(issue.Meta, want[i]) {
			t.Errorf("issue %d has %+v", i, issue.Meta)
		}
	}
	if &issues[0].Meta.Allowed[0] == &quarter[0] {
		t.Error("an issue shares its list with the contract")
	}
}

func TestIssuesOf(t *testing.T) {
	for want, err := range map[string]error{
		"":              nil,
		"a, b":          errors.Join(errors.Invalid("a", ""), errors.Invalid("b", "")),
		"value_invalid": io.EOF,
	} {
		if got := codectest.Summary(report.IssuesOf(err)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestLocate(t *testing.T) {
	line := c.Object(c.Field("unit_price", c.Decimal()))
	payment := c.Discriminated("paid_by", c.Variant("cash", c.Object()), c.Variant("card", c.Object(c.Field("last_four", c.String()))))
	block := codectest.Action(t, action.Input(
		c.Field("trace_id", c.String()).In(c.Header),
		c.Field("order", c.Object(c.Field("all_lines", c.Array(line)), c.Field("by_sku", c.Record(line)), c.Field("pay", payment))).In(c.Payload),
	), action.KeyFormat(action.CamelCase)).Input
	for want, path := range map[string]errors.Path{
		"  ":                                    {},
		" /no_such no_such":                     {"no_such"},
		"header /trace-id trace-id":             {"trace_id"},
		"body  ":                                {"order"},
		"body /allLines/1 allLines":             {"order", "all_lines", 1},
		"body /allLines/1/unitPrice unitPrice":  {"order", "all_lines", 1, "unit_price"},
		"body /bySku/a_b/unitPrice unitPrice":   {"order", "by_sku", "a_b", "unit_price"},
		"body /pay/paidBy paidBy":               {"order", "pay", "paid_by"},
		"body /pay/lastFour lastFour":           {"order", "pay", "last_four"},
		"body /pay/no_such/last_four last_four": {"order", "pay", "no_such", "last_four"},
	} {
		issue := errors.Issue{Path: path}
		report.Locate(block, &issue)
		if got := issue.In + " " + issue.Pointer + " " + issue.Meta.Field; got != want {
			t.Errorf("%v: got %q, want %q", path, got, want)
		}
	}
}

func TestAReportThatIsStartedAgainIsEmpty(t *testing.T) {
	r := started(1)
	r.Add("old", "")
	r.BeginTrial()
	r.Start(1)
	r.Add("new", "")
	r.Add("beyond the limit", "").Hint = "lost"
	r.Revert(1)
	if issues, truncated := r.Finish(); codectest.Summary(issues) != "new" || issues[0].Meta.Hint != "" || truncated {
		t.Errorf("got %+v, truncated %t", issues, truncated)
	}
}

func TestLocateKeepsTheFieldThatAnIssueNames(t *testing.T) {
	issue := errors.Issue{Path: errors.Path{"a"}, Meta: errors.Meta{Field: "own"}}
	report.Locate(codectest.Action(t, action.Input()).Input, &issue)
	if issue.Meta.Field != "own" {
		t.Errorf("got %q", issue.Meta.Field)
	}
}
