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
	Instalment money.Amount // of an annuity; 0 to work it out
	Rate       money.Rate   // a year
	Start      calendar.Date
	Maturity   calendar.Date
	Frequency  int // payments a year: 1, 2, 3, 4, 6 or 12; 0 if not given
	Repayment  Repayment
	DayCount   DayCount
	Flows      []Flow // of a Schedule, in date order
}
