package docs_test

import (
	"encoding/json"
	"fmt"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
)

const module = "github.com/stipule-go/stipule/"

// A snippet that is no whole file may use these packages and variables.
var packages = []string{
	"encoding/json", "fmt", "io", "iter", "log", "net/http", "net/netip", "net/url", "os", "slices", "strconv", "strings", "testing", "time", "github.com/google/uuid",
	module + "action", module + "contracttest", module + "errors", module + "middleware", module + "middleware/serve", module + "openapi", module + "openapi/ui", module + "typescript",
}

const given = `
import (
	"github.com/labstack/echo/v4"
	c "` + module + `contract"
)
var (
	e *echo.Echo
	api *action.API
	routes *middleware.Routes
	requireToken echo.MiddlewareFunc
	_ c.Type
)
`

func pages(t *testing.T) map[string]string {
	files, _ := filepath.Glob("*.md")
	texts := map[string]string{}
	for _, file := range append(files, "../README.md") {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		texts[file] = string(text)
	}
	return texts
}

func blocks(page, language string) (found []string) {
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(page, -1) {
		found = append(found, match[1])
	}
	return found
}

// sources returns a page's Go as the files of one package.
func sources(page string) (files []string) {
	body := ""
	for _, snippet := range blocks(page, "go") {
		if strings.HasPrefix(snippet, "package ") {
			files = append(files, snippet)
		} else if _, err := parser.ParseFile(token.NewFileSet(), "", "package p\n"+snippet, 0); err == nil {
			body += snippet
		} else {
			body += "func _() {\n" + snippet + "}\n"
		}
	}
	if body == "" {
		return files
	}
	head := "package snippets\n"
	for _, name := range packages {
		if regexp.MustCompile(`[^\w/".]` + path.Base(name) + `\.[A-Z]`).MatchString(given + body) {
			head += fmt.Sprintf("import %q\n", name)
		}
	}
	return append(files, head+given+body)
}

func TestGoCompiles(t *testing.T) {
	folder, overlay, targets := t.TempDir(), map[string]string{}, []string{}
	write := func(name string, content []byte) string {
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o600); err != nil {
			t.Fatal(err)
		}
		return filepath.Join(folder, name)
	}
	for file, page := range pages(t) {
		name := strings.TrimSuffix(filepath.Base(file), ".md")
		for i, source := range sources(page) {
			virtual, _ := filepath.Abs(fmt.Sprintf("%s/%d.go", name, i))
			if overlay[virtual] = write(fmt.Sprintf("%s-%d.go", name, i), []byte(source)); i == 0 {
				targets = append(targets, "./"+name)
			}
		}
	}
	replacements, _ := json.Marshal(map[string]any{"Replace": overlay})
	build := exec.Command("go", append([]string{"build", "-overlay", write("overlay.json", replacements)}, targets...)...)
	if output, err := build.CombinedOutput(); err != nil || len(targets) < 2 {
		t.Errorf("%d pages have Go: %v\n%s", len(targets), err, output)
	}
}

func TestTheExampleDocumentReads(t *testing.T) {
	if _, err := action.ReadDocument([]byte(blocks(pages(t)["document.md"], "json")[0])); err != nil {
		t.Error(err)
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	link, code := regexp.MustCompile(`\]\(([\w./-]*)#?([\w-]*)\)`), regexp.MustCompile("(?s)```.*?```")
	for file, page := range pages(t) {
		for _, match := range link.FindAllStringSubmatch(code.ReplaceAllString(page, ""), -1) {
			target := file
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(file), match[1])
			}
			_, missing := os.Stat(target)
			text, _ := os.ReadFile(target)
			heading := regexp.MustCompile(`(?im)^#+ ` + strings.ReplaceAll(match[2], "-", `[,.]? `) + `$`)
			if missing != nil || match[2] != "" && !heading.Match(text) {
				t.Errorf("%s: %s leads nowhere", file, match[0])
			}
		}
	}
}
