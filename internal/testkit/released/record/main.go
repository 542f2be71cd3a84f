// Command record prints the test file of package released, for the checkout of a
// release whose folder is its argument.
package main

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"log"
	"os"
	"os/exec"
	"strings"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: record CHECKOUT")
	}
	if err := run(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func run(checkout string) error {
	commit, err := output(checkout, "git", "rev-parse", "--short", "HEAD")
	if err != nil {
		return err
	}
	packages, err := publicPackages(checkout)
	if err != nil {
		return err
	}
	source, err := record(commit, packages)
	if err != nil {
		return err
	}
	_, err = os.Stdout.Write(source)
	return err
}

// publicPackages loads the packages of the root module that a program can import.
func publicPackages(checkout string) ([]*types.Package, error) {
	listing, err := output(checkout, "go", "list", "-f", `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}{{end}}`, "./...")
	if err != nil {
		return nil, err
	}
	loader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		file, err := output(checkout, "go", "list", "-export", "-f", "{{.Export}}", path)
		if err != nil {
			return nil, err
		}
		return os.Open(file)
	})
	var packages []*types.Package
	for path := range strings.FieldsSeq(listing) {
		if strings.Contains(path, "/internal/") {
			continue
		}
		loaded, err := loader.Import(path)
		if err != nil {
			return nil, err
		}
		packages = append(packages, loaded)
	}
	return packages, nil
}

func output(folder, program string, args ...string) (string, error) {
	command := exec.Command(program, args...)
	command.Dir, command.Stderr = folder, os.Stderr
	text, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w", command, err)
	}
	return strings.TrimSpace(string(text)), nil
}
