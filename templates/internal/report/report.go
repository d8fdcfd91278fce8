// Package report lays a Result out as sheets: a summary, each form in RBI's layout, the tie-out and the assumptions.
// The XLSX file and the Excel pane both draw from it.
package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/excel/layout"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/returns"
)

// The sheets that are not forms. Other groups of reports get sheets between the forms and the tie-out.
const (
	summarySheet     = "Summary"
	tieOutSheet      = "Tie-out"
	assumptionsSheet = "Assumptions"
)

// Sheets lays out a result that has no errors. rename, if given, maps each sheet's usual name to the one to use.
func Sheets(result *engine.Result, rename ...func(string) string) ([]layout.Sheet, error) {
	r, err := returns.Of(result)
	if err != nil {
		return nil, err
	}
	w := &workbook{result: result, regime: r.Regime, name: func(name string) string { return name }}
	if len(rename) > 0 && rename[0] != nil {
		w.name = rename[0]
	}
	for i, f := range r.Filled {
		p := w.addForm(f)
		p.details, p.specified = result.Statements[i].Details, result.Statements[i].Specified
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
