package statement_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/booktest"
)

const inLondon = " currency=USD country=GB"

func warns(result *engine.Result, code string) bool {
	return slices.ContainsFunc(result.Findings, func(f engine.Finding) bool { return f.Code == code && f.Severity == "warning" })
}

// Annex V, B.2 and B.3(i). Ten crore of dollars is 100 million.
func TestABranchsLockedBalancesAreNotDayOneCash(t *testing.T) {
	for position, want := range map[string]string{
		"bank_current_accounts 10 core_amount=9": "1d=10 3y=90", "rbi_balances 10 core_amount=9": "1d=10 3y=90",
		"rbi_balances 10 core_amount=0": "1d=100 3y=0", "rbi_balances 10": "1d=0 3y=100",
	} {
		result := booktest.New("bank", position+inLondon).Returns(t, booktest.Only("sls-overseas"))
		booktest.Expect(t, result, "sls-overseas/GB total_inflows "+want)
		if warns(result, "reserve.not_set") == strings.Contains(position, "core") {
			t.Errorf("%s: found %v", position, result.Findings)
		}
	}
	nostro := booktest.New("bank", "bank_current_accounts 10 core_amount=9 currency=USD").Returns(t, booktest.Only("sls-fx"))
	booktest.Expect(t, nostro, "sls-fx/USD total_inflows 1d=100") // Annex VI, B.3
}

func TestABankDoesNotOweItself(t *testing.T) {
	const due = " due=2027-01-01 rate=5"
	own := []string{
		"bank_placements 10 currency=USD intra_group=yes" + due, "other_borrowings 10 intra_group=yes" + inLondon + due,
		"term_loans 0.6 currency=GBP" + due, "term_loans 1000" + due, "term_deposits 1060" + due,
	}
	result := booktest.New("bank", own...).Returns(t, booktest.Only("maturity-pattern", "tga"))
	booktest.Expect(t, result, "maturity-pattern/INR borrowings total=0", "maturity-pattern/INR foreign_currency_assets total=60", "maturity-pattern/INR foreign_currency_liabilities total=0")
	if got := booktest.FormsMade(result); !strings.Contains(got, "tga/GBP") || strings.Contains(got, "tga/USD") { // 60 of 1,060 is 5.7%
		t.Errorf("got %s", got)
	}
	mixed := booktest.New("bank", append(own, "cash 1 currency=USD entity=Child intra_group=yes")...).Returns(t, booktest.Only("maturity-pattern"))
	if booktest.Expect(t, mixed, "maturity-pattern/INR borrowings total=800"); !warns(mixed, "intra_group.unclear") {
		t.Errorf("found %v", mixed.Findings)
	}
}

func TestWhatAFormOmitsIsSaid(t *testing.T) {
	b := booktest.New("bank", "cash 1 currency=USD", "cash 1 entity=Child"+inLondon, "investment_provisions 3")
	result := b.Returns(t, booktest.Only("sls-overseas", "sls-fx", "maturity-pattern", "aggregate_gap_limit=10", "maximum_agl=50"))
	if booktest.MustFind(t, result, "note provision.not_netted"); !warns(result, "form.subsidiary") || !warns(result, "detail.exceeded") {
		t.Errorf("found %v", result.Findings)
	}
}

func TestPartA2KnowsItsSchemesByTheirFullNames(t *testing.T) {
	for position, want := range map[string]string{
		"term_deposits Foreign_Currency_Non-Resident_(Bank)": "fcnr_deposits", "term_deposits Exchange_Earners'_Foreign_Currency": "eefc_deposits",
		"term_deposits Resident_Foreign_Currency": "rfc_deposits", "other_borrowings Line_of_Credit": "loc_baf",
		"term_loans Pre-shipment_credit_in_foreign_currency": "pcfc", "term_loans Non-PCFC": "other_fc_loans", "term_loans Meat_Packing_plant": "other_fc_loans",
		"cash_credit Packing_credit": "pcfc", // by its maturity: Annex VI, B.4
	} {
		b := booktest.New("bank", strings.Replace(position, " ", " 1 currency=USD due=2026-06-15 product=", 1))
		booktest.Expect(t, b.Returns(t, booktest.Only("sls-fx")), "sls-fx/USD "+want+" 3m=10")
	}
}
