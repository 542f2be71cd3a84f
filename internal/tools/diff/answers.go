package diff

import (
	"net/http"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
)

// errorAnswer compares what all the errors of an API have in common.
func (r *report) errorAnswer() {
	if r.older.OnlyDeclaredErrors || r.newer.OnlyDeclaredErrors {
		return // such an API's errors are among the answers of its actions
	}
	if r.older.InvalidStatus != r.newer.InvalidStatus {
		r.add(true, "the status for invalid requests changed from %d to %d", r.older.InvalidStatus, r.newer.InvalidStatus)
	}
	r.body(r.older.ErrorBlock(), r.newer.ErrorBlock(), model.Output, "error body")
}

// An answerPair has the answers that describe one status. Either may be nil.
type answerPair struct {
	older, newer *model.Answer
	status       int // the lowest that they describe
}

// answers compares what two actions send, status by status.
func (r *report) answers(older, newer *model.Action) {
	before, after := older.Success(), newer.Success()
	isReplaced := answerAt(newer, before.Status) == nil && answerAt(older, after.Status) == nil
	if isReplaced {
		r.add(true, "the status changed from %s to %s", before.Key(), after.Key())
		r.answer(before, after, nameOf(older, before))
	}
	for _, p := range pairAnswers(older, newer) {
		switch {
		case p.older != nil && p.newer != nil:
			r.answer(p.older, p.newer, nameOf(older, p.older))
		case isReplaced && (p.older == before || p.newer == after):
		case p.older == nil:
			r.addedAnswer(older, newer, p)
		default:
			r.removedAnswer(older, newer, p)
		}
	}
}

// pairAnswers returns each pair of answers that describe a status, once.
func pairAnswers(older, newer *model.Action) []answerPair {
	var pairs []answerPair
	for status := http.StatusOK; status < 600; status++ {
		p := answerPair{answerAt(older, status), answerAt(newer, status), status}
		isSame := func(earlier answerPair) bool { return earlier.older == p.older && earlier.newer == p.newer }
		if (p.older != nil || p.newer != nil) && !slices.ContainsFunc(pairs, isSame) {
			pairs = append(pairs, p)
		}
	}
	return pairs
}

// answerAt returns the answer for a status, or nil. Beside an answer for
// success, the one for any other status is taken to be about errors, as clients do.
func answerAt(action *model.Action, status int) *model.Answer {
	answer := action.AnswerFor(status)
	if answer != nil && status < http.StatusBadRequest && answer.IsError() && !action.Success().IsError() {
		return nil
	}
	return answer
}

func nameOf(action *model.Action, answer *model.Answer) string {
	if len(action.Answers) == 1 {
		return "output"
	}
	return "answer " + answer.Key()
}

func (r *report) answer(older, newer *model.Answer, name string) {
	r.output(older.Block, newer.Block, name)
	// Both are safe: HTTP lets a server ignore a range, and answer a condition in full.
	switch {
	case newer.IsFile && !older.IsFile:
		r.add(false, "the %s now serves ranges and conditions, for a client that asks", name)
	case older.IsFile && !newer.IsFile:
		r.add(false, "the %s no longer serves ranges and conditions", name)
	}
}

func (r *report) addedAnswer(older, newer *model.Action, p answerPair) {
	switch {
	case failsWith(r.older, older, p.status) && p.newer.Range == "":
		r.output(r.older.ErrorBlock(), p.newer.Block, nameOf(newer, p.newer))
	case p.newer.Range == "" && isAskedFor(newer, p.status):
		r.add(false, "the route may now answer %d, to a client that asks", p.status)
	case p.newer.Range == "":
		r.add(true, "the route may now answer %d", p.status)
	default:
		r.add(true, "the route may now answer with more statuses (%s)", p.newer.Range)
	}
}

func (r *report) removedAnswer(older, newer *model.Action, p answerPair) {
	switch {
	case p.older.Range != "":
		r.add(false, "the route answers with fewer statuses (%s)", p.older.Range)
	case newer.ServesFile() && slices.Contains(model.FileStatuses(), p.status): // a file has them undeclared
	case failsWith(r.newer, newer, p.status):
		r.output(p.older.Block, r.newer.ErrorBlock(), nameOf(older, p.older))
	default:
		r.add(false, "the route no longer answers %d", p.status)
	}
}

// failsWith reports whether an action may send the API's error body with a status.
func failsWith(api *model.API, action *model.Action, status int) bool {
	return !api.OnlyDeclaredErrors && slices.Contains(api.ErrorStatuses(action), status)
}

// isAskedFor reports whether only a request with a range or a condition gets a
// status. Some APIs use 412 more freely, so the errors count only in an action
// that is seen to take one.
func isAskedFor(action *model.Action, status int) bool {
	if !slices.Contains(model.FileStatuses(), status) {
		return false
	}
	isAsking := func(header *model.Field) bool {
		return header.Wire == "Range" || strings.HasPrefix(header.Wire, "If-")
	}
	servesRanges := func(answer *model.Answer) bool {
		return answer.IsFile || answer.Status == http.StatusPartialContent || answer.Status == http.StatusNotModified
	}
	return slices.ContainsFunc(action.Answers, servesRanges) || slices.ContainsFunc(headersOf(action.Input).Fields, isAsking)
}

// raises compares the named errors, which clients know by code and status.
func (r *report) raises(older, newer *model.Action) {
	for _, after := range newer.Raises {
		before, wasRaised := failureLike(older, after)
		described := answerAt(older, after.Status)
		switch {
		case wasRaised:
			r.output(fieldsOf(before), fieldsOf(after), "error "+after.Code)
		case isFromSecurity(newer, after):
		case described != nil && !r.newer.OnlyDeclaredErrors:
			r.output(described.Block, r.newer.ErrorBlockOf(after), nameOf(older, described))
		default:
			r.add(!isAskedFor(newer, after.Status), "the route may now fail with %s (%d)", after.Code, after.Status)
		}
	}
	for _, before := range older.Raises {
		isDescribed := r.newer.OnlyDeclaredErrors && answerAt(newer, before.Status) != nil // the answers have been compared
		if !newer.MayFailWith(before.Code, before.Status) && !isFromSecurity(older, before) && !isDescribed {
			r.add(false, "the route no longer fails with %s (%d)", before.Code, before.Status)
		}
	}
}

func failureLike(action *model.Action, wanted model.Error) (failure model.Error, found bool) {
	for _, failure := range action.Failures() {
		if failure.Code == wanted.Code && failure.Status == wanted.Status {
			return failure, true
		}
	}
	return model.Error{}, false
}

// fieldsOf returns an error's own headers and body fields. It always has a
// body, since the fields stand in that of the API's errors.
func fieldsOf(raised model.Error) *model.Block {
	block := &model.Block{Object: objectOf(nil, false)}
	if raised.Fields != nil {
		block.Object = raised.Fields.Object
	}
	block.Body = objectOf(block.FieldsIn(model.Body), false)
	return block
}

// isFromSecurity reports whether an action has an error because of its security.
// Whether that breaks a client is for the comparison of the security to say.
func isFromSecurity(action *model.Action, raised model.Error) bool {
	return slices.ContainsFunc(slices.Concat(action.Security...), func(need model.Need) bool {
		return raised.Code == errors.Unauthorized.Code() || raised.Code == errors.Forbidden.Code() && len(need.Scopes) > 0
	})
}
