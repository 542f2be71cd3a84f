// This program is built with one of the other files here, which gives it a router.
package main

import (
	"fmt"
	"log"
	"net"
	"net/http"

	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
)

var quote = action.Define("quote",
	action.Input(c.Field("price", c.Decimal().Min("0.01")), c.Field("count", c.Integer().Default(1))),
	action.Output(c.Field("total", c.Decimal())),
)

type order struct {
	Price decimal.Decimal
	Count int64
}

type offer struct{ Total decimal.Decimal }

// total is a handler for any router's context.
func total[C any](_ C, in order) (offer, error) {
	return offer{in.Price.Mul(decimal.NewFromInt(in.Count))}, nil
}

func main() {
	api := action.NewAPI("Quotes", "1.0.0")
	router := newRouter(api)
	if err := api.Check(); err != nil {
		log.Fatal(err)
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(listener.Addr())
	log.Fatal(http.Serve(listener, router))
}
