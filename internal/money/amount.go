// Package money holds amounts and rates as whole numbers, so that sums are exact and do not depend on order.
package money

import (
	"math/bits"
	"strings"

	"github.com/shopspring/decimal"
)

// Amount is in hundredths of its currency: paise, cents.
type Amount int64

// Max is the largest single amount, 10^16 rupees: over a hundred times India's largest balance sheet.
// Two of them still fit an int64, so one addition can be checked after it is made.
const Max Amount = 1e18

// Decimal gives the amount in whole units of its currency.
func (a Amount) Decimal() decimal.Decimal { return decimal.New(int64(a), -2) }

// String gives the amount with Indian digit grouping: 1,23,45,678.90.
func (a Amount) String() string { return Grouped(a.Decimal().StringFixed(2)) }

// Scale returns a × num ÷ den, rounded half away from zero. It returns false past Max. den must be positive.
func (a Amount) Scale(num, den int64) (Amount, bool) {
	hi, lo := bits.Mul64(magnitude(int64(a)), magnitude(num))
	lo, carry := bits.Add64(lo, uint64(den)/2, 0)
	if hi += carry; hi >= uint64(den) {
		return 0, false
	}
	quotient, _ := bits.Div64(hi, lo, uint64(den))
	if quotient > uint64(Max) {
		return 0, false
	}
	if (a < 0) != (num < 0) {
		return -Amount(quotient), true
	}
	return Amount(quotient), true
}

func magnitude(n int64) uint64 {
	if n < 0 {
		return -uint64(n)
	}
	return uint64(n)
}

// Divider hands out an amount in proportion to weights, one at a time. It rounds the running total, not each
// part, so the parts add up to the amount once the weights have added up to the whole.
type Divider struct {
	amount, given Amount
	whole, weight int64
}

// Divide starts to hand out a. whole is the sum of the weights to come, and must be positive.
func (a Amount) Divide(whole int64) Divider { return Divider{amount: a, whole: whole} }

// Take returns the part for the next weight.
func (d *Divider) Take(weight int64) Amount {
	d.weight += weight
	total, _ := d.amount.Scale(min(d.weight, d.whole), d.whole) // never more than the amount, so it fits
	part := total - d.given
	d.given = total
	return part
}

// Grouped puts Indian separators into a plain decimal: -1234567.8 becomes -12,34,567.8.
func Grouped(plain string) string {
	digits := strings.TrimPrefix(plain, "-")
	whole, _, _ := strings.Cut(digits, ".")
	var out strings.Builder
	out.WriteString(plain[:len(plain)-len(digits)])
	for i := range len(whole) {
		if left := len(whole) - i; i > 0 && left >= 3 && left%2 == 1 {
			out.WriteByte(',')
		}
		out.WriteByte(whole[i])
	}
	return out.String() + digits[len(whole):]
}
