package money

import (
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/internal/testenv"
)

var amounts = rapid.Custom(func(t *rapid.T) Amount { return Amount(rapid.Int64Range(-int64(Max), int64(Max)).Draw(t, "amount")) })

func TestScaleRoundsAsDecimalDoesOrRefuses(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		a, num, den := amounts.Draw(t, "a"), rapid.Int64().Draw(t, "num"), rapid.Int64Min(1).Draw(t, "den")
		want := a.Decimal().Mul(decimal.NewFromInt(num)).DivRound(decimal.NewFromInt(den), 2)
		got, ok := a.Scale(num, den)
		if fits := want.Abs().LessThanOrEqual(Max.Decimal()); ok != fits || (ok && !got.Decimal().Equal(want)) {
			t.Fatalf("got %s, %t; want %s", got, ok, want)
		}
	})
}

func TestHalfAPaisaRoundsAwayFromZero(t *testing.T) {
	for a, want := range map[Amount]Amount{1: 1, 3: 2, -1: -1, -3: -2} {
		if got, _ := a.Scale(1, 2); got != want {
			t.Errorf("half of %d paise is %d, want %d", a, got, want)
		}
	}
}

func TestSumsAreExactFarPastInt64(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		factor := rapid.Int64Range(-1e12, 1e12).Draw(t, "factor")
		var sum, products Sum
		want := decimal.Zero
		for _, a := range rapid.SliceOfN(amounts, 0, 60).Draw(t, "amounts") {
			sum.Add(a)
			products.AddProduct(a, factor)
			want = want.Add(a.Decimal())
		}
		if !sum.Decimal().Equal(want) || !products.Decimal().Equal(want.Mul(decimal.NewFromInt(factor))) || sum.Times(factor) != products {
			t.Fatalf("sum %s and products %s; want %s × %d", sum.Decimal(), products.Decimal(), want, factor)
		}
	})
}

func TestDividedPartsAddUp(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		a, weights := amounts.Draw(t, "a"), rapid.SliceOfN(rapid.Int64Range(1, 1e15), 1, 20).Draw(t, "weights")
		var whole int64
		for _, w := range weights {
			whole += w
		}
		parts, total := a.Divide(whole), Amount(0)
		for _, w := range weights {
			part := parts.Take(w)
			if fair, _ := a.Scale(w, whole); part < fair-1 || part > fair+1 {
				t.Fatalf("a part of %d is more than a paisa from %d", part, fair)
			}
			total += part
		}
		if total != a {
			t.Fatalf("the parts come to %d, not %d", total, a)
		}
	})
}

func TestIndianGrouping(t *testing.T) {
	for plain, want := range map[string]string{
		"0": "0", "999.50": "999.50", "1000": "1,000", "-100000.5": "-1,00,000.5", "12345678.90": "1,23,45,678.90", "": "",
	} {
		if got := Grouped(plain); got != want {
			t.Errorf("%q grouped as %q, want %q", plain, got, want)
		}
	}
}
