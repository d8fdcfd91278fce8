package catalog

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/internal/testenv"
)

// regimeTests lists the places where Go source compares anything with a regime's name, or switches on one.
func regimeTests(t *testing.T, path string, source any) (places []string) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, path, source, parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	names := func(e ast.Expr) bool {
		switch e := e.(type) {
		case *ast.BasicLit:
			text, _ := strconv.Unquote(e.Value)
			return slices.Contains(IDs(), text)
		case *ast.SelectorExpr:
			pkg, ok := e.X.(*ast.Ident)
			return ok && e.Sel.Name == "ID" && slices.ContainsFunc(IDs(), func(id string) bool { return strings.ReplaceAll(id, "-", "") == pkg.Name })
		}
		return false
	}
	for node := range ast.Preorder(file) {
		var compared []ast.Expr
		switch node := node.(type) {
		case *ast.BinaryExpr:
			if node.Op == token.EQL || node.Op == token.NEQ {
				compared = []ast.Expr{node.X, node.Y}
			}
		case *ast.CaseClause:
			compared = node.List
		}
		if slices.ContainsFunc(compared, names) {
			places = append(places, files.Position(node.Pos()).String())
		}
	}
	return places
}

func TestNoSharedCodeAsksWhichRegimeItIsIn(t *testing.T) {
	const guilty = `package p; func f(r string) { if r == "aifi" || r != paymentsbank.ID {}; switch r { case "bank": } }`
	if got := regimeTests(t, "guilty.go", guilty); len(got) != 3 {
		t.Fatalf("the search finds %v, want three places", got)
	}
	err := filepath.WalkDir(testenv.Root(), func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == "node_modules" || entry.Name() == ".git" && entry.IsDir():
			return filepath.SkipDir
		case strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go"):
			for _, place := range regimeTests(t, path, nil) {
				t.Errorf("%s tests a regime's name; make the difference data in the regime's folder", place)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
