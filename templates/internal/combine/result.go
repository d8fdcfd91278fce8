package combine

import (
	"context"
	"io"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/excel/layout"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/returns/computed"
	"github.com/rbialm/rbialm/internal/statement"
	"github.com/rbialm/rbialm/internal/templating"
	"github.com/rbialm/rbialm/internal/version"
	"github.com/rbialm/rbialm/templates/internal/report"
	"github.com/rbialm/rbialm/templates/internal/validate"
)

// finish draws the combined return, and validates it as any other would be.
func (c *combination) finish(ctx context.Context) (*templating.Combination, error) {
	result, shares := c.result(), c.shares()
	sheets, err := c.draw(result, shares)
	if err != nil {
		return nil, err
	}
	verdict, err := validate.Workbook(ctx, workbook.FromLayout(sheets), validate.Options{Regime: c.regime.ID, Forms: c.formIDs()})
	if err != nil {
		return nil, err
	}
	for _, f := range verdict.Findings {
		if f.Severity == finding.Error {
			f.Code, f.Message = codeResult, "the sum would not pass validation, so it is not written: "+f.Message
		}
		if f.Severity != finding.Note && f.Code != "form.missing" {
			c.adopt(nil, f)
		}
	}
	answer := c.answer()
	if !answer.Passed {
		return answer, nil
	}
	answer.Statements, answer.Limits, answer.KeyFigures, answer.Shares = result.Statements, result.Limits, result.KeyFigures, shares
	answer.Write = func(w io.Writer) error {
		sheets, err := c.draw(result, shares) // now with the findings on the sum itself
		if err != nil {
			return err
		}
		return layout.WriteXLSX(w, "Combined ALM returns as on "+result.AsOf, sheets)
	}
	return answer, nil
}

func (c *combination) formIDs() (ids []string) {
	for _, s := range c.sums {
		ids = append(ids, s.Form.ID)
	}
	return slices.Compact(ids)
}

func (c *combination) result() *engine.Result {
	result := &engine.Result{
		Institution: c.name, Regime: c.regime.ID, AsOf: c.date.String(), Version: version.Number, FinancingNote: c.settings.financingNote,
		Decimals: c.options.Decimals, MDGDecimals: c.options.MDGDecimals, Shocks: c.options.Shocks,
	}
	for _, s := range c.sums {
		f := s.Form
		printed := engine.Statement{Form: f.ID, Title: f.Title, Unit: f.Unit.String(), Details: c.details(f)}
		printed.Currency, printed.Country = f.Heading(s.Currency)
		for _, column := range f.Columns {
			printed.Columns = append(printed.Columns, engine.Column{ID: column.ID, Label: column.FullLabel()})
		}
		for r, row := range f.Rows {
			printed.Rows = append(printed.Rows, engine.Row{ID: row.ID, Label: row.Label, Cells: computed.Printed(s.Filled, r)})
		}
		result.Statements = append(result.Statements, printed)
		for _, limit := range statement.Judge(s.Filled, func(r, column int) decimal.Decimal { return s.total(r, column).Shift(int32(f.Unit)) }) {
			if f.InForeignMoney() {
				limit.Shortfall = "" // it is in rupees, and no exchange rate is known
			}
			result.Limits = append(result.Limits, engine.Limit(limit))
		}
	}
	for _, k := range c.regime.KeyFigures {
		i := slices.IndexFunc(c.sums, func(s *sum) bool { return s.Form.ID == k.Form && s.Currency == money.INR })
		if k.Measure == regime.Printed && i >= 0 {
			value, unit := k.Read(c.sums[i].Filled)
			result.KeyFigures = append(result.KeyFigures, engine.KeyFigure{ID: k.ID, Label: k.Label, Value: value, Unit: unit})
		}
	}
	return result
}

// bookSheet is where a computed workbook says what book it was made from, and lists its warnings.
const bookSheet = "Assumptions"

// draw lays out the forms as compute does, with the branches' files in the place of the book.
func (c *combination) draw(result *engine.Result, shares []engine.Report) ([]layout.Sheet, error) {
	drawn := *result
	drawn.Reports = slices.Concat(shares, c.sources())
	for _, f := range c.sorted() {
		drawn.Findings = append(drawn.Findings, engine.Finding(f.Finding))
	}
	sheets, err := report.Sheets(&drawn, func(name string) string {
		if name == bookSheet {
			return sourcesSheet // for the Summary, which points there
		}
		return name
	})
	if err != nil {
		return nil, err
	}
	return sheets[:len(sheets)-1], nil
}
