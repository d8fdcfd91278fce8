package cashflow_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/cashflow"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/testenv"
)

// durationOf is the textbook modified duration: Σ years × present value ÷ Σ present value ÷ (1 + yield ÷ frequency).
func durationOf(payments []cashflow.Payment, yield float64, frequency int) float64 {
	var value, timed float64
	f := float64(frequency)
	for _, p := range payments {
		present := p.Amount * math.Pow(1+yield/f, -p.Periods)
		value, timed = value+present, timed+present*p.Periods/f
	}
	return timed / value / (1 + yield/f)
}

func TestPaymentsAreWhatDurationDiscounts(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		asOf := calendar.MustParse("2026-01-01").AddDays(rapid.IntRange(0, 800).Draw(t, "as of"))
		life := rapid.IntRange(1, 9000).Draw(t, "life")
		end := asOf.AddDays(rapid.IntRange(1, life).Draw(t, "end"))
		yield := rapid.Float64Range(0, 0.2).Draw(t, "yield")
		terms := cashflow.Terms{
			Amount: 1e9, Rate: money.Rate(rapid.IntRange(0, 15).Draw(t, "rate")) * money.Percent, Maturity: asOf.AddDays(life),
			Frequency: rapid.SampledFrom([]int{1, 2, 4, 12}).Draw(t, "frequency"),
			DayCount:  cashflow.DayCount(rapid.IntRange(0, 5).Draw(t, "day count")),
			Repayment: rapid.SampledFrom([]cashflow.Repayment{cashflow.Annuity, cashflow.EqualPrincipal, cashflow.Schedule}).Draw(t, "repayment"),
		}
		if terms.Repayment == cashflow.Schedule {
			terms.Flows = []cashflow.Flow{{Date: asOf.AddDays((life + 1) / 2), Principal: 4e8}, {Date: terms.Maturity, Principal: 6e8}}
		}
		flows, err := terms.Expand(asOf, nil)
		if err != nil {
			t.Fatal(err)
		}
		got, want := durationOf(terms.Payments(flows, asOf, end, nil), yield, terms.Frequency), terms.Duration(flows, asOf, end, yield)
		if !(math.Abs(got-want) < 1e-9) {
			t.Errorf("the loan's payments have duration %v, want %v", got, want)
		}
		bond := cashflow.Bond{Settlement: asOf, Maturity: end, Coupon: terms.Rate.Fraction(), Yield: yield, Frequency: terms.Frequency, DayCount: terms.DayCount}
		if got, want := durationOf(bond.Payments(nil), yield, bond.Frequency), bond.ModifiedDuration(); !(math.Abs(got-want) < 1e-9) {
			t.Errorf("the bond's payments have duration %v, want %v", got, want)
		}
	})
}
