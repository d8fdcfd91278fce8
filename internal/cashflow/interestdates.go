package cashflow

import (
	"cmp"
	"slices"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
)

// interestApart reports whether interest is paid on other dates than principal, as when a loan repays each half-year and pays interest monthly.
func (t *Terms) interestApart() bool {
	return t.Repayment == EqualPrincipal && (t.NextInterest != 0 || (t.InterestFrequency != 0 && t.InterestFrequency != t.Frequency))
}

// withOwnInterestDates keeps the principal of flows, and pays the interest on the balance on its own dates and with the last instalment.
func (t *Terms) withOwnInterestDates(asOf calendar.Date, flows []Flow) ([]Flow, error) {
	own := *t
	own.Frequency, own.Anchor, own.LongLast = cmp.Or(t.InterestFrequency, t.Frequency), cmp.Or(t.NextInterest, t.Anchor, t.Maturity), false
	own.Maturity, own.FirstInstalment = flows[len(flows)-1].Date, 0
	a, interestDates, err := own.dates(asOf, nil)
	if err != nil {
		return nil, err
	}
	instalments := slices.DeleteFunc(slices.Clone(flows), func(f Flow) bool { return f.Principal == 0 })
	flows = flows[:0]
	balance, accrued := t.Amount, money.Amount(0)
	for _, payment := range interestDates {
		for len(instalments) > 0 && instalments[0].Date <= payment.Date {
			instalment := Flow{Date: instalments[0].Date, Principal: instalments[0].Principal}
			accrued += a.to(instalment.Date, t.interestBase(balance))
			if balance, instalments = balance-instalment.Principal, instalments[1:]; instalment.Date < payment.Date {
				flows = append(flows, instalment)
			} else {
				payment.Principal = instalment.Principal
			}
		}
		payment.Interest, accrued = accrued+a.to(payment.Date, t.interestBase(balance)), 0
		flows = append(flows, payment)
	}
	if a.overflow {
		return nil, ErrTooLarge
	}
	return flows, nil
}
