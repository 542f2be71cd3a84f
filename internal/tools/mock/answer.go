package mock

import (
	"bytes"
	"cmp"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/accept"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/tools/generate"
)

// A reply is a made-up answer in the making.
type reply struct {
	w      http.ResponseWriter
	r      *http.Request
	values *generate.Generator
}

// replyTo returns a reply whose values are the same for the same URL, so that a
// page under development holds still.
func (m *mock) replyTo(w http.ResponseWriter, r *http.Request) reply {
	method := strings.Replace(r.Method, http.MethodHead, http.MethodGet, 1)
	return reply{w, r, generate.New(m.api, model.Output, generate.SeedOf(method+r.URL.RequestURI()))}
}

// preferredCode finds the answer that a request asks for, as in "Prefer: code=404".
var preferredCode = regexp.MustCompile(`(?i)(?:^|[,;])\s*code\s*=\s*"?([^",;\s]+)`)

// answer sends the action's usual answer, or the answer or error that the request
// prefers, by status, name or code.
func (m *mock) answer(w http.ResponseWriter, r *http.Request, act *model.Action) {
	preference := preferredCode.FindStringSubmatch(strings.Join(r.Header.Values("Prefer"), ","))
	if preference == nil {
		m.sendUsual(m.replyTo(w, r), act)
		return
	}
	code := preference[1]
	status, _ := strconv.Atoi(code)
	failures := act.Failures()
	failure := slices.IndexFunc(failures, func(e model.Error) bool { return e.Code == code || e.Status == status })
	named := slices.IndexFunc(act.Answers, func(a *model.Answer) bool { return a.Name == code || a.Key() == code })
	switch {
	case named >= 0:
		m.replyTo(w, r).send(act.Answers[named], act.Answers[named].Status)
	case failure >= 0:
		m.raise(w, r, act, failures[failure])
	case status >= http.StatusOK && status < 600 && act.AnswerFor(status) != nil:
		m.replyTo(w, r).send(act.AnswerFor(status), status)
	default:
		detail := "The Prefer header names no answer of this action; it has " + strings.Join(choicesOf(act), ", ")
		m.fail(w, r, act, errors.ProblemOf(errors.BadRequest.WithDetail(detail)))
	}
}

func choicesOf(act *model.Action) []string {
	var choices []string
	for _, answer := range act.Answers {
		choices = append(choices, answer.Key())
	}
	for _, failure := range act.Failures() {
		choices = append(choices, failure.Code)
	}
	return choices
}

// sendUsual sends the first answer for success that a client need not ask for, or
// a declared 304 if the client has that answer already.
func (m *mock) sendUsual(re reply, act *model.Action) {
	usual := act.Success()
	isUnasked := func(a *model.Answer) bool { return !a.IsError() && !slices.Contains(model.FileStatuses(), a.Status) }
	if i := slices.IndexFunc(act.Answers, isUnasked); i >= 0 {
		usual = act.Answers[i]
	}
	if usual.Range == model.AnyStatus { // it is all that the action says, so it is also its success
		re.send(usual, http.StatusOK)
		return
	}
	body := re.makeUp(usual.Block)
	notModified := act.AnswerFor(http.StatusNotModified)
	if notModified != nil && notModified.Status == http.StatusNotModified && re.isCached() {
		re.send(notModified, http.StatusNotModified)
		return
	}
	re.sendBody(usual, usual.Status, body)
}

// isCached reports whether a request's If-None-Match has the reply's ETag.
func (re reply) isCached() bool {
	etag := re.w.Header().Get("ETag")
	return etag != "" && re.r.Header.Get("If-None-Match") == etag
}

func (re reply) send(answer *model.Answer, status int) {
	re.sendBody(answer, status, re.makeUp(answer.Block))
}

// makeUp sets a block's headers, and returns its body or nil.
func (re reply) makeUp(block *model.Block) *jsontree.Value {
	for _, field := range block.FieldsIn(model.Header) {
		re.setHeader(field)
	}
	if block.Body == nil {
		return nil
	}
	return re.values.Value(block.Body, generate.Plausible)
}

func (re reply) sendBody(answer *model.Answer, status int, body *jsontree.Value) {
	if body == nil || status == http.StatusNoContent || status == http.StatusNotModified {
		re.w.WriteHeader(status)
		return
	}
	mediaType := re.mediaTypeOf(answer)
	switch {
	case answer.IsStream():
		re.sendStream(answer, status, body)
	case answer.IsFile:
		re.sendFile(mediaType, re.rawContent(answer.Body, mediaType, body))
	case answer.IsRaw():
		send(re.w, status, mediaType, re.rawContent(answer.Body, mediaType, body))
	default:
		send(re.w, status, mediaType, writerFor(mediaType)(body))
	}
}

// mediaTypeOf returns the media type that Accept prefers, of those that a mock can write.
func (re reply) mediaTypeOf(answer *model.Answer) string {
	var offers []string
	for _, listed := range slices.Concat(answer.MediaTypes, answer.OtherMediaTypes) {
		mediaType := model.Concrete(listed)
		if answer.IsRaw() || len(offers) == 0 || writerFor(mediaType) != nil {
			offers = append(offers, mediaType)
		}
	}
	if len(offers) > 1 {
		re.w.Header().Add("Vary", "Accept")
	}
	return offers[accept.Best(re.r.Header["Accept"], offers)]
}

// streamLength is how many items a stream has before it ends.
const streamLength = 3

func (re reply) sendStream(answer *model.Answer, status int, first *jsontree.Value) {
	var stream bytes.Buffer
	item := first
	for id := 1; id <= streamLength; id++ {
		if answer.MediaTypes[0] == model.EventStream {
			stream.WriteString("id: " + strconv.Itoa(id) + "\ndata: " + item.String() + "\n\n")
		} else {
			stream.WriteString(item.String() + "\n")
		}
		item = re.values.Value(answer.Body, generate.Plausible)
	}
	re.w.Header().Set("Cache-Control", cmp.Or(re.w.Header().Get("Cache-Control"), "no-cache"))
	send(re.w, status, answer.MediaTypes[0], stream.Bytes())
}

func (re reply) sendFile(mediaType string, content []byte) {
	header := re.w.Header()
	header.Set("Content-Type", mediaType)
	if header.Get("ETag") == "" {
		header.Set("ETag", `"`+strconv.FormatUint(generate.SeedOf(string(content)), 16)+`"`)
	}
	modified, _ := http.ParseTime(header.Get("Last-Modified")) // without one it is zero, which is unknown
	http.ServeContent(re.w, re.r, "", modified, bytes.NewReader(content))
}

func send(w http.ResponseWriter, status int, mediaType string, body []byte) {
	w.Header().Set("Content-Type", mediaType)
	w.Header().Set("Content-Length", strconv.Itoa(len(body)))
	w.WriteHeader(status)
	_, _ = w.Write(body) // a client that has gone can't be told
}
