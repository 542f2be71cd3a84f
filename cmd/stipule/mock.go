package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"net"
	"net/http"

	"github.com/stipule-go/stipule/internal/tools/mock"
)

var mockCommand = command{
	name: "mock", operands: 1,
	help: `Usage: stipule mock [flags] DOCUMENT

Serves the API's routes, with and without its servers' base paths. Requests are
checked as the real server checks them, and answers are made up to fit. A request
with a header such as "Prefer: code=404" gets that answer or error. It also serves
/docs, /openapi.json and /contract.json.

Examples:
  stipule mock contract.json
  stipule mock --addr 127.0.0.1:4000 --cors http://localhost:5173 contract.json
  stipule mock --echo contract.json
`,
	declare: func(flags *flag.FlagSet) func(context.Context, console, []string) error {
		var options mock.Options
		addr := flags.String("addr", "127.0.0.1:8080", "the `HOST:PORT` to listen on")
		flags.BoolVar(&options.Echo, "echo", false, "answer with the values that a handler would get")
		flags.Func("cors", "let pages from this `ORIGIN` call the mock, or * for any; may be repeated", func(text string) error {
			origin, err := mock.ParseOrigin(text)
			options.Origins = append(options.Origins, origin)
			return err
		})
		return func(ctx context.Context, c console, operands []string) error {
			api, err := c.load(ctx, operands[0])
			if err != nil {
				return err
			}
			handler, err := mock.New(api, options)
			if err != nil {
				return err
			}
			return c.serve(ctx, *addr, handler)
		}
	},
}

func (c console) serve(ctx context.Context, addr string, handler http.Handler) error {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", addr)
	if err != nil {
		return err
	}
	fmt.Fprintf(c.err, "Mock at http://%s, with docs at http://%[1]s/docs\n", listener.Addr())
	server := &http.Server{Handler: handler, ReadHeaderTimeout: patience, ReadTimeout: 2 * patience}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })() // a mock has nothing to finish
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
