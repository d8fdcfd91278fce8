package cashflow

import (
	"cmp"
	"math"

	"github.com/rbialm/rbialm/internal/calendar"
)

// Misfit is the likely reason why a stated instalment does not repay the balance by maturity.
type Misfit uint8

// The reasons, in the order in which they are tried.
const (
	Fits              Misfit = iota
	OriginalAmount           // it would fit if the amount were the sum first lent
	FlatRate                 // if the rate were flat
	PrincipalAlone           // if it held no interest
	WithInterest             // an equal_principal instalment that would fit as an annuity's
	OtherFrequency           // at another frequency
	MonthlyRate              // if the rate were for a month
	OtherUnit                // in a unit a thousand or more times larger or smaller
	NextDueAsMaturity        // none of these, and maturity is no more than a payment away
	EndsWithLumpSum          // none of these, and a large part is left at maturity
	EndsEarly                // none of these, and it clears the balance well before maturity
)

// PaymentsToClear is Excel's NPER: the instalments that take the balance down to the balloon. It is +Inf if they never do.
func (t *Terms) PaymentsToClear() float64 {
	balance, balloon, instalment := float64(t.Amount), float64(t.Balloon), float64(t.Instalment)
	rate := t.Rate.Fraction() / float64(t.Frequency)
	switch {
	case t.Repayment == Flat:
		instalment -= float64(t.interestBase(0)) * rate
	case t.Repayment == Annuity && rate != 0:
		if instalment <= balance*rate {
			return math.Inf(1)
		}
		return math.Log((instalment-balloon*rate)/(instalment-balance*rate)) / math.Log1p(rate)
	}
	if instalment <= 0 {
		return math.Inf(1)
	}
	return (balance - balloon) / instalment
}

// CountInstalments counts the payments after asOf that repay principal. The contract must be live and have a frequency.
func (t *Terms) CountInstalments(asOf calendar.Date) int {
	c := t.cycle()
	from := max(asOf, t.Start, t.Moratorium, t.FirstInstalment-1)
	if t.Start > asOf && t.FirstInstalment == t.Start {
		from--
	}
	return max(c.after(from)-c.after(t.Maturity-1)+1, 1)
}

// Fit checks a stated instalment against the balance, rate, frequency and dates. Rates move and borrowers prepay,
// so it may clear the balance two payments, or a tenth of them, early or late.
func (t *Terms) Fit(asOf calendar.Date) Misfit {
	capitalises := t.Deferred != Paid && t.Moratorium > asOf
	if t.Instalment == 0 || !t.Repayment.Amortises() || t.Repayment == Schedule || t.Maturity <= max(asOf, t.Start) {
		return Fits
	}
	whole := *t
	whole.Maturity = max(t.Maturity, t.AmortisedTo)
	if capitalises {
		years := float64(t.Moratorium-max(asOf, t.Start)) / Daily
		growth := math.Exp(t.Rate.Fraction() * years)
		if t.Deferred == AddedAtEnd {
			growth = 1 + t.Rate.Fraction()*float64(t.Moratorium-cmp.Or(t.Start, asOf))/Daily
		}
		whole.Amount, _ = rounded(float64(t.Amount) * growth)
	}
	n, needed := whole.CountInstalments(asOf), whole.PaymentsToClear()
	// A flat loan's interest is on a sum that is at least its balance, and without that sum no more can be said.
	unknownBase := t.Repayment == Flat && t.Original == 0 && needed < float64(n) &&
		float64(t.Instalment) < 2*float64(t.Amount)/float64(n)
	principalAlone := t.Repayment == Flat && math.Abs(float64(t.Amount)/float64(t.Instalment)-float64(n)) < 1
	if math.Abs(needed-float64(n)) <= max(2, float64(n)/10) || unknownBase || principalAlone {
		return Fits
	}
	if cause := whole.likelyCause(asOf, n); cause != Fits {
		return cause
	}
	switch {
	case needed < float64(n):
		return EndsEarly
	case n == 1:
		return NextDueAsMaturity
	}
	return EndsWithLumpSum
}

// likelyCause looks for one change that makes the instalment come out within 2%.
func (t *Terms) likelyCause(asOf calendar.Date, n int) Misfit {
	balance, balloon, yearly := float64(t.Amount), float64(t.Balloon), t.Rate.Fraction()
	rate := yearly / float64(t.Frequency)
	near := func(payment float64) bool { return math.Abs(payment/float64(t.Instalment)-1) < 0.02 }
	level := func(rate float64, n int) float64 {
		if t.Repayment == EqualPrincipal {
			rate = 0
		}
		return pmt(rate, n, balance, balloon)
	}
	annuity := t.Repayment == Annuity
	switch {
	case t.Start != 0 && t.Start < asOf && near(level(rate, t.CountInstalments(t.Start))):
		return OriginalAmount
	case annuity && near(balance/float64(n)+float64(max(t.Original, t.Amount))*rate):
		return FlatRate
	case annuity && near(pmt(0, n, balance, balloon)):
		return PrincipalAlone
	case !annuity && near(pmt(rate, n, balance, balloon)):
		return WithInterest
	}
	other := *t
	for _, other.Frequency = range []int{Monthly, 4, 2, 1, Weekly, Fortnightly, Daily} {
		if other.Frequency != t.Frequency && near(level(yearly/float64(other.Frequency), other.CountInstalments(asOf))) {
			return OtherFrequency
		}
	}
	if annuity && near(level(12*rate, n)) {
		return MonthlyRate
	}
	if ratio := level(rate, n) / float64(t.Instalment); ratio > 500 || ratio < 1.0/500 {
		return OtherUnit
	}
	return Fits
}
