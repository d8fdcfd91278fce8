package stock_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/booktest"
)

const soon, late = " due=2026-09-30", " due=2029-03-31"

func stockBook() booktest.Book {
	return booktest.New("bank",
		"savings_deposits 500", "term_deposits 200"+soon, "term_deposits 100"+late, "call_borrowings 50"+soon, "equity_capital 150",
		"letters_of_credit 40"+late, "guarantees 100"+late,
		"fx_swap 0.1 currency=USD side=buy counter_amount=10"+soon, "fx_swap 0.05 currency=USD side=sell counter_amount=5"+soon,
		"cash 20", "rbi_balances 45", "bank_current_accounts 15", "bills_purchased 30"+soon, "non_slr_securities 60"+soon, "non_slr_securities 140"+late,
		"term_loans 640"+late, "fixed_assets 35", "other_assets 15"+late,
		"term_deposits 9 currency=USD country=GB"+soon, "cash 9 currency=USD country=GB", "cash 70 entity=Child")
}

func TestTheSevenRatios(t *testing.T) {
	result := stockBook().Returns(t, booktest.Only("sls-combined", "net_worth=150", "crr_required=40", "credit_equivalent=50"))
	booktest.Expect(t, result,
		"stock_terms total_assets value=1000",
		"stock_terms volatile_liabilities value=400",   // 10% of 500, 200, 50, letters of credit 40, the guarantees' 50 and the swap's 10
		"stock_terms temporary_assets value=135",       // 20, 45 less 40, 15, 30, 60 and the swap's 5
		"stock_terms earning_assets value=935",         // less 35, 15 and 15
		"stock_terms core_deposits value=700",          // 450, 100 and 150
		"stock_terms illiquid_assets value=745",        // 30, 640, 40 and 35
		"stock_ratios volatile_to_earning value=33.13", // 265 ÷ 800
		"stock_ratios core_to_assets value=70", "stock_ratios illiquid_to_assets value=74.5",
		"stock_ratios illiquid_to_core value=106.43", "stock_ratios temporary_to_assets value=13.5",
		"stock_ratios temporary_to_volatile value=33.75", "stock_ratios volatile_to_assets value=40")
}

func TestARatioThatLacksASettingHasNoFigure(t *testing.T) {
	result := stockBook().Returns(t, booktest.Only("sls-combined", "net_worth=150", "crr_required=40"))
	if got := booktest.Cells(t, result, "stock_ratios", "volatile_to_assets"); got["value"] != "" || got["remark"] != "Needs credit_equivalent" {
		t.Errorf("got %v", got)
	}
	booktest.Expect(t, result, "stock_ratios core_to_assets value=70")
}

func standingOf(result *engine.Result) string {
	if slices.ContainsFunc(result.Unjudged, func(u engine.UnjudgedLimit) bool { return u.ID == "interbank_liabilities" }) {
		return "not judged"
	}
	for _, l := range result.Limits {
		if l.ID == "interbank_liabilities" {
			return l.Status() + " " + l.Value + " of " + l.Limit
		}
	}
	return "absent"
}

func TestTheLimitOnInterBankLiabilities(t *testing.T) {
	for _, c := range []struct{ name, positions, crar, want string }{
		{"200% is met exactly", "call_borrowings 150; term_borrowings 50", "11.24", "within 200.00 of 200"},
		{"a paisa more breaches it", "call_borrowings 200.000000001", "11.24", "breached 200.00 of 200"},
		{"a CRAR of 11.25% allows 300%", "call_borrowings 250", "11.25", "within 250.00 of 300"},
		{"without CRAR, 250% could be either", "call_borrowings 250", "", "not judged"},
		{"but 301% cannot", "call_borrowings 301", "", "breached 301.00 of 300"},
		{"banks' deposits count", "term_deposits 210 counterparty_type=Banks; term_deposits 900 counterparty_type=Retail; term_deposits 900", "9", "breached 210.00 of 200"},
		{"deposits of no type may be banks'", "term_deposits 900", "9", "not judged"},
		{"so may those of a type that is only a code", "term_deposits 900 counterparty_type=C07", "9", "not judged"},
		{"unless they are too few to matter", "term_deposits 90; call_borrowings 10", "9", "within 100.00 of 200"},
		{"refinance, TREPS and non-banks do not count", "refinance 900; refinance 900 counterparty_type=Bank counterparty=NABARD; repos 900 product=TREPS; term_borrowings 900 counterparty_type=Non-bank", "9", "within 0.00 of 200"},
		{"dollars from a bank in India count, at 80", "term_borrowings 3 currency=USD counterparty_type=Bank", "9", "breached 240.00 of 200"},
		{"dollars from abroad do not", "term_borrowings 3 currency=USD counterparty_type=Overseas-bank; term_borrowings 3 currency=USD country=GB", "9", "within 0.00 of 200"},
		{"one row's type clears no other row", "term_deposits 1 counterparty_type=Retail; certificates_of_deposit 300", "9", "not judged"},
		{"a product can say that it is a bank's", "term_deposits 1 counterparty_type=Retail; term_deposits 300 product=Inter-bank_deposit", "9", "breached 300.00 of 200"},
		{"so can a name", "certificates_of_deposit 300 counterparty=HDFC_Bank", "9", "breached 300.00 of 200"},
		{"a bank typed as a company is in doubt", "term_deposits 300 counterparty=HDFC_Bank counterparty_type=Corporate", "9", "not judged"},
		{"a repo that is not TREPS counts", "repos 300 counterparty_type=Bank product=Market_repo_(non-TREPS)", "9", "breached 300.00 of 200"},
		{"as does a tri-party loan", "term_borrowings 300 counterparty_type=Bank product=Tri-party_loan_agreement", "9", "breached 300.00 of 200"},
		{"refinance from a bank is in doubt", "refinance 300 counterparty_type=Bank", "9", "not judged"},
		{"a CRAR that has lost its point allows nothing more", "call_borrowings 250", "950", "not judged"},
		{"dollars from nobody knows where", "term_borrowings 3 currency=USD", "9", "not judged"},
	} {
		t.Run(c.name, func(t *testing.T) {
			words := []string{"sls-inr", "march_net_worth=100"}
			if c.crar != "" {
				words = append(words, "march_crar="+c.crar)
			}
			positions := booktest.Items(strings.ReplaceAll(c.positions, ";", late+";") + late)
			if got := standingOf(booktest.New("bank", positions...).Returns(t, booktest.Only(words...))); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestACounterpartyTypeClearsOnlyWhatIsNoBankInIndia(t *testing.T) {
	for want, types := range map[string]string{
		"breached 300.00 of 200": "Banking_company Indian_Overseas_Bank Central_Bank_of_India Non-scheduled_bank Public_sector_banks Development_Credit_Bank",
		"not judged":             "Overseas_bank_-_Mumbai_branch Foreign_bank Wholesale Non-retail Non-individual Banks_and_non-banks Corporate_banking Public_sector",
		"within 0.00 of 200":     "Overseas_bank Central_bank Reserve_Bank_of_India EXIM_Bank Non-banking_financial_company Non-resident_individual Non-financial_corporate",
	} {
		for kind := range strings.FieldsSeq(types) {
			b := booktest.New("bank", "term_deposits 300 counterparty_type="+kind+late)
			if got := standingOf(b.Returns(t, booktest.Only("sls-inr", "march_net_worth=100", "march_crar=10"))); got != want {
				t.Errorf("%s: got %s, want %s", kind, got, want)
			}
		}
	}
}

func TestWithoutLastMarchsNetWorthOnlyALikelyBreachIsAWarning(t *testing.T) {
	for amount, want := range map[string]string{"200": "note limits.skipped", "201": "warning limits.unmeasured"} { // net worth is 100
		result := booktest.New("bank", "call_borrowings "+amount+late, "term_deposits 900"+late).Returns(t, booktest.Only("sls-inr"))
		if booktest.MustFind(t, result, want); (standingOf(result) == "not judged") != (amount == "201") {
			t.Errorf("%s: got %v", amount, result.Unjudged)
		}
	}
}

func TestNoNetWorthAllowsNoInterBankLiabilities(t *testing.T) {
	result := booktest.New("bank", "call_borrowings 5"+late).Returns(t, booktest.Only("sls-inr", "march_net_worth=0"))
	if got := standingOf(result); got != "breached 5.00 of 0" {
		t.Errorf("got %s", got)
	}
}

func TestOnlyWhatIsFreeAndShortIsTemporary(t *testing.T) {
	for _, c := range []struct{ positions, settings, want string }{
		{"slr_securities 100" + late, "slr_required=100", "0"},
		{"slr_securities 100" + soon, "slr_required=100", "0"},
		{"slr_securities 100" + late, "slr_required=10 slr_excess=day1", "0"},
		{"slr_securities 100" + soon + "; slr_securities 50" + late, "slr_required=80", "70"}, // the long 50 and 30 of the short are required
		{"slr_securities 100" + soon + "; slr_securities 50 encumbered=yes" + soon, "slr_required=80", "20"},
		{"rbi_balances 100 encumbered=yes; rbi_balances 30; bank_placements 100 class=loss" + soon, "crr_required=20", "10"},
		{"non_slr_securities 100 encumbered=yes" + soon + "; bills_purchased 9" + soon, "", "9"},
	} {
		b := booktest.New("bank", append(booktest.Items(c.positions), "term_deposits 100"+soon)...)
		booktest.Expect(t, b.Returns(t, booktest.Only(append(strings.Fields(c.settings), "sls-inr")...)), "stock_terms temporary_assets value="+c.want)
	}
}

func TestRatiosThatAreLeftOutSaySo(t *testing.T) {
	booktest.MustFind(t, stockBook().Returns(t, booktest.Only("sls-inr")), "note analysis.skipped")
}

func TestTheBoardSetsLevelsForStockRatios(t *testing.T) {
	b := booktest.Limited(stockBook(), "core_to_assets,75", "volatile_to_assets,40", "paper_to_assets,5")
	result := b.Returns(t, booktest.Only("sls-combined", "net_worth=150", "crr_required=40", "credit_equivalent=50"))
	core, volatile := booktest.Limit(t, result, "board.core_to_assets"), booktest.Limit(t, result, "board.volatile_to_assets")
	if core.Value != "70.00" || !core.Breached || volatile.Value != "40.00" || volatile.Breached || result.Unjudged[0].ID != "board.paper_to_assets" {
		t.Errorf("got %v, %v and %v", core, volatile, result.Unjudged)
	}
	lender := booktest.Limited(booktest.New("nbfc", "commercial_paper 30 rate=0"+soon, "equity_capital 70", "cash 100"), "paper_to_assets,25")
	if l := booktest.Limit(t, lender.Returns(t, engine.Options{}), "board.paper_to_assets"); l.Value != "30.00" || !l.Breached {
		t.Errorf("got %v", l)
	}
}

func TestTheBoardSetsALowerInterBankLimit(t *testing.T) {
	b, opts := booktest.New("bank", "call_borrowings 120"+late, "term_deposits 30"+late), booktest.Only("sls-inr", "march_net_worth=100")
	for level, want := range map[string]string{"100": "breached 120.00", "200": "within 150.00"} {
		if l := booktest.Limit(t, booktest.Limited(b, "interbank_liabilities,"+level).Returns(t, opts), "board.interbank_liabilities"); l.Status()+" "+l.Value != want {
			t.Errorf("at %s: got %v", level, l)
		}
	}
	if result := booktest.Limited(b, "interbank_liabilities,130").Returns(t, opts); len(result.Unjudged) != 1 {
		t.Errorf("the untyped 30 decides it, and got %v", result.Unjudged)
	}
}
