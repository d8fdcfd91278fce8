package xlsx

import (
	"bytes"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/a1"
	"github.com/rbialm/rbialm/internal/testenv"
)

func TestPublicWorkbooksReadAsExcelizeReadsThem(t *testing.T) {
	paths := testenv.SharedFiles(t, "reference/workbooks/*.xls[xm]")
	files, cells := 0, 0
	for _, path := range paths {
		file, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if !bytes.HasPrefix(file, []byte("PK")) {
			continue // encrypted
		}
		files++
		t.Run(filepath.Base(path), func(t *testing.T) {
			theirs, err := excelize.OpenReader(bytes.NewReader(file), excelize.Options{RawCellValue: true})
			if err != nil {
				t.Fatal(err)
			}
			defer theirs.Close()
			ours, err := tablesOf(file, Limits{})
			if err != nil {
				t.Fatal(err)
			}
			for _, sheet := range ours {
				cells += compareSheet(t, sheet, theirs)
			}
		})
	}
	if t.Logf("%d cells in %d workbooks", cells, files); cells == 0 {
		t.Error("no cell was compared")
	}
}

func compareSheet(t *testing.T, sheet *table.Sheet, theirs *excelize.File) (compared int) {
	rows, err := theirs.GetRows(sheet.Name)
	if err != nil {
		t.Fatal(err)
	}
	want := map[string]string{}
	for r, row := range rows {
		for c, text := range row {
			want[a1.Cell(r+1, c)] = text
		}
	}
	for row, err := range sheet.Rows(t.Context()) {
		if err != nil {
			t.Fatal(err)
		}
		for c, cell := range row.Cells {
			at := a1.Cell(row.Number, c)
			if text := cell.Text; text != want[at] && (cell.Kind != table.Bool || want[at] != map[string]string{"TRUE": "1", "FALSE": "0"}[text]) {
				t.Errorf("%s!%s: got %q, want %q", sheet.Name, at, text, want[at])
			}
			if delete(want, at); cell.Kind != table.Empty {
				compared++
			}
			if cell.Kind == table.Number && row.Number <= 60 { // excelize is slow to format
				compareFormat(t, sheet.Name, at, cell, theirs)
			}
		}
	}
	for at, text := range want {
		if text != "" {
			t.Errorf("%s!%s: missed %q", sheet.Name, at, text)
		}
	}
	return compared
}

// compareFormat holds a number's format to the way in which excelize shows it.
func compareFormat(t *testing.T, sheet, at string, cell table.Cell, theirs *excelize.File) {
	shown, err := theirs.GetCellValue(sheet, at, excelize.Options{})
	if err != nil {
		t.Fatal(err)
	}
	_, notNumber := strconv.ParseFloat(strings.Trim(strings.ReplaceAll(shown, ",", ""), " $£€()"), 64)
	want := table.Plain
	if strings.Contains(shown, "%") {
		want = table.Percent
	} else if notNumber != nil && strings.ContainsAny(shown, "0123456789") {
		want = table.Date
	}
	if cell.Format != want {
		t.Errorf("%s!%s: %s is shown as %q, but has format %d", sheet, at, cell.Text, shown, cell.Format)
	}
}
