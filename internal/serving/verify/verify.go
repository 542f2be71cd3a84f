// Package verify holds an answer that is already bytes against its action: that
// of an ordinary handler, or of a server under test.
package verify

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
)

// An Answer is what a server sent.
type Answer struct {
	Status int
	Header http.Header
	Body   []byte
	// ToHead says that the request was a HEAD, so that no body is due.
	ToHead bool
	// ToRevalidation says that the request asked whether the client's copy is current.
	ToRevalidation bool
}

// AnswerTo returns an answer to a request, as yet without its body.
func AnswerTo(r *http.Request, status int, header http.Header) Answer {
	return Answer{
		Status: status, Header: header, ToHead: r.Method == http.MethodHead,
		ToRevalidation: r.Header.Get("If-None-Match") != "" || r.Header.Get("If-Modified-Since") != "",
	}
}

// Problem returns the standard error answer that a is, or nil.
func (a Answer) Problem() *errors.Problem {
	var problem errors.Problem
	if a.Status < http.StatusBadRequest || json.Unmarshal(a.Body, &problem) != nil || problem.Layer == "" {
		return nil
	}
	return &problem
}

// A Verifier checks the answers of one action. It is safe for concurrent use.
type Verifier struct {
	action   *model.Action
	api      *model.API
	standard *model.Block // an error without fields of its own
	checkers sync.Map     // *model.Block to *checker, made on first use
}

// New returns the Verifier of an action.
func New(api *model.API, action *model.Action) *Verifier {
	return &Verifier{action: action, api: api, standard: api.ErrorBlock()}
}

// Faults returns each way in which an answer breaks the contract.
func (v *Verifier) Faults(answer Answer) []string {
	answer.ToHead = answer.ToHead || v.action.Method == http.MethodHead
	body, fault := inflated(answer)
	if fault != "" {
		return []string{fault}
	}
	answer.Body = body
	// One status may be both that of an answer and of an error. Either will do.
	declared := v.action.AnswerFor(answer.Status)
	isError := !v.api.OnlyDeclaredErrors && slices.Contains(v.api.ErrorStatuses(v.action), answer.Status)
	isUnlisted := declared == nil || declared.Range != ""
	switch {
	case isUnlisted && answer.Status == http.StatusNotModified && answer.ToRevalidation:
		return nil // it stands for the answer that the client has (RFC 9110, section 13.1.2)
	case isUnlisted && v.isFileStatus(answer.Status) && answer.Problem() == nil:
		return fileFaults(answer)
	case declared == nil && !isError:
		return []string{v.undeclared(answer.Status)}
	case declared == nil:
		return v.errorFaults(answer)
	}
	faults := v.checker(declared.Block).faults(answer)
	if faults != nil && isError && v.errorFaults(answer) == nil {
		return nil
	}
	return faults
}

func (v *Verifier) isFileStatus(status int) bool {
	return slices.Contains(model.FileStatuses(), status) && v.action.ServesFile()
}

// fileFaults checks what the answer of a file has become under a condition or a range.
func fileFaults(answer Answer) []string {
	isMultipart := strings.HasPrefix(answer.Header.Get("Content-Type"), "multipart/byteranges")
	if answer.Status == http.StatusPartialContent && answer.Header.Get("Content-Range") == "" && !isMultipart {
		return []string{"the status is 206, but there is no Content-Range"}
	}
	return nil
}

func (v *Verifier) undeclared(status int) string {
	keys := make([]string, len(v.action.Answers))
	for i, answer := range v.action.Answers {
		keys[i] = answer.Key()
	}
	fault := fmt.Sprintf("the status %d is not declared; the action has %s", status, strings.Join(keys, ", "))
	if v.api.OnlyDeclaredErrors {
		return fault
	}
	return fmt.Sprintf("%s and the errors %v", fault, v.api.ErrorStatuses(v.action))
}

// errorFaults checks an error answer. A problem says which error it is. With an
// app's own body, the answer must be that of some error with its status.
func (v *Verifier) errorFaults(answer Answer) []string {
	code := ""
	if problem := answer.Problem(); problem != nil && problem.Layer == errors.LayerHTTP && len(problem.Issues) > 0 {
		code = problem.Issues[0].Code
	}
	var blocks []*model.Block
	if answer.Status == v.api.InvalidStatus && code == "" {
		blocks = append(blocks, v.standard)
	}
	for _, failure := range v.action.Failures() {
		switch {
		case failure.Status != answer.Status || code != "" && failure.Code != code:
		case failure.Whole != nil:
			blocks = append(blocks, failure.Whole)
		default:
			blocks = append(blocks, v.standard)
		}
	}
	faults := []string{NotRaised(code)}
	for i := 0; i < len(blocks) && faults != nil; i++ {
		faults = v.checker(blocks[i]).faults(answer)
	}
	return faults
}

// NotRaised is the fault of an error that its action does not declare.
func NotRaised(code string) string {
	return fmt.Sprintf("the error %q is not in raises; add it to the action's Raises", code)
}

func (v *Verifier) checker(block *model.Block) *checker {
	known, found := v.checkers.Load(block)
	if !found {
		known, _ = v.checkers.LoadOrStore(block, newChecker(block, v))
	}
	return known.(*checker)
}
