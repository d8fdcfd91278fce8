package validate

import (
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/testenv"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// wantOnly wants one finding besides those on limits and absent forms, with this mark and these words.
func wantOnly(t *testing.T, r *Report, severity, mark string, words ...string) {
	t.Helper()
	rest := *r
	rest.Findings = slices.DeleteFunc(slices.Clone(r.Findings), func(f finding.Finding) bool {
		return strings.HasPrefix(f.Code, "limit.") || f.Code == "form.missing"
	})
	if len(rest.Findings) != 1 || !slices.Equal(marks(&rest, severity), []string{mark}) ||
		slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(rest.Findings[0].Message, word) }) {
		t.Errorf("want only the %s %q with %q, got:%s", severity, mark, words, told(&rest))
	}
}

func TestTheOutsideMistakesEachGetOneFinding(t *testing.T) {
	t.Parallel()
	for name, want := range map[string][]string{
		"lakh-for-crore":     {finding.Error, "across.unit SLS A1!A5", "SLS A1 are 100 times those on the other forms", "in lakh"},
		"net-worth":          {finding.Warning, "across.net_worth MDG B!C6", "42,000", "6,165"},
		"two-exchange-rates": {finding.Warning, "exchange_rate.differs SLS A2 USD!Q39", "79.87", "88.75"},
	} {
		if name != "lakh-for-crore" && !testenv.Full() {
			continue // the tests below make the same mistakes on fewer sheets
		}
		r := validateFile(t, testenv.Shared(t, "outside-templates", "mistake-"+name+".xlsx"))
		if wantOnly(t, r, want[0], want[1], want[2:]...); len(r.Findings) != 1 {
			t.Errorf("%s:%s", name, told(r))
		}
	}
}

// scaleRows multiplies the amounts of the rows that are picked.
func (f *filing) scaleRows(id string, factor float64, picked func(form.Row) bool) *filing {
	for _, c := range read(f.copyOf(id)).cells {
		if c.content == number && c.measure() == form.Amount && picked(c.in.Form.Rows[c.row]) {
			f.edit(c.place(), func(typed *workbook.Cell) { typed.Cell = numberCell(c.Value * factor) })
		}
	}
	return f
}

func everyRow(form.Row) bool { return true }

func TestAFormInTheWrongUnitIsOneFinding(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name, forms, wrong, heading string
		factor                      float64
		words                       string
	}{
		{"rupees under crore", "sls-inr tga/INR", "sls-inr", "₹ crore", 1e7, "1,00,00,000 times"},
		{"crore under lakh", "sls-inr tga/INR", "tga", "₹ lakh", 1, "1/100 of"},
		{"the smaller, against two", "sls-inr tga/INR mdg/INR", "sls-inr", "₹ crore", 0.01, "in billion"},
		{"a power that has no name", "sls-inr tga/INR mdg/INR", "sls-inr", "₹ crore", 0.1, "another unit"},
		{"the consolidated statement", "sls-inr sls-consolidated", "sls-consolidated", "₹ crore", 100, "in lakh"},
		{"a form that is taken from others", "sls-inr sls-fx sls-combined", "sls-combined", "₹ crore", 10, "in million"},
	} {
		t.Run(c.name, func(t *testing.T) {
			f := pasted(t, "bank", strings.Fields(c.forms)...).restate(c.wrong, c.heading, c.factor)
			wantOnly(t, f.validate(), finding.Error, markAt("across.unit", f.copyOf(c.wrong).UnitAt), c.words)
		})
	}
}

func TestAWrongUnitHidesNoOtherFault(t *testing.T) {
	t.Parallel()
	f := pasted(t, "bank", "sls-inr", "tga/INR").scaleRows("sls-inr", 100, everyRow).add(item, 500)
	wantErrors(t, f.revalidate(), markAt("across.unit", f.copyOf("sls-inr").UnitAt), f.mark("arithmetic.item", item))
}

func TestNetWorthIsHeldToCapitalAndReserves(t *testing.T) {
	t.Parallel()
	const worth = "mve equity value"
	f := live(t, "tga/INR", "mve")
	funds := f.value("tga equity_capital total") + f.value("tga reserves total")
	for times, odd := range map[float64]bool{0: true, 0.45: true, 0.55: false, 1.9: false, 2.1: true} {
		f.put(worth, numberCell(roundTo(funds*times, 2))).recalculate()
		if r := f.validate(); !r.Passed || slices.Contains(marks(r, finding.Warning), f.mark("across.net_worth", worth)) != odd {
			t.Errorf("at %v times capital and reserves:%s", times, told(r))
		}
	}
}

func TestRowsInRupeesAreHeldToOneLikelyRate(t *testing.T) {
	t.Parallel()
	inRupees := func(row form.Row) bool { return row.Kind == form.InRupees }
	f := pasted(t, "bank", "sls-fx/USD").scaleRows("sls-fx", 1.01, func(row form.Row) bool { return row.ID == "total_inflows_inr" })
	wantOnly(t, f.revalidate(), finding.Warning, f.mark("exchange_rate.differs", "sls-fx total_inflows_inr total"))
	f = pasted(t, "bank", "sls-fx/JPY").scaleRows("sls-fx", 100, inRupees) // FEDAI quotes 100 yen
	wantWarning(t, f.revalidate(), f.mark("exchange_rate.implausible", "sls-fx total_outflows_inr total"))
}

func TestADateThatCannotBeAPositionsIsAWarning(t *testing.T) {
	t.Parallel()
	for _, date := range []string{"31/03/2206", "31/03/1996"} {
		f := pasted(t, "bank", "sls-inr")
		at := f.setField("sls-inr", locate.DateField, textCell(date))
		wantOnly(t, f.validate(), finding.Warning, markAt("header.date_implausible", at))
	}
}

func TestAConsolidatedStatementIsHeldToTheParents(t *testing.T) {
	t.Parallel()
	const group = "sls-consolidated"
	for factor, words := range map[float64]string{0.5: "below the parent's", 10: "times the parent's"} {
		f := pasted(t, "bank", "sls-inr", group).scaleRows(group, factor, everyRow)
		wantOnly(t, f.revalidate(), finding.Warning, f.mark("across.consolidated", group+" total_outflows total"), words)
	}
	// Savings deposits are shown as current deposits, so the totals stand.
	f := live(t, "sls-inr", group)
	for _, c := range read(f.copyOf(group)).grid[f.copyOf(group).Form.Row("savings_deposits")] {
		if column := " " + c.in.Form.Columns[c.column].ID; c.isInput() {
			f.add(group+" current_deposits"+column, c.Value).put(group+" savings_deposits"+column, numberCell(0))
		}
	}
	wantOnly(t, f.recalculate().validate(), finding.Warning, f.mark("across.consolidated", group+" savings_deposits total"), "far below")
}

func TestTheDetailsOfPartA2(t *testing.T) {
	t.Parallel()
	f := pasted(t, "bank", "sls-fx/USD", "sls-fx/GBP", "sls-fx/EUR")
	with := func(limit, peak table.Cell, copies ...string) finding.Place {
		at := finding.Place{}
		for _, id := range copies {
			f.setField(id, "aggregate_gap_limit", limit)
			at = f.setField(id, "maximum_agl", peak)
		}
		return at
	}
	all := []string{"sls-fx/EUR", "sls-fx/GBP", "sls-fx/USD"}
	at := with(numberCell(100), textCell("USD 120 mio"), all...)
	wantOnly(t, f.revalidate(), finding.Warning, markAt("detail.above_limit", at), "is 120, above its limit of 100")
	with(numberCell(100), numberCell(100), all...)
	wantClean(t, f.revalidate())
	at = f.setField("sls-fx/GBP", "maximum_agl", numberCell(10))
	wantOnly(t, f.revalidate(), finding.Warning, markAt("detail.differs", at))
	for _, wrong := range []table.Cell{textCell("see annex"), numberCell(-5)} {
		f.setField("sls-fx/GBP", "maximum_agl", wrong)
		wantOnly(t, f.revalidate(), finding.Warning, markAt("detail.unreadable", at))
	}
}

func TestFiguresPastedInTheWrongPlace(t *testing.T) {
	t.Parallel()
	pasteOver := func(row string, amount func(value, running float64) float64) *filing {
		f, running := live(t, "sls-inr"), 0.0
		for _, column := range f.copyOf("sls-inr").Form.Columns {
			if column.Role == form.Bucket {
				value := f.value("sls-inr term_deposits " + column.ID)
				running += value
				f.put("sls-inr "+row+" "+column.ID, numberCell(roundTo(amount(value, running), 2)))
			}
		}
		return f.recalculate()
	}
	line := func(f *filing, row string) finding.Place {
		return f.copyOf("sls-inr").Line(f.copyOf("sls-inr").Form.Row(row)).Place()
	}
	f := pasteOver("certificates_of_deposit", func(value, _ float64) float64 { return value })
	wantOnly(t, f.validate(), finding.Warning, markAt("row.repeated", line(f, "certificates_of_deposit")), `"Term Deposits"`)
	f = pasteOver("term_deposits", func(_, running float64) float64 { return running })
	wantOnly(t, f.validate(), finding.Warning, markAt("row.cumulative", line(f, "term_deposits")))

	f = pasted(t, "bank", "sls-fx/USD", "sls-fx/EUR")
	for _, c := range read(f.copyOf("sls-fx/USD")).cells {
		at := c.place()
		f.Sheet(f.copyOf("sls-fx/EUR").Place().Sheet).Set(at.Row, at.Column, c.source.Cell)
	}
	wantOnly(t, f.revalidate(), finding.Warning, markAt("form.repeated", f.copyOf("sls-fx/EUR").Place()))
}

func TestACoverThatDisagreesWithTheFormsIsNamedOnce(t *testing.T) {
	t.Parallel()
	result := computed(t, "bank")
	right := [][2]string{{"Name of the Bank", result.Institution}, {"Reporting scale", "Crores"}, {"Start date", "01/01/2026"}, {"End date", result.AsOf}}
	f := pasted(t, "bank", "sls-inr", "tga/INR")
	cover := f.AddSheet("FilingInfo")
	for row, c := range []struct{ value, code string }{
		{"Another Bank Ltd", "header.names_differ"}, {"Thousands", "template.unit"}, {"01/01/2031", "header.dates_differ"}, {"31/01/2026", "header.dates_differ"},
	} {
		for i, field := range right {
			cover.Set(i+1, 0, workbook.Cell{Cell: textCell(field[0])})
			cover.Set(i+1, 1, workbook.Cell{Cell: textCell(field[1])})
		}
		if row == 0 {
			wantClean(t, f.validate(Options{Regime: "bank"}), "form.missing")
		}
		cover.Set(row+1, 1, workbook.Cell{Cell: textCell(c.value)})
		wantOnly(t, f.validate(Options{Regime: "bank"}), finding.Error, markAt(c.code, finding.Place{Sheet: cover.Name, Row: row + 1, Column: 1}))
	}
}

func TestAFormAloneInTheWrongUnitIsOneFindingAgainstTheBookOrThePreviousReturn(t *testing.T) {
	t.Parallel()
	f, previous := pasted(t, "bank", "sls-inr").scaleRows("sls-inr", 100, everyRow), pasted(t, "bank", "sls-inr")
	at := f.copyOf("sls-inr").UnitAt
	wantOnly(t, f.validate(Options{Book: sampleBook("bank", 600, 1)}), finding.Error, markAt("across.unit", at), "100 times the book's")
	previous.setField("sls-inr", locate.DateField, textCell("15/03/2026"))
	wantOnly(t, f.validate(Options{Previous: previous.Workbook}), finding.Warning, markAt("previous.movement", at), "about 100 times")
}

func TestAnExtraZeroThatFormulasCarryThroughUnbalancesTheSides(t *testing.T) {
	t.Parallel()
	const savings = "sls-inr savings_deposits 3y"
	f := live(t, "sls-inr")
	wantOnly(t, f.add(savings, 9*f.value(savings)).recalculate().validate(), finding.Warning, markAt("sides.unbalanced", f.copyOf("sls-inr").Place()))
}
