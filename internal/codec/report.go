package codec

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
)

// A report collects issues. Nothing tracks the path while all is well: an issue
// starts with none, and each container adds its step on the way out.
type report struct {
	issues []errors.Issue // with their paths in reverse
	count  int            // also of those that were not kept
	limit  int
	quiet  bool // only count, as when a variant is tried
	spare  *errors.Meta
}

// keeps reports whether the next issue will be shown, and so is worth detail.
func (r *report) keeps() bool { return !r.quiet && r.count < r.limit }

// full reports whether the answer is truncated, so that looking on is useless.
func (r *report) full() bool { return !r.quiet && r.count > r.limit }

// add records an issue, and returns its meta for the caller to fill in.
func (r *report) add(code, detail string) *errors.Meta {
	keeps := r.keeps()
	if r.count++; !keeps {
		return r.unkept()
	}
	r.issues = append(r.issues, errors.Issue{Code: code, Detail: detail, Path: make(errors.Path, 0, 3)})
	return &r.issues[len(r.issues)-1].Meta
}

// unkept returns a meta that nobody will read.
func (r *report) unkept() *errors.Meta {
	if r.spare == nil {
		r.spare = new(errors.Meta)
	}
	return r.spare
}

// addIssue records an issue whose path starts at the current value.
func (r *report) addIssue(issue *errors.Issue) {
	from := len(r.issues)
	*r.add(issue.Code, issue.Detail) = issue.Meta
	for _, step := range slices.Backward(issue.Path) {
		r.under(from, step)
	}
	if from < len(r.issues) {
		r.issues[from].In = issue.In
	}
}

// under puts the issues from the given one on under a key or position.
func (r *report) under(from int, step any) {
	for i := from; i < len(r.issues); i++ {
		r.issues[i].Path = append(r.issues[i].Path, step)
	}
}

// A tally is the state of a report, to return to.
type tally struct{ kept, count int }

func (r *report) tally() tally { return tally{len(r.issues), r.count} }

func (r *report) revert(to tally) { r.issues, r.count = r.issues[:to.kept], to.count }

// What an answer may spend on parts that a request can multiply.
const (
	longestKey = 200      // bytes of one key
	pathBudget = 16 << 10 // bytes of all paths; the answer is truncated beyond it
	listBudget = 4 << 10  // bytes of all lists in meta; later ones are left out
)

// finish returns a copy of the issues as clients see them, and whether any are left out.
func (r *report) finish() (issues []errors.Issue, truncated bool) {
	paths, lists := pathBudget, listBudget
	for i := range r.issues {
		if paths < 0 {
			return slices.Clone(r.issues[:i]), true
		}
		issue := &r.issues[i]
		slices.Reverse(issue.Path)
		for j, step := range issue.Path {
			key, isKey := step.(string)
			if len(key) > longestKey {
				key = strings.ToValidUTF8(key[:longestKey], "") + "…"
				issue.Path[j] = key
			}
			if paths -= len(key) + 2; isKey && j == len(issue.Path)-1 {
				issue.Meta.Field = key
			}
		}
		issue.Pointer = issue.Path.Pointer()
		if !afford(&lists, issue.Meta.Allowed) {
			issue.Meta.Allowed = nil
		}
		issue.Meta.Allowed = slices.Clone(issue.Meta.Allowed) // hooks may change what they are given
		switch list := issue.Meta.Expected.(type) {
		case []string:
			issue.Meta.Expected = affordable(&lists, list)
		case []json.Number:
			issue.Meta.Expected = affordable(&lists, list)
		}
	}
	return slices.Clone(r.issues), r.count > len(r.issues)
}

func affordable[S ~string](budget *int, list []S) any {
	if !afford(budget, list) {
		return nil
	}
	return slices.Clone(list)
}

func afford[S ~string](budget *int, list []S) bool {
	size := 0
	for _, item := range list {
		if size += len(item) + len(`"",`); size > *budget {
			return false
		}
	}
	*budget -= size
	return true
}

// The issues that reading and writing share.

func (r *report) missing(t *model.Type) {
	r.add(errors.FieldMissing, "Required").Type = t.Base().Kind.String()
}

func (r *report) null(t *model.Type) {
	r.add(errors.ValueNull, "Must not be null").Type = t.Base().Kind.String()
}

func (r *report) duplicate() { r.add(errors.FieldDuplicate, "Sent more than once") }

func withArticle(noun string) string {
	if strings.ContainsRune("aeio", rune(noun[0])) {
		return "an " + noun
	}
	return "a " + noun
}
