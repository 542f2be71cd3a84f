package reply

import (
	"context"
	"net/http"
	"sync"
)

// Shutdowns ends streams when their server shuts down. http.Server.Shutdown
// waits for requests and does not cancel them, so it would wait for ever. The
// zero value is ready for use.
type Shutdowns struct {
	mu      sync.Mutex
	servers map[*http.Server]context.Context // each is done once its server shuts down
}

type endKey struct{}

// Context returns the context for a handler that may answer with a stream. It is
// done when the client leaves, the server shuts down, or release is called.
func (s *Shutdowns) Context(parent context.Context) (_ context.Context, release func()) {
	ctx, cancel := context.WithCancel(parent)
	stop := context.AfterFunc(s.running(serverOf(parent)), cancel)
	return context.WithValue(ctx, endKey{}, cancel), func() {
		stop()
		cancel()
	}
}

func (s *Shutdowns) running(server *http.Server) context.Context {
	if server == nil {
		return context.Background()
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.servers == nil {
		s.servers = map[*http.Server]context.Context{}
	}
	if s.servers[server] == nil {
		running, shutDown := context.WithCancel(context.Background())
		server.RegisterOnShutdown(shutDown)
		s.servers[server] = running
	}
	return s.servers[server]
}

func serverOf(ctx context.Context) *http.Server {
	server, _ := ctx.Value(http.ServerContextKey).(*http.Server)
	return server
}

// endStream cancels a context that Shutdowns has made.
func endStream(ctx context.Context) {
	if cancel, found := ctx.Value(endKey{}).(context.CancelFunc); found {
		cancel()
	}
}
