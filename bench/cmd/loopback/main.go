// Loopback serves a bare echo route and a Stipule route on 127.0.0.1, and has
// wrk send the small order to each in turn. That shows what checking costs
// once the network and net/http are counted too. Its arguments go to wrk, and
// it must be run from the module's root.
package main

import (
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"os"
	"os/exec"
	"slices"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/bench/internal/orders"
	"github.com/stipule-go/stipule/middleware"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(flags []string) error {
	app, err := newApp()
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	go func() { log.Fatal(http.Serve(listener, app)) }()

	for _, route := range []string{"bare", "stipule"} {
		url := fmt.Sprintf("http://%s/%s", listener.Addr(), route)
		wrk := exec.Command("wrk", slices.Concat(flags, []string{"--script", "cmd/loopback/small.lua", url})...)
		wrk.Stdout, wrk.Stderr = os.Stdout, os.Stderr
		if err := wrk.Run(); err != nil {
			return fmt.Errorf("wrk on %s: %w", url, err)
		}
	}
	return nil
}

func newApp() (http.Handler, error) {
	e, api := echo.New(), action.NewAPI("Benchmarks", "1")
	// The bare route reads the body and no more: the least that any handler could do.
	e.POST("/bare", func(c echo.Context) error {
		if _, err := io.Copy(io.Discard, c.Request().Body); err != nil {
			return err
		}
		return c.NoContent(http.StatusNoContent)
	})
	middleware.Handle(middleware.New(e, api), http.MethodPost, "/stipule", orders.Create,
		func(echo.Context, orders.Order[float64]) (struct{}, error) { return struct{}{}, nil })
	return e, api.Check()
}
