package engine_test

import (
	"strings"
	"testing"
)

// withFunding adds a rupee curve of 4% overnight, 6% at a year and 8% from two years on.
func (b testBook) withFunding(more ...string) testBook {
	return b.with("Curves", append([]string{"curve,currency,tenor,rate", "funding,INR,1d,4", "funding,INR,1y,6", "funding,INR,2y,8"}, more...)...)
}

const (
	inAYear    = " yield=7 frequency=1 maturity_date=2027-03-31"
	inTwoYears = " yield=7 frequency=1 maturity_date=2028-03-31"
)

func TestThreeSpreadsAreWorkedTheSameInEveryRegime(t *testing.T) {
	for _, regime := range []string{"bank", "payments-bank", "aifi"} {
		for _, method := range []string{"contract", "bucket"} {
			result := newBook(regime,
				"term_loans 1000 rate=11 business_unit=Corporate"+inTwoYears,
				"cash 50",
				"term_borrowings 900 rate=5 business_unit=Treasury"+inAYear,
				"equity_capital 150",
			).withFunding().returns(t, only("duration_method="+method))
			expect(t, result,
				"transfer_pricing lending amount=28",  // 1000 × (11 − 8)% − 50 × 4%
				"transfer_pricing funding amount=15",  // 900 × (6 − 5)% + 150 × 4%
				"transfer_pricing mismatch amount=22", // 80 + 2 − 54 − 6
				"transfer_pricing nii amount=65 rupees=650000000",
				"transfer_lending term_loans balance=1000 interest=110 transfer=80 spread=30 rate=11 transfer_rate=8 spread_rate=3",
				"transfer_funding term_borrowings interest=45 transfer=54 spread=9",
				"transfer_units unit/corporate lending=30 funding=0 nii=30",
				"transfer_units unit/treasury funding=9",
				"transfer_units unit/ lending=-2 funding=6",
				"transfer_units centre nii=22",
				"transfer_units total nii=65")
		}
	}
}

func TestTransferRateMatchesWhenEachAmountReprices(t *testing.T) {
	for position, want := range map[string]string{
		"term_loans 1000 rate=10 repayment=equal_principal" + inTwoYears:          "transfer_lending term_loans interest=100 transfer_rate=7", // half at 6, half at 8
		"term_loans 1000 rate=10 repricing_date=2027-03-31" + inTwoYears:          "transfer_lending term_loans transfer_rate=6",
		"slr_securities 1000 rate=7 repo=repo" + inTwoYears:                       "transfer_lending slr_securities interest=70 transfer_rate=8",
		"slr_securities 1000 repayment=zero" + inAYear:                            "transfer_lending slr_securities interest=70 transfer_rate=6",
		"term_loans 1000 rate=12 asset_class=substandard provision=250" + inAYear: "transfer_lending npas balance=750 interest=0 transfer=60",     // in 3y, whose mid-point is 2 years
		"term_loans 1000 rate=12 yield=7 frequency=1 maturity_date=2026-03-30":    "transfer_lending term_loans interest=0 transfer_rate=4.07",    // 4 + 2 × 13 ÷ 364
		"savings_deposits 1000 rate=3 yield=7":                                    "transfer_funding savings_deposits interest=30 transfer=76.07", // 100 × 4.0714% + 900 × 8%
		"term_loans 10 currency=USD rate=6" + inAYear:                             "transfer_lending term_loans balance=800 interest=48 transfer=40",
	} {
		t.Run(position, func(t *testing.T) {
			expect(t, newBook("bank", position, "cash 1").withFunding("funding,USD,1y,5").returns(t, only()), want)
		})
	}
}

func TestLoanLentOutOfRupeesTakesTheRupeeCurve(t *testing.T) {
	result := newBook("aifi", "term_loans 10 currency=USD rupee_funded=yes rate=7"+inAYear).withFunding().returns(t, only())
	expect(t, result, "transfer_lending term_loans balance=800 interest=56 transfer=48")
}

func TestDiscountToFaceValueAccrues(t *testing.T) {
	result := newBook("aifi", "bonds_issued 100 repayment=zero face_value=108 maturity_date=2027-03-31").withFunding().returns(t, only())
	expect(t, result, "transfer_funding bonds_issued interest=8 transfer=6")
}

func TestSwapsBelongToTheCentre(t *testing.T) {
	const swap = "interest_rate_swap 1000 side=pay_fixed rate=7 repricing_date=2027-03-31" + inTwoYears
	result := newBook("bank",
		swap+" counter_rate=6", // −10
		swap+" counter_rate=6 start_date=2026-09-30",
		"currency_swap 10 currency=USD side=buy rate=5 counter_amount=800 counter_rate=7"+inTwoYears, // 40 − 56
		swap,
	).withFunding().returns(t, only())
	expect(t, result, "transfer_pricing mismatch amount=-26", "transfer_pricing lending amount=0", "transfer_pricing nii amount=-26")
	if !strings.Contains(strings.Join(found(result), ","), "warning pricing.swap") {
		t.Errorf("the swap with no floating rate was passed over in silence: %v", result.Findings)
	}
}

func TestOnlyTheParentsOwnPositionsArePriced(t *testing.T) {
	result := newBook("bank",
		"term_loans 100 rate=10"+inAYear, "term_loans 500 rate=10 entity=Child"+inAYear, "slr_securities 500 rate=10 repo=reverse_repo"+inAYear,
	).with("Buckets", "head,rate,yield,statement,1y,3y", "term_loans,10,10,rate,0,200", "term_loans,10,10,liquidity,100,100").withFunding().returns(t, only())
	expect(t, result, "transfer_lending total balance=300 interest=30 transfer=22") // 100 × 6% + 200 × 8%
}

func TestPricingIsLeftOutWhereARateOrACurveIsMissing(t *testing.T) {
	for position, want := range map[string]string{
		"term_loans 10 currency=USD rate=6" + inAYear: `no curve "funding"`,
		"term_loans 10 md=1 maturity_date=2027-03-31": "has no rate",
	} {
		result := newBook("bank", position).withFunding().returns(t, only())
		said := false
		for _, f := range result.Findings {
			said = said || (f.Code == "analysis.incomplete" && strings.Contains(f.Message, want) && strings.Contains(f.Message, "Positions!"))
		}
		if !said || hasReport(result, "transfer_pricing") {
			t.Errorf("%s: %v", position, result.Findings)
		}
	}
}
