// Package report collects the issues that are found while a value is read or written.
package report

import (
	"slices"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
)

// A Report counts every issue, and keeps the first ones up to a limit.
//
// Nothing tracks the path while all is well. An issue starts with an empty path,
// and each container adds its step on the way out:
//
//	before := r.Count()
//	readField()
//	if r.Count() != before {
//		r.Under(before, key)
//	}
//
// The zero Report keeps no issue, and only counts.
type Report struct {
	// Conversions counts the values that were written from a Go type which does not
	// hold them exactly. They are no issues, but they break a tie between variants.
	Conversions int

	issues  []errors.Issue // with their paths in reverse
	count   int
	limit   int
	inTrial bool
	ignored *errors.Meta // what Add returns for an issue that is not kept
}

// Start empties the report, which will keep up to limit issues.
func (r *Report) Start(limit int) {
	r.issues, r.count, r.limit, r.inTrial = r.issues[:0], 0, limit, false
}

// Count returns the number of issues so far, kept or not.
func (r *Report) Count() int { return r.count }

// Keeps reports whether the next issue will be shown, and so is worth wording.
func (r *Report) Keeps() bool { return !r.inTrial && r.count < r.limit }

// Full reports whether the list is truncated, so that looking on is useless.
func (r *Report) Full() bool { return !r.inTrial && r.count > r.limit }

// Add records an issue, and returns its meta for the caller to fill in.
func (r *Report) Add(code, detail string) *errors.Meta {
	keeps := r.Keeps()
	r.count++
	if keeps {
		r.issues = append(r.issues, errors.Issue{Code: code, Detail: detail, Path: make(errors.Path, 0, 3)})
		return &r.issues[len(r.issues)-1].Meta
	}
	if r.ignored == nil {
		r.ignored = new(errors.Meta)
	}
	return r.ignored
}

// AddIssue records an issue whose path starts at the current value.
func (r *Report) AddIssue(issue *errors.Issue) {
	before := r.count
	*r.Add(issue.Code, issue.Detail) = issue.Meta
	for _, step := range slices.Backward(issue.Path) {
		r.Under(before, step)
	}
	r.In(before, model.Place(issue.In))
}

// since returns the kept issues that were added after Count returned before.
func (r *Report) since(before int) []errors.Issue {
	if r.inTrial || before >= len(r.issues) {
		return nil
	}
	return r.issues[before:]
}

// Under puts the issues since an earlier Count under a key or a position.
func (r *Report) Under(before int, step any) {
	issues := r.since(before)
	for i := range issues {
		issues[i].Path = append(issues[i].Path, step)
	}
}

// In says in which place of a message the issues since an earlier Count are.
func (r *Report) In(before int, place model.Place) {
	issues := r.since(before)
	for i := range issues {
		issues[i].In = string(place)
	}
}

// Revert takes back the issues since an earlier Count.
func (r *Report) Revert(before int) {
	r.issues = r.issues[:len(r.issues)-len(r.since(before))]
	r.count = before
}

// A Trial is the state that a report returns to after a variant has been tried.
type Trial struct {
	count   int
	inTrial bool
}

// BeginTrial makes the report only count, until EndTrial. Trials may nest.
func (r *Report) BeginTrial() Trial {
	trial := Trial{r.count, r.inTrial}
	r.inTrial = true
	return trial
}

// EndTrial takes back the issues of a trial, and returns how many it had.
func (r *Report) EndTrial(trial Trial) int {
	found := r.count - trial.count
	r.count, r.inTrial = trial.count, trial.inTrial
	return found
}

// InTrial reports whether a variant is being tried.
func (r *Report) InTrial() bool { return r.inTrial }

// Penalize counts against the variant that is being tried, if one is.
func (r *Report) Penalize(count int) {
	if r.inTrial {
		r.count += count
	}
}

// Missing reports a required field that has no value.
func (r *Report) Missing(t *model.Type) {
	r.Add(errors.FieldMissing, "Required").Type = t.Base().Kind.String()
}

// Null reports a null that its type does not allow.
func (r *Report) Null(t *model.Type) {
	r.Add(errors.ValueNull, "Must not be null").Type = t.Base().Kind.String()
}

// Duplicate reports a key that was sent twice.
func (r *Report) Duplicate() { r.Add(errors.FieldDuplicate, "Sent more than once") }

// Refused reports a value that a method of its Go type has turned down. The
// method's error stays out of the issue, because it may repeat the value.
func (r *Report) Refused() { r.Add(errors.ValueInvalid, "Is not a valid value") }
