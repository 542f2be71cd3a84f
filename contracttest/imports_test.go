package contracttest_test

import (
	"os/exec"
	"strings"
	"testing"
)

// An app on net/http can serve, export and test its API without linking echo.
func TestPackagesForAnyRouterLinkNoEcho(t *testing.T) {
	for _, folder := range []string{".", "../openapi", "../openapi/ui", "../typescript", "../middleware/serve", "../cmd/stipule"} {
		linked, err := exec.Command("go", "list", "-deps", folder).CombinedOutput()
		if err != nil {
			t.Fatalf("the imports of %s can't be listed: %v\n%s", folder, err, linked)
		}
		for path := range strings.Lines(string(linked)) {
			if strings.Contains(path, "labstack") {
				t.Errorf("%s links %s", folder, path)
			}
		}
	}
}
