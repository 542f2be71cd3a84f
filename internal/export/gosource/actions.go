package gosource

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
)

// An operation is an action with the names that it has in the file.
type operation struct {
	*model.Action
	method, variable string
	input, output    string // Go types
}

// A partList gathers the arguments of an action, a block or the API.
type partList []string

func (p *partList) add(function string, arguments ...string) {
	*p = append(*p, call(function, arguments...))
}

func (p *partList) flag(function string, isSet bool) {
	if isSet {
		p.add(function)
	}
}

// texts adds a call with some texts, unless there are none.
func (p *partList) texts(function string, texts ...string) {
	if len(texts) > 0 && texts[0] != "" {
		p.add(function, quoteAll(texts)...)
	}
}

func (p *partList) limits(limits model.Limits) {
	var set []string
	for i, value := range []int{limits.Body, limits.Multipart, limits.Keys, limits.Depth, limits.Issues} {
		if value != 0 {
			set = append(set, fmt.Sprintf("%s: %d", []string{"Body", "Multipart", "Keys", "Depth", "Issues"}[i], value))
		}
	}
	if set != nil {
		p.add("action.Limit", "action.Limits{"+strings.Join(set, ", ")+"}")
	}
}

func (f *file) writeContracts() []operation {
	var operations []operation
	methods := newScope()
	for _, contract := range f.declared.Contracts {
		variable := f.writeContract(contract)
		for _, declared := range contract.Actions {
			o := operation{Action: f.api.Actions[len(operations)]}
			o.method = methods.claim(exported(cmp.Or(o.OperationID, o.ID())))
			o.variable = f.globals.claim(unexported(o.method) + "Action")
			f.writeAction(o, declared, variable)
			o.input, o.output = f.messageType(o.Input, o.method+"Input", "what "+o.method+" is given"), f.replyType(o)
			f.writePending()
			operations = append(operations, o)
		}
	}
	return operations
}

// writeContract returns the contract's variable, or "" for actions that stand alone.
func (f *file) writeContract(contract *decl.Contract) string {
	if contract.Unnamed && len(contract.Types) == 0 {
		return ""
	}
	variable := f.globals.claim(unexported(exported(contract.Name)) + "Contract")
	if contract.Unnamed {
		f.mistakes.Add(decl.Where{}, "actions that stand alone share types; move those to the API")
	}
	f.printf("var %s = %s\n\n", variable, tallCall(f.use("c.New"), []string{quote(contract.Name)}, f.variablesOf(contract.Types)))
	return variable
}

func (f *file) writeAction(o operation, declared *decl.Action, contract string) {
	where := decl.Where{}.In("action", o.ID())
	var parts partList
	parts.texts("action.OperationID", declared.OperationID)
	parts.texts("action.Summary", declared.Summary)
	parts.texts("action.Description", declared.Description)
	parts.texts("action.Tags", declared.Tags...)
	parts.flag("action.Deprecated", declared.Deprecated)
	parts = append(parts, security(declared.Security)...)
	parts.limits(declared.Limits)
	parts = append(parts, f.variablesOf(declared.Types)...)
	if declared.Input != nil {
		parts = append(parts, tallCall("action.Input", nil, f.blockParts(declared.Input, where.Under("input"))))
	}
	if declared.Output != nil {
		parts = append(parts, tallCall("action.Output", nil, f.blockParts(declared.Output, where.Under("output"))))
	}
	for _, answer := range declared.Answers {
		parts = append(parts, tallCall("action.Answer", []string{quote(answer.Name)}, f.blockParts(answer, where.In("answer", answer.Name))))
	}
	if raised := f.raised(declared.Raises, o.Raises); raised != nil {
		parts.add("action.Raises", raised...)
	}
	constructor, first := "action.Define", []string{quote(declared.Name)}
	if contract != "" {
		constructor, first = "action.New", []string{contract, quote(declared.Name)}
	}
	f.printf("var %s = %s\n\n", o.variable, tallCall(constructor, first, parts))
}

func security(requirements []decl.Requirement) partList {
	var parts partList
	standsAlone := map[string]bool{}
	for _, requirement := range requirements {
		var needs partList
		for _, need := range requirement {
			function := "action.Security"
			if len(need.Scopes) > 0 {
				function = "action.Scopes"
			}
			needs.texts(function, append([]string{need.Scheme}, need.Scopes...)...)
		}
		switch {
		case len(needs) == 0:
			parts.add("action.OptionalSecurity")
		case len(needs) == 1 && !standsAlone[requirement[0].Scheme]: // a second would be merged into the first
			standsAlone[requirement[0].Scheme] = true
			parts = append(parts, needs...)
		default:
			parts.add("action.SecurityTogether", needs...)
		}
	}
	return parts
}

func (f *file) blockParts(block *decl.Block, where decl.Where) partList {
	var parts partList
	if block.Status != 0 {
		parts.add("action.Status", strconv.Itoa(block.Status))
	}
	parts.texts("action.StatusRange", block.Range)
	parts.texts("action.When", block.Description)
	parts = append(parts, f.variablesOf(block.Types)...)
	if block.Object.Fields != nil && len(block.Object.Fields) == 0 {
		parts.add(f.use("c.Object"))
	}
	for _, field := range block.Object.Fields {
		switch {
		case field.Type.In == model.Payload && block.IsFile:
			parts.add("action.File")
		case field.Type.In == model.Payload && block.Stream != "":
			parts.add("action."+exported(block.Stream), f.builder(field.Type, where))
		default:
			parts = append(parts, f.field(field, where))
		}
	}
	parts.texts("action.MediaTypes", block.MediaTypes...)
	parts.texts("action.OtherMediaTypes", block.OtherMediaTypes...)
	parts.flag("action.IgnoreUnknown", block.Object.Unknown == decl.Ignore)
	parts.flag("action.RejectUnknown", block.Object.Unknown == decl.Reject)
	parts.flag("action.IgnoreUnknownQuery", block.UnknownQuery == decl.Ignore)
	if block.UnknownQuery == decl.Reject {
		f.mistakes.Add(where, "no builder refuses undeclared keys in one query alone")
	}
	return parts
}

// writeErrors declares the API's own errors.
func (f *file) writeErrors() {
	resolved := map[string]model.Error{}
	for _, action := range f.api.Actions {
		for _, raised := range action.Raises {
			resolved[raised.Code] = raised
		}
	}
	for _, e := range f.declared.Errors {
		name := f.globals.claim("Err" + goWords(e.Code))
		f.errors[e.Code] = name
		first := []string{quote(e.Code), strconv.Itoa(e.Status), quote(e.Detail)}
		var defined string
		if fields := resolved[e.Code].Fields; fields == nil {
			defined = tallCall(f.use("errors.Define"), first, nil)
		} else {
			holder := f.messageType(fields, exported(e.Code)+"Fields", "what "+name+".With takes")
			defined = tallCall("action.DefineError["+holder+"]", first, f.blockParts(e.Fields, decl.Where{}.In("error", e.Code)))
		}
		f.printf("%svar %s = %s\n\n", comment(fmt.Sprintf("%s answers %d: %s", name, e.Status, e.Detail)), name, defined)
		f.writePending()
	}
}

// standardErrors are those that package errors has a variable for.
var standardErrors = []*errors.Named{
	errors.BadRequest, errors.Unauthorized, errors.Forbidden, errors.NotFound, errors.Conflict, errors.Gone,
	errors.PreconditionFailed, errors.PayloadTooLarge, errors.UnsupportedMediaType, errors.UnprocessableEntity,
	errors.TooManyRequests, errors.InternalServerError, errors.ServiceUnavailable,
}

func (f *file) raised(codes []string, resolved []model.Error) []string {
	var raised []string
	for _, code := range codes {
		switch {
		case f.errors[code] != "":
			raised = append(raised, f.errors[code])
		case slices.ContainsFunc(standardErrors, func(e *errors.Named) bool { return e.Code() == code }):
			raised = append(raised, f.use("errors."+exported(code)))
		default:
			i := slices.IndexFunc(resolved, func(e model.Error) bool { return e.Code == code })
			raised = append(raised, call(f.use("errors.ForStatus"), strconv.Itoa(resolved[i].Status)))
		}
	}
	return raised
}
