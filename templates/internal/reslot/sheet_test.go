package reslot

import (
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/internal/testenv"
)

// The tests of package fill take books through this package to templates' cells.

func TestSharesAddUpToTheRoundedWholeAndStayWithinAUnitOfTheirOwn(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		var exact []decimal.Decimal
		for _, n := range rapid.SliceOfN(rapid.Int64Range(-3000, 3000), 1, 12).Draw(t, "ten thousandths") {
			exact = append(exact, decimal.New(n, -4))
		}
		whole := decimal.Sum(decimal.Zero, exact...).Round(2)
		shares := apportion(whole, exact, 2)
		if !decimal.Sum(decimal.Zero, shares...).Equal(whole) {
			t.Fatalf("%v do not add up to %s", shares, whole)
		}
		for i, share := range shares {
			if share.Sub(exact[i]).Abs().GreaterThan(decimal.New(1, -2)) || (exact[i].IsZero() && !share.IsZero()) {
				t.Fatalf("%s is rounded to %s", exact[i], share)
			}
		}
	})
}
