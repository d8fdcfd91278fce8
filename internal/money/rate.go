package money

import (
	"math"

	"github.com/shopspring/decimal"
)

// Rate is a percentage held to eight decimal places: an interest rate a year, or a share of a whole.
type Rate int64

const (
	// RatePlaces is how many decimal places of a per cent a Rate holds.
	RatePlaces = 8
	// Percent is one per cent.
	Percent Rate = 1e8
	// Whole is a hundred per cent.
	Whole = 100 * Percent
)

// RateOf converts a fraction: 0.0718 is 7.18%.
func RateOf(fraction float64) Rate { return Rate(math.Round(fraction * float64(Whole))) }

// Fraction gives 0.0718 for 7.18%.
func (r Rate) Fraction() float64 { return float64(r) / float64(Whole) }

// Decimal gives 7.18 for 7.18%.
func (r Rate) Decimal() decimal.Decimal { return decimal.New(int64(r), -RatePlaces) }

// String gives "7.18" for 7.18%.
func (r Rate) String() string { return r.Decimal().String() }
