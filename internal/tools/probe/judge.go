package probe

import (
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/verify"
	"github.com/stipule-go/stipule/internal/tools/printable"
)

// A fault is what is wrong with one answer. Faults of one kind are reported
// once. The zero fault says that all is well.
type fault struct{ kind, text string }

func faultOf(format string, args ...any) fault {
	text := fmt.Sprintf(format, args...)
	return fault{text, text}
}

// position finds the index of an item, which makes no other kind of fault.
var position = regexp.MustCompile(`[/ ]\d+([/:]|$)`)

// judge returns the fault of an answer to a case.
func (t *trial) judge(c testCase, answer verify.Answer) fault {
	status := answer.Status
	switch {
	case status >= http.StatusInternalServerError:
		return t.withBody(faultOf("the server failed with %d", status), answer)
	case c.anonymous && status < http.StatusMultipleChoices:
		return faultOf("a request without credentials was let in with %d", status)
	case c.valid && !c.anonymous && t.isRefusal(answer):
		return t.withBody(faultOf("a valid request was refused with %d", status), answer)
	case !c.valid && status < http.StatusBadRequest:
		return faultOf("a request that must be refused (%s) got %d", c.breaks, status)
	case c.inPath && status == http.StatusNotFound:
		return fault{}
	case (!c.valid || c.anonymous) && t.API.OnlyDeclaredErrors && t.action.AnswerFor(status) == nil:
		return fault{} // it was refused, and the contract does not say how
	}
	faults := t.verifier.Faults(answer)
	if len(faults) == 0 {
		return fault{}
	}
	return fault{position.ReplaceAllString(faults[0], "/"), "the answer breaks the contract: " + strings.Join(faults[:min(len(faults), 3)], "; ")}
}

func (t *trial) withBody(found fault, answer verify.Answer) fault {
	if excerpt := printable.Excerpt([]byte(t.withoutSecrets(string(answer.Body))), 300); excerpt != "" {
		found.text += ": " + excerpt
	}
	return found
}

var contractCodes = []string{
	errors.FieldMissing, errors.FieldUnknown, errors.FieldDuplicate, errors.ValueNull, errors.ValueInvalid,
	errors.TypeInvalid, errors.NumberTooSmall, errors.NumberTooLarge, errors.StringTooShort, errors.StringTooLong,
	errors.ArrayTooSmall, errors.ArrayTooLarge, errors.DepthExceeded, errors.InputMalformed,
}

// isRefusal reports whether an answer says that the request broke the contract.
// A check function's own code does not count, nor does a tag's rule that is run as
// one, since a document can't hold them.
func (t *trial) isRefusal(answer verify.Answer) bool {
	if problem := answer.Problem(); problem != nil && problem.Layer == errors.LayerContract {
		return len(problem.Issues) == 0 ||
			slices.ContainsFunc(problem.Issues, func(issue errors.Issue) bool {
				return slices.Contains(contractCodes, issue.Code) && issue.Meta.Rule == ""
			})
	}
	refusals := []int{t.API.InvalidStatus, http.StatusRequestEntityTooLarge, http.StatusUnsupportedMediaType}
	return slices.Contains(refusals, answer.Status) && !t.declares(answer.Status)
}

// declares reports whether the action itself has an answer or an error with a status.
func (t *trial) declares(status int) bool {
	return t.action.AnswerFor(status) != nil ||
		slices.ContainsFunc(t.action.Raises, func(raised model.Error) bool { return raised.Status == status })
}
