package validate

import (
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/internal/slot"
)

// checkCells looks at each figure on its own.
func (v *validation) checkCells(s *statement) {
	var numbers, asText []*cell
	for _, c := range s.cells {
		switch {
		case c.content == number && c.source.Kind == table.Text:
			asText = append(asText, c)
		case c.content == number:
			numbers = append(numbers, c)
		case c.row < 0:
		case c.content == unreadable:
			v.reportUnreadable(c)
		case c.content == blank && c.measure() == form.Amount && c.isInput() && !c.source.Starred && parse.Clean(c.source.Text) != "":
			v.flag(cellText.as(finding.Warning), c.place(), "%s holds the text %s, which is read as nil. Enter 0 or leave it blank.", c.name(), quote(c.source.Text))
		}
		v.checkSign(c)
	}
	v.tallies[cells].count += len(numbers) + len(asText)
	v.reportNumbersAsText(s, asText, len(numbers))
	v.checkHidden(s)
}

func (v *validation) reportUnreadable(c *cell) {
	switch f := c.source; {
	case (f.Kind == table.Error || f.Kind == table.NoValue) && c.follows((*cell).isUnreadable):
	case f.Kind == table.Error:
		v.flag(cellError, c.place(), "%s shows the error value %s. %s", c.name(), quote(f.Text), c.errorRemedy())
	case f.Kind == table.NoValue:
		v.flag(formulaUnsaved, c.place(), "%s has a formula that was saved with no value, and that cannot be worked out here. "+
			"Open the workbook in Excel and save it.", c.name())
	default:
		v.flag(cellText, c.place(), "%s holds %s, where a number belongs. Enter the figure alone, or 0.", c.name(), quote(f.Text))
	}
}

func (c *cell) errorRemedy() string {
	if c.source.Text == "#DIV/0!" {
		return "A ratio over a base of nil is 0: guard the formula with IF."
	}
	return "Mend its formula, or enter the figure."
}

// follows reports whether a cell is worked out from one that is so, which is then the one to mend.
func (c *cell) follows(is func(*cell) bool) bool {
	if c.row < 0 || c.isInput() || c.header.Repeat {
		return false
	}
	for _, t := range c.in.testsOf(c) {
		figures := t.Term.Figures()
		if t.Defines && slices.ContainsFunc(c.in.cells, func(other *cell) bool { return is(other) && slices.Contains(figures, &other.Figure) }) {
			return true
		}
	}
	return false
}

func (c *cell) isUnreadable() bool { return c.content == unreadable }

// isSkipped reports whether Excel's sums pass over a cell that is meant to hold a figure.
func (c *cell) isSkipped() bool {
	return c.isUnreadable() || (c.content == number && c.source.Kind == table.Text)
}

// reportNumbersAsText fails a lone number that is stored as text, since sums and uploads skip it. A form that is
// all text, as some systems export it, gets one warning.
func (v *validation) reportNumbersAsText(s *statement, asText []*cell, numbers int) {
	const fewCells = 5
	switch {
	case len(asText) > fewCells || len(asText) > numbers:
		v.flag(cellText.as(finding.Warning), asText[0].place(), "%s has %s stored as text, from this one on. They are read as numbers here, "+
			"but Excel's sums and some uploads skip them: convert them to numbers.", s.title(), Plural(len(asText), "figure"))
	default:
		for _, c := range asText {
			r := cellText
			if c.isNil() || c.measure() != form.Amount {
				r = r.as(finding.Warning)
			}
			v.reportText(c, r)
		}
	}
}

func (v *validation) reportText(c *cell, r rule) {
	v.flag(r, c.place(), "%s is the text %s, not a number, so Excel's sums leave it out. Enter it as a number.", c.name(), quote(c.source.Text))
}

func (v *validation) checkSign(c *cell) {
	if c.row < 0 || !(c.Value < -c.Half/2) || !c.isInput() || c.measure() != form.Amount {
		return
	}
	row := &c.in.Form.Rows[c.row]
	switch {
	case row.Net, row.Kind == form.OfVehicles, row.Reverse != "", c.in.isReverse(c.row): // some show a net fall in the row of the rise
	case row.Kind != form.Entry && row.Kind != form.OfWhich, c.in.takes(c.row, func(m form.Match) bool { return m.Head == book.Reserves || m.Tags&slot.Interest != 0 }):
		// Losses can exceed reserves, and interest can be negative.
		v.flag(cellNegative.as(finding.Warning), c.place(), "%s %s. Check that it is meant to be negative.", c.name(), c.is())
	default:
		v.flag(cellNegative, c.place(), "%s %s, and an amount cannot be negative. Show it as a positive amount on the other side of the statement.", c.name(), c.is())
	}
}

// takes reports whether any of the rows that share a row's line takes such amounts.
func (s *statement) takes(r int, is func(form.Match) bool) bool {
	return slices.ContainsFunc(s.folds[r], func(row int) bool { return slices.ContainsFunc(s.Form.Rows[row].Takes, is) })
}

// checkHidden finds figures that whoever signs the return cannot see.
func (v *validation) checkHidden(s *statement) {
	seen := map[finding.Place]bool{}
	once := func(key finding.Place) bool {
		first := !seen[key]
		seen[key] = true
		return first
	}
	for _, c := range s.cells {
		at, sheet := c.place(), c.line.Block.Sheet
		switch {
		case c.isNil() || (c.row >= 0 && s.Form.Rows[c.row].Extra):
		case sheet.Hidden:
			if once(finding.Place{Sheet: at.Sheet}) {
				v.flag(cellHidden.as(finding.Warning), at, "%s is on a hidden sheet. Unhide the sheet, or delete it if it is not to be filed.", s.title())
			}
		case sheet.RowHidden(at.Row):
			if once(finding.Place{Sheet: at.Sheet, Row: at.Row}) {
				v.flag(cellHidden, at, "row %d is hidden, but %s %s. Unhide the row.", at.Row, c.name(), c.is())
			}
		case sheet.ColumnHidden(at.Column):
			if once(finding.Place{Sheet: at.Sheet, Row: -1, Column: at.Column}) {
				v.flag(cellHidden, at, "this column is hidden, but %s %s. Unhide the column.", c.name(), c.is())
			}
		case c.content == number && c.source.Kind == table.Number && formatHides(c.source.NumberFormat, c.Value):
			if once(finding.Place{Sheet: at.Sheet, Row: at.Row}) {
				v.flag(cellHidden, at, "%s %s, but its number format %s shows nothing. Give it an ordinary format.", c.name(), c.is(), quote(c.source.NumberFormat))
			}
		}
	}
}

// formatHides reports whether a number format, such as ;;; has an empty section for a value that is not nil.
func formatHides(format string, value float64) bool {
	sections := strings.Split(format, ";")
	if len(sections) < 2 || strings.ContainsAny(format, "<>=") { // with conditions, the sections are not by sign
		return false
	}
	section := sections[0]
	if value < 0 {
		section = sections[1]
	}
	return strings.Trim(section, `" `) == ""
}
