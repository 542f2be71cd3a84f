// Petstore is a small, whole service built with Stipule, to read and to copy.
//
//	go run ./examples/petstore [-addr 127.0.0.1:8080] [-db pets.db] [-token secret]
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"net"
	"net/http"
	"os"
	"os/signal"
	"syscall"
	"time"
)

func main() {
	addr := flag.String("addr", "127.0.0.1:8080", "the `host:port` to listen on")
	file := flag.String("db", "", "the SQLite `file` to keep pets in; without it a few are kept in memory")
	token := flag.String("token", "", "the bearer `token` that writes need; without it anyone may write")
	flag.Parse()
	if err := run(*addr, *file, *token); err != nil {
		log.Fatal(err)
	}
}

func run(addr, file, token string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()

	pets, err := openStore(ctx, file)
	if err != nil {
		return err
	}
	defer pets.db.Close()
	app, _, err := newApp(pets, token)
	if err != nil {
		return err
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", addr)
	if err != nil {
		return err
	}
	fmt.Printf("The petstore is at http://%s, with docs at http://%[1]s/docs. Try:\n  curl http://%[1]s/pets\n", listener.Addr())
	return serve(ctx, listener, app)
}

// serve runs until ctx ends, and then lets the requests under way finish.
func serve(ctx context.Context, listener net.Listener, app http.Handler) error {
	server := &http.Server{
		Handler:           app,
		ReadHeaderTimeout: 5 * time.Second,
		ReadTimeout:       time.Minute,
		WriteTimeout:      time.Minute,
		IdleTimeout:       2 * time.Minute,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 10*time.Second)
	defer cancel()
	return server.Shutdown(grace)
}
