package middleware_test

import (
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"strings"
	"testing"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/middleware"
)

var errSoldOut = errors.Define("sold_out", http.StatusConflict, "None left")

var failing = action.New(things, "fail",
	action.Input(c.Optional("order_lines", c.Array(c.Object(c.Field("pet_id", c.Integer()).As("pet"))))),
	action.Raises(errors.NotFound, errSoldOut, errors.UnprocessableEntity),
)

// failWith returns the same API on echo and on net/http, with a handler that fails.
func failWith(t *testing.T, err error, apiOptions []action.APIOption, options ...middleware.Option) (*app, http.Handler) {
	a, mux := newAppOf(action.NewAPI("Test", "1", apiOptions...), options...), http.NewServeMux()
	middleware.Handle(a.routes, http.MethodPost, "/", failing, func(echo.Context, map[string]any) (struct{}, error) { return struct{}{}, err })
	middleware.HandleMux(middleware.NewMux(mux, a.api, append(options, middleware.Logger(slog.New(slog.DiscardHandler)))...), "POST /{$}", failing,
		func(*http.Request, map[string]any) (struct{}, error) { return struct{}{}, err })
	return a.check(t), mux
}

func TestHandlerErrors(t *testing.T) {
	issue := errors.Invalid("taken", "Is taken", "order_lines", 0, "pet_id")
	for _, tc := range []struct {
		err                 error
		want, layer, logged string
	}{
		{errors.NotFound, "404 not_found", "http", ""},
		{fmt.Errorf("secret: %w", errSoldOut), "409 sold_out", "http", ""},
		{errors.Join(issue, errors.Invalid("closed", "The shop is closed")), "422 taken/orderLines/0/pet closed", "domain", ""},
		{echo.NewHTTPError(http.StatusNotFound, "Gone away").SetInternal(errors.New("secret")), "404 not_found", "http", ""},
		{errors.Forbidden, "403 forbidden", "http", "not in raises"},
		{errors.New("secret"), "500 internal_server_error", "http", "secret"},
		{errors.Join(issue, errors.New("secret")), "500 internal_server_error", "http", "secret"},
	} {
		t.Run(tc.want, func(t *testing.T) {
			a, mux := failWith(t, tc.err, []action.APIOption{action.KeyFormat(action.CamelCase)})
			answer, viaMux := send(a, "POST /", "", ""), send(mux, "POST /", "", "")
			wantOutcome(t, answer, tc.want)
			if body := answer.Body.String(); problemIn(answer).Layer != tc.layer || strings.Contains(body, "secret") || body != viaMux.Body.String() {
				t.Errorf("echo answers %s, and net/http %s", body, viaMux.Body)
			}
			if log := a.log.String(); strings.Count(log, "\n") != min(len(tc.logged), 1) || !strings.Contains(log, tc.logged) {
				t.Errorf("want %q in the log, once: %s", tc.logged, log)
			}
		})
	}
}

func TestTheAppsErrorHandlerSeesEverything(t *testing.T) {
	a, _ := failWith(t, fmt.Errorf("reading: %w", io.ErrUnexpectedEOF), nil)
	a.HTTPErrorHandler = func(err error, ctx echo.Context) {
		var problem *errors.Problem
		errors.As(err, &problem)
		_ = ctx.String(http.StatusTeapot, fmt.Sprint(problem.Status, errors.Is(err, io.ErrUnexpectedEOF), " ", err))
	}
	wantText(t, send(a, "POST /", "", "").Body.String(), "500 true", "reading: unexpected EOF")
	refused := send(a, "POST /?x=1", "", "")
	wantText(t, refused.Body.String(), "400 false", "query /x: field_unknown")
	wantText(t, refused.Header().Get("Content-Type"), "text/plain")
}

func TestTheAppsOwnErrors(t *testing.T) {
	type envelope struct{ Messages []string }
	own := []action.APIOption{action.InvalidStatus(http.StatusUnprocessableEntity), action.ErrorBody("application/vnd.error+json",
		c.Object(c.Field("messages", c.Array(c.String()))),
		func(_ *http.Request, problem *errors.Problem) (body envelope) {
			for _, issue := range problem.Issues {
				body.Messages = append(body.Messages, issue.Detail)
			}
			return body
		})}
	translate := middleware.Reword(func(r *http.Request, problem *errors.Problem) {
		if r.Header.Get("Accept-Language") == "de" {
			problem.Issues[0].Detail = map[string]string{errors.FieldUnknown: "Unbekanntes Feld", "not_found": "Nicht gefunden"}[problem.Issues[0].Code]
		}
	})
	a, mux := failWith(t, errors.NotFound, own, translate)
	for _, handler := range []http.Handler{a, mux} {
		for _, tc := range [][3]string{
			{"/?x=1", "de", `422 {"messages":["Unbekanntes Feld"]}`}, {"/?x=1", "en", `422 {"messages":["Unknown field"]}`},
			{"/", "de", `404 {"messages":["Nicht gefunden"]}`}, {"/", "en", `404 {"messages":["Not Found"]}`},
		} {
			answer := send(handler, "POST "+tc[0], "", "", "Accept-Language", tc[1])
			if got := fmt.Sprint(answer.Code, " ", answer.Body); got != tc[2]+"\n" || answer.Header().Get("Content-Type") != "application/vnd.error+json" {
				t.Errorf("got %s %v, want %s", got, answer.Header(), tc[2])
			}
		}
	}
}
