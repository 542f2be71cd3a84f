package serve

import (
	"context"
	"net/http"

	"github.com/stipule-go/stipule/internal/serving/endpoint"
)

// An exchange is net/http's context for one request.
type exchange struct {
	w http.ResponseWriter
	r *http.Request
}

// plainHTTP is the endpoint.Router of net/http.
type plainHTTP struct{}

func (plainHTTP) Request(c exchange) *http.Request      { return c.r }
func (plainHTTP) Writer(c exchange) http.ResponseWriter { return c.w }

func (plainHTTP) WithRequest(c exchange, r *http.Request) exchange { return exchange{c.w, r} }

func (plainHTTP) Hold(c exchange, held *endpoint.Held) exchange {
	held.ResponseWriter = c.w
	return exchange{held, c.r}
}

func (plainHTTP) Unhold(exchange, *endpoint.Held) {}

type admissionKey struct{}

func (plainHTTP) Admit(c exchange, admission *endpoint.Admission) exchange {
	return exchange{c.w, c.r.WithContext(context.WithValue(c.r.Context(), admissionKey{}, admission))}
}

func admissionOf(r *http.Request) *endpoint.Admission {
	admission, _ := r.Context().Value(admissionKey{}).(*endpoint.Admission)
	return admission
}
