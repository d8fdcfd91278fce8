package validate

import (
	"slices"
	"testing"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
)

const item = "sls-inr term_deposits 6m"

func live(t *testing.T, forms ...string) *filing { return file(t, computed(t, "bank"), forms...) }

func TestACellThatIsNoNumberIsNamedAndNotTheTotalsOverIt(t *testing.T) {
	t.Parallel()
	for code, value := range map[string]table.Cell{"cell.text": textCell("see note"), "cell.error": {Kind: table.Error, Text: "#REF!"}} {
		f := live(t, "sls-inr").put(item, value)
		wantErrors(t, f.revalidate(), f.mark(code, item))
		wantErrors(t, f.recalculate().validate(), f.mark(code, item))
	}
}

func TestALoneNumberStoredAsTextIsOneError(t *testing.T) {
	t.Parallel()
	f := live(t, "sls-inr")
	f.put(item, textCell(fixed(f.value(item), 2)))
	wantErrors(t, f.revalidate(), f.mark("cell.text", item))
	wantErrors(t, f.recalculate().validate(), f.mark("cell.text", item))
}

func TestNotApplicableIsReadAsNil(t *testing.T) {
	t.Parallel()
	f := pasted(t, "bank", "sls-inr").put("sls-inr cash 5y", textCell("N.A."))
	wantWarning(t, f.revalidate(), f.mark("cell.text", "sls-inr cash 5y"))
	wantErrors(t, f.put(item, textCell("NA")).revalidate(), f.mark("arithmetic.item", item))
}

func TestOnlySomeAmountsMayBeNegative(t *testing.T) {
	t.Parallel()
	f := live(t, "sls-inr").put(item, numberCell(-5)).recalculate()
	wantErrors(t, f.validate(), f.mark("cell.negative", item))
	f = live(t, "sls-inr").put("sls-inr reserves over", numberCell(-5)).recalculate()
	wantWarning(t, f.validate(), f.mark("cell.negative", "sls-inr reserves over"))
	wantClean(t, file(t, computed(t, "aifi"), "tga").put("tga swaps 1y", numberCell(-5)).recalculate().validate())
}

func TestHiddenFiguresAreFound(t *testing.T) {
	t.Parallel()
	f := pasted(t, "bank", "sls-inr")
	at := f.at("sls-inr cash 1d")
	f.Sheet(at.Sheet).HideRow(at.Row)
	wantErrors(t, f.validate(), f.mark("cell.hidden", "sls-inr cash 1d"))

	f = pasted(t, "bank", "sls-inr")
	f.Sheet(at.Sheet).HideColumn(f.at("sls-inr cash over").Column)
	wantErrors(t, f.validate(), f.mark("cell.hidden", "sls-inr capital over"))
}

func TestAnAmountInABucketThatTheRulesForbid(t *testing.T) {
	t.Parallel()
	for _, test := range []struct{ regime, form, cell string }{
		{"bank", "sls-inr", "sls-inr cash 5y"},
		{"bank", "sls-inr", "sls-inr fixed_assets 1y"},
		{"bank", "sls-inr", "sls-inr npas 1d"},
		{"bank", "tga/INR", "tga fixed_assets 3y"},
		{"payments-bank", "tga/INR", "tga equity_capital over"},
		{"aifi", "sls-inr", "sls-inr equity_capital 10y"},
		{"aifi", "tga", "tga cash 28d"},
	} {
		f := file(t, computed(t, test.regime), test.form).add(test.cell, 5).recalculate()
		wantErrors(t, f.validate(), f.mark("bucket.forbidden", test.cell))
	}
	// A behavioural study may put deposits anywhere, and "over 5 years" is any of four buckets.
	wantClean(t, live(t, "sls-inr").add("sls-inr savings_deposits 5y", 5).add("sls-inr fixed_assets 7y", 5).recalculate().validate())
}

func TestAStaleFormulaIsNamed(t *testing.T) {
	t.Parallel()
	const total = "sls-inr total_outflows 6m"
	f := live(t, "sls-inr")
	stored := f.value(total) + 9
	f.edit(f.at(total), func(c *workbook.Cell) { c.Cell = numberCell(stored) })
	wantErrors(t, f.revalidate(), f.mark("formula.stale", total))
}

func TestAnItemChangedWithoutRecalculatingIsNamedBeforeItsStaleTotals(t *testing.T) {
	t.Parallel()
	f := live(t, "sls-inr").add(item, 9)
	r := f.revalidate()
	wantErrors(t, r, f.mark("arithmetic.item", item))
	if warnings := marks(r, finding.Warning); !slices.Contains(warnings, f.mark("formula.stale", "sls-inr term_deposits total")) &&
		!slices.Contains(warnings, f.mark("formula.stale", "sls-inr total_outflows 6m")) {
		t.Error(told(r))
	}
}

func TestFormulasSavedWithoutValuesAreWorkedOut(t *testing.T) {
	t.Parallel()
	f := live(t, "sls-inr")
	f.each(func(c *workbook.Cell) {
		if c.Formula != "" {
			c.Cell = table.Cell{Kind: table.NoValue}
		}
	})
	r := f.validate()
	wantWarning(t, r, "formula.no_value")
	wantClean(t, r, "formula.no_value")

	const total = "sls-inr total_inflows 3m"
	f.edit(f.at(total), func(c *workbook.Cell) { c.Formula += "+1" })
	wantErrors(t, f.validate(), f.mark("arithmetic.total", total))
	f.edit(f.at(total), func(c *workbook.Cell) { c.Formula = "[1]Ledger!A1" })
	wantErrors(t, f.validate(), f.mark("formula.no_value", total))
}

func TestAFigureThatItsFormatHidesIsFound(t *testing.T) {
	t.Parallel()
	for format, hides := range map[string]bool{";;;": true, `"";"";""`: true, "0.00;-0.00;": false, "0.00;;": false, "[=0];0.00": false} {
		f := pasted(t, "bank", "sls-inr")
		f.edit(f.at(item), func(c *workbook.Cell) { c.NumberFormat = format })
		if r := f.revalidate(); hides {
			wantErrors(t, r, f.mark("cell.hidden", item))
		} else {
			wantClean(t, r)
		}
	}
}

func TestStarsInPlaceOfATotalAreNotPassedOver(t *testing.T) {
	t.Parallel()
	const total = "sls-inr total_outflows 6m"
	f := pasted(t, "bank", "sls-inr").put(total, textCell("***"))
	wantWarning(t, f.revalidate(), f.mark("figure.missing", total))
	wantClean(t, pasted(t, "bank", "sls-inr").put("sls-inr cumulative_mismatch_percent 6m", textCell("***")).revalidate())
}

func TestATemplateFullOfZerosIsPointedOut(t *testing.T) {
	t.Parallel()
	f := pasted(t, "bank", "sls-inr")
	f.each(func(c *workbook.Cell) {
		if c.Kind == table.Number && c.Format != table.Date {
			c.Cell = numberCell(0)
		}
	})
	wantWarning(t, f.revalidate(), "form.unfilled")
}

func TestRatiosTypedAsFractionsAreOneFault(t *testing.T) {
	t.Parallel()
	f := pasted(t, "bank", "sls-inr")
	for _, column := range f.found.Copies[0].Form.Columns {
		cell := "sls-inr cumulative_mismatch_percent " + column.ID
		f.put(cell, numberCell(f.value(cell)/100))
		f.edit(f.at(cell), func(c *workbook.Cell) { c.NumberFormat = "0.0000" })
	}
	wantErrors(t, f.revalidate(), f.mark("arithmetic.ratio", "sls-inr cumulative_mismatch_percent 1d"))
}
