package scenario_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/internal/booktest"
)

func TestParallelShockIsWorkedTheSameInEveryRegime(t *testing.T) {
	for _, regime := range []string{"bank", "payments-bank", "aifi"} {
		t.Run(regime, func(t *testing.T) {
			result := booktest.BondAndDeposit(regime).WithScenarios().Returns(t, booktest.ToThePaisa)
			// The 900 reprices in the 3 to 6 months bucket. An AIFI's interest payments, though in its gaps, do not reprice.
			nii := -900 * 0.02 * (1 - (4.0/12 + 15.0/365))
			booktest.Near(t, result, "rate_scenarios", "up_200", "nii", nii, 1e-8)
			booktest.Near(t, result, "rate_scenarios", "up_200", "nii_percent", 100*nii/(1000*0.10-900*0.05), 0.005)
			booktest.Near(t, result, "rate_scenarios", "up_200", "nim", 10_000*nii/1000, 0.005)

			bondMD, depositMD := (100/1.1+2*1100/1.21)/1000/1.1, 0.5/1.025
			booktest.Near(t, result, "rate_scenarios", "up_200", "mve_duration", -0.02*(1000*bondMD-900*depositMD), 1e-8)
			up := (100/1.12 + 1100/1.12/1.12 - 1000) - (922.5/1.035 - 900)
			down := (100/1.08 + 1100/1.08/1.08 - 1000) - (922.5/1.015 - 900)
			booktest.Near(t, result, "rate_scenarios", "up_200", "mve_full", up, 1e-8)
			booktest.Near(t, result, "rate_scenarios", "down_200", "mve_full", down, 1e-8)
			booktest.Near(t, result, "rate_scenarios", "down_200", "mve_full_percent", down, 0.005) // net worth is 100
		})
	}
}

func TestBucketShockMovesOnlyThePaymentsInIt(t *testing.T) {
	result := booktest.BondAndDeposit("bank").WithScenarios("first coupon,100,1y", "long,100,over 1 year", "both,100,up to 1y", "both,100,over 1y").Returns(t, booktest.ToThePaisa)
	booktest.Near(t, result, "rate_scenarios", "first_coupon", "mve_full", 100/1.11-100/1.1, 1e-8)
	booktest.Near(t, result, "rate_scenarios", "first_coupon", "mve_duration", -0.01*100/1.1/1.1, 1e-8)
	booktest.Near(t, result, "rate_scenarios", "long", "mve_full", 1100/1.11/1.11-1100/1.21, 1e-8)
	booktest.Expect(t, result, "rate_scenarios first_coupon nii=0", "rate_scenarios long nii=0", "rate_shocks long/shock 3y=100 over=100")
	for _, column := range []string{"nii", "mve_duration", "mve_full"} {
		booktest.Near(t, result, "rate_scenarios", "both", column, booktest.Figure(t, result, "rate_scenarios", "up_100", column).InexactFloat64(), 0)
	}
}

func TestShocksCanBeTypedAcrossTheBuckets(t *testing.T) {
	b := booktest.BondAndDeposit("bank").With("Scenarios", "Scenario name,Shock (bps),1 to 28 days,6m,1y,3y", "Twist,,300,200,-,-100", "Flat,50,-,-,-,-")
	result := b.Returns(t, booktest.ToThePaisa)
	booktest.Near(t, result, "rate_scenarios", "twist", "mve_full", (1100/1.09/1.09-1100/1.21)-(922.5/1.035-900), 1e-8)
	booktest.Expect(t, result, "rate_shocks twist/shock 28d=300 6m=200 3y=-100", "rate_shocks flat/shock 28d=50 over=50")
}

// Paragraph 261 of the Commercial Banks ALM Directions gets −250.77 from a gap rounded to 0.687. Unrounded, it is −2% × (18,251 × 1.96 − 18,590 × 1.25).
func TestRBIsIllustrationIsRepeatedByDuration(t *testing.T) {
	b := booktest.New("bank", "term_loans 18251 md=1.96 maturity_date=2028-03-31", "term_deposits 18590 md=1.25 maturity_date=2028-03-31")
	booktest.Expect(t, b.WithScenarios().Returns(t, booktest.Only("net_worth=1350")), "rate_scenarios up_200 mve_duration=-250.69 mve_duration_percent=-18.57")
}

func TestBasisShockAddsToTheGeneralOneForItsHeadAlone(t *testing.T) {
	result := booktest.BondAndDeposit("bank").WithScenarios("Basis,100", "basis,+50 bp,,term_borrowings").Returns(t, booktest.Only("decimals=9", "ear_method=cumulative"))
	booktest.Expect(t, result, "rate_scenarios basis nii=-13.5") // 900 × 1.5% for the whole year
	booktest.Near(t, result, "rate_scenarios", "basis", "mve_full", (100/1.11+1100/1.11/1.11-1000)-(922.5/1.0325-900), 1e-8)
}

func TestInstalmentsAreRevaluedOneByOne(t *testing.T) {
	// 1,000 at 10% in two equal parts pays 600 and 550. If it resets after a year, it is worth 1,100 then.
	const loan = "term_loans 1000 rate=10 yield=10 frequency=1 repayment=equal_principal maturity_date=2028-03-31"
	result := booktest.New("bank", loan).WithScenarios().Returns(t, booktest.ToThePaisa)
	booktest.Near(t, result, "rate_scenarios", "up_300", "mve_full", 600/1.13+550/1.13/1.13-1000, 1e-8)
	booktest.Near(t, result, "rate_scenarios", "up_300", "nii", 500*0.03*0.25, 1e-8)
	result = booktest.New("bank", loan+" repricing_date=2027-03-31").WithScenarios().Returns(t, booktest.ToThePaisa)
	booktest.Near(t, result, "rate_scenarios", "up_300", "mve_full", 1100/1.13-1000, 1e-8)
}

func TestSwapThatPaysFixedHedgesTheBond(t *testing.T) {
	for _, regime := range []string{"bank", "aifi"} {
		result := booktest.New(regime,
			"slr_securities 1000 rate=10 yield=10 frequency=1 maturity_date=2028-03-31",
			"interest_rate_swap 1000 side=pay_fixed rate=10 yield=10 counter_rate=9 frequency=1 maturity_date=2028-03-31 repricing_date=2027-03-31",
		).WithScenarios().Returns(t, booktest.ToThePaisa)
		// What is left is the floating leg, which resets in a year.
		booktest.Near(t, result, "rate_scenarios", "up_100", "mve_full", 1100/1.11-1000, 1e-8)
		booktest.Near(t, result, "rate_scenarios", "up_100", "nii", 1000*0.01*0.25, 1e-8)
	}
}

func TestShockForOneCurrencyIsShownInRupees(t *testing.T) {
	result := booktest.New("bank",
		"term_loans 10 currency=USD rate=5 yield=5 frequency=1 maturity_date=2027-03-31",
		"term_loans 700 rate=9 yield=9 frequency=1 maturity_date=2027-03-31",
	).WithScenarios("dollar,1%,,,USD").Returns(t, booktest.ToThePaisa)
	booktest.Near(t, result, "rate_scenarios", "dollar", "mve_full", 80*(10.5/1.06-10), 1e-8)
	booktest.Expect(t, result, "rate_scenarios dollar nii=2") // 10 × 80 × 1% × a quarter
}

func TestDurationFromTheBookIsRevaluedAsOnePayment(t *testing.T) {
	result := booktest.New("bank", "slr_securities 1000 rate=8 yield=8 md=5 maturity_date=2033-03-31").WithScenarios().Returns(t, booktest.ToThePaisa)
	booktest.Expect(t, result, "rate_scenarios up_200 mve_duration=-100")
	// It is 5 × 1.04 years away, which is 10.4 half-years.
	booktest.Near(t, result, "rate_scenarios", "up_200", "mve_full", 1000*(math.Pow(1.04/1.05, 10.4)-1), 1e-8)
}

func TestCoreDepositsLeavingEarlyEqualSlottingThemEarly(t *testing.T) {
	for _, method := range []string{"contract", "bucket"} {
		b := booktest.New("bank", "savings_deposits 1000 rate=3 yield=6", "current_deposits 400 yield=6", "cash 1400")
		opts := booktest.Only("decimals=9", "duration_method="+method)
		got := b.WithScenarios("run,200", "run,,28d,,,30", "run,,6m,savings_deposits,,70").Returns(t, opts)
		// Savings: 10 + 30% of 90 in the first bucket, and the other 63 in 6m. Current: 15 + 30% of 85, and the rest stays.
		want := b.WithScenarios().With("Behaviour", "head,statement,bucket,percent",
			"savings_deposits,rate,28d,37", "savings_deposits,rate,6m,63", "current_deposits,rate,28d,40.5", "current_deposits,rate,3y,59.5").Returns(t, opts)
		for _, column := range []string{"nii", "mve_duration", "mve_full"} {
			booktest.Near(t, got, "rate_scenarios", "run", column, booktest.Figure(t, want, "rate_scenarios", "up_200", column).InexactFloat64(), 1e-8)
		}
		booktest.Near(t, got, "rate_scenarios", "run", "nii", -0.02*((370+162)*(1-14.0/365)+630*(1-4.0/12-15.0/365)), 1e-8)
	}
}

func TestBucketedAmountsAreBondsThatEndAtTheMidpoint(t *testing.T) {
	b := booktest.New("bank").With("Buckets", "head,rate,yield,statement,6m,3y", "term_loans,8,8,rate,0,1000", "term_loans,8,8,liquidity,500,500").WithScenarios()
	result := b.Returns(t, booktest.ToThePaisa)
	// Two years, at 4 a half-year, discounted at 5.
	booktest.Near(t, result, "rate_scenarios", "up_200", "mve_full", 40/1.05+40/1.1025+40/1.157625+1040/1.21550625-1000, 1e-8)
}

func TestScenariosShowIncomeAloneWhereDurationsCannotBeHad(t *testing.T) {
	result := booktest.New("aifi", "term_loans 1000 rate=9 frequency=1 maturity_date=2027-03-31").WithScenarios().Returns(t, booktest.Only())
	booktest.Expect(t, result, "rate_scenarios up_100 nii=2.5")
	booktest.MustFind(t, result, "warning analysis.incomplete")
	if cells := booktest.Cells(t, result, "rate_scenarios", "up_100"); cells["mve_full"] != "" {
		t.Errorf("a loan with no yield was revalued: %v", cells)
	}
}

func TestScenariosAreLeftOutWithoutAnExchangeRate(t *testing.T) {
	result := booktest.New("aifi", "term_loans 10 currency=JPY rate=2 yield=2 frequency=1 maturity_date=2027-03-31").WithScenarios().Returns(t, booktest.Only())
	if booktest.MustFind(t, result, "warning analysis.incomplete"); booktest.HasReport(result, "rate_scenarios") {
		t.Error("the yen was counted as nothing")
	}
}

func TestFaultyScenariosNameTheirCell(t *testing.T) {
	for rows, want := range map[string]string{
		"a,100,2y":                        "error scenario.bucket C2",
		"a":                               "error scenario.row A2",
		"a,100,28d,,,50":                  "error scenario.row F2",
		"a,,,,,50":                        "error scenario.bucket F2",
		"a,,28d,term_loans,,50":           "error scenario.head F2",
		"a,100,,guarantees":               "error scenario.head D2",
		"a,100,,no such head":             "error head.unknown D2",
		"a,,28d,,,60;a,,6m,,,50":          "error scenario.sum F3",
		"a,100;A,200":                     "error scenario.repeated A3",
		"a,2500":                          "error value.range B2",
		"a,lots":                          "error number.unreadable B2",
		"a,2":                             "warning scenario.small B2",
		"a,,28d,savings_deposits,USD,150": "error value.range F2",
	} {
		t.Run(rows, func(t *testing.T) {
			booktest.MustFind(t, booktest.BondAndDeposit("bank").WithScenarios(strings.Split(rows, ";")...).Compute(t, booktest.Only()), want)
		})
	}
	var many []string
	for i := range 51 {
		many = append(many, fmt.Sprintf("s%d,100", i))
	}
	booktest.MustFind(t, booktest.BondAndDeposit("bank").WithScenarios(many...).Compute(t, booktest.Only()), "error scenario.too_many A52")
}

func TestShockThatBreaksTheDiscountingIsRefused(t *testing.T) {
	b := booktest.New("bank", "slr_securities 1 repayment=zero yield=1 frequency=1 maturity_date=2096-03-31")
	booktest.MustFind(t, b.WithScenarios("fall,-2000").Compute(t, booktest.Only()), "error scenario.unsound F2") // (1.01 ÷ 0.81)⁷⁰ is five million
}
