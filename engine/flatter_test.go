package engine_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/booktest"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/templates"
)

func TestNothingMakesAnInstitutionLookSaferThanItIs(t *testing.T) {
	const sls, reserves = "bank sls-inr", "savings_deposits 100; set crr_required=0 "
	checkExamples(t, []example{
		{sls, worked{"pledged shares and funds are not sold", "listed_shares 4 encumbered=yes; open_ended_funds 2 encumbered=yes", "investments over=6"}, ""},
		{sls, worked{"a trading security under repo keeps its maturity", "non_slr_securities 4 book=hft repo=repo due=2030-01-01", "investments 5y=4"}, ""},
		{sls, worked{"nor does Behaviour sell it", "non_slr_securities 4 encumbered=yes due=2030-01-01; non_slr_securities 1 book=hft due=2030-01-01; behave non_slr_securities,liquidity,1d,100",
			"investments 1d=1 5y=4"}, ""},
		{sls, worked{"a bank balance under lien is not free", "bank_current_accounts 4 encumbered=yes", "bank_current_accounts over=4"}, ""},
		{sls, worked{"MSF frees only what a shortfall leaves: 18 held, 20 required, 3 eligible", reserves + "slr_required=20 msf_eligible=3 slr_excess=day1; slr_securities 18 due=2036-01-01",
			"savings_deposits 1d=10 3y=90; investments 1d=2.7 3y=15.3"}, "warning reserve.shortfall"},
		{sls, worked{"a line that has ended", "credit_lines_received 5 due=2026-03-31; export_refinance 1 due=2026-01-01; cash 1", "cash 1d=1"}, "warning line.ended"},
		{"aifi sls-inr", worked{"a line that ends within its notice", "credit_lines_received 5 due=2026-04-20 notice_days=30; cash 1", "cash 14d=1"}, "warning line.ended"},
		{sls, worked{"a standard loan a year overdue", "term_loans 5 due=2025-03-31", "term_loans 3m=5"}, "warning asset.long_overdue"},
		{sls, worked{"a placement that is still to be paid out", "bank_placements 5 start=2026-04-02 due=2026-04-20", "bank_placements 30d=5"}, "warning start_date.future"},
		{sls, worked{"Behaviour does not lift a haircut", "listed_shares 4; behave listed_shares,liquidity,7d,100", "investments 7d=2 over=2"}, "warning behaviour.forbidden"},
		{sls, worked{"nor put off a line given", "credit_lines_given 4; behave credit_lines_given,liquidity,none,100", "credit_lines_given 1d=4"}, "warning behaviour.forbidden"},
		{sls, worked{"nor move SLR whose requirement is not set", "slr_securities 4 due=2030-01-01; behave slr_securities,liquidity,1d,100", "investments 5y=4"}, "warning behaviour.forbidden"},
		{sls, worked{"it moves the excess alone", reserves + "slr_required=10; slr_securities 14 due=2036-01-01; behave slr_securities,liquidity,7d,100",
			"savings_deposits 1d=10 3y=90; investments 1d=1 7d=4 3y=9"}, "warning behaviour.forbidden"},
		{sls, worked{"a prepayment share does not hurry arrears",
			"term_loans 10 overdue_principal=2 days_past_due=40 due=2030-01-01; behave term_loans,liquidity,1d,50 term_loans,liquidity,contract,50", "term_loans 1d=4 3m=2 5y=4"}, ""},
		{sls, worked{"Behaviour does not put off a borrowing", "call_borrowings 4 due=2026-04-01; other_outflows 2 due=2026-04-05; behave call_borrowings,liquidity,5y,100 other_outflows,liquidity,none,100",
			"call_borrowings 1d=4; other_outflows 7d=2"}, "warning behaviour.overruled"},
		{sls, worked{"though it may bring one forward", "term_borrowings 4 due=2030-01-01; behave term_borrowings,liquidity,3m,100", "term_borrowings 3m=4"}, ""},
		{sls, worked{"nor does it hurry a placement or a pledged loan", "bank_placements 4 due=2030-01-01; term_loans 2 due=2030-01-01 encumbered=yes; behave bank_placements,liquidity,1d,100 term_loans,liquidity,1d,100",
			"bank_placements 5y=4; term_loans 5y=2"}, "warning behaviour.overruled"},
		{"bank tga", worked{"nor shorten a security's rate risk", "slr_securities 4 due=2030-01-01; behave slr_securities,rate,28d,100", "slr_securities 5y=4"}, "warning behaviour.overruled"},
		{"bank tga", worked{"nor make a loan non-sensitive", "term_loans 4 due=2030-01-01; behave term_loans,rate,non_sensitive,100", "term_loans 5y=4"}, "warning behaviour.forbidden"},
		{sls, worked{"pledged call money", "call_lending 4 encumbered=yes", "bank_placements over=4"}, ""},
		{sls, worked{"a nil core is no core at all", "savings_deposits 10 core_amount=0", "savings_deposits 1d=10"}, "warning core_amount.nil"},
		{sls, worked{"a line given has no core", "credit_lines_given 4 core_amount=4", "credit_lines_given 1d=4"}, "warning field.unused"},
		{sls, worked{"a line that has not begun", "credit_lines_received 4 start=2026-05-20", "credit_lines_received 2m=4"}, ""},
		{sls, worked{"a requirement with no holdings", "cash 1; set slr_required=5", "cash 1d=1"}, "warning reserve.shortfall"},
		{"aifi sls-inr", worked{"a repayment before its disbursal", "loan_commitments 4 due=2026-09-01; commitment_repayments 4 due=2026-04-05", "loan_commitments 6m=4; commitment_repayments 14d=4"},
			"warning commitments.over_repaid"},
		{sls, worked{"a bulk deposit goes by its maturity", "term_deposits 9 due=2026-04-05 bulk=yes; term_deposits 2 due=2026-04-05; behave term_deposits,liquidity,3y,100",
			"term_deposits 7d=9 3y=2"}, ""},
		{sls, worked{"one as large is asked about", "term_deposits 3 due=2026-04-05; behave term_deposits,liquidity,3y,100", "term_deposits 3y=3"}, "warning behaviour.bulk"},
		{sls, worked{"undrawn limits are within a year", "undrawn_limits 4; behave undrawn_limits,liquidity,3y,100", "undrawn_limits 1y=4"}, "warning behaviour.forbidden"},
		{sls, worked{"a bank's drawing under notice is certain", "undrawn_limits 4 notice_date=2026-03-30 notice_days=5; behave undrawn_limits,liquidity,none,100", "undrawn_limits 7d=4"},
			"warning behaviour.overruled"},
		{sls, worked{"overdues are spread as the settings say", "term_deposits 10 due=2026-03-01; term_loans 4 due=2026-03-20; term_loans 1 due=2026-02-20; set overdue_liabilities=1d=70,14d=30 overdue_assets=7d=100",
			"term_deposits 1d=7 14d=3; term_loans 7d=4 3m=1"}, ""},
		{sls, worked{"but no further than RBI allows", "term_deposits 10 due=2026-03-01; set overdue_liabilities=30d=100", ""}, "error setting.invalid"},
		{"aifi sls-inr", worked{"only an AIFI's interest may be spread", "interest_receivable 4 due=2026-03-20; term_loans 1 due=2026-03-20; set overdue_assets=28d=100",
			"interest_receivable 28d=4; term_loans 3m=1"}, ""},
		{"bank tga", worked{"a stated core counts for rates too", "current_deposits 10 core_amount=4", "current_deposits 28d=6 3y=4"}, ""},
		{sls, worked{"cash credit above its core", "cash_credit 10 core_amount=4; set cash_credit_volatile_bucket=3m", "cash_credit 3m=6 3y=4"}, ""},
		{sls, worked{"a core that no rule reads", "term_deposits 10 core_amount=4 due=2030-01-01", "term_deposits 5y=10"}, "warning field.unused"},
		{sls, worked{"AFS with a defeasance period", "non_slr_securities 4 book=afs defeasance_days=5 due=2030-01-01", "investments 7d=4"}, "warning defeasance_days.afs"},
		{"aifi tga", worked{"a floating deposit goes by its reset, though past its lock-in", "term_deposits 4 rate=0 frequency=1 option=2026-01-01 reset=2026-08-01 due=2030-01-01",
			"floating_deposits 6m=4"}, ""},
		{"aifi tga", worked{"a deposit of which the book says neither", "term_deposits 4 rate=0 frequency=1 due=2030-01-01", "term_deposits 5y=4"}, "warning withdrawable.missing"},
	})
}

func TestBehaviourWithNoApprovalIsRemarkedOn(t *testing.T) {
	b := booktest.New("bank", "savings_deposits 10", "current_deposits 10").
		With("Behaviour", "head,statement,bucket,percent,approval", "current_deposits,liquidity,3y,100,ALCO 4", "savings_deposits,liquidity,3y,100,")
	found := booktest.Findings(b.Returns(t, booktest.Only("sls-inr")))
	if !slices.Contains(found, "warning behaviour.unapproved C3") || slices.Contains(found, "warning behaviour.unapproved C2") {
		t.Errorf("got %v", found)
	}
}

// A ten-year 7% bond at par has a modified duration of 7.1062, so 200 bp takes 142.12% of a net worth of 100.
func TestTheOutlierTestNeedsNoLimitsRow(t *testing.T) {
	const bond = " due=2036-03-31 rate=7 yield=7 frequency=2"
	b := booktest.New("bank", "slr_securities 1000 book=htm"+bond, "slr_securities 500 book=afs"+bond)
	for name, b := range map[string]booktest.Book{"no table": b, "a wider row": booktest.Limited(b, "outlier,500")} {
		limit := booktest.Limit(t, b.Returns(t, booktest.NoReserves), "board.outlier")
		if !limit.Breached || limit.Value != "142.12" || limit.Limit != "20" || !strings.Contains(limit.Label, "213.19%") {
			t.Errorf("%s: got %+v", name, limit)
		}
	}
}

func TestInputsThatDurationsUsedToIgnore(t *testing.T) {
	// An NPA is a two-year bullet with no coupon: 2 ÷ 1.05.
	npa := booktest.New("bank", "term_loans 10 class=substandard md=0.1 yield=10").Returns(t, booktest.Only("mve"))
	booktest.Near(t, npa, "mve/INR", "mda", "value", 2/1.05, 0.00005)
	// The floating leg has three half-yearly payments at its own 4%, discounted at 10%.
	swap := booktest.New("bank", "interest_rate_swap 10 side=receive_fixed rate=12 counter_rate=4 yield=10 frequency=2 reset=2027-09-30 due=2036-03-31").Returns(t, booktest.Only("mve"))
	one, two, three := 2/1.05, 2/1.05/1.05, 102/1.05/1.05/1.05
	booktest.Near(t, swap, "mve/INR", "mdl", "value", (one+2*two+3*three)/(one+two+three)/2/1.05, 0.00005)
}

func TestAHedgeCountsOnlyAsFarAsItCan(t *testing.T) {
	const swap = "interest_rate_swap 10 side=pay_fixed rate=7 yield=7 frequency=2 due=2036-03-31 start=2031-03-31"
	early, plain := booktest.New("bank", swap+" reset=2026-04-10").Returns(t, booktest.Only("mve")), booktest.New("bank", swap).Returns(t, booktest.Only("mve"))
	if diff := cmp.Diff(plain.Statements, early.Statements); diff != "" {
		t.Errorf("a reset before the swap begins changes the figures:\n%s", diff)
	}
	deposit := booktest.New("bank", "term_deposits 10 md=8 due=2026-04-10", "term_loans 1 book=hft md=1 due=2030-01-01").Returns(t, booktest.Only("mve"))
	booktest.MustFind(t, deposit, "warning md.doubtful C2")
	booktest.MustFind(t, deposit, "warning book.doubtful E3")
}

func TestIncomeIsOnFaceValueAndOnABillsYield(t *testing.T) {
	b := booktest.New("aifi", "slr_securities 110 face_value=100 rate=8 yield=7 frequency=2 due=2030-03-31", "bills_purchased 50 yield=6 due=2026-06-30")
	result := booktest.Limited(b, "earnings_at_risk,10").Returns(t, engine.Options{})
	booktest.Expect(t, result, "board_limits board.earnings_at_risk.200 base=11") // 8% of 100, and 6% of 50
}

func drawDay(t *rapid.T, first, last int) calendar.Date {
	return calendar.MustParse("2026-03-31").AddDays(rapid.IntRange(first, last).Draw(t, "days"))
}

// drawBehaviour gives some of the book's heads a study, whether or not RBI allows it.
func drawBehaviour(t *rapid.T, regime string, positions []drawn) []string {
	rules, rows := catalog.Find(regime, form.Standard).Rules, []string{"head,statement,bucket,percent"}
	seen := map[book.Head]bool{}
	for _, d := range positions {
		for s := range book.Both {
			if ladder := rules.Ladders[s]; !seen[d.head] && !d.head.Derivative() && !rules.Find(d.head).Treatment(s).LeavesOut() && rapid.Bool().Draw(t, "studied") {
				bucket := rapid.IntRange(0, len(ladder)-2).Draw(t, "bucket")
				rest := rapid.SampledFrom([]string{"contract", ladder[bucket+1].ID}).Draw(t, "rest")
				rows = append(rows, fmt.Sprintf("%s,%s,%s,60", d.head, s, ladder[bucket].ID), fmt.Sprintf("%s,%s,%s,40", d.head, s, rest))
			}
		}
		seen[d.head] = true
	}
	return rows
}

func textsOf(positions []drawn) (lines []string) {
	for _, d := range positions {
		lines = append(lines, d.text)
	}
	return lines
}

// Where SLR is required, a pledged security that matures before the free ones is the exception: they then meet the
// requirement, and its own maturity is cash. So such a book's SLR securities are drawn with one maturity.
// An AIFI's or an NBFC's book is drawn with no interest, since a security that cannot be sold does go on earning.
func TestPledgesCallsAndLapsesNeverImproveAMismatch(t *testing.T) {
	booktest.Property(t, 30, func(t *rapid.T) {
		regime := rapid.SampledFrom(catalog.IDs()).Draw(t, "regime")
		positions := slices.DeleteFunc(drawPositions(t, regime, regime == "aifi" || regime == "nbfc"), func(d drawn) bool { return d.head == book.SLRSecurities })
		before, opts := textsOf(positions), booktest.Only("sls-inr", "unit=rupees", "decimals=9", "crr_required=0")
		after := slices.Clone(before)
		for i, d := range positions {
			switch {
			case d.head.Nature() == book.Asset:
				after[i] += rapid.SampledFrom([]string{"", " encumbered=yes", " repo=repo", fmt.Sprint(" call_date=", drawDay(t, 1, 900))}).Draw(t, "change")
			case d.head == book.CreditLinesReceived || d.head == book.ExportRefinance:
				after[i] += fmt.Sprint(" due=", drawDay(t, -400, 0))
			}
		}
		for range rapid.IntRange(0, 3).Draw(t, "holdings") {
			holding := "slr_securities 4000000 rate=0 frequency=2 due=2042-01-01 defeasance_days=3 book=" + rapid.SampledFrom([]string{"htm", "banking", "hft"}).Draw(t, "book")
			before, after = append(before, holding), append(after, holding+rapid.SampledFrom([]string{"", " encumbered=yes", " repo=repo"}).Draw(t, "change"))
		}
		opts.Settings["slr_required"] = rapid.SampledFrom([]string{"0", "5000000"}).Draw(t, "required")
		opts.Settings["slr_excess"] = rapid.SampledFrom([]string{"maturity", "day1"}).Draw(t, "excess")
		behaviour := drawBehaviour(t, regime, positions)
		was, now := booktest.New(regime, before...).With("Behaviour", behaviour...).Returns(t, opts), booktest.New(regime, after...).With("Behaviour", behaviour...).Returns(t, opts)
		for _, column := range was.Statements[0].Columns {
			a, b := booktest.Figure(t, was, "sls-inr/INR", "cumulative_mismatch", column.ID), booktest.Figure(t, now, "sls-inr/INR", "cumulative_mismatch", column.ID)
			if b.Sub(a).InexactFloat64() > 2e-9 { // two paise of rounding
				t.Fatalf("the cumulative mismatch in %s rises from %s to %s", column.ID, a, b)
			}
		}
	})
}

func TestARepoNeverChangesTheBoardsMeasureOfABond(t *testing.T) {
	booktest.Property(t, 15, func(t *rapid.T) {
		regime := rapid.SampledFrom(catalog.IDs()).Draw(t, "regime")
		bond := fmt.Sprintf("slr_securities %d rate=7 yield=6.5 frequency=2 defeasance_days=5 due=%s book=%s", rapid.IntRange(1, 900).Draw(t, "amount"),
			drawDay(t, 1, 7000), rapid.SampledFrom([]string{"htm", "afs", "hft"}).Draw(t, "book"))
		measures := func(positions ...string) (values []string) {
			b := booktest.New(regime, append(positions, "term_loans 50 rate=9 yield=9 frequency=4 due=2026-08-01")...)
			result := booktest.Limited(b, "outlier,20", "mve_fall,20").WithScenarios().Returns(t, booktest.NoReserves)
			return []string{booktest.Limit(t, result, "board.outlier").Value, booktest.Limit(t, result, "board.mve_fall.200").Value,
				fmt.Sprint(booktest.Cells(t, result, "earnings_at_risk", "midpoint"), booktest.Cells(t, result, "rate_scenarios", "up_200"))}
		}
		if owned, lent := measures(bond), measures(bond+" repo=repo"); !slices.Equal(owned, lent) {
			t.Fatalf("under repo, %v becomes %v", owned, lent)
		}
		if none, borrowed := measures(), measures(bond+" repo=reverse_repo"); !slices.Equal(none, borrowed) {
			t.Fatalf("with collateral, %v becomes %v", none, borrowed)
		}
	})
}

func TestWhateverComputeWritesPassesValidate(t *testing.T) {
	ctx := t.Context()
	booktest.Property(t, 2, func(t *rapid.T) {
		regime := rapid.SampledFrom(catalog.IDs()).Draw(t, "regime")
		positions := drawPositions(t, regime, false)
		lines := textsOf(positions)
		for i, d := range positions {
			if d.head.OnBalanceSheet() {
				lines[i] += rapid.SampledFrom([]string{"", " encumbered=yes", " repo=repo", " core_amount=0.01", " overdue_principal=0.01 days_past_due=40"}).Draw(t, "more")
			}
		}
		result := booktest.New(regime, lines...).With("Behaviour", drawBehaviour(t, regime, positions)...).
			Returns(t, booktest.Only("unit=rupees", "financing_note=Repos", "institution=Drawn"))
		var returns bytes.Buffer
		if err := templates.WriteReport(&returns, result); err != nil {
			t.Fatal(err)
		}
		verdict, err := templates.Validate(ctx, &returns, templates.ValidateOptions{})
		if err != nil || verdict.Failed() {
			t.Fatal(err, verdict.Findings)
		}
	})
}
