// Ratios copies the output of go test -bench, and adds a table of Stipule's
// time, bytes and allocations divided by those of what it is compared with.
//
//	go test -run '^$' -bench . | go run ./cmd/ratios
package main

import (
	"io"
	"log"
	"os"
)

func main() {
	if err := run(os.Stdin, os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(in io.Reader, out io.Writer) error {
	results, err := parse(io.TeeReader(in, out))
	if err != nil {
		return err
	}
	return writeTable(out, results)
}
