package engine_test

import (
	"slices"
	"testing"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/booktest"
)

func TestCompareShowsWhatMoved(t *testing.T) {
	old := booktest.New("bank", "term_deposits 100 maturity_date=2026-04-20", "cash 100", "bank_current_accounts 1 currency=CHF").
		Returns(t, booktest.Only("sls-inr", "sls-fx"))
	// A fortnight on, the deposit is due within a week, and cash has fallen.
	current := booktest.New("bank", "term_deposits 110 maturity_date=2026-04-20", "cash 88").
		Returns(t, booktest.Only("sls-inr", "sls-fx", "as_of=2026-04-15", "volatile_bucket=7d"))
	c := engine.Compare(old, current)
	booktest.Expect(t, &engine.Result{Statements: c.Statements},
		"sls-inr/INR term_deposits 7d=110 30d=-100 total=10", "sls-inr/INR mismatch total=-22", "sls-fx/CHF total_inflows 1d=-10")
	if len(c.Moves) != 2 || c.Moves[0].ID != "cash" || c.Moves[0].Change.Change != "-12.00" || c.Moves[1].Label != "Deposits: Term Deposits" {
		t.Errorf("got %+v", c.Moves)
	}
	if l := c.Limits[1]; l.ID != "sls.7d" || l.Change != "20.00" || l.Before.Breached || !l.After.Breached {
		t.Errorf("got %+v", l)
	}
	if !slices.Contains(c.Assumptions, engine.Change{ID: "volatile_bucket", Label: "volatile_bucket", Before: "1d", After: "7d"}) {
		t.Errorf("got %+v", c.Assumptions)
	}
	if got := booktest.Findings(&engine.Result{Findings: c.Findings}); !slices.Equal(got, []string{"note compare.one_sided"}) {
		t.Errorf("got %v", got)
	}
	if got := engine.Compare(current, old).Findings[0].Code; got != "compare.order" {
		t.Errorf("got %s", got)
	}
}

func TestADurationHasNoChangeFromABlank(t *testing.T) {
	old := booktest.New("bank", "cash 1").Returns(t, booktest.Only("mdg"))
	current := booktest.New("bank", "term_loans 5 md=3 maturity_date=2030-03-31").Returns(t, booktest.Only("mdg"))
	cells := booktest.Cells(t, &engine.Result{Statements: engine.Compare(old, current).Statements}, "mdg/INR", "term_loans")
	if cells["md"] != "" || cells["total"] != "5.00" {
		t.Errorf("got %v", cells)
	}
}

func TestResultsThatCannotBeComparedAreRefused(t *testing.T) {
	good := func() *engine.Result { return booktest.New("bank", "cash 1").Returns(t, booktest.Only("sls-inr")) }
	edited := good()
	edited.Limits[0].Value = "1e999999999"
	for code, other := range map[string]*engine.Result{
		"compare.regimes":       booktest.New("aifi", "cash 1").Returns(t, booktest.Only("sls-inr")),
		"maturity_date.missing": booktest.New("bank", "term_deposits 1").Compute(t, booktest.Only("sls-inr")),
		"result.unreadable":     edited,
	} {
		if c := engine.Compare(good(), other); !c.Failed() || c.Findings[0].Code != code || len(c.Statements) > 0 {
			t.Errorf("got %v, want %s", c.Findings, code)
		}
	}
}
