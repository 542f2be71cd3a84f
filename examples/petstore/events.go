package main

import (
	"context"
	"iter"
	"net/http"
	"sync"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/errors"
)

// The kinds of change. A new photo and a sale count as petChanged.
const petCreated, petChanged, petRemoved = "created", "changed", "removed"

type change struct {
	PetID uuid.UUID
	Kind  string
}

var errFellBehind = errors.Define("fell_behind", http.StatusServiceUnavailable, "Changes were missed; listen again, and list the pets anew")

func (s *store) watchPets(c echo.Context, in struct{ Seconds int }) (iter.Seq2[change, error], error) {
	// Listening starts before the headers go out, so a client that has them misses nothing.
	ctx := c.Request().Context()
	changes := s.feed.listen(ctx)
	var end <-chan time.Time
	if in.Seconds > 0 {
		end = time.After(time.Duration(in.Seconds) * time.Second)
	}
	return func(yield func(change, error) bool) {
		for more := true; more; {
			select {
			case <-ctx.Done(): // the client has left, or the server is shutting down
				return
			case <-end:
				return
			case next, isOpen := <-changes:
				if !isOpen {
					yield(change{}, errFellBehind)
					return
				}
				more = yield(next, nil)
			}
		}
	}, nil
}

// backlog is how many changes may wait for one listener.
const backlog = 1024

// A feed hands each change to every listener, and never waits for one.
type feed struct {
	mu        sync.Mutex
	listeners map[chan change]bool
}

// listen returns the changes from now until ctx ends. The channel is closed if its
// backlog overflows.
func (f *feed) listen(ctx context.Context) <-chan change {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.listeners == nil {
		f.listeners = map[chan change]bool{}
	}
	listener := make(chan change, backlog)
	f.listeners[listener] = true
	context.AfterFunc(ctx, func() {
		f.mu.Lock()
		defer f.mu.Unlock()
		delete(f.listeners, listener)
	})
	return listener
}

func (f *feed) publish(next change) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for listener := range f.listeners {
		select {
		case listener <- next:
		default:
			delete(f.listeners, listener)
			close(listener)
		}
	}
}
