package catalog_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/testkit/testapi"
)

type (
	apiOptions = []action.APIOption
	options    = []action.Option
)

// catalogOf returns the catalog of an API that has each action at a POST route.
func catalogOf(t *testing.T, settings apiOptions, actions ...*action.Action) *catalog.Catalog {
	t.Helper()
	api := action.NewAPI("Test", "1", settings...)
	for i, act := range actions {
		api.Route(http.MethodPost, fmt.Sprint("/", i), act)
	}
	resolved, err := registry.Model(api)
	if err != nil {
		t.Fatal(err)
	}
	return catalog.New(resolved)
}

func expect(t *testing.T, got []string, want string) {
	t.Helper()
	if joined := strings.Join(got, " "); joined != want {
		t.Errorf("\n got %s\nwant %s", joined, want)
	}
}

// describe gives an entry's name, then its component's if that differs, "<" if it
// is only for inputs, and "*" if it is recursive.
func describe(entry *catalog.Entry) string {
	text := entry.Name
	if entry.Component != entry.Name {
		text += "=" + entry.Component
	}
	if entry.Direction == model.Input {
		text += "<"
	}
	if entry.Recursive {
		text += "*"
	}
	return text
}

func TestEntries(t *testing.T) {
	text := c.String()
	a := c.Field("a", c.Ref("a"))
	takes, gives := action.Input(a), action.Output(a)
	define := func(members ...c.Member) action.APIOption { return c.Define("a", c.Object(members...)) }
	sized := define(c.Field("size", c.Integer().Default(20)))
	tests := []struct {
		name     string
		settings apiOptions
		options  options
		want     string
	}{
		{"the same both ways", apiOptions{define(c.Field("b", text))}, options{takes, gives}, "A"},
		{"a default", apiOptions{sized}, options{takes, gives}, "A AInput<"},
		{"a default, only sent", apiOptions{sized}, options{takes}, "A<"},
		{"a default, in a second answer", apiOptions{sized}, options{takes, action.Output(), action.Answer("late", action.Status(202), a)}, "A AInput<"},
		{"a read-only field", apiOptions{define(c.Field("id", text).ReadOnly())}, options{takes, gives}, "A AInput<"},
		{"a write-only field", apiOptions{define(c.Field("key", text).WriteOnly())}, options{takes, gives}, "A AInput<"},
		{
			"a difference behind a later reference", apiOptions{c.Define("a", c.Array(c.Ref("b"))), c.Define("b", text.Default("x").DefaultOnNull())},
			options{takes, gives}, "B A BInput< AInput<",
		},
		{
			"a type that only a read-only field has",
			apiOptions{define(c.Field("b", c.Ref("b")).ReadOnly()), c.Define("b", c.Object(c.Field("n", text.Default("x"))))},
			options{takes, gives}, "B A AInput<",
		},
		{"unused", apiOptions{sized}, nil, "A"},
		{"extended by an input", apiOptions{sized}, options{action.Input(c.Extend(c.Ref("a")))}, "A<"},
		{"extended by both", apiOptions{sized}, options{action.Input(c.Extend(c.Ref("a"))), action.Output(c.Extend(c.Ref("a")))}, "A"},
		{"beside a field with another default", apiOptions{sized}, options{action.Input(c.Field("size", c.Integer().Default(21)))}, "A"},
		{"a type that has itself", apiOptions{define(c.Optional("a", c.Ref("a")))}, nil, "A*"},
		{
			"a cycle, with a type before and after it",
			apiOptions{
				define(c.Field("b", c.Ref("b"))), c.Define("b", c.Object(c.Optional("c", c.Ref("c")))),
				c.Define("c", c.Object(c.Field("b", c.Ref("b")), c.Field("d", c.Ref("d")))), c.Define("d", text),
			},
			nil, "D C* B* A",
		},
		{"variants", apiOptions{c.Define("a", c.Discriminated("kind", c.Variant("by mail", c.Object())))}, nil, "AByMail A"},
		{"a global", apiOptions{c.Define("comment", text)}, nil, "CommentType"},
		{"a digit and other letters", apiOptions{c.Define("3é", text)}, nil, "Type3U00E9"},
		{"an exact global", apiOptions{c.Define("comment", text).As("Comment")}, nil, "Comment"},
		{"an exact name that is no identifier", apiOptions{c.Define("a", text).As("v1.pet")}, nil, "V1Pet=v1.pet"},
		{"an exact name comes first", apiOptions{c.Define("pet", text), c.Define("b", text).As("Pet")}, nil, "PetType Pet"},
		{
			"an exact name both ways", apiOptions{c.Define("a", text.Default("x").DefaultOnNull()).As("my-a")},
			options{takes, gives}, "MyA=my-a MyAInput<",
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			var got []string
			for _, entry := range catalogOf(t, append(test.settings, action.OnlyDeclaredErrors()), action.Define("do", test.options...)).Entries {
				got = append(got, describe(entry))
			}
			expect(t, got, test.want)
		})
	}
}

func TestOperationNames(t *testing.T) {
	pets := c.New("pets")
	var got []string
	for _, o := range catalogOf(t, nil,
		action.New(pets, "list"),
		action.Define("other", action.OperationID("petsList")),
		action.Define("spaced", action.OperationID("find pet by id")),
		action.Define("2fa"),
		action.Define("pets_list"),
	).Operations {
		got = append(got, o.Name+"="+o.OperationID)
	}
	expect(t, got, "PetsList2=petsList2 PetsList=petsList FindPetById=find pet by id Action2fa=action2fa PetsList3=petsList3")
}

func TestResponses(t *testing.T) {
	body, header := c.Field("n", c.Integer()), c.Field("location", c.String()).In(c.Header)
	tests := []struct {
		name     string
		settings apiOptions
		options  options
		want     string
	}{
		{"nothing declared", nil, nil, "204: 400:Problem"},
		{"a body", nil, options{action.Input(body), action.Output(body)}, "200:DoOutput 400:Problem 413:Problem 415:Problem"},
		{
			"several answers", nil, options{action.Output(body), action.Answer("made", action.Status(201), body, header)},
			"200:DoOutput 201:DoMadeOutput+DoMadeOutputHeaders 400:Problem",
		},
		{"a stream", nil, options{action.Output(action.Lines(c.Integer()))}, "200:DoItem 400:Problem"},
		{"a file", nil, options{action.Output(action.File())}, "200:DoOutput 206:DoOutput 304: 412: 416: 400:Problem"},
		{
			"a file with a status of its own", nil,
			options{action.Output(action.File()), action.Answer("same", action.Status(304), header), action.Raises(errors.PreconditionFailed)},
			"200:DoOutput 304:+DoSameOutputHeaders 206:DoOutput 412:|Problem 416: 400:Problem",
		},
		{"errors that look alike", nil, options{action.Raises(errors.BadRequest)}, "204: 400:Problem"},
		{
			"errors with fields", nil, options{action.Raises(testapi.ErrBusy, testapi.ErrStale, errors.Conflict)},
			"204: 400:Problem 409:StaleErrorBody|Problem 429:Problem+BusyErrorHeaders",
		},
		{"an answer with an error's status", nil, options{action.Answer("bad", action.Status(400), body)}, "400:DoBadOutput|Problem"},
		{"a range around an error", nil, options{action.Answer("bad", action.StatusRange("4XX"), body)}, "4XX:DoBadOutput 400:DoBadOutput|Problem"},
		{"only declared errors", apiOptions{action.OnlyDeclaredErrors()}, options{action.Input(body), action.Raises(testapi.ErrBusy)}, "204:"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			var got []string
			for _, response := range catalogOf(t, test.settings, action.Define("do", test.options...)).Operations[0].Responses {
				got = append(got, response.Key+":"+describeOutcomes(response))
			}
			expect(t, got, test.want)
		})
	}
}

func describeOutcomes(response *catalog.Response) string {
	outcomes := make([]string, len(response.Outcomes))
	for i, outcome := range response.Outcomes {
		if outcome.Body != nil {
			outcomes[i] = outcome.Body.Name
		}
		if outcome.Headers != nil {
			outcomes[i] += "+" + outcome.Headers.Name
		}
	}
	return strings.Join(outcomes, "|")
}

func TestWhichBodiesTakeFiles(t *testing.T) {
	file := c.Field("v", c.Binary())
	for name, test := range map[string]struct {
		input action.Option
		want  bool
	}{
		"a binary":           {action.Input(file), true},
		"a list of binaries": {action.Input(c.Field("v", c.Array(c.Binary()))), true},
		"a nested binary":    {action.Input(c.Field("v", c.Object(file))), false},
		"a read-only binary": {action.Input(file.ReadOnly()), false},
		"only JSON":          {action.Input(file, action.MediaTypes(model.JSON)), false},
		"a raw body":         {action.Input(file.In(c.Payload)), false},
	} {
		if got := catalogOf(t, nil, action.Define("do", test.input)).Operations[0].Part("Body").TakesFiles; got != test.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
