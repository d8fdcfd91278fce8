package validate

import (
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
)

func TestAWrongFigureIsNamedAloneUnderItsRule(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		regime, cell string
		change       float64
		code         string
	}{
		{"bank", "sls-inr term_deposits 6m", 5, "arithmetic.item"},
		{"bank", "sls-inr savings_deposits total", 0.09, "arithmetic.total"},
		{"bank", "sls-inr savings_deposits 1d", -0.09, "arithmetic.item"},
		{"bank", "sls-inr total_outflows 3m", 10, "arithmetic.total"},
		{"bank", "sls-inr total_inflows total", 10, "arithmetic.total"},
		{"bank", "sls-inr total_outflows total", 0.09, "arithmetic.total"},
		{"bank", "sls-inr cumulative_outflows 1y", 0.02, "arithmetic.cumulative"},
		{"bank", "sls-inr mismatch 5y", -0.02, "arithmetic.gap"},
		{"bank", "sls-inr cumulative_mismatch_percent 3y", 0.02, "arithmetic.ratio"},
		{"bank", "sls-combined adjusted_fx_outflows 6m", 0.02, "arithmetic.formula"},
		{"bank", "tga/INR deposits 3y", 1, "arithmetic.total"},
		{"bank", "mdg/INR total_rsa md", 0.001, "arithmetic.duration"},
		{"bank", "mve mdg value", 0.002, "arithmetic.formula"},
		{"bank", "mve mve_200 value", 0.05, "arithmetic.formula"},
		{"aifi", "tga swaps 1y", 3, "arithmetic.item"},
		{"aifi", "tga net_gap 1y", 3, "arithmetic.gap"},
		{"payments-bank", "sls-fx/USD total_outflows_inr 2m", 10, "arithmetic.exchange_rate"},
	} {
		t.Run(test.cell, func(t *testing.T) {
			f := pasted(t, test.regime, strings.Fields(test.cell)[0]).add(test.cell, test.change)
			wantErrors(t, f.revalidate(), f.mark(test.code, test.cell))
		})
	}
}

func TestATotalTypedOverItsFormulaIsNamedThoughTheRestFollowsIt(t *testing.T) {
	t.Parallel()
	for _, cell := range []string{"sls-inr total_outflows 3m", "sls-inr term_deposits total", "tga/INR deposits 1y", "sls-inr total_outflows total"} {
		f := file(t, computed(t, "bank"), strings.Fields(cell)[0]).add(cell, 25).recalculate()
		wantErrors(t, f.validate(), f.mark("arithmetic.total", cell))
	}
}

func TestSeveralWrongItemsAreEachNamed(t *testing.T) {
	t.Parallel()
	for name, cells := range map[string][]string{
		"in one row":    {"sls-inr term_deposits 3m", "sls-inr term_deposits 3y"},
		"in one column": {"sls-inr term_deposits 1y", "sls-inr repos 1y"},
		"apart":         {"sls-inr term_deposits 1y", "sls-inr refinance 3m", "sls-inr term_loans 5y"},
	} {
		t.Run(name, func(t *testing.T) {
			f := pasted(t, "bank", "sls-inr")
			var want []string
			for i, cell := range cells {
				want = append(want, f.add(cell, float64(7+4*i)).mark("arithmetic.item", cell))
			}
			wantErrors(t, f.revalidate(), want...)
		})
	}
}

func TestAnAmountInTheNextBucketIsFoundInBothColumns(t *testing.T) {
	t.Parallel()
	f := pasted(t, "bank", "sls-inr").add("sls-inr term_deposits 6m", -20).add("sls-inr term_deposits 1y", 20)
	// Its row still adds up, so nothing says which row it is.
	wantErrors(t, f.revalidate(), f.mark("arithmetic.total", "sls-inr total_outflows 6m"), f.mark("arithmetic.total", "sls-inr total_outflows 1y"))
}

func TestADifferenceThatOnlyZerosCouldHideIsAWarning(t *testing.T) {
	t.Parallel()
	// Two items and a total allow 0.015. The twelve zeros could hide 0.06 more, but nothing else here is rounded so.
	f := pasted(t, "bank", "sls-inr").add("sls-inr savings_deposits 1d", 0.04)
	wantWarning(t, f.revalidate(), f.mark("arithmetic.item", "sls-inr savings_deposits 1d"))

	f.each(func(c *workbook.Cell) {
		if c.Text == "0.00" {
			c.Cell = table.Cell{}
		}
	})
	wantErrors(t, f.revalidate(), f.mark("arithmetic.item", "sls-inr savings_deposits 1d"))
}

func TestAPartCannotExceedItsWhole(t *testing.T) {
	t.Parallel()
	f := file(t, computed(t, "payments-bank"), "tga/INR")
	f.put("tga htm_investments 1y", numberCell(f.value("tga investments 1y")+5)).recalculate()
	wantErrors(t, f.validate(), f.mark("arithmetic.item", "tga htm_investments 1y"))
}

func TestFormsThatEachAddUpMustStillAgree(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		name, regime string
		forms        []string
		cell, code   string
		named        string // if it is not the cell that was changed
	}{
		{"A3 with A1", "bank", []string{"sls-inr", "sls-fx", "sls-combined"}, "sls-combined inr_outflows 6m", "across.link", ""},
		{"A3 with A2", "bank", []string{"sls-inr", "sls-fx", "sls-combined"}, "sls-combined usd_inflows 1y", "across.link", ""},
		{"Part B with Part A", "bank", []string{"mdg", "mve"}, "mve rsa_fx value", "across.link", ""},
		{"Part B's duration with Part A's", "bank", []string{"mdg", "mve"}, "mve mda value", "across.link", ""},
		{"Part A with the gap statement", "bank", []string{"tga/INR", "mdg/INR"}, "mdg term_loans 3y", "across.row", ""},
		{"the gap statement with both others", "bank", []string{"sls-inr", "tga/INR", "mdg/INR"}, "tga term_deposits 1y", "across.row", ""},
		{"liquidity with rates", "bank", []string{"sls-inr", "tga/INR"}, "sls-inr term_deposits 1y", "across.balance", "tga term_deposits total"},
		{"an AIFI's two statements", "aifi", []string{"sls-inr", "tga"}, "sls-inr term_loans 3y", "across.balance", "tga term_loans total"},
	} {
		t.Run(test.name, func(t *testing.T) {
			f := file(t, computed(t, test.regime), test.forms...).add(test.cell, 2).recalculate()
			if test.named == "" {
				test.named = test.cell
			}
			wantErrors(t, f.validate(), f.mark(test.code, test.named))
		})
	}
}

func TestASourceThatIsAbsentIsSaidNotToBeChecked(t *testing.T) {
	t.Parallel()
	r := pasted(t, "bank", "mdg/INR", "mdg/USD", "mve").revalidate()
	wantWarning(t, r, "form.missing MDG B")
	if gaps := r.Checks[acrossForms].NotChecked; !slices.ContainsFunc(gaps, func(gap string) bool { return strings.Contains(gap, "MD RSA") }) {
		t.Errorf("not checked: %q", gaps)
	}
}

func TestADurationMustFitItsBucketsAndRates(t *testing.T) {
	t.Parallel()
	open := func() *filing { return file(t, computed(t, "bank"), "mdg/INR", "coupon-yield/INR") }
	// Savings deposits lie within three years, nine tenths of them beyond one.
	for _, years := range []float64{3.2, 0.4} {
		f := open().put("mdg savings_deposits md", numberCell(years)).recalculate()
		wantWarning(t, f.validate(), f.mark("duration.implausible", "mdg savings_deposits md"))
	}
	f := open().put("mdg term_loans md", table.Cell{}).recalculate()
	wantErrors(t, f.validate(), f.mark("duration.missing", "mdg term_loans md"))

	f = open().add("coupon-yield term_deposits 1y_coupon", 1)
	wantWarning(t, f.revalidate(), f.mark("across.average", "coupon-yield term_deposits 1y_coupon"))
	f = open().put("coupon-yield term_loans 3y_yield", numberCell(950))
	wantWarning(t, f.revalidate(), f.mark("rate.implausible", "coupon-yield term_loans 3y_yield"))
	f = open().put("coupon-yield term_loans 3y_yield", table.Cell{})
	wantWarning(t, f.revalidate(), f.mark("rate.missing", "coupon-yield term_loans 3y_yield"))
}

func TestFiguresThatAreWrongThroughoutFailWithoutALongSearch(t *testing.T) {
	t.Parallel()
	f, i := pasted(t, "bank", "tga/INR", "mdg/INR"), 0
	f.each(func(c *workbook.Cell) {
		if _, ok := c.Float(); ok && c.Format != table.Date {
			i++
			c.Cell = numberCell(float64(i*7919%100000) / 100)
		}
	})
	if r := f.revalidate(); len(marks(r, finding.Error)) < 200 {
		t.Errorf("only %d errors", r.Errors)
	}
}

func TestWholeNumbersThatAddUpEverywhereElseAreExact(t *testing.T) {
	t.Parallel()
	f := file(t, computed(t, "bank", "decimals=0"), "sls-inr").asValues()
	f.each(func(c *workbook.Cell) { c.NumberFormat = "" })
	wantErrors(t, f.add("sls-inr term_deposits 6m", 1).revalidate(), f.mark("arithmetic.item", "sls-inr term_deposits 6m"))
}
