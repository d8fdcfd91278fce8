package validate

import (
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
)

// RoundingCaption heads, in the first column of a sheet, the rounding that a sum of several returns carries. Each
// of them rounded its own items, so two forms of the sum may differ by more than their printed places explain.
const RoundingCaption = "Rounding that a line item carries from the branches, in its form's unit"

// allowForSumming widens the comparisons between forms by the rounding that the workbook states, and says so.
func (v *validation) allowForSumming() {
	const captionRows = 20
	for _, sheet := range v.workbook.Sheets {
		for at, c := range sheet.Within(workbook.Range{First: workbook.Ref{Row: 1}, Last: workbook.Ref{Row: captionRows}}) {
			if c.Text != RoundingCaption {
				continue
			}
			if rounding, ok := sheet.Cell(at.Row, 1).Float(); ok && rounding > 0 && rounding < largest {
				v.flag(roundingStated, finding.Place{Sheet: sheet.Name, Row: at.Row, Column: 1},
					"the return is a sum of others, so comparisons allow each item the rounding of %s that this cell states.", fixed(rounding, decimalsOf(rounding, rounding)))
				for _, s := range v.statements {
					s.carry(rounding * scale(s.Form.Unit, s.Unit))
				}
				return
			}
		}
	}
}

func (s *statement) carry(rounding float64) {
	s.carried = rounding
	for _, c := range s.cells {
		if c.measure() == form.Amount && c.isInput() {
			c.loose = max(c.loose, rounding)
		}
	}
}
