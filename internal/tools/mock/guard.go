package mock

import (
	"context"
	"log/slog"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
	"github.com/stipule-go/stipule/middleware"
)

type refusalKey struct{}

// guard returns a handler that checks a request for one of the routes, and answers it.
func (m *mock) guard(api *action.API) http.Handler {
	e := echo.New()
	routes := middleware.New(e, api, func(s *endpoint.Settings) { s.SoleReader = true })
	if !m.Echo {
		keep := func(r *http.Request, refusal middleware.Refusal) {
			*r.Context().Value(refusalKey{}).(**errors.Problem) = refusal.Problem
		}
		routes = routes.With(middleware.ReportOnly(), middleware.OnRefusal(keep), middleware.Logger(slog.New(slog.DiscardHandler)))
	}
	for _, act := range m.api.Actions {
		writer := codec.NewEcho(act.Input)
		routes.Add(act.Method, act.Path, api.Action(act.ID()), func(c echo.Context) error {
			w, r := c.Response(), c.Request()
			problem := *r.Context().Value(refusalKey{}).(**errors.Problem)
			switch {
			case m.Echo:
				send(w, http.StatusOK, model.JSON, writer.Write(middleware.Params(c)))
			case problem != nil:
				m.fail(w, r, act, problem)
			default:
				m.answer(w, r, act)
			}
			return nil
		})
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		e.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), refusalKey{}, new(*errors.Problem))))
	})
}
