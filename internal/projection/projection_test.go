package projection_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/booktest"
)

// planned is an NBFC's book on 31 March 2026. Its columns end on 7, 14 and 30 April, 30 June and 30 September.
func planned(positions string, rows ...string) booktest.Book {
	return booktest.New("nbfc", booktest.Items(positions)...).With("Plan", append([]string{"head,amount,period,from,to,tenure,rate,repayment,frequency,item"}, rows...)...)
}

func TestNewBusinessIsAddedToWhatTheContractsBring(t *testing.T) {
	const maturing = "cash 5; bank_borrowings 30 due=2026-05-15 rate=0; term_loans 40 due=2026-04-20 rate=12 frequency=12"
	for _, c := range []struct {
		row  string
		want []string
	}{
		{"other_outflows,14,,2026-04-01,2026-04-14,,,,,", []string{"other_outflows 7d=7 14d=7", "cash 7d=5", "term_loans 1m=0", "other_inflows 1m=40", "loan_interest 1m=0.4", "borrowings_fall 3m=30"}},
		// Four monthly parts of 30 from 10 May, with 1% a month on 120, 90, 60 and 30.
		{"term_loans,120,,2026-04-10,,4m,12,equal_principal,monthly,", []string{"term_loans 14d=120 total=120", "other_inflows 3m=60 6m=60", "loan_interest 3m=2.1 6m=0.9"}},
		// 50 raised against 30 repaid is a rise, and 20 against 30 is a fall.
		{"bank_borrowings,50,3m,,,3y,0,,,", []string{"borrowings_rise 3m=20", "borrowings_fall 3m=0"}},
		{"bank_borrowings,20,1 month to 3 months,,,3y,0,,,", []string{"borrowings_rise 3m=0", "borrowings_fall 3m=10"}},
		// 73 days at 10% is 2% of 100.
		{"commercial_paper,100,,2026-04-02,,73d,10,,on maturity,", []string{"borrowings_rise 7d=100", "borrowings_fall 3m=130", "other_outflows 3m=2"}},
		{"open_ended_funds,-25,7d,,,,,,,", []string{"open_ended_funds 7d=0", "other_inflows 7d=25", "mismatch 7d=30"}},
		{"reserves,9,6m,,,,,,,Share Premium Account", []string{"share_premium 6m=9", "other_reserves total=0"}},
		{"fixed_assets,8,,2026-10-01,,,,,,", []string{"other_outflows total=0"}},
	} {
		t.Run(c.row, func(t *testing.T) {
			result := planned(maturing, c.row).Returns(t, booktest.Only("stdl", "sls-inr"))
			for _, want := range c.want {
				booktest.Expect(t, result, "stdl/INR "+want)
			}
			booktest.Expect(t, result, "sls-inr/INR total_outflows total=30", "sls-inr/INR total_inflows total=45.4")
		})
	}
}

func TestTheDynamicStatementHasInterestThatTheOtherLeavesOut(t *testing.T) {
	b := planned("bonds_issued 100 due=2026-07-15 rate=10 frequency=1", "other_inflows,1,7d,,,,,,,")
	options := booktest.Only("stdl", "sls-inr", "future_interest=none")
	booktest.Expect(t, b.Returns(t, options), "stdl/INR total_outflows 6m=110", "sls-inr/INR total_outflows 6m=100")
	e, err := engine.Explain(t.Context(), engine.Tables(b), engine.Cell{Form: "stdl", Row: "mismatch", Column: "total"}, 0, options)
	if err != nil || len(e.Contributions) != 2 || e.Contributions[0].Amount != "-110.00" || e.Contributions[1].ID != "Plan!B2" {
		t.Errorf("got %+v, %v", e, err)
	}
}

func TestWorkingCapitalGoesByItsDateAndASaleOfWhatIsComingIsDoubted(t *testing.T) {
	result := planned("working_capital_borrowings 100 due=2026-04-03 rate=0; open_ended_funds 9 defeasance_days=1", "open_ended_funds,-9,14d").Returns(t, booktest.Only("stdl", "sls-inr"))
	booktest.Expect(t, result, "stdl/INR borrowings_fall 7d=100", "sls-inr/INR borrowings 7d=0 1y=100")
	booktest.MustFind(t, result, "warning plan.sale B2")
}

func TestAFaultInThePlanNamesItsCell(t *testing.T) {
	for row, want := range map[string]string{
		"term_loans,1,7d,,,,12,annuity,,":         "error plan.terms F2",
		"term_loans,1,7d,,,3y,,annuity,,":         "error plan.terms G2",
		"term_loans,1,7d,,,3y,12,,,":              "error plan.terms H2",
		"other_outflows,1,2m,,,,,,,":              "error plan.period C2",
		"other_outflows,1,7d,2026-04-02,,,,,,":    "error plan.period C2",
		"other_outflows,1,,2026-03-31,,,,,,":      "error plan.period D2",
		"other_outflows,1,,2026-05-01,2026-04-01": "error plan.period E2",
		"savings_deposits,1,7d,,,,,,,":            "error head.no_row A2",
		"fra,1,7d,,,,,,,":                         "error plan.head A2",
		"other_outflows,1,7d,,,,,,,loan_interest": "error plan.item J2",
		"equity_capital,1,7d,,,3y,,,,":            "warning field.unused F2",
	} {
		booktest.MustFind(t, planned("cash 1", row).Compute(t, booktest.Only("stdl")), want)
	}
}

func TestWithoutAPlanTheStatementIsMadeOnlyIfAskedFor(t *testing.T) {
	b := booktest.New("nbfc", "cash 1", "equity_capital 1")
	if made := booktest.FormsMade(b.Returns(t, booktest.Only())); strings.Contains(made, "stdl") {
		t.Errorf("made %s", made)
	}
	if got := booktest.Findings(b.Returns(t, booktest.Only("stdl"))); !slices.ContainsFunc(got, func(f string) bool { return strings.HasPrefix(f, "warning plan.missing") }) {
		t.Errorf("got %v", got)
	}
}

func TestABanksSheetNamedPlanIsStillReadAsPositions(t *testing.T) {
	b := booktest.New("bank").With("Branch", "head,amount", "cash,1").With("Plan", "head,amount", "cash,2")
	booktest.Expect(t, b.Returns(t, booktest.Only("sls-inr")), "sls-inr/INR total_inflows total=3")
}

// Whatever the rows net, the two statements differ by the planned payments alone.
func TestTheMismatchIsTheLiquidityStatementsWithThePlan(t *testing.T) {
	booktest.Property(t, 4, func(rt *rapid.T) {
		amount := rapid.IntRange(-500, 500).Draw(rt, "crore")
		b := booktest.Sample(t, "nbfc", 120, rapid.Uint64().Draw(rt, "seed")).With("Plan", "head,amount,period", fmt.Sprintf("other_inflows,%d0000000,14d", amount))
		result := b.Returns(rt, booktest.Only("sls-inr", "stdl", "decimals=9"))
		for _, column := range []string{"14d", "1m", "3m", "6m"} {
			want := booktest.Figure(rt, result, "sls-inr/INR", "cumulative_mismatch", column).Add(decimal.NewFromInt(int64(amount)))
			booktest.Near(rt, result, "stdl/INR", "cumulative_mismatch", column, want.InexactFloat64(), 1e-6)
		}
	})
}
