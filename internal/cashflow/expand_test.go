package cashflow

import (
	"errors"
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/testenv"
)

var (
	day  = calendar.MustParse
	asOf = day("2026-03-31")
)

func expand(t *testing.T, terms Terms) []Flow {
	t.Helper()
	flows, err := terms.Expand(asOf, nil)
	if err != nil {
		t.Fatal(err)
	}
	return flows
}

// PMT(10.5%/12, 36, 500000) is 16,251.22. Rounding each month's interest leaves 8 paise for the last.
func TestAnnuityOfFiveLakh(t *testing.T) {
	flows := expand(t, Terms{Amount: 5_00_000_00, Rate: 1050 * money.Percent / 100, Maturity: day("2029-03-31"), Frequency: 12, Repayment: Annuity})
	first, last := flows[0], flows[len(flows)-1]
	if len(flows) != 36 || first != (Flow{day("2026-04-30"), 16_251_22 - 4_375_00, 4_375_00}) || last.Principal+last.Interest != 16_251_30 {
		t.Errorf("%d payments, from %v to %v", len(flows), first, last)
	}
}

func TestSchedules(t *testing.T) {
	lakh := func(change func(*Terms)) Terms {
		terms := Terms{Amount: 1_00_000_00, Rate: 8 * money.Percent, Maturity: day("2026-12-31"), Frequency: 4}
		change(&terms)
		return terms
	}
	june, september, december := day("2026-06-30"), day("2026-09-30"), day("2026-12-31")
	for _, c := range []struct {
		name  string
		terms Terms
		want  []Flow
	}{
		{"a bullet pays 2% a quarter", lakh(func(*Terms) {}), []Flow{{june, 0, 2_000_00}, {september, 0, 2_000_00}, {december, 1_00_000_00, 2_000_00}}},
		{"the last of equal parts clears the balance", lakh(func(t *Terms) { t.Repayment = EqualPrincipal }),
			[]Flow{{june, 33_333_33, 2_000_00}, {september, 33_333_33, 1_333_33}, {december, 33_333_34, 666_67}}},
		{"a large stated instalment repays early", lakh(func(t *Terms) { t.Repayment, t.Instalment = Annuity, 62_000_00 }),
			[]Flow{{june, 60_000_00, 2_000_00}, {september, 40_000_00, 800_00}}},
		{"cumulative interest is 1.02³ − 1", lakh(func(t *Terms) { t.Repayment = Cumulative }), []Flow{{december, 1_00_000_00, 6_120_80}}},
		{"a zero pays no interest", lakh(func(t *Terms) { t.Repayment = Zero }), []Flow{{december, 1_00_000_00, 0}}},
		{"actual/365 counts 91, 92 and 92 days", lakh(func(t *Terms) { t.DayCount = Actual365 }),
			[]Flow{{june, 0, 1_994_52}, {september, 0, 2_016_44}, {december, 1_00_000_00, 2_016_44}}},
		{"a late start earns 46 of the period's 92 days", lakh(func(t *Terms) { t.Start = day("2026-08-15") }),
			[]Flow{{september, 0, 1_000_00}, {december, 1_00_000_00, 2_000_00}}},
		{"a matured contract earns nothing more", lakh(func(t *Terms) { t.Maturity = asOf }), []Flow{{asOf, 1_00_000_00, 0}}},
		{"each date is counted from maturity, not from the one after it", lakh(func(t *Terms) { t.Maturity, t.Frequency = day("2027-08-30"), 2 }),
			[]Flow{{day("2026-08-30"), 0, 4_000_00}, {day("2027-02-28"), 0, 4_000_00}, {day("2027-08-30"), 1_00_000_00, 4_000_00}}},
		{"a list of principal earns on its balance: 73 days on all, then 146 on half", lakh(func(t *Terms) {
			t.Repayment, t.Flows = Schedule, []Flow{{asOf + 73, 50_000_00, 0}, {asOf + 219, 50_000_00, 0}}
		}), []Flow{{asOf + 73, 50_000_00, 1_600_00}, {asOf + 219, 50_000_00, 1_600_00}}},
	} {
		if diff := cmp.Diff(c.want, expand(t, c.terms)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", c.name, diff)
		}
	}
}

func TestContractsWithoutASchedule(t *testing.T) {
	for want, terms := range map[error]Terms{
		ErrTooManyPayments: {Amount: 100, Maturity: day("9999-12-31"), Frequency: 12, Repayment: Annuity},
		ErrTooLarge:        {Amount: money.Max, Rate: 12 * money.Percent, Maturity: day("2030-03-31"), Frequency: 4, Repayment: Cumulative},
	} {
		if _, err := terms.Expand(asOf, nil); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestAnEarlyEndPaysAccruedInterest(t *testing.T) {
	terms := Terms{Amount: 1_00_000_00, Rate: 8 * money.Percent, Maturity: day("2026-12-31"), Frequency: 4}
	kept, rest := terms.Until(expand(t, terms), asOf, day("2026-08-15")) // 46 of 92 days
	if len(kept) != 1 || rest != (Flow{day("2026-08-15"), 1_00_000_00, 1_000_00}) {
		t.Errorf("kept %v, then %v", kept, rest)
	}
}

var contracts = rapid.Custom(func(t *rapid.T) Terms {
	return Terms{
		Amount:    money.Amount(rapid.Int64Range(1, 1e15).Draw(t, "amount")),
		Rate:      money.Rate(rapid.Int64Range(0, 3000).Draw(t, "rate")) * money.Percent / 100,
		Maturity:  asOf.AddDays(rapid.IntRange(1, 11000).Draw(t, "days")),
		Frequency: rapid.SampledFrom([]int{1, 2, 3, 4, 6, 12}).Draw(t, "frequency"),
		Repayment: rapid.SampledFrom([]Repayment{Bullet, Annuity, EqualPrincipal}).Draw(t, "repayment"),
	}
})

func TestPrincipalIsRepaidAndInterestIsExact(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		terms := contracts.Draw(t, "terms")
		flows, err := terms.Expand(asOf, nil)
		balance, previous := terms.Amount, asOf
		for _, flow := range flows {
			want := balance.Decimal().Mul(terms.Rate.Decimal()).DivRound(decimal.NewFromInt(int64(100*terms.Frequency)), 2)
			if !flow.Interest.Decimal().Equal(want) || flow.Principal < 0 || flow.Date <= previous {
				t.Fatalf("on a balance of %s: %v, want interest of %s", balance, flow, want)
			}
			balance, previous = balance-flow.Principal, flow.Date
		}
		if err != nil || balance != 0 {
			t.Fatalf("%s is left; %v", balance, err)
		}
	})
}

// Modified duration is −P′/P, so a small move in the yield measures it without the formula.
func TestDurationIsTheSlopeOfPresentValue(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		terms := contracts.Draw(t, "terms")
		end := min(terms.Maturity, asOf.AddDays(rapid.IntRange(1, 11000).Draw(t, "end")))
		yield, f := rapid.Float64Range(0, 0.2).Draw(t, "yield"), float64(terms.Frequency)
		flows, _ := terms.Expand(asOf, nil)
		kept, rest := terms.Until(flows, asOf, end)
		previous, next, _ := Bond{Settlement: asOf, Maturity: terms.Maturity, Frequency: terms.Frequency}.Coupons()
		gone := float64(Thirty360E.days(previous, asOf)) * f / 360
		if len(kept) > 0 && rest.Principal != 0 {
			previous, next = kept[len(kept)-1].Date, flows[len(kept)].Date
		}
		value := func(y float64) float64 {
			total := float64(rest.Principal+rest.Interest) / math.Pow(1+y/f, float64(len(kept))-gone+float64(end-previous)/float64(next-previous))
			for k, flow := range kept {
				total += float64(flow.Principal+flow.Interest) / math.Pow(1+y/f, float64(k+1)-gone)
			}
			return total
		}
		want := (value(yield-1e-6) - value(yield+1e-6)) / 2e-6 / value(yield)
		if got := terms.Duration(flows, asOf, end, yield); math.Abs(got-want) > 1e-6 {
			t.Fatalf("duration %v, slope %v", got, want)
		}
	})
}

func TestAListedScheduleIsTimedByItsDates(t *testing.T) {
	terms := Terms{Amount: 200, Frequency: 1, Repayment: Schedule, Flows: []Flow{{day("2027-03-31"), 100, 10}, {day("2028-03-31"), 100, 21}}}
	// At 10%, both payments are worth 100, so the mean time is 1.5 years.
	if got := terms.Duration(terms.Flows, asOf, day("2028-03-31"), 0.10); math.Abs(got-1.5/1.1) > 1e-12 {
		t.Errorf("got %v, want 1.5 ÷ 1.1", got)
	}
}

func TestInstalmentsAllocateNothing(t *testing.T) {
	asOf := calendar.MustParse("2026-03-31")
	loan := Terms{Amount: 50_00_000_00, Rate: 9 * money.Percent, Maturity: asOf.AddMonths(240), Frequency: 12, Repayment: Annuity}
	flows := make([]Flow, 240)
	allocations := testing.AllocsPerRun(10, func() {
		flows, _ = loan.Expand(asOf, flows)
		loan.Duration(flows, asOf, loan.Maturity, 0.09)
	})
	if allocations > 0 || len(flows) != 240 {
		t.Errorf("%v allocations for %d instalments", allocations, len(flows))
	}
}
