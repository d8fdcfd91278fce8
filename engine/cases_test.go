package engine_test

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/booktest"
	"github.com/rbialm/rbialm/internal/testenv"
)

// The reference cases hold RBI's own illustration, a statement that a branch filed, and generated books with
// figures from a second implementation of the method. They are held here to a tenth of their own tolerance.
func TestReferenceCases(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "cases"), "*", "expected.json"))
	if len(files) == 0 {
		t.Fatal("no cases")
	}
	for _, file := range files {
		t.Run(filepath.Base(filepath.Dir(file)), func(t *testing.T) { checkCase(t, filepath.Dir(file)) })
	}
}

func checkCase(t *testing.T, folder string) {
	var expected struct {
		Arguments  []string
		Statements map[string]map[string]map[string]float64
		Limits     map[string]bool
	}
	if err := json.Unmarshal([]byte(read(t, filepath.Join(folder, "expected.json"))), &expected); err != nil {
		t.Fatal(err)
	}
	b := booktest.Book{}
	tables, _ := filepath.Glob(filepath.Join(folder, "book", "*.csv"))
	for _, file := range tables {
		lines, err := csv.NewReader(strings.NewReader(read(t, file))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		b[strings.TrimSuffix(filepath.Base(file), ".csv")] = lines
	}
	var opts engine.Options
	if len(expected.Arguments) == 2 {
		opts.Forms = strings.Split(expected.Arguments[1], ",")
	}
	result := b.Returns(t, opts)
	for statement, rows := range expected.Statements {
		for row, cells := range rows {
			tolerance := max(1e-6, map[string]float64{"mda": 1.5e-4, "mdl": 1.5e-4, "mdg": 7e-4}[row]) // as printed, to 4 and 3 places
			for column, want := range cells {
				if got, _ := strconv.ParseFloat(booktest.Cells(t, result, statement, row)[column], 64); math.Abs(got-want) > tolerance {
					t.Errorf("%s %s %s is %v, want %v", statement, row, column, got, want)
				}
			}
		}
	}
	for id, want := range expected.Limits {
		if got := booktest.Limit(t, result, id); got.Breached != want {
			t.Errorf("limit %+v, want breached %t", got, want)
		}
	}
}

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
