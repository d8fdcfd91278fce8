package catalog

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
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
	const faulty = `package p; func f(r string) { if r == "aifi" || r != paymentsbank.ID {}; switch r { case "bank": } }`
	if got := regimeTests(t, "faulty.go", faulty); len(got) != 3 {
		t.Fatalf("the search finds %v, want three places", got)
	}
	eachSharedFile(t, func(path string) {
		for _, place := range regimeTests(t, path, nil) {
			t.Errorf("%s tests a regime's name; make the difference data in the regime's folder", place)
		}
	})
}

// eachSharedFile visits the Go files that are neither tests nor a regime's.
func eachSharedFile(t *testing.T, visit func(path string)) {
	visited := 0
	err := filepath.WalkDir(testenv.Root(), func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (entry.Name() == "node_modules" || entry.Name() == ".git" || path == testenv.Root("internal", "regime")):
			return filepath.SkipDir
		case strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go"):
			visited++
			visit(path)
		}
		return nil
	})
	if err != nil || visited == 0 {
		t.Fatalf("read %d files: %v", visited, err)
	}
}

// idUses lists the places where Go source has a form's id, or looks a row or bucket up by a regime's id.
// Many of those are also heads or plain words, so they count only in a look-up or in a comparison with an ID.
func idUses(t *testing.T, path string, source any, forms, parts map[string]bool) (places []string) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, path, source, parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	flag := func(ids map[string]bool, all ...ast.Expr) {
		for _, e := range all {
			if literal, ok := e.(*ast.BasicLit); ok && ids[strings.Trim(literal.Value, "\"`")] {
				places = append(places, files.Position(e.Pos()).String()+": "+literal.Value)
			}
		}
	}
	selects := func(e ast.Expr, names ...string) bool {
		selector, ok := e.(*ast.SelectorExpr)
		return ok && slices.Contains(names, selector.Sel.Name)
	}
	for node := range ast.Preorder(file) {
		switch node := node.(type) {
		case *ast.BasicLit:
			flag(forms, node)
		case *ast.CallExpr:
			if selects(node.Fun, "Row", "Column", "At", "Index") {
				flag(parts, node.Args...)
			}
		case *ast.BinaryExpr:
			if selects(node.X, "ID", "Row", "Column", "Bucket") {
				flag(parts, node.Y)
			}
		}
	}
	return places
}

func TestNoSharedCodeKnowsARegimesFormsOrRows(t *testing.T) {
	forms, parts := map[string]bool{}, map[string]bool{}
	for _, r := range All(form.Standard) {
		for _, f := range r.Forms {
			forms[f.ID] = true
			for _, row := range f.Rows {
				parts[row.ID] = true
			}
			for _, column := range f.Columns {
				parts[column.ID] = parts[column.ID] || column.Role == form.Bucket
			}
		}
	}
	const faulty = `package p; const gap = "tga"; func f() { s.At("net_gap", "1y"); if row.ID == "total_rsa" { g("cash") } }`
	if got := idUses(t, "faulty.go", faulty, forms, parts); len(got) != 4 {
		t.Fatalf("the search finds %v, want four places", got)
	}
	eachSharedFile(t, func(path string) {
		for _, place := range idUses(t, path, nil, forms, parts) {
			// The worksheet function DELTAMVE has an argument of this name.
			if !strings.Contains(place, "worksheet") || !strings.HasSuffix(place, `"mdg"`) {
				t.Errorf("%s is a regime's id; find the form by its purpose, and the row or column by its role", place)
			}
		}
	})
}

func TestTheProgramDoesNotHaveTheTrialRegime(t *testing.T) {
	list := exec.CommandContext(t.Context(), testenv.Tool(t, "go"), "list", "-deps", "./cmd/rbialm")
	list.Dir = testenv.Root()
	packages, err := list.Output()
	if err != nil || !strings.Contains(string(packages), "internal/regime/catalog") || strings.Contains(string(packages), "internal/regime/trial") {
		t.Errorf("the program must have the catalogue and not the trial regime: %v\n%s", err, packages)
	}
}

func TestARegimesOwnDeclarationOfASettingHolds(t *testing.T) {
	defer func(listed []entry) { regimes = listed }(regimes)
	declare := func(id, usual string) entry {
		return entry{id: id, settings: []book.Setting{{Key: "undated_bucket", Default: usual, After: book.KeyUnit}}}
	}
	regimes = []entry{declare("long", "15y"), declare("short", "5y"), {id: "neither"}}
	for id, want := range map[string]string{"long": "15y", "short": "5y", "neither": "15y"} {
		all := Settings(id)
		after := all[slices.IndexFunc(all, func(s book.Setting) bool { return s.Key == book.KeyUnit })+1]
		if len(all) != len(book.GeneralSettings)+1 || after.Default != want {
			t.Errorf("%s has %d settings, and %+v after the unit; want the default %s", id, len(all), after, want)
		}
	}
}

func TestEachRegimeHasWhatItsPurposesAndSettingsPromise(t *testing.T) {
	roles := map[form.Purpose][]form.RowRole{
		form.MainLiquidity: {form.TotalOutflows, form.TotalInflows, form.CumulativeMismatch},
		form.MainGap:       {form.NetGap, form.CumulativeGap}, form.DurationSummary: {form.RSA, form.MDG, form.Shock},
	}
	for i, r := range All(form.Standard) {
		for _, f := range r.Forms {
			if f.Purpose != form.NoPurpose && r.FormFor(f.Purpose) != f {
				t.Errorf("%s: form %s shares its purpose with another", r.ID, f.ID)
			}
			for _, role := range roles[f.Purpose] {
				if f.RowFor(role) < 0 {
					t.Errorf("%s: form %s has no row in role %d", r.ID, f.ID, role)
				}
			}
		}
		listed := Settings(r.ID)
		for _, own := range regimes[i].settings {
			if !slices.ContainsFunc(listed, func(s book.Setting) bool { return s.Key == own.Key }) {
				t.Errorf("%s: setting %s comes after %s, which is not a general one", r.ID, own.Key, own.After)
			}
		}
	}
}
