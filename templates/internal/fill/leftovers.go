package fill

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// reportLeftovers warns where the template's earlier reporting date still stands after the fill. What stands with
// it, such as a summary or a signature, is of that date too, and is no part of any form.
func (p *planner) reportLeftovers(after *workbook.Workbook) {
	const heading = 12 // the rows of a sheet without forms in which a date is taken to head it
	var earlier calendar.Date
	for _, c := range p.copies {
		for _, f := range c.FieldsOf(locate.DateField) {
			if day, ok := f.Date(p.view.Dates1904); ok && day.String() != p.plan.Result.AsOf {
				earlier = day
			}
		}
	}
	if earlier == 0 {
		return
	}
	year, month, day := earlier.Civil()
	spellings := []string{earlier.Long(), earlier.String()}
	for _, mark := range []string{".", "/", "-"} {
		spellings = append(spellings, fmt.Sprintf("%02d%s%02d%s%d", day, mark, month, mark, year))
	}
	withForms := p.sheets()
	for _, s := range after.Sheets {
		for at, cell := range s.Cells() {
			if at.Row > heading && !slices.Contains(withForms, s.Name) {
				break
			}
			isDate := cell.Kind == table.Number && cell.Format == table.Date && parse.Serial(cell.Text, after.Dates1904).DayFirst == earlier
			if isDate || (cell.Kind == table.Text && slices.ContainsFunc(spellings, func(date string) bool { return strings.Contains(cell.Text, date) })) {
				p.list.Warnf(finding.Place{Sheet: s.Name, Row: at.Row, Column: at.Column}, "template.leftover",
					"this still says %s, the template's earlier date. Only RBI's forms are filled: update or remove what else is of that date.", earlier.Long())
				break
			}
		}
	}
}
