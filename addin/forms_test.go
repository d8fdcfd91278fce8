package addin_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/tablefile"
	"github.com/rbialm/rbialm/internal/testenv"
	"github.com/rbialm/rbialm/templates"
)

// standInCell and standInSheet are as in test/host/model.ts.
type standInCell struct {
	Value   any    `json:"value,omitempty"`
	Formula string `json:"formula,omitempty"`
	Format  string `json:"format,omitempty"`
	Open    bool   `json:"open,omitempty"`
}

type standInSheet struct {
	Name   string          `json:"name"`
	Locked bool            `json:"locked"`
	Merges []string        `json:"merges"`
	Rows   [][]standInCell `json:"rows"`
}

// writeForms gives the stand-in for Excel, which reads no files, our blank forms and, if it is at hand, someone else's.
func writeForms(t *testing.T, dir string) {
	var blank bytes.Buffer
	if err := templates.WriteBlank(&blank, "payments-bank"); err != nil {
		t.Fatal(err)
	}
	writeSheets(t, filepath.Join(dir, "blank.json"), blank.Bytes())
	writeDoubtful(t, dir, blank.Bytes())
	t.Run("someone else's template", func(t *testing.T) {
		content, err := os.ReadFile(testenv.Shared(t, "templates", "payments-bank-sls-a1.xlsx"))
		if err != nil {
			t.Fatal(err)
		}
		writeSheets(t, filepath.Join(dir, "protected.json"), content)
	})
}

// writeDoubtful writes Part A1, with three captions in words of its own, and the gap statement: as a file and as sheets.
func writeDoubtful(t *testing.T, dir string, blank []byte) {
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	f, err := excelize.OpenReader(bytes.NewReader(blank))
	check(err)
	for _, sheet := range f.GetSheetList() {
		if sheet != "SLS A1" && sheet != "TGA INR" {
			check(f.DeleteSheet(sheet))
		}
	}
	for caption, own := range map[string]string{"Savings Bank Deposits": "Kamadhenu scheme", "Cash": "Till money", "Fixed Assets": "Bricks and mortar"} {
		cells, err := f.SearchSheet("SLS A1", caption)
		check(err)
		check(f.SetCellValue("SLS A1", cells[0], own))
	}
	content, err := f.WriteToBuffer()
	check(err)
	check(os.WriteFile(filepath.Join(dir, "doubtful.xlsx"), content.Bytes(), 0o600))
	writeSheets(t, filepath.Join(dir, "doubtful.json"), content.Bytes())
}

func writeSheets(t *testing.T, path string, content []byte) {
	opened, err := tablefile.Workbook(t.Context(), tablefile.InMemory("forms.xlsx", content), tablefile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	file, err := workbook.Load(t.Context(), opened)
	if err != nil {
		t.Fatal(err)
	}
	var sheets []standInSheet
	for _, sheet := range file.Sheets {
		sheets = append(sheets, standIn(sheet))
	}
	text, _ := json.Marshal(sheets) // plain values always marshal
	if err := os.WriteFile(path, text, 0o600); err != nil {
		t.Fatal(err)
	}
}

func standIn(sheet *workbook.Sheet) standInSheet {
	rows, columns := sheet.Size()
	out := standInSheet{Name: sheet.Name, Locked: sheet.Protected, Merges: []string{}, Rows: make([][]standInCell, rows)}
	for _, merge := range sheet.Merges {
		out.Merges = append(out.Merges, merge.String())
	}
	for row := range rows {
		for column := range columns {
			cell := sheet.Cell(row+1, column)
			kept := standInCell{Format: cell.NumberFormat, Open: cell.Unlocked}
			switch {
			case cell.Formula != "":
				kept.Formula = "=" + cell.Formula
			case cell.Kind == table.Number:
				kept.Value = json.Number(cell.Text)
			case cell.Kind == table.Text:
				kept.Value = cell.Text
			}
			out.Rows[row] = append(out.Rows[row], kept)
		}
	}
	return out
}
