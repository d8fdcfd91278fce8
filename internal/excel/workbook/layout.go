package workbook

import (
	"strconv"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/layout"
	"github.com/rbialm/rbialm/internal/parse"
)

// FromLayout gives the view of the workbook that layout.WriteXLSX would write, without the rows of Sheet.More.
func FromLayout(sheets []layout.Sheet) *Workbook {
	w := &Workbook{}
	for _, drawn := range sheets {
		s := w.AddSheet(drawn.Name)
		for i, r := range drawn.Rows {
			for column, c := range r.Cells {
				if c != (layout.Cell{}) {
					s.Set(i+1, column, drawnCell(c))
				}
			}
		}
		for _, merge := range drawn.Merges {
			if area, ok := ParseRange(merge); ok {
				s.Merges = append(s.Merges, area)
			}
		}
	}
	return w
}

func drawnCell(drawn layout.Cell) Cell {
	c := Cell{Formula: drawn.Formula, NumberFormat: drawn.Style.Format}
	switch day, isDate := parse.ISO(drawn.Date); {
	case drawn.Number != "":
		c.Cell = table.Cell{Kind: table.Number, Text: drawn.Number}
	case isDate:
		c.Cell = table.Cell{Kind: table.Number, Text: strconv.Itoa(day.Serial(false)), Format: table.Date}
	case drawn.Text != "":
		c.Cell = table.Cell{Kind: table.Text, Text: drawn.Text}
	}
	return c
}
