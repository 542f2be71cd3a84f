package probe

import (
	"fmt"
	"strings"

	"github.com/stipule-go/stipule/internal/syntax/names"
	"github.com/stipule-go/stipule/internal/tools/printable"
)

// Summary says what was sent, and which actions never gave their success answer.
func Summary(results []Result) string {
	var valid, broken, failed int
	var unreached []string
	for _, result := range results {
		valid, broken = valid+result.Valid, broken+result.Broken
		if len(result.Failures) > 0 {
			failed++
		}
		if !result.Succeeded {
			unreached = append(unreached, printable.Line(fmt.Sprintf("%s (%s): %s", result.Action.ID(), result.Action.Route, result.whyUnreached())))
		}
	}
	summary := fmt.Sprintf("%s, %d failed; %d valid and %d broken requests", names.Count(len(results), "action"), failed, valid, broken)
	if 2*len(unreached) > len(results) {
		summary += fmt.Sprintf("\nMost actions never succeeded (%d of %d), so this run says little about the server.", len(unreached), len(results))
	}
	if len(unreached) > 0 {
		summary += "\nThese never gave their success answer, and may need a header or a known value:\n  " + strings.Join(unreached, "\n  ")
	}
	return summary
}

func (r Result) whyUnreached() string {
	switch {
	case len(r.Statuses) > 0:
		return fmt.Sprintf("it answered %v", r.Statuses)
	case r.Valid > 0 || r.Stop != nil:
		return "it never answered a valid request"
	}
	return "no valid request could be made up; give it examples"
}
