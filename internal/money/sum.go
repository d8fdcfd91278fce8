package money

import (
	"math/big"
	"math/bits"

	"github.com/shopspring/decimal"
)

// Sum is a 128-bit running total. It holds 10^20 amounts of Max, so it cannot wrap on any book.
type Sum struct {
	hi int64
	lo uint64
}

// Add adds an amount.
func (s *Sum) Add(a Amount) { s.Merge(Sum{hi: int64(a) >> 63, lo: uint64(a)}) }

// AddProduct adds a × factor, for a weighted average whose factor is held as a scaled whole number.
func (s *Sum) AddProduct(a Amount, factor int64) {
	hi, lo := bits.Mul64(uint64(a), uint64(factor))
	// An unsigned product becomes the signed one once each negative operand has taken the other off the top half.
	s.Merge(Sum{hi: int64(hi) - int64(a)>>63&factor - factor>>63&int64(a), lo: lo})
}

// Merge adds another total.
func (s *Sum) Merge(other Sum) {
	var carry uint64
	s.lo, carry = bits.Add64(s.lo, other.lo, 0)
	s.hi += other.hi + int64(carry)
}

// IsZero reports whether the total is nil.
func (s Sum) IsZero() bool { return s == Sum{} }

// Amount returns the total as one amount, or false if it is past Max.
func (s Sum) Amount() (Amount, bool) {
	a := Amount(s.lo)
	return a, s.hi == int64(a)>>63 && -Max <= a && a <= Max
}

// Decimal gives the total in whole units of its currency.
func (s Sum) Decimal() decimal.Decimal {
	if a, ok := s.Amount(); ok {
		return a.Decimal()
	}
	n := big.NewInt(s.hi)
	return decimal.NewFromBigInt(n.Add(n.Lsh(n, 64), new(big.Int).SetUint64(s.lo)), -2)
}

// Times returns the total × factor, as AddProduct would have summed it.
func (s Sum) Times(factor int64) Sum {
	hi, lo := bits.Mul64(s.lo, uint64(factor))
	return Sum{hi: int64(hi) + s.hi*factor - factor>>63&int64(s.lo), lo: lo}
}
