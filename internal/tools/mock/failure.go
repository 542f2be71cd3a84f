package mock

import (
	"cmp"
	"encoding/json"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/auth"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/names"
	"github.com/stipule-go/stipule/internal/tools/generate"
)

// raise sends a named error, with made-up values for its own fields and headers.
func (m *mock) raise(w http.ResponseWriter, r *http.Request, act *model.Action, raised model.Error) {
	problem := errors.ProblemOf(errors.Define(raised.Code, raised.Status, raised.Detail))
	if raised.Status == http.StatusUnauthorized {
		w.Header()["Www-Authenticate"] = auth.Challenges(m.api.Title, act.Schemes())
	}
	if raised.Fields == nil {
		m.fail(w, r, act, problem)
		return
	}
	re := m.replyTo(w, r)
	body := m.errorBody(re, problem)
	if own := re.makeUp(raised.Fields); own != nil {
		body = &jsontree.Value{Kind: jsonscan.Object, Members: slices.Concat(body.Members, own.Members)}
	}
	send(w, problem.Status, m.api.ErrorMediaType, append(body.Compact(), '\n'))
}

// fail sends a problem in the form that is declared for it. The action may be nil.
func (m *mock) fail(w http.ResponseWriter, r *http.Request, act *model.Action, problem *errors.Problem) {
	re := m.replyTo(w, r)
	switch {
	case m.Echo: // it is to show how a request is read, so no issue may be lost
		send(w, problem.Status, model.Problem, append(standardBody(problem).Compact(), '\n'))
	case m.api.OnlyDeclaredErrors && act != nil && act.AnswerFor(problem.Status) != nil:
		answer := act.AnswerFor(problem.Status)
		body := re.makeUp(answer.Block)
		if body != nil {
			body = re.telling(answer.Body, body, problem)
		}
		re.sendBody(answer, problem.Status, body)
	default:
		send(w, problem.Status, m.api.ErrorMediaType, append(m.errorBody(re, problem).Compact(), '\n'))
	}
}

func (m *mock) errorBody(re reply, problem *errors.Problem) *jsontree.Value {
	if !m.api.CustomErrors {
		return standardBody(problem)
	}
	return re.telling(m.api.ErrorBody, re.values.Value(m.api.ErrorBody, generate.Plausible), problem)
}

func standardBody(problem *errors.Problem) *jsontree.Value {
	text, _ := json.Marshal(problem) // a problem is plain data
	body, _ := jsontree.Parse(text)
	return body
}

// telling returns a made-up error body with as much of a problem in it as the names
// of its keys suggest. A document does not hold the function that builds the real one.
func (re reply) telling(t *model.Type, madeUp *jsontree.Value, problem *errors.Problem) *jsontree.Value {
	told := teller{re.values, problem}.tell(t, "message", madeUp, nil)
	if !re.values.Fits(t, told) {
		return madeUp
	}
	return told
}

// A teller puts the facts of a problem in place of made-up values.
type teller struct {
	values  *generate.Generator
	problem *errors.Problem
}

// tell returns the value to stand under a key. Within a list, issue is the one that
// the item is about; outside it is nil.
func (te teller) tell(t *model.Type, key string, madeUp *jsontree.Value, issue *errors.Issue) *jsontree.Value {
	if t == nil {
		return madeUp
	}
	for _, fact := range te.factsFor(names.Fold(key), issue) {
		if te.values.Fits(t, fact) && (madeUp.Kind != jsonscan.Object || t.Base().Kind == model.Unknown) {
			return fact
		}
	}
	told := &jsontree.Value{Kind: madeUp.Kind, Text: madeUp.Text, Items: madeUp.Items}
	for _, member := range madeUp.Members {
		told.Add(member.Key, te.tell(t.Inside(member.Key), member.Key, member.Value, issue))
	}
	if issue == nil && len(madeUp.Items) > 0 {
		told.Items = nil
		for i := range te.problem.Issues {
			told.Items = append(told.Items, te.tell(t.Inside(""), "message", madeUp.Items[0], &te.problem.Issues[i]))
		}
	}
	if !te.values.Fits(t, told) {
		return madeUp
	}
	return told
}

// factsFor returns what a key may stand for, the likeliest first.
func (te teller) factsFor(foldedKey string, issue *errors.Issue) []*jsontree.Value {
	subject, status := cmp.Or(issue, &te.problem.Issues[0]), jsontree.Int(te.problem.Status)
	switch foldedKey {
	case "status", "statuscode", "httpstatus":
		return []*jsontree.Value{status, jsontree.String(strconv.Itoa(te.problem.Status))}
	case "code", "errorcode":
		return []*jsontree.Value{jsontree.String(subject.Code), status}
	case "title":
		return jsontree.Strings(te.problem.Title).Items
	case "message", "msg", "detail", "description", "error", "errormessage", "errordescription", "reason":
		return jsontree.Strings(strings.TrimPrefix(subject.Pointer+": "+subject.Detail, ": ")).Items
	case "pointer":
		return jsontree.Strings(subject.Pointer).Items
	case "path", "loc", "field", "param":
		steps := strings.Split(subject.Pointer, "/")[1:]
		return []*jsontree.Value{jsontree.String(strings.Join(steps, ".")), jsontree.Strings(steps...)}
	case "ok", "success":
		return []*jsontree.Value{jsontree.Bool(false)}
	}
	return nil
}
