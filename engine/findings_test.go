package engine_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/booktest"
)

// The head is in column A and the amount in B; other columns follow as they are named. A fault in a column that
// the table lacks is reported at the amount.
func TestFindingsNameTheirCell(t *testing.T) {
	const swap, loan = "interest_rate_swap 1 due=2030-01-01 reset=2026-06-01", "term_loans 1 due=2030-01-01"
	for _, c := range []struct{ regime, form, positions, want string }{
		{"bank", "sls-fx", "cash 1; cash 1 currency=SGD", "error fx.missing C3"},
		{"bank", "tga", "fx_swap 1 currency=USD counter_currency=SGD counter_amount=1 side=buy due=2027-01-01", "error fx.missing D2"},
		{"aifi", "sls-inr", "term_loans 1 currency=SGD rupee_funded=yes", "error fx.missing C2"},
		{"bank", "tga", swap + " side=", "error side.missing E2"},
		{"aifi", "sls-inr", swap + " rate=7 counter_rate=6", "error side.missing B2"},
		{"bank", "tga", swap + " side=long", "error side.wrong E2"},
		{"bank", "tga", swap + " side=pay_fixed repayment=annuity", "error repayment.derivative F2"},
		{"bank", "tga", "interest_rate_swap 1 due=2030-01-01 side=pay_fixed reset=", "error repricing_date.missing E2"},
		{"bank", "tga", "fra 1 start=2026-03-31 due=2026-06-30 side=long", "error derivative.settled C2"},
		{"bank", "tga", "interest_rate_option 1 start=2026-05-01 due=2027-01-01 side=long delta=", "error delta.missing F2"},
		{"bank", "sls-inr", "merchant_forward 1 currency=USD side=buy due=2026-05-01 counter_amount=", "error counter_amount.missing F2"},
		{"bank", "mdg", "fx_swap 1 currency=USD side=buy due=2026-04-10 rate=4 counter_amount=90 counter_rate=", "error counter_rate.missing H2"},
		{"payments-bank", "sls-inr", "cash 1; term_deposits 1 due=2027-01-01", "error head.no_row A3"},
		{"bank", "sls-inr", "term_deposits 1 due=", "error maturity_date.missing C2"},
		{"bank", "sls-inr", "npas 1 class=", "error asset_class.missing C2"},
		{"bank", "sls-inr", "tier2_bonds 1 option=2026-01-01 due=2030-01-01", "error option_date.past C2"},
		{"bank", "sls-inr", loan + " rate= repayment=annuity", "error rate.missing D2"},
		{"bank", "sls-inr", loan + " instalment=0.001 rate=12 frequency=12", "warning instalment.below_interest D2"},
		{"bank", "sls-inr", "slr_securities 1 defeasance_days= book=hft", "error defeasance_days.missing C2"},
		{"bank", "sls-inr", "slr_securities 1 defeasance_days=91 book=hft", "error defeasance_days.too_long C2"},
		{"bank", "mdg", loan + " yield= rate=9", "error yield.missing D2"},
		{"bank", "mdg", loan + " rate= yield=9", "error rate.missing D2"},
		{"aifi", "sls-inr", loan + " rate=", "error rate.missing D2"},
		{"aifi", "mdg", loan + " rate=9 yield=", "error yield.missing E2"},
		{"aifi", "sls-inr", "bonds_issued 90 face_value=1 repayment=zero due=2030-01-01", "error face_value.too_small C2"},
		{"bank", "sls-inr", "cash 1; behave cash,liquidity,28d,100", "error behaviour.bucket C2"},
		{"bank", "sls-inr", "cash 1; behave cash,liquidity,none,100", "error behaviour.bucket C2"},
		{"bank", "sls-inr", "cash 1; behave cash,liquidity,5y,100", "warning behaviour.forbidden C2"},
		{"bank", "tga", "cash 1; behave fixed_assets,rate,3y,100", "warning behaviour.forbidden C2"},
		{"bank", "tga", "cash 1; behave guarantees,rate,3m,100", "error behaviour.head C2"},
		{"bank", "sls-inr", "cash 1 entity=Child", "error entity.no_parent"},
		{"bank", "sls-inr", "slr_securities 1 due=2030-01-01; set slr_excess=day1", "error setting.missing"},
		{"bank", "mdg", "cash 1; set midpoints=3y=4y", "error setting.midpoint"},
		{"bank", "mve", "cash 1; set net_worth=0", "warning net_worth.not_positive"},
		{"bank", "tga-fx", "cash 1", "error form.unknown"},
		{"bank", "sls-inr", "cash 1; set regime=insurer", "error regime.unknown"},

		{"bank", "tga", loan + " reset=2026-01-01", "warning repricing_date.past D2"},
		{"bank", "sls-inr", loan + " frequency= repayment=equal_principal", "warning frequency.assumed D2"},
		{"bank", "sls-inr", "cash 1; reserves 2", "warning book.unbalanced"},
		{"bank", "sls-inr", "cash 12345; set unit=rupees", "warning rounding.material"},
		{"bank", "sls-inr", "rbi_balances 1", "warning reserve.not_set"},
		{"bank", "sls-inr", "rbi_balances 1; set crr_required=2", "warning reserve.shortfall"},
		{"bank", "sls-inr", "rbi_balances 1; set crr_required=1", "warning reserve.no_profile"},
		{"bank", "sls-inr", "cash 1; cash 1 entity=Child", "warning entity.subsidiaries"},
		{"bank", "sls-consolidated", "cash 1 intra_group=yes; cash 1 entity=Child", "warning group.unmatched"},
		{"aifi", "sls-inr", "interest_payable 1 due=2026-05-01", "warning interest.repeated B2"},
		{"aifi", "sls-inr", "bonds_issued 1 face_value= repayment=zero due=2030-01-01", "warning face_value.missing C2"},
		{"aifi", "sls-inr", "commitment_repayments 1 due=2030-01-01", "warning commitments.over_repaid"},
		{"aifi", "tga", "interest_rate_swap 1 reset= due=2030-01-01 side=pay_fixed rate=7 counter_rate=6", "warning repricing_date.missing C2"},
	} {
		t.Run(c.want, func(t *testing.T) {
			b, opts, _ := worked{positions: c.positions}.build(c.regime, c.form)
			result := b.Compute(t, opts)
			if !slices.Contains(booktest.Findings(result), c.want) {
				t.Errorf("%s gives %v", c.positions, booktest.Findings(result))
			}
			if failed := strings.HasPrefix(c.want, "error"); result.Failed() != failed || failed != (len(result.Statements) == 0) {
				t.Errorf("%d statements, with %v", len(result.Statements), result.Findings)
			}
		})
	}
}

func TestOnlyWhatTheFormsNeedIsAskedOfTheBook(t *testing.T) {
	b := booktest.New("bank", "term_loans 5 due=2030-01-01", "cash 1 currency=SGD", "interest_rate_swap 1").With("Settings", "key,value", "regime,bank", "as_of,2026-03-31", "unit,crore")
	booktest.Expect(t, b.Returns(t, booktest.Only("sls-inr")), "sls-inr/INR total_inflows total=5")
}

func TestAMissingRatingIsNoSpreadWithAWarning(t *testing.T) {
	result := booktest.New("bank", "term_loans 1 rating= due=2030-01-01 rate=9 frequency=2").With("Curves", "curve,tenor,rate", "gsec,1y,7").Returns(t, booktest.Only("coupon-yield"))
	if booktest.Expect(t, result, "coupon-yield/INR term_loans total_yield=7"); !slices.Contains(booktest.Findings(result), "warning rating.missing C2") {
		t.Errorf("got %v", booktest.Findings(result))
	}
}

func TestAmountsThatCameBucketed(t *testing.T) {
	b := booktest.New("bank").With("Buckets", "head,1d,7d,14d,30d,2m,3m", "term_deposits,1,2,0,0,4,8", "cash,3,0,0,0,0,0")
	booktest.Expect(t, b.Returns(t, booktest.Only("sls-inr", "tga")), "sls-inr/INR term_deposits 1d=1 7d=2 2m=4 3m=8", "tga/INR term_deposits 28d=3 3m=12", "tga/INR cash non_sensitive=3")
	overFive := booktest.New("bank").With("Buckets", "head,3-5 years,Over 5 years", "equity_capital,0,7")
	booktest.Expect(t, overFive.Returns(t, booktest.Only("sls-inr")), "sls-inr/INR capital over=7")
	if got := booktest.Findings(booktest.New("bank").With("Buckets", "head,1d,7d", "cash,1,2").Compute(t, booktest.Only("sls-inr"))); got[0] != "error buckets.forbidden C2" {
		t.Errorf("cash after Day 1 gives %v", got)
	}
	wide := booktest.New("bank").With("Buckets", "head,28d,3m", "term_deposits,1,2")
	if got := booktest.Findings(wide.Compute(t, booktest.Only("sls-inr"))); got[0] != "error buckets.too_wide B2" {
		t.Errorf("got %v", got)
	}
}

// These are the choices that RBI's texts leave open. Each is listed whether it is set or not.
// Most change a figure here; ear_method and floating_interest have tests of their own.
func TestEachChoiceOfOursIsASettingAmongTheAssumptions(t *testing.T) {
	for _, c := range []struct{ regime, setting, positions, usual, changed string }{
		{"bank", "decimals=0", "cash 1000.5", "sls-inr/INR cash 1d=1000.5", "sls-inr/INR cash 1d=1001"},
		{"bank", "bucket_edge=exclusive", "repos 1 due=2026-09-30; repos 2 due=2026-04-07", "sls-inr/INR repos 6m=1 7d=2", "sls-inr/INR repos 1y=1 7d=2"},
		{"bank", "volatile_bucket=7d", "current_deposits 100", "sls-inr/INR current_deposits 1d=15", "sls-inr/INR current_deposits 7d=15"},
		{"bank", "undated_bucket=7y", "fixed_assets 1", "sls-inr/INR fixed_assets over=1", "sls-inr/INR fixed_assets 7y=1"},
		{"bank", "doubtful_bucket=over", "npas 1 class=doubtful", "sls-inr/INR npas 7y=1", "sls-inr/INR npas over=1"},
		{"bank", "haircut_bucket=10y", "listed_shares 2", "sls-inr/INR investments over=1", "sls-inr/INR investments 10y=1"},
		{"bank", "cash_credit_bucket=1y", "cash_credit 1", "sls-inr/INR cash_credit 3y=1", "sls-inr/INR cash_credit 1y=1"},
		{"bank", "dtl_heads=repos", "rbi_balances 1; term_deposits 9 due=2028-01-01; repos 9 due=2026-04-01", "sls-inr/INR rbi_balances 3y=1", "sls-inr/INR rbi_balances 30d=1"},
		{"bank", "slr_excess=day1", "slr_securities 1 due=2028-01-01; set slr_required=0", "sls-inr/INR investments 3y=1", "sls-inr/INR investments 1d=1"},
		{"bank", "midpoints=3y=30m", "npas 1 class=substandard yield=0", "mdg/INR npas md=2", "mdg/INR npas md=2.5"},
		{"bank", "duration_method=bucket", "term_loans 1 due=2029-03-31 rate=0 yield=0", "mdg/INR term_loans md=3", "mdg/INR term_loans md=2"},
		{"bank", "mdg_decimals=4", "term_loans 1 due=2029-03-31 md=1.2346", "mve/INR mdg value=1.235", "mve/INR mdg value=1.2346"},
		{"bank", "ear_method=cumulative", "repos 100 due=2027-01-01", "tga/INR repos 1y=100", "tga/INR repos 1y=100"},
		{"aifi", "accruals_sensitive=yes", "provisions 1 due=2026-05-01", "tga/INR provisions non_sensitive=1", "tga/INR provisions 3m=1"},
		{"aifi", "other_products=net_received", "interest_rate_future 1 side=long start=2026-05-01 due=2028-01-01", "tga/INR net_gap 3y=1", "tga/INR net_gap 3y=-1"},
		{"aifi", "floating_interest=forward", "cash 1", "sls-inr/INR cash 14d=1", "sls-inr/INR cash 14d=1"},
	} {
		t.Run(c.setting, func(t *testing.T) {
			form, _, _ := strings.Cut(c.usual, "/")
			key, value, _ := strings.Cut(c.setting, "=")
			b, opts, _ := worked{positions: c.positions}.build(c.regime, form)
			for _, want := range []string{c.usual, c.changed} {
				result := b.Returns(t, opts)
				booktest.Expect(t, result, want)
				_, set := opts.Settings[key]
				i := slices.IndexFunc(result.Assumptions, func(a engine.Assumption) bool { return a.Key == key })
				if i < 0 || result.Assumptions[i].Default == set || (set && key != string(book.KeyMidpoints) && result.Assumptions[i].Value != value) {
					t.Errorf("set is %t, and the assumptions are %v", set, result.Assumptions)
				}
				opts.Settings[key] = value
			}
		})
	}
}

func TestBucketsForEachStatementMustAgree(t *testing.T) {
	b := booktest.New("bank").With("Buckets", "head,statement,1d,7d,14d,30d", "repos,liquidity,1,0,0,4", "repos,rate,0,0,0,5.01")
	result := b.Returns(t, booktest.Only("sls-inr", "tga"))
	booktest.Expect(t, result, "sls-inr/INR repos 1d=1 30d=4", "tga/INR repos 28d=5.01")
	if got := booktest.Findings(result); !slices.Contains(got, "warning buckets.statements_differ") || !slices.Contains(got, "note buckets.near_fit F3") {
		t.Errorf("a difference of rounding gives %v", got)
	}
	b["Buckets"][2][5] = "6"
	if got := booktest.Findings(b.Compute(t, booktest.Only("sls-inr", "tga"))); got[0] != "error buckets.statements_differ" {
		t.Errorf("a real difference gives %v", got)
	}
}

func TestPositionsAreReconciledWithTheLedger(t *testing.T) {
	result := booktest.New("bank", "cash 5", "fixed_assets 3", "fixed_assets 1", "reserves 9").With("Ledger", "head,amount", "cash,5", "fixed_assets,3").Returns(t, booktest.Only("sls-inr"))
	booktest.Expect(t, result, "ledger cash/INR difference=0", "ledger fixed_assets/INR ledger=3e7 positions=4e7 difference=1e7")
	if got := strings.Join(booktest.Findings(result), ";"); strings.Count(got, "ledger.differs") != 1 || !strings.Contains(got, "ledger.differs B3") {
		t.Errorf("got %v", got)
	}
}

func TestReturnsWithNothingInThemAreWarnedOf(t *testing.T) {
	for positions, want := range map[string]bool{
		"term_loans 0 due=2027-01-01; cash 0": true, "cash 5 currency=USD": true, "cash 5 currency=USD; cash 1": false,
	} {
		result := booktest.New("bank", strings.Split(positions, "; ")...).Returns(t, booktest.Only("sls-inr"))
		if got := slices.Contains(booktest.Findings(result), "warning book.nil"); got != want {
			t.Errorf("%s: %v", positions, result.Findings)
		}
	}
}
