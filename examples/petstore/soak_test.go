package main

import (
	"bytes"
	"context"
	"io"
	"net"
	"net/http"
	"os/exec"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// BenchmarkSoak has wrk send good and bad requests for a minute, while streams
// open and close. Afterwards the heap and the goroutines must be as they were.
func BenchmarkSoak(b *testing.B) {
	pets, err := openStore(b.Context(), "")
	if err != nil {
		b.Fatal(err)
	}
	defer pets.db.Close()
	app, _, err := newApp(pets, "")
	if err != nil {
		b.Fatal(err)
	}
	listener, err := new(net.ListenConfig).Listen(b.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		b.Fatal(err)
	}
	go func() { _ = serve(b.Context(), listener, app) }()
	address := "http://" + listener.Addr().String()

	soak(b, address, "2s") // fills the caches that stay
	heapBefore, goroutinesBefore := settled()
	for b.Loop() {
		soak(b, address, "60s")
	}
	heapAfter, goroutinesAfter := settled()
	b.Logf("the heap went from %d to %d KiB, and the goroutines from %d to %d", heapBefore>>10, heapAfter>>10, goroutinesBefore, goroutinesAfter)
	if goroutinesAfter > goroutinesBefore || heapAfter > heapBefore+512<<10 {
		b.Error("something stays behind")
	}
}

func soak(b *testing.B, address, duration string) {
	ctx, stop := context.WithCancel(b.Context())
	var (
		listeners       sync.WaitGroup
		streams, events atomic.Int64
	)
	for i := range 32 {
		listeners.Go(func() {
			for ctx.Err() == nil {
				streams.Add(1)
				events.Add(listenBriefly(ctx, address, i%2 == 0))
			}
		})
	}
	output, err := exec.CommandContext(ctx, "wrk", "-t1", "-c16", "-d"+duration, "-s", "testdata/soak.lua", address).CombinedOutput()
	stop()
	listeners.Wait()
	if err != nil || events.Load() == 0 || bytes.Contains(output, []byte("Socket errors")) {
		b.Fatalf("%v, and %d events\n%s", err, events.Load(), output)
	}
	_, totals, _ := bytes.Cut(output, []byte("Req/Sec"))
	b.Logf("%d streams got %d events; wrk:%s", streams.Load(), events.Load(), bytes.Join(bytes.Fields(totals)[4:], []byte(" ")))
}

// listenBriefly leaves a stream after a second, and returns how many events it has read.
func listenBriefly(ctx context.Context, address string, reads bool) (events int64) {
	ctx, leave := context.WithTimeout(ctx, time.Second)
	defer leave()
	request, _ := http.NewRequestWithContext(ctx, http.MethodGet, address+"/events", nil)
	answer, err := http.DefaultClient.Do(request)
	if err != nil {
		return 0
	}
	defer answer.Body.Close()
	if !reads {
		<-ctx.Done()
		return 0
	}
	text, _ := io.ReadAll(answer.Body)
	return int64(bytes.Count(text, []byte("data:")))
}

func settled() (heap uint64, goroutines int) {
	http.DefaultClient.CloseIdleConnections()
	time.Sleep(2 * time.Second)
	runtime.GC()
	runtime.GC() // a pool is emptied in two steps
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc, runtime.NumGoroutine()
}
