package statement_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/internal/booktest"
)

func TestMismatchLimits(t *testing.T) {
	const day1, day5, day10, day20 = " due=2026-04-01", " due=2026-04-05", " due=2026-04-10", " due=2026-04-20"
	for _, c := range []struct {
		name, regime, positions string
		id, want                string // the limit, the value, and any shortfall in crore
	}{
		{"5% in Day 1 is met exactly", "bank", "repos 100" + day1 + "; cash 95", "sls.1d", "5 5.00"},
		{"a paisa more breaches it, though it prints the same", "bank", "repos 100" + day1 + "; cash 94.999999999", "sls.1d", "5 5.00 0.01"},
		{"10% to 7 days is of cumulative outflows", "bank", "repos 100" + day1 + "; repos 100" + day5 + "; cash 170", "sls.7d", "10 15.00 10.00"},
		{"an earlier surplus covers a later gap", "bank", "cash 90; repos 100" + day10, "sls.14d", "15 10.00"},
		{"20% to 30 days", "payments-bank", "cash 70; repos 100" + day20, "sls.30d", "20 30.00 10.00"},
		{"a surplus is no mismatch", "bank", "cash 500; repos 100" + day1, "sls.1d", "5 0.00"},
		{"no outflows, no breach", "bank", "cash 1", "sls.1d", "5 0.00"},
		{"foreign inflows do not help", "bank", "repos 100" + day1 + "; cash 90; cash 5 currency=USD", "sls.1d", "5 10.00 5.00"},
		{"an AIFI's first bucket allows 10%", "aifi", "sundry_creditors 100" + day10 + "; cash 88", "sls.14d", "10 12.00 2.00"},
		{"an AIFI's second bucket stands alone", "aifi", "cash 500; sundry_creditors 100" + day20 + "; other_assets 80" + day20, "sls.28d", "15 20.00 5.00"},
	} {
		t.Run(c.name, func(t *testing.T) {
			result := booktest.New(c.regime, booktest.Items(c.positions)...).Returns(t, booktest.Only("sls-inr"))
			l := booktest.Limit(t, result, c.id)
			if got := strings.TrimSpace(l.Limit + " " + l.Value + " " + l.Shortfall); got != c.want || l.Breached != (l.Shortfall != "") {
				t.Errorf("got %+v, want %s", l, c.want)
			}
			if warned := slices.Contains(booktest.Findings(result), "warning limit.breached"); warned != result.Breached() {
				t.Errorf("breached is %t, with findings %v", result.Breached(), booktest.Findings(result))
			}
		})
	}
}

func TestTheShortfallIsJustEnough(t *testing.T) {
	breach := []string{"repos 123.456 due=2026-04-01", "cash 77.777"}
	// 95% of 123.456 is 117.2832, which is 39.5062 more than the cash.
	if got := booktest.Limit(t, booktest.New("bank", breach...).Returns(t, booktest.Only("sls-inr")), "sls.1d").Shortfall; got != "39.51" {
		t.Fatalf("the shortfall is %s", got)
	}
	for more, want := range map[string]bool{"39.51": false, "39.50": true} {
		if got := booktest.New("bank", append(breach, "cash "+more)...).Returns(t, booktest.Only("sls-inr")).Breached(); got != want {
			t.Errorf("with %s more, breached is %t", more, got)
		}
	}
}

func TestTheFootRowsOfALiquidityStatement(t *testing.T) {
	result := booktest.New("bank", "repos 40 due=2026-04-01", "repos 60 due=2026-04-05", "cash 50", "term_loans 50 due=2028-01-01").Returns(t, booktest.Only("sls-inr"))
	booktest.Expect(t, result,
		"sls-inr/INR cumulative_outflows 1d=40 7d=100 over=100 total=100",
		"sls-inr/INR mismatch 1d=10 7d=-60 3y=50 total=0",
		"sls-inr/INR mismatch_percent 1d=25 7d=-100 3y=0", // nil on a base of nil
		"sls-inr/INR cumulative_mismatch 1d=10 7d=-50 1y=-50 3y=0 total=0",
		"sls-inr/INR cumulative_mismatch_percent 1d=25 7d=-50 1y=-50")
}

func TestTotalsComeFromRoundedItemsSoThatTheFormAddsUp(t *testing.T) {
	result := booktest.New("bank", "cash 10.005", "bank_current_accounts 10.005", "reserves -10.005").Returns(t, booktest.Only("sls-inr"))
	booktest.Expect(t, result, "sls-inr/INR cash 1d=10.01", "sls-inr/INR total_inflows 1d=20.02", "sls-inr/INR reserves over=-10.01",
		"tie_out sls-inr/INR/total_inflows balance_sheet=200100000 difference=0 rounding=100000 printed=200200000")
}

func TestTheTieOutLeadsFromTheBookToTheForm(t *testing.T) {
	result := booktest.New("aifi", "term_loans 100 due=2027-03-31 rate=10 frequency=1 provision=4", "commitment_repayments 7 due=2030-01-01 notice_days=30",
		"other_inflows 2 due=2026-05-01", "fx_swap 1"+sold).Returns(t, booktest.Only("sls-inr"))
	// In crore: 100 + 9 − 4 − 7 + 81 + 10 is 189.
	booktest.Expect(t, result, "tie_out sls-inr/INR/total_inflows balance_sheet=1e9 off_balance_sheet=9e7 provisions=4e7 left_out=7e7 derivatives=81e7 interest=1e8 slotted=189e7 difference=0")
}

// sold is the terms of a sale of dollars.
const sold = " currency=USD side=sell due=2026-05-15 counter_amount=81"
