package mock

import (
	"context"
	"log/slog"
	"net/http"
	"net/url"
	"strings"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
	"github.com/stipule-go/stipule/middleware/serve"
)

// guardedHandlers returns, for each action, a handler that checks a request with
// the real guard and answers it. The request's path must have no base path.
func (m *mock) guardedHandlers(api *action.API) map[*model.Action]http.Handler {
	routes := serve.NewMux(nil, api, func(s *endpoint.Settings) { s.SoleReader = true })
	// The guard has no function for an error body that is only declared, so it
	// lets a refused request through, and the mock words the refusal.
	reporting := routes.With(serve.ReportOnly(), serve.OnRefusal(keepRefusal), serve.Logger(slog.New(slog.DiscardHandler)))
	handlers := map[*model.Action]http.Handler{}
	for _, act := range m.api.Actions {
		pattern, declared := patternOf(act.Route), api.Action(act.ID())
		if m.Echo {
			handlers[act] = routes.Guard(pattern, declared)(echoing(act))
		} else {
			handlers[act] = withVerdict(reporting.Guard(pattern, declared)(m.answering(act)))
		}
	}
	return handlers
}

// patternOf spells a route as package serve reads it, with all that could be
// taken for a pattern's own syntax percent-encoded.
func patternOf(route model.Route) string {
	var path strings.Builder
	escaper := strings.NewReplacer(":", "%3A", ".", "%2E")
	for _, segment := range route.Segments {
		text := escaper.Replace(url.PathEscape(segment.Text))
		switch segment.Kind {
		case model.Fixed:
			path.WriteString(strings.ReplaceAll(text, "%2F", "/"))
		case model.Param:
			path.WriteString("{" + text + "}")
		case model.Rest:
			path.WriteString("{" + text + "...}")
		}
	}
	return route.Method + " " + path.String()
}

func echoing(act *model.Action) http.HandlerFunc {
	writer := codec.NewEcho(act.Input)
	return func(w http.ResponseWriter, r *http.Request) {
		send(w, http.StatusOK, model.JSON, writer.Write(serve.Params(r)))
	}
}

func (m *mock) answering(act *model.Action) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if refusal := verdictOf(r).refusal; refusal != nil {
			m.fail(w, r, act, refusal)
			return
		}
		m.answer(w, r, act)
	}
}

// A verdict carries the guard's refusal of one request, if any, to its handler.
type verdict struct{ refusal *errors.Problem }

type verdictKey struct{}

func withVerdict(next http.Handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		next.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), verdictKey{}, &verdict{})))
	}
}

func verdictOf(r *http.Request) *verdict { return r.Context().Value(verdictKey{}).(*verdict) }

func keepRefusal(r *http.Request, refusal serve.Refusal) { verdictOf(r).refusal = refusal.Problem }
