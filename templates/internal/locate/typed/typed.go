// Package typed makes workbooks out of text, so that a test shows its template as it looks.
package typed

import (
	"strconv"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
)

// Workbook takes pairs of a tab's name and its text: a line for each row, with | between the cells. Tabs that open
// a line are dropped, \n in a cell is a line break, and = opens a formula.
func Workbook(sheets ...string) *workbook.Workbook {
	w := &workbook.Workbook{}
	for i := 0; i < len(sheets); i += 2 {
		s := w.AddSheet(sheets[i])
		for row, line := range strings.Split(sheets[i+1], "\n") {
			for column, text := range strings.Split(strings.TrimLeft(line, "\t"), "|") {
				cell := workbook.Cell{Cell: table.Cell{Kind: table.Text, Text: strings.ReplaceAll(text, `\n`, "\n")}}
				if _, err := strconv.ParseFloat(text, 64); err == nil {
					cell.Kind = table.Number
				} else if formula, ok := strings.CutPrefix(text, "="); ok {
					cell = workbook.Cell{Formula: formula}
				}
				if text != "" {
					s.Set(row+1, column, cell)
				}
			}
		}
	}
	return w
}
