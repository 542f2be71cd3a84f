package main

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"

	"github.com/stipule-go/stipule/internal/syntax/names"
	"github.com/stipule-go/stipule/internal/tools/diff"
)

var diffCommand = command{
	name: "diff", operands: 2,
	help: `Usage: stipule diff [flags] OLD NEW

Lists each change between two documents as breaking or safe for
clients of OLD. The exit status is 1 if any is breaking.

Examples:
  stipule diff released.json contract.json
  git show main:contract.json | stipule diff --json - contract.json
`,
	declare: func(flags *flag.FlagSet) func(context.Context, console, []string) error {
		asJSON := flags.Bool("json", false, "write the changes as a JSON array")
		return func(ctx context.Context, c console, operands []string) error {
			older, err := c.loadModel(ctx, operands[0])
			if err != nil {
				return err
			}
			newer, err := c.loadModel(ctx, operands[1])
			if err != nil {
				return err
			}
			return c.printChanges(diff.APIs(older, newer), *asJSON)
		}
	},
}

func (c console) printChanges(changes []diff.Change, asJSON bool) error {
	if asJSON {
		encoder := json.NewEncoder(c.out)
		encoder.SetIndent("", "  ")
		if err := encoder.Encode(changes); err != nil {
			return err
		}
	} else {
		for _, change := range changes {
			fmt.Fprintln(c.out, change)
		}
	}
	breaking := len(diff.Breaking(changes))
	if fmt.Fprintf(c.err, "%s, %d of which would break clients\n", names.Count(len(changes), "change"), breaking); breaking > 0 {
		return errFindings
	}
	return nil
}
