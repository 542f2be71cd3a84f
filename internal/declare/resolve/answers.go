package resolve

import (
	"cmp"
	"maps"
	"net/http"
	"slices"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// answers resolves what an action may send. One that declares nothing sends 204.
func (r *resolver) answers(action *decl.Action, where decl.Where) []*model.Answer {
	declared := action.AllAnswers()
	if len(declared) == 0 {
		declared = []*decl.Block{decl.NewBlock()}
	}
	var answers []*model.Answer
	for _, block := range declared {
		where := whereAnswer(where, block)
		answer := r.answer(block, where)
		if block.Name == "" && slices.Contains(action.Answers, block) {
			r.mistakes.Add(where, "the answer's name is empty")
		}
		for _, earlier := range answers {
			switch {
			case names.Fold(earlier.Name) == names.Fold(answer.Name):
				r.mistakes.Add(where, "the name is used twice; rename one")
			case earlier.Key() == answer.Key():
				r.mistakes.Add(where, "another answer has the status %s too, so clients could not tell them apart; change one", answer.Key())
			}
		}
		answers = append(answers, answer)
	}
	return answers
}

func (r *resolver) answer(declared *decl.Block, where decl.Where) *model.Answer {
	block := r.block(declared, model.Output, where, func(field *model.Field, source *decl.Type, where decl.Where) {
		field.In = cmp.Or(source.In, model.Body)
		r.oneOf(where, `"in" of an output`, string(field.In), "header", "body", "payload")
	})
	answer := &model.Answer{
		Block: block, Name: declared.Name, Description: declared.Description,
		IsFile: declared.IsFile, Encoders: declared.Encoders,
	}
	if declared.UnknownQuery != "" {
		r.mistakes.Add(where, "an answer has no query; move the rule for its keys to the input")
	}
	r.status(answer, declared, where)
	possible := []string{model.JSON}
	r.stream(block, declared, where)
	if answer.IsStream() {
		possible = []string{streamMediaTypes[declared.Stream]}
	}
	r.onceBuilt = append(r.onceBuilt, func() {
		r.mediaTypes(block, possible, where)
		if answer.IsFile && (!block.IsRaw() || answer.Key() != "200") {
			r.mistakes.Add(where, "the answer of a file has a binary payload and the status 200")
		}
		if answer.Encoders != nil && (block.IsRaw() || answer.IsStream()) {
			r.mistakes.Add(where, "only a JSON body can be encoded in another media type")
		}
	})
	return answer
}

var streamMediaTypes = map[string]string{decl.Events: model.EventStream, decl.Lines: model.NDJSON}

// stream marks the payload of an answer that is declared as a stream.
func (r *resolver) stream(block *model.Block, declared *decl.Block, where decl.Where) {
	switch {
	case declared.Stream == "":
	case block.Payload == nil:
		r.mistakes.Add(where, "a stream needs a payload field, with the type of its items")
	default:
		block.Payload.IsStream = r.oneOf(where, "the stream", declared.Stream, decl.Events, decl.Lines)
	}
}

// statusOfRange has the status that is sent for an answer with a range.
var statusOfRange = map[string]int{
	"2XX": http.StatusOK, "3XX": http.StatusFound, "4XX": http.StatusBadRequest,
	"5XX": http.StatusInternalServerError, model.AnyStatus: http.StatusInternalServerError,
}

func (r *resolver) status(answer *model.Answer, declared *decl.Block, where decl.Where) {
	r.oneOf(where, "the range of statuses", declared.Range, slices.Sorted(maps.Keys(statusOfRange))...)
	status := cmp.Or(declared.Status, statusOfRange[declared.Range])
	allowsBody := status != http.StatusNoContent && status != http.StatusResetContent && status != http.StatusNotModified
	// An object without fields is still a body, and so is one whose fields are all write-only.
	declaresEmptyObject := declared.Object.Fields != nil && len(answer.Object.Fields) == 0
	switch {
	case status == 0:
	case declared.Name == "" && (status < 200 || status > 399):
		r.mistakes.Add(where, "the status is %d; it must be from 200 to 399, and errors go in raises", status)
	case status < 200 || status > 599:
		r.mistakes.Add(where, "the status is %d; it must be from 200 to 599", status)
	case answer.Body != nil && !allowsBody:
		r.mistakes.Add(where, "an answer with status %d has no body; remove the body fields or change the status", status)
	}
	if declaresEmptyObject && allowsBody {
		answer.Body = &model.Type{Kind: model.Object, IgnoreUnknown: answer.Object.IgnoreUnknown}
	}
	if answer.Body == nil {
		status = cmp.Or(status, http.StatusNoContent)
	}
	answer.Status, answer.Range = cmp.Or(status, http.StatusOK), declared.Range
}
