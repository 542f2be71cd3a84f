package main

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
)

const (
	// largestInput keeps a wrong URL or an endless answer from using up memory.
	largestInput = 64 << 20
	patience     = 30 * time.Second
)

// load reads the API of a document in a file, at a URL, or on standard input.
func (c console) load(ctx context.Context, source string) (*action.API, error) {
	data, err := c.read(ctx, source)
	if err != nil {
		return nil, err
	}
	api, err := action.ReadDocument(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", source, err)
	}
	return api, nil
}

func (c console) loadModel(ctx context.Context, source string) (*model.API, error) {
	api, err := c.load(ctx, source)
	if err != nil {
		return nil, err
	}
	return registry.Model(api)
}

func (c console) read(ctx context.Context, source string) ([]byte, error) {
	if source == "-" {
		return readAll(c.in)
	}
	if !strings.HasPrefix(source, "http://") && !strings.HasPrefix(source, "https://") {
		return os.ReadFile(source)
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, source, nil)
	if err != nil {
		return nil, err
	}
	response, err := (&http.Client{Timeout: patience}).Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("%s answered %s", source, response.Status)
	}
	return readAll(response.Body)
}

func readAll(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, largestInput+1))
	if len(data) > largestInput {
		return nil, fmt.Errorf("it is longer than %d MiB", largestInput>>20)
	}
	return data, err
}
