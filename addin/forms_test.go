package addin_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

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
	t.Run("someone else's template", func(t *testing.T) {
		content, err := os.ReadFile(testenv.Shared(t, "templates", "payments-bank-sls-a1.xlsx"))
		if err != nil {
			t.Fatal(err)
		}
		writeSheets(t, filepath.Join(dir, "protected.json"), content)
	})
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
