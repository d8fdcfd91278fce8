package cashflow

import (
	"math"
	"math/bits"

	"github.com/rbialm/rbialm/internal/calendar"
)

// Bond is a bullet, in the terms of Excel's bond functions. Settlement must be before Maturity.
type Bond struct {
	Settlement, Maturity calendar.Date
	Coupon, Yield        float64 // fractions a year: 0.07 is 7%
	Frequency            int
	DayCount             DayCount
}

// Coupons gives the coupon dates on either side of settlement and the number still to come:
// Excel's COUPPCD, COUPNCD and COUPNUM.
func (b Bond) Coupons() (previous, next calendar.Date, remaining int) {
	c := cycleTo(b.Maturity, b.Frequency)
	remaining = c.after(b.Settlement)
	return c.date(remaining), c.date(remaining - 1), remaining
}

// position gives the number of coupons to come, and the part of a period that has run.
func (b Bond) position() (remaining int, elapsed float64) {
	c := cycleTo(b.Maturity, b.Frequency)
	remaining = c.after(b.Settlement)
	return remaining, c.elapsed(b.Settlement, remaining, b.DayCount)
}

// ModifiedDuration is Excel's MDURATION, in years. Coupon k of n is discounted over k − elapsed periods.
func (b Bond) ModifiedDuration() float64 {
	n, elapsed := b.position()
	f := float64(b.Frequency)
	v := 1 / (1 + b.Yield/f)
	periods := float64(n)
	if b.Coupon != 0 {
		sum, weighted, last := annuity(v, n)
		periods = (b.Coupon/f*weighted + float64(n)*last) / (b.Coupon/f*sum + last)
	}
	return (periods - elapsed) * v / f
}

// Price is Excel's PRICE: the clean price per 100 of face value. The last period is at simple interest.
func (b Bond) Price(redemption float64) float64 {
	n, elapsed := b.position()
	f := float64(b.Frequency)
	coupon, yield := 100*b.Coupon/f, b.Yield/f
	if n == 1 {
		return (redemption+coupon)/(1+(1-elapsed)*yield) - coupon*elapsed
	}
	sum, _, last := annuity(1/(1+yield), n)
	return (coupon*sum+redemption*last)*math.Pow(1+yield, elapsed) - coupon*elapsed
}

// annuity returns Σ vᵏ and Σ k·vᵏ for k from 1 to n, and vⁿ. It doubles the run for each bit of n, so a
// long bond costs what a short one does, without the closed form's loss of digits near a yield of nil.
func annuity(v float64, n int) (sum, weighted, last float64) {
	last = 1
	length := 0.0
	for bit := bits.Len(uint(n)) - 1; bit >= 0; bit-- {
		weighted += last * (weighted + length*sum)
		sum += last * sum
		last *= last
		length *= 2
		if n>>bit&1 == 1 {
			length++
			last *= v
			sum += last
			weighted += length * last
		}
	}
	return sum, weighted, last
}
