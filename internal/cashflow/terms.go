// Package cashflow turns a contract's terms into dated payments, and measures their duration and price.
package cashflow

import (
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
)

// Repayment is how a contract's principal comes back.
type Repayment uint8

// The kinds of repayment.
const (
	Bullet         Repayment = iota // interest each period, principal at maturity
	Annuity                         // equal instalments of principal and interest
	EqualPrincipal                  // equal parts of principal, with interest on the balance
	Cumulative                      // interest compounds and is paid at maturity
	Zero                            // no interest
	Schedule                        // the payments are listed
	Flat                            // equal parts of principal, with interest on the sum that was lent
	Simple                          // no periods: simple interest is paid with the principal
	Recurring                       // a deposit that the customer adds to. Its balance runs as Cumulative does
)

// Amortises reports whether principal comes back before maturity.
func (r Repayment) Amortises() bool {
	return r == Annuity || r == EqualPrincipal || r == Schedule || r == Flat
}

// UsualFrequency is the frequency that is assumed where a contract has none.
func (r Repayment) UsualFrequency() int {
	switch r {
	case Annuity, EqualPrincipal, Flat:
		return Monthly
	case Cumulative, Recurring:
		return 4
	}
	return 2
}

// PaysAtEnd reports whether interest is earned, but none is paid before maturity.
func (r Repayment) PaysAtEnd() bool { return r == Cumulative || r == Simple || r == Recurring }

// MoratoriumInterest is what becomes of interest while principal is deferred.
type MoratoriumInterest uint8

// The ways.
const (
	Paid        MoratoriumInterest = iota // each period, as usual
	Capitalised                           // added to the balance each period
	AddedAtEnd                            // simple interest, added to the balance when the moratorium ends
)

// DayCount is a way of counting the days between two dates and the days in a year.
type DayCount uint8

// The day counts, in the order of Excel's basis codes 0 to 4.
const (
	NoDayCount   DayCount = iota // interest is rate ÷ frequency, and duration uses Thirty360E
	Thirty360US                  // 30/360 by the NASD rule, as Excel applies it
	ActualActual                 // actual/actual
	Actual360                    // actual/360
	Actual365                    // actual/365
	Thirty360E                   // 30E/360: the 31st counts as the 30th. Government securities use it
)

// Flow is one payment.
type Flow struct {
	Date                calendar.Date
	Principal, Interest money.Amount
}

// Terms describes a contract on the reporting date.
type Terms struct {
	Amount     money.Amount // outstanding, or notional
	Instalment money.Amount // 0 to work it out. Of EqualPrincipal it is principal alone; otherwise it includes interest
	Balloon    money.Amount // principal that comes on top of the last instalment
	Original   money.Amount // the sum that was lent, on which a Flat rate is charged
	Rate       money.Rate   // a year
	Start      calendar.Date
	Maturity   calendar.Date
	// Anchor is a payment date from which the others step. If it is zero, they step back from Maturity.
	Anchor calendar.Date
	// FirstInstalment is the first day on which principal can be paid. Earlier payments are of interest alone.
	FirstInstalment calendar.Date
	Moratorium      calendar.Date // the last day on which no principal is paid
	AmortisedTo     calendar.Date // the instalment is worked out as if the contract ran to this date
	Frequency       int           // payments a year: 1, 2, 3, 4, 6, 12, or one of those in days; 0 if not given
	FlatRate        bool          // EqualPrincipal's interest is on Original, as Flat's is
	// InterestFrequency, if set, gives EqualPrincipal's interest dates of their own, which step from NextInterest or else from Maturity.
	InterestFrequency int
	NextInterest      calendar.Date
	LongLast          bool // a Maturity that is off the cycle takes the place of the payment before it
	Deferred          MoratoriumInterest
	Roll              Roll
	Repayment         Repayment
	DayCount          DayCount
	Flows             []Flow // of a Schedule, in date order
}

// OnOriginal reports whether interest is charged on the sum first lent, and not on the balance.
func (t *Terms) OnOriginal() bool {
	return t.Repayment == Flat || (t.FlatRate && t.Repayment == EqualPrincipal)
}
