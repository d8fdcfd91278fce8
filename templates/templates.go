// Package templates puts RBI's forms in Excel workbooks.
package templates

import (
	"io"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/excel/layout"
	"github.com/rbialm/rbialm/templates/internal/report"
)

// WriteReport writes the returns as a new XLSX workbook: a summary, a sheet for each statement, the tie-out and
// the assumptions. It refuses a result that has errors.
func WriteReport(w io.Writer, result *engine.Result) error {
	sheets, err := report.Sheets(result)
	if err != nil {
		return err
	}
	return layout.WriteXLSX(w, "ALM returns as on "+result.AsOf, sheets)
}

// WriteBlank writes a regime's prescribed forms, empty but for their formulas, as a new XLSX workbook.
// Forms that are filed for each currency get further sheets for the currencies, which are ISO codes or OTHER.
func WriteBlank(w io.Writer, regime string, currencies ...string) error {
	sheets, err := report.Blank(regime, currencies...)
	if err != nil {
		return err
	}
	return layout.WriteXLSX(w, "ALM forms", sheets)
}
