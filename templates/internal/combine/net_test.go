package combine

import (
	"testing"

	"github.com/rbialm/rbialm/internal/booktest"
)

func TestTheNetRowsOfADynamicStatementAreNettedAgain(t *testing.T) {
	t.Parallel()
	branch := func(name, position, plan string) *filing {
		return file(t, name, booktest.New("nbfc", "cash 100", position).With("Plan", "head,period,amount,tenure,rate,repayment", plan+",bullet"), "stdl")
	}
	// In the first week Pune repays deposits of 30 and Surat raises 50. In the second they repay 9 and raise 4.
	pune := branch("Pune", "term_deposits 30 due=2026-04-03 rate=0", "term_deposits,14d,4,24m,0")
	surat := branch("Surat", "term_deposits 9 due=2026-04-10 rate=0", "term_deposits,7d,50,24m,0")
	add(t, "regime=nbfc", pune, surat).finds().has("stdl/INR deposits_rise 7d=20 14d=0 total=20", "stdl/INR deposits_fall 7d=0 14d=5 total=5",
		"stdl/INR total_outflows 7d=0 14d=5", "stdl/INR mismatch 7d=220 14d=-5")
	// Kochi's loans fall by 25, which is among its other inflows, while Agra lends 40.
	kochi := branch("Kochi", "term_loans 25 due=2026-04-03 rate=0", "term_deposits,3m,1,24m,0")
	agra := branch("Agra", "fixed_assets 1", "term_loans,7d,40,24m,0")
	add(t, "regime=nbfc", kochi, agra).finds("warning combine.not_netted").has("stdl/INR mismatch 7d=185")
}
