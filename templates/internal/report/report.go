// Package report lays a Result out as sheets: a summary, each form in RBI's layout, the tie-out and the assumptions.
// The XLSX file and the Excel pane both draw from it.
package report

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/excel/layout"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/regime/catalog"
)

// The sheets that are not forms. Other groups of reports get sheets between the forms and the tie-out.
const (
	summarySheet     = "Summary"
	tieOutSheet      = "Tie-out"
	assumptionsSheet = "Assumptions"
)

// Sheets lays out a result that has no errors. rename, if given, maps each sheet's usual name to the one to use.
func Sheets(result *engine.Result, rename ...func(string) string) ([]layout.Sheet, error) {
	r, filled, err := Statements(result)
	if err != nil {
		return nil, err
	}
	w := &workbook{result: result, regime: r, name: func(name string) string { return name }}
	if len(rename) > 0 && rename[0] != nil {
		w.name = rename[0]
	}
	for i, f := range filled {
		w.addForm(f).details = result.Statements[i].Details
	}
	sheets := slices.Concat([]layout.Sheet{w.summary()}, w.drawForms())
	groups := []string{tieOutSheet, assumptionsSheet}
	for _, report := range result.Reports {
		if report.Group != summarySheet && !slices.Contains(groups, report.Group) {
			groups = slices.Insert(groups, len(groups)-2, report.Group)
		}
	}
	for _, group := range groups {
		reports := w.reportsOf(group)
		if group == assumptionsSheet {
			reports = slices.Concat(w.provenance(), reports)
		}
		if len(reports) > 0 {
			sheets = append(sheets, w.reportSheet(group, reports))
		}
	}
	return sheets, nil
}

func find(regimeID string, o form.Options) (*regime.Regime, error) {
	r := catalog.Find(regimeID, o)
	if r == nil {
		return nil, fmt.Errorf("there is no regime %s; use one of: %s", finding.Quote(regimeID), strings.Join(catalog.IDs(), ", "))
	}
	return r, nil
}

// Statements puts a result's figures back on the definitions of their forms, in the result's order.
// Rows that RBI stars, which the result leaves blank, get their subtotals.
func Statements(result *engine.Result) (*regime.Regime, []*form.Filled, error) {
	if result.Failed() {
		return nil, nil, errors.New("the book has errors, so there are no returns")
	}
	r, err := find(result.Regime, form.Options{Decimals: result.Decimals, MDGDecimals: result.MDGDecimals, Shocks: result.Shocks})
	if err != nil {
		return nil, nil, err
	}
	var all []*form.Filled
	for _, s := range result.Statements {
		f := r.Form(s.Form)
		if f == nil {
			return nil, nil, fmt.Errorf("regime %s has no form %q", r.ID, s.Form)
		}
		filled := f.New(money.Currency(s.Currency))
		if err := restore(filled, s.Rows); err != nil {
			return nil, nil, err
		}
		all = append(all, filled)
	}
	return r, all, nil
}

func restore(filled *form.Filled, rows []engine.Row) error {
	f := filled.Form
	for _, row := range rows {
		for id, text := range row.Cells {
			r, c := f.Row(row.ID), f.Column(id)
			figure, err := decimal.NewFromString(text)
			if r < 0 || c < 0 || err != nil {
				return fmt.Errorf("form %s cannot hold %q in row %q, column %q", f.ID, text, row.ID, id)
			}
			filled.Figures[r][c] = decimal.NewNullDecimal(figure)
		}
	}
	for r, row := range f.Rows {
		for c := 0; row.Starred && c < len(f.Columns); c++ {
			filled.Figures[r][c] = decimal.NewNullDecimal(filled.Eval(f.Cell(r, c).Formula))
		}
	}
	return nil
}

// workbook is the sheets being drawn.
type workbook struct {
	result *engine.Result // nil for blank forms
	regime *regime.Regime
	name   func(string) string
	filled []*form.Filled
	pages  []*page
}

func (w *workbook) reportsOf(group string) []engine.Report {
	return slices.DeleteFunc(slices.Clone(w.result.Reports), func(r engine.Report) bool { return r.Group != group })
}
