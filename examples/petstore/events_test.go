package main

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stipule-go/stipule/contracttest"
)

// A slowListener reads nothing until it is woken.
type slowListener struct {
	*httptest.ResponseRecorder
	woken chan struct{}
}

func (l slowListener) Write(data []byte) (int, error) {
	<-l.woken
	return l.ResponseRecorder.Write(data)
}

// listen returns once the app waits for changes. It needs a synctest bubble.
func listen(ctx context.Context, app http.Handler, w http.ResponseWriter, target string) {
	go app.ServeHTTP(w, httptest.NewRequestWithContext(ctx, http.MethodGet, target, nil))
	synctest.Wait()
}

func TestEachChangeIsStreamed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		app, api := start(t, newStore(t, ""))
		client, stream := contracttest.NewClient(t, api, app, withToken), httptest.NewRecorder()
		listen(t.Context(), app, stream, "/events?seconds=2")

		id := addPet(client, `{"name":"Rex","price":1}`)
		client.Send(http.MethodPatch, "/pets/"+id, `{"price":2}`)
		upload(client, "/pets/"+id+"/photo", "a.png", "PNG")
		client.Send(http.MethodPost, "/orders", orderOf(id))
		client.Send(http.MethodPost, "/orders", orderOf(id)).WantStatus(http.StatusConflict)
		client.Send(http.MethodDelete, "/pets/"+id, nil)
		client.Send(http.MethodPut, "/pets/"+id, `{"name":"Rex","price":1}`)
		time.Sleep(time.Second)
		client.Send(http.MethodPut, "/pets/"+id, `{"name":"Max","price":1}`)
		time.Sleep(2 * time.Second)
		client.Send(http.MethodDelete, "/pets/"+id, nil) // after the stream's end
		synctest.Wait()

		var want string
		for kind := range strings.FieldsSeq("created changed changed changed removed created changed") {
			want += fmt.Sprintf("data: {\"pet_id\":%q,\"kind\":%q}\n\n", id, kind)
		}
		if got := stream.Body.String(); got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	})
}

func TestASlowListenerHoldsUpNobody(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const writes = backlog + 10
		s := newStore(t, "")
		app, api := start(t, s)
		client := contracttest.NewClient(t, api, app, withToken)
		quick, slow := httptest.NewRecorder(), slowListener{httptest.NewRecorder(), make(chan struct{})}
		ctx, leave := context.WithCancel(t.Context())
		listen(ctx, app, quick, "/events")
		listen(ctx, app, slow, "/events")
		for range writes {
			client.Send(http.MethodPatch, "/pets/"+biscuitID.String(), `{}`).WantStatus(http.StatusOK)
			synctest.Wait()
		}
		close(slow.woken)
		synctest.Wait()
		leave()
		synctest.Wait()

		if got := strings.Count(quick.Body.String(), "pet_id"); got != writes {
			t.Errorf("the quick listener got %d changes of %d", got, writes)
		}
		_, failure, _ := strings.Cut(slow.Body.String(), "event: error")
		if !strings.Contains(failure, `"fell_behind"`) {
			t.Errorf("the slow listener's stream ends in %q", failure)
		}
		if len(s.feed.listeners) > 0 {
			t.Errorf("%d listeners are left", len(s.feed.listeners))
		}
	})
}

func TestShuttingDownEndsAStream(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	app, _ := start(t, newStore(t, ""))
	ctx, shutDown := context.WithCancel(t.Context())
	defer shutDown()
	ended := make(chan error)
	go func() { ended <- serve(ctx, listener, app) }()
	stream, err := http.Get("http://" + listener.Addr().String() + "/events")
	if err != nil {
		t.Fatal(err)
	}
	defer stream.Body.Close()
	shutDown()
	if _, err := io.ReadAll(stream.Body); err != nil {
		t.Error(err)
	}
	if err := <-ended; err != nil {
		t.Error(err)
	}
}
