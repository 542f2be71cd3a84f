package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"net/http"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/declare/fromopenapi"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/charset"
	"github.com/stipule-go/stipule/internal/syntax/names"
	"github.com/stipule-go/stipule/openapi"
)

const (
	// largestInput keeps a wrong URL or an endless answer from using up memory.
	largestInput = 64 << 20
	patience     = 30 * time.Second
)

// noteFlags say what becomes of the notes on an OpenAPI document. Every command has them.
type noteFlags struct{ inFull, isStrict bool }

func (n *noteFlags) declare(flags *flag.FlagSet) {
	flags.BoolVar(&n.inFull, "notes", false, "list what is not enforced of an OpenAPI document")
	flags.BoolVar(&n.isStrict, "strict", false, "refuse an OpenAPI document that has notes")
}

// load reads the API of a contract document or an OpenAPI document, in a file, at
// a URL, or on standard input.
func (c console) load(ctx context.Context, source string) (*action.API, error) {
	data, err := c.read(ctx, source)
	if err != nil {
		return nil, err
	}
	api, notes, err := c.parse(source, data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", source, err)
	}
	c.printNotes(source, notes)
	return api, nil
}

var openAPIKey = regexp.MustCompile(`(openapi|swagger)["']?\s*:`)

func (c console) parse(source string, data []byte) (*action.API, []openapi.Note, error) {
	if openAPIKey.Match(charset.Charset{}.Decode(data)) {
		api, notes, err := c.parseOpenAPI(source, data)
		if !errors.Is(err, fromopenapi.ErrContractDocument) {
			return api, notes, err
		}
	}
	api, err := action.ReadDocument(data)
	return api, nil, err
}

// parseOpenAPI lets only an ordinary file refer to other files.
func (c console) parseOpenAPI(source string, data []byte) (*action.API, []openapi.Note, error) {
	var options []openapi.ReadOption
	if c.notes.isStrict {
		options = append(options, openapi.Strict())
	}
	if source != "-" && !isURL(source) {
		if info, err := os.Stat(source); err == nil && info.Mode().IsRegular() {
			return openapi.ReadFile(source, options...)
		}
	}
	return openapi.Read(data, options...)
}

func (c console) printNotes(source string, notes []openapi.Note) {
	if len(notes) == 0 {
		return
	}
	summary := fmt.Sprintf("%s: %s on what is flawed or not enforced", source, names.Count(len(notes), "note"))
	if !c.notes.inFull {
		fmt.Fprintln(c.err, summary+"; --notes lists them")
		return
	}
	fmt.Fprintln(c.err, summary+":")
	for _, note := range notes {
		fmt.Fprintln(c.err, " ", note)
	}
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
	if !isURL(source) {
		return readFile(source)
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

func isURL(source string) bool {
	return strings.HasPrefix(source, "http://") || strings.HasPrefix(source, "https://")
}

func readFile(name string) ([]byte, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it was only read
	return readAll(file)
}

func readAll(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, largestInput+1))
	if len(data) > largestInput {
		return nil, fmt.Errorf("it is longer than %d MiB", largestInput>>20)
	}
	return data, err
}
