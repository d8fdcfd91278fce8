package cashflow

import (
	"cmp"
	"errors"
	"math"
	"math/bits"
	"slices"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
)

// MaxPayments is the most payments that a contract may have: a hundred years of monthly ones, or ten of daily.
func MaxPayments(frequency int) int {
	if frequency > Monthly {
		return 3660
	}
	return 1200
}

// The reasons why a contract has no schedule.
var (
	ErrTooManyPayments = errors.New("too many payments")
	ErrTooLarge        = errors.New("a payment is past the largest amount")
)

// Expand lists the contract's payments in date order, reusing buffer. Their principal adds up to Amount.
// Frequency must be set, but for Simple. A contract that matured by asOf is one overdue payment, and earns nothing more.
func (t *Terms) Expand(asOf calendar.Date, buffer []Flow) ([]Flow, error) {
	switch {
	case t.Repayment == Schedule:
		return t.listed(asOf, append(buffer[:0], t.Flows...))
	case t.Repayment == Zero || t.Maturity <= max(asOf, t.Start):
		return append(buffer[:0], Flow{Date: t.Maturity, Principal: t.Amount}), nil
	}
	if t.Repayment == Simple {
		return t.simple(asOf, buffer)
	}
	if t.Irregular(asOf) {
		return t.irregular(asOf, buffer)
	}
	c := cycleTo(t.Maturity, t.Frequency)
	n := c.after(max(asOf, t.Start))
	if n > MaxPayments(t.Frequency) {
		return nil, ErrTooManyPayments
	}
	flows := slices.Grow(buffer[:0], n)[:n]
	if t.Repayment.PaysAtEnd() {
		return t.compound(c, flows)
	}
	return t.amortise(c, flows)
}

// amortise fills in a bullet, an annuity or equal parts of principal.
func (t *Terms) amortise(c cycle, flows []Flow) ([]Flow, error) {
	var due money.Amount // each period: with its interest for an annuity, and otherwise besides it
	switch t.Repayment {
	case Annuity:
		var err error
		if due, err = t.instalment(t.Amount, len(flows)); err != nil {
			return nil, err
		}
	case EqualPrincipal:
		due = t.principalPart(t.Amount, len(flows))
	}

	c.fill(flows)
	factor, quick := t.periodFactor()
	balance, previous := t.Amount, c.date(len(flows))
	for i := 0; ; i++ {
		if quick && t.Start <= previous {
			var paid int
			balance, paid = runDown(flows[i:len(flows)-1], balance, due, t.Repayment == Annuity, factor)
			if i += paid; paid > 0 {
				previous = flows[i-1].Date
			}
		}
		flow := &flows[i]
		var ok bool
		if flow.Interest, ok = t.interest(balance, previous, flow.Date); !ok {
			return nil, ErrTooLarge
		}
		if flow.Principal = due; t.Repayment == Annuity {
			flow.Principal = max(due-flow.Interest, 0)
		}
		if flow.Principal >= balance || i == len(flows)-1 {
			flow.Principal = balance
			return flows[:i+1], nil
		}
		balance, previous = balance-flow.Principal, flow.Date
	}
}

// runDown fills in whole periods for as long as each leaves part of the balance, and says how many it did.
func runDown(flows []Flow, balance, due money.Amount, dueHasInterest bool, factor uint64) (left money.Amount, paid int) {
	for i := range flows {
		interest := withInterest(0, balance, factor)
		if left = balance - due; dueHasInterest {
			left += interest
		}
		if left <= 0 || left > balance {
			return balance, i
		}
		flows[i].Principal, flows[i].Interest, balance = balance-left, interest, left
	}
	return balance, len(flows)
}

// periodFactor gives rate ÷ frequency in 64 binary places, rounded up, and whether multiplying by it rounds
// exactly. It overshoots by under balance ÷ 2⁶⁴, and a true result is at least 1 ÷ 2·den below the next half paisa.
func (t *Terms) periodFactor() (factor uint64, exact bool) {
	const step = money.Percent / 10_000 // the quick way serves rates of up to four decimal places
	num, den := uint64(t.Rate/step), uint64(money.Whole/step)*uint64(t.Frequency)
	if t.DayCount != NoDayCount || t.Rate < 0 || t.Rate%step != 0 || num >= den || uint64(t.Amount) >= math.MaxUint64/(2*den) {
		return 0, false
	}
	factor, _ = bits.Div64(num, 0, den)
	return factor + 1, true
}

// interest is what a balance earns in the period from previous to date, or in the part of it after Start.
func (t *Terms) interest(balance money.Amount, previous, date calendar.Date) (money.Amount, bool) {
	from := max(previous, t.Start)
	num, den := int64(date-from), int64(date-previous)*int64(t.Frequency)
	if t.DayCount != NoDayCount {
		num, den = t.DayCount.Years(from, date)
	}
	return balance.Scale(int64(t.Rate)*num, int64(money.Whole)*den)
}

// instalment is the stated one, or Excel's PMT on a balance over n payments.
func (t *Terms) instalment(balance money.Amount, n int) (money.Amount, error) {
	if t.Instalment != 0 {
		return t.Instalment, nil
	}
	return rounded(pmt(t.Rate.Fraction()/float64(t.Frequency), n, float64(balance), float64(t.Balloon)))
}

// pmt is the level payment that takes a balance down to a balloon in n periods.
func pmt(rate float64, n int, balance, balloon float64) float64 {
	if rate == 0 {
		return (balance - balloon) / float64(n)
	}
	return (balance-balloon)*rate/-math.Expm1(-float64(n)*math.Log1p(rate)) + balloon*rate
}

func rounded(payment float64) (money.Amount, error) {
	if !(payment <= float64(money.Max)) { // NaN too
		return 0, ErrTooLarge
	}
	return money.Amount(math.Round(payment)), nil
}

// principalPart is the principal in each of n equal repayments of a balance.
func (t *Terms) principalPart(balance money.Amount, n int) money.Amount {
	if t.Repayment == EqualPrincipal && t.Instalment != 0 {
		return t.Instalment
	}
	part, _ := max(balance-t.Balloon, 0).Scale(1, int64(n))
	return part
}

// BelowInterest reports whether an annuity's stated instalment is less than a period's interest, and so repays nothing.
func (t *Terms) BelowInterest() bool {
	return t.Repayment == Annuity && t.Instalment != 0 &&
		float64(t.Instalment) < math.Floor(float64(t.Amount)*t.Rate.Fraction()/float64(t.Frequency))
}

// simple gives the one payment of a contract with no periods. It earns from Start, or else from the reporting date,
// by actual/365 unless it has its own count.
func (t *Terms) simple(asOf calendar.Date, buffer []Flow) ([]Flow, error) {
	num, den := cmp.Or(t.DayCount, Actual365).Years(cmp.Or(t.Start, asOf), t.Maturity)
	interest, ok := t.Amount.Scale(int64(t.Rate)*num, int64(money.Whole)*den)
	if !ok {
		return nil, ErrTooLarge
	}
	return append(buffer[:0], Flow{Date: t.Maturity, Principal: t.Amount, Interest: interest}), nil
}

// compound gives the one payment of a cumulative contract.
func (t *Terms) compound(c cycle, flows []Flow) ([]Flow, error) {
	balance := t.Amount
	for back := len(flows); back > 0; back-- {
		interest, ok := t.interest(balance, c.date(back), c.date(back-1))
		if balance += interest; !ok || balance > money.Max {
			return nil, ErrTooLarge
		}
	}
	return append(flows[:0], Flow{Date: t.Maturity, Principal: t.Amount, Interest: balance - t.Amount}), nil
}

// listed completes a schedule that lists principal alone: the balance earns Rate from the reporting date,
// by actual/365 unless the contract has its own count.
func (t *Terms) listed(asOf calendar.Date, flows []Flow) ([]Flow, error) {
	if t.Rate == 0 || t.ListsInterest() {
		return flows, nil
	}
	accrual := *t
	if accrual.DayCount == NoDayCount {
		accrual.DayCount = Actual365
	}
	balance, previous := t.Amount, max(asOf, t.Start)
	for i := range flows {
		if flows[i].Date > previous {
			var ok bool
			if flows[i].Interest, ok = accrual.interest(balance, previous, flows[i].Date); !ok {
				return nil, ErrTooLarge
			}
			previous = flows[i].Date
		}
		balance -= flows[i].Principal
	}
	return flows, nil
}

// ListsInterest reports whether the contract's schedule states its own interest.
func (t *Terms) ListsInterest() bool {
	return slices.ContainsFunc(t.Flows, func(f Flow) bool { return f.Interest != 0 })
}

func principalOf(flows []Flow) (sum money.Amount) {
	for i := range flows {
		sum += flows[i].Principal
	}
	return sum
}

// Until ends a contract early, at a date after asOf. It returns the flows due by then, and one on that date
// of all remaining principal with the interest accrued on it, pro rata by days.
func (t *Terms) Until(flows []Flow, asOf, end calendar.Date) (kept []Flow, rest Flow) {
	if len(flows) == 0 || flows[len(flows)-1].Date <= end {
		return flows, Flow{Date: end}
	}
	n := 0
	for flows[n].Date <= end {
		n++
	}
	rest.Date = end
	rest.Principal = principalOf(flows[n:])
	from := asOf // where the next payment's interest began to accrue
	switch {
	case n > 0:
		from = flows[n-1].Date
	case t.Repayment == Simple:
		from = cmp.Or(t.Start, asOf)
	case t.Repayment != Schedule && t.Repayment != Zero:
		c := t.cycle()
		from = c.date(c.after(asOf))
	}
	rest.Interest = flows[n].accrued(max(from, t.Start), end)
	return flows[:n], rest
}

// accrued gives the part of a payment's interest, which runs from one day, that is earned by another.
func (f *Flow) accrued(from, by calendar.Date) (interest money.Amount) {
	if from < by {
		interest, _ = f.Interest.Scale(int64(by-from), int64(f.Date-from))
	}
	return interest
}
