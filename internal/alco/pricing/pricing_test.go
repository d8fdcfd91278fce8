package pricing_test

import (
	"strings"
	"testing"

	"github.com/rbialm/rbialm/internal/booktest"
)

const (
	inAYear    = " yield=7 frequency=1 maturity_date=2027-03-31"
	inTwoYears = " yield=7 frequency=1 maturity_date=2028-03-31"
)

func TestThreeSpreadsAreWorkedTheSameInEveryRegime(t *testing.T) {
	for _, regime := range []string{"bank", "payments-bank", "aifi"} {
		for _, method := range []string{"contract", "bucket"} {
			result := booktest.New(regime,
				"term_loans 1000 rate=11 business_unit=Corporate"+inTwoYears,
				"cash 50",
				"term_borrowings 900 rate=5 business_unit=Treasury"+inAYear,
				"equity_capital 150",
			).WithFunding().Returns(t, booktest.Only("duration_method="+method))
			booktest.Expect(t, result,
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
			booktest.Expect(t, booktest.New("bank", position, "cash 1").WithFunding("funding,USD,1y,5").Returns(t, booktest.Only()), want)
		})
	}
}

func TestLoanLentOutOfRupeesTakesTheRupeeCurve(t *testing.T) {
	result := booktest.New("aifi", "term_loans 10 currency=USD rupee_funded=yes rate=7"+inAYear).WithFunding().Returns(t, booktest.Only())
	booktest.Expect(t, result, "transfer_lending term_loans balance=800 interest=56 transfer=48")
}

func TestDiscountToFaceValueAccrues(t *testing.T) {
	result := booktest.New("aifi", "bonds_issued 100 repayment=zero face_value=108 maturity_date=2027-03-31").WithFunding().Returns(t, booktest.Only())
	booktest.Expect(t, result, "transfer_funding bonds_issued interest=8 transfer=6")
}

func TestSwapsBelongToTheCentre(t *testing.T) {
	const swap = "interest_rate_swap 1000 side=pay_fixed rate=7 repricing_date=2027-03-31" + inTwoYears
	result := booktest.New("bank",
		swap+" counter_rate=6", // −10
		swap+" counter_rate=6 start_date=2026-09-30",
		"currency_swap 10 currency=USD side=buy rate=5 counter_amount=800 counter_rate=7"+inTwoYears, // 40 − 56
		swap,
	).WithFunding().Returns(t, booktest.Only())
	booktest.Expect(t, result, "transfer_pricing mismatch amount=-26", "transfer_pricing lending amount=0", "transfer_pricing nii amount=-26")
	if !strings.Contains(strings.Join(booktest.Findings(result), ","), "warning pricing.swap") {
		t.Errorf("the swap with no floating rate was passed over in silence: %v", result.Findings)
	}
}

func TestOnlyTheParentsOwnPositionsArePriced(t *testing.T) {
	result := booktest.New("bank",
		"term_loans 100 rate=10"+inAYear, "term_loans 500 rate=10 entity=Child"+inAYear, "slr_securities 500 rate=10 repo=reverse_repo"+inAYear,
	).With("Buckets", "head,rate,yield,statement,1y,3y", "term_loans,10,10,rate,0,200", "term_loans,10,10,liquidity,100,100").WithFunding().Returns(t, booktest.Only())
	booktest.Expect(t, result, "transfer_lending total balance=300 interest=30 transfer=22") // 100 × 6% + 200 × 8%
}

func TestPricingIsLeftOutWhereARateOrACurveIsMissing(t *testing.T) {
	for position, want := range map[string]string{
		"term_loans 10 currency=USD rate=6" + inAYear: `no curve "funding"`,
		"term_loans 10 md=1 maturity_date=2027-03-31": "has no rate",
	} {
		result := booktest.New("bank", position).WithFunding().Returns(t, booktest.Only())
		said := false
		for _, f := range result.Findings {
			said = said || (f.Code == "analysis.incomplete" && strings.Contains(f.Message, want) && strings.Contains(f.Message, "Positions!"))
		}
		if !said || booktest.HasReport(result, "transfer_pricing") {
			t.Errorf("%s: %v", position, result.Findings)
		}
	}
}
