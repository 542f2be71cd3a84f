// Prepare writes a folder for each API under test, with its exports and with
// request bodies that the server has judged. The petstore must be running at
// PETSTORE_URL.
//
//	prepare PROJECT-ROOT FOLDER
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/openapi"
	"github.com/stipule-go/stipule/typescript"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: prepare PROJECT-ROOT FOLDER")
	}
	all, err := subjects(os.Args[1], os.Getenv("PETSTORE_URL"))
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range all {
		if err := s.write(filepath.Join(os.Args[2], "apis", s.name)); err != nil {
			log.Fatalf("%s: %v", s.name, err)
		}
	}
	if err := writePlaces(filepath.Join(os.Args[2], "places")); err != nil {
		log.Fatalf("places: %v", err)
	}
}

func (s subject) write(folder string) error {
	return writeExports(folder, s.api, map[string]exporter{
		"openapi.json":     openapi.JSON,
		"openapi.yaml":     openapi.YAML,
		"openapi-3.0.json": openapi.JSON30,
		"types.ts":         typescript.Types,
		"client.ts":        typescript.Client,
		"contract.json":    action.Document,
		"zod.ts":           typescript.Zod,
		"exact.ts":         typescript.ExactZod,
		"match.ts":         matchModule,
		"verdicts.json":    s.verdicts,
	})
}

type exporter func(*action.API) ([]byte, error)

func writeExports(folder string, api *action.API, exports map[string]exporter) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	for name, export := range exports {
		text, err := export(api)
		if err == nil {
			err = os.WriteFile(filepath.Join(folder, name), text, 0o644)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}
