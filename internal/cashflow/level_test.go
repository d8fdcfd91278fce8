package cashflow

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/testenv"
)

var frequencies = []int{1, 2, 3, 4, 6, Monthly, FourWeekly, Fortnightly, Weekly, Daily}

// ₹1,00,000 at 2% a quarter, with instalments of ₹42,000: 40,000 and 40,800 of principal, and then the 19,200 that is left.
func TestALevelLoanRepaysByPeriod(t *testing.T) {
	terms := Terms{Amount: 1_00_000_00, Instalment: 42_000_00, Rate: 8 * money.Percent, Maturity: day("2026-12-31"), Frequency: 4, Repayment: Annuity}
	var loan Level
	if !loan.Set(&terms, asOf) {
		t.Fatal("it is level")
	}
	periods := []Cutoff{CutoffAt(day("2026-06-29")), CutoffAt(day("2026-06-30")), CutoffAt(day("2026-12-30"))}
	for end, want := range map[string][]money.Amount{
		"2027-01-01": {0, 40_000_00, 40_800_00, 19_200_00},
		"2026-12-31": {0, 40_000_00, 40_800_00},
		"2026-09-30": {0, 40_000_00, 0},
		"2026-03-01": {0},
	} {
		if got := loan.Repaid(nil, periods, day(end)); !slices.Equal(got, want) {
			t.Errorf("before %s: got %v, want %v", end, got, want)
		}
	}
}

func TestALevelLoanAgreesWithItsListedPayments(t *testing.T) {
	level := 0
	testenv.Property(t, func(t *rapid.T) {
		asOf := asOf.AddDays(rapid.IntRange(-400, 400).Draw(t, "reporting date"))
		for range 20 {
			terms := anyAnnuity(t, asOf)
			var loan Level
			if loan.Set(&terms, asOf) {
				level++
				checkLevel(t, &loan, asOf, asOf.AddDays(rapid.IntRange(1, int(terms.Maturity-asOf)).Draw(t, "end")))
				checkLevel(t, &loan, asOf, terms.Maturity)
			}
		}
	})
	if level < 500 {
		t.Errorf("only %d loans were level", level)
	}
}

func anyAnnuity(t *rapid.T, asOf calendar.Date) Terms {
	terms := Terms{
		Amount: money.Amount(rapid.Int64Range(1, 1e11).Draw(t, "amount")), Rate: money.Rate(rapid.Int64Range(0, 3600).Draw(t, "rate")) * money.Percent / 100,
		Maturity: asOf.AddDays(rapid.IntRange(1, 9000).Draw(t, "days")), Frequency: rapid.SampledFrom(frequencies).Draw(t, "frequency"), Repayment: Annuity,
	}
	if rapid.Bool().Draw(t, "has a start") {
		terms.Start = asOf.AddDays(rapid.IntRange(-400, 100).Draw(t, "start"))
	}
	if rapid.Bool().Draw(t, "has an instalment") {
		terms.Instalment = terms.Amount / money.Amount(rapid.IntRange(1, 300).Draw(t, "parts"))
	}
	return terms
}

func checkLevel(t *rapid.T, loan *Level, asOf, end calendar.Date) {
	terms := loan.terms
	flows, err := terms.Expand(asOf, nil)
	if err != nil {
		t.Fatal(err)
	}
	var edges calendar.Edges
	var periods []Cutoff
	for _, days := range []int{1, 7, 28, 30, 31, 61, 334, 365, 1826} {
		edges, periods = append(edges, asOf.AddDays(days)), append(periods, CutoffAt(asOf.AddDays(days)))
	}
	want := make([]money.Amount, edges.Find(end-1)+1)
	for _, flow := range flows {
		if flow.Date < end {
			want[edges.Find(flow.Date)] += flow.Principal
		}
	}
	if got := loan.Repaid(nil, periods, end); !slices.Equal(got, want) {
		t.Fatalf("%+v to %s: got %v, want %v", terms, end, got, want)
	}

	const yield = 0.085
	var value, timed float64
	growth := 1 + yield/float64(terms.Frequency)
	for _, p := range terms.Payments(flows, asOf, end, nil) {
		present := p.Amount / math.Pow(growth, p.Periods)
		value, timed = value+present, timed+present*p.Periods
	}
	got := loan.Duration(asOf, end, yield)
	if summed := timed / value / float64(terms.Frequency) / growth; math.Abs(got-summed) > 1e-10 {
		t.Fatalf("%+v to %s: duration %v, and payment by payment %v", terms, end, got, summed)
	}
	if listed := terms.Duration(flows, asOf, end, yield); got != listed { // explain lists the payments, and must add up to the return
		t.Fatalf("%+v to %s: duration %v, and from the list %v", terms, end, got, listed)
	}
}

func TestPaymentsAfterADayAreCountedAsByStepping(t *testing.T) {
	for _, frequency := range frequencies {
		for anchor := day("2027-12-25"); anchor <= day("2028-05-02"); anchor++ {
			c := cycleTo(anchor, frequency)
			for d := anchor - 400; d <= anchor+400; d++ {
				if n := c.after(d); c.date(n) > d || c.date(n-1) <= d {
					t.Fatalf("%d a year to %s: %d after %s, which is not from %s to before %s", frequency, anchor, n, d, c.date(n), c.date(n-1))
				}
			}
		}
	}
}
