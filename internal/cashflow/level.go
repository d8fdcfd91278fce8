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
	n := 1 + listBalances(owed[1:], t.Amount-l.due+l.interest(0, t.Amount), l.due, factor)
	l.owed = owed[:n+1]
	l.owed[n] = 0
	return true
}

// listBalances runs a balance down for as long as it lasts, and counts the periods. A retail book spends its time here,
// and inlined it would lose its registers.
//
//go:noinline
func listBalances(owed []money.Amount, balance, due money.Amount, factor uint64) int {
	for i := range owed {
		if balance <= 0 {
			return i
		}
		owed[i], balance = balance, withInterest(balance-due, balance, factor)
	}
	return len(owed)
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

// Repaid lists, in a buffer, the principal that is repaid before end in each period, up to the one that holds the day before end.
// The periods are given by their last days, in order.
func (l *Level) Repaid(principal []money.Amount, periods []Cutoff, end calendar.Date) []money.Amount {
	n := 0
	for n < len(periods) && periods[n].date < end-1 {
		n++
	}
	principal, owed := slices.Grow(principal[:0], n+1)[:n+1], l.owed[:l.paid(end-1)+1]
	l.cycle.balancesAt(principal[:n], periods, owed, l.count)
	principal[n] = owed[len(owed)-1]
	before := owed[0]
	for i, left := range principal {
		principal[i], before = before-left, left
	}
	return principal
}

// balancesAt looks up the balance after each cutoff. owed starts with that before the first of so many payments.
func (c cycle) balancesAt(balances []money.Amount, cutoffs []Cutoff, owed []money.Amount, count int) {
	for i, cutoff := range cutoffs[:len(balances)] {
		balances[i] = owed[min(max(count-c.afterCutoff(cutoff), 0), len(owed)-1)]
	}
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
