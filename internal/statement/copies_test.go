package statement_test

import (
	"slices"
	"testing"

	"github.com/rbialm/rbialm/internal/booktest"
)

func TestWhichStatementsABookGets(t *testing.T) {
	const rupeeForms, majors = "tga/INR mdg/INR mve/INR coupon-yield/INR maturity-pattern/INR", "sls-fx/USD sls-fx/GBP sls-fx/EUR sls-fx/JPY"
	for _, c := range []struct {
		name, regime, positions string
		forms                   []string
		want                    string
	}{
		{"a rupee bank", "bank", "cash 1", nil, "sls-inr/INR " + rupeeForms},
		{"a subsidiary brings Part C", "bank", "cash 1; cash 1 entity=Child", nil, "sls-inr/INR sls-consolidated/INR " + rupeeForms},
		{"the four majors always come", "bank", "cash 1; cash 1 currency=CHF", []string{"sls-fx"}, majors + " sls-fx/CHF"},
		{"Part A3 can come alone", "bank", "cash 1 currency=USD", []string{"sls-combined"}, "sls-combined/INR"},
		{"5% of assets is significant", "bank", "cash 1520; cash 1 currency=USD", []string{"tga"}, "tga/INR tga/USD"},
		{"a little less is not", "bank", "cash 1520.01; cash 1 currency=USD", []string{"tga"}, "tga/INR tga/OTHER"},
		{"5% of liabilities will do", "bank", "cash 9000; reserves 100; bills_payable 1 currency=GBP; cash 1 currency=EUR", []string{"tga"}, "tga/INR tga/GBP tga/OTHER"},
		{"an AIFI has a pair for each currency that it holds", "aifi", "cash 1; cash 1 currency=CHF", []string{"sls-inr", "sls-fx", "tga", "tga-fx"}, "sls-inr/INR sls-fx/CHF tga/INR tga-fx/CHF"},
		{"and no duration reports without yields", "aifi", "term_loans 1 due=2027-01-01 rate=9", nil, "sls-inr/INR tga/INR maturity-pattern/INR"},
	} {
		if got := booktest.FormsMade(booktest.New(c.regime, booktest.Items(c.positions)...).Returns(t, booktest.Only(c.forms...))); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestACurrencyOfLittleTurnoverHasNoPartA2ButIsInPartA3(t *testing.T) {
	b := booktest.New("bank", "cash 100", "repos 50 due=2026-04-01", "cash 1 currency=CHF", "repos 2 currency=USD due=2026-04-01").
		With("FX", "currency,rate,turnover", "USD,80,", "CHF,110,5", "SGD,65,5.1")
	result := b.Returns(t, booktest.Only("sls-fx", "sls-combined", "aggregate_gap_limit=250"))
	if got := booktest.FormsMade(result); got != "sls-fx/USD sls-fx/GBP sls-fx/EUR sls-fx/JPY sls-fx/SGD sls-combined/INR" {
		t.Errorf("got %s", got)
	}
	booktest.Expect(t, result, "sls-fx/USD total_outflows 1d=20", "sls-fx/USD total_outflows_inr 1d=160", "sls-combined/INR other_inflows 1d=110",
		"sls-combined/INR total_outflows 1d=222.8", "sls-combined/INR total_inflows 1d=201.2") // 50 + 1.08 × 160; 100 + 0.92 × 110
	if details := result.Statements[0].Details; details[0].Value != "250" || details[1].Value != "" {
		t.Errorf("the additional details are %v", details)
	}
}

// Commercial Banks ALM Directions, paragraph 273.
func TestResidualCurrenciesTakeTheLargestOnesCurveAndPartBAddsThemAll(t *testing.T) {
	const zero = " due=2028-03-31 repayment=zero frequency=1"
	b := booktest.New("bank", "term_loans 9790 due=2030-01-01 md=3", "slr_securities 2 currency=GBP"+zero, "slr_securities 0.111111111 currency=EUR"+zero,
		"term_deposits 5000 due=2027-01-01 md=1").With("Curves", "curve,currency,tenor,rate", "gsec,GBP,1y,25", "gsec,EUR,1y,2")
	// 2 ÷ 1.25 is 1.6. MDA is (9790 × 3 + 210 × 1.6) ÷ 10000.
	booktest.Expect(t, b.Returns(t, booktest.Only("mdg", "mve")), "mdg/OTHER investments 3y=210 md=1.6",
		"mve/INR rsa_inr value=9790", "mve/INR rsa_fx value=210", "mve/INR mda value=2.9706", "mve/INR mdg value=2.471")
}

func TestConsolidationAddsSubsidiariesAndDropsWhatTheyOweEachOther(t *testing.T) {
	const due = " due=2028-01-01"
	b := booktest.New("bank", "equity_capital 100 entity=Parent", "cash 70", "term_loans 30 intra_group=yes"+due,
		"term_borrowings 30 entity=Child intra_group=yes"+due, "term_borrowings 1 entity=Child currency=USD"+due, "term_loans 110 entity=Child"+due)
	result := b.Returns(t, booktest.Only("sls-inr", "sls-consolidated", "tga", "parent_entity=parent"))
	booktest.Expect(t, result, "sls-inr/INR term_loans 3y=30", "sls-inr/INR total_outflows total=100", "tga/INR total_assets total=100",
		"sls-consolidated/INR term_loans 3y=110", "sls-consolidated/INR term_borrowings 3y=80", "sls-consolidated/INR mismatch total=0")
	if got := booktest.FormsMade(result); got != "sls-inr/INR sls-consolidated/INR tga/INR" {
		t.Errorf("the subsidiary's dollars reach the parent's forms: %s", got)
	}
	if slices.Contains(booktest.Findings(result), "warning group.unmatched") {
		t.Errorf("both sides are marked, but: %v", result.Findings)
	}
}
