package cashflow

import (
	"math/bits"
	"slices"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
)

// Level is a loan in equal instalments, held as its balance before each. It gives what Expand's payments add up to by
// any date, to the paisa, without listing them. Most of a retail book is such loans.
type Level struct {
	terms *Terms
	cycle cycle
	count int // the payments up to maturity, which a stated instalment may not need
	due   money.Amount
	owed  []money.Amount // before each payment, and then nil
}

// Set takes a contract, which must not change while l is in use. It returns false for one that needs Expand.
func (l *Level) Set(t *Terms, asOf calendar.Date) bool {
	from := max(asOf, t.Start)
	if t.Repayment != Annuity || t.Maturity <= from || t.Amount <= 0 || t.Irregular(asOf) {
		return false
	}
	factor, quick := t.periodFactor()
	l.terms, l.cycle = t, cycleTo(t.Maturity, t.Frequency)
	if l.count = l.cycle.after(from); !quick || l.count > MaxPayments(t.Frequency) {
		return false
	}
	var err error
	if l.due, err = t.instalment(t.Amount, l.count); err != nil || withInterest(0, t.Amount, factor) > l.due {
		return false
	}
	owed := slices.Grow(l.owed[:0], l.count+1)[:l.count]
	owed[0] = t.Amount
	n, balance, due := 1, t.Amount-l.due+l.interest(0, t.Amount), l.due
	for ; n < len(owed) && balance > 0; n++ { // each period waits for the last, so the loop holds nothing else
		owed[n], balance = balance, withInterest(balance-due, balance, factor)
	}
	l.owed = append(owed[:n], 0)
	return true
}

// withInterest adds a period's interest on a balance to a sum. factor is from periodFactor.
func withInterest(sum, balance money.Amount, factor uint64) money.Amount {
	whole, fraction := bits.Mul64(uint64(balance), factor)
	_, half := bits.Add64(fraction, fraction, 0)
	total, _ := bits.Add64(uint64(sum), whole, half)
	return money.Amount(total)
}

func (l *Level) date(payment int) calendar.Date { return l.cycle.date(l.count - 1 - payment) }

// interest is that in a payment. It cannot be too large, as periodFactor took the amount.
func (l *Level) interest(payment int, balance money.Amount) money.Amount {
	interest, _ := l.terms.interest(balance, l.date(payment-1), l.date(payment))
	return interest
}

// paid counts the payments up to a day.
func (l *Level) paid(by calendar.Date) int {
	return min(max(l.count-l.cycle.after(by), 0), len(l.owed)-1)
}

// Repaid appends the principal that is repaid before end in each period, up to the one that holds the day before end.
// The periods are given by their last days, in order.
func (l *Level) Repaid(principal []money.Amount, periods []Cutoff, end calendar.Date) []money.Amount {
	c, owed, most := l.cycle, l.owed[0], l.paid(end-1)
	for _, last := range periods {
		if last.date >= end-1 {
			break
		}
		left := l.owed[min(max(l.count-c.afterCutoff(last), 0), most)]
		principal, owed = append(principal, owed-left), left
	}
	return append(principal, owed-l.owed[most])
}

// Duration is [Terms.Duration] of the loan's payments.
func (l *Level) Duration(asOf, end calendar.Date, yield float64) float64 {
	t, n := l.terms, l.paid(end)
	d := t.discounting(l.cycle, yield)
	if last := len(l.owed) - 2; n > last {
		return d.level(last, l.due, float64(l.owed[last]+l.interest(last, l.owed[last])), 0).years(asOf)
	}
	next := Flow{Date: l.date(n), Interest: l.interest(n, l.owed[n])}
	value, timed := d.cutShort(Flow{end, l.owed[n], next.accrued(max(l.date(n-1), t.Start), end)})
	return d.level(n, l.due, value, timed).years(asOf)
}
