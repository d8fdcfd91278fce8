package fill

import (
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/templating"
	"github.com/rbialm/rbialm/templates/internal/locate"
	"github.com/rbialm/rbialm/templates/internal/locate/typed"
)

// small is a bank's book in rupees. Its deposits fall in 2-7 days, 5-7 years and 7-10 years, and each is 1.004 crore.
func small(more ...string) *templating.Book {
	tables := map[string][][]string{"FX": {{"currency", "rate"}, {"USD", "80"}, {"EUR", "100"}}, "Settings": {
		{"key", "value"}, {"regime", "bank"}, {"as_of", "2026-03-31"}, {"institution", "=Small & Co"}, {"net_worth", "10000000"},
	}}
	for _, line := range append([]string{
		"id,head,amount,maturity_date,currency,rate,yield,md",
		"1,term_deposits,10040000,2026-04-05,INR,4,4,",
		"2,term_deposits,10040000,2032-03-31,INR,6,6,",
		"3,term_deposits,10040000,2034-03-31,INR,8,8,",
		"4,repos,5000000,2026-04-01,INR,5,5,",
		"5,cash,20000000,,INR,,,",
		"6,term_loans,15120000,2032-03-31,INR,9,9,",
	}, more...) {
		tables["Positions"] = append(tables["Positions"], strings.Split(line, ","))
	}
	return &templating.Book{Source: engine.Tables(tables)}
}

// ladder is a coarse Part A1. Its figures are in columns B to E.
const ladder = `Name of the Bank:
	Position as on:
	Amount in ₹ crore
	Outflows|1-14 days|15 days to 5 years|Over 5 years|Total
	Capital
	Deposits
	(i) Savings deposits
	(ii) Term deposits
	Borrowings
	Other liabilities
	Repos
	Total outflows
	Inflows
	Cash
	Balances with RBI
	Investments
	Advances
	Total inflows
	Mismatch
	Mismatch as % to outflows
	Cumulative mismatch`

func edit(text string, pairs ...string) string {
	for i := 0; i < len(pairs); i += 2 {
		if !strings.Contains(text, pairs[i]) {
			panic("the template lacks " + pairs[i])
		}
		text = strings.Replace(text, pairs[i], pairs[i+1], 1)
	}
	return text
}

func planOf(t *testing.T, w *workbook.Workbook, b *templating.Book, o templating.FillOptions) *templating.Plan {
	t.Helper()
	return must(New(w, nil).Plan(t.Context(), b, o))
}

func planLadder(t *testing.T, edits ...string) *templating.Plan {
	t.Helper()
	return planOf(t, typed.Workbook("Return", edit(ladder, edits...)), small(), templating.FillOptions{})
}

// wantCells takes pairs of a range and its stored values, with | between them.
func wantCells(t *testing.T, plan *templating.Plan, sheet string, pairs ...string) {
	t.Helper()
	if plan.Failed() {
		t.Fatal(plan.Findings)
	}
	for i := 0; i < len(pairs); i += 2 {
		area, _ := workbook.ParseRange(pairs[i])
		var got []string
		for column := area.First.Column; column <= area.Last.Column; column++ {
			got = append(got, plan.After.Sheet(sheet).Cell(area.First.Row, column).Text)
		}
		if strings.Join(got, "|") != pairs[i+1] {
			t.Errorf("%s!%s holds %s, want %s", sheet, pairs[i], strings.Join(got, "|"), pairs[i+1])
		}
	}
}

// wantFindings takes each of the template's findings as its code and its cell.
func wantFindings(t *testing.T, plan *templating.Plan, want ...string) {
	t.Helper()
	var got []string
	for _, f := range plan.Findings {
		if f.Severity != finding.Note && (plan.Result == nil || !slices.Contains(plan.Result.Findings, engine.Finding(f))) {
			got = append(got, strings.TrimSpace(f.Code+" "+f.Cell))
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q: %v", got, want, plan.Findings)
	}
	if plan.Failed() && len(plan.Writes) > 0 {
		t.Error("a plan that failed has writes")
	}
}

func TestFoldedFiguresAddUpOnThePage(t *testing.T) {
	plan := planLadder(t)
	wantCells(t, plan, "Return", "B1:B1", "=Small & Co", "B2:B2", "31 March 2026",
		"B8:E8", "1|0|2|3", // each deposit is rounded before it is folded, as compute prints it
		"B12:E12", "1.5|0|2|3.5", "B18:E18", "2|0|1.51|3.51", "B19:E19", "0.5|0|-0.49|0.01",
		"B20:E20", "33.33|0|-24.5|0.29", // 0.5 ÷ 1.5, −0.49 ÷ 2 and 0.01 ÷ 3.5
		"B21:E21", "0.5|0.5|0.01|0.01")
	wantFindings(t, plan)
}

func TestAnotherUnitIsRoundedInThatUnit(t *testing.T) {
	wantCells(t, planLadder(t, "crore", "lakh"), "Return", "B8:E8", "100.4|0|200.8|301.2", "B20:B20", "32.98") // 49.6 ÷ 150.4
	wantCells(t, planLadder(t, "in ₹ crore", "in Rupees"), "Return", "B8:B8", "10040000")
	wantCells(t, planLadder(t, "crore", "billion"), "Return", "B14:B14", "0.02")
	wantFindings(t, planLadder(t, "Amount in ₹ crore", ""), "template.unit A4")
}

func TestNumberFormatsThatScaleAreAllowedFor(t *testing.T) {
	w := typed.Workbook("Return", edit(ladder, "crore", "thousand"))
	for cell, format := range map[string]string{"B20": "0.00%", "D20": `0.00"%"`, "B14": "#,##0,", "B11": "#,##0.00_);(#,##0.00)", "B8": `0\.00,`} {
		at, _ := workbook.ParseRef(cell)
		w.Sheets[0].Set(at.Row, at.Column, workbook.Cell{NumberFormat: format})
	}
	wantCells(t, planOf(t, w, small(), templating.FillOptions{}), "Return", "B20:D20", "0.3298|0|-24.7", "B14:B14", "20000000", "B11:B11", "5000", "B8:B8", "1004000000")
}

func TestASubtotalColumnGetsItsOwnRatio(t *testing.T) {
	wantCells(t, planLadder(t, "1-14 days|", "Day 1|2-14 days|Total upto 14 days|"), "Return", "B12:D12", "0.5|1|1.5", "B20:D20", "300|-100|33.33", "B21:D21", "1.5|0.5|0.5")
}

func TestAFigureWithNowhereToGoStopsTheFill(t *testing.T) {
	for name, test := range map[string]struct {
		edits      []string
		want, says string
	}{
		"no line":         {[]string{"(ii) Term deposits\n", ""}, "figure.unplaced A7", "(term_deposits)"},
		"no column":       {[]string{"Over 5 years", "5-7 years"}, "figure.unplaced B4", "(10y)"},
		"a starred cell":  {[]string{"Repos", "Repos|***"}, "figure.unplaced B11", "0.50"},
		"a cell of words": {[]string{"Repos", "Repos|N.A."}, "figure.unplaced B11", `"N.A."`},
		"no side":         {[]string{strings.SplitAfter(ladder, "Total outflows")[1], ""}, "figure.unplaced A4", `"Inflows"`},
	} {
		t.Run(name, func(t *testing.T) {
			plan := planLadder(t, test.edits...)
			if wantFindings(t, plan, test.want); !strings.Contains(plan.Findings[0].Message, test.says) {
				t.Error(plan.Findings[0])
			}
		})
	}
	wantCells(t, planLadder(t, "Capital", "Capital|***|NA|-", "Deposits", "Deposits|***|***|***"), "Return", "B5:E5", "***|NA|0|0", "B6:E6", "***|***|***|")
}

func TestAMappedLineTakesItsRowsIntoItsOwnGroup(t *testing.T) {
	m := &locate.Mapping{Sheets: []locate.SheetMapping{{Sheet: "Return", Rows: []locate.Entry{{Cell: "A8", Is: []string{"repos", "term_deposits"}}}}}}
	plan := must(New(typed.Workbook("Return", edit(ladder, "Repos", "Interest payable")), m).Plan(t.Context(), small(), templating.FillOptions{}))
	wantCells(t, plan, "Return", "B8:E8", "1.5|0|2|3.5", "B6:E6", "1.5|0|2|3.5", "B12:E12", "1.5|0|2|3.5")
}

func TestNothingOfLastMonthIsLeft(t *testing.T) {
	lastMonth := []string{
		"as on:", "as on: 28.02.2026", "Capital", "Capital|7|=4+3|1,200.50|NIL", "Borrowings", "Own scheme|7|7", "Inflows", "Inflows|7",
		"Cumulative mismatch", "Cumulative mismatch\nBoard limit|5\n\nFootnote: how the gap will be financed\nBy call money.",
	}
	plan := planLadder(t, lastMonth...)
	wantCells(t, plan, "Return", "B5:E5", "0|0|0|0", "B9:C9", "|", "B13:B13", "", "B22:B22", "5", "A25:A25", "", "A2:A2", "Position as on: 31 March 2026")
	wantFindings(t, plan, "row.unknown A9", "row.unknown A13", "field.cleared A25")

	lastMonth[1] = "as on: 31/03/2026"
	wantCells(t, planLadder(t, lastMonth...), "Return", "A25:A25", "By call money.")
	b := small()
	b.Options.Settings = map[string]string{"financing_note": "By repos."}
	wantCells(t, planOf(t, typed.Workbook("Return", edit(ladder, lastMonth...)), b, templating.FillOptions{}), "Return", "A25:A25", "By repos.")
}

func TestASheetOfLastMonthsThatIsNoFormIsPointedOut(t *testing.T) {
	w := typed.Workbook("Return", edit(ladder, "as on:", "as on: 28-Feb-26"), "Board note", "Liquidity at 28.02.2026\nGap|7")
	wantFindings(t, planOf(t, w, small(), templating.FillOptions{}), "template.leftover A1")
}

func TestFormulasStayAndOneThatDisagreesIsReported(t *testing.T) {
	const mismatch = "Mismatch|=B18-B12\n"
	plan := planLadder(t, "Total outflows", "Total outflows|=B6+B11", "Mismatch\n", mismatch, "to outflows", "to outflows|=100*B19/B12")
	if wantFindings(t, plan); len(plan.Formulas) != 3 || plan.After.Sheets[0].Cell(19, 1).Formula != "B18-B12" {
		t.Errorf("formulas %v", plan.Formulas)
	}

	w := typed.Workbook("Return", edit(ladder, "Total outflows", "Total outflows|=B6", "Mismatch\n", mismatch))
	plan = planOf(t, w, small(), templating.FillOptions{})
	wantFindings(t, plan, "formula.disagrees B12", "formula.disagrees B19")
	wantCells(t, plan, "Return", "B12:B12", "1")
	if !planOf(t, w, small(), templating.FillOptions{Formulas: templating.Refuse}).Failed() {
		t.Error("the fill is not refused")
	}
	plan = planOf(t, w, small(), templating.FillOptions{Formulas: templating.Replace})
	wantFindings(t, plan, "formula.replaced B12") // the mismatch then comes right, and stays
	wantCells(t, plan, "Return", "B12:B12", "1.5", "B19:B19", "0.5")
}

func TestAnItemLinkedToAnotherWorkbookIsNamedReplacedOrRefused(t *testing.T) {
	w := typed.Workbook("Return", edit(ladder, "Repos", "Repos|=[1]Ledger!A1", "Total outflows", "Total outflows|=B6+B11"))
	unchecked := func(plan *templating.Plan) (cells []string) {
		for _, f := range plan.Findings {
			if f.Code == "formula.unchecked" {
				cells = append(cells, f.Severity+" "+f.Cell)
			}
		}
		return cells
	}
	for choice, want := range map[templating.Formulas][]string{templating.Keep: {"warning B11", "warning B12"}, templating.Refuse: {"error B11", "warning B12"}, templating.Replace: nil} {
		if got := unchecked(planOf(t, w, small(), templating.FillOptions{Formulas: choice})); !slices.Equal(got, want) {
			t.Errorf("%s gives %q, want %q", choice, got, want)
		}
	}
	wantCells(t, planOf(t, w, small(), templating.FillOptions{Formulas: templating.Replace}), "Return", "B11:B11", "0.5", "B12:B12", "1.5")
}

func TestFiguresThatGoIntoHiddenCellsArePointedOut(t *testing.T) {
	w := typed.Workbook("Return", ladder)
	w.Sheets[0].HideRow(5) // Capital, which is nil
	w.Sheets[0].HideRow(11)
	w.Sheets[0].HideColumn(3)
	wantFindings(t, planOf(t, w, small(), templating.FillOptions{}), "figure.hidden D6", "figure.hidden B11")
}

func TestGroupsStayBlankWhereTheTemplateSumsEveryLine(t *testing.T) {
	plan := planLadder(t, "Total outflows", "Total outflows|=SUM(B5:B11)")
	wantFindings(t, plan)
	wantCells(t, plan, "Return", "B6:E6", "|||", "B12:B12", "1.5")
}

func TestOldFiguresInAnUnknownLastColumnArePointedOut(t *testing.T) {
	wantFindings(t, planLadder(t, "|Total\n", "|Overall\n", "Repos", "Repos|1|2|3|6"), "column.unknown E4")
}

func TestAFillSaysNothingOfTheBooksAnalyses(t *testing.T) {
	b := small()
	b.Source = table.NewSource("book", append(slices.Clone(b.Source.Sheets), table.OfText("Scenarios", [][]string{{"scenario"}, {"Steeper"}}))...)
	for _, f := range planOf(t, typed.Workbook("Return", ladder), b, templating.FillOptions{}).Findings {
		if strings.HasPrefix(f.Code, "analysis.") {
			t.Error(f)
		}
	}
}

func TestOnlyTheTemplatesFormsAreAskedOfTheBook(t *testing.T) {
	plan := planOf(t, typed.Workbook("Return", ladder), small("7,term_loans,100,2030-01-01,INR,,,"), templating.FillOptions{})
	if plan.Failed() || len(plan.Result.Statements) != 1 {
		t.Error(plan.Findings)
	}
}

func TestChangesListWhatDiffers(t *testing.T) {
	plan := planLadder(t, "Repos", "Repos|0.5|9")
	changes := slices.DeleteFunc(plan.Changes(), func(c templating.Change) bool { return c.Cell[1:] != "11" })
	if len(changes) != 3 || changes[0].Cell != "C11" || changes[0].Old != "9" || changes[0].New != "0" {
		t.Errorf("%+v", changes)
	}
	if again := planOf(t, plan.After, small(), templating.FillOptions{}); len(again.Changes()) > 0 {
		t.Errorf("a second fill changes %+v", again.Changes())
	}
}
