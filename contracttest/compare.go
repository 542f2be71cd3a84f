package contracttest

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/tools/diff"
)

// updateVariable is an environment variable, not a flag, so that it works with
// go test ./... and can't clash with a flag of the user's.
const updateVariable = "STIPULE_UPDATE"

// Compare fails the test if api would break a client of the contract document
// in a file, and logs the changes that would not. With STIPULE_UPDATE=1 in the
// environment it writes the file instead.
func Compare(t testing.TB, api *action.API, file string) {
	t.Helper()
	current := checked(t, api)
	if os.Getenv(updateVariable) == "1" {
		if err := write(api, file); err != nil {
			t.Fatal(err)
		}
		t.Logf("wrote %s", file)
		return
	}
	data, err := os.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		t.Fatalf("%s does not exist; run the test with %s=1 to write it, and commit it", file, updateVariable)
	}
	var committed *action.API
	if err == nil {
		committed, err = action.ReadDocument(data)
	}
	if err != nil {
		t.Fatalf("%s: %v", file, err)
	}
	changes, report := diff.APIs(checked(t, committed), current), t.Logf
	if len(diff.Breaking(changes)) > 0 {
		report = t.Errorf
	}
	var lines strings.Builder
	for _, change := range changes {
		lines.WriteString("\n  " + change.String())
	}
	if len(changes) > 0 {
		report("the API differs from %s:%s\nTo accept this, run the test with %s=1 and commit the file.", file, &lines, updateVariable)
	}
}

func write(api *action.API, file string) error {
	data, err := action.Document(api)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(file), 0o755); err != nil {
		return err
	}
	return os.WriteFile(file, data, 0o644)
}
