package cashflow

import (
	"math"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/testenv"
)

// Each is ₹1,200 at 12%, which is 1% a month.
func TestContractsAsLendersWriteThem(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*Terms)
		want   []Flow
	}{
		"maturity is off the cycle, 15 days into a 30-day period": {
			func(t *Terms) { t.Anchor, t.Maturity, t.Instalment = day("2026-05-05"), day("2026-06-20"), 312_00 },
			[]Flow{{day("2026-04-05"), 300_00, 12_00}, {day("2026-05-05"), 303_00, 9_00}, {day("2026-06-05"), 306_03, 5_97}, {day("2026-06-20"), 290_97, 1_45}}},
		"a moratorium whose interest is paid": {
			func(t *Terms) { t.Repayment, t.Moratorium = EqualPrincipal, day("2026-04-30") },
			[]Flow{{day("2026-04-30"), 0, 12_00}, {day("2026-05-31"), 600_00, 12_00}, {day("2026-06-30"), 600_00, 6_00}}},
		"a moratorium whose interest is capitalised: 1,212 in two parts, of which 12 is interest": {
			func(t *Terms) { t.Repayment, t.Moratorium, t.Deferred = EqualPrincipal, day("2026-04-30"), Capitalised },
			[]Flow{{day("2026-05-31"), 600_00, 6_00 + 12_12}, {day("2026-06-30"), 600_00, 6_00 + 6_06}}},
		"two months of simple interest are 24, not 24.12": {
			func(t *Terms) { t.Repayment, t.Moratorium, t.Deferred = Bullet, day("2026-05-31"), AddedAtEnd },
			[]Flow{{day("2026-06-30"), 1200_00, 24_00 + 12_24}}},
		"a balloon comes on top of equal parts": {
			func(t *Terms) { t.Repayment, t.Balloon = EqualPrincipal, 300_00 },
			[]Flow{{day("2026-04-30"), 300_00, 12_00}, {day("2026-05-31"), 300_00, 9_00}, {day("2026-06-30"), 600_00, 6_00}}},
		"a flat rate is on the sum first lent": {
			func(t *Terms) { t.Repayment, t.Original = Flat, 2000_00 },
			[]Flow{{day("2026-04-30"), 400_00, 20_00}, {day("2026-05-31"), 400_00, 20_00}, {day("2026-06-30"), 400_00, 20_00}}},
		"an instalment below the interest leaves the rest for maturity": {
			func(t *Terms) { t.Instalment = 10_00 },
			[]Flow{{day("2026-04-30"), 0, 10_00}, {day("2026-05-31"), 0, 10_00}, {day("2026-06-30"), 1200_00, 16_00}}},
		"73 days of simple interest are a fifth of a year's": {
			func(t *Terms) { t.Repayment, t.Start, t.Maturity = Simple, day("2026-03-01"), day("2026-05-13") },
			[]Flow{{day("2026-05-13"), 1200_00, 28_80}}},
		"fortnights at 13% earn half a per cent": {
			func(t *Terms) {
				t.Repayment, t.Frequency, t.Rate, t.Maturity = EqualPrincipal, Fortnightly, 13*money.Percent, day("2026-04-20")
			},
			[]Flow{{day("2026-04-06"), 600_00, 6_00}, {day("2026-04-20"), 600_00, 3_00}}},
	} {
		terms := Terms{Amount: 1200_00, Rate: 12 * money.Percent, Maturity: day("2026-06-30"), Frequency: Monthly, Repayment: Annuity}
		c.change(&terms)
		if diff := cmp.Diff(c.want, expand(t, terms)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestWeekendsRollAsTheConventionSays(t *testing.T) {
	saturday := day("2026-05-30")
	if weekday := saturday.Weekday(); weekday != time.Date(2026, 5, 30, 0, 0, 0, 0, time.UTC).Weekday() {
		t.Fatal(weekday)
	}
	for roll, want := range map[Roll]string{NoRoll: "2026-05-30", Following: "2026-06-01", ModifiedFollowing: "2026-05-29", Preceding: "2026-05-29"} {
		if got := roll.Apply(saturday); got != day(want) {
			t.Errorf("roll %d gives %s, want %s", roll, got, want)
		}
	}
}

// ₹10,00,000 at 12% over 36 months pays PMT(1%, 36, 1000000) = 33,214.31.
func TestAnInstalmentThatDoesNotFitHasItsLikelyCause(t *testing.T) {
	for want, change := range map[Misfit]func(*Terms){
		Fits:              func(t *Terms) { t.Instalment = 33_500_00 },
		OriginalAmount:    func(t *Terms) { t.Start, t.Maturity = day("2024-03-31"), day("2027-03-31") },
		FlatRate:          func(t *Terms) { t.Instalment = 27_777_78 + 10_000_00 },
		PrincipalAlone:    func(t *Terms) { t.Instalment = 27_777_78 },
		WithInterest:      func(t *Terms) { t.Repayment = EqualPrincipal },
		OtherFrequency:    func(t *Terms) { t.Frequency = 4 },
		MonthlyRate:       func(t *Terms) { t.Rate = money.Percent },
		OtherUnit:         func(t *Terms) { t.Amount = 10_00 },
		NextDueAsMaturity: func(t *Terms) { t.Maturity = day("2026-04-05") },
		EndsWithLumpSum:   func(t *Terms) { t.Instalment = 23_928_59 },
		EndsEarly:         func(t *Terms) { t.Instalment = 60_000_00 },
	} {
		terms := Terms{Amount: 10_00_000_00, Rate: 12 * money.Percent, Instalment: 33_214_31, Maturity: day("2029-03-31"), Frequency: Monthly, Repayment: Annuity}
		if change(&terms); terms.Fit(asOf) != want {
			t.Errorf("%+v gives cause %d, want %d", terms, terms.Fit(asOf), want)
		}
	}
}

func drawWritten(t *rapid.T) Terms {
	date := func(first, last int) calendar.Date {
		if rapid.Bool().Draw(t, "given") {
			return asOf.AddDays(rapid.IntRange(first, last).Draw(t, "days"))
		}
		return 0
	}
	days := rapid.IntRange(1, 3000).Draw(t, "to maturity")
	terms := Terms{
		Amount: money.Amount(rapid.Int64Range(1, 1e13).Draw(t, "paise")), Rate: money.Rate(rapid.IntRange(0, 3600).Draw(t, "bp")) * money.Percent / 100,
		Maturity: asOf.AddDays(days), Start: date(-900, days), FirstInstalment: date(-900, days), Moratorium: date(-90, days+90), AmortisedTo: date(1, 3500),
		Frequency: rapid.SampledFrom([]int{1, 2, 4, Monthly, FourWeekly, Fortnightly, Weekly, Daily}).Draw(t, "frequency"),
		Repayment: rapid.SampledFrom([]Repayment{Bullet, Annuity, EqualPrincipal, Flat, Simple, Recurring}).Draw(t, "repayment"),
		DayCount:  DayCount(rapid.IntRange(0, 5).Draw(t, "count")), Deferred: MoratoriumInterest(rapid.IntRange(0, 2).Draw(t, "deferred")),
		Roll: Roll(rapid.IntRange(0, 3).Draw(t, "roll")), LongLast: rapid.Bool().Draw(t, "long"),
	}
	terms.Anchor = terms.FirstInstalment
	terms.Balloon = terms.Amount / 4 * money.Amount(rapid.IntRange(0, 4).Draw(t, "balloon"))
	terms.Instalment = terms.Amount / 100 * money.Amount(rapid.IntRange(0, 9).Draw(t, "instalment"))
	return terms
}

func TestAnyWrittenContractRepaysItsAmountInOrder(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		for range 10 {
			terms := drawWritten(t)
			flows, err := terms.Expand(asOf, nil)
			if err != nil || principalOf(flows) != terms.Amount {
				t.Fatalf("%v: principal %s of %s", err, principalOf(flows), terms.Amount)
			}
			previous := asOf
			for _, flow := range flows {
				deferred := flow.Date < terms.Maturity && (flow.Date <= terms.Roll.Apply(terms.Moratorium) || flow.Date < terms.Roll.Apply(terms.FirstInstalment))
				if flow.Date <= previous || flow.Date > terms.Maturity || min(flow.Principal, flow.Interest) < 0 || (deferred && flow.Principal != 0) {
					t.Fatalf("%+v after %s", flow, previous)
				}
				previous = flow.Date
			}
			terms.Fit(asOf)
			if terms.Repayment.Amortises() {
				checkDuration(t, terms, flows)
			}
		}
	})
}

// checkDuration holds the duration against the slope of the price, and against the contract's own length.
func checkDuration(t *rapid.T, terms Terms, flows []Flow) {
	const yield, step = 0.08, 1e-6
	price := func(yield float64) (sum float64) {
		for _, p := range terms.Payments(flows, asOf, terms.Maturity, nil) {
			sum += p.Amount / math.Pow(1+yield/float64(terms.Frequency), p.Periods)
		}
		return sum
	}
	got, slope := terms.Duration(flows, asOf, terms.Maturity, yield), (price(yield-step)-price(yield+step))/(2*step)/price(yield)
	if years := float64(terms.Maturity-asOf) / 360; !(math.Abs(got-slope) < 1e-5) || got > years+0.02 {
		t.Fatalf("duration %v, slope %v, over %v years", got, slope, years)
	}
}
