package server_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/a1"
	"github.com/rbialm/rbialm/internal/excel/layout"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/sample"
	"github.com/rbialm/rbialm/server/internal/grid"
	"github.com/rbialm/rbialm/templates"
)

func asXLSX(sheets []layout.Sheet) []byte {
	var file bytes.Buffer
	must(0, layout.WriteXLSX(&file, "Test", sheets))
	return file.Bytes()
}

// firstBlank is a workbook with the first of a regime's blank forms.
func firstBlank(regime string) []byte {
	var all bytes.Buffer
	must(0, templates.WriteBlank(&all, regime))
	file := must(excelize.OpenReader(&all))
	for _, name := range file.GetSheetList()[1:] {
		must(0, file.DeleteSheet(name))
	}
	return must(file.WriteToBuffer()).Bytes()
}

func sampleBook(regime string, rows int, seed uint64) field {
	return field{"book", "book.xlsx", asXLSX(must(sample.Sheets(regime, rows, seed)))}
}

// asGrid gives sheets, and then those of any files, as the pane would post them.
func asGrid(sheets []layout.Sheet, files ...[]byte) grid.Workbook {
	all := workbook.FromLayout(sheets).Sheets
	for _, file := range files {
		pkg := must(xlsx.Open(bytes.NewReader(file), int64(len(file)), xlsx.Limits{}))
		all = append(all, must(workbook.Load(context.Background(), pkg)).Sheets...)
	}
	book := grid.Workbook{Name: "ALM.xlsx"}
	for _, sheet := range all {
		rows, columns := sheet.Size()
		posted, block := grid.Sheet{Name: sheet.Name, Formats: []string{"General"}}, grid.Block{Row: 1, Column: 1}
		formats := map[string]int{"": 0}
		posted.Detail = &grid.Detail{Formulas: map[string]string{}}
		for _, merge := range sheet.Merges {
			posted.Detail.Merges = append(posted.Detail.Merges, merge.String())
		}
		for row := range rows {
			values, indexes := make([]any, columns), make([]int, columns)
			for column := range columns {
				cell := sheet.Cell(row+1, column)
				if cell.Kind == table.Number {
					values[column] = json.Number(cell.Text)
				} else if cell.Text != "" {
					values[column] = cell.Text
				}
				if cell.Formula != "" {
					posted.Detail.Formulas[a1.Cell(row+1, column)] = cell.Formula
				}
				if _, known := formats[cell.NumberFormat]; !known {
					formats[cell.NumberFormat], posted.Formats = len(formats), append(posted.Formats, cell.NumberFormat)
				}
				indexes[column] = formats[cell.NumberFormat]
			}
			block.Values, block.Formats = append(block.Values, values), append(block.Formats, indexes)
		}
		posted.Blocks = []grid.Block{block}
		book.Sheets = append(book.Sheets, posted)
	}
	return book
}

// deposits is a book of term deposits, each of 12,34,567.89 rupees and due in five days, with what it needs to be computed.
func deposits(count int) []field {
	var csv strings.Builder
	csv.WriteString("id,head,amount,maturity_date\n")
	for i := range count {
		fmt.Fprintf(&csv, "ACCT%07d,term_deposits,1234567.89,2026-04-05\n", i)
	}
	return []field{
		{"book", "deposits.csv", []byte(csv.String())},
		text("settings", "regime=bank"), text("settings", "as_of=2026-03-31"), text("settings", "decimals=9"), text("forms", "sls-inr"),
	}
}

// object is a JSON object.
type object = map[string]any
