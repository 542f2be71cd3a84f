// Stipule exports, mocks, checks and compares APIs from their contract documents.
// Run "stipule help" for its commands.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/stipule-go/stipule/internal/syntax/names"
)

const usage = `Stipule works with the contract document of an API.

Usage:
  stipule export FORMAT [flags] DOCUMENT   write OpenAPI, TypeScript, Zod and more
  stipule mock [flags] DOCUMENT            serve it with made-up answers
  stipule check --url BASE [flags] DOCUMENT  test a live server against it
  stipule diff [flags] OLD NEW             list the changes, breaking or safe

A DOCUMENT is a contract document, or OpenAPI or Swagger as JSON or YAML.
Give it as a file, a URL, or - for standard input.
The exit status is 0 when all is well, 1 for findings, 2 for a bad call or document.

Examples:
  stipule export zod http://127.0.0.1:8080/contract.json > api.ts
  stipule mock contract.json
  stipule diff released.json contract.json

Run "stipule help COMMAND" for a command's flags.
`

// errFindings ends a command that worked, and found something wrong.
var errFindings = errors.New("findings")

var errInterrupted = errors.New("interrupted")

// A console is where a command reads and prints.
type console struct {
	in       io.Reader
	out, err io.Writer
	notes    noteFlags
}

// A command declares its flags, and returns what runs once they are parsed.
type command struct {
	name, help string
	operands   int
	declare    func(*flag.FlagSet) func(ctx context.Context, c console, operands []string) error
}

var commands = []command{exportCommand, mockCommand, checkCommand, diffCommand}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := run(ctx, console{in: os.Stdin, out: os.Stdout, err: os.Stderr}, os.Args[1:])
	stop()
	os.Exit(status)
}

func run(ctx context.Context, c console, args []string) (status int) {
	c.err = newMessageWriter(c.err, args)
	err := untilInterrupted(ctx, func() error { return dispatch(ctx, c, args) })
	switch {
	case err == nil:
		return 0
	case errors.Is(err, errFindings):
		return 1
	}
	fmt.Fprintln(c.err, "stipule:", err)
	return 2
}

// timeToEnd is how long a command is waited for after a signal.
const timeToEnd = 500 * time.Millisecond

// untilInterrupted returns the outcome of work, or abandons it soon after ctx ends.
// Nothing can cancel a read of standard input or of a named pipe.
func untilInterrupted(ctx context.Context, work func() error) error {
	done := make(chan error, 1)
	go func() { done <- work() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return err
	case <-time.After(timeToEnd):
		return errInterrupted
	}
}

func dispatch(ctx context.Context, c console, args []string) error {
	switch {
	case len(args) == 0:
		return fmt.Errorf("a command is needed\n\n%s", usage)
	case len(args) > 1 && args[0] == "help":
		args = []string{args[1], "--help"}
	case slices.Contains([]string{"help", "-h", "-help", "--help"}, args[0]):
		fmt.Fprint(c.out, usage)
		return nil
	}
	var known []string
	for _, cmd := range commands {
		if cmd.name == args[0] {
			return cmd.run(ctx, c, args[1:])
		}
		known = append(known, cmd.name)
	}
	return fmt.Errorf("there is no command %q%s", args[0], cmp.Or(names.Suggest(args[0], known), `; see "stipule help"`))
}

func (cmd command) run(ctx context.Context, c console, args []string) error {
	flags := flag.NewFlagSet(cmd.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	action := cmd.declare(flags)
	c.notes.declare(flags)
	operands, err := parseAnywhere(flags, args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Fprint(c.out, cmd.help, "\nFlags:\n")
		flags.SetOutput(c.out)
		flags.PrintDefaults()
		return nil
	case err != nil:
		return fmt.Errorf(`%w; see "stipule help %s"`, err, cmd.name)
	case len(operands) != cmd.operands:
		return fmt.Errorf("%s takes %d arguments besides its flags, and got %d\n\n%s", cmd.name, cmd.operands, len(operands), cmd.help)
	}
	if slices.ContainsFunc(operands, isBrokenURL) {
		return errors.New("the URL of the document can't be read; percent-encode any / ? # % or space in its password")
	}
	return action(ctx, c, operands)
}

// parseAnywhere parses flags before, between and after the operands.
func parseAnywhere(flags *flag.FlagSet, args []string) (operands []string, err error) {
	for err = flags.Parse(args); err == nil && flags.NArg() > 0; err = flags.Parse(flags.Args()[1:]) {
		operands = append(operands, flags.Arg(0))
	}
	return operands, err
}
