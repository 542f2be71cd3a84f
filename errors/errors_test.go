package errors_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"testing"

	"github.com/stipule-go/stipule/errors"
)

func TestCodesOfStatuses(t *testing.T) {
	for status, want := range map[int]string{
		http.StatusNotFound: "not_found", http.StatusRequestEntityTooLarge: "payload_too_large",
		http.StatusUnprocessableEntity: "unprocessable_entity", http.StatusTeapot: "im_a_teapot", 499: "error",
	} {
		if got := errors.ForStatus(status).Code(); got != want {
			t.Errorf("%d: got %s, want %s", status, got, want)
		}
	}
}

func TestIsGoesByCode(t *testing.T) {
	problem := errors.ProblemOf(fmt.Errorf("wrapped: %w", errors.NotFound.WithDetail("No such pet")))
	if !errors.Is(problem, errors.NotFound) || errors.Is(problem, errors.Gone) || problem.Issues[0].Detail != "No such pet" {
		t.Errorf("got %+v", problem)
	}
}

func TestProblemOfLeavesItsArgumentAlone(t *testing.T) {
	shared := errors.ProblemOf(errors.Invalid("taken", "Is taken", "a/b", 0, "~"))
	errors.ProblemOf(shared).Issues[0].Path[0] = "changed"
	if issue := shared.Issues[0]; issue.Path[0] != "a/b" || issue.Pointer != "/a~1b/0/~0" {
		t.Errorf("got %+v", issue)
	}
}

func TestProblemOfCopiesTheListsOfAnIssue(t *testing.T) {
	texts, values, numbers := []string{"red"}, []any{"red"}, []json.Number{"1"}
	problem := errors.ProblemOf(errors.Join(
		&errors.Issue{Meta: errors.Meta{Allowed: texts, Expected: texts}}, &errors.Issue{Meta: errors.Meta{Expected: values}},
		&errors.Issue{Meta: errors.Meta{Expected: numbers}},
	))
	problem.Issues[0].Meta.Allowed[0] = "changed"
	problem.Issues[0].Meta.Expected.([]string)[0] = "changed"
	problem.Issues[1].Meta.Expected.([]any)[0] = "changed"
	problem.Issues[2].Meta.Expected.([]json.Number)[0] = "2"
	if texts[0] != "red" || values[0] != "red" || numbers[0] != "1" {
		t.Errorf("got %v, %v and %v", texts, values, numbers)
	}
}
