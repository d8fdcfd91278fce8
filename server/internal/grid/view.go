package grid

import (
	"fmt"
	"strings"

	"github.com/rbialm/rbialm/internal/table"
	"github.com/rbialm/rbialm/internal/workbook"
	"github.com/rbialm/rbialm/internal/xlsx"
)

// mostViewed bounds the cells of a view, which takes several times the memory of a book.
const mostViewed = 2_000_000

// Detail is what stands behind a sheet's values. Only a sheet that has it is searched for forms.
type Detail struct {
	Formulas      map[string]string `json:"formulas,omitempty" doc:"By address, such as B7, with or without the equals sign."`
	Merges        []string          `json:"merges,omitempty" doc:"Ranges such as A1:C1."`
	HiddenColumns []int             `json:"hidden_columns,omitempty" doc:"From 1."`
}

// Name is a defined name.
type Name struct {
	Name    string `json:"name"`
	Sheet   string `json:"sheet,omitempty" doc:"The only sheet on which it is known, if it is not the workbook's."`
	Formula string `json:"formula"`
}

// View gives the workbook as a loaded file would, once Source has found it well formed. A sheet without Detail counts as
// unread, so that no formula is worked out from it. The same goes for returns, unless they are asked for.
func (w Workbook) View(withReturns bool) (*workbook.Workbook, error) {
	view, cellsLeft := &workbook.Workbook{Dates1904: w.Dates1904}, mostViewed
	for _, name := range w.Names {
		view.Names = append(view.Names, xlsx.DefinedName{Name: name.Name, Sheet: name.Sheet, Formula: strings.TrimPrefix(name.Formula, "=")})
	}
	for _, s := range w.Sheets {
		sheet := view.AddSheet(s.Name)
		sheet.Hidden = s.Hidden
		if s.Detail == nil || s.Returns && !withReturns {
			sheet.Unread = 1
			continue
		}
		for _, block := range s.Blocks {
			for _, row := range block.Values {
				cellsLeft -= len(row)
			}
		}
		if cellsLeft -= len(s.Detail.Formulas); cellsLeft < 0 {
			return nil, ErrTooLarge
		}
		s.putValues(sheet)
		if err := s.Detail.put(sheet); err != nil {
			return nil, fmt.Errorf("sheet %.40q: %w", s.Name, err)
		}
	}
	return view, nil
}

func (s Sheet) putValues(sheet *workbook.Sheet) {
	for _, block := range s.Blocks {
		for _, row := range block.Hidden {
			if row >= block.Row && row < block.Row+len(block.Values) {
				sheet.HideRow(row)
			}
		}
		for i, values := range block.Values {
			for j, value := range values {
				var cell workbook.Cell
				cell.Cell, _ = Cell(value) // Source has read it
				// An empty cell's format matters too: it says whether a ratio goes in as 7 or as 0.07.
				if block.Formats != nil {
					if index := block.Formats[i][j]; index >= 0 && index < len(s.Formats) && s.Formats[index] != "General" {
						cell.NumberFormat = s.Formats[index]
					}
				}
				if (cell.Kind != table.Empty || cell.NumberFormat != "") && block.Column+j <= maxColumns {
					sheet.Set(block.Row+i, block.Column-1+j, cell)
				}
			}
		}
	}
}

func (d *Detail) put(sheet *workbook.Sheet) error {
	for address, formula := range d.Formulas {
		at, ok := workbook.ParseRef(address)
		if !ok {
			return fmt.Errorf("%.20q is not a cell's address", address)
		}
		cell := sheet.Cell(at.Row, at.Column)
		if cell.Formula = strings.TrimPrefix(formula, "="); cell.Kind == table.Empty {
			cell.Kind = table.Text // an open workbook has no formula without a result: this one gives ""
		}
		sheet.Set(at.Row, at.Column, cell)
	}
	for _, address := range d.Merges {
		merge, ok := workbook.ParseRange(address)
		if !ok {
			return fmt.Errorf("%.20q is not a range", address)
		}
		sheet.Merges = append(sheet.Merges, merge)
	}
	for _, column := range d.HiddenColumns {
		if !onSheet(1, column, 1, 1) {
			return fmt.Errorf("there is no column %d", column)
		}
		sheet.HideColumn(column - 1)
	}
	return nil
}
