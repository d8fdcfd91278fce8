package explain_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/booktest"
	"github.com/rbialm/rbialm/internal/sample"
)

// explained takes the cell as "sls-inr/INR total_outflows 7d".
func explained(t *testing.T, b booktest.Book, cell string, top int, settings ...string) *engine.Explanation {
	t.Helper()
	words := strings.Fields(cell)
	form, currency, _ := strings.Cut(words[0], "/")
	e, err := engine.Explain(t.Context(), engine.Tables(b), engine.Cell{Form: form, Currency: currency, Row: words[1], Column: words[2]}, top, booktest.Only(settings...))
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func partsOf(contributions []engine.Contribution) string {
	var parts []string
	for _, c := range contributions {
		parts = append(parts, c.ID+"="+c.Amount)
	}
	return strings.Join(parts, " ")
}

func TestAFigureIsExplainedByItsPositions(t *testing.T) {
	liquidity := booktest.New("bank",
		"term_deposits 10 id=A maturity_date=2026-04-05",
		"term_deposits 30.004 id=B maturity_date=2026-04-06",
		"savings_deposits 50 id=S",
		"call_lending 8 id=L maturity_date=2026-04-03",
		"term_borrowings 0.5 id=U currency=USD maturity_date=2026-04-03", // 5 million dollars, 40 crore
		"rbi_balances 9.0004 id=R")
	swap := booktest.New("bank", "interest_rate_swap 100 id=W side=receive_fixed maturity_date=2028-03-31 repricing_date=2026-09-30")
	for _, c := range []struct {
		name     string
		book     booktest.Book
		cell     string
		top      int
		settings []string
		want     string
	}{
		{name: "an item, with its rounding", book: liquidity, cell: "sls-inr term_deposits 7d", want: "B=30.004 A=10.00 rounding=-0.004"},
		{name: "no rounding where there is none", book: liquidity, cell: "sls-inr savings_deposits 1d", want: "S=5.00"},
		{name: "the rest as one", book: liquidity, cell: "sls-inr total_outflows total", top: 1, want: "S=50.00 others=40.004 rounding=-0.004"},
		{name: "outflows count against a gap", book: liquidity, cell: "sls-inr mismatch 7d", want: "B=-30.004 A=-10.00 L=8.00 rounding=0.004"},
		{name: "a cumulative line", book: liquidity, cell: "sls-inr cumulative_outflows 7d", want: "B=30.004 A=10.00 S=5.00 rounding=-0.004"},
		{name: "a ratio, over outflows of 40", book: liquidity, cell: "sls-inr mismatch_percent 7d", want: "B=-75.01 A=-25.00 L=20.00 rounding=0.01"},
		{name: "a foreign form, in millions", book: liquidity, cell: "sls-fx/usd total_outflows 7d", want: "U=5.00"},
		{name: "a linked row, scaled by 1.08", book: liquidity, cell: "sls-combined adjusted_fx_outflows 7d", want: "U=43.20"},
		{name: "the required CRR leaves Day 1", book: liquidity, cell: "sls-inr rbi_balances 1d", want: "R=9.0004 crr_required=-9.0004"},
		{name: "and follows the deposits: a tenth of the 45.004 due by Day 7", book: liquidity, cell: "sls-inr rbi_balances 30d", want: "crr_required=4.5004 rounding=-0.0004",
			settings: []string{"decimals=3"}},
		{name: "a transfer is no part of a total", book: liquidity, cell: "sls-inr rbi_balances total", settings: []string{"decimals=9"}, want: "R=9.000400000"},
		{name: "an empty cell", book: liquidity, cell: "sls-inr term_deposits 5y", want: ""},
		{name: "a swap's floating leg", book: swap, cell: "tga net_gap 6m", want: "W=-100.00"},
		{name: "its legs cancel", book: swap, cell: "tga net_gap total", want: ""},
		{name: "a position with no id", book: booktest.New("bank", "cash 2"), cell: "sls-inr cash 1d", want: "Positions!B2=2.00"},
		{name: "a setting", book: booktest.New("bank", "cash 2"), cell: "mve equity value", want: "net_worth=100.00"},
	} {
		t.Run(c.name, func(t *testing.T) {
			e := explained(t, c.book, c.cell, c.top, c.settings...)
			if got := partsOf(e.Contributions); got != c.want || e.Failed() {
				t.Errorf("got %q, want %q; %v", got, c.want, e.Findings)
			}
		})
	}
}

func TestAPartNamesItsCellRuleAndParagraph(t *testing.T) {
	e := explained(t, booktest.New("bank", "cash 1", "savings_deposits 50 id=S"), "sls-inr savings_deposits 7d", 0, "volatile_bucket=7d")
	c := e.Contributions[0]
	if c.Sheet != "Positions" || c.Cell != "B3" || c.BookAmount != "500000000.00" || !strings.Contains(c.Rule, "10% in 7d") || !strings.HasPrefix(c.Source, "Annex V") {
		t.Errorf("got %+v", c)
	}
}

func TestADurationShowsItsWeightsAndFormulas(t *testing.T) {
	// At a yield of nil, a zero's duration is its life: (75 × 2 + 25 × 4) ÷ 100 = 2.5.
	b := booktest.New("bank",
		"slr_securities 75 id=A repayment=zero yield=0 maturity_date=2028-03-31",
		"slr_securities 25 id=B md=4 maturity_date=2031-03-31")
	e := explained(t, b, "mdg investments md", 0)
	a := e.Contributions[0]
	if got := partsOf(e.Contributions); got != "A=1.5000 B=1.0000" || e.Unit != "years" {
		t.Errorf("got %s in %s", got, e.Unit)
	}
	if a.Weight != "75" || a.Duration != "2.000000" || a.Formula != "MDURATION(DATE(2026,3,31),DATE(2028,3,31),0%,0%,2,4)" || e.Contributions[1].Formula != "" {
		t.Errorf("got %+v", e.Contributions)
	}
	// ΔE ÷ E = −2.5 × 100 × 2% ÷ 100.
	e = explained(t, b, "mve mve_200 value", 0)
	if got := partsOf(e.Contributions); got != "A=-3.00 B=-2.00" || e.Formula != "-2 × [1] × [2] ÷ [3], to 2 places" || e.Operands[0].Value != "2.500" {
		t.Errorf("got %s from %s, %+v", got, e.Formula, e.Operands)
	}
}

func TestAWrongCellListsTheRightOnes(t *testing.T) {
	b := booktest.New("bank", "cash 1")
	for cell, want := range map[string]string{
		"sls-inr total_outflow 1d":  "Is it total_outflows? Its rows are: capital, reserves,",
		"sls-inr cash 28d":          "Its columns are: 1d, 7d, 14d, 30d,",
		"sls-inr/USD cash 1d":       "a copy for each of: INR.",
		"sls-fx total_outflows 1d":  "USD, GBP, EUR, JPY",
		"mve other_scenarios value": "Its rows are: equity,",
		"tga-fx net_gap 1y":         "Choose among: sls-inr",
	} {
		if e := explained(t, b, cell, 0); !e.Failed() || !strings.Contains(e.Findings[0].Message, want) {
			t.Errorf("%s: got %v, want %q", cell, e.Findings, want)
		}
	}
}

func TestACountryPicksABranchsStatementAndNoOther(t *testing.T) {
	b := booktest.New("bank", "cash 1", "cash 2 currency=USD country=GB", "cash 3 currency=USD country=SG")
	for _, c := range []struct{ form, country, want string }{
		{"sls-overseas", "Singapore", "30"}, // 3 crore dollars, in millions
		{"sls-overseas", "", "a copy for each of: GB, SG."},
		{"sls-inr", "GB", "no copy for each country"},
	} {
		e, err := engine.Explain(t.Context(), engine.Tables(b), engine.Cell{Form: c.form, Country: c.country, Row: "total_inflows", Column: "total"}, 0, booktest.Only())
		if err != nil {
			t.Fatal(err)
		}
		if (e.Failed() && !strings.Contains(e.Findings[0].Message, c.want)) || (!e.Failed() && !strings.HasPrefix(e.Value, c.want+".")) {
			t.Errorf("%v: got %q, %v", c, e.Value, e.Findings)
		}
	}
}

func TestTheListDoesNotDependOnWorkersAndTheExportHasAllOfIt(t *testing.T) {
	src, err := sample.Source("aifi", 3000, 7)
	if err != nil {
		t.Fatal(err)
	}
	explain := func(top, workers int) *engine.Explanation {
		e, err := engine.Explain(t.Context(), src, engine.Cell{Form: "tga", Row: "cumulative_gap", Column: "1y"}, top, engine.Options{Workers: workers})
		if err != nil || e.Failed() {
			t.Fatal(err, e)
		}
		return e
	}
	top, all := explain(5, 4), explain(0, 1)
	if diff := cmp.Diff(all.Contributions[:5], top.Contributions[:5]); diff != "" || top.Positions != all.Positions {
		t.Error(diff, top.Positions, all.Positions)
	}
	var each []engine.Contribution
	if err := top.Each(t.Context(), func(c engine.Contribution) error { each = append(each, c); return nil }); err != nil {
		t.Fatal(err)
	}
	// A row's overdue interest is a part of its own, with the same id.
	slices.SortFunc(all.Contributions, func(a, b engine.Contribution) int { return strings.Compare(a.ID+" "+a.Cell, b.ID+" "+b.Cell) })
	if !slices.IsSortedFunc(each, func(a, b engine.Contribution) int { return strings.Compare(a.ID, b.ID) }) {
		t.Error("the export is not in the order of the book")
	}
	slices.SortFunc(each, func(a, b engine.Contribution) int { return strings.Compare(a.ID+" "+a.Cell, b.ID+" "+b.Cell) })
	if !slices.Equal(each, all.Contributions) {
		t.Errorf("the export has %d parts, the list %d", len(each), len(all.Contributions))
	}
	full := errors.New("disk full")
	if err := top.Each(t.Context(), func(engine.Contribution) error { return full }); !errors.Is(err, full) {
		t.Errorf("got %v, want %v", err, full)
	}
}

func TestTheExportListsAPositionOnceThoughTheScanStartsAgain(t *testing.T) {
	// Only the last row shows that the dates are month first.
	var positions []string
	for i := range 300 {
		positions = append(positions, fmt.Sprintf("term_deposits 1 id=P%d maturity_date=04/05/2026", i))
	}
	e := explained(t, booktest.New("bank", append(positions, "term_deposits 1 id=Z maturity_date=04/25/2026")...), "sls-inr term_deposits 7d", 1)
	count := 0
	if err := e.Each(t.Context(), func(engine.Contribution) error { count++; return nil }); err != nil || count != 300 {
		t.Errorf("%d parts, want 300: %v %v", count, err, e.Findings)
	}
}
