package endpoint

import (
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/serving/request"
)

// An exchange is the memory of one request to a typed handler. The handler only
// ever has copies of the input and the output, so it can be used again.
type exchange[In, Out any] struct {
	in    In
	out   Out
	parts request.Parts
	held  Held
}

func borrow[In, Out any](e *Endpoint) *exchange[In, Out] {
	if x, isIdle := e.exchanges.Get().(*exchange[In, Out]); isIdle {
		return x
	}
	return new(exchange[In, Out])
}

func (x *exchange[In, Out]) giveBack(e *Endpoint) {
	var (
		noInput  In
		noOutput Out
	)
	x.in, x.out, x.held = noInput, noOutput, Held{}
	x.parts.Reset()
	e.exchanges.Put(x)
}

// A spentBody stands for a body that has been read into the handler's input.
type spentBody struct{}

var errBodySpent = errors.New("stipule: the body has been read into the handler's input; to get its bytes, declare it as a binary payload or use an ordinary handler")

func (spentBody) Read([]byte) (int, error) { return 0, errBodySpent }
func (spentBody) Close() error             { return nil }

// callTyped runs a typed handler. If that answers by itself, x.held is used, and
// the answer is checked and sent.
func callTyped[C, In, Out any](b *binding, router Router[C], c C, x *exchange[In, Out], in *In, handler func(C, In) (Out, error)) (err error) {
	r := router.Request(c)
	body := r.Body
	if x.parts.BodyIsSpent {
		r.Body = spentBody{} // or it would seem to have been empty
	}
	x.held.passesThrough = b.Outputs == TrustOutput
	holding := router.Hold(c, &x.held)
	defer func() {
		r.Body = body
		router.Unhold(c, &x.held)
	}()
	x.out, err = handler(holding, *in)
	if x.held.isUsed() {
		return b.settle(r, &x.held, err)
	}
	return err
}
