package engine_test

import (
	"math"
	"testing"
	"time"

	"github.com/rbialm/rbialm/engine"
)

func dayAt(iso string) time.Time {
	day, _ := time.Parse(time.DateOnly, iso)
	return day
}

func TestBucketOfADate(t *testing.T) {
	for _, c := range []struct{ regime, statement, date, want string }{
		{"bank", "liquidity", "2026-09-01", "1d"}, // overdue
		{"bank", "liquidity", "2026-10-30", "30d"},
		{"bank", "rate", "2026-10-30", "3m"},
		{"bank", "rate", "2027-03-31", "6m"}, // a month's end stays one
		{"bank", "rate", "2027-04-01", "1y"},
		{"aifi", "liquidity", "2040-01-01", "over"},
		{"insurer", "rate", "2027-01-01", ""},
		{"bank", "capital", "2027-01-01", ""},
		{"bank", "rate", "0001-01-01", ""},
	} {
		got, err := engine.Bucket(c.regime, c.statement, dayAt("2026-09-30"), dayAt(c.date))
		if got.ID != c.want || (err != nil) != (c.want == "") {
			t.Errorf("%v: got %q, %v", c, got.ID, err)
		}
	}
}

func TestModifiedDurationOfABond(t *testing.T) {
	from, to := dayAt("2026-03-31"), dayAt("2028-03-31")
	// At par, it is (1 − 1.05⁻⁴) ÷ 10%.
	if got, err := engine.ModifiedDuration(from, to, 0.1, 0.1, 2, 4); err != nil || math.Abs(got-(1-math.Pow(1.05, -4))/0.1) > 1e-12 {
		t.Errorf("got %v, %v", got, err)
	}
	refused := func(name string) func(float64, error) {
		return func(got float64, err error) {
			if err == nil {
				t.Errorf("%s gives %v", name, got)
			}
		}
	}
	refused("a bond that has matured")(engine.ModifiedDuration(to, from, 0.1, 0.1, 2, 4))
	refused("a rate in per cent")(engine.ModifiedDuration(from, to, 7.18, 7.18, 2, 4))
	refused("five coupons a year")(engine.ModifiedDuration(from, to, 0.1, 0.1, 5, 4))
	refused("basis 5")(engine.ModifiedDuration(from, to, 0.1, 0.1, 2, 5))
	refused("a yield that is no number")(engine.ModifiedDuration(from, to, 0.1, math.NaN(), 2, 4))
	refused("no assets")(engine.DurationGap(1, 1, 0, 1))
	refused("an endless shock")(engine.EquityChange(1, 1, math.Inf(1)))
}

// Commercial Banks ALM Directions, paragraph 261.
func TestTheFunctionsRepeatRBIsIllustration(t *testing.T) {
	gap, err1 := engine.DurationGap(1.96, 1.25, 18251, 18590)
	change, err2 := engine.EquityChange(gap, 18251, 200)
	if err1 != nil || err2 != nil || gap != 0.687 || math.Round(change*100) != -25077 {
		t.Errorf("got %v, %v and %v, %v", gap, err1, change, err2)
	}
}
