package probe

import (
	"context"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/verify"
)

// A fault is what is wrong with one answer. Faults of one kind are reported once.
type fault struct{ kind, text string }

var position = regexp.MustCompile(`/\d+`)

// send returns the status of a case's answer, and the zero fault if all is well.
func (t *trial) send(ctx context.Context, c testCase) (int, fault) {
	r, err := t.httpRequest(ctx, c)
	var answer verify.Answer
	if err == nil {
		answer, err = t.Send(r)
	}
	if err != nil {
		return 0, fault{"no answer", "no answer: " + err.Error()}
	}
	return answer.Status, t.judge(c, answer)
}

func (t *trial) judge(c testCase, answer verify.Answer) fault {
	described := func(text string) fault { return fault{text, text + excerpt(answer.Body)} }
	switch status := answer.Status; {
	case status >= http.StatusInternalServerError:
		return described(fmt.Sprintf("the server failed with %d", status))
	case c.valid && t.isRefusal(answer):
		return described(fmt.Sprintf("a valid request was refused with %d", status))
	case !c.valid && status < http.StatusBadRequest:
		text := fmt.Sprintf("a request that must be refused (%s) got %d", c.breaks, status)
		return fault{text, text}
	case c.inPath && status == http.StatusNotFound:
		return fault{}
	}
	if faults := t.verifier.Faults(answer); len(faults) > 0 {
		return fault{position.ReplaceAllString(faults[0], "/"), "the answer breaks the contract: " + strings.Join(faults[:min(len(faults), 3)], "; ")}
	}
	return fault{}
}

var contractCodes = []string{
	errors.FieldMissing, errors.FieldUnknown, errors.FieldDuplicate, errors.ValueNull, errors.ValueInvalid,
	errors.TypeInvalid, errors.NumberTooSmall, errors.NumberTooLarge, errors.StringTooShort, errors.StringTooLong,
	errors.ArrayTooSmall, errors.ArrayTooLarge, errors.DepthExceeded, errors.InputMalformed,
}

// isRefusal reports whether an answer says that the request broke the contract.
// A check function's own code does not count, since a document can't hold it.
func (t *trial) isRefusal(answer verify.Answer) bool {
	if problem := answer.Problem(); problem != nil && problem.Layer == errors.LayerContract {
		return len(problem.Issues) == 0 ||
			slices.ContainsFunc(problem.Issues, func(issue errors.Issue) bool { return slices.Contains(contractCodes, issue.Code) })
	}
	refusals := []int{t.API.InvalidStatus, http.StatusRequestEntityTooLarge, http.StatusUnsupportedMediaType}
	return slices.Contains(refusals, answer.Status) &&
		!slices.ContainsFunc(t.action.Raises, func(raised model.Error) bool { return raised.Status == answer.Status })
}

// excerpt returns the start of a body, safe to print.
func excerpt(body []byte) string {
	text := strings.Join(strings.FieldsFunc(strings.ToValidUTF8(string(body[:min(len(body), 300)]), ""), func(r rune) bool {
		return !unicode.IsGraphic(r)
	}), " ")
	if text == "" {
		return ""
	}
	return ": " + text
}
