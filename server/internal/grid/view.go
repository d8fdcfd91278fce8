package grid

import (
	"fmt"
	"sort"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
)

// The bounds on a view, which takes several times the memory of a book. They are those on a loaded file.
const (
	mostViewed       = 2_000_000
	mostViewedASheet = 250_000
	mostMerges       = 100_000
)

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
	view, cellsLeft, mergesLeft := &workbook.Workbook{Dates1904: w.Dates1904}, mostViewed, mostMerges
	for _, name := range w.Names {
		view.Names = append(view.Names, xlsx.DefinedName{Name: name.Name, Sheet: name.Sheet, Formula: strings.TrimPrefix(name.Formula, "=")})
	}
	for _, s := range w.Sheets {
		sheet := view.AddSheet(s.Name)
		sheet.Hidden = s.Hidden
		if s.Detail == nil || (s.Returns && !withReturns) {
			sheet.Unread = 1
			continue
		}
		size := s.size()
		cellsLeft, mergesLeft = cellsLeft-size, mergesLeft-len(s.Detail.Merges)
		if size > mostViewedASheet || cellsLeft < 0 || mergesLeft < 0 || len(s.Detail.HiddenColumns) > maxColumns {
			return nil, ErrTooLarge
		}
		s.putValues(sheet)
		if err := s.putDetail(sheet); err != nil {
			return nil, fmt.Errorf("sheet %.40q: %w", s.Name, err)
		}
	}
	return view, nil
}

func (s Sheet) size() (cells int) {
	for _, block := range s.Blocks {
		for _, row := range block.Values {
			cells += len(row)
		}
	}
	return cells
}

// spans reports whether a cell is in one of the blocks, which are in order.
func (s Sheet) spans(at workbook.Ref) bool {
	i := sort.Search(len(s.Blocks), func(i int) bool { return s.Blocks[i].Row > at.Row }) - 1
	if i < 0 {
		return false
	}
	block := s.Blocks[i]
	row, column := at.Row-block.Row, at.Column+1-block.Column
	return row < len(block.Values) && column >= 0 && column < len(block.Values[row])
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

func (s Sheet) putDetail(sheet *workbook.Sheet) error {
	d := s.Detail
	for address, formula := range d.Formulas {
		at, ok := workbook.ParseRef(address)
		if !ok || !s.spans(at) {
			return fmt.Errorf("there is a formula for %.20q, which is no cell of a block", address)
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
