package main

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/testenv"
	"github.com/rbialm/rbialm/templates"
)

func releasedResult(t *testing.T, regime string) (result *engine.Result) {
	packed := must(os.ReadFile(filepath.Join(released, regime+"-result.json.gz")))
	if err := json.NewDecoder(must(gzip.NewReader(bytes.NewReader(packed)))).Decode(&result); err != nil {
		t.Fatal(err)
	}
	return result
}

func TestEveryIDOfAnEarlierReleaseResolves(t *testing.T) {
	for _, regime := range []string{"bank", "payments-bank", "aifi"} {
		t.Run(regime, func(t *testing.T) {
			book, old := filepath.Join(released, regime+"-book.xlsx"), releasedResult(t, regime)
			var now engine.Result
			if _, out, said := runCommand(t, "compute", book, "--json"); json.Unmarshal([]byte(out), &now) != nil {
				t.Fatal(said)
			}
			for _, limit := range old.Limits {
				if !slices.ContainsFunc(now.Limits, func(l engine.Limit) bool { return l.ID == limit.ID }) {
					t.Errorf("limit %s is gone", limit.ID)
				}
			}
			explained := map[string]bool{}
			for _, was := range old.Statements {
				i := slices.IndexFunc(now.Statements, func(s engine.Statement) bool { return s.Form == was.Form && s.Currency == was.Currency })
				if i < 0 {
					t.Fatalf("form %s in %s is gone", was.Form, was.Currency)
				}
				if checkCellsRemain(t, was, now.Statements[i]); !explained[was.Form] {
					explained[was.Form] = true
					checkRowsAreExplained(t, book, was, now.Statements[i])
				}
			}
			if err := templates.WriteReport(new(bytes.Buffer), old); err != nil {
				t.Errorf("the saved result cannot be drawn: %v", err)
			}
		})
	}
}

func rowOf(s engine.Statement, id string) (engine.Row, int) {
	i := slices.IndexFunc(s.Rows, func(r engine.Row) bool { return r.ID == id })
	if i < 0 {
		return engine.Row{}, i
	}
	return s.Rows[i], i
}

func checkCellsRemain(t *testing.T, was, is engine.Statement) {
	if !slices.EqualFunc(was.Columns, is.Columns, func(a, b engine.Column) bool { return a.ID == b.ID }) {
		t.Errorf("form %s has other columns: %v", was.Form, is.Columns)
	}
	for _, old := range was.Rows {
		if row, i := rowOf(is, old.ID); i < 0 || (old.Cells["total"] != "" && row.Cells["total"] == "") {
			t.Errorf("form %s has lost row %s, or its figures", was.Form, old.ID)
		}
	}
}

// checkRowsAreExplained tries each row that has left its place for the end, and a share of the others.
func checkRowsAreExplained(t *testing.T, book string, was, is engine.Statement) {
	_, end := rowOf(is, was.Rows[len(was.Rows)-1].ID)
	column := was.Columns[len(was.Columns)-1].ID
	for n, old := range was.Rows {
		row, i := rowOf(is, old.ID)
		if row.Cells[column] == "" || (i <= end && n%testenv.Size(100, 1) != 0) {
			continue
		}
		var e engine.Explanation
		_, out, said := runCommand(t, "explain", book, "--form", was.Form, "--currency", was.Currency, "--row", old.ID, "--column", column, "--top", "1", "--json")
		if err := json.Unmarshal([]byte(out), &e); err != nil || e.Failed() || e.Value != row.Cells[column] {
			t.Errorf("%s %s %s is %s, and is explained as %q: %s %v", was.Form, old.ID, column, row.Cells[column], e.Value, said, e.Findings)
		}
	}
}
