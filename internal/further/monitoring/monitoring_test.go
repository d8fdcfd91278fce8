package monitoring_test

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

func bookOf(positions string) booktest.Book {
	return booktest.New("bank", booktest.Items(positions)...)
}

// listed gives a report's lines as "label=figure".
func listed(t *testing.T, result *engine.Result, id, column string) string {
	t.Helper()
	i := slices.IndexFunc(result.Reports, func(r engine.Report) bool { return r.ID == id })
	if i < 0 {
		t.Fatalf("no report %s", id)
	}
	var lines []string
	for _, row := range result.Reports[i].Rows {
		lines = append(lines, row.Label+"="+strings.TrimSuffix(row.Cells[column], ".00"))
	}
	return strings.Join(lines, "; ")
}

func expectList(t *testing.T, result *engine.Result, id, column, want string) {
	t.Helper()
	if got := listed(t, result, id, column); !strings.HasPrefix(got, want) {
		t.Errorf("%s has %s\nwant %s", id, got, want)
	}
}

// explained gives how many positions are behind a figure, and requires that rounding makes up next to none of it.
func explained(t *testing.T, b booktest.Book, opts engine.Options, cell engine.Cell) int {
	t.Helper()
	e, err := engine.Explain(t.Context(), engine.Tables(b), cell, 100, opts)
	if err != nil || e.Value == "" {
		t.Fatalf("%v: %+v", err, e)
	}
	for _, c := range e.Contributions {
		if c.Kind == engine.FromRounding && decimal.RequireFromString(c.Amount).Abs().GreaterThan(decimal.New(1, -2)) {
			t.Errorf("%v is not accounted for: %+v", cell, e.Contributions)
		}
	}
	return e.Positions
}

// Liabilities are 1,000: deposits 800, borrowings 190 and bills 10. So more than 10 is significant.
const funded = `equity_capital 100; reserves 50; bills_payable 10; savings_deposits 687;
	savings_deposits 4 customer_id=007 counterparty=Asha; current_deposits 6 customer_id=7; term_deposits 0.25 currency=USD due=2027-01-01 customer_id=7;
	current_deposits 10 counterparty=Exact; current_deposits 6 counterparty=Left counterparty_group=Twins; term_deposits 7 due=2027-01-01 counterparty=Right counterparty_group=TWINS bulk=yes;
	term_deposits 60 due=2027-01-01 counterparty=Zenith bulk=yes; term_borrowings 182 due=2027-01-01 counterparty=zenith; refinance 8 due=2027-01-01 counterparty=Small;
	term_deposits 500 due=2027-01-01 counterparty=Elsewhere entity=Sub`

func TestFundingConcentrationListsWhatIsMoreThanOnePerCent(t *testing.T) {
	b := bookOf(funded).With("Form items", "form,row,amount,note", "funding-concentration,securitisation,25,Home loan pool")
	for _, regime := range []string{"bank", "small-finance-bank"} {
		result := b.Returns(t, booktest.Only("funding-concentration", "regime="+regime))
		expectList(t, result, "funding-concentration_a1_1", "amount", "1. Zenith=60; 2. Asha=30; 3. TWINS=13; Total=103")
		expectList(t, result, "funding-concentration_a1_1", "of_deposits", "1. Zenith=7.50")
		expectList(t, result, "funding-concentration_a1_2", "of_liabilities", "1. Zenith=18.20; Total=18.20")
		expectList(t, result, "funding-concentration_a3", "of_borrowings", "1. Zenith=95.79; 2. Small=4.21; Total=100")
		expectList(t, result, "funding-concentration_b1", "amount", "1. Savings bank deposits=691; 2. Term money borrowings=182; 3. Bulk term deposits=67; 4. Current deposits=22; 5. Term deposits=20; Total=982")
		expectList(t, result, "funding-concentration_b2", "of_liabilities", "1. Home loan pool=2.50; Total=2.50")
		booktest.Expect(t, result, "funding-concentration_a2 2_savings amount=4", "funding-concentration_a2 2_current amount=6", "funding-concentration_a2 2_term amount=20",
			"funding-concentration_a2 total amount=113", "funding-concentration/INR liabilities value=1000", "funding-concentration/INR significant_deposits value=103",
			"funding-concentration_a2 total of_deposits=14.13", "funding-concentration_a1_2 total of_deposits=22.75",
			"funding-concentration/INR instruments value=982")
		booktest.MustFind(t, result, "warning concentration.unnamed")
		if due := result.Statements[0].Due; due != "2026-04-15" {
			t.Errorf("it is due on %s", due)
		}
	}
	for row, want := range map[string]int{"significant_deposits": 6, "top_deposits": 7, "top_borrowings": 2, "instruments": 9, "liabilities": 11} {
		if got := explained(t, b, engine.Options{}, engine.Cell{Form: "funding-concentration", Row: row, Column: "value"}); got != want {
			t.Errorf("%s has %d positions, want %d", row, got, want)
		}
	}
}

func TestEachOverseasJurisdictionHasItsOwnLists(t *testing.T) {
	result := bookOf("current_deposits 900 counterparty=Home; current_deposits 0.1 currency=USD counterparty=Away branch_country=SG").Returns(t, booktest.Only("funding-concentration"))
	expectList(t, result, "funding-concentration_a1_1", "of_liabilities", "1. Home=100; Total")
	expectList(t, result, "funding-concentration_a1_1_sg", "amount", "1. Away=8; Total")
}

func TestTheLargestDepositorsAreThoseOfAPlainSort(t *testing.T) {
	booktest.Property(t, 15, func(t *rapid.T) {
		totals, positions := make([]int, 40), []string{}
		for range rapid.IntRange(1, 120).Draw(t, "accounts") {
			customer, amount := rapid.IntRange(0, 39).Draw(t, "customer"), rapid.IntRange(1, 50).Draw(t, "amount")
			totals[customer], positions = totals[customer]+amount, append(positions, fmt.Sprintf("savings_deposits %d customer_id=C%d", amount, customer))
		}
		slices.Sort(totals)
		all, top, significant := 0, 0, 0
		for i, total := range totals {
			if all += total; i >= 20 {
				top += total
			}
		}
		for _, total := range totals {
			if total*100 > all {
				significant += total
			}
		}
		booktest.Expect(t, booktest.New("bank", positions...).Returns(t, booktest.Only("funding-concentration")),
			fmt.Sprint("funding-concentration/INR top_deposits value=", top), fmt.Sprint("funding-concentration/INR significant_deposits value=", significant))
	})
}

func TestATotalCannotBeTyped(t *testing.T) {
	b := bookOf(funded).With("Form items", "form,row,amount", "funding-concentration,deposits,5")
	booktest.MustFind(t, b.Compute(t, booktest.Only("funding-concentration")), "error row.computed C2")
}

const held = `slr_securities 290 due=2030-01-01 market_value=300 book=afs market_haircut=2 custody_location=SGL; slr_securities 100 due=2030-01-01 haircut=4 product=SDL;
	slr_securities 70 due=2030-01-01 repo=repo; non_slr_securities 0.25 currency=USD due=2030-01-01 market_haircut=10 custody_location=Euroclear;
	non_slr_securities 0.1 currency=GBP due=2030-01-01 market_haircut=10 custody_location=Euroclear;
	listed_shares 12 provision=2; non_slr_securities 9 due=2030-01-01 class=doubtful market_haircut=5; other_shares 6; term_loans 500 due=2030-01-01`

// Of 400 of free SLR securities, 280 are required, and 2% + 16% of 1,000 are allowed. So a quarter is not available.
var reserves = []string{"unencumbered-assets", "slr_required=280", "ndtl=1000"}

func TestUnencumberedAssetsLeaveOutWhatIsPledgedOrMustBeKept(t *testing.T) {
	result := bookOf(held).Returns(t, booktest.Only(reserves...))
	expectList(t, result, "unencumbered-assets_all", "value", "1. SLR and government securities=225; 2. SDL=75; 3. Non-SLR securities=30; 4. Listed shares=10; Total=340")
	expectList(t, result, "unencumbered-assets_all", "monetised", "1. SLR and government securities=220.50; 2. SDL=72; 3. Non-SLR securities=27; 4. Listed shares=0; Total=319.50")
	expectList(t, result, "unencumbered-assets_usd", "location", "1. Non-SLR securities=Euroclear")
	booktest.Expect(t, result, "unencumbered-assets/INR available value=340", "unencumbered-assets/INR haircut value=20.5", "unencumbered-assets/INR monetised value=319.5",
		"unencumbered-assets_inr total value=310", "unencumbered-assets_usd total value=20", "unencumbered-assets_tie_out held amount=525",
		"unencumbered-assets_tie_out encumbered amount=70", "unencumbered-assets_tie_out slr amount=100", "unencumbered-assets_tie_out not_marketable amount=6")
	if booktest.HasReport(result, "unencumbered-assets_gbp") { // 10 of 340
		t.Error("sterling is not significant")
	}
	booktest.MustFind(t, result, "warning fact.unknown.market_haircut B7")
	if got := explained(t, bookOf(held), booktest.Only(reserves[1:]...), engine.Cell{Form: reserves[0], Row: "monetised", Column: "value"}); got != 4 {
		t.Errorf("%d positions raise something", got)
	}
}

func TestOnlyWhatIsMarkedToMarketIsShownAtMarketValue(t *testing.T) { // BLR-3, footnote 6
	for facts, want := range map[string][2]string{ // the value, and 80% of the lower of that and the market's
		"book=afs market_value=50": {"50", "40"}, "book=htm market_value=50": {"40", "32"}, "book=htm market_value=30": {"40", "24"},
		"market_value=50": {"40", "32"}, "market_value=30": {"30", "24"}, "rating=D": {"0", "0"}, "side=short": {"0", "0"},
	} {
		result := bookOf("non_slr_securities 40 due=2030-01-01 market_haircut=20 "+facts).Returns(t, booktest.Only(reserves...))
		booktest.Expect(t, result, "unencumbered-assets/INR available value="+want[0], "unencumbered-assets/INR monetised value="+want[1])
	}
}

func TestWithoutItsSettingsAllSLRIsTakenToBeRequired(t *testing.T) {
	result := bookOf(held).Returns(t, booktest.Only("unencumbered-assets"))
	booktest.Expect(t, result, "unencumbered-assets/INR government_securities value=0")
	booktest.MustFind(t, result, "warning fact.unknown.slr_required")
}

// A crore of dollars is 10 million, and ₹80 crore. Liabilities are ₹16,000 crore, of which dollars are 5% and pounds just less.
const foreign = `equity_capital 900; savings_deposits 14401; current_deposits 7.99 currency=GBP;
	current_deposits 10 currency=USD counterparty_class=corporate operational_share=0; cash 0.6 currency=USD;
	non_slr_securities 2 currency=USD due=2030-01-01 issuer_class=corporate rating=AAA market_value=2; bank_placements 1 currency=USD due=2026-04-10 rate=0`

func TestLCRByCurrencyIsBLR1InEachSignificantOne(t *testing.T) {
	b := bookOf(foreign).With("Form items", "form,row,amount,currency", "lcr,downgrade,0.5,USD", "lcr,downgrade,70,INR")
	for _, regime := range []string{"bank", "small-finance-bank"} {
		result := b.Returns(t, booktest.Only("lcr-currency", "regime="+regime))
		if got := booktest.FormsMade(result); got != "lcr-currency/USD" {
			t.Errorf("got %s", got)
		}
		booktest.Expect(t, result, "lcr-currency/USD level_1 unweighted=6 weighted=6", "lcr-currency/USD level_2a unweighted=20 weighted=17",
			"lcr-currency/USD hqla unweighted=26 weighted=10",            // Level 2 is capped at two thirds of 6
			"lcr-currency/USD total_outflows unweighted=105 weighted=45", // 40% of 100, and 5 typed
			"lcr-currency/USD total_inflows weighted=10", "lcr-currency/USD quarter_of_outflows weighted=11.25", "lcr-currency/USD net_outflows weighted=35",
			"lcr-currency/USD lcr weighted=28.57", "lcr-currency_shares GBP share=4.99")
		if slices.ContainsFunc(result.Limits, func(l engine.Limit) bool { return strings.HasPrefix(l.ID, "lcr") }) {
			t.Errorf("RBI sets no minimum, but got %v", result.Limits)
		}
	}
	for row, want := range map[string]int{"hqla": 2, "net_outflows": 2} {
		if got := explained(t, b, engine.Options{}, engine.Cell{Form: "lcr-currency", Currency: "USD", Row: row, Column: "weighted"}); got != want {
			t.Errorf("%s has %d positions, want %d", row, got, want)
		}
	}
}

func TestShortReposAreUnwoundInTheirCurrency(t *testing.T) { // paragraphs 149 to 152
	result := bookOf(foreign+"; repos 0.5 currency=USD due=2026-04-10 rate=0 counterparty_class=bank collateral=level_2a collateral_value=0.6").Returns(t, booktest.Only("lcr-currency"))
	booktest.Expect(t, result, "lcr-currency/USD adjusted_level_1 unweighted=1 weighted=1", "lcr-currency/USD adjusted_level_2a unweighted=26 weighted=22.1")
}

func TestABookInRupeesHasNoLCRByCurrency(t *testing.T) {
	result := bookOf("savings_deposits 5; cash 5").Returns(t, booktest.Only("lcr-currency"))
	if booktest.MustFind(t, result, "note form.empty"); len(result.Statements) > 0 {
		t.Errorf("got %s", booktest.FormsMade(result))
	}
}
