package engine_test

import (
	"testing"

	"github.com/rbialm/rbialm/internal/booktest"
)

// free is a contract at no interest, for a line that is about principal.
const free = " rate=0 frequency=1"

// The lines are those of the AIFI Directions' Annex III.
func TestAIFILiquidityFollowsAnnexIII(t *testing.T) {
	checkAnnex(t, []string{"aifi"}, []string{"sls-inr", "sls-fx"}, []worked{
		{"A.1(a) equity and reserves are over 10 years", "equity_capital 10; reserves 20", "equity_capital over=10; reserves over=20"},
		{"A.1(b) redeemable preference shares go by maturity", "rcps 1 due=2030-01-01 rate=8; rncps 2 due=2032-01-01", "preference_shares 5y=1 7y=2"},
		{"A.2 grants are over 10 years unless they are tied", "grants 5; grants 2 due=2026-12-01", "grants over=5 1y=2"},
		{"A.3(a) plain bonds go by maturity", "bonds_issued 1 due=2028-01-01 reset=2026-05-01" + free + "; tier2_bonds 2 due=2035-01-01" + free + "; upper_tier2_bonds 4 due=2040-01-01" + free,
			"plain_bonds 3y=1 10y=2 over=4"},
		{"A.3(a) a foreign bond is in its currency's statement", "bonds_issued 1 currency=USD due=2027-03-31 rate=5 frequency=1", "USD bonds_issued 1y=10; USD interest_payable 1y=0.5"},
		{"A.3(b) an option ends a bond and its interest", "bonds_issued 100 due=2036-03-31 option=2028-03-31 rate=8 frequency=1; ipdi 10 option=2027-03-31 rate=10 frequency=1",
			"option_bonds 3y=100 1y=10; interest_payable 1y=9 3y=8"},
		{"A.3(b) or a study of its exercise does",
			"bonds_issued 100 due=2036-03-31 option=2028-03-31" + free + "; behave bonds_issued,liquidity,3y,30 bonds_issued,liquidity,10y,70", "option_bonds 3y=30 10y=70"},
		{"A.3(c) a zero-coupon bond is at face value", "bonds_issued 60 due=2032-01-01 repayment=zero face_value=100", "plain_bonds 7y=100"},
		// 100 grows to 144 in 730 days, so to 120 in 365.
		{"A.3(c) with an option, at what is payable then", "bonds_issued 100 due=2028-03-30 option=2027-03-31 repayment=zero face_value=144", "option_bonds 1y=120"},
		{"A.3(d) notes go by maturity", "notes_issued 1 due=2027-01-01" + free + "; notes_issued 2 due=2027-01-01 reset=2026-05-01" + free + "; notes_issued 4 due=2027-01-01 reset=2026-05-01 option=2026-08-01" + free,
			"notes_issued 1y=1; plain_bonds 1y=2; option_bonds 6m=4"},
		{"A.4(a) public deposits go by maturity, whatever the lock-in", "term_deposits 10 due=2028-01-01 option=2026-01-01" + free, "term_deposits 3y=10"},
		{"A.4(a) or by a study", "term_deposits 10 due=2028-01-01" + free + "; behave term_deposits,liquidity,3m,10 term_deposits,liquidity,contract,90", "term_deposits 3m=1 3y=9"},
		{"A.4(b) and (c) ICDs and CDs go by maturity", "inter_corporate_deposits 1 due=2026-04-14" + free + "; certificates_of_deposit 2 due=2026-04-15" + free,
			"inter_corporate_deposits 14d=1; certificates_of_deposit 28d=2"},
		{"A.5(a) term money goes by maturity", "term_borrowings 1 due=2026-04-29" + free + "; call_borrowings 2", "term_borrowings 3m=1 14d=2"},
		{"A.5(b) so do borrowings from RBI, government and others",
			"refinance 1 due=2027-01-01" + free + "; policy_rate_borrowings 2 due=2026-08-01" + free + "; other_borrowings 4 due=2030-01-01" + free + "; nostro_overdrafts 8",
			"other_borrowings 1y=1 6m=2 5y=4 14d=8"},
		{"A.6(a) and (b) creditors and expenses go by their dates", "sundry_creditors 1 due=2026-05-01; expenses_payable 2 due=2026-04-20; other_liabilities 4 due=2026-08-01; other_sensitive_liabilities 8 due=2027-01-01" + free,
			"sundry_creditors 3m=1; expenses_payable 28d=2; other_outflows 6m=4 1y=8"},
		{"A.6(c) advance income is over 10 years", "advance_income 3 due=2026-05-01", "advance_income over=3"},
		{"A.6(d) interest over the whole life, a floating rate at today's", "term_borrowings 100 due=2028-03-31 reset=2026-09-30 rate=8 frequency=2", "term_borrowings 3y=100; interest_payable 6m=4 1y=4 3y=8"},
		{"A.6(d) a cumulative deposit pays it all at the end", "term_deposits 100 due=2028-03-31 rate=10 frequency=1 repayment=cumulative", "term_deposits 3y=100; interest_payable 3y=21"},
		{"A.6(d) overdue interest is 1-14 days", "interest_payable 2 due=2025-06-30", "interest_payable 14d=2"},
		{"A.6(e) provisions on standard loans are netted", "term_loans 100 due=2027-03-31 provision=1 rate=10 frequency=1", "term_loans 1y=99; interest_receivable 1y=10"},
		{"A.6(f) provisions on investments are netted, or over 10 years", "slr_securities 10 due=2028-01-01 provision=1" + free + "; investment_provisions 2", "investments 3y=9; provisions over=2"},
		{"A.6(g) other provisions go by their purpose", "provisions 1 due=2026-09-01; provisions 2; swap_adjustment 4", "provisions 6m=1 over=2; other_outflows over=4"},

		{"B.1 to B.3 cash, remittances and RBI balances are 1-14 days", "cash 1; remittances_in_transit 2; rbi_balances 4", "cash 14d=1; remittances_in_transit 14d=2; rbi_balances 14d=4"},
		{"B.4(a) the minimum balance is 1-3 years", "bank_current_accounts 10 core_amount=1", "bank_current_accounts 14d=9 3y=1"},
		{"B.4(b) call money is 1-14 days", "call_lending 1; call_lending 2 due=2026-04-20" + free, "call_lending 14d=3"},
		{"B.4(c) deposits go by maturity", "bank_placements 5 due=2026-08-01" + free, "bank_placements 6m=5"},
		{"B.5(a) the trading book goes by its defeasance period, and without one by maturity",
			"slr_securities 1 due=2030-01-01 book=hft defeasance_days=5" + free + "; slr_securities 2 due=2030-01-01 reset=2026-08-01 book=hft" + free, "investments 14d=1 5y=2"},
		{"B.5(b)(i) to (iii) securities go by maturity", "slr_securities 1 due=2035-01-01 reset=2026-08-01" + free + "; non_slr_securities 2 due=2028-01-01" + free + "; security_receipts 4 due=2030-01-01",
			"investments 10y=1 3y=2 5y=4"},
		{"B.5(b)(ii) a bond that is not serviced goes as an NPA does, earns nothing, and stays an investment", "non_slr_securities 10 due=2027-01-01 rate=9 class=substandard provision=2", "investments 5y=8"},
		{"B.5(b)(iii) redeemable preference shares go by maturity", "preference_shares_held 3 due=2030-01-01" + free, "investments 5y=3"},
		{"B.5(b)(iv) shares that are non-performing stay over 10 years", "other_shares 4 class=doubtful provision=1", "investments over=3"},
		{"B.5(b)(iv) shares and open-ended funds are over 10 years", "listed_shares 1; other_shares 2; open_ended_funds 4; subsidiaries 8", "investments over=15"},
		{"B.5(b)(iv) assisted equity follows its disinvestment plan", "assisted_equity 5 due=2030-01-01; assisted_equity 2", "investments 5y=5 over=2"},
		{"B.5(b)(v) venture capital is over 10 years", "venture_capital 3 due=2030-01-01", "investments over=3"},
		{"B.6(a) bills go by usance", "bills_purchased 5 due=2026-06-01 rate=7; bills_purchased 9 due=2026-08-01 repayment=zero face_value=10", "bills_purchased 3m=5 6m=10"},
		// PMT(10%, 2, 210) is 121.
		{"B.6(b) a loan's principal and interest follow its schedule", "term_loans 210 rate=10 due=2028-03-31 frequency=1 repayment=annuity", "term_loans 1y=100 3y=110; interest_receivable 1y=21 3y=11"},
		{"B.6(b) an export loan out of rupees is in the rupee statement", "term_loans 1 currency=USD rupee_funded=yes due=2026-09-30 rate=5 frequency=2", "term_loans 6m=80; interest_receivable 6m=2"},
		{"paragraph 37 one out of foreign resources is not", "term_loans 1 currency=USD due=2026-09-30 rate=5 frequency=2", "USD advances 6m=10; USD other_assets 6m=0.25"},
		{"B.6(c) corporate loans go by maturity, or by a study of prepayment",
			"corporate_loans 10 due=2028-01-01" + free + "; behave corporate_loans,liquidity,6m,20 corporate_loans,liquidity,contract,80", "corporate_loans 6m=2 3y=8"},
		// Six yearly instalments of 10, less a fifth: the fourth to sixth move to years 7, 8 and 9.
		{"B.7(a) sub-standard: three years' dues in 3-5 years, the rest three years on", "term_loans 60 due=2032-03-31 frequency=1 repayment=equal_principal rate=9 class=substandard provision=12",
			"npas 5y=24 7y=8 10y=16"},
		{"B.7(b) doubtful: five years' dues in 5-7 years, the rest five years on", "term_loans 60 due=2032-03-31 frequency=1 repayment=equal_principal rate=9 class=doubtful provision=30",
			"npas 7y=25 over=5"},
		{"B.7 overdues go with the near dues", "npas 10 due=2024-01-01 class=substandard; npas 4 due=2020-01-01 class=loss", "npas 5y=10 7y=4"},
		{"B.8 a lease gives its whole rental", "leased_assets 210 rate=10 due=2028-03-31 frequency=1 repayment=annuity", "leased_assets 1y=121 3y=121"},
		{"B.9 and B.10(a) fixed and intangible assets are over 10 years", "fixed_assets 1; intangible_assets 2; other_assets 4", "fixed_assets over=1; intangible_assets over=2; other_assets over=4"},
		{"B.10(b) receivables go by date, and staff loans bring their interest",
			"other_assets 1 due=2026-05-01; other_assets 100 due=2027-03-31 rate=4 frequency=1; other_sensitive_assets 10 due=2028-03-31 rate=5 frequency=1",
			"other_assets 3m=1 1y=100; other_inflows 3y=10; interest_receivable 1y=4.5 3y=0.5"},

		{"C(a) devolvement goes by its trend, and recoveries by date",
			"guarantees 100; behave guarantees,liquidity,6m,3 guarantees,liquidity,none,97; devolvement_recoveries 2 due=2028-01-01", "letters_of_credit 6m=3; other_inflows 3y=2"},
		{"C(a) a credit against sanctioned assistance goes by its due date", "letters_of_credit 10 due=2026-06-01", "letters_of_credit 3m=10"},
		{"C(b) a commitment counts once notice has come",
			"loan_commitments 1 due=2026-05-01 notice_days=30 notice_date=2026-03-25; loan_commitments 2 due=2026-05-01 notice_days=30; loan_commitments 4 due=2026-05-15 notice_days=30 notice_date=2026-04-10",
			"loan_commitments 3m=1"},
		{"C(b) one that needs no notice follows its schedule", "loan_commitments 20 due=2027-03-31 frequency=2 repayment=equal_principal; undrawn_limits 5 due=2026-05-01", "loan_commitments 3m=5 6m=10 1y=10"},
		{"C(c) only what is counted as drawn is repaid",
			"loan_commitments 20 due=2026-05-01; commitment_repayments 20 start=2028-03-31 due=2030-03-31 frequency=1 repayment=equal_principal; commitment_repayments 7 due=2030-01-01 notice_days=30",
			"loan_commitments 3m=20; commitment_repayments 3y=10 5y=10"},
		{"C(d) lines of credit are 1-14 days, or after their notice", "credit_lines_given 1; credit_lines_given 2 notice_days=14; credit_lines_received 4 notice_days=15; credit_lines_received 8 notice_days=45",
			"credit_lines_given 14d=3; credit_lines_received 28d=4 3m=8"},
		{"C(e) underwriting goes by the allotment date", "underwriting 5 due=2026-05-20", "other_outflows 3m=5"},
		{"C(f) forward contracts go by maturity",
			"merchant_forward 1" + sold + "; interbank_forward 1" + sold + "; overseas_forward 1" + sold + "; rbi_forward 1" + sold + "; currency_future 1" + bought + "; currency_option 1 delta=0.5" + bought,
			"deals_in 3m=324; USD contingent_outflows 3m=40; deals_out 3m=121.5; USD contingent_inflows 3m=15"},
		{"C(g) so do rupee swaps", "fx_swap 1" + bought, "deals_out 3m=81; USD contingent_inflows 3m=10"},
		{"C(h) rediscounted bills go by maturity", "rediscounted_bills_held 1 due=2026-06-01; bills_rediscounted 2 due=2026-08-01", "rediscounted_bills_held 3m=1; deals_out 6m=2"},
		{"C(i) repos go by the deal, not by the security", "repos 1 due=2026-04-03" + free + "; reverse_repos 2 due=2026-04-20" + free + "; slr_securities 2 due=2030-01-01 repo=reverse_repo",
			"deals_out 14d=1; deals_in 28d=2"},
		{"C(j) a swap gives each contractual flow", "interest_rate_swap 100 side=receive_fixed due=2027-03-31 rate=7 counter_rate=6 frequency=2", "deals_in 6m=3.5 1y=3.5; deals_out 6m=3 1y=3"},
		// 1050 × (10% − 8%) × ½ ÷ (1 + 10% × ½) is 10.
		{"C(k) an FRA gives its settlement", "fra 1050 side=long start=2026-06-15 due=2026-12-15 rate=8 counter_rate=10 day_count=30E/360", "deals_in 3m=10"},
		{"C(k) which the seller pays", "fra 1050 side=short start=2026-06-15 due=2026-12-15 rate=8 counter_rate=10 day_count=30E/360", "deals_out 3m=10"},
		{"C(l) a currency swap's flows are in each currency", "currency_swap 1 currency=USD side=buy due=2028-03-31 counter_amount=80 rate=5 counter_rate=10 frequency=1",
			"USD contingent_inflows 1y=0.5 3y=10.5; deals_out 1y=8 3y=88"},
		{"futures and options have no line", "interest_rate_future 1; interest_rate_option 1; other_rate_derivative 1; cash 1", "cash 14d=1"},
		{"note a event flows go by their dates", "other_outflows 3 due=2026-08-01; other_inflows 1 due=2026-12-01", "other_outflows 6m=3; other_inflows 1y=1"},
		{"note b overdue liabilities are 1-14 days, and earn no more", "bonds_issued 5 due=2025-01-01 rate=8", "plain_bonds 14d=5"},
		{"note c overdue receivables are 1-14 days, or 29 days to 3 months after a month", "interest_receivable 1 due=2026-03-10; interest_receivable 2 due=2026-02-10; term_loans 4 due=2026-02-10 rate=9",
			"interest_receivable 14d=1 3m=2; term_loans 3m=4"},
	})
}

// The lines are those of Annex IV, in its later wording.
func TestAIFIRateSensitivityFollowsAnnexIV(t *testing.T) {
	checkAnnex(t, []string{"aifi"}, []string{"tga", "tga-fx"}, []worked{
		{"A.1 and A.2 capital, reserves and grants are non-sensitive", "equity_capital 1; rcps 2 due=2030-01-01; rncps 4; reserves 8; grants 16 due=2027-01-01",
			"equity_capital non_sensitive=1; preference_shares non_sensitive=6; reserves non_sensitive=8; grants non_sensitive=16"},
		{"A.3(a) floating bonds go by their reset", "bonds_issued 1 due=2030-01-01 reset=2026-06-01" + free + "; notes_issued 2 due=2030-01-01 reset=2026-08-01" + free, "floating_bonds 3m=1 6m=2"},
		{"A.3(b) fixed and zero-coupon bonds go by maturity",
			"tier2_bonds 1 due=2030-01-01" + free + "; upper_tier2_bonds 2 due=2040-01-01" + free + "; notes_issued 4 due=2028-01-01" + free + "; bonds_issued 6 due=2032-01-01 repayment=zero face_value=10",
			"plain_bonds 5y=1 over=2 7y=10; notes_issued 3y=4"},
		{"A.3(c) a bond with an option goes by its next exercise", "bonds_issued 1 due=2036-01-01 option=2028-01-01" + free + "; ipdi 2 option=2030-01-01" + free, "option_bonds 3y=1 5y=2"},
		{"A.4(a)(i) a fixed deposit goes by maturity or lock-in, and past that is first",
			"term_deposits 1 due=2028-01-01" + free + "; term_deposits 2 due=2028-01-01 option=2026-08-01" + free + "; term_deposits 4 due=2028-01-01 option=2026-03-31" + free, "term_deposits 3y=1 6m=2 28d=4"},
		{"A.4(a)(ii) a floating deposit goes by its reset", "term_deposits 5 due=2028-01-01 reset=2026-06-01" + free, "floating_deposits 3m=5"},
		{"A.4(b) CDs and ICDs go by maturity", "certificates_of_deposit 1 due=2026-08-01 option=2026-01-01" + free + "; inter_corporate_deposits 2 due=2027-01-01" + free,
			"certificates_of_deposit 6m=1; inter_corporate_deposits 1y=2"},
		{"A.5(a) term money goes by maturity", "term_borrowings 1 due=2026-08-01" + free + "; call_borrowings 2", "term_borrowings 6m=1 28d=2"},
		{"A.5(b) other borrowings go by maturity or reset", "refinance 1 due=2030-01-01" + free + "; other_borrowings 2 due=2030-01-01 reset=2026-08-01" + free + "; other_sensitive_liabilities 4 due=2027-01-01" + free,
			"other_borrowings 5y=1 6m=2; other_liabilities 1y=4"},
		{"A.5(b)(ii) borrowings at the policy rate are 1-28 days", "policy_rate_borrowings 5 due=2027-01-01" + free + "; nostro_overdrafts 1", "other_borrowings 28d=6"},
		{"A.6(a) and (b) creditors and expenses are sensitive on payment", "sundry_creditors 1 due=2026-05-01; expenses_payable 2 due=2026-04-10; other_liabilities 4 due=2026-08-01; other_liabilities 8",
			"sundry_creditors 3m=1; expenses_payable 28d=2; other_liabilities 6m=4 non_sensitive=8"},
		{"A.6(c) to (e) swap adjustment, advance income and provisions are non-sensitive", "swap_adjustment 1 due=2026-05-01; advance_income 2 due=2026-05-01; provisions 4 due=2026-05-01; investment_provisions 8",
			"swap_adjustment non_sensitive=1; advance_income non_sensitive=2; provisions non_sensitive=12"},
		{"A.6(c) to (e) unless the setting says otherwise", "advance_income 2 due=2026-05-01; provisions 4; set accruals_sensitive=yes", "advance_income 3m=2; provisions non_sensitive=4"},
		{"A.6(f) interest runs for the whole life, and what is overdue is 1-28 days", "bonds_issued 100 due=2028-03-31 reset=2026-09-30 rate=8 frequency=2; interest_payable 1 due=2025-01-01",
			"floating_bonds 6m=100; interest_payable 28d=1 6m=4 1y=4 3y=8"},
		{"A.7(a) repos and rediscounted bills go by maturity", "repos 1 due=2026-04-03" + free + "; bills_rediscounted 2 due=2026-06-01", "deals_out 28d=1 3m=2"},
		{"A.7(a) and B.10 so do forex swaps and forwards",
			"fx_swap 1" + bought + "; merchant_forward 1" + sold + "; interbank_forward 1" + sold + "; overseas_forward 1" + sold + "; rbi_forward 1" + sold + "; currency_future 1" + bought + "; currency_option 1 delta=0.5" + bought,
			"deals_out 3m=202.5; USD contingent_items 3m=25; deals_in 3m=324; USD contingent_liabilities 3m=40"},
		{"A.7(b) and B.12(a) a swap is its flows, paid less received", "interest_rate_swap 100 side=pay_fixed due=2027-03-31 reset=2026-09-30 rate=7 counter_rate=6 frequency=2", "swaps 6m=0.5 1y=0.5"},
		{"A.7(b) and B.12(a) or received less paid", "interest_rate_swap 100 side=pay_fixed due=2027-03-31 rate=7 counter_rate=6 frequency=2; set other_products=net_received", "swaps 6m=-0.5 1y=-0.5"},
		{"A.7(b) and B.12(a) an FRA is its settlement", "fra 1050 side=long start=2026-06-15 due=2026-12-15 rate=8 counter_rate=10 day_count=30E/360", "fras 3m=-10"},
		{"A.7(b) and B.12(a) a currency swap is in each currency's statement", "currency_swap 1 currency=USD side=buy due=2028-03-31 counter_amount=80 rate=5 counter_rate=10 frequency=1",
			"USD other_derivatives 1y=-0.5 3y=-10.5; other_derivatives 1y=8 3y=88"},

		{"B.1, B.2 and B.3(a) are non-sensitive", "cash 1; remittances_in_transit 2; rbi_balances 4; bank_current_accounts 8",
			"cash non_sensitive=1; remittances_in_transit non_sensitive=2; rbi_balances non_sensitive=4; bank_current_accounts non_sensitive=8"},
		{"B.3(b) deposits and call money go by maturity", "bank_placements 1 due=2026-08-01" + free + "; call_lending 2; call_lending 4 due=2026-05-01" + free, "bank_placements 6m=1; call_lending 28d=2 3m=4"},
		{"B.4(a) the trading book goes by maturity or reset", "slr_securities 1 due=2030-01-01 book=hft" + free + "; slr_securities 2 due=2030-01-01 reset=2026-08-01 book=hft" + free, "investments 5y=1 6m=2"},
		{"B.4(b)(a) fixed income goes by maturity, a zero at face value, and coupons on receipt",
			"slr_securities 100 due=2028-03-31 rate=7 frequency=1; non_slr_securities 7 due=2030-01-01 repayment=zero face_value=10", "investments 3y=100 5y=10; interest_receivable 1y=7 3y=7"},
		{"B.4(b)(a) a bond that is not serviced goes as an NPA does, and stays an investment", "non_slr_securities 10 due=2027-01-01 rate=9 class=doubtful provision=4", "investments 7y=6"},
		{"B.4(b)(a) redeemable preference shares and their dividends are sensitive", "preference_shares_held 100 due=2027-06-30 rate=8 frequency=1",
			"investments 3y=100; interest_receivable 3m=8 3y=8"},
		{"41(1) a commitment's disbursal is sensitive, and its repayments reset",
			"loan_commitments 10 due=2026-04-20; undrawn_limits 2 due=2026-06-01; commitment_repayments 10 due=2036-03-31 reset=2026-07-20",
			"other_liabilities 28d=10 3m=2; commitment_repayments 6m=10"},
		{"41(1) a disbursal goes by its liquidity Behaviour", "loan_commitments 10; behave loan_commitments,liquidity,14d,30 loan_commitments,liquidity,none,70",
			"other_liabilities 28d=3"},
		{"41(1) a setting leaves disbursals out", "loan_commitments 10; behave loan_commitments,liquidity,14d,100; cash 1; set disbursals_sensitive=no", "cash non_sensitive=1"},
		{"B.4(b)(b) floating securities go by their reset", "non_slr_securities 5 due=2030-01-01 reset=2026-06-01" + free, "investments 3m=5"},
		{"B.4(b)(c) equity is non-sensitive, unless there is a plan to sell it",
			"listed_shares 1; other_shares 2; open_ended_funds 4; subsidiaries 8; venture_capital 16; security_receipts 32; assisted_equity 64; assisted_equity 5 due=2030-01-01", "investments non_sensitive=127 5y=5"},
		{"B.5(a) bills go by usance", "bills_purchased 5 due=2026-06-01", "bills_purchased 3m=5"},
		{"B.5(b)(i) a fixed loan goes by maturity, and its interest on receipt", "corporate_loans 100 due=2028-03-31 rate=9 frequency=1", "corporate_loans 3y=100; interest_receivable 1y=9 3y=9"},
		{"B.5(b)(ii) a floating loan goes by its reset, and its interest on receipt at today's rate", "term_loans 100 due=2028-03-31 reset=2026-08-01 rate=9 frequency=1", "term_loans 6m=100; interest_receivable 1y=9 3y=9"},
		{"B.6 NPAs are slotted as in Annex III", "term_loans 60 due=2032-03-31 reset=2026-05-01 frequency=1 repayment=equal_principal class=substandard provision=12; npas 5 due=2032-01-01 class=loss",
			"npas 5y=24 7y=8 10y=16 over=5"},
		{"B.7 a lease gives its whole rental", "leased_assets 210 rate=10 due=2028-03-31 frequency=1 repayment=annuity", "leased_assets 1y=121 3y=121"},
		{"B.8 and B.9(a) fixed and intangible assets are non-sensitive", "fixed_assets 1; intangible_assets 2; other_assets 4", "fixed_assets non_sensitive=1; intangible_assets non_sensitive=2; other_assets non_sensitive=4"},
		{"B.9(b) receivables are sensitive on receipt", "other_assets 1 due=2026-05-01; interest_receivable 2 due=2026-08-01; other_sensitive_assets 4 due=2027-01-01" + free,
			"other_assets 3m=1; interest_receivable 6m=2; other_sensitive_assets 1y=4"},
		{"B.10 reverse repos and rediscounted bills go by maturity", "reverse_repos 1 due=2026-04-03" + free + "; rediscounted_bills_held 2 due=2026-06-01; slr_securities 1 due=2030-01-01 repo=reverse_repo",
			"deals_in 28d=1; rediscounted_bills_held 3m=2"},
		{"B.11 repayments of commitments follow their schedule", "commitment_repayments 20 start=2028-03-31 due=2030-03-31 frequency=1 repayment=equal_principal", "commitment_repayments 3y=10 5y=10"},
		{"B.12(b) other derivatives take a bank's two legs",
			"interest_rate_future 10 side=long start=2026-06-01 due=2030-01-01; interest_rate_option 10 side=short delta=0.5 start=2026-06-01 due=2028-01-01; other_rate_derivative 1 side=long start=2026-08-01 due=2027-01-01",
			"futures 3m=10 5y=-10; options 3m=-5 3y=5; other_derivatives 6m=1 1y=-1"},
		{"other contingent flows have no line",
			"letters_of_credit 1; guarantees 1; devolvement_recoveries 1; credit_lines_given 1; credit_lines_received 1; underwriting 1; other_outflows 1; other_inflows 1; cash 1",
			"cash non_sensitive=1"},
	})
}

func TestAnAIFIsNetGapIsAllReceivedLessAllPaid(t *testing.T) {
	result := booktest.New("aifi", "term_loans 100 due=2027-03-31 rate=9 frequency=1", "bonds_issued 80 due=2027-03-31 rate=5 frequency=1",
		"interest_rate_swap 100 side=pay_fixed due=2027-03-31 reset=2026-09-30 rate=7 counter_rate=6 frequency=1").Returns(t, booktest.Only("tga"))
	// 109 received and 84 paid; the swap pays 7 and receives 6. 24 is 22.02% of 109.
	booktest.Expect(t, result, "tga/INR gap 1y=25", "tga/INR total_other_products 1y=1", "tga/INR net_gap 1y=24", "tga/INR net_gap_percent 1y=22.02")
}

// Annex III, A.6(d) and Annex IV, A.6(f).
func TestFloatingLiabilitiesCanPayForwardToForwardRates(t *testing.T) {
	const terms = " 1000 due=2027-12-31 reset=2026-12-31 rate=6 frequency=1"
	b, forward := booktest.New("aifi", "bonds_issued"+terms, "term_loans"+terms), booktest.Only("sls-inr", "tga", "as_of=2025-12-31", "floating_interest=forward")
	// 5% for one year and 7.1% for two make the second year 1.071² ÷ 1.05 − 1 = 9.242%, which is 4.242 above today's 5.
	rising := b.With("Curves", "curve,tenor,rate", "benchmark,1y,5", "benchmark,2y,7.1")
	booktest.Expect(t, rising.Returns(t, forward), "sls-inr/INR interest_payable 1y=60 3y=102.42", "tga/INR interest_payable 1y=60 3y=102.42",
		"sls-inr/INR interest_receivable 1y=60 3y=60")
	booktest.Expect(t, rising.Returns(t, booktest.Only("sls-inr", "as_of=2025-12-31")), "sls-inr/INR interest_payable 1y=60 3y=60")
	booktest.Expect(t, b.With("Curves", "curve,tenor,rate", "benchmark,1y,5").Returns(t, forward), "sls-inr/INR interest_payable 1y=60 3y=60")
	if got := booktest.Findings(b.Compute(t, forward)); got[0] != "error curve.missing D2" {
		t.Errorf("without the curve: %v", got)
	}
}
