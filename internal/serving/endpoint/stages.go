package endpoint

import (
	"context"
	"net/http"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/serving/request"
)

// A Router gives the core what it needs of the context C that a router's
// handlers get.
type Router[C any] interface {
	Request(c C) *http.Request
	WithRequest(c C, r *http.Request) C
	Writer(c C) http.ResponseWriter
	// Hold puts held in front of c's writer, and Unhold takes it away again.
	Hold(c C, held *Held) C
	Unhold(c C, held *Held)
	// Admit leaves an admission where an ordinary handler will find it.
	Admit(c C, admission *Admission) C
}

// ServeTyped runs a request through its stages: authenticate, split, read, the
// handler, and write. Its error is a *Failure, or an error of the router's that
// has a body of its own.
func ServeTyped[C, In, Out any](e *Endpoint, router Router[C], c C, params request.Params, handler func(C, In) (Out, error)) error {
	b, err := e.binding()
	if err != nil {
		return e.Fail(router.Request(c), err)
	}
	if b.gate != nil || b.reply.Streams() {
		var leave func()
		c, leave, err = enter(b, router, c)
		if err != nil {
			return err
		}
		defer leave()
	}
	x := borrow[In, Out](e)
	defer x.giveBack(e)
	r, in := router.Request(c), &x.in
	if !b.reusesInput {
		in = new(In)
	}
	if problem := b.read(r, params, &x.parts, in); problem != nil {
		return b.failure(r, problem)
	}
	if err := callTyped(b, router, c, x, in, handler); err != nil {
		return b.raised(r, err)
	}
	if x.held.isUsed() {
		return nil
	}
	if err := b.reply.Send(router.Writer(c), r, &x.out); err != nil {
		return e.Fail(r, err)
	}
	return nil
}

// ServeOrdinary runs the same stages for a handler that reads the request and
// writes the answer by itself. It returns an error of the handler's as a
// *Failure if owns holds for it, and else as it is.
func ServeOrdinary[C any](e *Endpoint, router Router[C], c C, params request.Params, handler func(C) error, owns func(error) bool) error {
	b, err := e.binding()
	if err != nil {
		return e.Fail(router.Request(c), err)
	}
	if b.gate != nil {
		var leave func()
		c, leave, err = enter(b, router, c)
		if err != nil {
			return err
		}
		defer leave()
	}
	r := router.Request(c)
	if b.isPreflight(r) {
		return handler(c)
	}
	admission, err := b.admit(r, params)
	if err != nil {
		return err
	}
	defer admission.leave()
	c = router.Admit(c, admission)
	defer func() { request.Rejoin(r, router.Request(c)) }()
	if b.checksOrdinary() {
		err = callHeld(b, router, c, handler)
	} else {
		err = handler(c)
	}
	return b.ordinaryError(r, err, owns)
}

type principalsKey struct{}

// Principal returns the first principal of type P that a request was admitted with.
func Principal[P any](ctx context.Context) (principal P, found bool) {
	principals, _ := ctx.Value(principalsKey{}).([]any)
	for i := 0; i < len(principals) && !found; i++ {
		principal, found = principals[i].(P)
	}
	return principal, found
}

// enter authenticates a request, and gives it the context that its handler needs.
// Call leave when the answer is out.
func enter[C any](b *binding, router Router[C], c C) (_ C, leave func(), _ error) {
	original := router.Request(c)
	ctx := original.Context()
	if b.gate != nil {
		principals, err := b.gate.Admit(original)
		if err != nil {
			return c, nil, b.Fail(original, err)
		}
		ctx = context.WithValue(ctx, principalsKey{}, principals)
	}
	if b.reply == nil || !b.reply.Streams() {
		r := original.WithContext(ctx)
		return router.WithRequest(c, r), func() { request.Rejoin(original, r) }, nil
	}
	streaming, release := b.shutdowns.Context(ctx)
	return router.WithRequest(c, original.WithContext(streaming)), func() {
		release()
		router.WithRequest(c, original.WithContext(ctx)) // outer middleware must not find it cancelled
	}, nil
}

// read fills what dst points at from a request, or returns why the request is refused.
func (b *binding) read(r *http.Request, params request.Params, parts *request.Parts, dst any) *errors.Problem {
	problem := b.splitter.Fill(parts, r, params)
	if problem == nil {
		issues, truncated := b.reader.Read(&parts.Message, &b.action.Limits, dst)
		if issues == nil {
			return nil
		}
		problem = request.Invalid(b.api.InvalidStatus, issues, truncated)
	}
	if problem.Status == http.StatusInternalServerError {
		b.logUnexpected(r, problem.Cause)
	} else if b.OnRefusal != nil {
		b.OnRefusal(r, Refusal{Action: b.action.ID(), Route: b.action.Route.String(), Problem: problem, Passed: b.passesRefused()})
	}
	return problem
}

func (b *binding) passesRefused() bool { return b.ReportOnly && !b.isTyped() }

// isPreflight reports whether a browser is asking an OPTIONS route about CORS.
// Such a request has none of the real request's values. Anyone can send one, so it
// is not spared authentication.
func (b *binding) isPreflight(r *http.Request) bool {
	return r.Method == http.MethodOptions && b.action.Method == http.MethodOptions &&
		r.Header.Get("Access-Control-Request-Method") != "" && r.ContentLength == 0
}
