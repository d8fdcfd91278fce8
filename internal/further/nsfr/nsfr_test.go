package nsfr_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/booktest"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime/catalog"
)

// As on 31 March 2026, six months end on 30 September and a year on 31 March 2027.
var short = strings.NewReplacer(
	"@5m", "due=2026-09-29", "@6m", "due=2026-09-30", "@11m", "due=2027-03-30", "@1y", "due=2027-03-31", "@3y", "due=2029-03-31",
	"by=", "counterparty_class=", "is=", "special_kind=", "rw=", "risk_weight=", "mv=", "market_value=", "vm=", "variation_margin=",
	"cif=", "customer_id=", "until=", "encumbered_until=", "capital=", "regulatory_capital=",
	"SWAP", "interest_rate_swap 1000 side=pay_fixed rate=6 reset=2026-06-30 due=2029-03-31",
)

func bookOf(positions string) booktest.Book {
	return booktest.New("bank", booktest.Items(short.Replace(positions))...)
}

func compute(t booktest.Tester, b booktest.Book, settings ...string) *engine.Result {
	t.Helper()
	return b.Returns(t, booktest.Only(append(settings, "nsfr", "decimals=9")...))
}

// worked is a book, with every item that is not nil and each fact that is warned of.
type worked struct{ name, positions, want, unknown string }

func check(t *testing.T, cases []worked, settings ...string) {
	t.Helper()
	f := catalog.Find("bank", form.Standard).Form("nsfr")
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			result := compute(t, bookOf(c.positions), settings...)
			var got, unknown []string
			for r, row := range result.Statements[0].Rows {
				if text := row.Cells["unweighted"]; f.Rows[r].Kind == form.Entry && strings.ContainsAny(text, "123456789") {
					got = append(got, row.ID+"="+decimal.RequireFromString(text).String())
				}
			}
			for _, found := range result.Findings {
				if fact, is := strings.CutPrefix(found.Code, "fact.unknown."); is {
					unknown = append(unknown, fact)
				}
			}
			if slices.Sort(got); !slices.Equal(got, slices.Sorted(strings.FieldsSeq(c.want))) || strings.Join(slices.Compact(unknown), " ") != c.unknown {
				t.Errorf("got %v, not knowing %v; want %s, not knowing [%s]", got, unknown, c.want, c.unknown)
			}
		})
	}
}

func TestCapitalAndOtherLiabilities(t *testing.T) { // paragraphs 221, 225 and 227
	check(t, []worked{
		{"equity and reserves", "equity_capital 10; reserves 20 capital=yes; reserves 5 capital=no", "regulatory_capital=30 other_liabilities=5", ""},
		{"a reserve of unknown kind", "reserves 20", "other_liabilities=20", "regulatory_capital"},
		{"a loss always comes off capital", "equity_capital 10; reserves -4", "regulatory_capital=6", ""},
		{"perpetual instruments", "pncps 3; ipdi 4 due=perpetual; pcps 5 capital=no", "regulatory_capital=7 other_capital=5", ""},
		{"Tier 2 by its maturity", "tier2_bonds 1 @1y by=bank; tier2_bonds 2 @11m by=bank; tier2_bonds 4 @5m by=bank", "regulatory_capital=1 medium_funding=2 other_liabilities=4", ""},
		{"a call ends it", "tier2_bonds 9 @3y call_date=2026-12-31 by=financial", "medium_funding=9", ""},
		{"general provisions in Tier 2", "provisions 2 capital=yes; provisions 3", "regulatory_capital=2 other_liabilities=3", ""},
		{"other liabilities", "other_liabilities 1 @1y; other_liabilities 2 @6m; bills_payable 4", "long_liabilities=1 other_liabilities=6", ""},
		{"deferred tax", "other_liabilities 1 @1y is=deferred_tax; other_liabilities 2 @6m is=deferred_tax; other_liabilities 4 is=deferred_tax",
			"long_liabilities=1 medium_funding=2 other_liabilities=4", "maturity_date"},
		{"minority interest is perpetual", "other_liabilities 7 is=minority_interest", "long_liabilities=7", ""},
		{"trade-date payables", "other_liabilities 7 due=2026-04-01 is=trade_date", "trade_date_payables=7", ""},
	})
}

func TestFunding(t *testing.T) { // paragraphs 221(3) to 225(1), and 163 to 170
	check(t, []worked{
		{"five lakh of a relationship account is stable", "savings_deposits 0.08 by=retail cif=A relationship=yes", "stable_deposits=0.05 less_stable_deposits=0.03", ""},
		{"the cover is shared with a long deposit", "savings_deposits 0.04 by=retail cif=A transactional=yes; term_deposits 0.06 @3y by=retail cif=A withdrawable=no",
			"stable_deposits=0.02 less_stable_deposits=0.02 long_liabilities=0.06", ""},
		{"no relationship", "savings_deposits 0.04 by=retail cif=A relationship=no", "less_stable_deposits=0.04", ""},
		{"an unknown relationship", "savings_deposits 0.04 by=retail cif=A", "less_stable_deposits=0.04", "relationship"},
		{"a pool", "savings_deposits 100 by=retail stable_share=30", "stable_deposits=30 less_stable_deposits=70", ""},
		{"a long deposit that can be withdrawn", "term_deposits 10 @3y by=retail stable_share=0 withdrawable=yes; term_deposits 20 @3y by=corporate withdrawable=yes; " +
			"term_deposits 40 @3y by=bank withdrawable=yes", "less_stable_deposits=10 corporate_funding=20 other_liabilities=40", ""},
		{"unknown callability", "term_deposits 20 @3y by=corporate", "corporate_funding=20", "withdrawable"},
		{"a lock-in", "term_deposits 1 @3y by=bank withdrawable=yes option=2026-09-30; term_deposits 2 @3y by=bank withdrawable=yes option=2027-03-31", "medium_funding=1 long_liabilities=2", ""},
		{"a small business up to 7.5 crore", "current_deposits 7 by=small_business cif=A relationship=no; term_deposits 0.5 @5m by=small_business cif=A relationship=no; " +
			"current_deposits 7 by=small_business cif=B; term_deposits 0.51 @3y withdrawable=no by=small_business cif=B", "less_stable_deposits=7.5 corporate_funding=7 long_liabilities=0.51", ""},
		{"operational deposits", "current_deposits 100 by=bank operational_share=40", "operational_deposits=40 other_liabilities=60", ""},
		{"public funding", "term_deposits 1 @5m by=sovereign; current_deposits 2 by=pse; other_borrowings 4 @5m by=mdb; refinance 8 @5m by=development_bank", "public_funding=15", ""},
		{"banks and RBI, on each edge", "term_borrowings 1 @5m by=bank; term_borrowings 2 @6m by=bank; policy_rate_borrowings 4 @11m; term_borrowings 8 @1y by=bank; policy_rate_borrowings 16 @5m",
			"other_liabilities=17 medium_funding=6 long_liabilities=8", ""},
		{"secured funding goes by its lender", "repos 5 @5m by=corporate; repos 6 @5m by=financial", "corporate_funding=5 other_liabilities=6", ""},
		{"instalments by their own dates", "other_borrowings 80 due=2028-03-31 repayment=equal_principal frequency=4 rate=8 by=bank",
			"other_liabilities=10 medium_funding=20 long_liabilities=50", ""}, // 10 in June; in September and December; and from March
		{"an investor's put", "bonds_issued 9 @3y put_date=2026-06-30 by=financial", "other_liabilities=9", ""},
		{"a natural person's bond is no deposit", "bonds_issued 9 @6m by=retail", "medium_funding=9", ""},
		{"an unknown depositor", "savings_deposits 9", "other_liabilities=9", "counterparty_class"},
		{"a trust before April 2026", "current_deposits 9 by=other_non_financial operational_share=0", "other_liabilities=9", ""},
		{"dollars", "term_deposits 1 currency=USD @5m by=corporate", "corporate_funding=80", ""},
	})
	check(t, []worked{{"a trust from April 2026", "current_deposits 9 by=other_non_financial", "corporate_funding=9", ""}}, "as_of=2026-04-01")
}

func TestSecuritiesAndOtherAssets(t *testing.T) { // paragraphs 228 to 237
	check(t, []worked{
		{"cash and RBI", "cash 1; rbi_balances 2; rbi_balances 4 due=2026-04-02; reverse_repos 8 @5m by=central_bank; reverse_repos 16 @6m by=central_bank",
			"cash=1 crr=2 rbi_claims=12 medium_financial_loans=16", ""},
		{"SLR securities at carrying value", "slr_securities 100 @3y mv=90 provision=4", "slr_securities=96", ""},
		{"a foreign sovereign", "non_slr_securities 1 currency=USD @3y issuer_class=sovereign rw=0", "level_1=80", ""},
		{"Level 2", "non_slr_securities 1 @3y issuer_class=corporate rating=AA-; non_slr_securities 2 @3y issuer_class=corporate rating=A+; " +
			"listed_shares 4 issuer_class=corporate in_index=yes; non_slr_securities 8 @3y issuer_class=pse rw=20", "level_2a=9 level_2b=6", ""},
		{"a bank's paper", "non_slr_securities 1 @11m issuer_class=bank rating=AAA; non_slr_securities 2 @1y issuer_class=bank rating=AAA", "short_assets=1 other_securities=2", ""},
		{"an unknown issuer", "non_slr_securities 2 @3y rating=AAA", "other_securities=2", "issuer_class"},
		{"shares", "listed_shares 1 issuer_class=bank; other_shares 2; subsidiaries 4", "other_securities=1 other_assets=6", ""},
		{"a defaulted bond", "non_slr_securities 10 @5m class=doubtful provision=4 issuer_class=corporate rating=AAA", "other_assets=6", ""},
		{"other assets", "fixed_assets 1; other_assets 2; other_assets 4 @11m; intangible_assets 8; other_assets 16 @5m is=capital_deduction", "other_assets=27 short_assets=4", ""},
		{"gold and trade dates", "other_assets 1 is=commodity; other_assets 2 is=trade_date", "commodities=1 trade_date_receivables=2", ""},
		{"initial margin, unless the asset needs more", "other_assets 1 is=initial_margin; slr_securities 2 @3y is=initial_margin encumbered=yes; other_shares 4 is=initial_margin",
			"initial_margin=3 other_assets=4", ""},
		{"collateral taken is not the bank's", "slr_securities 5 @3y repo=reverse_repo", "", ""},
		{"a subsidiary's are left out", "cash 1; fixed_assets 5 entity=Sub", "cash=1", ""},
	})
}

func TestLoans(t *testing.T) { // paragraphs 232 to 240, and 244
	check(t, []worked{
		{"to banks, on each edge", "bank_placements 1 @5m; bank_placements 2 @6m; term_loans 4 @11m by=financial; term_loans 8 @1y by=financial; call_lending 16",
			"short_financial_loans=17 medium_financial_loans=6 other_assets=8", ""},
		{"reverse repos", "reverse_repos 1 @5m by=bank collateral=level_1; reverse_repos 2 @5m by=bank collateral=level_2a; reverse_repos 4 @6m by=bank collateral=level_1; " +
			"reverse_repos 8 @5m by=corporate collateral=level_1", "secured_financial_loans=1 short_financial_loans=2 medium_financial_loans=4 short_assets=8", ""},
		{"a nostro account", "bank_current_accounts 10 operational_share=30", "operational_placements=3 short_financial_loans=7", ""},
		{"a nostro account of unknown use", "bank_current_accounts 10", "operational_placements=10", "operational_share"},
		{"by risk weight", "term_loans 1 @11m by=corporate; term_loans 2 @1y by=corporate rw=35; term_loans 4 @1y by=corporate rw=35.5; term_loans 8 @3y is=residential_mortgage rw=35; " +
			"term_loans 16 @3y is=residential_mortgage rw=50", "short_assets=1 low_risk_loans=2 other_loans=20 mortgages=8", ""},
		{"a development bank is no financial institution", "term_loans 1 @5m by=development_bank; term_loans 2 @3y by=development_bank rw=20", "short_assets=1 low_risk_loans=2", ""},
		{"an unknown risk weight", "term_loans 2 @3y by=retail", "other_loans=2", "risk_weight"},
		{"an unknown borrower", "term_loans 2 @3y rw=20; term_loans 1 @5m", "other_assets=2 short_assets=1", "counterparty_class"},
		{"instalments within the year", "term_loans 80 due=2028-03-31 repayment=equal_principal frequency=4 rate=8 by=retail rw=75", "short_assets=30 other_loans=50", ""},
		{"the borrower's call does not shorten it", "term_loans 5 @3y call_date=2026-06-30 by=retail rw=75", "other_loans=5", ""},
		{"a review is no maturity", "cash_credit 5 @5m by=corporate rw=100", "other_loans=5", ""},
		{"only a specific provision is netted", "term_loans 10 @5m class=substandard provision=3 by=retail; term_loans 20 @5m provision=1 by=retail", "other_assets=7 short_assets=20", ""},
		{"restructured", "term_loans 5 @5m is=restructured by=retail", "restructured_loans=5", ""},
	})
	check(t, []worked{{"a review, with RBI's leave", "cash_credit 5 @5m by=corporate rw=100", "short_assets=5", ""}}, "nsfr_review_dates=yes")
}

func TestEncumbrance(t *testing.T) { // paragraph 242
	check(t, []worked{
		{"on each edge", "slr_securities 1 @3y repo=repo until=2026-09-29; slr_securities 2 @3y repo=repo until=2026-09-30; slr_securities 4 @3y encumbered=yes until=2027-03-31",
			"slr_securities=1 encumbered_hqla=2 encumbered_assets=4", ""},
		{"for longer than the asset runs", "slr_securities 4 @5m repo=repo until=2027-06-30", "encumbered_assets=4", ""},
		{"a higher factor stays, and a lower one rises", "term_loans 1 @3y by=retail rw=75 until=2026-12-31; bank_placements 2 @5m until=2026-12-31", "other_loans=1 short_assets=2", ""},
		{"for an unknown time", "slr_securities 4 @3y encumbered=yes", "encumbered_assets=4", "encumbered_until"},
	})
}

func TestCommitments(t *testing.T) { // paragraph 238
	check(t, []worked{
		{"facilities", "undrawn_limits 1; customer_credit_lines 2 facility=liquidity; undrawn_limits 4 facility=revocable; credit_lines_received 8", "facilities=3 revocable_facilities=4", ""},
		{"guarantees", "letters_of_credit 1; guarantees 2 is=trade_finance; guarantees 4", "trade_finance=3 guarantees=4", ""},
		{"events", "other_outflows 1 @5m; other_outflows 2 @5m is=non_contractual", "debt_repurchases=2", ""},
	})
}

func TestDerivatives(t *testing.T) { // paragraphs 207, 226, 237, 247 and 248
	const forward = "1 currency=USD side=buy counter_amount=80 "
	check(t, []worked{
		{"net assets", "SWAP mv=50 vm=10; SWAP mv=-20 vm=5", "derivative_assets=25 derivative_add_on=1", ""}, // 40 less 15; 5% of 20
		{"net liabilities", "SWAP mv=10; SWAP mv=-40 vm=0", "derivative_liabilities=30 derivative_add_on=2", ""},
		{"a netting set", "SWAP mv=50 netting_set=A; SWAP mv=-70 vm=5 netting_set=a", "derivative_liabilities=15 derivative_add_on=1", ""},
		{"margin beyond the value offsets nothing else", "SWAP mv=10 vm=30; SWAP mv=7", "derivative_assets=7", ""},
		{"an unknown margin", "SWAP mv=50; SWAP mv=-20", "derivative_assets=50 derivative_add_on=1", "variation_margin"},
		{"a short swap with RBI", "rbi_forward " + forward + "start=2026-03-15 due=2026-09-14 mv=0.1; rbi_forward " + forward + "start=2026-03-15 due=2026-09-15 mv=0.2", "derivative_assets=16", ""},
	})
}

func TestADerivativeWithNoValueStopsTheFormUnlessItsRowsAreTyped(t *testing.T) {
	b := bookOf("SWAP")
	booktest.MustFind(t, b.Compute(t, booktest.Only("nsfr")), "error market_value.missing B2")
	typed := b.With("Form items", "form,row,amount", "nsfr,derivative_assets,3", "nsfr,derivative_add_on,1")
	booktest.Expect(t, compute(t, typed), "nsfr/INR rsf weighted=4")
}

// ASF is 100 + 95% of 200 + 90% of 300 + 50% of 400 = 760.
// RSF is 5% of 200 + 85% of 700 + 50 + 3% of 500 + 5% of 600 = 700.
const whole = `equity_capital 100; savings_deposits 500 by=retail stable_share=40; term_deposits 400 @5m by=corporate rate=6;
	cash 50; slr_securities 200 @3y rate=7; term_loans 700 @3y by=corporate rw=100 rate=9; fixed_assets 50; guarantees 500 @1y; undrawn_limits 600 @1y`

func TestAWholeBook(t *testing.T) {
	for _, regime := range []string{"bank", "small-finance-bank"} {
		result := bookOf(whole).Returns(t, booktest.Only("nsfr", "regime="+regime))
		booktest.Expect(t, result, "nsfr/INR asf unweighted=1000 weighted=760", "nsfr/INR rsf_on unweighted=1000 weighted=655", "nsfr/INR rsf_off weighted=45",
			"nsfr/INR rsf weighted=700", "nsfr/INR nsfr weighted=108.57", "nsfr_tie_out difference amount=0")
		if limit := booktest.Limit(t, result, "nsfr"); limit.Breached || limit.Limit != "100" || !limit.Floor {
			t.Errorf("got %+v", limit)
		}
		booktest.MustFind(t, result, "warning form.untyped")
	}
}

func TestABranchsBalanceWithHeadOfficeIsQueried(t *testing.T) {
	booktest.MustFind(t, compute(t, bookOf("other_borrowings 1 @3y currency=USD branch_country=SG intra_group=yes")), "warning intra_group.unclear F2")
}

func TestTheMinimumIsJudgedBeforeRounding(t *testing.T) {
	for more, breached := range map[string]bool{"60": false, "60.001": true} {
		if limit := booktest.Limit(t, bookOf(whole+"; fixed_assets "+more).Returns(t, booktest.Only("nsfr")), "nsfr"); limit.Breached != breached || limit.Value != "100.00" {
			t.Errorf("with %s more: %+v", more, limit)
		}
	}
}

func TestAWarningSaysWhatTheFactCouldChange(t *testing.T) {
	result := compute(t, bookOf("equity_capital 130; term_loans 200 @3y by=retail")) // 130 over 170, or over 130
	if !slices.ContainsFunc(result.Findings, func(f engine.Finding) bool { return strings.Contains(f.Message, "from 76.47% to about 100.00%") }) {
		t.Errorf("got %v", result.Findings)
	}
}

func TestBucketedAmountsGoByTheirColumns(t *testing.T) {
	b := bookOf("").With("Buckets", "head,statement,3m,6m,1y,3y", "term_borrowings,liquidity,1,2,4,8", "bank_placements,liquidity,16,32,64,128", "bank_placements,rate,240,0,0,0")
	booktest.Expect(t, compute(t, b), "nsfr/INR other_liabilities unweighted=3", "nsfr/INR medium_funding unweighted=4", "nsfr/INR long_liabilities unweighted=8",
		"nsfr/INR short_financial_loans unweighted=48", "nsfr/INR medium_financial_loans unweighted=64", "nsfr/INR other_assets unweighted=128")
}

func TestProposedDealsAreTried(t *testing.T) {
	b := bookOf(whole).With("Proposed", "head,amount,maturity_date,rate,counterparty_class,risk_weight,side,repricing_date",
		"term_loans,100,2029-03-31,9,corporate,100,,", "interest_rate_swap,100,2029-03-31,6,,,pay_fixed,2026-06-30")
	changes := b.Returns(t, booktest.Only("nsfr")).WhatIf.Limits
	i := slices.IndexFunc(changes, func(c engine.LimitChange) bool { return c.ID == "nsfr" })
	if i < 0 || changes[i].After.Value != "96.82" || !changes[i].After.Breached { // 760 over 785
		t.Errorf("got %+v", changes)
	}
}

func TestAFigureIsExplained(t *testing.T) {
	e, err := engine.Explain(t.Context(), engine.Tables(bookOf(whole+"; SWAP mv=9")), engine.Cell{Form: "nsfr", Row: "rsf", Column: "weighted"}, 10, booktest.Only("regime=small-finance-bank"))
	if err != nil {
		t.Fatal(err)
	}
	if first := e.Contributions[0]; e.Value != "709.00" || e.Positions != 5 || !decimal.RequireFromString(first.Amount).Equal(decimal.NewFromInt(595)) || !strings.HasSuffix(first.Source, "229(5)") {
		t.Errorf("got %+v", e)
	}
}

func TestItIsMadeOnlyForABookThatHasItsInputs(t *testing.T) {
	for positions, want := range map[string]bool{"equity_capital 5; cash 5": false, "reserves 5 capital=yes; cash 5": true} {
		if got := booktest.FormsMade(bookOf(positions).Returns(t, booktest.NoReserves)); strings.Contains(got, "nsfr") != want {
			t.Errorf("%s gives %s", positions, got)
		}
	}
}

func TestOnlyOneCounterpartysContractsAreNetted(t *testing.T) { // paragraphs 226 and 247
	const apart = "derivative_assets=100 derivative_add_on=5" // the liability is fully margined, and 5% of it is added
	pair := func(a, b string) string { return "SWAP mv=100 vm=0 " + a + "; SWAP mv=-100 vm=100 " + b }
	check(t, []worked{
		{"two counterparties", pair("netting_set=ISDA counterparty=X", "netting_set=ISDA counterparty=Y"), apart, ""},
		{"one counterparty", pair("netting_set=ISDA counterparty=X", "netting_set=ISDA counterparty=x"), "", ""},
		{"no agreement", pair("netting_set=No counterparty=X", "netting_set=No counterparty=X"), apart, ""},
		{"an agreement with nobody", pair("netting_set=Yes", "netting_set=Yes"), apart, ""},
	})
	booktest.MustFind(t, compute(t, bookOf(pair("netting_set=A", "netting_set=A"))), "warning netting_set.no_counterparty B2")
}

func TestFundingEndsWhenItsHolderCanAskForIt(t *testing.T) { // paragraphs 221(3) and 227(1)
	check(t, []worked{
		{"withdrawable", "term_borrowings 1 @3y by=bank withdrawable=yes; certificates_of_deposit 2 @3y by=bank withdrawable=yes; tier2_bonds 4 @3y by=bank withdrawable=yes; " +
			"other_liabilities 8 @3y withdrawable=yes; term_borrowings 16 @3y by=bank withdrawable=no", "other_liabilities=15 long_liabilities=16", ""},
		{"notice, on each edge", "term_borrowings 1 @3y by=bank notice_days=182; term_borrowings 2 @3y by=bank notice_days=183; term_borrowings 4 @3y by=bank notice_days=365",
			"other_liabilities=1 medium_funding=2 long_liabilities=4", ""},
		{"notice that was given 90 days ago", "term_borrowings 1 @3y by=bank notice_days=400 notice_date=2025-12-31", "medium_funding=1", ""},
		{"refinance may be from RBI", "refinance 8 @5m", "other_liabilities=8", "counterparty_class"},
	})
}

func TestAnAssetInDefaultIsNonPerformingWhateverItsClass(t *testing.T) { // paragraph 237(3)
	check(t, []worked{
		{"rated D", "non_slr_securities 1 @3y issuer_class=corporate rating=D; non_slr_securities 2 @5m issuer_class=corporate rating=[ICRA]D", "other_assets=3", ""},
		{"past due", "term_loans 1 @5m by=financial days_past_due=90; term_loans 2 @5m by=financial days_past_due=91; term_loans 4 due=2025-12-30 by=financial",
			"short_financial_loans=1 other_assets=6", ""},
	})
}

func TestOnlyAReceivableThatSettlesSoonIsATradeDateReceivable(t *testing.T) { // paragraphs 230(3) and 241(1)
	check(t, []worked{
		{"what was bought", "term_loans 1 @3y by=corporate rw=100 is=trade_date; slr_securities 2 @3y is=trade_date", "other_loans=1 slr_securities=2", ""},
		{"by its date", "other_assets 1 due=2026-04-10 is=trade_date; other_assets 2 due=2026-04-11 is=trade_date; other_assets 4 due=2024-01-01 is=trade_date",
			"trade_date_receivables=1 short_assets=2 other_assets=4", ""},
	})
}

func TestEncumbranceThatTheBookImplies(t *testing.T) { // paragraphs 237(1) and 242(6)
	const lent, taken = "reverse_repos 100 @5m by=bank collateral=level_1", "; slr_securities 60 @3y repo=reverse_repo encumbered=yes until="
	const repo = "repos 100 @3y by=bank"
	check(t, []worked{
		{"a release that has passed", "slr_securities 4 @3y encumbered=yes until=2026-03-30; slr_securities 1 @3y until=2026-03-30", "encumbered_assets=4 slr_securities=1", "encumbered_until"},
		{"collateral pledged again for a year", lent + taken + "2027-03-31", "secured_financial_loans=40 encumbered_assets=60", ""},
		{"for six months", lent + taken + "2026-09-30", "secured_financial_loans=40 short_assets=60", ""},
		{"for less", lent + taken + "2026-09-29", "secured_financial_loans=100", ""},
		{"a receivable that is marked counts once", lent + "; " + lent + " until=2027-03-31" + taken + "2027-03-31", "secured_financial_loans=100 encumbered_assets=100", ""},
		{"a repo takes the lowest factor first", repo + "; slr_securities 70 @3y; non_slr_securities 50 @3y issuer_class=bank", "long_liabilities=100 encumbered_assets=100 other_securities=20", ""},
		{"at its collateral's value", repo + " collateral_value=110; slr_securities 150 @3y", "long_liabilities=100 encumbered_assets=110 slr_securities=40", ""},
		{"collateral that is marked counts once", repo + "; slr_securities 95 mv=104 @3y repo=repo until=2029-03-31; slr_securities 50 @3y", "long_liabilities=100 encumbered_assets=95 slr_securities=50", ""},
		{"two terms", repo + "; repos 30 @6m by=bank; slr_securities 150 @3y", "long_liabilities=100 medium_funding=30 encumbered_assets=100 encumbered_hqla=30 slr_securities=20", ""},
	})
	for _, positions := range []string{repo, "term_borrowings 5 @3y collateral=other", lent + taken + "2027-03-31"} {
		if result := compute(t, bookOf(positions)); !slices.ContainsFunc(result.Findings, func(f engine.Finding) bool { return f.Code == "encumbrance.unmarked" }) {
			t.Errorf("%s gives %v", positions, result.Findings)
		}
	}
}
