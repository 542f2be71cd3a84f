package report

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/errors"
)

// What an answer may spend on the parts that a request can multiply.
const (
	longestKey = 200      // bytes of one key
	pathBudget = 16 << 10 // bytes of all paths; the list of issues is truncated beyond it
	listBudget = 4 << 10  // bytes of all lists in meta; later ones are left out
)

// Finish returns the issues as clients see them, and whether any are left out.
// The caller may change them. The report must be started again before its next use.
func (r *Report) Finish() (issues []errors.Issue, truncated bool) {
	if r.count == 0 {
		return nil, false
	}
	issues = slices.Clone(r.issues)
	clear(r.issues)
	paths, lists := pathBudget, budget(listBudget)
	for i := range issues {
		if paths < 0 {
			return issues[:i], true
		}
		paths -= finishPath(&issues[i])
		lists.spendOn(&issues[i].Meta)
	}
	return issues, r.count > len(issues)
}

// finishPath turns an issue's path the right way round, and returns its size.
func finishPath(issue *errors.Issue) (size int) {
	slices.Reverse(issue.Path)
	for i, step := range issue.Path {
		key, _ := step.(string)
		if len(key) > longestKey {
			key = strings.ToValidUTF8(key[:longestKey], "") + "…"
			issue.Path[i] = key
		}
		size += len(key) + len(`""`)
	}
	issue.Pointer = issue.Path.Pointer()
	if field, found := NearestField(issue.Path); found {
		issue.Meta.Field = field
	}
	return size
}

// NearestField returns the last key of a path. For an item, that is the field
// that holds its array.
func NearestField(path errors.Path) (string, bool) {
	for _, step := range slices.Backward(path) {
		if key, isKey := step.(string); isKey {
			return key, true
		}
	}
	return "", false
}

// A budget is the number of bytes that lists may still take.
type budget int

// spendOn replaces the lists in meta, which belong to the contract, with copies.
// It drops those that are beyond the budget.
func (b *budget) spendOn(meta *errors.Meta) {
	meta.Allowed = affordable(b, meta.Allowed)
	switch list := meta.Expected.(type) {
	case []string:
		meta.Expected = listOrNil(affordable(b, list))
	case []json.Number:
		meta.Expected = listOrNil(affordable(b, list))
	}
}

func affordable[S ~string](left *budget, list []S) []S {
	size := budget(0)
	for _, item := range list {
		size += budget(len(item) + len(`"",`))
		if size > *left {
			return nil
		}
	}
	*left -= size
	return slices.Clone(list)
}

func listOrNil[S ~string](list []S) any {
	if list == nil {
		return nil
	}
	return list
}
