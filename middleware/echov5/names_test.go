package echov5_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// exportedNames lists what a folder's package declares, with the methods of Routes.
func exportedNames(t *testing.T, folder string) (names []string) {
	paths, _ := filepath.Glob(filepath.Join(folder, "*.go"))
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") || filepath.Base(path) == "mux.go" {
			continue // mux.go forwards released names to package serve
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		ast.FileExports(file)
		ast.Inspect(file, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.FuncDecl:
				if node.Recv == nil || types.ExprString(node.Recv.List[0].Type) == "*Routes" {
					names = append(names, node.Name.Name)
				}
				return false
			case *ast.TypeSpec:
				names = append(names, node.Name.Name)
			case *ast.ValueSpec:
				names = append(names, node.Names[0].Name)
			}
			return true
		})
	}
	slices.Sort(names)
	return names
}

func TestItHasTheNamesOfEchoV4sPackage(t *testing.T) {
	if got, want := exportedNames(t, "."), exportedNames(t, ".."); !slices.Equal(got, want) || !slices.Contains(got, "Attach") {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}
