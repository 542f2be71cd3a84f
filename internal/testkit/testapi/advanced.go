package testapi

import (
	"fmt"
	"io"
	"math"
	"net/http"
	"time"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// Advanced returns an API that uses what [Everything] lacks: all that needs
// format 2 of the contract document, but for what [Foreign] has.
func Advanced() *action.API {
	api := action.NewAPI("Advanced", "2.0",
		action.Server("https://{region}.example.com/v2", "Any region"),
		action.IgnoreUnknownQuery(),
		action.DefaultMediaTypes("application/json", "application/x-www-form-urlencoded"),
		action.TimePrecision(time.Millisecond),
		action.BearerAuth("token"), action.DescribeAuth("token", awkward),
		action.KeyAuth("tenant", c.Header, "X-Tenant"),
		action.OpenIDConnect("sso", "https://id.example.com/.well-known/openid-configuration"),
		action.OAuth2("oauth",
			action.Flow{
				Grant:            "authorization_code",
				AuthorizationURL: "https://id.example.com/authorize",
				TokenURL:         "https://id.example.com/token",
				RefreshURL:       "https://id.example.com/refresh",
				Scopes:           map[string]string{"notes:read": "Read notes", "notes:write": "Change notes"},
			},
			action.Flow{Grant: "client_credentials", TokenURL: "https://id.example.com/token"},
		),
		c.Define("comment", c.Object(c.Field("text", c.String()))).As("Comment"),
		c.Define("note", c.Object(
			c.Field("id", c.Integer().Min(1)).ReadOnly(),
			c.Field("title", c.String().Min(1)),
			c.Optional("secret", c.String()).WriteOnly(),
			c.Optional("comments", c.Array(c.Ref("comment"))),
			c.Field("changed_at", c.DateTime()).ReadOnly(),
		)).As("notes.v2-Note"),
	)
	addNoteRoutes(api)
	addTransferRoutes(api)
	addValueRoutes(api)
	return api
}

// Busy holds the header of the error busy.
type Busy struct{ RetryAfter int }

// Stale holds the field of the error stale.
type Stale struct{ CurrentVersion int }

// The errors with fields that [Advanced] raises.
var (
	ErrBusy  = action.DefineError[Busy]("busy", http.StatusTooManyRequests, "Try again later", c.Field("retry_after", c.Integer().Min(0)).In(c.Header))
	ErrStale = action.DefineError[Stale]("stale", http.StatusConflict, "The note has changed", c.Field("current_version", c.Integer()))
)

func addNoteRoutes(api *action.API) {
	notes := c.New("notes")
	id := c.Field("id", c.Integer().Min(1))
	note := c.Field("note", c.Ref("note"))
	api.Route(http.MethodPut, "/notes/:id", action.New(notes, "put",
		action.Scopes("oauth", "notes:write"),
		action.SecurityTogether(action.Security("token", "tenant")),
		action.Input(c.Extend(c.Ref("note")), id),
		action.Answer("replaced", action.When("The note was there."), note),
		action.Answer("created", action.Status(http.StatusCreated), note, c.Field("location", c.String()).In(c.Header)),
		action.Raises(ErrBusy, ErrStale, errors.Conflict),
	))
	api.Route(http.MethodGet, "/notes/:id", action.New(notes, "show",
		action.OperationID("get-note"),
		action.Security("token", "sso"), action.OptionalSecurity(),
		action.Input(id, c.Optional("if_modified_since", c.HTTPDate()).In(c.Header)),
		action.Output(note, c.Field("last_modified", c.HTTPDate()).In(c.Header)),
		action.Answer("unchanged", action.Status(http.StatusNotModified)),
		action.Answer("moved", action.StatusRange("3XX"), c.Field("location", c.String()).In(c.Header)),
		action.Answer("gone", action.Status(http.StatusGone), c.Field("removed_on", c.Date())),
		action.Raises(errors.NotFound),
	))
	api.Route(http.MethodGet, "/notes", action.New(notes, "list",
		action.Input(
			c.Optional("ids", c.Array(c.Integer()).SeparatedBy("|")),
			c.Optional("words", c.Array(c.String()).SeparatedBy(" ")),
			c.Optional("changed", c.Union(c.Date(), c.Object(c.Field("after", c.Date())))),
			c.Optional("seen", c.Array(c.Integer())).In(c.Cookie),
		),
		action.Output(c.Field("notes", c.Array(c.Ref("note"))), action.Encode("text/csv; charset=utf-8", writeTitles)),
	))
	api.Route(http.MethodPost, "/notes", action.New(notes, "import",
		action.Input(c.Field("note", c.Ref("note")).In(c.Payload), action.OtherMediaTypes("application/xml")),
		action.Output(action.Status(http.StatusCreated), c.Field("note", c.Ref("note")).In(c.Payload)),
	))
	api.Route(http.MethodPost, `/notes/:ids\:archive`, action.New(notes, "archive",
		action.Input(action.IgnoreUnknownQuery(), c.Field("ids", c.Array(c.Integer()).Min(1))),
	))
	api.Route(http.MethodPost, "/session", action.Define("log_in",
		action.Input(c.Field("name", c.String()), adjusted("password", c.String(), func(t *decl.Type) { t.FormAs = "pass" })),
		action.Output(c.Field("set_cookie", c.Array(c.String()).Example([]string{"session=1; Path=/; HttpOnly"})).In(c.Header)),
	))
}

func writeTitles(w io.Writer, list struct{ Notes []struct{ Title string } }) error {
	for _, note := range list.Notes {
		if _, err := fmt.Fprintf(w, "%q\n", note.Title); err != nil {
			return err
		}
	}
	return nil
}

func addTransferRoutes(api *action.API) {
	transfers := c.New("transfers", c.Define("change", c.Object(c.Field("note_id", c.Integer()), c.Field("kind", c.Enum("saved", "removed")))))
	api.Route(http.MethodGet, `/reports/:name\.pdf`, action.New(transfers, "download",
		action.Input(c.Field("name", c.String())),
		action.Output(action.File("application/pdf")),
		action.Raises(errors.NotFound),
	))
	api.Route(http.MethodGet, "/changes", action.New(transfers, "watch", action.Output(action.Events(c.Ref("change")))))
	api.Route(http.MethodGet, "/dump", action.New(transfers, "dump", action.Output(action.Lines(c.Object(c.Field("title", c.String()))))))
}

func addValueRoutes(api *action.API) {
	quoted := func(t *decl.Type) { t.Quoted = true }
	values := c.Object(
		c.Optional("one_of", c.OneOf(c.Integer().MultipleOf(2), c.Integer().MultipleOf(3), c.String())),
		c.Optional("maybe_one_of", c.OneOf(c.String().Max(3), c.String().Pattern(`^a`)).Nullable()),
		c.Optional("open", c.Object(c.Field("name", c.String()), c.Optional("on", c.Boolean())).OtherKeys(c.Integer())),
		c.Optional("anything_else", c.Object(c.Field("name", c.String())).OtherKeys(c.Unknown())),
		c.Optional("some_keys", c.Object(c.Optional("a", c.Integer()), c.Optional("b", c.Integer()), c.Optional("c", c.Integer())).MinKeys(1).MaxKeys(2)),
		c.Optional("few_keys", c.Object().OtherKeys(c.Boolean()).MaxKeys(2)),
		adjusted("by_number", c.Record(c.String()), func(t *decl.Type) { t.Optional, t.KeyPattern = true, `^\d+$` }),
		adjusted("zero", c.Integer().Max(9), func(t *decl.Type) { t.ZeroIfNone = true }),
		adjusted("quoted_number", c.Number().Min(0), quoted),
		adjusted("quoted_flag", c.Boolean(), quoted),
		adjusted("either_decimal", c.Decimal().Min("0").Quoted(), func(t *decl.Type) { t.QuotesOptional = true }),
		adjusted("either_integer", c.Integer().Max(99), func(t *decl.Type) { t.QuotesOptional = true }),
		adjusted("unsigned", c.Integer().Min(0), func(t *decl.Type) { t.Max = new(scalar.FromUint(math.MaxUint64)) }),
		adjusted("quoted_unsigned", c.Integer().Min(0).Quoted(), func(t *decl.Type) { t.Max = new(scalar.FromUint(math.MaxUint64)) }),
		c.Optional("expires", c.HTTPDate()),
	)
	api.Route(http.MethodPost, "/values", action.New(c.New("values", c.Define("values", values)), "send",
		action.Input(c.Extend(c.Ref("values"))),
		action.Output(c.Field("values", c.Ref("values"))),
	))
}

// adjusted returns a field with settings that only struct tags and documents
// give, and no builder does.
func adjusted(name string, t c.Type, change func(*decl.Type)) c.Member {
	declared := *decl.Held(t)
	change(&declared)
	return decl.PartOf(decl.Field{Name: name, Type: &declared})
}

// Foreign returns an API whose server is not built with Stipule, so that it has
// only the error answers that it declares.
func Foreign() *action.API {
	api := action.NewAPI("Foreign", "1", action.OnlyDeclaredErrors(), action.IgnoreUnknown(), action.BearerAuth("token"),
		c.Define("fault", c.Object(c.Field("message", c.String()))),
	)
	fault := c.Field("fault", c.Ref("fault")).In(c.Payload)
	api.Route(http.MethodPost, "/jobs", action.Define("start_job",
		action.OperationID("StartJob"), action.Security("token"), action.Tags("jobs"),
		action.Input(c.Field("command", c.String())),
		action.Answer("started", action.StatusRange("2XX"), c.Field("id", c.UUID())),
		action.Answer("missing", action.Status(http.StatusNotFound), action.When("There is no such command.")),
		action.Answer("refused", action.StatusRange("4XX"), fault),
		action.Answer("failed", action.StatusRange("default"), fault),
	))
	api.Route(http.MethodGet, "/health", action.Define("health"))
	return api
}
