package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/excel/layout"
	"github.com/rbialm/rbialm/internal/testenv"
)

// transcript runs a command line and returns all that it prints.
func transcript(t *testing.T, line string) string {
	t.Helper()
	var said bytes.Buffer
	root := rootCommand()
	root.SetArgs(strings.Fields(line)[1:])
	root.SetOut(&said)
	root.SetErr(&said)
	execute(t.Context(), root)
	return said.String()
}

// followManual saves a page's CSV blocks, and runs its console blocks, whose lines must be among those printed.
// It works in a new folder, and returns the tables as the sheets of a workbook.
func followManual(t *testing.T, page string) (sheets []layout.Sheet) {
	t.Helper()
	text, err := os.ReadFile(testenv.Root("docs", page))
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	for _, block := range regexp.MustCompile("(?s)```(csv|console) ?([^\n]*)\n(.*?)```").FindAllStringSubmatch(string(text), -1) {
		if kind, path, body := block[1], block[2], block[3]; kind == "csv" {
			sheets = append(sheets, saveTable(t, path, body))
			continue
		}
		said := ""
		for line := range strings.Lines(block[3]) {
			if command, ok := strings.CutPrefix(line, "$ "); ok {
				said = transcript(t, command)
			} else if !strings.Contains(said, strings.TrimSpace(line)) {
				t.Errorf("the manual shows\n%sbut the command prints\n%s", line, said)
			}
		}
	}
	return sheets
}

func saveTable(t *testing.T, path, body string) layout.Sheet {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(body), 0o600); err != nil {
		t.Fatal(err)
	}
	lines, err := csv.NewReader(strings.NewReader(body)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	sheet := layout.Sheet{Name: strings.TrimSuffix(filepath.Base(path), ".csv")}
	for _, line := range lines {
		cells := make([]layout.Cell, len(line))
		for i, text := range line {
			if cells[i].Text = text; text != "" && text[0] != '0' && strings.Trim(text, "0123456789.") == "" && !strings.Contains(text, "..") {
				cells[i] = layout.Cell{Number: text}
			}
		}
		sheet.Add(cells...)
	}
	return sheet
}

func TestTheWalkThroughTakesAMessyExtractToReturns(t *testing.T) {
	sheets := followManual(t, "mapping.md")
	var workbook bytes.Buffer
	if err := layout.WriteXLSX(&workbook, "Extract", sheets); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile("extract.xlsx", workbook.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, book := range []string{"extract", "extract.xlsx"} {
		var result engine.Result
		if err := json.Unmarshal([]byte(transcript(t, "rbialm compute --json "+book)), &result); err != nil || result.Failed() {
			t.Fatal(book, err, result.Findings)
		}
		for _, want := range [][4]string{
			{"sls-inr", "total_outflows", "total", "100.00"}, // 40 savings + 20 current + 30 term + 10 capital
			{"sls-inr", "total_outflows", "1d", "7.00"},      // 10% of 40 + 15% of 20
			{"sls-inr", "total_outflows", "7d", "5.00"},      // the deposit due on 5 April
			{"sls-inr", "total_outflows", "1y", "25.00"},
			{"sls-inr", "total_inflows", "total", "100.00"}, // 36 + 12 + 20 of advances, 1 overdrawn, 24 + 2 + 5
			{"sls-inr", "total_inflows", "2m", "2.00"},      // an instalment each of 36/36 and 12/12
			{"sls-inr", "total_inflows", "10y", "24.00"},    // the security of August 2033
			{"mve", "equity", "value", "10.00"},
			{"mve", "rsl", "value", "90.00"},
			{"mve", "rsa", "value", "93.00"}, // all but cash and the balance with RBI
		} {
			s := result.Statements[slices.IndexFunc(result.Statements, func(s engine.Statement) bool { return s.Form == want[0] })]
			if got := s.Rows[slices.IndexFunc(s.Rows, func(r engine.Row) bool { return r.ID == want[1] })].Cells[want[2]]; got != want[3] {
				t.Errorf("%s: got %s, want %v", book, got, want)
			}
		}
	}
}
