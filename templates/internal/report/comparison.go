package report

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/excel/layout"
	"github.com/rbialm/rbialm/internal/form"
)

// ComparisonSheets lays out a comparison: what moved most, then the change in each cell of each form that moved.
func ComparisonSheets(c *engine.Comparison) ([]layout.Sheet, error) {
	if c.Failed() {
		return nil, errors.New("the results could not be compared")
	}
	r, err := find(c.Regime, form.Standard)
	if err != nil {
		return nil, err
	}
	old, current := c.Captions()
	subtitle := fmt.Sprintf("%s: %s (%s) less %s (%s)", cmp.Or(c.New.Institution, r.Name), current, c.New.Input.Name, old, c.Old.Input.Name)
	w := &workbook{result: &engine.Result{AsOf: c.New.AsOf}, regime: r, name: func(name string) string { return name }}
	draw := func(name string, reports ...engine.Report) layout.Sheet {
		s := w.reportSheet(name, reports)
		s.Rows[1].Cells[0].Text = subtitle
		return s
	}
	sheets := []layout.Sheet{draw("Changes", c.Reports()...)}
	sheets[0].Add()
	for _, f := range c.Findings {
		sheets[0].Paragraph(f.Severity+": "+f.String(), layout.Quiet)
	}
	for _, s := range c.Statements {
		if f := r.Form(s.Form); slices.ContainsFunc(s.Rows, moved) {
			sheet := draw("Changes "+f.SheetName(form.CopyName(s.Currency, s.Country)), changedCells(f, s))
			sheet.FrozenRows, sheet.FrozenColumns = 5, 1
			sheets = append(sheets, sheet)
		}
	}
	return sheets, nil
}

func moved(row engine.Row) bool {
	for _, change := range row.Cells {
		if strings.ContainsAny(change, "123456789") {
			return true
		}
	}
	return false
}

func changedCells(f *form.Form, s engine.Statement) engine.Report {
	caption := "Change, in ₹ " + s.Unit
	switch {
	case f.Columns[0].Average != form.NoAverage:
		caption = "Change, in percentage points"
	case f.InForeignMoney():
		caption = fmt.Sprintf("Change, in %s %s", s.Currency, s.Unit)
	}
	report := engine.Report{Title: s.Title, Caption: caption, Columns: s.Columns, Notes: []string{
		"This is not a return. Each bucket counts from its own book's date. A ratio's change is in percentage points, and a duration's in years.",
	}}
	for _, row := range s.Rows {
		if i := f.Row(row.ID); i >= 0 {
			row.Label = strings.Repeat("\u00a0", 4*f.Rows[i].Depth) + row.Label
		}
		report.Rows = append(report.Rows, row)
	}
	return report
}
